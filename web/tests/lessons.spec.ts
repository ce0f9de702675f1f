// Lessons: reading one beside the editor, checking an answer, keeping work, and sharing.

import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import { expect } from "@playwright/test";
import { PAGE, Playground, ROOT, block, lessonLink, scan, test } from "./playground";

const STARTER = "def row(n) {\n  point (0, 1)\n}";
const SOLUTION = `def row(n) { for secret in 0 to n { point (secret, 1) } }
def twice(n) { return 2 * n }`;
const ROW_KEY = `canvas 8, 4 origin bottomleft
def row(n) { line (0, 1) to (n, 1) }
for n in 1 to 4 { row(n) }`;
const LESSON = `# Rows

Paint a row. It starts at (0, 1).

> Hint
>
> Use a loop.

${block("starter", STARTER)}\
${block('key function=row marks=2 name="A row"', ROW_KEY)}\
${block('key function=twice name="Twice"', "def twice(n) { return 2 * n }\ntwice(3)")}\
${block("solution", SOLUTION)}`;
/** It passes two of the four cases of the first part, and the second part. */
const BENT_ROW = `def row(n) {
  for x in 0 to n {
    point (x, x < 3 ? 1 : 2)
  }
}
def twice(n) { return n + n }`;

async function openLesson(app: Playground, link = lessonLink(LESSON)): Promise<void> {
  await app.open(link);
  await expect(app.find("#lesson-text h1")).toBeVisible();
}

async function check(app: Playground, answer: string, summary: string): Promise<void> {
  await app.paste(answer);
  await app.press("ControlOrMeta+Enter");
  await expect(app.find("#results-summary")).toContainText(summary);
}

test("a first visit offers the course, whose lessons follow each other", async ({ app }) => {
  const names = readdirSync(`${ROOT}/examples/lessons`).filter((name) => /^\d.*\.md$/.test(name));
  const [first, second] = names.sort().map((name) => name.replace(".md", ".scan"));
  await app.page.goto(PAGE);
  const choices = ["Start the course", "See the examples", "Blank script"];
  await expect(app.find("#welcome strong")).toHaveText(choices);
  await expect(app.find("#lesson-lists li")).toHaveCount(names.length);
  await app.press("Enter");
  await expect(app.find("#name")).toHaveValue(first ?? "");
  await app.button("Next lesson").click();
  await expect(app.find("#name")).toHaveValue(second ?? "");
  await app.page.goto("about:blank");
  await app.page.goto(PAGE);
  await expect(app.find("#lesson-text h1")).toBeVisible();
  await expect(app.find("#name")).toHaveValue(second ?? "");
  await expect(app.find("#welcome")).toBeHidden();
});

test("a script of the first release opens with no welcome, and no lesson replaces it", async ({
  app,
}) => {
  await app.open();
  await app.page.evaluate(() => {
    localStorage.setItem("scan:script:rows.scan", "print 6 * 7");
    localStorage.setItem("scan:current", "rows.scan");
  });
  await app.page.goto("about:blank");
  await app.page.goto(PAGE);
  await expect(app.find("#prints")).toHaveText("42");
  await expect(app.find("#welcome")).toBeHidden();
  await openLesson(app);
  await app.inFiles("rows.scan");
  expect(await app.text()).toBe("print 6 * 7");
});

test("Check gives each part the score that scan mark gives the saved file", async ({ app }) => {
  await openLesson(app);
  expect(await app.text()).toBe(`${STARTER}\n`);
  await check(app, BENT_ROW, "Score: 2 of 3");
  await expect(app.find(".part-heading > span")).toHaveText(["1 of 2", "1 of 1"]);
  await expect(app.find(".part.failed canvas")).toBeVisible();

  const saved = await app.download("Save to hand in");
  expect(saved).toMatch(/\/rows\.scan$/);
  const lesson = test.info().outputPath("rows.md");
  writeFileSync(lesson, LESSON);
  let json = "";
  try {
    scan("mark", lesson, saved, "--format", "json");
  } catch (error) {
    json = (error as { stdout: string }).stdout;
  }
  const parts = [
    { score: 1, cases: 4, cases_passed: 2 },
    { score: 1, cases: 1, cases_passed: 1 },
  ];
  expect(JSON.parse(json)).toMatchObject([{ score: 2, out_of: 3, parts }]);
});

