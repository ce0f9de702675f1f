// The dialog that lists the lessons with the student's progress. It also greets a first visit.

import { type Child, byId, byIdAs, createElement, setChildren } from "../dom";
import { type Lesson, blocksOf, describeScore, totalMarksOf } from "./catalog";
import type { Lessons } from "./lessons";
import { Progress } from "./progress";

const dialog = () => byIdAs("course-dialog", HTMLDialogElement);

function lessonRow(lesson: Lesson, lessons: Lessons): HTMLElement {
  const { id, name, view, set } = lesson;
  const progress = new Progress(id);
  const best = progress.get("scores")?.best.total;
  const outOf = totalMarksOf(lesson);
  const questions = blocksOf(view, "question");
  const answered = questions.filter((question) => progress.isDone(question)).length;
  const isStarted = best !== undefined || lessons.hasWork(lesson);
  const facts = [
    !set && (lessons.workspace.store.get(id)?.name ?? name),
    lessons.isContinuedElsewhere(lesson) && "continued in another version",
    isStarted &&
      outOf > 0 &&
      (best === undefined ? "not checked" : `best ${describeScore(best, outOf)}`),
    isStarted && questions.length > 0 && `questions ${answered} of ${questions.length}`,
  ];
  const isDone = isStarted && (best ?? 0) >= outOf && answered === questions.length;
  const onclick = () => {
    dialog().close();
    lessons.open(lesson);
  };
  const button = createElement(
    "button",
    { onclick, ariaCurrent: String(id === lessons.current.value?.id) },
    createElement("span", {}, view.title),
    createElement("small", {}, facts.filter(Boolean).join(" · ")),
  );
  return createElement("li", { className: isDone ? "passed" : "" }, button);
}

async function listLessons(lessons: Lessons): Promise<void> {
  const list = (heading: string, items: Lesson[]): Child[] => [
    items.length > 0 && createElement("h3", {}, heading),
    items.length > 0 && createElement("ol", {}, ...items.map((it) => lessonRow(it, lessons))),
  ];
  const stored = (await lessons.readStored()).filter(({ set }) => !set);
  setChildren(
    byId("lesson-lists"),
    ...list("This page’s lessons", await lessons.readSet(lessons.embedded)),
    ...list("Lessons that you have opened", stored),
    ...list("The course", await lessons.readSet(lessons.course)),
  );
}

function show(lessons: Lessons, isFirstVisit: boolean): void {
  byId("welcome").hidden = !isFirstVisit;
  byId("course-heading").textContent = isFirstVisit ? "Welcome to Scan" : "Course";
  setChildren(byId("lesson-lists"));
  void listLessons(lessons);
  dialog().showModal();
}

/** Offers the lessons on a first visit, or opens a teacher's lesson if there is only one. */
export function showWelcome(lessons: Lessons): void {
  if (lessons.embedded.lessons.length === 1) return void lessons.openAt(lessons.embedded, 0);
  show(lessons, true);
  byId("start-course").focus();
}

/** Sets up the dialog, and returns the function that opens it. */
export function setUpCourseDialog(lessons: Lessons): () => void {
  const { embedded, course } = lessons;
  byId("start-course").onclick = () => {
    dialog().close();
    void lessons.openAt(embedded.lessons.length > 0 ? embedded : course, 0);
  };
  // The dialog would hide what a link opens in this tab.
  let scriptId: string | undefined;
  lessons.workspace.openScript.subscribe(({ id }) => {
    if (id !== scriptId) dialog().close();
    scriptId = id;
  });
  return () => show(lessons, false);
}
