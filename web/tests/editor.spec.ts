import { expect } from "@playwright/test";
import { shareLink, test } from "./playground";

test("syntax highlighting colours a word by its role in the statement", async ({ app }) => {
  await app.open(
    shareLink('// 😀\nlet fill = 2\ncircle (fill, 1) radius 3 fill red\nprint "😀", fill'),
  );
  await expect(app.find(".token-keyword")).toHaveText(["let"]);
  await expect(app.find(".token-function")).toHaveText(["circle", "print"]);
  await expect(app.find(".token-variable")).toHaveText(["fill", "fill", "fill"]);
  await expect(app.find(".token-property")).toHaveText(["radius", "fill"]);
  await expect(app.find(".token-string")).toHaveText(['"😀"']);
  await expect(app.find("#prints")).toHaveText("😀 2");
});

test("an error is underlined and explained, and its quick fix corrects it", async ({ app }) => {
  await app.open(shareLink("canvas 9, 9"));
  await app.paste("canvas 9, 9\n/* é😀 */ point (1, 1) color gren");
  await expect(app.find(".cm-lintRange-error")).toHaveText("gren");
  await expect(app.find("#problems")).toContainText(/Error Line 2.*did you mean green\?/);
  await expect(app.find("#pixel-info")).toHaveText("9 × 9");
  await app.press("ControlOrMeta+.");
  await expect.poll(() => app.text()).toBe("canvas 9, 9\n/* é😀 */ point (1, 1) color green");
  await expect(app.find("#output")).toBeHidden();
});

test("the editor offers completion, hover and formatting", async ({ app }) => {
  await app.open(shareLink(""));
  await app.paste("CIRCLE(4,4) ");
  await app.page.keyboard.type("ra");
  await expect(app.find("[role=option]").first()).toHaveText("radius");
  await app.find("[role=option]").first().click();
  await app.page.keyboard.type(" 3");
  await app.button("Format").click();
  await expect.poll(() => app.text()).toBe("circle (4, 4) radius 3\n");
  await app.find(".token-function").hover();
  await expect(app.find(".cm-tooltip-hover")).toContainText("Draws a circle around C.");
});

test("the quick fix is the one nearest the caret, and says when there is none", async ({ app }) => {
  await app.open(shareLink(""));
  await app.paste("point (1, 1) color gren; point (2, 2) color bleu");
  await app.press("ControlOrMeta+.");
  await expect.poll(() => app.text()).toBe("point (1, 1) color gren; point (2, 2) color blue");
  await app.button("Change to green").click();
  await expect.poll(() => app.text()).toBe("point (1, 1) color green; point (2, 2) color blue");
  await app.press("ControlOrMeta+.");
  await expect(app.find("#toast")).toHaveText("There is no quick fix to make.");
});

test("quick fixes mend brackets and quotes, also away from the caret's line", async ({ app }) => {
  await app.open(shareLink(""));
  for (const [typed, mended] of [
    ["if true {\n  print 1\n", "if true {\n  print 1\n}\n"],
    ["point (1, 1\nprint 2", "point (1, 1)\nprint 2"],
    ['print "a', 'print "a"'],
  ] as const) {
    await app.paste(typed);
    await app.press("ControlOrMeta+.");
    await expect.poll(() => app.text()).toBe(mended);
  }
});

test("the editor's advice names no command", async ({ app }) => {
  await app.open(shareLink("banana 1, 2"));
  await app.find(".cm-lintRange-error").hover();
  await expect(app.find(".cm-diagnostic")).toContainText("the Reference lists the statements");
});

test("typing closes the card of the word under the pointer", async ({ app }) => {
  await app.open(shareLink("circle (4, 4) radius 3\n"));
  await app.find(".cm-content").press("ControlOrMeta+End");
  await app.find(".token-function").hover();
  await expect(app.find(".cm-tooltip-hover")).toBeVisible();
  await app.page.keyboard.type("print 1");
  await expect(app.find(".cm-tooltip-hover")).toBeHidden();
});

test("an empty editor shows its caret and all of its placeholder", async ({ app }) => {
  await app.open(shareLink(""));
  await app.find(".cm-content").focus();
  const edge = (await app.find(".cm-content").boundingBox())?.x ?? NaN;
  await expect
    .poll(async () => (await app.find(".cm-cursor").boundingBox())?.x)
    .toBeGreaterThan(edge);
  const textLeft = await app.find(".cm-placeholder").evaluate((placeholder) => {
    const range = new Range();
    range.selectNodeContents(placeholder);
    return range.getBoundingClientRect().left;
  });
  expect(textLeft).toBeGreaterThan(edge);
});

test("reference search finds Scan names and graphics.h names", async ({ app }) => {
  await app.open();
  await app.press("ControlOrMeta+k");
  await app.page.keyboard.type("circle");
  await expect(app.find("#entries details").first()).toContainText("Draws a circle around C.");
  await app.find("#search").fill("putpixel");
  await expect(app.find("#entries details").first()).toContainText("In Scan, write point");
});

test("reference search puts the best entry in sight, also for a general word", async ({ app }) => {
  await app.open();
  await app.button("Reference").click();
  for (const [query, form] of [
    ["loops", /^(for|while) /],
    ["array", /\[/],
    ["comment", /\/\//],
    ["arc", /^arc /],
  ] as const) {
    await app.find("#entries details").last().scrollIntoViewIfNeeded();
    await app.find("#search").fill(query);
    await expect(app.find("#entries summary").first()).toHaveText(form);
    await expect(app.find("#entries summary").first()).toBeInViewport();
  }
});

test.describe("on a touch screen", () => {
  test.use({ hasTouch: true });

  test("a tap on a word places the caret, and opens no description", async ({ app }) => {
    await app.page.clock.install();
    await app.open(shareLink("circle (4, 4) radius 3"));
    await app.find(".token-function").tap();
    await app.page.clock.runFor(1000);
    // The engine answers in order, so a description would come before the reference's entries.
    await app.find("[data-command=reference]").dispatchEvent("click");
    await expect(app.find("#entries")).toContainText("circle");
    expect(await app.find(".cm-tooltip-hover").count()).toBe(0);
  });
});
