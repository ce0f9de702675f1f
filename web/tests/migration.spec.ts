// Work that the first release stored: scripts by name in `localStorage`, and blobs in IndexedDB.

import { writeFileSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type Page, expect } from "@playwright/test";
import { PAGE, Playground, png, test } from "./playground";

/** Stores files as the first release did. In Chromium, all pages on disk share their storage. */
async function storeAsReleased(page: Page, scripts: Record<string, string>, picture?: Buffer) {
  const path = test.info().outputPath("released.html");
  writeFileSync(path, "");
  await page.goto(pathToFileURL(path).href);
  await page.evaluate(
    async ({ scripts, bytes }) => {
      for (const [name, text] of Object.entries(scripts)) {
        localStorage.setItem(`scan:script:${name}`, text);
      }
      localStorage.setItem("scan:current", "lab 1.scan");
      localStorage.setItem("scan:theme", "dark");
      if (!bytes) return;
      const request = indexedDB.open("scan");
      request.onupgradeneeded = () =>
        request.result
          .createObjectStore("files")
          .put(new Blob([new Uint8Array(bytes)]), "logo.png");
      await new Promise((resolve) => (request.onsuccess = resolve));
    },
    { scripts, bytes: picture && [...picture] },
  );
}

test("every released script, picture and preference is there, once", async ({ page, context }) => {
  const scripts = {
    "empty.scan": "",
    "lab 1.scan": 'use "lib.scan"\nprint twice(load("logo.png").width), "é😀"',
    "lib.scan": "def twice(n) { return 2 * n }",
  };
  await storeAsReleased(page, scripts, png(21));
  const [app, other] = [new Playground(page), new Playground(await context.newPage())];
  await Promise.all([app.open(), other.open()]);
  await app.page.reload();
  await expect(app.find("#output")).toHaveText("42 é😀");
  await expect(app.find("html")).toHaveAttribute("data-theme", "dark");
  await app.expectFiles([...Object.keys(scripts), "logo.png"]);
});

test("what an old copy of the page stores later replaces nothing", async ({ page }) => {
  const app = new Playground(page);
  for (const number of ["1", "2"]) {
    await storeAsReleased(page, { "lab 1.scan": `print ${number}` });
    await app.open();
    await expect(app.find("#prints")).toHaveText(number);
  }
  await app.expectFiles(["lab 1.scan", "lab 1-2.scan"]);
  await app.inFiles("lab 1.scan");
  await expect(app.find("#prints")).toHaveText("1");
});

test("a released script that has no room in the new form is still there", async ({ page }) => {
  // In JSON a line end takes two characters, so this no longer fits in 5 MiB.
  const text = `//${"x".repeat(48)}\n`.repeat(102_000);
  await storeAsReleased(page, { "lab 1.scan": text });
  const app = new Playground(page);
  page.on("dialog", (dialog) => void dialog.accept());
  await page.goto(PAGE);
  await expect(app.find("#storage-warning")).toContainText("lab 1.scan");
  await page.reload();
  expect(readFileSync(await app.download("Save lab 1.scan"), "utf8") === text).toBe(true);
});
