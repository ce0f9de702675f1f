// Brings in the files that the user opens or drops. None replaces a file unless the user says so.

import { MAX_SCRIPT_BYTES } from "./compression";
import { showToast } from "./dom";
import type { Engine } from "./engine";
import {
  FONT,
  LESSON,
  PICTURE,
  RECORDING,
  TEXT,
  checkAsset,
  cleanName,
  decodeText,
  usageOf,
} from "./file-formats";
import { openRecording } from "./input/recording-file";
import { openLessonFiles } from "./lesson/open-files";
import type { Lessons } from "./lesson/lessons";
import type { Bytes } from "./messages";
import { showNotice } from "./panels/notices";
import type { LessonFile } from "./protocol";
import { type UserFile, newScript } from "./storage";
import type { Workspace } from "./workspace";

async function bytesOf(file: File) {
  if (file.size > MAX_SCRIPT_BYTES) throw new Error("it is over the limit of 64 MiB");
  return new Uint8Array(await file.arrayBuffer());
}

/** Stores files, and opens the first lesson, or else the first script that nothing else reads. */
export async function importFiles(files: File[], lessons: Lessons, helper: Engine) {
  const { workspace } = lessons;
  const { store, script: scriptBefore } = workspace;
  const lessonFiles: LessonFile[] = [];
  const isLessonData = (name: string) =>
    lessons.current.value?.view.dataFiles.includes(name) === true ||
    lessonFiles.some(({ text }) => text.includes(name));

  const storeFile = async (file: File, name: string): Promise<UserFile> => {
    const isAsset = FONT.test(name) || PICTURE.test(name);
    const bytes = await bytesOf(file);
    if (isAsset) await checkAsset(name, bytes, helper);
    else if (!TEXT.test(name) && !workspace.reads(name) && !isLessonData(name)) {
      await checkAsset(name, bytes, helper).catch(() => {
        throw new Error("Scan reads plain text, fonts, and PNG, GIF, BMP, TGA or Netpbm pictures");
      });
    }
    const contents = TEXT.test(name) ? await decodeText(bytes, helper) : bytes;
    const namesake = store.named(name);
    if (namesake && store.holds(namesake.id, contents)) return namesake;
    if (typeof contents !== "string") return store.addAsset(name, contents);
    return store.put(newScript({ name, text: contents, overrides: [] }));
  };

  const imports: { name: string; file: UserFile }[] = [];
  const refusals: string[] = [];
  const isDependency = (name: string) =>
    lessonFiles.length > 0 ||
    isLessonData(name) ||
    (name !== workspace.name && workspace.reads(name)) ||
    imports.some(({ file }) => file.kind === "script" && file.text.includes(`"${name}"`));
  const recordings = new Map<string, Bytes>();
  const isLesson = (file: File) => LESSON.test(file.name);
  // Lessons and scripts tell which of the later files are their data.
  const rank = (file: File) => (isLesson(file) ? 0 : RECORDING.test(file.name) ? 2 : 1);
  for (const file of files.toSorted((a, b) => rank(a) - rank(b))) {
    const name = cleanName(file.name) ?? `untitled${file.name}`;
    try {
      if (RECORDING.test(name) && !isDependency(name)) recordings.set(name, await bytesOf(file));
      else if (!isLesson(file)) imports.push({ name, file: await storeFile(file, name) });
      else lessonFiles.push({ name, text: await decodeText(await bytesOf(file), helper) });
    } catch (error) {
      refusals.push(`${name} was not opened: ${(error as Error).message}.`);
    }
  }
  const main = imports.find(({ name, file }) => file.kind === "script" && !isDependency(name));
  if (main) workspace.openUnlessEdited(main.file.id, scriptBefore);
  await openLessonFiles(lessonFiles, lessons, helper);
  await openOneRecording(recordings, workspace, helper);

  const usages = imports
    .filter((it) => it !== main && lessonFiles.length === 0 && !isLessonData(it.name))
    .map(({ file }) => usageOf(file.name));
  if (usages.length > 0) showToast(`Added. In a script, write ${usages.join(" or ")}.`);
  for (const refusal of refusals) showNotice(refusal);
  for (const { name, file } of imports) {
    const namesake = store.named(name);
    if (!namesake || namesake.id === file.id) continue;
    showNotice(`You already have a different ${name}, so the new one is ${file.name}.`, {
      label: `Replace ${name}`,
      run: () => replaceFile(namesake, file, workspace),
    });
  }
}

/** Opens the recording that is named after the open script, or else the first. */
async function openOneRecording(files: Map<string, Bytes>, workspace: Workspace, helper: Engine) {
  const ownName = workspace.name.replace(/\.\w+$/, ".input");
  const [chosen] = files.has(ownName) ? [ownName] : files.keys();
  for (const [name, bytes] of files) {
    if (name === chosen) await openRecording(name, bytes, workspace.session, helper);
    else showNotice(`${name} was not opened: a script has one recording at a time.`);
  }
}

/** Deletes a file and gives its name to another, and offers to undo that. */
function replaceFile(old: UserFile, replacement: UserFile, workspace: Workspace): void {
  const { store } = workspace;
  if (workspace.script.id === old.id) workspace.open(replacement.id);
  store.update(old.id, { isDeleted: true });
  const lesson = old.kind === "script" ? old.lesson : undefined;
  store.update(replacement.id, { name: old.name, lesson });
  showNotice(`The old ${old.name} is now among the deleted files.`, {
    label: "Undo",
    run() {
      store.update(replacement.id, { name: replacement.name, lesson: undefined });
      store.update(old.id, { isDeleted: false });
    },
  });
}
