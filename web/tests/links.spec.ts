// Share links, in tabs and in frames.

import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { expect } from "@playwright/test";
import { PAGE, Playground, fillStorage, pack, shareLink, test } from "./playground";

/** Writes a page with a frame for each link, and returns its address. */
function coursePage(links: string[], attributes = ""): string {
  const path = test.info().outputPath("course.html");
  const frame = (link: string) =>
    `<iframe src="${link}" width=1000 height=600 ${attributes}></iframe>`;
  writeFileSync(path, links.map(frame).join(""));
  return pathToFileURL(path).href;
}

test("a share link is the script's raw DEFLATE in base64url", async ({ app }) => {
  const script = `print "${"é~?>😀".repeat(3)}"`;
  await app.open(shareLink(script));
  await app.button("Share").click();
  await expect(app.find("#link")).toHaveValue(/#script=[\w-]+&name=shared\.scan$/);
  const [, packed = ""] = (await app.find("#link").inputValue()).split(/#script=|&/);
  expect(inflateRawSync(Buffer.from(packed, "base64url")).toString()).toBe(script);
});

test("a link carries the script's name and values", async ({ app, browser }) => {
  await app.open(shareLink("param a = (1, 2)\nprint a"));
  await app.rename("lab (é) & c++");
  await app.find(".handle").press("ArrowRight");
  await expect(app.find("#prints")).toHaveText("(2, 2)");
  await app.button("Share").click();
  await expect(app.find("#link")).toHaveValue(/&values=/);
  const friend = new Playground(await browser.newPage());
  await friend.open(await app.find("#link").inputValue());
  await expect(friend.find("#name")).toHaveValue("lab (é) & c++.scan");
  await expect(friend.find("#prints")).toHaveText("(2, 2)");
  await friend.page.close();
});

test("following a link again returns to the edits, until the user starts afresh", async ({
  app,
}) => {
  const link = `${shareLink("print 1")}&name=lab`;
  await app.open(link);
  await app.paste("print 2");
  await app.rename("answer");
  await app.openExample("tour.scan");
  await app.page.goto("about:blank");
  await app.open(link);
  await expect(app.find("#prints")).toHaveText("2");
  await app.button("Start afresh").click();
  await expect(app.find("#prints")).toHaveText("1");
  await app.paste("print 3");
  await app.inFiles("answer.scan");
  await expect(app.find("#prints")).toHaveText("2");
  await app.page.goto(link);
  await expect(app.find("#prints")).toHaveText("3");
  await app.expectFiles(["answer.scan", "lab.scan"]);
});

test("a link opens in plain base64, and with punctuation after it", async ({ app }) => {
  await app.open();
  for (const [index, ending] of [".", ")", ").", ",", '"', ">", "&name=lab.scan)."].entries()) {
    await app.page.goto(shareLink(`print ${index}`) + ending);
    await expect(app.find("#prints")).toHaveText(String(index));
  }
  await expect(app.find("#name")).toHaveValue("lab.scan");
  const base64 = deflateRawSync('print ">>>???"', { level: 0 }).toString("base64");
  expect(base64).toMatch(/\+.*=$/);
  for (const packed of [base64, encodeURIComponent(base64)]) {
    await app.page.goto("about:blank");
    await app.page.goto(`${PAGE}#script=${packed}`);
    await expect(app.find("#prints")).toHaveText(">>>???");
  }
});

test("a link that is too large, damaged or binary is refused", async ({ app }) => {
  await app.open(shareLink("print 5"));
  for (const [link, reason] of [
    [shareLink(Buffer.alloc((64 << 20) + 1, " ")), "over the limit"],
    [shareLink("print 123456789").slice(0, -6), "damaged"],
    [shareLink(Buffer.alloc(99)), "binary"],
    [`${PAGE}#script=%%%`, "damaged"],
    [`${shareLink("print 1")}&values=${pack('[{"statement":"","value":[1]}]')}`, "damaged"],
    [`${shareLink("print 1")}&values=${pack("[null]")}`, "damaged"],
  ] as const) {
    await app.page.goto(link);
    await expect(app.find("#notices")).toContainText(reason);
    expect(await app.text()).toBe("print 5");
    await app.button("Dismiss").click();
  }
});

test("a link that is cut short shows no other script in its place", async ({ app }) => {
  await app.open(shareLink("print 123456789").slice(0, -6));
  await expect(app.find("#notices")).toContainText("cut short");
  await expect(app.find(".cm-placeholder")).toBeVisible();
});

test("typing that begins while a link is opening is not interrupted", async ({ app }) => {
  await app.open(shareLink("print 1"));
  await app.find(".cm-content").press("ControlOrMeta+End");
  const resume = await app.page.evaluateHandle(() => {
    let resume = () => {};
    const gate = new Promise<void>((resolve) => (resume = resolve));
    Blob.prototype.arrayBuffer = function (this: Blob) {
      return gate.then(() => new Response(this).arrayBuffer());
    };
    return resume;
  });
  await app.page.goto(`${shareLink("print 7")}&name=lab`);
  await app.press("2");
  await resume.evaluate((resume) => resume());
  await expect(app.button("Open lab.scan")).toBeVisible();
  expect(await app.text()).toBe("print 12");
  await app.button("Open lab.scan").click();
  await expect(app.find("#prints")).toHaveText("7");
});

test("frames with different links each keep their own script", async ({ page }) => {
  const numbers = [0, 1, 2];
  const frame = (index: number) => page.locator("iframe").nth(index).contentFrame();
  const expectPrints = async (suffix: string) => {
    for (const it of numbers)
      await expect(frame(it).locator("#prints")).toHaveText(`1${it}${suffix}`);
  };
  await page.goto(coursePage(numbers.map((it) => shareLink(`print 1${it}`))));
  await expectPrints("");
  for (const it of numbers) await frame(it).locator(".cm-content").fill(`print 1${it}5`);
  await expectPrints("5");
  for (const it of page.mainFrame().childFrames()) await it.evaluate(() => location.reload());
  await expectPrints("5");
  await page.reload();
  await expectPrints("5");
});

test("a sandboxed frame runs its link, and claims no download or storage", async ({ page }) => {
  await page.goto(coursePage([shareLink("print 1")], "sandbox=allow-scripts"));
  const frame = page.frameLocator("iframe");
  await expect(frame.locator("#prints")).toHaveText("1");
  await expect(frame.locator("#notices")).toHaveText("");
  await frame.locator(".cm-content").fill("print 2");
  await expect(frame.locator("#notices")).toContainText("not keeping shared.scan");
  await frame.getByRole("button", { name: "Save", exact: true }).click();
  await expect(frame.locator("#notices")).toContainText("blocks downloads");
  await expect(frame.locator("#toast")).toHaveText("");
});

test("a link survives a reload when the storage is full", async ({ app }) => {
  await app.page.addInitScript(fillStorage);
  await app.open(shareLink("print 1"));
  await app.page.reload();
  await expect(app.find("#prints")).toHaveText("1");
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
