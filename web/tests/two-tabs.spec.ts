// A model-based test. Random actions are done in two tabs and in a model, which must always agree.
// No action of the model removes a text, so the page loses none either.

import { expect } from "@playwright/test";
import { Playground, shareLink, test } from "./playground";

const SEEDS = process.env.SCAN_SEEDS?.split(",").map(Number) ?? [1, 2];
const ACTIONS_PER_SEED = 50;
/** There are few names, so that they often collide. */
const NAMES = ["a.scan", "b.scan", "untitled.scan"];

interface ModelFile {
  name: string;
  text: string;
  isDeleted: boolean;
  link?: string;
}

interface Tab {
  app: Playground;
  /** The open script, which is a draft unless it is among the model's files. */
  file: ModelFile;
}

class Model {
  readonly files = new Set<ModelFile>();
  private textCount = 0;

  constructor(private randomState: number) {}

  /** Picks with the Lehmer generator. */
  pick<T>(items: T[]): T | undefined {
    this.randomState = (this.randomState * 48271) % 0x7fffffff;
    return items[this.randomState % items.length];
  }

  newText(): string {
    return `/${++this.textCount}/`;
  }

  list(isDeleted: boolean): ModelFile[] {
    return [...this.files].filter((file) => file.isDeleted === isDeleted);
  }

  unusedName(name: string, except?: ModelFile): string {
    const taken = this.list(false).flatMap((file) => (file === except ? [] : file.name));
    let unused = name;
    for (let count = 2; taken.includes(unused); count++) {
      unused = name.replace(".scan", `-${count}.scan`);
    }
    return unused;
  }

  store(file: ModelFile, name = file.name): ModelFile {
    Object.assign(file, { name: this.unusedName(name, file), isDeleted: false });
    this.files.add(file);
    return file;
  }

  add(name: string, text: string): ModelFile {
    return this.store({ name, text, isDeleted: false });
  }
}

async function append(tab: Tab, text: string): Promise<void> {
  await tab.app.find(".cm-content").press("ControlOrMeta+End");
  await tab.app.page.keyboard.insertText(text);
}

/** Makes a tab miss the changes of others, as it does while the browser has frozen it. */
function setFrozen({ app }: Tab, isFrozen: boolean): Promise<unknown> {
  return app.page.evaluate((it) => Object.assign(window, { isFrozen: it }) && null, isFrozen);
}

/** Waits until a tab's view of the storage has exactly the model's files. */
async function expectStored({ app }: Tab, model: Model): Promise<void> {
  const summary = (files: ModelFile[]) =>
    files.map(({ name, text, isDeleted }) => JSON.stringify({ name, text, isDeleted })).sort();
  const stored = async () => {
    const entries = await app.page.evaluate(() => Object.entries<string>(localStorage));
    const records = entries.filter(([key]) => key.startsWith("scan:file:"));
    return summary(records.map(([, json]) => JSON.parse(json) as ModelFile));
  };
  await expect.poll(stored).toEqual(summary([...model.files]));
}

type Action = (model: Model, tab: Tab, otherTab: Tab) => Promise<void>;

const type: Action = async (model, tab) => {
  const text = model.newText();
  await append(tab, text);
  model.store(tab.file).text += text;
};

const ACTIONS: Record<string, Action> = {
  type,
  typeAgain: type,
  async typeInBothTabs(model, tab, otherTab) {
    if (otherTab.file.isDeleted || !model.files.has(otherTab.file)) return;
    await tab.app.inFiles(otherTab.file.name);
    const { name, text } = otherTab.file;
    await setFrozen(tab, true);
    await type(model, otherTab, tab);
    await expectStored(tab, model);
    const addition = model.newText();
    await append(tab, addition);
    await setFrozen(tab, false);
    tab.file = model.add(name, text + addition);
  },
  async create(model, tab) {
    await tab.app.inFiles("New script");
    tab.file = model.add("untitled.scan", "");
  },
  async rename(model, tab) {
    const name = model.pick(NAMES.filter((name) => name !== tab.file.name)) ?? "";
    await tab.app.rename(name);
    model.store(tab.file, name);
  },
  async open(model, tab) {
    const file = model.pick(model.list(false));
    if (!file) return;
    await tab.app.inFiles(file.name);
    tab.file = file;
  },
  async delete(model, tab) {
    const file = model.pick(model.list(false));
    if (!file) return;
    await tab.app.inFiles(`Delete ${file.name}`);
    file.isDeleted = true;
    if (tab.file !== file) return;
    tab.file = { name: model.unusedName("untitled.scan"), text: "", isDeleted: false };
  },
  async restore(model, tab) {
    const deleted = model.list(true);
    // The button of one of two namesakes cannot be found by its name.
    const file = model.pick(
      deleted.filter((a) => !deleted.some((b) => a !== b && a.name === b.name)),
    );
    if (!file) return;
    await tab.app.inFiles(`Restore ${file.name}`);
    model.store(file);
  },
  async followLink(model, tab) {
    const name = model.pick(NAMES) ?? "";
    const text = `// link to ${name}`;
    const link = `${shareLink(text)}&name=${name}`;
    // Which of several copies opens is not specified.
    const copies = model.list(false).filter((file) => file.link === link);
    if (copies.length > 1) return;
    await tab.app.page.goto(link);
    await tab.app.page.waitForURL((url) => !url.hash);
    tab.file = copies[0] ?? Object.assign(model.add(name, text), { link });
  },
  async drop(model, tab) {
    const [name, text] = [model.pick(NAMES) ?? "", model.newText()];
    await tab.app.drop(name, text);
    tab.file = model.add(name, text);
  },
  async reload(model, tab) {
    await tab.app.page.reload();
    if (!model.files.has(tab.file)) tab.file.name = model.unusedName("untitled.scan");
  },
};

for (const seed of SEEDS) {
  test(`random actions in two tabs lose no text (seed ${seed})`, async ({ app, context }) => {
    test.slow();
    await context.addInitScript(() => {
      addEventListener("storage", (event) => {
        if (Reflect.get(window, "isFrozen")) event.stopImmediatePropagation();
      });
    });
    const model = new Model(seed);
    const file = model.add("shared.scan", "// start");
    const first = { app, file };
    const second = { app: new Playground(await context.newPage()), file };
    await first.app.open(shareLink(file.text));
    await second.app.open();
    for (let count = 0; count < ACTIONS_PER_SEED; count++) {
      const [tab, otherTab] = model.pick([true, false]) ? [first, second] : [second, first];
      const [name, action] = model.pick(Object.entries(ACTIONS)) ?? ["type", type];
      await test.step(`${name} in tab ${tab === first ? 1 : 2}`, async () => {
        await action(model, tab, otherTab);
        for (const { app, file } of [tab, otherTab]) {
          await expectStored({ app, file }, model);
          await expect(app.find("#name")).toHaveValue(file.name);
          if (file.text) await expect(app.find(".cm-content")).toHaveText(file.text);
          else await expect(app.find(".cm-placeholder")).toBeVisible();
        }
      });
    }
    await app.page.reload();
    const names = (isDeleted: boolean) => model.list(isDeleted).map((file) => file.name);
    await app.expectFiles(names(false), names(true));
  });
}
