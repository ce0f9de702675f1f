// Scripts that read the mouse and the keys: playing, rewinding, and their recordings.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect } from "@playwright/test";
import {
  type Playground,
  ROOT,
  figureLink,
  fillStorage,
  scan,
  shareLink,
  test,
} from "./playground";

const example = (name: string) => readFileSync(resolve(ROOT, "examples", name), "utf8");

const COUNTER = `canvas 16, 8
keep taps = 0
if pressed("a") or pressed("right") { taps += 1 }
print taps, held("a"), held("mouse"), mouse
point (taps, 0)`;
const SIZE: [number, number] = [16, 8];
const THREE_TAPS = "2 down a\n3 up a\n10 down a\n11 up a\n20 down a\n21 up a\n30 end\n";

const keysGoTo = (app: Playground, where: string) =>
  expect(app.find(".input-bar > strong")).toHaveText(`Keys: ${where}`);
const expectPrinted = (app: Playground, text: string | RegExp) =>
  expect(app.find("#prints")).toHaveText(text);

async function openWithRecording(app: Playground, script: string, recording: string) {
  await app.open(shareLink(script));
  await app.drop("game.input", recording);
  await expect(app.find("#progress")).toHaveText("Frame 0 of 31");
}

test("F2 switches the keys, and typing in the editor never reaches a game", async ({ app }) => {
  await app.open(shareLink(COUNTER));
  await app.find(".cm-content").focus();
  await keysGoTo(app, "editor");
  // No key waits for the reply to F2, and each may be over within a frame.
  await app.press("F2", "a", "a", "a", "g");
  await keysGoTo(app, "script");
  await expectPrinted(app, /^3 false/);
  await expect(app.find("#grid")).toHaveAttribute("aria-pressed", "false");
  await app.button("Restart").click();
  await app.page.keyboard.down("a");
  await expectPrinted(app, /^1 true/);

  await app.press("ControlOrMeta+e", "ControlOrMeta+End");
  await app.page.keyboard.up("a");
  await keysGoTo(app, "editor");
  await app.page.keyboard.type(" // a banana");
  await app.press("F2");
  await expectPrinted(app, /^1 false/);
  await app.press("F2", "g", "n", "n", "n");
  await keysGoTo(app, "debugger");
  await expect(app.find("#grid")).toHaveAttribute("aria-pressed", "true");
  await expect(app.find("#debug-state")).toContainText("taps = 1");
});

test("a script that reads no input has no bar, and F2 leaves it alone", async ({ app }) => {
  await app.open(shareLink("canvas 16, 8\nline (0, 0) to (15, 7)"));
  await app.find(".cm-content").focus();
  await app.press("F2");
  await expect(app.find(".cm-content")).toBeFocused();
  await expect(app.find(".input-bar")).toBeHidden();
});

test("going back replays a recording, and playing on discards the rest", async ({ app }) => {
  await openWithRecording(app, COUNTER, THREE_TAPS);
  await app.find("#timeline").fill("30");
  await expectPrinted(app, /^3 /);
  await app.find("#timeline").fill("12");
  await expectPrinted(app, /^2 /);
  await app.page.mouse.move(...(await app.pagePointOf(2, 0, SIZE)));
  await expect(app.find("#pixel-info")).toContainText("line 5");
  await app.press("F2");
  await expect(app.find("#progress")).toHaveText(/Frame ([3-9]\d|\d{3,}) /);
  await app.press("F2");
  const saved = readFileSync(await app.download("Download", "Recording"), "utf8");
  expect(saved).toMatch(/^2 down a\n3 up a\n10 down a\n11 up a\n\d+ end\n$/);
});

test("an edit replays the recording, also in a new worker", async ({ app }) => {
  await openWithRecording(app, COUNTER, THREE_TAPS);
  await app.find("#timeline").fill("25");
  await expectPrinted(app, /^3 /);
  await app.paste(`${COUNTER}\nwhile true {}`);
  await expect(app.button("Stop")).toBeVisible();
  await app.paste(COUNTER.replace("+= 1", "+= 4").replace("point", "line (0, 0) to"));
  await expectPrinted(app, /^12 /);
  await expect(app.find("#progress")).toHaveText("Frame 25 of 31");
  await app.button("Working").click();
  await expect(app.find("#tables")).toContainText("dx = 12");

  const path = test.info().outputPath("command.gif");
  const input = await app.download("Download", "Recording");
  scan("render", "-e", await app.text(), "--input", input, "-o", path);
  expect(readFileSync(await app.download("Download", "GIF"))).toEqual(readFileSync(path));
});

test("an error stops a game, and its correction finds the keys released", async ({ app }) => {
  await app.open(shareLink(`${COUNTER}\nif held("right") { print [0][taps] }`));
  await app.press("F2");
  await app.page.keyboard.down("ArrowRight");
  await keysGoTo(app, "debugger");
  // The key repeats, which must not step away from the error.
  await app.page.keyboard.down("ArrowRight");
  await app.page.keyboard.up("ArrowRight");
  await expect(app.find("#viewer .status")).toContainText("stopped by an error");
  await app.paste("point (");
  await expect(app.find("#viewer .status")).toContainText("Out of date");
  await app.paste(COUNTER.replace('held("a")', 'held("right")'));
  await expectPrinted(app, /^1 true/);
  await app.press("F2");
  await expectPrinted(app, /^1 false/);
});

test("F2 plays on even if the correction of an error has yet to run", async ({ app }) => {
  await app.open(shareLink(COUNTER));
  await app.press("F2", "a");
  await expectPrinted(app, /^1 false/);
  await app.paste("point (");
  await expect(app.find("#viewer .status")).toContainText("Out of date");
  await app.paste(`${COUNTER}\nif frame == 0 { for i in 0 to 3000000 {} }`);
  await app.press("F2", "a");
  await expectPrinted(app, /^2 false/);
  await keysGoTo(app, "script");
});

