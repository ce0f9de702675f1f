// The pane beside the editor: a lesson's notes, with a widget in the place of each block.

import { byId, createButton, createElement, setChildren } from "../dom";
import type { Engine } from "../engine";
import { showTab } from "../layout";
import { noticeElement } from "../panels/notices";
import type { Script } from "../storage";
import { showBlocks } from "./blocks";
import { type Lesson, isNamedAfter, starterOf } from "./catalog";
import type { Lessons } from "./lessons";
import { Progress } from "./progress";

/** Shows one of the pane's two pages. Each keeps its place while the other is shown. */
export function showPage(page: "notes" | "results"): void {
  byId("lesson").dataset.page = page;
  for (const it of ["notes", "results"]) byId(`show-${it}`).ariaPressed = String(it === page);
}

/** Keeps a point such as (0, 3) on one line. A no-break space would be copied into scripts. */
function keepPointsWhole(article: HTMLElement): void {
  for (const element of article.querySelectorAll("p, li, td, th, strong, em")) {
    for (const node of [...element.childNodes].filter((it) => it instanceof Text)) {
      const pieces = node.data.split(/(\([^(),]{1,7}(?:,\s[^(),]{1,7}){1,3}\))/);
      const point = (text: string) => createElement("span", { className: "point" }, text);
      node.replaceWith(...pieces.map((piece, index) => (index % 2 ? point(piece) : piece)));
    }
  }
}

const linkButton = (label: string, onclick: () => unknown) => createButton(label, onclick, "link");

/** Offers the work that was done on another version, since only the student knows if it is one. */
function offerOfWork(other: Lesson, lesson: Lesson, lessons: Lessons): HTMLElement {
  const copy = () => {
    lessons.copyWork(other, lesson);
    byId("lesson-body").focus();
  };
  const decline = () => {
    new Progress(lesson.id).set(`unrelated:${other.id}`, true);
    new Progress(other.id).set(`unrelated:${lesson.id}`, true);
    notice.remove();
    byId("lesson-body").focus();
  };
  const script = lessons.answerTo(other)?.name ?? other.name;
  const isEarlier = lessons.isContinuedElsewhere(lesson);
  const notice = noticeElement(
    isEarlier
      ? `Your later work is in ${script}, with another version of this lesson.`
      : `You have work on “${other.view.title}”, in ${script}. This may be a new version of that lesson.`,
    isEarlier && linkButton("Open that version", () => lessons.open(other)),
    linkButton(isEarlier ? "Copy that work here" : "Continue with my work", copy),
    linkButton("It is another lesson", decline),
  );
  return notice;
}

/** Offers a script that was opened before the lesson or with it, as in another browser. */
function offerOfScript({ id, name }: Script, lesson: Lesson, lessons: Lessons): HTMLElement {
  const adopt = () => {
    lessons.workspace.open(id);
    lessons.adoptOpenScript(lesson);
    lessons.workspace.editor.focus();
  };
  return noticeElement(`${name} is in your files.`, linkButton("Continue with it", adopt));
}

async function noticesAbout(lesson: Lesson, lessons: Lessons): Promise<HTMLElement[]> {
  const others = await lessons.otherVersionsOf(lesson);
  const notices = others.map((other) => offerOfWork(other, lesson, lessons));
  const isUnchanged = lessons.answerTo(lesson)?.text === starterOf(lesson);
  for (const script of isUnchanged ? lessons.workspace.store.scripts : []) {
    if (script.lesson || !isNamedAfter(lesson, script)) continue;
    notices.push(offerOfScript(script, lesson, lessons));
  }
  const missing = lessons.missingFilesOf(lesson);
  if (missing.length > 0) {
    const open = linkButton("Open a file", () => byId("file-input").click());
    notices.push(noticeElement(`This lesson needs ${missing.join(", ")}.`, open));
  }
  const namesake = lessons.embedded.lessons.findIndex(({ name }) => name === lesson.name);
  if (!lesson.set && namesake >= 0) {
    const open = linkButton("Open it", () => lessons.openAt(lessons.embedded, namesake));
    notices.push(noticeElement(`This page has another version of ${lesson.name}.`, open));
  }
  return notices;
}

function offerNextLesson({ set, name }: Lesson, lessons: Lessons): void {
  const next = (set?.lessons.findIndex((file) => file.name === name) ?? 0) + 1;
  for (const button of document.querySelectorAll<HTMLElement>(".next-lesson")) {
    button.hidden = !set?.lessons[next];
    button.onclick = () => set && lessons.openAt(set, next);
  }
}

export function setUpLessonPane(lessons: Lessons, helper: Engine): void {
  const { lessonId } = lessons.workspace;
  const body = byId("lesson-body");
  let widgets = new AbortController();
  let shownId: string | undefined;
  // The pane takes its room before its lesson is read, so that the editor does not jump.
  lessonId.subscribe((id) => {
    document.body.classList.toggle("has-lesson", id !== undefined);
    if (id === undefined && document.body.dataset.tab === "lesson") showTab("code");
  });
  lessons.current.subscribe((lesson) => {
    widgets.abort();
    const { signal } = (widgets = new AbortController());
    const scrollTop = lesson?.id === shownId ? body.scrollTop : 0;
    shownId = lesson?.id;
    byId("lesson-title").textContent = lesson?.view.title ?? "";
    for (const id of ["lesson-notices", "lesson-text"]) setChildren(byId(id));
    if (!lesson) return;
    showPage("notes");
    // The library writes this HTML, in which all that the lesson's author wrote is escaped.
    byId("lesson-text").innerHTML = lesson.view.html;
    keepPointsWhole(byId("lesson-text"));
    showBlocks(lesson, lessons.workspace, helper, signal);
    body.scrollTop = scrollTop;
    byId("show-results").hidden = lesson.view.parts.length === 0;
    offerNextLesson(lesson, lessons);
    void noticesAbout(lesson, lessons).then((notices) => {
      if (!signal.aborted) setChildren(byId("lesson-notices"), ...notices);
    });
  });
  byId("show-notes").onclick = () => showPage("notes");
  byId("show-results").onclick = () => showPage("results");
  byId("close-lesson").onclick = () => {
    lessonId.value = undefined;
    lessons.workspace.editor.focus();
  };
}
