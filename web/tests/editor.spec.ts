import { expect } from "@playwright/test";
import { linkTo, test } from "./playground";

test("a word is coloured by its place", async ({ it }) => {
  await it.open(
    linkTo('// 😀\nlet fill = 2\ncircle (fill, 1) radius 3 fill red\nprint "😀", fill'),
  );
  await expect(it.find(".token-keyword")).toHaveText(["let"]);
  await expect(it.find(".token-function")).toHaveText(["circle", "print"]);
  await expect(it.find(".token-variable")).toHaveText(["fill", "fill", "fill"]);
  await expect(it.find(".token-property")).toHaveText(["radius", "fill"]);
  await expect(it.find(".token-string")).toHaveText(['"😀"']);
  await expect(it.find("#prints")).toHaveText("😀 2");
});

test("a mistake is marked and explained, and its fix mends it", async ({ it }) => {
  await it.open(linkTo("canvas 9, 9"));
  await it.paste("canvas 9, 9\n/* é😀 */ point (1, 1) color gren");
  await expect(it.find(".cm-lintRange-error")).toHaveText("gren");
  await expect(it.find("#problems")).toContainText(/Error Line 2.*did you mean green\?/);
  await expect(it.find("#pixel")).toHaveText("9 × 9");
  await it.press("ControlOrMeta+.");
  expect(await it.text()).toBe("canvas 9, 9\n/* é😀 */ point (1, 1) color green");
  await expect(it.find("#output")).toBeHidden();
});

test("completion, hover and formatting", async ({ it }) => {
  await it.open(linkTo(""));
  await it.paste("CIRCLE(4,4) ");
  await it.page.keyboard.type("ra");
  await expect(it.find("[role=option]").first()).toHaveText("radius");
  await it.find("[role=option]").first().click();
  await it.page.keyboard.type(" 3");
  await it.button("Format").click();
  await expect.poll(() => it.text()).toBe("circle (4, 4) radius 3\n");
  await it.find(".token-function").hover();
  await expect(it.find(".cm-tooltip-hover")).toContainText("Draws a circle around C.");
});

test("a block typed key by key comes out as it was meant", async ({ it }) => {
  await it.open(linkTo(""));
  await it.find(".cm-content").focus();
  await it.page.keyboard.type("for x in 1 to 2 {\nprint x\npoint (x, 1) color red", { delay: 120 });
  await it.page.keyboard.type("\nprint -x", { delay: 120 });
  expect(await it.text()).toBe(
    "for x in 1 to 2 {\n  print x\n  point (x, 1) color red\n  print -x\n}",
  );
  await expect(it.find("#prints")).toHaveText("1\n-1\n2\n-2");
});

test("the reference is searched, also by the names of graphics.h", async ({ it }) => {
  await it.open();
  await it.press("ControlOrMeta+k");
  await it.page.keyboard.type("circle");
  await expect(it.find("#entries details").first()).toContainText("Draws a circle around C.");
  await it.find("#search").fill("putpixel");
  await expect(it.find("#entries details").first()).toContainText("In Scan, write point");
});
