// Collects the licences that must go with a copy of Scan. `node licenses.js TARGET` prints those of
// the command, as it is built for that Rust target.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * @typedef {object} Crate A package, as `cargo metadata` describes it.
 * @property {string} name
 * @property {string} version
 * @property {string | null} license
 * @property {string[]} authors
 * @property {string | null} source Where it was downloaded from. Scan's own crates have none.
 * @property {string} manifest_path
 */

/** @typedef {{ name: string, text: string }} Notice */

const thisFile = fileURLToPath(import.meta.url);
const checkout = dirname(dirname(thisFile));

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n").trim();

/** @param {string[]} args */
function cargo(...args) {
  const options = { cwd: checkout, maxBuffer: 1 << 26 };
  return execFileSync("cargo", [...args, "--locked"], options).toString();
}

/**
 * Returns the paths of a package's licence files. Where MIT is one choice, the long Apache text is
 * left out.
 * @param {string} folder
 * @param {string} expression The package's licences, in SPDX notation.
 */
function licenseFiles(folder, expression) {
  const files = readdirSync(folder).filter((name) => /^(licen[cs]e|copy|notice)/i.test(name));
  const mayChooseMit = /\bMIT\b/.test(expression) && !/AND Apache/.test(expression);
  const needed = files.filter((name) => !(mayChooseMit && /apache/i.test(name)));
  return needed.sort().map((name) => join(folder, name));
}

/**
 * Returns the notices of the crates that are linked into one of Scan's packages.
 * @param {string} root
 * @param {string} target
 * @returns {Notice[]}
 */
function crateNotices(root, target) {
  const edges = "--edges=normal,no-proc-macro";
  const tree = cargo("tree", "--package", root, "--target", target, edges, "--prefix=none");
  const linked = new Set(tree.match(/^\S+ v\S+/gm));
  /** @type {unknown} */
  const metadata = JSON.parse(cargo("metadata", "--format-version=1", "--filter-platform", target));
  return /** @type {{ packages: Crate[] }} */ (metadata).packages.flatMap((crate) => {
    const name = `${crate.name} v${crate.version}`;
    if (!linked.has(name) || !crate.source) return [];
    const files = licenseFiles(dirname(crate.manifest_path), crate.license ?? "");
    if (files.length > 0) return files.map((path) => ({ name, text: read(path) }));
    if (!crate.license?.includes("MIT")) throw new Error(`${name} has no licence text`);
    const authors = crate.authors.join(", ") || `the authors of ${crate.name}`;
    return [{ name, text: `Copyright ${authors}. Under the MIT licence, which is above.` }];
  });
}

/**
 * Returns the notices of an npm package.
 * @param {string} folder
 * @returns {Notice[]}
 */
function npmNotices(folder) {
  const name = folder.replace("node_modules/", "");
  const files = licenseFiles(folder, "");
  if (files.length === 0) throw new Error(`${name} has no licence text`);
  return files.map((path) => ({ name, text: read(path) }));
}

/**
 * Returns the licences of Scan, its fonts, its crates and some npm packages, each text once.
 * @param {string} root The Rust package that is built.
 * @param {string} target
 * @param {string[]} npmFolders
 */
export function licenses(root, target, npmFolders = []) {
  const acknowledgements = read(join(checkout, "docs/text.md"))
    .replace(/^[^]*## Acknowledgements\n+|\n+`scan doc[^]*/g, "")
    .replace(/\[(.*?)\]\(.*?\)/g, "$1");
  const notices = [
    { name: "Scan", text: read(join(checkout, "LICENSE")) },
    { name: "Fonts", text: acknowledgements },
    { name: "DejaVu Sans", text: read(join(checkout, "LICENSE-DejaVu")) },
    {
      name: "Rust's standard library",
      text: "Copyright The Rust Project Developers. Under the MIT licence, which is above.",
    },
    ...crateNotices(root, target),
    ...npmFolders.flatMap(npmNotices),
  ];
  const namesByText = /** @type {Map<string, Set<string>>} */ (new Map());
  for (const { name, text } of notices) {
    namesByText.set(text, (namesByText.get(text) ?? new Set()).add(name));
  }
  const sections = [...namesByText].map(([text, names]) => `${[...names].join(", ")}:\n\n${text}`);
  return sections.join(`\n\n${"-".repeat(40)}\n\n`);
}

const [, script = "", target = ""] = process.argv;
if (basename(script) === basename(thisFile)) console.log(licenses("scanlang", target));
