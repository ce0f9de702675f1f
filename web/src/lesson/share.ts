// The lesson's part of the Share dialog.

import { byId, byIdAs } from "../dom";
import { lessonLink } from "../share-link";
import { type Lesson, blocksOf } from "./catalog";

/** Fills in the link to a lesson, which has no solution until the user asks for it. */
export async function offerLessonLink(lesson: Lesson | null): Promise<void> {
  byId("share-lesson").hidden = !lesson;
  if (!lesson) return;
  const { name, text, view } = lesson;
  const withSolution = await lessonLink({ name, text });
  const withoutSolution = await lessonLink({ name, text: view.withoutSolution });
  const link = byIdAs("lesson-link", HTMLInputElement);
  const checkbox = byIdAs("share-solution", HTMLInputElement);
  checkbox.checked = false;
  link.value = withoutSolution;
  checkbox.onchange = () => (link.value = checkbox.checked ? withSolution : withoutSolution);
  byId("share-solution-row").hidden = blocksOf(view, "solution").length === 0;
  const names = view.dataFiles.join(", ");
  byId("unshared-files").textContent = names && `The link does not hold ${names}. Send that too.`;
}
