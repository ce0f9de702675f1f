// Figures: alone in a frame, in a lesson, and in a copy of the page that holds lessons.

import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deflateRawSync } from "node:zlib";
import { type Locator, type Page, expect } from "@playwright/test";
import { PAGE, shareLink, test } from "./playground";

const LINE = "canvas 14, 10 origin bottomleft\nparam b = (9, 5)\nline (2, 2) to b\n";

const figureLink = (script: string) =>
  `${PAGE}#figure=${deflateRawSync(script).toString("base64url")}`;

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
