// Figures: alone in a frame, in a lesson, and in a copy of the page that holds lessons.

import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inflateRawSync } from "node:zlib";
import { type Locator, type Page, expect } from "@playwright/test";
import { Playground, block, figureLink, lessonLink, png, shareLink, test } from "./playground";

const LINE = "canvas 14, 10 origin bottomleft\nparam b = (9, 5)\nline (2, 2) to b\n";

/** Returns the second column of a figure's table, which for a line has Bresenham's p. */
const decisions = (figure: Locator | Page) => figure.locator("tbody td:nth-child(2):not(:empty)");

async function middleOf(element: Locator): Promise<{ x: number; y: number }> {
  await element.scrollIntoViewIfNeeded();
  const { x = 0, y = 0, width = 0, height = 0 } = (await element.boundingBox()) ?? {};
  return { x: x + width / 2, y: y + height / 2 };
}

/** Drags a finger from the middle of an element. */
async function swipe(page: Page, element: Locator, right: number, down: number): Promise<void> {
  const { x, y } = await middleOf(element);
  const client = await page.context().newCDPSession(page);
  for (let step = 0; step <= 10; step++) {
    await client.send("Input.dispatchTouchEvent", {
      type: step === 0 ? "touchStart" : "touchMove",
      touchPoints: [{ x: x + (right * step) / 10, y: y + (down * step) / 10 }],
    });
  }
  await client.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

test("a figure's table follows its handle and its timeline, from the keyboard", async ({ app }) => {
  await app.page.goto(figureLink(LINE));
  // With dx = 7 and dy = 3, p starts at 2dy − dx, and gains 6 if it is negative and −8 if not.
  const initial = ["-1", "5", "-3", "3", "-5", "1", "-7"];
  await expect(decisions(app.page)).toHaveText(initial);
  await expect(app.find("#header")).toBeHidden();
  await app.press("Tab", "ArrowLeft", "ArrowLeft", "ArrowDown");
  await expect(decisions(app.page)).toHaveText(["-1", "3", "-3", "1", "-5"]);
  await app.button("Reset").press("Enter");
  await expect(decisions(app.page)).toHaveText(initial);
  await app.page.getByRole("slider", { name: "Timeline" }).press("ArrowLeft");
  await expect(app.find("tr.current")).toBeVisible();
});

test("a figure fills its frame, and keeps its handles on its picture", async ({ app }) => {
  await app.page.setViewportSize({ width: 440, height: 500 });
  await app.page.goto(figureLink("canvas 240, 160\nparam a = (230, 5)\npoint a"));
  const handle = app.find(".handle");
  const start = await middleOf(handle);
  // Between margins of 10, a pixel is 420 / 240 wide.
  expect(Math.abs(start.x - (10 + 230.5 * 1.75))).toBeLessThan(3);
  await handle.press("Shift+ArrowUp");
  await expect(handle).toHaveAccessibleName("a = (230, 0)");
  await handle.hover();
  await app.page.mouse.down();
  await app.page.mouse.move(439, 499);
  await expect(handle).toHaveAccessibleName("a = (239, 159)");
});

test("a figure that draws nothing shows its table", async ({ app }) => {
  await app.page.goto(figureLink("let ends = liang_barsky((0, 2), (12, 8), (4, 1), (10, 9))"));
  await expect(decisions(app.page)).toHaveText(["-12", "12", "-6", "6"]);
});

test("a figure touches no storage, and a damaged link says so", async ({ app }) => {
  await app.page.addInitScript(() => {
    for (const name of ["localStorage", "sessionStorage", "indexedDB"]) {
      Object.defineProperty(window, name, { get: () => console.error(`${name} was used`) });
    }
  });
  const link = figureLink("param corners = [(5, 5), (90, 40)]\nprint len(corners)");
  await app.page.goto(link);
  await expect(app.find(".figure-output")).toHaveText("2");
  await app.button("Add a point").click();
  await expect(app.find(".figure-output")).toHaveText("3");
  await app.page.goto(link.slice(0, -9));
  await expect(app.find("#figure-page")).toContainText("it is damaged or cut short");
});

test("Share gives the HTML of a figure, which starts from the present values", async ({ app }) => {
  await app.open(shareLink(LINE));
  await app.find(".handle").press("ArrowRight");
  await expect(app.button("b = (10, 5)")).toBeVisible();
  await app.button("Share").click();
  await app.page.getByText("As a figure").click();
  const html = await app.find("#figure-frame").inputValue();
  await app.page.goto(/^<iframe src="(.*?)"/.exec(html)?.[1]?.replaceAll("&amp;", "&") ?? "");
  await app.find(".figure").getByRole("button", { name: "b = (10, 5)" }).press("ArrowUp");
  await expect(app.button("b = (10, 6)")).toBeVisible();
  await app.button("Reset").click();
  await expect(app.button("b = (10, 5)")).toBeVisible();
});

test.describe("on a touch screen", () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 700 } });

  test("ten figures show their own scripts, fit their frames and let the page scroll", async ({
    page,
  }) => {
    const frames = Array.from({ length: 10 }, (_, index) => {
      const src = figureLink(`${LINE}print ${index}`);
      const size = `width="${360 - 10 * index}" height="${420 - 25 * index}"`;
      return `<iframe src="${src}" ${size} sandbox="allow-scripts"></iframe>`;
    });
    const path = test.info().outputPath("notes.html");
    writeFileSync(path, `<!doctype html>${frames.join("<br>")}`);
    await page.goto(pathToFileURL(path).href);
    const frame = (index: number) => page.locator("iframe").nth(index).contentFrame();
    for (let index = 0; index < 10; index++) {
      await expect(frame(index).locator(".figure-output")).toHaveText(String(index));
      const overflow = await frame(index)
        .locator("html")
        .evaluate((it) => [it.scrollWidth - it.clientWidth, it.scrollHeight - it.clientHeight]);
      expect(overflow).toEqual([0, 0]);
    }

    const scrolled = () => page.evaluate(() => scrollY);
    const handle = frame(0).locator(".handle");
    await swipe(page, handle, 0, -40);
    await expect(handle).toHaveAccessibleName(/^b = \(9, [6-9]\)$/);
    expect(await scrolled()).toBe(0);
    const picture = frame(0).locator(".figure canvas");
    const { x, y } = await middleOf(picture);
    await page.mouse.move(x, y);
    await page.mouse.wheel(0, 30);
    await expect.poll(scrolled).toBe(30);
    await swipe(page, picture, 0, -60);
    await expect.poll(scrolled).toBeGreaterThan(50);
  });
});

