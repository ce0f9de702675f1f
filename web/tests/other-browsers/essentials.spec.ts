// A short pass in Firefox and WebKit, over what differs between browsers.

import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, test } from "@playwright/test";
import { PAGE, ROOT, figureLink, lessonLink, png, scan, shareLink } from "../playground";
import { BROWSERS, Browser } from "./webdriver";

const EXAMPLES = ["tour.scan", "smoothing.scan", "fonts.scan", "paints.scan"];

let copiedPage = "";
const server = createServer(({ url }, response) => {
  const page = url === "/copy.html" ? copiedPage : readFileSync(new URL(PAGE));
  response.setHeader("Content-Type", "text/html").end(page);
});
test.beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"));
test.afterAll(() => server.close());

const ADDRESSES = {
  disk: () => PAGE,
  localhost: () => `http://localhost:${(server.address() as AddressInfo).port}/scan.html`,
};

async function openFile(browser: Browser, name: string, contents: string | Buffer): Promise<void> {
  const path = test.info().outputPath(name);
  writeFileSync(path, contents);
  await browser.chooseFile("#file-input", path);
}

async function checkLinksAndFiles(browser: Browser, address: string): Promise<void> {
  const script = 'use "lib.scan"\nprint twice(load("logo.png").width) + 1';
  const link = `${shareLink(script).replace(PAGE, address)}&name=lab`;
  await browser.goTo(link);
  await browser.expectText("#problems", /lib\.scan/);
  await openFile(browser, "lib.scan", "def twice(n) { return 2 * n }");
  await browser.expectText("#problems", /logo\.png/);
  await openFile(browser, "logo.png", png(21));
  await browser.expectText("#prints", "43");

  const END = "\ue010";
  await browser.click(".cm-content");
  await browser.press(END, "Control");
  await browser.press("00");
  await browser.expectText("#prints", "142");
  await browser.reload();
  await browser.expectText("#prints", "142");
  await browser.goTo(link.slice(0, link.indexOf("&") - 6));
  await browser.expectText("#notices", /cut short/);
  await browser.goTo(link);
  await browser.expectText("#notices", /these are your edits/);
}

async function checkMarking(browser: Browser, address: string): Promise<void> {
  const key = "canvas 8, 4\ndef dot(x) { point (x, 1) }\nfor x in 1 to 2 { dot(x) }";
  const blocks = ["starter\ndef dot(x) { point (1, 1) }", `key function=dot\n${key}`];
  const lesson = blocks.map((block) => `~~~scan ${block}\n~~~\n`).join("");
  await browser.goTo(lessonLink(lesson, "dots.md").replace(PAGE, address));
  await browser.expectText("#name", "dots.scan");
  await browser.click("#check");
  await browser.click("#parts .debug");
  await browser.expectText("#work-status", /^Only the code for dot\(2\)/);
  await browser.reload();
  await browser.expectText("#work-status", /^Score: 0\.5 of 1 $/);
}

/** Returns the clipboard's text, by pasting it as a user would. */
async function pastedText(browser: Browser): Promise<string> {
  await browser.evaluate(() => {
    document.querySelector<HTMLDialogElement>("dialog[open]")?.close();
    document.body.appendChild(document.createElement("textarea")).focus();
  }, null);
  await browser.press("v", "Control");
  const read = () =>
    browser.evaluate(
      () => document.querySelector<HTMLTextAreaElement>("body > textarea")?.value ?? "",
      null,
    );
  await expect.poll(read).not.toBe("");
  const text = await read();
  await browser.evaluate(() => document.querySelector("body > textarea")?.remove(), null);
  return text;
}

async function checkCopying(browser: Browser): Promise<void> {
  await openFile(browser, "line.scan", "canvas 9, 5\nline (0, 0) to (8, 3)\nprint 7");
  await browser.expectText("#prints", "7");
  await browser.expectText("#tables", /dx = 8/);
  await browser.click("#tables h3 > :last-child");
  await browser.expectText("#toast", /^Copied/);
  expect(await pastedText(browser)).toMatch(/\t8\t3$/m);

  await browser.click("[data-command=share]");
  await browser.click("dialog[open] #copy-link");
  await browser.expectText("#toast", "Copied the link.");
  const link = await pastedText(browser);
  await browser.goTo(link);
  await browser.expectText("#name", "line-2.scan");
  await browser.expectText("#prints", "7");
}

