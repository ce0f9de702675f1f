// Opens lessons from their files, and tells their author what `scan check` would.

import { showToast } from "../dom";
import type { Engine } from "../engine";
import { showNotice } from "../panels/notices";
import type { LessonFile } from "../protocol";
import { type Lesson, describeProblem } from "./catalog";
import type { Lessons } from "./lessons";

/** How long the check of one lesson may take, in seconds. Its keys can lift their own limits. */
const CHECK_TIME = 60;

/** Stores the lessons, opens the first, and checks each in the background. */
export async function openLessonFiles(files: LessonFile[], lessons: Lessons, helper: Engine) {
  const read = await Promise.all(files.map((file) => lessons.read(file)));
  const opened = read.filter((lesson) => lesson !== undefined);
  for (const lesson of opened) {
    await deleteUnusedDrafts(lesson, lessons);
    lessons.store(lesson);
  }
  if (!opened[0]) return;
  lessons.open(opened[0]);
  if (opened.length > 1) showToast(`Added ${opened.length} lessons. Course lists them.`);
  const readable = lessons.workspace.readableFiles;
  const hasData = (lesson: Lesson) => lesson.view.dataFiles.every((name) => readable.has(name));
  // The pane asks for missing data. Malformed lessons are included, as their notices are gone.
  void check(
    files.filter((_, index) => !read[index] || hasData(read[index])),
    helper,
  );
}

/** Moves to Deleted the earlier versions of a file on which no work was done. */
async function deleteUnusedDrafts(lesson: Lesson, lessons: Lessons): Promise<void> {
  const { store } = lessons.workspace;
  for (const old of await lessons.readStored()) {
    const isSameFile = old.name === lesson.name && old.view.title === lesson.view.title;
    if (old.id === lesson.id || !isSameFile || lessons.hasWork(old)) continue;
    const starters = store.scripts.filter((script) => script.lesson === old.id);
    for (const { id } of [old, ...starters]) store.update(id, { isDeleted: true });
  }
}

async function check(files: LessonFile[], helper: Engine): Promise<void> {
  const engine = helper.fork();
  const giveUp = () => engine.interrupt(new Error(`that takes over ${CHECK_TIME} seconds`));
  for (const file of files) {
    const timer = setTimeout(giveUp, CHECK_TIME * 1000);
    try {
      const { problems } = await engine.request({ kind: "checkLesson", file });
      for (const problem of problems.reverse()) showNotice(describeProblem(file.name, problem));
    } catch (error) {
      showNotice(`${file.name} could not be checked: ${(error as Error).message}.`);
    }
    clearTimeout(timer);
  }
  engine.interrupt();
}
