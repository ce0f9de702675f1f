import { readFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import { expect } from "@playwright/test";
import { PAGE, Playground, linkTo, scan, test } from "./playground";

test("work survives a reload, an example and a link", async ({ it }) => {
  await it.open();
  await it.paste('print "mine"');
  await it.page.reload();
  await expect(it.find("#prints")).toHaveText("mine");
  await it.button("Examples").click();
  await it.find(".card").getByText("tour.scan").click();
  await expect(it.find("#name")).toHaveValue("tour-2.scan");
  await it.page.goto(linkTo('print "theirs"'));
  await expect(it.find("#prints")).toHaveText("theirs");
  await it.paste('print "changed"');
  await it.page.reload();
  await expect(it.find("#prints")).toHaveText("changed");
  await it.button("Examples").click();
  await expect(it.find("#own li > :first-child")).toHaveText(["shared.scan", "tour.scan"]);
  await it.button("tour.scan").click();
  await expect(it.find("#prints")).toHaveText("mine");
});

test("two tabs share a script", async ({ it, context }) => {
  await it.open();
  const other = new Playground(await context.newPage());
  await other.open();
  await other.paste("print 12");
  await expect(it.find("#prints")).toHaveText("12");
});

test("a script uses what another tab has written since", async ({ it, context }) => {
  await it.open();
  const other = new Playground(await context.newPage());
  await other.open(linkTo("def twice(n) { return 2 * n }"));
  await it.page.waitForFunction(() => localStorage.getItem("scan:script:shared.scan"));
  await it.paste('use "shared.scan"\nprint twice(4)');
  await expect(it.find("#output")).toHaveText("8");
});

test("a dialog gives way to a dropped file, and not to selecting its text", async ({ it }) => {
  await it.open();
  await it.button("Examples").click();
  await it.find("#library .hint").hover();
  await it.page.mouse.down();
  await it.page.mouse.move(1, 1);
  await it.page.mouse.up();
  await expect(it.find("#library")).toBeVisible();
  await it.drop("mine.scan", Buffer.from("print 7"));
  await expect(it.find("#library")).toBeHidden();
  await it.button("Examples").click();
  await it.page.mouse.click(1, 1);
  await expect(it.find("#library")).toBeHidden();
});

test("a browser that keeps nothing says so", async ({ it }) => {
  await it.open();
  await it.page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  });
  await it.paste("print 3");
  await expect(it.find("#at-risk")).toBeVisible();
  expect(readFileSync(await it.download("Save"), "utf8")).toBe("print 3");
});

test("a link is the script's raw DEFLATE in base64url", async ({ it }) => {
  const script = `print "${"é~?>😀".repeat(3)}"`;
  await it.open(linkTo(script));
  await it.button("Share").click();
  await expect(it.find("#link")).toHaveValue(/#script=[\w-]+$/);
  const [, packed = ""] = (await it.find("#link").inputValue()).split("#script=");
  expect(inflateRawSync(Buffer.from(packed, "base64url")).toString()).toBe(script);
});

test("a stranger's text stays text", async ({ it }) => {
  const markup = "<img src=x onerror=alert(1)></script><b>";
  const script = `canvas 5, 5\n// ${markup}\nparam p = "${markup}" in ["${markup}"]
for s in [p] { print s; point (1, 1) }\nassert false, p`;
  await it.open(linkTo(script));
  for (const part of ["#prints", "#problems", "#controls", "#state", "#sheet"]) {
    // A table's cell shows only the start.
    await expect(it.find(part)).toContainText(markup.slice(0, 20));
  }
  await it.find(".token-variable").first().hover();
  await expect(it.find(".cm-tooltip-hover")).toContainText(markup);
  await expect(it.find("img[src=x], b")).toHaveCount(0);
});

test("a link that is too large, damaged or binary is refused", async ({ it }) => {
  await it.open(linkTo("print 5"));
  for (const [link, reason] of [
    [linkTo(Buffer.alloc((64 << 20) + 1, " ")), "over the limit"],
    [linkTo("print 123456789").slice(0, -6), "damaged"],
    [linkTo(Buffer.alloc(99)), "binary"],
    [`${PAGE}#script=%%%`, "damaged"],
  ] as const) {
    await it.page.goto(link);
    await expect(it.find("#notice")).toContainText(reason);
    expect(await it.text()).toBe("print 5");
  }
});

test("a script reads the picture and library that are dropped in", async ({ it }, info) => {
  await it.open(linkTo('use "lib.scan"\nprint twice(load("logo.png").width)'));
  await expect(it.find("#problems")).toContainText("lib.scan");
  await it.drop("lib.scan", Buffer.from("def twice(n) { return 2 * n }"));
  await expect(it.find("#problems")).toContainText(/logo.png.*drop the file on this page/);
  await it.drop("logo.jpg", Buffer.from([0xff, 0xd8, 0xff]));
  await expect(it.find("#notice")).toContainText("logo.jpg was not opened: Scan reads");
  scan("render", "-e", "canvas 21, 4", "-o", info.outputPath("logo.png"));
  await it.drop("logo.png", readFileSync(info.outputPath("logo.png")));
  await expect(it.find("#output")).toHaveText("42");
  await it.drop("lib.scan", Buffer.from("def twice(n) { return 3 * n }"));
  await expect(it.find("#notice")).toContainText("The old one is now lib-2.scan");
  await it.page.reload();
  await expect(it.find("#output")).toHaveText("63");
});

test("a file from Notepad opens, and saves under its name", async ({ it }) => {
  await it.open();
  const buffer = Buffer.from('\ufeffprint "é"\r\nprint 2\r\n', "utf16le");
  await it.find("#picker").setInputFiles({ name: "lab 1.scan", mimeType: "text/plain", buffer });
  await expect(it.find("#prints")).toHaveText("é\n2");
  const saved = await it.download("Save");
  expect(saved).toMatch(/lab.1\.scan$/);
  expect(readFileSync(saved, "utf8")).toBe('print "é"\nprint 2\n');
});
