// The dialog that shares the script, its figure and the lesson.

import { copyToClipboard } from "../clipboard";
import { byId, byIdAs, createElement, showToast } from "../dom";
import { builtInFiles } from "../embedded";
import { type Lesson, solutionOf } from "../lesson/catalog";
import type { Lessons } from "../lesson/lessons";
import { offerPageCopy } from "../lesson/page-copy";
import { figureLink, lessonLink, shareLink } from "../share-link";
import type { Workspace } from "../workspace";

const dialog = () => byIdAs("share-dialog", HTMLDialogElement);

/** Puts a text in a field, makes the button beside it copy that, and returns the field. */
function offer(id: string, text: string, noun = "link"): HTMLInputElement {
  const field = byIdAs(id, HTMLInputElement);
  field.value = text;
  byId(`copy-${id}`).onclick = async () => {
    dialog().close();
    if (await copyToClipboard({ "text/plain": field.value })) showToast(`Copied the ${noun}.`);
  };
  return field;
}

async function offerFigure({ session, name }: Workspace): Promise<void> {
  const src = await figureLink(session.input);
  const title = name.replace(/\.scan$/i, "");
  const frame = createElement("iframe", { src, title, width: "720", height: "440" });
  frame.setAttribute("loading", "lazy");
  frame.setAttribute("style", "max-width: 100%; border: 0");
  offer("figure-link", src);
  offer("figure-frame", frame.outerHTML, "HTML");
  const missing = [...session.requestedFiles].filter((it) => !builtInFiles().has(it)).join(", ");
  byId("figure-files").textContent =
    missing && `A figure cannot read your files, and this script needs ${missing}.`;
}

/** Offers the link to a lesson, which has no solution until the user asks for it. */
async function offerLesson(lesson: Lesson): Promise<HTMLInputElement> {
  const { name, text, view } = lesson;
  const withSolution = await lessonLink({ name, text });
  const withoutSolution = await lessonLink({ name, text: view.withoutSolution });
  const link = offer("lesson-link", withoutSolution);
  const checkbox = byIdAs("share-solution", HTMLInputElement);
  checkbox.checked = false;
  checkbox.onchange = () => (link.value = checkbox.checked ? withSolution : withoutSolution);
  byId("share-solution-row").hidden = solutionOf(lesson) === undefined;
  const names = view.dataFiles.join(", ");
  byId("unshared-files").textContent = names && `The link does not hold ${names}. Send that too.`;
  return link;
}

export async function showShareDialog(lessons: Lessons): Promise<void> {
  const { workspace, current } = lessons;
  let link = offer("link", await shareLink({ name: workspace.name, ...workspace.session.input }));
  await offerFigure(workspace);
  if (current.value) link = await offerLesson(current.value);
  await offerPageCopy(lessons);
  byId("share-lesson").hidden = !current.value;
  byId("local-link").hidden = location.protocol !== "file:";
  dialog().showModal();
  link.select();
}
