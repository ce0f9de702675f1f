import { expect } from "@playwright/test";
import { linkTo, test } from "./playground";

test("a keystroke ends an endless loop", async ({ it }) => {
  await it.page.goto(linkTo("print 1\nwhile 1 < 2 {}"));
  await expect(it.find("#running")).toBeVisible();
  // At its time limit the loop would end too, but its worker would live on.
  const ended = Promise.any(it.page.workers().map((worker) => worker.waitForEvent("close")));
  await it.paste("print 2");
  await ended;
  await expect(it.find("#prints")).toHaveText("2");
});

test("a canvas that is too large to step through says so", async ({ it }) => {
  await it.open(linkTo("canvas 4097, 4096\npoint (1, 1)"));
  await it.button("Next step").click();
  await expect(it.find("#problems")).toContainText("at most 4096 × 4096");
});

test("left alone, it stops at the time limit with what it drew", async ({ it }) => {
  await it.open(linkTo("canvas 7, 5\nlet n = 0\nwhile true { n += 1 }"));
  await expect(it.find("#problems")).toContainText(/time limit of 10 s.*never ends$/);
  await expect(it.find(".failed-line")).toHaveText("while true { n += 1 }");
  await expect(it.find("#pixel")).toHaveText("7 × 5");
});

test("running out of stack or memory gives a message, and loses no text", async ({ it }) => {
  await it.open(linkTo(""));
  for (const [script, message] of [
    ["def f(n) { return f(n + 1) + 1 }\nprint f(0)", /limit of 100000/],
    ['let s = "x"\nwhile true { s += s }', /memory/],
    ["let xs = []\nwhile true { xs += [[0] * 1000000] }", /memory/],
    [`print ${"(".repeat(5000)}1${")".repeat(5000)}`, /200/],
  ] as const) {
    await it.paste(script);
    await expect(it.find("#problems")).toContainText(message);
    await it.page.reload();
    await expect(it.find("#problems")).toContainText(message);
    await it.paste("print 6 * 7");
    await expect(it.find("#output")).toHaveText("42");
  }
});

test("the deepest scripts that the language allows fit the browser's stack", async ({ it }) => {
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
  await it.open(linkTo(""));
  for (const [at, [open = "", close = ""]] of values.entries()) {
    await it.paste(nest("if true {", `print ${at}, ${nest(open, "1", close, 45)}`, "}", 99));
    await expect(it.find("#output")).toHaveText(`${at} 1`);
  }
  for (const [at, text] of [
    nest("for i in 1 to 1 {", "print 0", "}", 198),
    `print ${nest("abs(", "1", ")", 198)}`,
    `print ${nest("(", "2", ")", 198)}`,
    "def f(n) { return n == 0 ? 3 : f(n - 1) }; print f(99990)",
  ].entries()) {
    await it.paste(text);
    await expect(it.find("#output")).toHaveText(String(at));
    await expect(it.find(".token-number").first()).toBeVisible();
  }
  // Explaining a mistake walks the text in a way of its own.
  await it.paste(nest("group {", `print ${nest("[", "1 1", "]", 95)}`, "}", 99));
  await expect(it.find(".cm-lintRange-error").first()).toBeVisible();
  await expect(it.find("#problems")).toContainText("Line 1");
});
