import { readFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import { expect } from "@playwright/test";
import { PAGE, Playground, shareLink, scan, test } from "./playground";

test("the user's script survives a reload, and opening an example or a link", async ({ app }) => {
  await app.open();
  await app.paste('print "mine"');
  await app.page.reload();
  await expect(app.find("#prints")).toHaveText("mine");
  await app.button("Examples").click();
  await app.find(".card").getByText("tour.scan").click();
  await expect(app.find("#name")).toHaveValue("tour-2.scan");
  await app.page.goto(shareLink('print "theirs"'));
  await expect(app.find("#prints")).toHaveText("theirs");
  await app.paste('print "changed"');
  await app.page.reload();
  await expect(app.find("#prints")).toHaveText("changed");
  await app.button("Examples").click();
  await expect(app.find("#user-files li > :first-child")).toHaveText(["shared.scan", "tour.scan"]);
  await app.button("tour.scan").click();
  await expect(app.find("#prints")).toHaveText("mine");
});

test("an edit in one tab appears in another tab", async ({ app, context }) => {
  await app.open();
  const other = new Playground(await context.newPage());
  await other.open();
  await other.paste("print 12");
  await expect(app.find("#prints")).toHaveText("12");
});

test("a script can use a file that another tab has just saved", async ({ app, context }) => {
  await app.open();
  const other = new Playground(await context.newPage());
  await other.open(shareLink("def twice(n) { return 2 * n }"));
  await app.page.waitForFunction(() => localStorage.getItem("scan:script:shared.scan"));
  await app.paste('use "shared.scan"\nprint twice(4)');
  await expect(app.find("#output")).toHaveText("8");
});

test("a dialog closes when a file is dropped, but not when its text is selected", async ({
  app,
}) => {
  await app.open();
  await app.button("Examples").click();
  await app.find("#file-browser .hint").hover();
  await app.page.mouse.down();
  await app.page.mouse.move(1, 1);
  await app.page.mouse.up();
  await expect(app.find("#file-browser")).toBeVisible();
  await app.drop("mine.scan", Buffer.from("print 7"));
  await expect(app.find("#file-browser")).toBeHidden();
  await app.button("Examples").click();
  await app.page.mouse.click(1, 1);
  await expect(app.find("#file-browser")).toBeHidden();
});

test("a storage failure shows a warning, and Save still works", async ({ app }) => {
  await app.open();
  await app.page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  });
  await app.paste("print 3");
  await expect(app.find("#storage-warning")).toBeVisible();
  expect(readFileSync(await app.download("Save"), "utf8")).toBe("print 3");
});

test("a share link is the script's raw DEFLATE in base64url", async ({ app }) => {
  const script = `print "${"é~?>😀".repeat(3)}"`;
  await app.open(shareLink(script));
  await app.button("Share").click();
  await expect(app.find("#link")).toHaveValue(/#script=[\w-]+$/);
  const [, packed = ""] = (await app.find("#link").inputValue()).split("#script=");
  expect(inflateRawSync(Buffer.from(packed, "base64url")).toString()).toBe(script);
});

test("HTML in a shared script is shown as text in every panel", async ({ app }) => {
  const markup = "<img src=x onerror=alert(1)></script><b>";
  const script = `canvas 5, 5\n// ${markup}\nparam p = "${markup}" in ["${markup}"]
for s in [p] { print s; point (1, 1) }\nassert false, p`;
  await app.open(shareLink(script));
  for (const part of ["#prints", "#problems", "#controls", "#debug-state", "#tables"]) {
    // A table's cell shows only the start.
    await expect(app.find(part)).toContainText(markup.slice(0, 20));
  }
  await app.find(".token-variable").first().hover();
  await expect(app.find(".cm-tooltip-hover")).toContainText(markup);
  await expect(app.find("img[src=x], b")).toHaveCount(0);
});

test("a link that is too large, damaged or binary is refused", async ({ app }) => {
  await app.open(shareLink("print 5"));
  for (const [link, reason] of [
    [shareLink(Buffer.alloc((64 << 20) + 1, " ")), "over the limit"],
    [shareLink("print 123456789").slice(0, -6), "damaged"],
    [shareLink(Buffer.alloc(99)), "binary"],
    [`${PAGE}#script=%%%`, "damaged"],
  ] as const) {
    await app.page.goto(link);
    await expect(app.find("#toast")).toContainText(reason);
    expect(await app.text()).toBe("print 5");
  }
});

test("a script reads the picture and library that are dropped in", async ({ app }, info) => {
  await app.open(shareLink('use "lib.scan"\nprint twice(load("logo.png").width)'));
  await expect(app.find("#problems")).toContainText("lib.scan");
  await app.drop("lib.scan", Buffer.from("def twice(n) { return 2 * n }"));
  await expect(app.find("#problems")).toContainText(/logo.png.*drop the file on this page/);
  await app.drop("logo.jpg", Buffer.from([0xff, 0xd8, 0xff]));
  await expect(app.find("#toast")).toContainText("logo.jpg was not opened: Scan reads");
  scan("render", "-e", "canvas 21, 4", "-o", info.outputPath("logo.png"));
  await app.drop("logo.png", readFileSync(info.outputPath("logo.png")));
  await expect(app.find("#output")).toHaveText("42");
  await app.drop("lib.scan", Buffer.from("def twice(n) { return 3 * n }"));
  await expect(app.find("#toast")).toContainText("The old one is now lib-2.scan");
  await app.page.reload();
  await expect(app.find("#output")).toHaveText("63");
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
