// Puts the page, its code, the examples, the course and the engine named on the command line into one file.

import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname } from "node:path";
import { deflateRawSync } from "node:zlib";
import { build } from "esbuild";
import { licenses } from "./licenses.js";

const MAX_BYTES = 4_500_000;

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n");

/** @param {string} text */
const escapeHtml = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/**
 * Returns the text of each file beside a script that the script names.
 * @param {string} path
 */
function dataOf(path) {
  const [script, folder] = [read(path), dirname(path)];
  const files = readdirSync(folder, { withFileTypes: true });
  const named = files.filter((it) => it.isFile() && script.includes(`"${it.name}"`));
  return named.map(({ name }) => ({ name, text: read(`${folder}/${name}`) }));
}

/** Returns every example with its section and summary, as the gallery lists them. */
function examples() {
  return read("../docs/gallery.md")
    .split(/^## /m)
    .flatMap((part) =>
      [...part.matchAll(/^\| \[.*?\]\((.*?)\)<br>(.*) \| !\[/gm)].map(
        ([, path = "", summary = ""]) => ({
          name: basename(path),
          section: part.slice(0, part.indexOf("\n")),
          summary: summary.replace(/\[(.*?)\]\(.*?\)/g, "$1"),
          text: read(`../docs/${path}`),
          data: dataOf(`../docs/${path}`),
        }),
      ),
    );
}

/** @param {string} path */
const packed = (path) => deflateRawSync(readFileSync(path), { level: 9 }).toString("base64");

/** Returns the course's lessons, and the data files beside them. */
function course() {
  const folder = "../examples/lessons";
  const entries = readdirSync(folder, { withFileTypes: true }).filter((it) => it.isFile());
  const names = entries.map((it) => it.name).sort();
  const lessons = names.filter((name) => /^\d.*\.md$/.test(name));
  const files = names.filter((name) => !name.endsWith(".md"));
  return {
    lessons: lessons.map((name) => ({ name, text: read(`${folder}/${name}`) })),
    files: Object.fromEntries(files.map((name) => [name, packed(`${folder}/${name}`)])),
  };
}

/** The folders of the npm packages whose code has been bundled. */
const packages = /** @type {Set<string>} */ (new Set());

/**
 * Returns the minified bundle of an entry point.
 * @param {string} entry
 * @param {Record<string, unknown>} bundled The exports that `src/bundled.d.ts` declares.
 */
async function bundle(entry, bundled = {}) {
  const contents = JSON.stringify(bundled);
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: ["chrome111", "firefox121", "safari16.4"],
    plugins: [
      {
        name: "bundled",
        setup(it) {
          it.onResolve({ filter: /^bundled$/ }, ({ path }) => ({ path, namespace: "bundled" }));
          it.onLoad({ filter: /./, namespace: "bundled" }, () => ({ contents, loader: "json" }));
        },
      },
    ],
  });
  for (const path of Object.keys(metafile.inputs)) {
    const folder = /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
    if (folder) packages.add(folder);
  }
  return outputFiles[0]?.text ?? "";
}

const [, , engine = ""] = process.argv;
if (!existsSync(engine)) throw new Error("run web/build, which makes the engine first");
const workerCode = await bundle("src/worker.ts");
// In a script element, only these can end the text or change how it is read.
const code = (
  await bundle("src/main.ts", { workerCode, examples: examples(), course: course() })
).replace(/<(?=!--|\/?script)/gi, "\\x3c");
/** @type {Record<string, string>} */
const parts = {
  HASH: createHash("sha256").update(code).digest("base64"),
  STYLE: `<style>${await bundle("src/style/main.css")}</style>`,
  CREDITS: escapeHtml(licenses("scan-engine", "wasm32-unknown-unknown", [...packages].sort())),
  ENGINE: packed(engine),
  CODE: `<script>${code}</script>`,
};
const page = read("src/page.html").replace(
  /\{\{(\w+)\}\}/g,
  (_, name) => parts[String(name)] ?? "",
);
const size = Buffer.byteLength(page);
if (size >= MAX_BYTES) throw new Error(`the page has grown to ${size} bytes`);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/scan.html.part", page);
renameSync("dist/scan.html.part", "dist/scan.html");
console.log(`web/dist/scan.html: ${(size / 1e6).toFixed(2)} MB`);
