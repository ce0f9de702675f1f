import { expect } from "@playwright/test";
import { linkTo, test } from "./playground";

const LINE = "canvas 10, 7 origin bottomleft\nline (1, 1) to (8, 5) color red";
const OWN = `canvas 10, 7
let y = 1
for x in 1 to 3 {
  point (x, y)
  y *= 2
}`;

test("the table is the textbook's, and copies as HTML", async ({ it, context }) => {
  await context.grantPermissions(["clipboard-read"]);
  await it.open(linkTo(LINE));
  await expect(it.find("#sheet")).toContainText("p₀ = 2dy − dx = 1");
  const column = async (name: string) => {
    const [headings = [], ...rows] = (await it.rows()).map((row) => row.split("|"));
    return rows
      .map((row) => row[headings.indexOf(name)])
      .join(" ")
      .trim();
  };
  expect(await column("p")).toBe("1 -5 3 -3 5 -1 7");
  expect(await column("y")).toBe("1 2 2 3 3 4 4 5");
  await it.button("Copy table").click();
  const html = await it.page.evaluate(async () => {
    const [item] = await navigator.clipboard.read();
    return (await item?.getType("text/html"))?.text();
  });
  expect(html?.match(/<tr/g)).toHaveLength(9);
});

test("a pixel names its painter, and a click goes to its step", async ({ it }) => {
  await it.open(linkTo(LINE));
  const place = await it.placeOf(4, 3, [10, 7]);
  await it.page.mouse.move(...place);
  await expect(it.find("#pixel")).toHaveText("(4, 3) #ff0000 line 2, bresenham");
  await it.page.mouse.click(...place);
  await expect(it.find("#progress")).toHaveText("Shape 1 of 1, step 4 of 8");
  await expect(it.find(".current-line")).toContainText("line (1, 1)");
  await it.press("ArrowLeft");
  await expect(it.find("#progress")).toHaveText("Shape 1 of 1, step 3 of 8");
  await expect(it.find("#pixel")).toHaveText("(4, 3) #ffffff");
  await it.press("Space");
  await expect(it.find("#progress")).toHaveText("Shape 1 of 1, step 8 of 8");
  await expect(it.button("Play")).toBeVisible();
  await it.press("End");
  await expect(it.find(".current-line")).toHaveCount(0);
});

test("the keyboard alone steps through a script's own loop", async ({ it }) => {
  await it.open(linkTo(OWN));
  await expect
    .poll(() => it.rows())
    .toEqual(["x|y|pixels", "1|1|(1, 1)", "2|2|(2, 2)", "3|4|(3, 4)"]);
  await it.find(".cm-content").focus();
  await it.press("ControlOrMeta+e", "Home", "ArrowRight", "ArrowRight");
  await expect(it.find(".current-line")).toHaveText("point (x, y)");
  await it.press("n", "n");
  await expect(it.find(".variables .changed")).toHaveText(["y = 4 was 2"]);
  await it.press("b");
  await expect(it.find(".current-line")).toHaveText("y *= 2");
  await it.press("End", "Shift+ArrowLeft", "Shift+ArrowLeft", "Shift+ArrowDown");
  await expect(it.find("#pixel")).toContainText("(3, 4) #000000 line 4");
});

test("an error stops at its line, with the variables as they were", async ({ it }) => {
  await it.open(linkTo("canvas 9, 9\nfor x in 2 to 0 step -1 {\n  point (x, 4 / x)\n}"));
  await expect(it.find(".failed-line")).toHaveText("point (x, 4 / x)");
  await expect(it.find(".variables")).toContainText("x = 0");
});

test("the timeline goes to any frame, also backwards", async ({ it }) => {
  await it.open(linkTo("animate 50\nkeep total = 0\ntotal += frame\nprint total\npoint (1, 1)"));
  for (const [frame, total] of [
    ["40", "820"],
    ["4", "10"],
  ] as const) {
    await it.find("#timeline").fill(frame);
    await expect(it.find("#prints")).toHaveText(total);
  }
  await it.button("Play").click();
  await expect(it.find("#progress")).not.toHaveText("Frame 4 of 50");
});

