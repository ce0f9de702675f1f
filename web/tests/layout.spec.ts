import { expect } from "@playwright/test";
import { type Playground, shareLink, test } from "./playground";

const LINE = "canvas 10, 7 origin bottomleft\nline (1, 1) to (8, 5) color red";

async function boxOf(app: Playground, selector: string) {
  const box = await app.find(selector).boundingBox();
  if (!box) throw new Error(`${selector} is hidden`);
  return box;
}

test("stepping opens Working, and moves neither the picture nor its buttons", async ({ app }) => {
  await app.open(shareLink("line (10, 10) to (400, 300)"));
  const boxes = () => Promise.all(["#canvas", "#playback-controls"].map((it) => boxOf(app, it)));
  const before = await boxes();
  await expect(app.find("#tables")).toBeHidden();
  await app.button("Next step").click();
  await expect(app.find("#tables tr.current")).toBeInViewport();
  expect(await boxes()).toEqual(before);
});

test("errors and panels that appear while typing leave the caret in sight", async ({ app }) => {
  await app.open(shareLink(`${"\n".repeat(80)}line (10, 10) to (400, 300)`));
  const editor = await boxOf(app, "#editor");
  await app.find(".cm-content").focus();
  await app.press("ControlOrMeta+End", "Enter", "?");
  await expect(app.find("#problems")).toContainText("Line 82");
  expect(await boxOf(app, "#editor")).toEqual(editor);
  await app.paste(`${"\n".repeat(80)}${LINE}`);
  await expect(app.find("#tables table")).toBeVisible();
  await expect(app.find(".cm-cursor")).toBeInViewport({ ratio: 1 });
});

test("a splitter resizes its pane by dragging or by keys, and a double click resets it", async ({
  app,
}) => {
  await app.open(shareLink(LINE));
  const { mouse } = app.page;
  const { width } = await boxOf(app, "#editor");
  await mouse.move(width, 200);
  await mouse.down();
  await mouse.move(width - 200, 200);
  await mouse.up();
  expect((await boxOf(app, "#editor")).width).toBeCloseTo(width - 200, -1);
  await mouse.dblclick(width - 200, 200);
  expect((await boxOf(app, "#editor")).width).toBe(width);
  const { height } = await boxOf(app, "#panels");
  await app.page.getByRole("separator", { name: "Height" }).press("ArrowUp");
  expect((await boxOf(app, "#panels")).height).toBeCloseTo(height + 24, -1);
});

test("a small drawing on the default canvas opens zoomed, with its table", async ({ app }) => {
  await app.open(shareLink("line (320, 210) to (330, 218)"));
  await expect(app.find("#tables tbody tr")).toHaveCount(11);
  const zoom = async () => parseFloat(await app.find("#fit").innerText());
  expect(await zoom()).toBeGreaterThan(2000);
  await app.find("#canvas").hover();
  await expect(app.find("#pixel-info")).toContainText("(325, 214) #000000");
  const zoomed = await zoom();
  await app.button("Next step").click();
  await expect(app.find("#progress")).toHaveText("Shape 1 of 1, step 1 of 11");
  expect(await zoom()).toBe(zoomed);
  await app.find("#fit").click();
  expect(await zoom()).toBe(100);
});

test("several errors take the room of tables that are out of date", async ({ app }) => {
  await app.open(shareLink("line (1, 1) to (9, 4)"));
  await expect(app.find("#tables table")).toBeVisible();
  await app.paste("int a = 1\nint b = 2\nint c = 3\nint d = 4");
  await expect(app.find("#problems li")).toHaveCount(4);
  await expect(app.find("#problems li").last()).toBeInViewport({ ratio: 0.9 });
});

test("a drag keeps the same statement at the top of Working", async ({ app }) => {
  await app.open(
    shareLink("canvas 40, 40\nparam b = (9, 1)\nfor y in 0 to 9 { line (0, y) to b }"),
  );
  const fourth = "#tables section:nth-child(4)";
  await app.find(fourth).evaluate((section) => section.scrollIntoView());
  const { y } = await boxOf(app, fourth);
  await app.button("b = (9, 1)").press("Shift+ArrowRight");
  await expect(app.find(fourth)).toContainText("dx = 19");
  expect((await boxOf(app, fourth)).y).toBeCloseTo(y, -1);
});

for (const [width, height] of [
  [320, 568],
  [390, 720],
] as const) {
  test(`at ${width} × ${height}, the code, the picture and an error are one tap away`, async ({
    app,
  }) => {
    await app.page.setViewportSize({ width, height });
    await app.open(shareLink(`${"\n".repeat(90)}${LINE}\nassert random(0, 1) > 2`));
    await expect(app.find("#output-tab")).toContainText("1 error");
    for (const [tab, selector] of [
      ["#picture-tab", "#canvas"],
      ["#output-tab", "#problems"],
      ["#code-tab", "#editor"],
      ["#output-tab", "#problems"],
    ] as const) {
      await expect(app.find(tab)).toBeInViewport({ ratio: 1 });
      await app.find(tab).click();
      await expect(app.find(selector)).toBeInViewport({ ratio: 0.99 });
      expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }
    await app.button("Line 93").click();
    await expect(app.find(".failed-line")).toBeInViewport();
    await app.button("Menu").click();
    await app.button("Reference").click();
    await expect(app.find("#search")).toBeInViewport();
  });
}

test("on a phone, stepping keeps the picture, its buttons and its table in sight", async ({
  app,
}) => {
  await app.page.setViewportSize({ width: 360, height: 740 });
  await app.open(shareLink(`param size = 3${"\n".repeat(90)}${LINE}`));
  await app.button("Picture").click();
  const buttons = await boxOf(app, "#playback-controls");
  await app.button("Next step").click();
  for (const part of ["#canvas", "#playback-controls", "#tables tr.current"]) {
    await expect(app.find(part)).toBeInViewport();
  }
  expect(await boxOf(app, "#playback-controls")).toEqual(buttons);
  await app.button("Code").click();
  await expect(app.find(".current-line")).toBeInViewport();
  await expect(app.button("Next line")).toBeInViewport();
});