test("a failing case opens at its wrong pixel, and a key typed there edits the answer", async ({
  app,
}) => {
  await openLesson(app);
  const answer = `print 1\n// A trial\nprint 2\n\n${BENT_ROW}`;
  await check(app, answer, "Score: 2 of 3");
  await app.button("Debug this case").click();
  await expect(app.find("#work-status")).toHaveText("Only the code for row(3)");
  await expect(app.find(".current-line")).toHaveText("point (x, x < 3 ? 1 : 2)");
  expect(await app.text()).toMatch(/^canvas 8, 4.*\n\ndef row/);
  await expect(app.find("#debug-state")).toContainText(/x\s*=?\s*3/);

  await app.find(".current-line").click();
  await app.press("End", "ArrowLeft", "Backspace", "1");
  expect(await app.text()).toBe(answer.replace(": 2", ": 1"));
  await expect(app.find("#results-summary")).toContainText("Out of date");
  await app.button("Check").click();
  await expect(app.find("#results-summary")).toHaveText("3 of 3. Every part passes.");
});

test("a score is out of date after an edit, also across a reload", async ({ app }) => {
  await openLesson(app);
  await check(app, SOLUTION, "3 of 3");
  await app.page.reload();
  await expect(app.find("#work-status")).toHaveText("Score: 3 of 3");
  await app.paste(BENT_ROW);
  await app.page.reload();
  await expect(app.find("#work-status")).toHaveText("Score: 3 of 3 Out of date");
  await app.paste(SOLUTION);
  await expect(app.find("#work-status")).toHaveText("Score: 3 of 3");
});

test("a check that hangs can be stopped, and the page works meanwhile", async ({ app }) => {
  await openLesson(app, lessonLink(LESSON.replace("marks=2", "marks=2 timeout=600")));
  await check(app, "def row(n) { while 1 < 2 {} }", "Checking…");
  await app.paste("print 6 * 7");
  await expect(app.find("#prints")).toHaveText("42");
  await expect(app.find("#check")).toHaveText("Stop");
  await app.find("#check").click();
  await expect(app.find("#results-summary")).toHaveText("Press Check to mark your script.");
  await check(app, SOLUTION, "3 of 3");
});

test("hints and the solution show only on request, and the solution after a check", async ({
  app,
}) => {
  await openLesson(app);
  await expect(app.page.getByText("Use a loop.")).toBeHidden();
  await app.find("details.hint summary").click();
  await expect(app.page.getByText("Use a loop.")).toBeVisible();
  await app.button("Results").click();
  await expect(app.find("#show-solution")).toBeHidden();
  await check(app, BENT_ROW, "2 of 3");
  await expect(app.find("#lesson")).not.toContainText("secret");
  await app.button("Show the solution").click();
  await expect(app.find("#solution")).toContainText("secret");
  await app.button("Run it, beside my script").click();
  await app.button("Back to my script").click();
  expect(await app.text()).toBe(BENT_ROW);
});

test("two tabs and a reload have the same work, and starting afresh keeps it", async ({
  app,
  context,
}) => {
  await openLesson(app);
  const other = new Playground(await context.newPage());
  await openLesson(other);
  await check(app, BENT_ROW, "2 of 3");
  await expect.poll(() => other.text()).toBe(BENT_ROW);
  await expect(other.find("#work-status")).toHaveText("Score: 2 of 3");
  await check(other, "// Nothing", "0 of 3");
  await expect(app.find("#work-status")).toHaveText("Score: 0 of 3");
  await expect(app.find(".part-heading > span")).toHaveText(["0 of 2", "0 of 1"]);

  await app.page.reload();
  await app.button("Results").click();
  await expect(app.find(".part-heading small")).toHaveText(["best 1", "best 1"]);
  await app.button("Start afresh").click();
  expect(await app.text()).toBe(`${STARTER}\n`);
  expect(await app.download("Save to hand in")).toMatch(/\/rows\.scan$/);
  await app.expectFiles(["rows.md", "rows.scan", "rows-2.scan"]);
  await app.button("Course").click();
  await expect(app.find("#lesson-lists [aria-current=true]")).toContainText("best 2 of 3");
});