const linkWith = (...blocks: string[]) => lessonLink(`# Notes\n\n${blocks.join("")}`);

test("a listing is coloured, shows what it draws and prints, and opens in the editor", async ({
  app,
}) => {
  const script = 'canvas 8, 8\nclear red\nprint "<b>"';
  const mistake = block("figure", "\nline (1, 1) to");
  await app.open(linkWith(block("", script), block("", "print 6 * 7"), mistake));
  const [drawing, sum] = [app.find(".listing").first(), app.find(".listing").last()];
  await expect(drawing.locator(".token-string")).toHaveText('"<b>"');
  expect(await drawing.locator("pre.code").textContent()).toBe(script);
  await expect(drawing.locator(".figure-output")).toHaveText("<b>");
  const middlePixel = () =>
    drawing.locator("canvas").evaluate((it: HTMLCanvasElement) => {
      return [
        ...(it.getContext("2d")?.getImageData(it.width / 2 + 3, it.height / 2 + 3, 1, 1).data ??
          []),
      ];
    });
  await expect.poll(middlePixel).toEqual([255, 0, 0, 255]);
  await expect(sum.locator(".figure-output")).toHaveText("42");
  await expect(sum.locator("canvas")).toBeHidden();
  await expect(app.find("#lesson-text .error .location")).toHaveText("Line 15");
  await drawing.getByRole("button", { name: "Open in the editor" }).click();
  await expect.poll(() => app.text()).toBe(`${script}\n`);
});

test("a lesson's blocks share a few workers, and an endless one stops no other", async ({
  app,
}) => {
  const numbers = Array.from({ length: 20 }, (_, index) => String(index));
  const blocks = numbers.map((number) => block("figure", `${LINE}print ${number}`));
  await app.open(linkWith(block("figure", "while true {}"), ...blocks));
  const endless = app.find(".figure").first();
  await endless.getByRole("button", { name: "Stop" }).waitFor();
  await expect(app.find(".figure-output:visible").first()).toHaveText("0");
  await expect(endless.getByRole("status")).toHaveText("Running…");
  await expect(app.find(".figure-output:visible:not(:has(li))")).toHaveText(numbers);
  // The playground has two of its own.
  expect(app.page.workers().length).toBeLessThanOrEqual(2 + 3);
  await app.button("Close the lesson").click();
  await expect.poll(() => app.page.workers().length).toBe(2);
});