test("a late frame's request is as small as an early one's", async ({ app }) => {
  const moves = Array.from({ length: 5000 }, (_, frame) => `${frame} move ${frame % 16} 1\n`);
  await app.open(shareLink("canvas 16, 8\npoint mouse"));
  await app.drop("long.input", moves.join(""));
  await expect(app.find("#progress")).toHaveText("Frame 0 of 5000");
  await app.find("#timeline").fill("4999");
  const sizes = await app.page.evaluateHandle(() => {
    const sizes: number[] = [];
    Worker.prototype.postMessage = new Proxy(Reflect.get(Worker.prototype, "postMessage"), {
      apply(post, worker, [message]: unknown[]) {
        sizes.push(JSON.stringify(message).length);
        Reflect.apply(post, worker, [message]);
      },
    });
    return sizes;
  });
  await app.press("F2");
  await expect(app.find("#progress")).toHaveText(/Frame 5(?!00)\d{3} /);
  expect((await sizes.jsonValue()).length).toBeGreaterThan(9);
  expect(Math.max(...(await sizes.jsonValue()))).toBeLessThan(500);
});

test("a malformed recording gets an error at its line, and replaces nothing", async ({ app }) => {
  await openWithRecording(app, COUNTER, THREE_TAPS);
  await app.drop("bad.input", "0 down a\r\n4 up shift\r\n");
  await expect(app.find("#notices")).toContainText("bad.input, line 2: there is no key shift");
  await app.drop("other.input", "5 end");
  await expect(app.find("#progress")).toHaveText("Frame 0 of 6");
  await app.button("Undo").click();
  await expect(app.find("#progress")).toHaveText("Frame 0 of 31");
});

test("a recording survives a reload, and a visit to another script", async ({ app }) => {
  await openWithRecording(app, COUNTER, THREE_TAPS);
  await app.page.reload();
  await expectPrinted(app, /^3 /);
  await app.openExample("paddle.scan");
  await expect(app.find("#progress")).toHaveText("Frame 0 of 1");
  await app.drop("paddle.input", "1 down left\n5 end");
  await expect(app.find("#progress")).toHaveText("Frame 0 of 6");
  await app.page.goto(shareLink(COUNTER));
  await expect(app.find("#progress")).toHaveText("Frame 30 of 31");
  expect(readFileSync(await app.download("Download", "Recording"), "utf8")).toBe(THREE_TAPS);
  await app.openExample("paddle.scan");
  await expect(app.find("#progress")).toHaveText("Frame 5 of 6");
});

test("a recording that the browser refuses is offered as a file", async ({ app }) => {
  await openWithRecording(app, COUNTER, THREE_TAPS);
  await app.page.evaluate(fillStorage);
  await app.openExample("paddle.scan");
  expect(readFileSync(await app.download("Save .*input"), "utf8")).toBe(THREE_TAPS);
});

test("a drawing's recording gives the command the same picture", async ({ app }) => {
  const size: [number, number] = [64, 48];
  await app.open(shareLink(example("rubber-band.scan")));
  await app.button("Play with input").click();
  const { mouse } = app.page;
  await mouse.move(...(await app.pagePointOf(4, 10, size)));
  await mouse.down();
  // Beside the canvas, `mouse` is the nearest pixel on it.
  await mouse.move(...(await app.pagePointOf(-20, 40, size)), { steps: 3 });
  await mouse.up();
  await expect.poll(() => app.colourAt(0, 40, size)).toEqual([0, 0, 0, 255]);
  expect(await app.colourAt(4, 10, size)).toEqual([0, 0, 0, 255]);
  await keysGoTo(app, "script");
  await app.press("F2");
  const input = await app.download("Download", "Recording");
  const last = /(\d+) end/.exec(readFileSync(input, "utf8"))?.[1] ?? "";
  const path = test.info().outputPath("command.png");
  scan("render", "-e", example("rubber-band.scan"), "--input", input, "--frame", last, "-o", path);
  scan("diff", path, await app.download("Download", "PNG"));
});

test("a figure is played once it has been clicked", async ({ app }) => {
  await app.page.goto(figureLink(COUNTER));
  await app.button("Play with input").click();
  await app.press("a");
  await expect(app.find(".figure-output")).toHaveText(/^1 false/);
});

test("a figure that reads only the mouse has the bar too", async ({ app }) => {
  await app.page.goto(figureLink("point mouse"));
  await expect(app.button("Restart")).toBeVisible();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 720 }, hasTouch: true, isMobile: true });

  test("a finger is the mouse, and the script's keys are buttons", async ({ app }) => {
    await app.open(shareLink(COUNTER));
    await app.button("Picture").tap();
    await app.button("Play with input").tap();
    await expect(app.find(".keys button")).toHaveText(["→", "A"]);
    await app.button("Key right").tap();
    await expectPrinted(app, /^1 false false/);

    const { x = 0, y = 0 } = (await app.button("Key a").boundingBox()) ?? {};
    const [canvasX, canvasY] = await app.pagePointOf(9, 5, SIZE);
    const touchPoints = [
      { id: 0, x: x + 10, y: y + 10 },
      { id: 1, x: canvasX, y: canvasY },
    ];
    const client = await app.page.context().newCDPSession(app.page);
    await client.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints });
    await expectPrinted(app, "2 true true (9, 5)");
    await client.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expectPrinted(app, "2 false false (9, 5)");
  });
});
