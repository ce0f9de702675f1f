// Tests that every result says when it is out of date or cut short, and that Copy gives it whole.

import { expect } from "@playwright/test";
import { type Playground, scan, shareLink, test } from "./playground";

/** Presses the first Copy, and returns the page's message about it. */
async function copy(app: Playground): Promise<string> {
  await app.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.button("Copy").first().click();
  const message = await app.page.waitForFunction(
    () =>
      /^(Copied|Nothing).*/.exec(document.getElementById("toast")?.textContent ?? "")?.[0] ?? "",
  );
  return message.jsonValue();
}

const readClipboard = (app: Playground, type: string) =>
  app.page.evaluate(async (type) => {
    const [item] = await navigator.clipboard.read();
    return (await (await item?.getType(type))?.text()) ?? "";
  }, type);
const copiedLines = async (app: Playground) => (await readClipboard(app, "text/plain")).split("\n");

test("Copy while stepping gives the statement, its starting values and every row", async ({
  app,
}) => {
  await app.open(shareLink("canvas 80, 40\nline (2, 2) to (70, 30)"));
  await app.find("#timeline").fill("0.9");
  await expect(app.find("#omission")).toContainText("Earlier rows are left out");
  expect(await copy(app)).toBe("Copied all of it: 69 rows.");
  const [html, lines] = [await readClipboard(app, "text/html"), await copiedLines(app)];
  expect(lines.slice(0, 4)).toEqual([
    "Line 2: line (2, 2) to (70, 30)",
    "bresenham",
    "dx = 68, dy = 28",
    "p₀ = 2dy − dx = -12",
  ]);
  expect(lines.at(-1)).toMatch(/\t70\t30$/);
  expect(html).toContain("p₀ = 2dy − dx = -12");
  expect(html.match(/<tr/g)).toHaveLength(1 + 69);
});

test("a long table shows its first rows, and Copy gives more or says that it stopped", async ({
  app,
}) => {
  await app.open(shareLink("canvas 9, 9\nline (0, 0) to (99, 1)\nline (0, 0) to (5, 1)"));
  await expect(app.find("#tables tbody tr")).toHaveCount(40 + 6);
  await app.button("Show 60 more rows").click();
  await expect(app.find("#tables tbody tr")).toHaveCount(100 + 6);
  await expect(app.find("#omission")).toBeHidden();
  await app.paste("canvas 9, 9\nline (0, 0) to (2499, 1)");
  await expect(app.find("#omission")).toContainText("left out");
  expect(await copy(app)).toBe("Copied all of it: 2,500 rows.");
  expect((await copiedLines(app)).at(-1)).toMatch(/\t2499\t1$/);
  await app.paste("canvas 9, 9\nline (0, 0) to (1e9, 1)");
  await expect(app.find("#tables h3")).toContainText("1e9");
  expect(await copy(app)).toContain("The rest is left out");
  expect((await copiedLines(app)).at(-1)).toContain("The rest is left out");
});

for (const api of ["the Clipboard API", "the copy command"]) {
  test(`${api} marks outcodes and points as text for a spreadsheet`, async ({ app }) => {
    if (api === "the copy command") await app.page.addInitScript("delete window.ClipboardItem");
    const clip = "print cohen_sutherland((-2.5, 1.5), (30, 5), (0, 0), (10, 10))";
    await app.open(shareLink(`canvas 9, 9\n${clip}`));
    expect(await copy(app)).toContain("Copied");
    const [html, lines] = [await readClipboard(app, "text/html"), await copiedLines(app)];
    expect(html).toMatch(/<td[^>]*mso-number-format[^>]*sdnum="1033;0;@"[^>]*>0010</);
    expect(html).not.toContain(">'");
    expect(lines.join("\n")).toContain("\t'0010");
  });
}

test("a mistake marks the old picture and tables as out of date, until it is mended", async ({
  app,
}) => {
  await app.open(shareLink("canvas 9, 9\nline (1, 1) to (8, 5)"));
  await expect(app.find("#tables")).toContainText("dx = 7");
  await app.paste("canvas 9, 9\nline (1, 1) to (7, 5");
  await expect(app.find("#viewer .status")).toContainText("Out of date");
  await expect(app.find("#stale-tables")).toBeVisible();
  await expect(app.find("#working-body")).toHaveCSS("opacity", "0.4");
  await app.page.keyboard.type(")");
  await expect(app.find("#tables")).toContainText("dx = 6");
  await expect(app.find("#viewer .status")).toBeHidden();
  await expect(app.find("#stale-tables")).toBeHidden();
});

test("a slow run hides the old error, and Stop ends it", async ({ app }) => {
  await app.open(shareLink("print missing"));
  await expect(app.find("#problems")).toContainText("missing");
  await app.paste("while 1 < 2 {}");
  await expect(app.button("Stop")).toBeVisible();
  expect(await app.find("#problems li").count()).toBe(0);
  const ended = Promise.any(app.page.workers().map((worker) => worker.waitForEvent("close")));
  await app.button("Stop").click();
  await ended;
  await expect(app.find("#viewer [role=status]")).toHaveText("Stopped");
  await app.button("Run again").click();
  await app.button("Stop").click();
  await app.paste("print 2");
  await expect(app.find("#prints")).toHaveText("2");
  await expect(app.find("#viewer .status")).toBeHidden();
});

test("output that is cut short says so", async ({ app }) => {
  await app.open(shareLink("for i in 1 to 640 { print i }"));
  await expect(app.find("#omitted-prints")).toHaveText("Only the last 500 of 640 lines are shown.");
  await expect(app.find("#omitted-prints")).toBeInViewport();
});

test("the viewer says when it leaves out handles", async ({ app }) => {
  await app.open(shareLink(`param ps = [${"(1, 1), ".repeat(500)}(1, 1)]\npolyline ps`));
  await expect(app.find("#viewer-note")).toContainText("Only the first 500 points");
});

test("a download while stepping is the picture so far", async ({ app }, info) => {
  await app.open(shareLink("canvas 9, 1\nline (0, 0) to (8, 0)"));
  await app.button("Next step").click({ clickCount: 3 });
  await expect(app.find("#progress")).toContainText("step 3 of 9");
  const native = info.outputPath("native.png");
  scan("render", "-e", "canvas 9, 1; line (0, 0) to (2, 0)", "-o", native);
  scan("diff", native, await app.download("Download", "PNG"));
});

test("a long GIF shows its progress, and can be cancelled", async ({ app }) => {
  await app.open(shareLink("animate 5000\nfor i in 1 to 200000 {}\npoint (frame % 99, 1)"));
  await app.button("Download").click();
  const started = app.page.waitForEvent("worker");
  await app.find("#download-gif").click();
  await expect(app.find("#download-progress")).toHaveAttribute("value", /^0\.\d/);
  const ended = (await started).waitForEvent("close");
  await app.button("Cancel").click();
  await ended;
});
