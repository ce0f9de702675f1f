import { expect } from "@playwright/test";
import { shareLink, test } from "./playground";

const LINE = "canvas 10, 7 origin bottomleft\nline (1, 1) to (8, 5) color red";
const USER_LOOP = `canvas 10, 7
let y = 1
for x in 1 to 3 {
  point (x, y)
  y *= 2
}`;

test("a Bresenham table has the textbook's values", async ({ app }) => {
  await app.open(shareLink(LINE));
  await expect(app.find("#tables")).toContainText("p₀ = 2dy − dx = 1");
  const column = async (name: string) => {
    const [headings = [], ...rows] = (await app.rows()).map((row) => row.split("|"));
    return rows
      .map((row) => row[headings.indexOf(name)])
      .join(" ")
      .trim();
  };
  expect(await column("p")).toBe("1 -5 3 -3 5 -1 7");
  expect(await column("y")).toBe("1 2 2 3 3 4 4 5");
});

test("hovering over a pixel names the line that painted it, and a click goes to its step", async ({
  app,
}) => {
  await app.open(shareLink(LINE));
  const point = await app.pagePointOf(4, 3, [10, 7]);
  await app.page.mouse.move(...point);
  await expect(app.find("#pixel-info")).toHaveText("(4, 3) #ff0000 line 2, bresenham");
  await app.page.mouse.click(...point);
  await expect(app.find("#progress")).toHaveText("Shape 1 of 1, step 4 of 8");
  await expect(app.find(".current-line")).toContainText("line (1, 1)");
  await app.press("ArrowLeft");
  await expect(app.find("#progress")).toHaveText("Shape 1 of 1, step 3 of 8");
  await expect(app.find("#pixel-info")).toHaveText("(4, 3) #ffffff");
  await app.press("Space");
  await expect(app.find("#progress")).toHaveText("Shape 1 of 1, step 8 of 8");
  await expect(app.button("Play")).toBeVisible();
  await app.press("End");
  await expect(app.find(".current-line")).toHaveCount(0);
});

test("the keyboard alone steps through a script's own loop", async ({ app }) => {
  await app.open(shareLink(USER_LOOP));
  await expect
    .poll(() => app.rows())
    .toEqual(["x|y|pixels", "1|1|(1, 1)", "2|2|(2, 2)", "3|4|(3, 4)"]);
  await app.find(".cm-content").focus();
  await app.press("ControlOrMeta+e", "Home", "ArrowRight", "ArrowRight");
  await expect(app.find(".current-line")).toHaveText("point (x, y)");
  await app.press("n", "n");
  await expect(app.find(".variables .changed")).toHaveText(["y = 4 was 2"]);
  await app.press("b");
  await expect(app.find(".current-line")).toHaveText("y *= 2");
  await app.press("End", "Shift+ArrowLeft", "Shift+ArrowLeft", "Shift+ArrowDown");
  await expect(app.find("#pixel-info")).toContainText("(3, 4) #000000 line 4");
});

test("a runtime error highlights its line and shows the variables", async ({ app }) => {
  await app.open(shareLink("canvas 9, 9\nfor x in 2 to 0 step -1 {\n  point (x, 4 / x)\n}"));
  await expect(app.find(".failed-line")).toHaveText("point (x, 4 / x)");
  await expect(app.find(".variables")).toContainText("x = 0");
});

test("the link of a runtime error places the caret, so typing deletes nothing", async ({ app }) => {
  await app.open(shareLink("canvas 9, 9\nassert 1 > 2"));
  await app.button("Line 2").click();
  await app.page.keyboard.type("-");
  expect((await app.text()).replace("-", "")).toBe("canvas 9, 9\nassert 1 > 2");
});

test("a jump past a frame that fails stops in that frame", async ({ app }) => {
  await app.open(shareLink("animate 50 fps 1\nkeep n = 10\npoint (n, 60 / n)\nn -= 1"));
  await app.find("#timeline").fill("30");
  await expect(app.find("#progress")).toHaveText("Frame 10 of 50 · Stopped by an error");
  await expect(app.find(".variables")).toContainText("n = 0");
  await app.find("#timeline").fill("9");
  await expect(app.find("#progress")).toHaveText("Frame 9 of 50");
});

test("the timeline goes to any frame, also backwards", async ({ app }) => {
  await app.open(
    shareLink("animate 50\nkeep total = 0\ntotal += frame\nprint total\npoint (1, 1)"),
  );
  for (const [frame, total] of [
    ["40", "820"],
    ["4", "10"],
  ] as const) {
    await app.find("#timeline").fill(frame);
    await expect(app.find("#prints")).toHaveText(total);
  }
  await app.button("Play").click();
  await expect(app.find("#progress")).not.toHaveText("Frame 4 of 50");
});

