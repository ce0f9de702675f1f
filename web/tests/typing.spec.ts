import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { type Playground, ROOT, shareLink, test } from "./playground";

const scriptsIn = (page: string) =>
  [...readFileSync(join(ROOT, page), "utf8").matchAll(/^```scan.*\n([^]*?)^```/gm)].map(
    ([, script = ""]) => script,
  );
const PAGES = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
const MANUAL = ["README.md", ...PAGES.map((name) => `docs/${name}`)].flatMap(scriptsIn);

async function openEmpty(app: Playground): Promise<void> {
  await app.page.setViewportSize({ width: 1366, height: 1400 });
  await app.open(shareLink(""));
  await app.find(".cm-content").focus();
}

/** Empties the editor, and types each key as the browser would, but with no round trip for it. */
async function typeInPage(app: Playground, keys: string): Promise<void> {
  await app.press("ControlOrMeta+a", "Delete");
  await app.find(".cm-content").evaluate(async (content, keys) => {
    for (const character of keys) {
      const key = character === "\n" ? "Enter" : character;
      const event = new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true });
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing else inserts as a key does.
      if (content.dispatchEvent(event)) document.execCommand("insertText", false, key);
      // The editor reads the change in a microtask.
      await Promise.resolve();
    }
  }, keys);
}

test("typing any script of the manual key by key gives that script", async ({ app }) => {
  await openEmpty(app);
  expect(MANUAL.length).toBeGreaterThan(40);
  const others = [
    'if true {\n    print "{(" // (it\'s [\n    if true {\n        print 1\n    }\n}\n',
  ];
  for (const script of [...MANUAL, ...others]) {
    await typeInPage(app, script);
    expect(await app.text()).toBe(script);
  }
});

test("a script that is typed without its indentation gets it", async ({ app }) => {
  await openEmpty(app);
  const others = ['let ps = [\n  (1, 1), // [\n  (2, 2)\n]\nif true { # {\n  print "}", #fff\n}\n'];
  const indented = scriptsIn("docs/tutorial.md").filter((script) => script.includes("\n  "));
  expect(indented.length).toBeGreaterThan(2);
  for (const script of [...indented, ...others]) {
    await typeInPage(app, script.replace(/^ +/gm, ""));
    expect(await app.text()).toBe(script);
  }
});

test("a missing or stray bracket does not change the indentation of other blocks", async ({
  app,
}) => {
  await openEmpty(app);
  for (const mistake of ["print (1", "print [(1", "print 1)", "print 1]"]) {
    const script = `def f() {\n  if true {\n    ${mistake}\n  }\n  print 2\n}\nf()`;
    await typeInPage(app, script.replace(/^ +/gm, ""));
    expect(await app.text()).toBe(script);
  }
});

test("after a pause that opens the completions, the next key is typed as it is", async ({
  app,
}) => {
  await openEmpty(app);
  const pieces = ["color RED", "\nlet y = x", "\nprint si", "(y", ")\ncir", " c", ", t", "\n"];
  for (const piece of pieces) {
    await app.page.keyboard.type(piece);
    if (/\w$/.test(piece)) await expect(app.find("[role=option]").first()).toBeVisible();
  }
  expect(await app.text()).toBe(pieces.join(""));
});

test("Tab takes the first completion, and Enter takes one that was chosen", async ({ app }) => {
  await openEmpty(app);
  for (const [text, ...keys] of [
    ["circ", "Tab"],
    [" (1, 1) rad", "ArrowDown", "Enter"],
  ]) {
    await app.page.keyboard.type(text ?? "");
    await expect(app.find(".cm-tooltip-autocomplete:not([class*=disabled])")).toBeVisible();
    await app.press(...keys);
  }
  expect(await app.text()).toBe("circle (1, 1) radius");
});
