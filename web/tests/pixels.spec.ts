import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { ROOT, linkTo, scan, test } from "./playground";

test("every example and lab has the pixels of the native build", async ({ it }, info) => {
  await it.open();
  for (const folder of ["examples", "examples/labs"].map((it) => join(ROOT, it))) {
    const names = readdirSync(folder).filter((name) => name.endsWith(".scan"));
    expect(names.length).toBeGreaterThan(10);
    for (const name of names) {
      await it.button("Examples").click();
      await it
        .find(".card")
        .filter({ has: it.page.getByText(name, { exact: true }) })
        .click();
      await it.settle();
      await expect(it.find("#problems li")).toHaveCount(0);
      const native = info.outputPath("native.png");
      scan("render", join(folder, name), "--frame", "0", "-o", native);
      scan("diff", native, await it.download("Download", "PNG"));
    }
  }
});

test("a GIF has every frame, and an SVG is the command's", async ({ it }, info) => {
  const script = "canvas 9, 5\nanimate 7\nkeep x = 0\nx += 1\npoint (x, 2) color red";
  await it.open(linkTo(script));
  for (const [format, flags] of [
    ["gif", []],
    ["svg", ["--frame", "0"]],
  ] as const) {
    const native = info.outputPath(`native.${format}`);
    scan("render", "-e", script, ...flags, "-o", native);
    const file = await it.download("Download", format.toUpperCase());
    expect(readFileSync(file)).toEqual(readFileSync(native));
  }
});

test("the screen shows each pixel as a square of its colour", async ({ it }) => {
  await it.open(
    linkTo("canvas 3, 2 origin bottomleft background blue\npoint (2, 1) color #123456"),
  );
  const colourAt = (column: number, row: number) => it.colourAt(column, row, [3, 2]);
  expect(await colourAt(2, 0)).toEqual([0x12, 0x34, 0x56, 255]);
  expect(await colourAt(1.52, 0.48)).toEqual([0x12, 0x34, 0x56, 255]);
  expect(await colourAt(1.48, 0)).toEqual([0, 0, 255, 255]);
  expect(await colourAt(2, 1)).toEqual([0, 0, 255, 255]);

  // The ideal point is a dot at the pixel's centre.
  await it.button("Ideal").click();
  await expect.poll(() => colourAt(2, 0)).toEqual([0xeb, 0x1e, 0x5a, 255]);
});
