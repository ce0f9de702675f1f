// Prints a lesson as a worksheet or as its key. `print.css` decides what each of them shows.

import { byId, createElement, setChildren } from "../dom";
import { blocksOf } from "./catalog";
import type { Lessons } from "./lessons";

const PREPARE = "scan:prepare-print";

/** Has printing wait for a widget's work, until `signal` is aborted. */
export function waitBeforePrinting(work: () => Promise<void>, signal: AbortSignal): void {
  const add = (event: Event) => (event as CustomEvent<Promise<void>[]>).detail.push(work());
  addEventListener(PREPARE, add, { signal });
}

/** Adds the solution and unfolds the hints, until the printing is over. */
function showKey(lessons: Lessons): void {
  const lesson = lessons.current.value;
  const solution = lesson ? blocksOf(lesson.view, "solution").join("").trimEnd() : "";
  const folded = [...document.querySelectorAll<HTMLDetailsElement>("details.hint:not([open])")];
  const section = byId("printed-solution");
  for (const hint of folded) hint.open = true;
  if (solution) {
    setChildren(section, createElement("h2", {}, "Solution"), createElement("pre", {}, solution));
  }
  document.body.classList.add("prints-key");
  const restore = () => {
    for (const hint of folded) hint.open = false;
    setChildren(section);
    document.body.classList.remove("prints-key");
  };
  addEventListener("afterprint", restore, { once: true });
}

export function setUpPrinting(lessons: Lessons): void {
  const printLesson = async (isKey: boolean) => {
    const detail: Promise<void>[] = [];
    dispatchEvent(new CustomEvent(PREPARE, { detail }));
    await Promise.all(detail);
    // A picture is drawn in the frame after its run.
    await new Promise(requestAnimationFrame);
    if (isKey) showKey(lessons);
    print();
  };
  byId("print-worksheet").onclick = () => printLesson(false);
  byId("print-key").onclick = () => printLesson(true);
}
