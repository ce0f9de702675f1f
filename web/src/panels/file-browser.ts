// The dialog that lists the user's files, and those that were deleted.

import { byId, byIdAs, createElement, setChildren } from "../dom";
import type { Lessons } from "../lesson/lessons";
import type { UserFile } from "../storage";

const byName = (a: UserFile, b: UserFile) => a.name.localeCompare(b.name, [], { numeric: true });

/** Sets up the dialog, and returns the function that opens it. */
export function setUpFileBrowser(lessons: Lessons): () => void {
  const dialog = byIdAs("files", HTMLDialogElement);
  const { workspace } = lessons;
  const { store } = workspace;
  const button = (verb: string, name: string, run: () => void) => {
    // The second click of a double click would land on the row that has taken this one's place.
    const onclick = ({ detail }: MouseEvent) => detail < 2 && run();
    const ariaLabel = `${verb} ${name}`;
    return createElement("button", { className: "link", ariaLabel, onclick }, verb);
  };
  const row = (file: UserFile) => {
    const { id, name, kind } = file;
    const save = () => {
      // The dialog would cover what the page says about the download.
      dialog.close();
      workspace.download(file);
    };
    const open = () => {
      dialog.close();
      if (kind === "lesson") return void lessons.openStored(id);
      workspace.open(id);
      workspace.editor.focus();
    };
    return createElement(
      "li",
      { ariaCurrent: String(id === workspace.script.id) },
      kind !== "asset"
        ? createElement("button", { onclick: open }, name)
        : createElement("span", {}, name),
      button("Rename", name, () => workspace.rename(id, prompt("The new name:", name) ?? name)),
      button("Save", name, save),
      button("Delete", name, () => workspace.delete(id)),
    );
  };
  const deletedRow = ({ id, name }: UserFile) => {
    const restore = button("Restore", name, () => store.update(id, { isDeleted: false }));
    return createElement("li", {}, createElement("span", {}, name), restore);
  };
  const update = () => {
    setChildren(byId("user-files"), ...store.files.sort(byName).map(row));
    setChildren(byId("deleted-files"), ...store.deletedFiles.sort(byName).map(deletedRow));
    byId("deleted").hidden = store.deletedFiles.length === 0;
    // The button that had the focus may have gone with its row.
    if (!dialog.contains(document.activeElement)) byId("user-files").focus();
  };
  byId("erase").onclick = () => {
    if (confirm("Erase the deleted files? This cannot be undone.")) void store.eraseDeleted();
  };
  store.subscribe(() => dialog.open && update());
  return () => {
    update();
    dialog.showModal();
  };
}
