// Prints a lesson as a worksheet or as its key. `print.css` decides what each of them shows.

import { byId, createElement, setChildren } from "../dom";
import { type Lesson, solutionOf } from "./catalog";
import type { Lessons } from "./lessons";
import { Progress } from "./progress";

/** For each widget, a function that returns its unfinished work. */
const widgetWork = new Set<() => Promise<void>>();

/** Has printing wait for a widget's work, until `signal` is aborted. */
export function waitBeforePrinting(work: () => Promise<void>, signal: AbortSignal): void {
  widgetWork.add(work);
  signal.addEventListener("abort", () => widgetWork.delete(work));
}

/** Returns the solution for a printed key. As on the screen, it is shown only after a check. */
function solutionElements(lesson: Lesson): HTMLElement[] {
  const solution = solutionOf(lesson);
  if (solution === undefined) return [];
  const wasChecked = new Progress(lesson.id).get("scores") !== undefined;
  return [
    createElement("h2", {}, "Solution"),
    wasChecked
      ? createElement("pre", {}, solution.trimEnd())
      : createElement("p", {}, "To print the solution, first press Check above the editor."),
  ];
}

/** Adds the answers and unfolds the hints. Returns a function that takes them away again. */
function showKey(lesson: Lesson): () => void {
  const folded = [...document.querySelectorAll<HTMLDetailsElement>("details.hint:not([open])")];
  const section = byId("printed-solution");
  for (const hint of folded) hint.open = true;
  setChildren(section, ...solutionElements(lesson));
  document.body.classList.add("prints-key");
  return () => {
    for (const hint of folded) hint.open = false;
    setChildren(section);
    document.body.classList.remove("prints-key");
  };
}

export function setUpPrinting(lessons: Lessons): void {
  let hideKey: (() => void) | undefined;
  const restore = () => {
    hideKey?.();
    hideKey = undefined;
  };
  addEventListener("afterprint", restore);
  const printLesson = async (isKey: boolean) => {
    await Promise.all([...widgetWork].map((work) => work()));
    // A picture is drawn in the frame after its run.
    await new Promise(requestAnimationFrame);
    // A browser that has refused to print sends no `afterprint`.
    restore();
    if (isKey && lessons.current.value) hideKey = showKey(lessons.current.value);
    print();
  };
  byId("print-worksheet").onclick = () => printLesson(false);
  byId("print-key").onclick = () => printLesson(true);
}