test("a figure gets its own ideal shapes from a worker that has since run another", async ({
  app,
}) => {
  await app.open(linkWith(block("figure", LINE), block("figure", "circle (9, 9) radius 5")));
  const figure = app.find(".figure").first();
  await expect(app.find(".figure").last().locator("table")).toBeVisible();
  await expect(figure.locator("table")).toBeVisible();
  const drawn = () => figure.locator("canvas").evaluate((it: HTMLCanvasElement) => it.toDataURL());
  const withIdeal = await drawn();
  await figure.getByRole("button", { name: "Ideal" }).click();
  await expect.poll(drawn).not.toBe(withIdeal);
  await app.find(".figure").last().getByRole("slider").press("ArrowLeft");
  await expect(app.find(".figure").last().locator("tr.current")).toBeVisible();
  await figure.getByRole("button", { name: "Ideal" }).click();
  await expect.poll(drawn).toBe(withIdeal);
});

test("a copy of the page holds lessons and their files, and so does a copy of that", async ({
  app,
  browser,
}) => {
  const hostile = "</script><!-- <script> $& {{CODE}} é";
  const lesson =
    `# Widths\n\nSay \`${hostile}\`.\n\n` +
    block("figure", 'use "sizes.scan"\nprint tile_width()') +
    block("starter", "") +
    block("key", "point (1, 1)") +
    block("solution", 'let secret = load("answer.png")\npoint (1, 1)');
  await app.open();
  await app.dropTogether({
    "sizes.scan": 'def tile_width() { return load("tile.png").width }',
    "tile.png": png(7),
    "answer.png": png(3),
  });
  await app.expectFiles(["answer.png", "sizes.scan", "tile.png"]);
  await app.dropTogether({ "1.md": lesson, "2.md": "# Second\n" });
  await expect(app.find("#lesson-title")).toHaveText("Widths");

  /** Downloads a copy, and returns its path and what it holds, by name. */
  const copy = async (from: Playground, hasSolutions: boolean) => {
    await from.button("Share").click();
    await from.find("#page-copy summary").waitFor();
    await from.find("#page-copy").evaluate((it: HTMLDetailsElement) => (it.open = true));
    if (hasSolutions) await from.page.getByLabel("With solutions").check();
    const path = await from.download("Download the page");
    const elements = readFileSync(path, "utf8").matchAll(/ data-name="([\w.]+)">([\w-]*)</g);
    const entries = [...elements].map(([, name = "", packed = ""]) => {
      return [name, inflateRawSync(Buffer.from(packed, "base64url")).toString()] as const;
    });
    return { path, contents: new Map(entries) };
  };
  const { contents: whole } = await copy(app, true);
  expect(whole.get("1.md")).toBe(lesson);
  expect(whole.has("answer.png")).toBe(true);

  let from = app;
  for (let generation = 0; generation < 2; generation++) {
    const { path, contents } = await copy(from, false);
    expect([...contents.keys()].sort()).toEqual(["1.md", "2.md", "sizes.scan", "tile.png"]);
    expect(contents.get("1.md")).not.toContain("secret");
    if (from !== app) await from.page.close();
    // Each new page has storage of its own.
    from = new Playground(await browser.newPage());
    await from.page.goto(pathToFileURL(path).href);
    await from.find("#start-course").click();
    await expect(from.find("#lesson-text > p code")).toHaveText(hostile);
    await expect(from.find(".figure-output")).toHaveText("7");
  }
  await from.page.close();
});

test("a teacher keeps a solution on opening their own copy of the page, or new notes", async ({
  app,
}) => {
  const exercise = `# Dot\n\n${block("key", "point (1, 1)")}`;
  const lesson = exercise + block("solution", "point (1, 1) // secret");
  const saved = async (name: string) =>
    readFileSync(await app.download("Files", `Save ${name}`), "utf8");
  await app.open();
  await app.drop("dot.md", lesson);
  await expect(app.find("#lesson-title")).toHaveText("Dot");
  await app.button("Share").click();
  await app.find("#page-copy summary").click();
  const path = await app.download("Download the page");
  // In Chromium, all pages on disk share their storage.
  const copy = await app.page.context().newPage();
  await copy.goto(pathToFileURL(path).href);
  await expect(copy.locator("#lesson-title")).toHaveText("Dot");
  await expect(copy.locator("#course-dialog")).toBeHidden();
  await copy.close();
  expect(await saved("dot.md")).toBe(lesson);

  await app.drop("dot.md", `${exercise}New notes`);
  await expect(app.find("#lesson-text")).toContainText("New notes");
  expect([await saved("dot.md"), await saved("dot-2.md")]).toEqual([
    `${exercise}New notes`,
    lesson,
  ]);

  await app.drop("dot.md", `${exercise}Newer notes`);
  await expect(app.find("#lesson-text")).toContainText("Newer notes");
  expect(await saved("dot-2.md")).toBe(lesson);
});
