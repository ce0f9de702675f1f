// Copies the whole working of a statement, as HTML and as text with tabs between its cells.

import { copyToClipboard } from "../clipboard";
import { showToast } from "../dom";
import type { Engine } from "../engine";
import type { Block, Section, Trace, TraceFilter } from "../protocol";
import type { Picture } from "../session";
import { type CellWriter, blockElement } from "./trace-blocks";

/** A word processor would stall on more. */
const MAX_COPIED_ROWS = 10_000;

/** Returns whether a spreadsheet should read a cell as a number. An outcode such as 0010 is not. */
const isNumber = (text: string) => /^-?(0|[1-9]\d*)(\.\d+)?(e-?\d+)?$/.test(text);

const writeHtmlCell: CellWriter = (cell, text) => {
  // Some spreadsheets ignore the formats below, and would run this as a formula.
  cell.textContent = text.startsWith("=") ? `'${text}` : text;
  if (isNumber(text) || text === "") return;
  // The format "text", for Excel and for LibreOffice.
  cell.setAttribute("style", String.raw`mso-number-format:'\@'`);
  cell.setAttribute("sdnum", "1033;0;@");
};

/** Marks a cell as text if a spreadsheet would run it as a formula, or drop its leading zeros. */
const plainCell = (text: string) =>
  /^([=+@-]|0\d)/.test(text) && !isNumber(text) ? `'${text}` : text;

/** Returns the sentences and tables of a trace in order, with each section's heading. */
function blocksOf({ sections, omission }: Trace): Block[] {
  const sentence = (text: string): Block => ({ kind: "sentence", text });
  const heading = ({ location, statement }: Section) =>
    sentence(`${location.label.replace("line", "Line")}: ${statement}`);
  const blocks = sections.flatMap((section) => [heading(section), ...section.blocks]);
  return omission === null ? blocks : [...blocks, sentence(omission)];
}

function toHtml(block: Block): string {
  const element = blockElement(block, writeHtmlCell);
  if (block.kind === "table") {
    // A word processor keeps only the style that the table itself carries.
    element.setAttribute("border", "1");
    element.style.borderCollapse = "collapse";
  }
  return element.outerHTML;
}

function toLines(block: Block): string[][] {
  switch (block.kind) {
    case "algorithm":
      return [[block.name], ...block.setup.map((line) => [line])];
    case "sentence":
      return [[block.text]];
    case "table":
      return [block.caption === null ? [] : [block.caption], block.headings, ...block.rows];
  }
}

function toText(blocks: Block[]): string {
  const lines = blocks.flatMap(toLines).filter((cells) => cells.length > 0);
  return lines.map((cells) => cells.map(plainCell).join("\t")).join("\n");
}

function describeCopy({ sections, omission }: Trace): string {
  const tables = sections.flatMap(({ blocks }) => blocks.filter((it) => it.kind === "table"));
  const count = tables.reduce((sum, table) => sum + table.rows.length, 0);
  const rows = count === 1 ? "1 row" : `${count.toLocaleString("en")} rows`;
  const runs = sections.length > 1 ? `, from ${sections.length} runs of that line` : "";
  return omission === null ? `Copied all of it: ${rows}${runs}.` : `Copied ${rows}. ${omission}`;
}

/** Traces a picture's frame again in a new worker, and copies what the filter selects. */
export async function copyTrace(helper: Engine, picture: Picture, filter: TraceFilter) {
  const engine = helper.fork();
  const query = { kind: "trace" as const, frame: picture.frame, filter, maxRows: MAX_COPIED_ROWS };
  const trace = engine.query(picture.input, query, picture.recording).then((reply) => {
    if (!reply.trace) throw new Error("the script has an error");
    return reply.trace;
  });
  const blocks = trace.then(blocksOf);
  showToast("Copying…");
  try {
    const isCopied = await copyToClipboard({
      "text/html": blocks.then((it) => it.map(toHtml).join("")),
      "text/plain": blocks.then(toText),
    });
    if (!isCopied) throw new Error("the browser refused. Select the table, and press Ctrl+C");
    showToast(describeCopy(await trace));
  } catch (error) {
    showToast(`Nothing was copied: ${(error as Error).message}.`);
  }
  engine.interrupt();
}
