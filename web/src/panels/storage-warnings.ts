// Tells the user about work that the browser does not keep, or keeps somewhere else.

import { byId, createElement, setChildren } from "../dom";
import { download } from "../download";
import type { FileStore, UserFile } from "../storage";
import { noticeElement, showNotice } from "./notices";

export function setUpStorageWarnings(store: FileStore): void {
  const warning = ({ id, name }: UserFile) => {
    const onclick = () => download(name, store.contentsOf(id));
    return noticeElement(
      `This browser is not keeping ${name}. Its storage is full or turned off.`,
      createElement("button", { className: "link", onclick }, `Save ${name}`),
    );
  };
  let shownNames = "";
  const update = () => {
    // A screen reader would read the warning again at every key.
    const names = store.unsaved.map((file) => file.name).join("/");
    if (names !== shownNames) setChildren(byId("storage-warning"), ...store.unsaved.map(warning));
    shownNames = names;
  };
  store.subscribe(update);
  update();
  addEventListener("beforeunload", (event) => {
    if (store.unsaved.length > 0) event.preventDefault();
  });
  const hasStorageByPath = location.protocol === "file:" && navigator.userAgent.includes("Firefox");
  if (hasStorageByPath && store.files.length === 0) {
    showNotice(
      "Firefox keeps separate files for each copy of this page. To find earlier work, open the copy " +
        "that you used then, with the same name and in the same folder.",
    );
  }
}
