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
  expect(await app.text()).toBe("canvas 9, 9\n/* é😀 */ point (1, 1) color green");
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

test("a block typed key by key is indented and gets its closing brace", async ({ app }) => {
  await app.open(shareLink(""));
  await app.find(".cm-content").focus();
  await app.page.keyboard.type("for x in 1 to 2 {\nprint x\npoint (x, 1) color red", {
    delay: 120,
  });
  await app.page.keyboard.type("\nprint -x", { delay: 120 });
  expect(await app.text()).toBe(
    "for x in 1 to 2 {\n  print x\n  point (x, 1) color red\n  print -x\n}",
  );
  await expect(app.find("#prints")).toHaveText("1\n-1\n2\n-2");
});

test("reference search finds Scan names and graphics.h names", async ({ app }) => {
  await app.open();
  await app.press("ControlOrMeta+k");
  await app.page.keyboard.type("circle");
  await expect(app.find("#entries details").first()).toContainText("Draws a circle around C.");
  await app.find("#search").fill("putpixel");
  await expect(app.find("#entries details").first()).toContainText("In Scan, write point");
});
