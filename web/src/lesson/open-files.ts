// Opens lessons from their files, and tells their author what `scan check` would.

import { showToast } from "../dom";
import type { Engine } from "../engine";
import { clearNotices, showNotice } from "../panels/notices";
import type { LessonFile } from "../protocol";
import { type Lesson, describeProblem, solutionOf } from "./catalog";
import type { Lessons } from "./lessons";

/** How long the check of one lesson may take, in seconds. Its keys can lift their own limits. */
const CHECK_TIME = 60;

/** The lessons whose check waits for their data files, by name. */
const unchecked = new Map<string, Lesson>();

/** Stores the lessons and opens the first. Then checks each whose data files have all come. */
export async function openLessonFiles(files: LessonFile[], lessons: Lessons, helper: Engine) {
  // The mistakes of a file's earlier version may have been mended.
  if (files.length > 0) clearNotices();
  const read = await Promise.all(files.map((file) => lessons.read(file)));
  const opened = read.filter((lesson) => lesson !== undefined);
  for (const lesson of opened) {
    await deleteUnusedDrafts(lesson, lessons);
    await lessons.store(lesson);
    unchecked.set(lesson.name, lesson);
  }
  if (opened[0]) {
    lessons.open(opened[0]);
    // That has cleared the notices, so a malformed file must give its errors again.
    for (const file of files.filter((_, index) => !read[index])) await lessons.read(file);
  }
  if (opened.length > 1) showToast(`Added ${opened.length} lessons. Course lists them.`);
  const ready = [...unchecked.values()].filter((it) => lessons.missingFilesOf(it).length === 0);
  for (const { name } of ready) unchecked.delete(name);
  if (ready.length > 0) void check(ready, lessons, helper);
}

/** Moves to Deleted the earlier versions of a file that have no work and no solution to lose. */
async function deleteUnusedDrafts(lesson: Lesson, lessons: Lessons): Promise<void> {
  const { store } = lessons.workspace;
  for (const old of await lessons.readStored()) {
    const isSameFile = old.name === lesson.name && old.view.title === lesson.view.title;
    if (old.id === lesson.id || !isSameFile || lessons.hasWork(old)) continue;
    if (solutionOf(old) !== undefined && solutionOf(lesson) === undefined) continue;
    const starters = store.scripts.filter((script) => script.lesson === old.id);
    for (const { id } of [old, ...starters]) store.update(id, { isDeleted: true });
  }
}

async function check(ready: Lesson[], lessons: Lessons, helper: Engine): Promise<void> {
  const engine = helper.fork();
  engine.setFiles(lessons.workspace.readableFiles);
  const passed: string[] = [];
  const giveUp = () => engine.interrupt(new Error(`that takes over ${CHECK_TIME} seconds`));
  for (const lesson of ready) {
    const { name, text } = lesson;
    const timer = setTimeout(giveUp, CHECK_TIME * 1000);
    try {
      const { problems } = await engine.request({ kind: "checkLesson", file: { name, text } });
      for (const problem of problems.reverse()) showNotice(describeProblem(name, problem));
      // A lesson with no solution is a student's copy.
      if (problems.length === 0 && solutionOf(lesson) !== undefined) passed.push(name);
    } catch (error) {
      showNotice(`${name} could not be checked: ${(error as Error).message}.`);
    }
    clearTimeout(timer);
  }
  engine.interrupt();
  if (passed.length > 0) showToast(`No mistake was found in ${passed.join(", ")}.`);
}
