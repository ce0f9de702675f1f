import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { ROOT, shareLink, scan, test } from "./playground";

test("every example and lab has the pixels of the native build", async ({ app }, info) => {
  await app.open();
  for (const folder of ["examples", "examples/labs"].map((name) => join(ROOT, name))) {
    const names = readdirSync(folder).filter((name) => name.endsWith(".scan"));
    expect(names.length).toBeGreaterThan(2);
    for (const name of names) {
      await app.openExample(name);
      await app.waitForPicture();
      await expect(app.find("#problems li")).toHaveCount(0);
      const native = info.outputPath("native.png");
      scan("render", join(folder, name), "--frame", "0", "-o", native);
      scan("diff", native, await app.download("Download", "PNG"));
    }
  }
});

test("downloaded GIF and SVG files equal those of the scan command", async ({ app }, info) => {
  const script = "canvas 9, 5\nanimate 7\nkeep x = 0\nx += 1\npoint (x, 2) color red";
  await app.open(shareLink(script));
  for (const [format, flags] of [
    ["gif", []],
    ["svg", ["--frame", "0"]],
  ] as const) {
    const native = info.outputPath(`native.${format}`);
    scan("render", "-e", script, ...flags, "-o", native);
    const file = await app.download("Download", format.toUpperCase());
    expect(readFileSync(file)).toEqual(readFileSync(native));
  }
});

test("the viewer shows each pixel as a square of its colour", async ({ app }) => {
  await app.open(
    shareLink("canvas 3, 2 origin bottomleft background blue\npoint (2, 1) color #123456"),
  );
  const colourAt = (column: number, row: number) => app.colourAt(column, row, [3, 2]);
  expect(await colourAt(2, 0)).toEqual([0x12, 0x34, 0x56, 255]);
  expect(await colourAt(1.52, 0.48)).toEqual([0x12, 0x34, 0x56, 255]);
  expect(await colourAt(1.48, 0)).toEqual([0, 0, 255, 255]);
  expect(await colourAt(2, 1)).toEqual([0, 0, 255, 255]);

  // The ideal point is a dot at the pixel's centre.
  await app.button("Ideal").click();
  await expect.poll(() => colourAt(2, 0)).toEqual([0xeb, 0x1e, 0x5a, 255]);
});
