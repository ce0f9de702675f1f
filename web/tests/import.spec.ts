// Opening and dropping files.

import { readFileSync, readdirSync } from "node:fs";
import { expect } from "@playwright/test";
import { Playground, ROOT, png, shareLink, test } from "./playground";

/** Returns the icon font that Playwright carries. The project has no font file of its own. */
function anyFont(): Buffer {
  const folder = `${ROOT}/web/node_modules/playwright-core`;
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return readFileSync(`${folder}/${paths.find((path) => path.endsWith(".ttf"))}`);
}

test("a dialog closes when a file is dropped, but not when its text is selected", async ({
  app,
}) => {
  await app.open();
  await app.button("Files").click();
  await app.find("#files .hint").hover();
  await app.page.mouse.down();
  await app.page.mouse.move(1, 1);
  await app.page.mouse.up();
  await expect(app.find("#files")).toBeVisible();
  await app.drop("mine.scan", Buffer.from("print 7"));
  await expect(app.find("#files")).toBeHidden();
  await app.button("Files").click();
  await app.page.mouse.click(1, 1);
  await expect(app.find("#files")).toBeHidden();
});

test("a script reads the picture and library that are dropped in", async ({ app }) => {
  await app.open(shareLink('use "lib.scan"\nprint twice(load("logo.png").width)'));
  await expect(app.find("#problems")).toContainText("lib.scan");
  await app.drop("lib.scan", Buffer.from("def twice(n) { return 2 * n }"));
  await expect(app.find("#problems")).toContainText(/logo.png.*drop the file on this page/);
  await app.drop("logo.jpg", Buffer.from([0xff, 0xd8, 0xff]));
  await expect(app.find("#notices")).toContainText("logo.jpg was not opened: Scan reads");
  await app.drop("logo.png", png(21));
  await expect(app.find("#output")).toHaveText("42");
  await app.drop("lib.scan", Buffer.from("def twice(n) { return 3 * n }"));
  await app.button("Replace lib.scan").click();
  await app.page.reload();
  await expect(app.find("#output")).toHaveText("63");
});

test("a text file is dropped or opened, stored, and read as the command reads it", async ({
  app,
}) => {
  await app.open(shareLink("print 1"));
  await app.drop("quad.obj", Buffer.from("\ufeffv 1.5 2\r\nv 3 4\r\n", "utf16le"));
  await expect(app.page.getByText('write read("quad.obj")')).toBeVisible();
  await app.paste('print split(read("quad.obj"), "\\n")\nprint number(read("size.txt")) * 2');
  await expect(app.find("#problems")).toContainText("size.txt");
  await app
    .find("#file-input")
    .setInputFiles({ name: "size.txt", mimeType: "text/plain", buffer: Buffer.from("21\r\n") });
  await app.expectFiles(["quad.obj", "shared.scan", "size.txt"]);
  await app.page.reload();
  await expect(app.find("#prints")).toHaveText('["v 1.5 2", "v 3 4", ""]\n42');
  await app.openExample("textured-model.scan");
  await app.waitForPicture();
  await expect(app.find("#problems li")).toHaveCount(0);
});

test("a second picture of one name replaces the first only on request, with Undo", async ({
  app,
}) => {
  await app.open(shareLink('print load("logo.png").width'));
  await app.drop("logo.png", png(3));
  await expect(app.find("#output")).toHaveText("3");
  await app.drop("logo.png", png(3));
  await app.drop("logo.png", png(5));
  await expect(app.find("#notices")).toContainText("the new one is logo-2.png");
  await app.expectFiles(["logo.png", "logo-2.png", "shared.scan"]);
  await app.button("Replace logo.png").click();
  await expect(app.find("#output")).toHaveText("5");
  await app.button("Undo").click();
  await expect(app.find("#output")).toHaveText("3");
  await app.page.reload();
  await app.paste('print load("logo-2.png").width');
  await expect(app.find("#output")).toHaveText("5");
});

test("a picture that is dropped on one tab reaches another", async ({ app, context }) => {
  await app.open(shareLink('print load("logo.png").width'));
  const other = new Playground(await context.newPage());
  await other.open(shareLink("print 1"));
  await other.drop("logo.png", png(3));
  await expect(app.find("#output")).toHaveText("3");
});

test("a script never takes the name of one that the open script once used", async ({ app }) => {
  await app.open(`${shareLink("def f() { return 1 }")}&name=lib`);
  await app.inFiles("New script");
  await app.paste('use "lib.scan"\nprint f()');
  await expect(app.find("#output")).toHaveText("1");
  await app.paste("print 2");
  await app.drop("lib.scan", "print 3");
  await expect(app.find("#name")).toHaveValue("lib-2.scan");
  await app.inFiles("lib.scan");
  expect(await app.text()).toBe("def f() { return 1 }");
});

test("each file that is refused is named, and the others are added", async ({ app }) => {
  await app.open();
  await app.dropTogether({
    "photo.jpg": Buffer.from([0xff, 0xd8, 0xff]),
    "cut.png": png(3).subarray(0, 40),
    "broken.ttf": "not a font",
    "good.png": png(3),
    "good.ttf": anyFont(),
  });
  await expect(app.find("#notices .notice")).toHaveText([
    /^broken.ttf was not opened: .*font/,
    /^cut.png was not opened: .*cut short/,
    /^photo.jpg was not opened: Scan reads/,
  ]);
  await app.expectFiles(["good.png", "good.ttf"]);
});

test("of scripts that are dropped together, the one that uses the others opens", async ({
  app,
}) => {
  await app.open();
  await app.dropTogether({
    "a.scan": "def a() { return 1 }",
    "main.scan": 'use "a.scan"\nuse "z.scan"\nprint a() + z()',
    "z.scan": "def z() { return 2 }",
  });
  await expect(app.find("#output")).toHaveText("3");
});

test("a file from Notepad opens, and saves under its name", async ({ app }) => {
  await app.open();
  const buffer = Buffer.from('\ufeffprint "é"\r\nprint 2\r\n', "utf16le");
  await app
    .find("#file-input")
    .setInputFiles({ name: "lab 1.scan", mimeType: "text/plain", buffer });
  await expect(app.find("#prints")).toHaveText("é\n2");
  const saved = await app.download("Save");
  expect(saved).toMatch(/lab.1\.scan$/);
  expect(readFileSync(saved, "utf8")).toBe('print "é"\nprint 2\n');
});