test("handles, sliders and choices change the picture, and outlast an edit", async ({ it }) => {
  const params = `canvas 10, 7 origin bottomleft
param b = (8, 5)
param ps = [(1, 1), (3, 1)]
param n = 2 from 0 to 6 step 2
param way = "dda" in ["dda", "wu"]
param on = false
`;
  const { mouse } = it.page;
  await it.open(linkTo(`${params}line (1, 1) to b\nprint b, ps, n, way, on`));
  await mouse.move(...(await it.placeOf(8, 1, [10, 7])));
  await mouse.down();
  await mouse.move(...(await it.placeOf(4.2, 3.9, [10, 7])), { steps: 5 });
  await mouse.up();
  await expect(it.find("#sheet")).toContainText("dx = 3");
  await it.press("ArrowUp");
  await mouse.dblclick(...(await it.placeOf(6, 6, [10, 7])));
  await it.button("ps[0] = (1, 1)").click({ button: "right" });
  await it.page.getByRole("slider", { name: "n", exact: true }).press("ArrowRight");
  await it.page.getByLabel("way").selectOption("wu");
  await it.page.getByRole("switch").check();
  await expect(it.find("#prints")).toHaveText("(4, 3) [(3, 1), (6, 0)] 4 wu true");
  await it.paste(`${params.replace("n = 2", "n = 0")}print b, n`);
  await expect(it.find("#prints")).toHaveText("(4, 3) 0");
  await it.button("Reset").click();
  await expect(it.find("#prints")).toHaveText("(8, 5) 0");
});

test("on a phone, a pixel's painter is not cut off", async ({ it }) => {
  await it.page.setViewportSize({ width: 360, height: 740 });
  await it.open(linkTo(LINE));
  await it.page.mouse.move(...(await it.placeOf(4, 3, [10, 7])));
  await expect(it.find("#pixel")).toContainText("bresenham");
  expect(await it.find("#pixel").evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);
});

test("from the whole picture, a step forward is the first", async ({ it }) => {
  await it.open(linkTo(LINE));
  await it.button("Next step").click();
  await expect(it.find("#progress")).toHaveText("Shape 1 of 1, step 1 of 8");
});

test("the ideal shapes stay while a parameter outruns the picture", async ({ it }) => {
  const slow = "for i in 1 to 300000 {}";
  await it.open(
    linkTo(`canvas 3, 2\nparam n = 0 from 0 to 40 step 1\n${slow}\npoint (1, 1)\nprint n`),
  );
  await it.button("Ideal").click();
  await expect.poll(() => it.colourAt(1, 1, [3, 2])).toEqual([0xeb, 0x1e, 0x5a, 255]);
  const seen = await it.find("#screen").evaluateHandle(
    (screen: HTMLCanvasElement, [x, y]) => {
      const [seen, { left, top }] = [new Set<string>(), screen.getBoundingClientRect()];
      const look = () => screen.getContext("2d")?.getImageData(x - left, y - top, 1, 1).data;
      // Each drawing sets the canvas's size.
      new MutationObserver(() => seen.add(String(look()))).observe(screen, { attributes: true });
      return seen;
    },
    await it.placeOf(1, 1, [3, 2]),
  );
  await it.page.getByRole("slider", { name: "n", exact: true }).evaluate((slider) => {
    for (let n = 0; n < 40; n++)
      slider.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowUp" }));
  });
  await expect(it.find("#prints")).toHaveText("40");
  expect(await seen.evaluate((colours) => [...colours])).toEqual(["235,30,90,255"]);
});

test("on a phone, stepping keeps the picture, its buttons and its table in sight", async ({
  it,
}) => {
  await it.page.setViewportSize({ width: 360, height: 740 });
  await it.open(linkTo(`param size = 3${"\n".repeat(90)}${LINE}`));
  await it.button("Next step").click();
  await expect
    .poll(() => it.find(".cm-scroller").evaluate((it) => it.scrollTop))
    .toBeGreaterThan(0);
  for (const part of ["#screen", "#transport", "#sheet"])
    await expect(it.find(part)).toBeInViewport();
  expect(await it.page.evaluate(() => [document.documentElement.scrollWidth, scrollY])).toEqual([
    360, 0,
  ]);
});
