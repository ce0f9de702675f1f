import { expect } from "@playwright/test";
import { shareLink, test } from "./playground";

test("a keystroke ends an endless loop", async ({ app }) => {
  await app.page.goto(shareLink("print 1\nwhile 1 < 2 {}"));
  await expect(app.button("Stop")).toBeVisible();
  // At its time limit the loop would end too, but its worker would live on.
  const ended = Promise.any(app.page.workers().map((worker) => worker.waitForEvent("close")));
  await app.paste("print 2");
  await ended;
  await expect(app.find("#prints")).toHaveText("2");
});

test("stepping through a canvas that is too large shows a warning", async ({ app }) => {
  await app.open(shareLink("canvas 4097, 4096\npoint (1, 1)"));
  await app.button("Next step").click();
  await expect(app.find("#problems")).toContainText("at most 4096 × 4096");
});

test("an endless loop stops at the time limit, and a click goes to a pixel that it drew", async ({
  app,
}) => {
  const loop = "while true {\nn += 1\nn += 2\npoint (5, 3)\n}";
  await app.open(shareLink(`canvas 7, 5\nlet n = 0\npoint (1, 1)\n${loop}`));
  await expect(app.find("#problems")).toContainText(/time limit of 10 s.*never ends$/);
  await expect(app.find("#pixel-info")).toHaveText("7 × 5");
  const line = Number((await app.find("#problems .location").innerText()).replace("Line", ""));
  await expect(app.find(".cm-line").nth(line - 1)).toHaveClass(/failed-line/);
  await app.page.mouse.move(...(await app.pagePointOf(1, 1, [7, 5])));
  await expect(app.find("#pixel-info")).toContainText("line 3, point");
  // A new worker would have to run the loop for its whole time limit again.
  let newWorkers = 0;
  app.page.on("worker", () => newWorkers++);
  await app.page.mouse.click(...(await app.pagePointOf(1, 1, [7, 5])));
  await expect(app.find(".current-line")).toHaveText("point (1, 1)");
  expect(newWorkers).toBe(0);
});

test("running out of stack or memory gives a message, and loses no text", async ({ app }) => {
  await app.open(shareLink(""));
  for (const [script, message] of [
    ["def f(n) { return f(n + 1) + 1 }\nprint f(0)", /limit of 100000/],
    ['let s = "x"\nwhile true { s += s }', /memory/],
    ["let xs = []\nwhile true { xs += [[0] * 1000000] }", /memory/],
    [`print ${"(".repeat(5000)}1${")".repeat(5000)}`, /200/],
  ] as const) {
    await app.paste(script);
    await expect(app.find("#problems")).toContainText(message);
    await app.page.reload();
    await expect(app.find("#problems")).toContainText(message);
    await app.paste("print 6 * 7");
    await expect(app.find("#output")).toHaveText("42");
  }
});

test("the deepest scripts that the language allows fit the browser's stack", async ({ app }) => {
  const nest = (open: string, inner: string, close: string, depth: number) =>
    open.repeat(depth) + inner + close.repeat(depth);
  const values = [
    ["(", ")"],
    ["abs(", ")"],
    ["(0 + ", ")"],
    ["[1][0 * ", "]"],
    ["- - ", ""],
    ["1 ^ ", ""],
  ];
  await app.open(shareLink(""));
  for (const [at, [open = "", close = ""]] of values.entries()) {
    await app.paste(nest("if true {", `print ${at}, ${nest(open, "1", close, 45)}`, "}", 99));
    await expect(app.find("#output")).toHaveText(`${at} 1`);
  }
  for (const [at, text] of [
    nest("for i in 1 to 1 {", "print 0", "}", 198),
    `print ${nest("abs(", "1", ")", 198)}`,
    `print ${nest("(", "2", ")", 198)}`,
    "def f(n) { return n == 0 ? 3 : f(n - 1) }; print f(99990)",
  ].entries()) {
    await app.paste(text);
    await expect(app.find("#output")).toHaveText(String(at));
    await expect(app.find(".token-number").first()).toBeVisible();
  }
  // Diagnosing a syntax error takes a separate recursive pass over the text.
  await app.paste(nest("group {", `print ${nest("[", "1 1", "]", 95)}`, "}", 99));
  await expect(app.find(".cm-lintRange-error").first()).toBeVisible();
  await expect(app.find("#problems")).toContainText("Line 1");
});
