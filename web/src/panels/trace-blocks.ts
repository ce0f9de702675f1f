// Draws the blocks of a trace as HTML, and copies a table to the clipboard.

import { copyToClipboard, createElement, showToast } from "../dom";
import type { Editor } from "../editor/editor";
import type { Block, Table } from "../protocol";
import { locationLink } from "./location-link";

/** Keeps a spreadsheet from running a cell that starts like a formula. */
const escapeFormula = (cell: string) =>
  /^[=+@-]/.test(cell) && isNaN(Number(cell)) ? `'${cell}` : cell;

function tableElement(
  { caption, headings, isText, rows, current }: Table,
  escape = (cell: string) => cell,
): HTMLElement {
  const row = (tag: "th" | "td", cells: string[], className = "") => {
    const cell = (text: string, column: number) =>
      createElement(tag, { className: isText[column] ? "" : "number" }, escape(text));
    return createElement("tr", { className }, ...cells.map(cell));
  };
  const body = rows.map((cells, index) => row("td", cells, index === current ? "current" : ""));
  return createElement(
    "table",
    {},
    caption !== null && createElement("caption", {}, caption),
    headings.length > 0 && createElement("thead", {}, row("th", headings)),
    createElement("tbody", {}, ...body),
  );
}

function copyTable(table: Table): void {
  const element = tableElement({ ...table, current: null }, escapeFormula);
  // A word processor keeps only the style that the table itself carries.
  element.setAttribute("border", "1");
  element.style.borderCollapse = "collapse";
  const lines = [table.headings, ...table.rows].filter((cells) => cells.length);
  const text = lines.map((cells) => cells.map(escapeFormula).join("\t")).join("\n");
  showToast(
    copyToClipboard(element.outerHTML, text) ? "Copied the table." : "Select the table to copy it.",
  );
}

/** Returns the element for one block. A statement's heading links to its line in `editor`. */
export function blockElement(block: Block, editor: Editor): HTMLElement {
  switch (block.kind) {
    case "statement": {
      const code = createElement("code", {}, block.text);
      return createElement("h3", {}, locationLink(block.location, editor), " ", code);
    }
    case "algorithm": {
      const name = createElement("span", { className: "tag" }, block.name);
      return createElement("p", {}, name, " ", block.setup.join("; "));
    }
    case "sentence":
      return createElement("p", {}, block.text);
    case "table": {
      const onclick = () => {
        copyTable(block);
      };
      const button = createElement(
        "button",
        { className: "link", ariaLabel: "Copy table", onclick },
        "Copy",
      );
      return createElement("div", { className: "table" }, tableElement(block), button);
    }
  }
}
