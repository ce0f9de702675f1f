// The Playwright fixture and page object for the built playground, which is opened from disk.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateRawSync } from "node:zlib";
import { type Page, test as base, expect } from "@playwright/test";

export const ROOT = resolve(import.meta.dirname, "../..");
export const PAGE = pathToFileURL(resolve(ROOT, "web/dist/scan.html")).href;

/** Runs the native `scan` command, and fails unless it succeeds. */
export const scan = (...args: string[]): string =>
  execFileSync(process.env.SCAN ?? resolve(ROOT, "target/debug/scan"), args, { encoding: "utf8" });

/** Returns a blank PNG file of the given width. */
export function png(width: number): Buffer {
  const path = test.info().outputPath("blank.png");
  scan("render", "-e", `canvas ${width}, 4`, "-o", path);
  return readFileSync(path);
}

export const pack = (text: string | Buffer) => deflateRawSync(text).toString("base64url");
export const shareLink = (script: string | Buffer) => `${PAGE}#script=${pack(script)}`;
export const figureLink = (script: string) => `${PAGE}#figure=${pack(script)}`;
export const lessonLink = (text: string, name = "rows.md") =>
  `${PAGE}#lesson=${pack(text)}&name=${name}`;

/** Returns a fenced block of a lesson. */
export const block = (info: string, text: string) => `\`\`\`scan ${info}\n${text}\n\`\`\`\n\n`;

/** Run in a page, this makes its storage refuse every write. */
export function fillStorage(): void {
  Storage.prototype.setItem = () => {
    throw new DOMException("", "QuotaExceededError");
  };
}

export class Playground {
  constructor(readonly page: Page) {}

  readonly find = (selector: string) => this.page.locator(selector);
  readonly button = (name: string) => this.page.getByRole("button", { name, exact: true });

  async open(address = PAGE): Promise<void> {
    await this.page.goto(address);
    await this.waitForPicture();
    if (await this.find("#welcome").isVisible()) await this.press("Escape");
  }

  /** Waits until the picture is up to date with the editor's text. */
  async waitForPicture(): Promise<void> {
    await expect(this.find("#viewer")).toHaveAttribute("aria-busy", "false");
  }

  /** Replaces the whole text, as a paste does. */
  async paste(text: string): Promise<void> {
    await this.find(".cm-content").focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  /** Returns the editor's text. The script must be short, as only visible lines are in the DOM. */
  async text(): Promise<string> {
    return (await this.find(".cm-line").allTextContents()).join("\n");
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Returns the page coordinates of a column and row of a fitted picture of the given size. */
  async pagePointOf(
    column: number,
    row: number,
    size: [number, number],
  ): Promise<[number, number]> {
    const box = (await this.find("#canvas").boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
    const scale = parseFloat(await this.find("#fit").innerText()) / 100;
    return [
      box.x + box.width / 2 + (column + 0.5 - size[0] / 2) * scale,
      box.y + box.height / 2 + (row + 0.5 - size[1] / 2) * scale,
    ];
  }

  async colourAt(column: number, row: number, size: [number, number]): Promise<number[]> {
    return this.find("#canvas").evaluate(
      (canvas: HTMLCanvasElement, [x, y]) => {
        const { left, top } = canvas.getBoundingClientRect();
        return [...(canvas.getContext("2d")?.getImageData(x - left, y - top, 1, 1).data ?? [])];
      },
      await this.pagePointOf(column, row, size),
    );
  }

  /** Presses buttons, and returns the path of the file that the last one downloads. */
  async download(...buttons: string[]): Promise<string> {
    const pendingDownload = this.page.waitForEvent("download");
    for (const name of buttons) {
      await this.page.getByRole("button", { name: new RegExp(`^${name}`) }).click();
    }
    const download = await pendingDownload;
    const path = test.info().outputPath(download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  async drop(name: string, contents: Buffer | string): Promise<void> {
    await this.dropTogether({ [name]: contents });
  }

  async dropTogether(files: Record<string, Buffer | string>): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      (files) => {
        const transfer = new DataTransfer();
        for (const { name, bytes } of files) {
          transfer.items.add(new File([new Uint8Array(bytes)], name));
        }
        return transfer;
      },
      Object.entries(files).map(([name, it]) => ({ name, bytes: [...Buffer.from(it)] })),
    );
    await this.find(".cm-content").dispatchEvent("drop", { dataTransfer });
  }

  async openExample(name: string): Promise<void> {
    await this.button("Examples").click();
    await this.find(".card").getByText(name, { exact: true }).click();
  }

  /** Presses buttons in the dialog of the user's files, and leaves it closed. */
  async inFiles(...buttons: string[]): Promise<void> {
    await this.button("Files").click();
    const dialog = this.find("#files");
    for (const name of buttons)
      await dialog.getByRole("button", { name, exact: true }).first().click();
    if (await dialog.isVisible()) await this.press("Escape");
  }

  async expectFiles(names: string[], deletedNames: string[] = []): Promise<void> {
    await this.button("Files").click();
    for (const [list, expected] of [
      ["#user-files", names],
      ["#deleted-files", deletedNames],
    ] as const) {
      const listed = async () =>
        (await this.find(`${list} li > :first-child`).allTextContents()).sort();
      await expect.poll(listed).toEqual(expected.toSorted());
    }
    await this.press("Escape");
  }

  async rename(name: string): Promise<void> {
    await this.find("#name").fill(name);
    await this.press("Enter");
  }

  /** Returns the rows of all tables, with `|` between their cells. */
  async rows(): Promise<string[]> {
    const rows = await this.find("#tables tr").allInnerTexts();
    return rows.map((row) => row.replaceAll("\t", "|"));
  }
}

/** Playwright's `test`, which also fails on a page error, a CSP violation or a network request. */
export const test = base.extend<{ app: Playground }>({
  app: async ({ page }, use) => {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("request", (request) => {
      const url = request.url();
      if (!url.startsWith(PAGE) && !/^(blob|data):/.test(url)) errors.push(`asked for ${url}`);
    });
    await use(new Playground(page));
    expect(errors).toEqual([]);
  },
});