test("a renamed answer stays with its lesson, and a deleted one can come back", async ({
  app,
  context,
}) => {
  await openLesson(app);
  await app.paste(BENT_ROW);
  await app.rename("mine");
  const other = new Playground(await context.newPage());
  await openLesson(other);
  await expect(other.find("#name")).toHaveValue("mine.scan");
  await other.inFiles("Delete mine.scan");
  await expect(app.find("#check")).toBeHidden();
  await app.button("Restore").click();
  await app.button("Check").click();
  await expect(app.find("#results-summary")).toHaveText("Score: 2 of 3");
  await app.button("Close the lesson").click();
  await expect(app.find(".cm-content")).toBeFocused();
});

test("a saved answer can be opened and checked in another browser", async ({ app }) => {
  await openLesson(app);
  await app.drop("rows.scan", BENT_ROW);
  await expect(app.button("Use as my answer")).toBeVisible();
  await app.press("ControlOrMeta+Enter");
  await expect(app.find("#toast")).toContainText("This is not your answer.");
  await app.button("Use as my answer").click();
  await expect(app.find("#name")).toHaveValue("rows.scan");
  await app.button("Check").click();
  await expect(app.find("#results-summary")).toHaveText("Score: 2 of 3");
});

test("a saved answer that is opened together with its lesson is offered", async ({ app }) => {
  await app.open();
  await app.dropTogether({ "rows (1).scan": BENT_ROW, "rows.md": LESSON });
  await app.button("Continue with it").click();
  await expect(app.find("#name")).toHaveValue("rows.scan");
  await expect(app.find("#lesson-notices")).toBeEmpty();
  await app.button("Check").click();
  await expect(app.find("#results-summary")).toHaveText("Score: 2 of 3");
});

test("new notes keep the work, and every other version offers the latest", async ({ app }) => {
  await openLesson(app);
  await app.paste(BENT_ROW);
  await app.page.goto(lessonLink(LESSON.replace("Paint a row.", "Paint one row.")));
  await expect(app.find("#lesson-text")).toContainText("Paint one row.");
  expect(await app.text()).toBe(BENT_ROW);
  await app.page.goto(lessonLink(LESSON.replace("twice(3)", "twice(4)")));
  await app.button("Continue with my work").click();
  await expect.poll(() => app.text()).toBe(BENT_ROW);
  await app.paste("// Second");

  await app.page.goto(lessonLink(LESSON.replace("twice(3)", "twice(5)")));
  await expect(app.find("#lesson-notices .notice")).toHaveText([/in rows-2\.scan/]);
  await app.button("Continue with my work").click();
  await expect.poll(() => app.text()).toBe("// Second");
  await app.paste("// Third");

  await app.page.goto(lessonLink(LESSON));
  await expect(app.find("#lesson-notices .notice")).toHaveText([/later work is in rows-3\.scan/]);
  expect(await app.text()).toBe(BENT_ROW);
  await app.button("Open that version").click();
  await expect.poll(() => app.text()).toBe("// Third");
});

test("a teacher's file opens with its data, and its link leaves the solution out", async ({
  app,
}) => {
  const key = 'use "tools.scan"\ndef six() { return twice(3) }\nsix()';
  const solution = "def six() { return 6 } // secret";
  const text = `# Six\n\n${block("key function=six", key)}${block("solution", solution)}`;
  await app.open();
  await app.drop("Lab 1.md", `\ufeff${text.replaceAll("\n", "\r\n")}`);
  await expect(app.find("#lesson-notices")).toContainText("This lesson needs tools.scan.");
  await check(app, "def six() { return 6 }", "Not marked");
  await expect(app.find("#parts")).toContainText("The lesson needs tools.scan, so nothing");
  await app.drop("tools.scan", "def twice(n) { return 2 * n }");
  await expect(app.find("#toast")).toHaveText("No mistake was found in Lab 1.md.");
  await expect(app.find("#lesson-notices")).toBeEmpty();
  await expect(app.find("#notices")).toHaveText("");
  await expect(app.find("#name")).toHaveValue("Lab 1.scan");
  await check(app, "def six() { return 6 }", "1 of 1");

  await app.button("Share").click();
  await expect(app.find("#unshared-files")).toContainText("tools.scan");
  const linkedText = async () => {
    const packed = /#lesson=([^&]*)/.exec(await app.find("#lesson-link").inputValue())?.[1];
    return inflateRawSync(Buffer.from(packed ?? "", "base64url")).toString();
  };
  expect(await linkedText()).toContain(key);
  expect(await linkedText()).not.toContain("secret");

  // The teacher tries the link, which must not take the solution out of their own lesson.
  await app.page.goto(await app.find("#lesson-link").inputValue());
  await app.press("Escape");
  await expect(app.find("#results-summary")).toHaveText("The scores of your last check");
  await app.button("Share").click();
  await app.find("#share-solution").check();
  expect(await linkedText()).toBe(text);
});

