// Draws a question, with a field in the place of each blank.

import { createElement } from "../dom";
import { blockElement } from "../panels/trace-blocks";
import type { Blank, Question, QuestionBlock, Task } from "../protocol";

export type Field = HTMLInputElement | HTMLSelectElement;

/** A field has one of these widths in characters, which say little about its answer. */
const WIDTHS = [4, 7, 12, 18, 28, 40];

/** Returns the text that shows an answer. */
export const answerText = ({ answer }: Blank): string => answer || "none";

/** Returns a text that does not wrap inside a point. */
export const withPointsWhole = (text: string): string => text.replace(/, (?=[^ ]*\))/g, ",\u00a0");

function fieldFor({ label, choices, isOptional }: Blank): Field {
  const ariaLabel = isOptional ? `${label}, optional` : label;
  if (choices.length > 0) {
    const options = ["", ...choices].map((value) => createElement("option", { value }, value));
    return createElement("select", { ariaLabel }, ...options);
  }
  const input = createElement("input", {
    type: "text",
    ariaLabel,
    placeholder: isOptional ? "optional" : "",
    maxLength: 2000,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: false,
    enterKeyHint: "next",
  });
  input.setAttribute("autocorrect", "off");
  return input;
}

function gridElement(className: string, html: string): HTMLElement {
  const grid = createElement("div", { className: `grid ${className}` });
  // The library writes this SVG, which has none of the script's text.
  grid.innerHTML = html;
  return grid;
}

export class QuestionForm {
  /** A field for each of the question's blanks. */
  readonly fields: Field[] = [];
  readonly elements: HTMLElement[];

  constructor(private readonly question: Question) {
    this.elements = question.tasks.map((task) => this.taskElement(task));
    if (question.listing.length > 0) {
      this.elements.unshift(createElement("pre", {}, question.listing.join("\n")));
    }
  }

  private taskElement({ title, blocks, emptyGrid, solvedGrid, isFill }: Task): HTMLElement {
    const heading = createElement("p", { className: "task" }, ...this.parts(title));
    const body = blocks.map((block) => this.blockElement(block));
    const grids = [gridElement("empty", emptyGrid), gridElement("solved", solvedGrid)];
    // The picture of a fill is part of the question. Any other is its result.
    const children = isFill ? [...grids, ...body] : [...body, ...grids];
    return createElement("section", { className: isFill ? "fill" : "" }, heading, ...children);
  }

  private blockElement(block: QuestionBlock): HTMLElement {
    if (block.kind === "algorithm") {
      return blockElement({ kind: "algorithm", name: block.name, setup: [] });
    }
    if (block.kind === "sentence") return createElement("p", {}, ...this.parts(block.parts));
    const table = blockElement({ kind: "table", ...block.table });
    const texts = block.table.rows.flat();
    table.querySelectorAll("td").forEach((cell, index) => {
      if (block.cells[index] !== null) return;
      const column = block.table.rows.map((row) => row[cell.cellIndex] ?? "");
      cell.replaceChildren(this.nextBlank(column, texts[index]));
    });
    return createElement("div", { className: "scroller" }, table);
  }

  private parts(texts: (string | null)[]): (Node | string)[] {
    return texts.map((text) => text ?? this.nextBlank([]));
  }

  /**
   * Returns the element of the next blank, which is wide enough for any of its column's texts.
   * `fullText` is the answer with any working, for the printed key.
   */
  private nextBlank(column: string[], fullText = ""): HTMLElement {
    const element = createElement("span", { className: "blank" });
    const blank = this.question.blanks[this.fields.length];
    if (!blank) return element;
    // Only the result of any working has to be typed.
    const texts = [blank.answer, ...column.map((text) => text.split(" = ").at(-1) ?? "")];
    const length = Math.max(blank.isOptional ? 8 : 0, ...texts.map((text) => text.length));
    element.style.setProperty("--width", `${WIDTHS.find((it) => it >= length) ?? 40}ch`);
    element.dataset.key = withPointsWhole(fullText || answerText(blank));
    this.fields.push(element.appendChild(fieldFor(blank)));
    return element;
  }
}
