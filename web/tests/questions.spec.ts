// A lesson's questions: filling them in, checking them, and printing them.

import { expect } from "@playwright/test";
import { type Playground, block, lessonLink, test } from "./playground";

const LINE = "param variant = 0\nline (1, 1) to (4 + floor(variant / 2), 2)";
/** Bresenham's table for (1, 1) to (4, 2), in the order of its cells. */
const ANSWERS = [
  ["3", "1", "−1", "2", "-4"],
  ["1", "1"],
  ["-1", "1", "x+1", "2", "1"],
  ["1", "-3", "x+1, y+1", "3", "2"],
  ["-3", "-1", "x+1", "4", "2"],
].flat();

async function openQuestion(app: Playground, question = LINE): Promise<void> {
  const lesson =
    "# Lines\n\n> Hint\n>\n> Watch the sign.\n\n" +
    block("question", question) +
    block("key function=twice", "def twice(n) { return 2 * n }\ntwice(3)") +
    block("solution", "def twice(secret) { return secret + secret }");
  await app.page.goto(lessonLink(lesson, "lines.md"));
  await expect(app.find(".question")).toHaveAttribute("aria-busy", "false");
}

/** Enters answers from the first cell on, and presses Enter after each. */
async function enter(app: Playground, answers: string[]): Promise<void> {
  await app.find(".question input").first().focus();
  for (const answer of answers) {
    if (answer.startsWith("x")) await app.find("select:focus").selectOption(answer);
    else await app.page.keyboard.insertText(answer);
    await app.press("Enter");
  }
}

const cell = (app: Playground, label: string) => app.page.getByLabel(label, { exact: true });
const message = (app: Playground) => app.find(".question").getByRole("status");

test("a question explains its first wrong cell, and shows its pixels once solved", async ({
  app,
}) => {
  await openQuestion(app);
  await expect(app.find(".question .task")).toHaveText("line (1, 1) to (4, 2)");
  await enter(app, ANSWERS.with(8, "-5").with(12, "-5"));
  await expect(message(app)).toContainText(
    "next p (k = 0) is wrong, and so is 1 more cell. " +
      "p was −1, which is below 0, so the next p is p + 2dy = −1 + 2.",
  );
  await expect(cell(app, "next p (k = 0)")).toBeFocused();
  await expect(app.find(".question [aria-invalid=true]")).toHaveCount(2);
  await expect(app.find(".question svg:visible")).toHaveCount(0);

  // Enter passes over the cells that are right.
  await app.press("1", "Enter", "1", "Enter");
  await expect(message(app)).toHaveText("Every answer is right.");
  await expect(app.find(".question svg:visible rect")).toHaveCount(4);
  await app.page.reload();
  await expect(message(app)).toHaveText("Every answer is right.");
});

test("an empty cell gets its rule, and its answer on request", async ({ app }) => {
  await openQuestion(app);
  await enter(app, ANSWERS.slice(0, 2));
  await app.button("Check answers").click();
  await expect(message(app)).toContainText("Work out 2dy − dx, where dx = 3 and dy = 1.");
  await app.button("Show this answer").click();
  await expect(cell(app, "p₀")).toHaveValue("-1");
  await expect(cell(app, "straight")).toBeFocused();
});

test("an explanation does not cover the cell that it is about", async ({ app }) => {
  await app.page.setViewportSize({ width: 1366, height: 360 });
  await openQuestion(app);
  await enter(app, ANSWERS);
  const isOnTop = (field: Element) => {
    const { x, bottom, width } = field.getBoundingClientRect();
    return document.elementFromPoint(x + width / 2, bottom - 2) === field;
  };
  for (const label of ["y (k = 2)", "dx"]) {
    await cell(app, label).fill("9");
    await app.find("#lesson-body").evaluate((it) => it.scrollTo(0, 0));
    await app.button("Check answers").dispatchEvent("click");
    await expect(message(app)).toContainText(`${label} is wrong`);
    expect(await cell(app, label).evaluate(isOnTop)).toBe(true);
  }
});

test("New numbers skips a variant with the same numbers, and can be undone", async ({ app }) => {
  await openQuestion(app);
  await enter(app, ["3"]);
  await app.button("New numbers").click();
  await expect(app.find(".question .task")).toHaveText("line (1, 1) to (5, 2)");
  await expect(cell(app, "dx")).toHaveValue("");
  await app.button("Undo").click();
  await expect(cell(app, "dx")).toHaveValue("3");
  await app.page.reload();
  await expect(app.find(".question .task")).toHaveText("line (1, 1) to (4, 2)");
  await expect(cell(app, "dx")).toHaveValue("3");
});

test("a fill's question shows the picture before the fill, and fits a phone", async ({ app }) => {
  await app.page.setViewportSize({ width: 390, height: 740 });
  await openQuestion(app, "canvas 6, 5\nrect (0, 0) to (3, 3)\nfill (1, 1) color red");
  await expect(app.find(".question svg:visible rect")).toHaveCount(12);
  await expect(app.button("New numbers")).toBeHidden();
  const overflow = (it: Element) => it.scrollWidth - it.clientWidth;
  expect(await app.find("#lesson-body").evaluate(overflow)).toBe(0);
  expect(await app.find(".question .scroller").evaluate(overflow)).toBe(0);
});

test("a question's error names its line of the lesson", async ({ app }) => {
  await openQuestion(app, "let a = 1\nline (1, 1) to b");
  await expect(message(app)).toContainText("Line 9 there is no variable b");
  await expect(app.button("Check answers")).toBeHidden();
});

test("a lesson prints as a worksheet or a key, with its solution after a check", async ({
  app,
}) => {
  await openQuestion(app);
  await enter(app, ["77"]);
  const printed = async (button: string) => {
    await app.page.evaluate(() => (window.print = () => (document.title = "printing")));
    await app.button(button).click();
    await expect(app.page).toHaveTitle("printing");
    await app.page.emulateMedia({ media: "print" });
    const keyOf = (it: Element) => getComputedStyle(it, "::after").content;
    const sheet = {
      text: await app.find("body").innerText(),
      firstAnswer: await app.find(".blank").first().evaluate(keyOf),
      grids: await app.find(".question svg:visible").count(),
      pixels: await app.find(".question rect:visible").count(),
      controls: await app.find(":is(button, input, select, .cm-editor):visible").count(),
    };
    await app.page.emulateMedia({ media: null });
    await app.page.evaluate(() => {
      document.title = "";
      dispatchEvent(new Event("afterprint"));
    });
    return sheet;
  };
  const earlyKey = await printed("Print its key");
  expect(earlyKey.text).toContain("first press Check");
  expect(earlyKey.text).not.toContain("secret");
  await app.button("Check").click();
  await expect(app.button("Show the solution")).toBeVisible();
  await app.button("Notes").click();
  const key = await printed("Print its key");
  expect(key).toMatchObject({ firstAnswer: '"3"', grids: 1, pixels: 4, controls: 0 });
  expect(key.text).toMatch(/Watch the sign[^]*secret/);
  const worksheet = await printed("Print a worksheet");
  expect(worksheet).toMatchObject({ firstAnswer: "none", grids: 1, pixels: 0, controls: 0 });
  expect(worksheet.text).toContain("line (1, 1) to (4, 2)");
  expect(worksheet.text).not.toMatch(/Watch the sign|secret/);
});
