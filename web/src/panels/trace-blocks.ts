// Draws the blocks of a trace as HTML, for the page and for the clipboard.

import { createElement } from "../dom";
import type { Block, Table } from "../protocol";

/** Fills in the cell of a table. */
export type CellWriter = (cell: HTMLTableCellElement, text: string) => void;

const MAX_CELL_CHARACTERS = 120;

const writeShortCell: CellWriter = (cell, text) => {
  const isLong = text.length > MAX_CELL_CHARACTERS;
  cell.textContent = isLong ? `${text.slice(0, MAX_CELL_CHARACTERS)}…` : text;
};

function tableElement(table: Table, writeCell: CellWriter): HTMLElement {
  const { caption, headings, isText, rows, current } = table;
  const row = (tag: "th" | "td", texts: string[], isCurrent = false) => {
    const element = createElement("tr", isCurrent ? { className: "current" } : {});
    texts.forEach((text, column) => {
      const cell = createElement(tag, isText[column] ? {} : { className: "number" });
      writeCell(element.appendChild(cell), text);
    });
    return element;
  };
  const body = createElement("tbody");
  rows.forEach((texts, index) => body.append(row("td", texts, index === current)));
  return createElement(
    "table",
    {},
    caption !== null && createElement("caption", {}, caption),
    headings.length > 0 && createElement("thead", {}, row("th", headings)),
    body,
  );
}

export function blockElement(block: Block, writeCell = writeShortCell): HTMLElement {
  switch (block.kind) {
    case "algorithm": {
      const name = createElement("span", { className: "tag" }, block.name);
      const setup = block.setup.map((line, index, { length }) =>
        createElement("span", { className: "setup" }, index + 1 < length ? `${line}; ` : line),
      );
      return createElement("p", {}, name, " ", ...setup);
    }
    case "sentence":
      return createElement("p", {}, block.text);
    case "table":
      return tableElement(block, writeCell);
  }
}
