// The dialog that lists the user's files, and those that were deleted.

import { byId, byIdAs, createElement, setChildren } from "../dom";
import { download } from "../download";
import type { UserFile } from "../storage";
import type { Workspace } from "../workspace";

const byName = (a: UserFile, b: UserFile) => a.name.localeCompare(b.name, [], { numeric: true });

/** Sets up the dialog, and returns the function that opens it. */
export function setUpFileBrowser(workspace: Workspace): () => void {
  const dialog = byIdAs("files", HTMLDialogElement);
  const { store } = workspace;
  const button = (verb: string, name: string, onclick: () => void) =>
    createElement("button", { className: "link", ariaLabel: `${verb} ${name}`, onclick }, verb);
  const row = ({ id, name, kind }: UserFile) => {
    const open = () => {
      dialog.close();
      workspace.open(id);
      workspace.editor.focus();
    };
    return createElement(
      "li",
      { ariaCurrent: String(id === workspace.script.id) },
      kind === "script"
        ? createElement("button", { onclick: open }, name)
        : createElement("span", {}, name),
      button("Rename", name, () => workspace.rename(id, prompt("The new name:", name) ?? name)),
      button("Save", name, () => download(name, store.contentsOf(id))),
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