/** Compares the pixels that the page puts on a canvas with those of the `scan` command. */
async function checkPixels(browser: Browser): Promise<void> {
  await browser.evaluate(() => {
    const { prototype } = CanvasRenderingContext2D;
    const putImageData = Reflect.get(prototype, "putImageData") as (...args: unknown[]) => void;
    prototype.putImageData = function (picture: ImageData, ...rest: unknown[]) {
      Object.assign(window, { picture });
      putImageData.call(this, picture, ...rest);
    };
  }, null);
  const pictureHash = async () => {
    const picture = Reflect.get(window, "picture") as ImageData | undefined;
    const rgb = picture?.data.filter((_, index) => index % 4 !== 3) ?? new Uint8Array();
    const hash = await crypto.subtle.digest("SHA-256", rgb);
    return btoa(String.fromCharCode(...new Uint8Array(hash)));
  };
  for (const name of EXAMPLES) {
    const [path, native] = [`${ROOT}/examples/${name}`, test.info().outputPath("native.ppm")];
    scan("render", path, "-o", native);
    const file = readFileSync(native);
    const pixels = file.subarray(file.indexOf("\n255\n") + "\n255\n".length);
    await browser.chooseFile("#file-input", path);
    await expect
      .poll(() => browser.evaluate(pictureHash, null), name)
      .toBe(createHash("sha256").update(pixels).digest("base64"));
  }
}

const LESSON = `# Lines

\`\`\`scan figure
param b = (4, 2)
line (1, 1) to b
print b.x + number(read("offset.txt"))
\`\`\`

\`\`\`scan question
line (1, 1) to (4, 2)
\`\`\`
`;
const [ENTER, ARROW_RIGHT] = ["\ue007", "\ue014"];

/** Returns the HTML of the copy of the page that Share would download. */
async function pageCopy(browser: Browser): Promise<string> {
  await browser.evaluate(() => {
    const createObjectURL = URL.createObjectURL.bind(URL);
    URL.createObjectURL = (copy) => {
      Object.assign(window, { copy });
      return createObjectURL(copy);
    };
    // WebDriver cannot answer a browser's dialog for saving.
    HTMLAnchorElement.prototype.click = () => undefined;
  }, null);
  await browser.click("[data-command=share]");
  await browser.expectText("#copied-files", /offset\.txt/);
  await browser.click("#page-copy summary");
  await browser.click("#download-page");
  const size = () => (Reflect.get(window, "copy") as Blob | undefined)?.size ?? 0;
  await expect.poll(() => browser.evaluate(size, null)).toBeGreaterThan(1_000_000);
  return browser.evaluate(() => (Reflect.get(window, "copy") as Blob).text(), null);
}

async function checkLessonInCopy(browser: Browser): Promise<void> {
  await browser.goTo(PAGE);
  await browser.expectText(".cm-content", /./);
  await openFile(browser, "offset.txt", "10");
  await openFile(browser, "lines.md", LESSON);
  await browser.expectText(".figure .prints", "14");
  copiedPage = await pageCopy(browser);

  // The server's storage has neither of the files.
  await browser.goTo(new URL("copy.html", ADDRESSES.localhost()).href);
  await browser.expectText(".figure .prints", "14");
  await browser.click(".question[aria-busy=false] .primary");
  await browser.expectText(".question [role=status]", /^dx is empty/);
  await browser.press(`3${ENTER}1${ENTER}5`);
  await browser.click(".question .primary");
  await browser.expectText(".question [role=status]", /^p₀ is wrong.*dx = 3 and dy = 1/);
}

async function checkFigure(browser: Browser): Promise<void> {
  await browser.goTo(figureLink("canvas 9, 5\nparam b = (4, 2)\nline (1, 1) to b"));
  await browser.expectText(".figure .tables", /dx = 3/);
  await browser.click(".figure .handle");
  await browser.press(ARROW_RIGHT);
  await browser.expectText(".figure .tables", /dx = 4/);
}

for (const [name, start] of Object.entries(BROWSERS)) {
  test.describe(name, () => {
    let browser: Browser;
    test.beforeEach(async () => {
      browser = new Browser(await start(test.info().outputPath("home")));
    });
    test.afterEach(() => browser.connection.close());

    for (const [source, address] of Object.entries(ADDRESSES)) {
      test(`links, files, a reload, copying, pixels and marking, from ${source}`, async () => {
        await checkLinksAndFiles(browser, address());
        await checkCopying(browser);
        await checkPixels(browser);
        await checkMarking(browser, address());
      });
    }

    test("a figure, and a question in a copy of the page", async () => {
      await checkFigure(browser);
      await checkLessonInCopy(browser);
    });
  });
}
