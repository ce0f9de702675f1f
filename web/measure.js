// Times the built page, for docs/performance.md. With --clicks, it times clicks on the pixels of a
// hand-written renderer, or of the script that is named next. With --picture, it takes the README's
// picture.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import { executablePath } from "./chromium.js";

const PAGE = pathToFileURL(resolve(import.meta.dirname, "dist/scan.html")).href;
const RUNS = 11;
const CLICK_RUNS = 3;
const CLICKS = 20;

/** Opens the page in a new browser, with nothing cached, and records when each picture is drawn. */
async function open() {
  const browser = await chromium.launch({ executablePath });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.addInitScript(() => {
    for (const type of ["keydown", "pointerup"]) {
      addEventListener(type, (event) => performance.mark("key", { startTime: event.timeStamp }));
    }
    new MutationObserver(() => {
      if (document.getElementById("viewer")?.ariaBusy !== "false") return;
      requestAnimationFrame(() => performance.mark("picture"));
    }).observe(document, { subtree: true, attributeFilter: ["aria-busy"] });
  });
  await page.goto(PAGE);
  return { browser, page };
}

/**
 * Returns the milliseconds from the last key or click, or else from opening the page, to the next picture.
 * @param {import("@playwright/test").Page} page
 */
async function timeToPicture(page) {
  const found = await page.waitForFunction(
    () => {
      const since = performance.getEntriesByName("key").at(-1)?.startTime ?? 0;
      const times = performance.getEntriesByName("picture").map((it) => it.startTime - since);
      return times.find((time) => time > 0) ?? 0;
    },
    null,
    { polling: 300 },
  );
  return found.jsonValue();
}

/**
 * @param {string} title
 * @param {number[]} times
 */
function report(title, times) {
  times.sort((a, b) => a - b);
  const [median = 0, slowest = 0] = [times[times.length >> 1], times.at(-1)];
  console.log(`| ${title} | ${median.toFixed(0)} ms | ${slowest.toFixed(0)} ms |`);
}

async function measure() {
  const openings = [];
  const keys = [];
  for (let run = 0; run < RUNS; run++) {
    const { browser, page } = await open();
    openings.push(await timeToPicture(page));
    await page.keyboard.press("Escape");
    await page.locator(".cm-content").focus();
    for (const key of "// ab") {
      await page.keyboard.press(key);
      // One `/` is a syntax error, which draws nothing.
      if ((await page.locator(".cm-line").first().innerText()).startsWith("//")) {
        keys.push(await timeToPicture(page));
      }
    }
    await browser.close();
  }
  console.log("| The tour | Median | Slowest |\n|---|--:|--:|");
  report("from opening the page to the first picture", openings);
  report("from a key to the new picture", keys);
}

async function measureClicks() {
  const file = process.argv[3] ?? resolve(import.meta.dirname, "../benches/own-renderer.scan");
  const text = readFileSync(file, "utf8");
  const size = /^canvas (\d+), (\d+)/m.exec(text)?.slice(1).join(" × ") ?? "640 × 480";
  /** @type {[number[], number[], number[]]} */
  const [runs, first, later] = [[], [], []];
  for (let run = 0; run < CLICK_RUNS; run++) {
    const { browser, page } = await open();
    await timeToPicture(page);
    await page.keyboard.press("Escape");
    await page.locator(".cm-content").focus();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
    await page.locator("#pixel-info", { hasText: size }).waitFor();
    await page.keyboard.press("Enter");
    runs.push(await timeToPicture(page));
    for (let click = 0; click < CLICKS; click++) {
      const box = await page.locator("#canvas").boundingBox();
      if (!box) throw new Error("the picture is not showing");
      const [x, y] = [(click * 7) % CLICKS, (click * 3) % CLICKS].map((it) => 4 * it - 2 * CLICKS);
      await page.mouse.click(box.x + box.width / 2 + (x ?? 0), box.y + box.height / 2 + (y ?? 0));
      (click === 0 ? first : later).push(await timeToPicture(page));
    }
    await browser.close();
  }
  console.log("| The playground | Median | Slowest |\n|---|--:|--:|");
  report("a plain run", runs);
  report("the first click", first);
  report("a later click", later);
}

async function takePicture() {
  const { browser, page } = await open();
  /** @param {string} name */
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  await timeToPicture(page);
  await page.keyboard.press("Escape");
  const lesson = resolve(import.meta.dirname, "../examples/lessons/04-bresenham.md");
  const [, solution = ""] = /```scan solution\n(.*?)```/s.exec(readFileSync(lesson, "utf8")) ?? [];
  await page.locator("#file-input").setInputFiles({
    name: "bresenham.scan",
    mimeType: "text/plain",
    buffer: Buffer.from(solution),
  });
  await page.locator("#tables table").first().waitFor();
  for (const name of ["Grid", "Empty canvas", ...Array.from({ length: 7 }, () => "Next step")]) {
    await press(name);
  }
  await page.locator("#viewer[aria-busy=false]").waitFor();
  await page.screenshot({ path: resolve(import.meta.dirname, "../docs/images/playground.png") });
  await browser.close();
}

if (process.argv.includes("--picture")) await takePicture();
else if (process.argv.includes("--clicks")) await measureClicks();
else await measure();
