// The built page, opened from disk and used as a person would.

import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateRawSync } from "node:zlib";
import { type Page, test as base, expect } from "@playwright/test";

export const ROOT = resolve(import.meta.dirname, "../..");
export const PAGE = pathToFileURL(resolve(ROOT, "web/dist/scan.html")).href;

/** Runs the native build, and fails unless it succeeds. */
export const scan = (...words: string[]): string =>
  execFileSync(process.env.SCAN ?? resolve(ROOT, "target/debug/scan"), words, { encoding: "utf8" });

export const linkTo = (script: string | Buffer): string =>
  `${PAGE}#script=${deflateRawSync(script).toString("base64url")}`;

export class Playground {
  constructor(readonly page: Page) {}

  readonly find = (selector: string) => this.page.locator(selector);
  readonly button = (name: string) => this.page.getByRole("button", { name, exact: true });

  async open(address = PAGE): Promise<void> {
    await this.page.goto(address);
    await this.settle();
  }

  /** Waits until the picture is that of the text. */
  async settle(): Promise<void> {
    await expect(this.find("#stage")).toHaveAttribute("aria-busy", "false");
  }

  /** Replaces the whole text, as a paste does. */
  async paste(text: string): Promise<void> {
    await this.find(".cm-content").focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  /** Of a short script, as the editor holds only the lines in sight. */
  async text(): Promise<string> {
    return (await this.find(".cm-line").allTextContents()).join("\n");
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** The place on the page of a column and row of a fitted picture. */
  async placeOf(column: number, row: number, size: [number, number]): Promise<[number, number]> {
    const box = (await this.find("#screen").boundingBox()) ?? { x: 0, y: 0, width: 0, height: 0 };
    const scale = parseFloat(await this.find("#fit").innerText()) / 100;
    return [
      box.x + box.width / 2 + (column + 0.5 - size[0] / 2) * scale,
      box.y + box.height / 2 + (row + 0.5 - size[1] / 2) * scale,
    ];
  }

  async colourAt(column: number, row: number, size: [number, number]): Promise<number[]> {
    return this.find("#screen").evaluate(
      (screen: HTMLCanvasElement, [x, y]) => {
        const { left, top } = screen.getBoundingClientRect();
        return [...(screen.getContext("2d")?.getImageData(x - left, y - top, 1, 1).data ?? [])];
      },
      await this.placeOf(column, row, size),
    );
  }

  /** Presses buttons, and gives the path of the file that the last one downloads. */
  async download(...buttons: string[]): Promise<string> {
    const coming = this.page.waitForEvent("download");
    for (const name of buttons) {
      await this.page.getByRole("button", { name: new RegExp(`^${name}`) }).click();
    }
    const download = await coming;
    const path = test.info().outputPath(download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  async drop(name: string, contents: Buffer): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, base64]) => {
        const transfer = new DataTransfer();
        const bytes = Uint8Array.from(atob(base64), (it) => it.charCodeAt(0));
        transfer.items.add(new File([bytes], name));
        return transfer;
      },
      [name, contents.toString("base64")] as const,
    );
    await this.find(".cm-content").dispatchEvent("drop", { dataTransfer });
  }

  async rows(): Promise<string[]> {
    const rows = await this.find("#sheet tr").allInnerTexts();
    return rows.map((row) => row.replaceAll("\t", "|"));
  }
}

/** Every test also fails if the page throws, breaks its own policy or asks for anything. */
export const test = base.extend<{ it: Playground }>({
  it: async ({ page }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => {
      const url = request.url();
      if (!url.startsWith(PAGE) && !/^(blob|data):/.test(url)) faults.push(`asked for ${url}`);
    });
    await use(new Playground(page));
    expect(faults).toEqual([]);
  },
});
