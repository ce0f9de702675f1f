// The Working panel: the tables of the whole picture, or while stepping the variables, the calls
// and the rows so far.

import { type Child, byId, byIdAs, createElement, setChildren } from "../dom";
import type { Editor } from "../editor/editor";
import type { Engine } from "../engine";
import { resetSize } from "../layout";
import type { Block, Moment, Section, Variable } from "../protocol";
import { type Picture, type Session, isSmall } from "../session";
import { locationLink } from "./location-link";
import { blockElement } from "./trace-blocks";
import { copyTrace } from "./trace-copy";

/** The rows of a table that show until the user asks for all. */
const PREVIEW_ROWS = 40;

/** Returns the lists of the variables in scope and of the calls in progress. */
function stateLists({ calls, variables, omittedVariables }: Moment): Child[] {
  const variable = ({ name, value, hasChanged, was }: Variable) =>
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
  const variableItems = variables.map(variable);
  if (omittedVariables > 0) {
    variableItems.push(createElement("li", {}, `… ${omittedVariables} more`));
  }
  return [list("Variables", variableItems), list("Calls", callItems)];
}

/** Replaces the children of a scrolling box. The one at its top edge stays there, by its index. */
function replaceInPlace(box: HTMLElement, children: Child[]): void {
  const edge = box.getBoundingClientRect().top;
  const index = [...box.children].findIndex((it) => it.getBoundingClientRect().bottom > edge);
  const top = () => box.children[index]?.getBoundingClientRect().top ?? edge;
  const before = top();
  setChildren(box, ...children);
  if (box.scrollTop > 0) box.scrollTop += top() - before;
}

export class WorkingPanel {
  private readonly toggle = byId("toggle-working");
  private readonly onlyLine = byIdAs("only-line", HTMLInputElement);
  /** The indices of the sections whose tables show all their rows. */
  private readonly expandedSections = new Set<number>();
  /** Whether the user has closed the panel, which holds until another script is opened. */
  private isClosedByUser = false;
  private shownJson = "";
  /** The picture to which the tables that are shown belong. */
  private tracedPicture: Picture | null = null;

  constructor(
    private readonly session: Session,
    private readonly editor: Editor,
    private readonly helper: Engine,
  ) {
    this.toggle.onclick = () => {
      this.isClosedByUser = this.isOpen;
      resetSize(byId("panels"));
      this.setOpen(!this.isOpen);
    };
    session.picture.subscribe((picture) => this.openIfUseful(picture));
    this.onlyLine.onchange = () => this.requestTables();
    editor.cursorLine.subscribe(() => this.onlyLine.checked && this.requestTables());
    for (const signal of [session.outcome, session.picture, session.tables, session.isPlaying]) {
      signal.subscribe(() => this.update());
    }
    // A phone shows the panel after the steps were taken.
    new ResizeObserver(() => this.scrollToCurrentRow()).observe(byId("tables"));
  }

  private get isOpen(): boolean {
    return this.toggle.ariaExpanded === "true";
  }

  private setOpen(isOpen: boolean): void {
    if (isOpen === this.isOpen) return;
    this.toggle.ariaExpanded = String(isOpen);
    this.requestTables();
  }

  /** Opens the panel for stepping or an exercise. It stays open, so that the page keeps still. */
  private openIfUseful(picture: Picture | null): void {
    if (!picture) {
      this.isClosedByUser = false;
      this.expandedSections.clear();
      this.setOpen(false);
      return;
    }
    // Beside a lesson, the editor needs the room.
    const hasRoom = !document.body.classList.contains("has-lesson");
    const isExercise = hasRoom && isSmall(picture) && picture.frameCount === null;
    const isStepping = picture.moment?.isAtEnd === false;
    if ((isExercise || isStepping) && !this.isClosedByUser) this.setOpen(true);
  }

  private requestTables(): void {
    const line: [number, number] = [0, this.editor.cursorLine.value];
    this.session.setTraceFilter(
      this.isOpen
        ? { subject: "both", line: this.onlyLine.checked ? line : null, section: null }
        : null,
    );
  }

  private update(): void {
    const { session } = this;
    const picture = session.picture.value;
    const moment = picture?.moment;
    const isPlayingFrames = session.isPlaying.value && !moment;
    const tables = moment ? { picture, trace: moment.trace } : session.tables.value;
    const trace = isPlayingFrames ? null : tables?.trace;
    this.tracedPicture = tables?.picture ?? null;
    const isCurrent = Boolean(session.outcome.value?.view) && this.tracedPicture === picture;
    byId("working").classList.toggle("stale", Boolean(trace) && !isCurrent && this.isOpen);
    document.body.classList.toggle("stepping", Boolean(moment) && !picture?.hasFailed);
    byId("only-line-label").hidden = Boolean(moment);

    const json = JSON.stringify([moment, trace, isPlayingFrames, [...this.expandedSections]]);
    if (json === this.shownJson) return;
    this.shownJson = json;
    setChildren(byId("debug-state"), ...(moment ? stateLists(moment) : []));
    const canNarrow = Boolean(trace?.omission) && !moment && !this.onlyLine.checked;
    const advice = canNarrow && " “Only the cursor’s line” shows any one statement.";
    setChildren(byId("omission"), trace?.omission ?? null, advice);
    const sections = (trace?.sections ?? []).map((section, index) =>
      this.sectionElement(section, index, Boolean(moment) || this.expandedSections.has(index)),
    );
    const hint = (text: string) => createElement("p", { className: "hint" }, text);
    replaceInPlace(byId("tables"), [
      ...sections,
      isPlayingFrames && hint("Pause to see this frame’s tables."),
      !moment && trace?.sections.length === 0 && hint("No algorithm runs here."),
    ]);
    this.scrollToCurrentRow();
  }

  private scrollToCurrentRow(): void {
    const tables = byId("tables");
    if (this.session.picture.value?.moment) tables.scrollTop = tables.scrollHeight;
  }

  private sectionElement(section: Section, index: number, isExpanded: boolean): HTMLElement {
    const copy = () => {
      if (this.tracedPicture) void copyTrace(this.helper, this.tracedPicture, section.filter);
    };
    const expand = () => {
      this.expandedSections.add(index);
      this.update();
    };
    const elementsOf = (block: Block) => {
      if (block.kind !== "table" || isExpanded || block.rows.length <= PREVIEW_ROWS) {
        return blockElement(block);
      }
      const label = `Show ${block.rows.length - PREVIEW_ROWS} more rows`;
      return [
        blockElement({ ...block, rows: block.rows.slice(0, PREVIEW_ROWS) }),
        createElement("button", { className: "link", onclick: expand }, label),
      ];
    };
    const heading = createElement(
      "h3",
      {},
      locationLink(section.location, this.editor),
      createElement("code", {}, section.statement),
      createElement("button", { className: "link", onclick: copy }, "Copy"),
    );
    return createElement("section", {}, heading, ...section.blocks.flatMap(elementsOf));
  }
}
