// The part of the Share dialog that downloads a copy of the page with lessons and files inside.

import { byId, byIdAs, createElement, setChildren } from "../dom";
import { download } from "../download";
import { builtInFiles, pageWith } from "../embedded";
import { extensionOf } from "../file-formats";
import type { Bytes } from "../messages";
import { type Lesson, blocksOf } from "./catalog";
import type { Lessons } from "./lessons";

type Files = Map<string, Bytes>;

/** Shows a checkbox for each item, and returns a function that gives the ticked ones. */
function checklist<T>(id: string, items: [item: T, label: string, isTicked: boolean][]): () => T[] {
  const rows = items.map(([item, label, checked]) => {
    const box = createElement("input", { type: "checkbox", checked });
    return { item, box, element: createElement("label", {}, box, " ", label) };
  });
  const list = byId(id);
  setChildren(list, list.querySelector("legend"), ...rows.map(({ element }) => element));
  list.hidden = rows.length === 0;
  return () => rows.filter(({ box }) => box.checked).map(({ item }) => item);
}

/** Returns the names of the files that lessons read, also through a script that they use. */
function filesNeededBy(lessons: Lesson[], files: Files): Set<string> {
  const needed = new Set(lessons.flatMap(({ view }) => view.dataFiles));
  // The loop also reaches the names that it adds.
  for (const name of needed) {
    if (extensionOf(name).toLowerCase() !== ".scan") continue;
    const script = new TextDecoder().decode(files.get(name));
    for (const other of files.keys()) {
      if (script.includes(`"${other}"`) || script.includes(`/${other}"`)) needed.add(other);
    }
  }
  return needed;
}

/** Returns the open lesson, the page's own and the user's, each once. */
async function lessonsOnOffer(lessons: Lessons, current: Lesson): Promise<Lesson[]> {
  const all = [
    current,
    ...(await lessons.readSet(lessons.embedded)),
    ...(await lessons.readStored()),
  ];
  return all.filter(({ id }, index) => all.findIndex((it) => it.id === id) === index);
}

export async function offerPageCopy(lessons: Lessons): Promise<void> {
  const current = lessons.current.value;
  if (!current) return;
  const { workspace, embedded } = lessons;
  const offered = await lessonsOnOffer(lessons, current);
  const files = new Map([...builtInFiles(), ...workspace.readableFiles]);
  const includesSolutions = byIdAs("copy-solutions", HTMLInputElement);
  const button = byIdAs("download-page", HTMLButtonElement);
  includesSolutions.checked = false;
  byId("copy-solutions-row").hidden = !offered.some((it) => blocksOf(it.view, "solution").length);

  // Of several versions of one file, only the first is ticked.
  const isFirst = (lesson: Lesson) => offered.find(({ name }) => name === lesson.name) === lesson;
  const sorted = offered.toSorted((a, b) => a.name.localeCompare(b.name, [], { numeric: true }));
  const tickedLessons = checklist(
    "copied-lessons",
    sorted.map((it) => [it, `${it.view.title} (${it.name})`, isFirst(it)]),
  );
  const named = filesNeededBy(offered, files);
  const assets = workspace.store.files.filter(({ kind }) => kind === "asset").map((it) => it.name);

  /** Reads the lessons as they will be copied, so that a solution's own files go with it. */
  const readCopies = async () => {
    const copies = tickedLessons().map(({ name, text, view }) =>
      lessons.read({ name, text: includesSolutions.checked ? text : view.withoutSolution }),
    );
    return (await Promise.all(copies)).filter((it) => it !== undefined);
  };
  const update = async () => {
    button.disabled = true;
    const copies = await readCopies();
    const needed = filesNeededBy(copies, files);
    const names = [...new Set([...needed, ...embedded.files.keys(), ...assets])].sort();
    // A file that no lesson names was put into this page on purpose.
    const isWanted = (name: string) =>
      needed.has(name) || (embedded.files.has(name) && !named.has(name));
    const tickedFiles = checklist(
      "copied-files",
      names.filter((name) => files.has(name)).map((name) => [name, name, isWanted(name)]),
    );
    const missing = names.filter((name) => !files.has(name)).join(", ");
    byId("uncopied-files").textContent =
      missing && `The copy will lack ${missing}. Open that first.`;
    button.disabled = copies.length === 0;
    button.onclick = async () => {
      const chosen = tickedFiles();
      const data = new Map([...files].filter(([name]) => chosen.includes(name)));
      const stem = copies.length === 1 ? copies[0]?.name.replace(/\.[^.]*$/, "") : "lessons";
      byIdAs("share-dialog", HTMLDialogElement).close();
      download(`${stem}.html`, await pageWith({ lessons: copies, files: data }));
    };
  };
  byId("copied-lessons").onchange = includesSolutions.onchange = update;
  await update();
}
