// Times benches/programs/ in the built page, beside the command and their twins in Lua and JavaScript.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "@playwright/test";
import { executablePath } from "./chromium.js";

const ROOT = resolve(import.meta.dirname, "..");
const PROGRAMS = `${ROOT}/benches/programs`;
const WORK = `${ROOT}/target/bench`;
const SCAN = process.env.SCAN ?? `${ROOT}/target/release/scan`;
const RUNS = Number(process.argv[2] ?? 5);
/** For about this many milliseconds after it interrupts a worker, the page cuts runs short. */
const SETTLING_TIME = 2200;

/** @typedef {{ time: number, printed: string }} Run */
/** @typedef {import("@playwright/test").Page} Page */
/**
 * @typedef {{ global: { set(name: string, value: unknown): void, close(): void },
 *   doStringSync(text: string): unknown }} Lua
 * @typedef {{ lua: { createEngine(): Promise<Lua> } }} WithLua
 */

/**
 * Times the command's whole process, with a picture written.
 * @param {string} path
 * @returns {Run}
 */
function runCommand(path) {
  const start = performance.now();
  const printed = execFileSync(SCAN, ["render", path, "-o", `${WORK}/program.png`], {
    encoding: "utf8",
    stdio: "pipe",
  });
  return { time: performance.now() - start, printed };
}

/**
 * Times the playground, from pasting a script to showing what it prints.
 * @param {Page} page
 * @param {string} text
 */
async function paste(page, text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  return page.evaluate((text) => {
    const prints = /** @type {HTMLElement} */ (document.getElementById("prints"));
    const before = prints.textContent;
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    const start = performance.now();
    document.activeElement?.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    return /** @type {Promise<Run>} */ (
      new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          const printed = prints.textContent;
          if (!printed || printed === before) return;
          observer.disconnect();
          resolve({ time: performance.now() - start, printed });
        });
        observer.observe(prints, { childList: true });
      })
    );
  }, text);
}

/**
 * Times Lua, without its start-up. This runs in the browser.
 * @param {string} text
 * @returns {Promise<Run>}
 */
async function runLua(text) {
  const lua = await /** @type {Window & typeof globalThis & WithLua} */ (window).lua.createEngine();
  let printed = "";
  lua.global.set("print", (/** @type {number[]} */ ...values) => (printed += values.join(" ")));
  const start = performance.now();
  lua.doStringSync(text);
  const time = performance.now() - start;
  lua.global.close();
  return { time, printed };
}

/**
 * Times JavaScript. This runs in the browser.
 * @param {string} text
 * @returns {Promise<Run>}
 */
async function runJavaScript(text) {
  let printed = "";
  console.log = (...values) => (printed += values.join(" "));
  const url = URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
  const start = performance.now();
  await import(url);
  return { time: performance.now() - start, printed };
}

/**
 * Installs Lua 5.4 for WebAssembly under target/, and loads it into an empty page.
 * @param {Page} page
 */
async function loadLua(page) {
  execFileSync("npm", ["install", "--prefix", WORK, "--no-audit", "--no-fund", "wasmoon@1.16.0"]);
  const folder = `${WORK}/node_modules/wasmoon/dist`;
  // Wasmoon needs a page with an address. These requests never reach a network.
  await page.route("http://localhost/", (route) => route.fulfill({ contentType: "text/html" }));
  await page.route("**/glue.wasm", (route) => route.fulfill({ path: `${folder}/glue.wasm` }));
  await page.goto("http://localhost/");
  await page.addScriptTag({ path: `${folder}/index.js` });
  await page.addScriptTag({ content: 'window.lua = new wasmoon.LuaFactory("/glue.wasm")' });
}

/** @param {number[]} times */
const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1] ?? NaN;

/** @param {number[]} ratios */
const geometricMean = (ratios) => ratios.reduce((a, b) => a * b) ** (1 / ratios.length);

const browser = await chromium.launch({ executablePath });
const [playground, peers] = [await browser.newPage(), await browser.newPage()];
await loadLua(peers);
await playground.goto(pathToFileURL(`${ROOT}/web/dist/scan.html`).href);
await playground.locator("#viewer[aria-busy=false]").waitFor();
await playground.keyboard.press("Escape");

console.log(
  "| Work | Playground | Command | Lua 5.4 | JavaScript | Slower than the command | Times Lua |",
);
console.log(`|---${"|--:".repeat(6)}|`);
const slowdowns = [];
const speedups = [];
for (const name of readdirSync(PROGRAMS).filter((it) => it.endsWith(".scan"))) {
  /** @param {string} extension */
  const read = (extension) =>
    readFileSync(`${PROGRAMS}/${name.replace(/scan$/, extension)}`, "utf8");
  /** @type {Run[][]} */
  const rounds = [];
  while (rounds.length < RUNS) {
    const inPage = await paste(playground, read("scan"));
    // This ends the tracing of the script's tables, which would slow the others.
    await paste(playground, 'print "idle"');
    await playground.waitForTimeout(SETTLING_TIME);
    const command = runCommand(`${PROGRAMS}/${name}`);
    const lua = await peers.evaluate(runLua, read("lua"));
    rounds.push([inPage, command, lua, await peers.evaluate(runJavaScript, read("js"))]);
  }
  const printed = new Set(rounds.flat().map((run) => run.printed.trim()));
  if (printed.size > 1) throw new Error(`${name} and its twins printed ${[...printed].join("; ")}`);
  const times = [0, 1, 2, 3].map((tool) => median(rounds.map((runs) => runs[tool]?.time ?? NaN)));
  const [inPage = NaN, command = NaN, lua = NaN] = times;
  slowdowns.push(inPage / command);
  speedups.push(lua / inPage);
  const title = read("scan").slice("# ".length).split("\n")[0];
  const ratios = [inPage / command, lua / inPage].map((it) => it.toFixed(1));
  console.log(`| ${[title, ...times.map((it) => `${it.toFixed(0)} ms`), ...ratios].join(" | ")} |`);
}
const [slowdown, speedup] = [slowdowns, speedups].map((it) => geometricMean(it).toFixed(1));
console.log(`\nGeometric means: ${slowdown} times the command's time, and ${speedup} times Lua.`);
await browser.close();