test("handles, sliders and choices change the picture, and survive an edit", async ({ app }) => {
  const params = `canvas 10, 7 origin bottomleft
param b = (8, 5)
param ps = [(1, 1), (3, 1)]
param n = 2 from 0 to 6 step 2
param way = "dda" in ["dda", "wu"]
param on = false
`;
  const { mouse } = app.page;
  await app.open(shareLink(`${params}line (1, 1) to b\nprint b, ps, n, way, on`));
  await mouse.move(...(await app.pagePointOf(8, 1, [10, 7])));
  await mouse.down();
  await mouse.move(...(await app.pagePointOf(4.2, 3.9, [10, 7])), { steps: 5 });
  await mouse.up();
  await expect(app.find("#tables")).toContainText("dx = 3");
  await app.press("ArrowUp");
  await mouse.dblclick(...(await app.pagePointOf(6, 6, [10, 7])));
  await app.button("ps[0] = (1, 1)").click({ button: "right" });
  await app.page.getByRole("slider", { name: "n", exact: true }).press("ArrowRight");
  await app.page.getByLabel("way").selectOption("wu");
  await app.page.getByRole("switch").check();
  await expect(app.find("#prints")).toHaveText("(4, 3) [(3, 1), (6, 0)] 4 wu true");
  await app.paste(`${params.replace("n = 2", "n = 0")}print b, n`);
  await expect(app.find("#prints")).toHaveText("(4, 3) 0");
  await app.button("Reset").click();
  await expect(app.find("#prints")).toHaveText("(8, 5) 0");
});

test("on a phone, the hovered pixel's description is not cut off", async ({ app }) => {
  await app.page.setViewportSize({ width: 360, height: 740 });
  await app.open(shareLink(LINE));
  await app.button("Picture").click();
  await app.page.mouse.move(...(await app.pagePointOf(4, 3, [10, 7])));
  await expect(app.find("#pixel-info")).toContainText("bresenham");
  expect(await app.find("#pixel-info").evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(
    0,
  );
});

test("ideal shapes do not flicker while a slider changes faster than the script runs", async ({
  app,
}) => {
  const slow = "for i in 1 to 300000 {}";
  await app.open(
    shareLink(`canvas 3, 2\nparam n = 0 from 0 to 40 step 1\n${slow}\npoint (1, 1)\nprint n`),
  );
  await app.button("Ideal").click();
  await expect.poll(() => app.colourAt(1, 1, [3, 2])).toEqual([0xeb, 0x1e, 0x5a, 255]);
  const seen = await app.find("#canvas").evaluateHandle(
    (canvas: HTMLCanvasElement, [x, y]) => {
      const seen = new Set<string>();
      const { left, top } = canvas.getBoundingClientRect();
      const look = () => canvas.getContext("2d")?.getImageData(x - left, y - top, 1, 1).data;
      // Each drawing sets the canvas's size.
      new MutationObserver(() => seen.add(String(look()))).observe(canvas, { attributes: true });
      return seen;
    },
    await app.pagePointOf(1, 1, [3, 2]),
  );
  await app.page.getByRole("slider", { name: "n", exact: true }).evaluate((slider) => {
    for (let n = 0; n < 40; n++)
      slider.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowUp" }));
  });
  await expect(app.find("#prints")).toHaveText("40");
  expect(await seen.evaluate((colours) => [...colours])).toEqual(["235,30,90,255"]);
});

test("while stepping, a pixel names its painter among the shapes so far", async ({ app }) => {
  const lines = "line (0, 1) to (9, 1)\nline (4, 0) to (4, 6) using dda\nline (0, 1) to (2, 1)";
  await app.open(shareLink(`canvas 10, 7\n${lines}`));
  const pointOf = (column: number, row: number) => app.pagePointOf(column, row, [10, 7]);
  await app.page.mouse.move(...(await pointOf(1, 1)));
  await expect(app.find("#pixel-info")).toContainText("line 4, bresenham");
  await app.page.mouse.click(...(await pointOf(4, 3)));
  await expect(app.find("#progress")).toContainText("Shape 2 of 3");
  await app.page.mouse.move(...(await pointOf(4, 1)));
  await expect(app.find("#pixel-info")).toContainText("line 3, dda");
  await app.page.mouse.move(...(await pointOf(1, 1)));
  await expect(app.find("#pixel-info")).toContainText("line 2, bresenham");
});
