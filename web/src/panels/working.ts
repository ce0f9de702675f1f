// The Working panel: the tables of the whole picture, or while stepping the calls, the variables
// and the rows so far.

import { type Child, byId, byIdAs, createElement, setChildren } from "../dom";
import type { Editor } from "../editor/editor";
import type { Moment } from "../protocol";
import type { Session } from "../session";
import { blockElement } from "./trace-blocks";

/** A still picture of up to this many rows is an exercise, and opens with its tables. */
const MAX_EXERCISE_HEIGHT = 100;

/** Returns the lists of the calls in progress and of the variables in scope. */
function stateLists({ calls, variables }: Moment): Child[] {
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

/** Keeps the panel up to date with the session, and asks for a trace only while it is open. */
export function setUpWorking(session: Session, editor: Editor): void {
  const toggle = byId("toggle-working");
  const tables = byId("tables");
  const onlyLine = byIdAs("only-line", HTMLInputElement);
  let shownJson = "";
  const update = () => {
    const moment = session.picture.value?.moment;
    const isPlaying = session.isPlaying.value && !moment;
    const blocks = moment?.working ?? (isPlaying ? [] : session.tables.value);
    const placeholder = isPlaying ? "Pause to see this frame’s tables." : "No algorithm runs here.";
    const isStepping = Boolean(moment) && !session.picture.value?.hasFailed;
    byId("working").classList.toggle("stepping", isStepping);
    byId("only-line-label").hidden = Boolean(moment);
    const json = JSON.stringify([moment, blocks, isPlaying]);
    if (json === shownJson) return;
    shownJson = json;
    setChildren(byId("debug-state"), ...(moment ? stateLists(moment) : []));
    setChildren(tables, ...blocks.map((block) => blockElement(block, editor)));
    if (!blocks.length && !moment)
      setChildren(tables, createElement("p", { className: "hint" }, placeholder));
    if (moment) tables.scrollTop = tables.scrollHeight;
  };
  const requestTrace = () => {
    const line = onlyLine.checked ? editor.cursorLine.value : null;
    session.trace(toggle.ariaExpanded === "true" ? { line } : null);
  };
  /** Whether the user has opened or closed the panel, which holds until another script is opened. */
  let userWantsOpen: boolean | undefined;
  const expand = (isOpen: boolean) => {
    if (toggle.ariaExpanded === String(isOpen)) return;
    toggle.ariaExpanded = String(isOpen);
    requestTrace();
  };
  toggle.onclick = () => {
    userWantsOpen = toggle.ariaExpanded !== "true";
    expand(userWantsOpen);
  };
  session.picture.subscribe((picture) => {
    const isExercise =
      picture !== null && picture.height <= MAX_EXERCISE_HEIGHT && !picture.frameCount;
    if (!picture) userWantsOpen = undefined;
    // Errors come and go as the user types, and must not shake the page.
    else if (!picture.moment?.isAtEnd || isExercise) {
      expand(userWantsOpen ?? (picture.moment !== null || isExercise));
    }
  });
  onlyLine.onchange = requestTrace;
  editor.cursorLine.subscribe(() => {
    if (onlyLine.checked) requestTrace();
  });
  for (const signal of [session.picture, session.tables, session.isPlaying])
    signal.subscribe(update);
}
