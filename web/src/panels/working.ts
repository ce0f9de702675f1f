// The tables of the whole picture, or while stepping the calls, variables and rows up to now.

import {
  type Child,
  byId,
  copyToClipboard,
  byIdAs,
  createElement,
  setChildren,
  showToast,
} from "../dom";
import type { Editor } from "../editor/editor";
import type { Block, Grid, Moment } from "../protocol";
import type { Session } from "../session";
import { locationLink } from "./location-link";

/** A still picture of up to this many rows is an exercise, and opens with its tables. */
const LAB_HEIGHT = 100;

/** A spreadsheet would run a cell that starts like a formula. */
const asText = (cell: string) => (/^[=+@-]/.test(cell) && isNaN(Number(cell)) ? `'${cell}` : cell);

function tableOf(
  { caption, headings, rows, current }: Grid,
  cellText = (cell: string) => cell,
): HTMLElement {
  const isNumber = (cell = "") => cell === "" || !isNaN(Number(cell));
  const classes = rows[0]?.map((_, at) => (rows.every((it) => isNumber(it[at])) ? "number" : ""));
  const row = (tag: "th" | "td", cells: string[], className = "") => {
    const cell = (text: string, at: number) =>
      createElement(tag, { className: classes?.[at] ?? "" }, cellText(text));
    return createElement("tr", { className }, ...cells.map(cell));
  };
  return createElement(
    "table",
    {},
    caption !== "" && createElement("caption", {}, caption),
    headings.length > 0 && createElement("thead", {}, row("th", headings)),
    createElement(
      "tbody",
      {},
      ...rows.map((it, at) => row("td", it, at === current ? "current" : "")),
    ),
  );
}

function copyTable(table: Grid): void {
  const element = tableOf({ ...table, current: null }, asText);
  // A word processor keeps only the style that the table itself carries.
  element.setAttribute("border", "1");
  element.style.borderCollapse = "collapse";
  const lines = [table.headings, ...table.rows].filter((cells) => cells.length);
  const text = lines.map((cells) => cells.map(asText).join("\t")).join("\n");
  showToast(
    copyToClipboard(element.outerHTML, text) ? "Copied the table." : "Select the table to copy it.",
  );
}

function blockOf(block: Block, editor: Editor): HTMLElement {
  switch (block.kind) {
    case "heading": {
      const algorithm = createElement("span", { className: "tag" }, block.algorithm);
      const [link, code] = [
        locationLink(block.location, editor),
        createElement("code", {}, block.text),
      ];
      return createElement(
        "h3",
        {},
        link,
        " ",
        code,
        " ",
        block.algorithm !== "script" && algorithm,
      );
    }
    case "text":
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
      return createElement("div", { className: "table" }, tableOf(block), button);
    }
  }
}

function stateOf({ calls, variables }: Moment): Child[] {
  const variable = ({ name, value, hasChanged, was }: Moment["variables"][number]) =>
    createElement(
      "li",
      { className: hasChanged ? "changed" : "" },
      `${name} = ${value}`,
      was !== null && createElement("small", {}, ` was ${was}`),
    );
  const list = (ariaLabel: string, items: HTMLElement[]) =>
    items.length > 0 &&
    createElement("ul", { ariaLabel, className: ariaLabel.toLowerCase() }, ...items);
  const callItems = calls.map((call) => createElement("li", {}, call));
  return [list("Calls", callItems), list("Variables", variables.map(variable))];
}

export function showWorking(session: Session, editor: Editor): void {
  const [toggle, sheet] = [byId("toggle-working"), byId("tables")];
  const onlyLine = byIdAs("only-line", HTMLInputElement);
  let shown: unknown;
  const show = () => {
    const moment = session.picture.value?.moment;
    const isPlaying = session.isPlaying.value && !moment;
    const blocks = moment?.working ?? (isPlaying ? [] : session.tables.value);
    const nothing = isPlaying ? "Pause to see this frame’s tables." : "No algorithm runs here.";
    const isStepping = Boolean(moment) && !session.picture.value?.hasFailed;
    byId("working").classList.toggle("stepping", isStepping);
    byId("only-line-label").hidden = Boolean(moment);
    if (shown === (shown = JSON.stringify([moment, blocks, isPlaying]))) return;
    setChildren(byId("debug-state"), ...(moment ? stateOf(moment) : []));
    setChildren(sheet, ...blocks.map((block) => blockOf(block, editor)));
    if (!blocks.length && !moment)
      setChildren(sheet, createElement("p", { className: "hint" }, nothing));
    if (moment) sheet.scrollTop = sheet.scrollHeight;
  };
  const ask = () => {
    const line = onlyLine.checked ? editor.cursorLine.value : null;
    session.trace(toggle.ariaExpanded === "true" ? { line } : null);
  };
  /** The user's choice, which holds until another script is opened. */
  let chosen: boolean | undefined;
  const expand = (isOpen: boolean) => {
    if (toggle.ariaExpanded !== (toggle.ariaExpanded = String(isOpen))) ask();
  };
  toggle.onclick = () => expand((chosen = toggle.ariaExpanded !== "true"));
  session.picture.subscribe((picture) => {
    const isLab = picture !== null && picture.height <= LAB_HEIGHT && !picture.frameCount;
    if (!picture) chosen = undefined;
    // Errors come and go as the user types, and must not shake the page.
    else if (!picture.moment?.isAtEnd || isLab) {
      expand(chosen ?? (picture.moment !== null || isLab));
    }
  });
  onlyLine.onchange = ask;
  editor.cursorLine.subscribe(() => {
    if (onlyLine.checked) ask();
  });
  for (const signal of [session.picture, session.tables, session.isPlaying]) signal.subscribe(show);
}