test("a lesson's mistakes are told at its own lines, and a huge one is refused", async ({
  app,
}) => {
  await app.open();
  await app.drop("role.md", `# Role\n\n${block("figrue", "point (1, 1)")}`);
  await expect(app.find("#notices")).toContainText("role.md, line 3:");
  const unclosed = "# Role\n\nNotes\n\n```scan figure\n";
  await app.drop("role.md", unclosed);
  await expect(app.find("#notices")).toContainText("role.md, line 5:");
  await expect(app.find("#notices")).not.toContainText("line 3");
  await expect(app.find("#lesson")).toBeHidden();
  const run = `# Run\n\n${block("", "let a = 0\nprint 1 / a")}`;
  await app.dropTogether({ "role.md": unclosed, "run.md": run });
  await expect(app.find("#notices")).toContainText("run.md, line 5:");
  await expect(app.find("#notices")).toContainText("role.md was not opened.");
  await expect(app.find("#lesson-text h1")).toHaveText("Run");
  await app.page.goto(lessonLink(`# Huge\n\n${"word ".repeat(2_000_000)}`, "huge.md"));
  await expect(app.find("#notices")).toContainText("huge.md was not opened");
  await expect(app.find("#lesson-text h1")).toHaveText("Run");
});

test("a lesson's markup stays text, and loads nothing", async ({ app }) => {
  const markup = "<img src=x onerror=alert(1)>";
  const notes = `# ${markup}\n\n<script>alert(1)</script>\n\n[a](javascript:alert(1)) ![b](b.png)\n\n`;
  const key = block(`key function=f name="${markup}"`, "def f() { return 1 }\nf()");
  await openLesson(app, lessonLink(notes + key));
  await expect(app.find("#lesson-text")).toContainText("<script>alert(1)</script>");
  await check(app, `def f() { return "${markup}" }`, "0 of 1");
  await expect(app.find(".part-heading strong")).toHaveText(markup);
  await expect(app.find("#lesson :is(img, script, [href^=javascript])")).toHaveCount(0);
});

test("on a phone, Check is in reach in each tab, and nothing is too wide", async ({ app }) => {
  await app.page.setViewportSize({ width: 390, height: 720 });
  await app.page.goto(lessonLink(LESSON));
  await expect(app.find("#lesson-text h1")).toBeInViewport();
  await expect(app.find("#lesson-text").getByText("(0, 1)", { exact: true })).toHaveCSS(
    "white-space",
    "nowrap",
  );
  for (const tab of ["Lesson", "Picture", "Output", "Code"]) {
    await app.button(tab).click();
    await expect(app.find("#check")).toBeInViewport({ ratio: 1 });
  }
  await app.paste(BENT_ROW);
  await app.find("#check").click();
  await expect(app.find(".part.failed canvas")).toBeInViewport({ ratio: 1 });
  await app.button("Debug this case").click();
  await expect(app.find("#debug-state")).toBeVisible();
  await app.button("Back to my script").click();
  await expect(app.find(".cm-content")).toBeFocused();
  expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test("every solution of the course gets full marks in the page", async ({ app }) => {
  await app.open();
  const names = readdirSync(`${ROOT}/examples/lessons`).filter((name) => /^\d.*\.md$/.test(name));
  for (const [index, name] of names.sort().entries()) {
    const text = readFileSync(`${ROOT}/examples/lessons/${name}`, "utf8");
    await app.button("Course").click();
    await app.find("#lesson-lists button").nth(index).click();
    await expect(app.find("#name")).toHaveValue(name.replace(".md", ".scan"));
    await check(app, /^```scan solution\n(.*?)^```/ms.exec(text)?.[1] ?? "", "Every part passes.");
  }
});
