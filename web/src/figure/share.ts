// The part of the Share dialog that offers the open script as a figure.

import { copyToClipboard } from "../clipboard";
import { byId, byIdAs, createElement, showToast } from "../dom";
import { builtInFiles } from "../embedded";
import type { Session } from "../session";
import { figureLink } from "../share-link";

function offer(id: string, text: string, confirmation: string): void {
  byIdAs(id, HTMLInputElement).value = text;
  byId(`copy-${id}`).onclick = async () => {
    byIdAs("share-dialog", HTMLDialogElement).close();
    if (await copyToClipboard({ "text/plain": text })) showToast(confirmation);
  };
}

export async function offerFigureLink(session: Session, name: string): Promise<void> {
  const src = await figureLink(session.input);
  const title = name.replace(/\.scan$/i, "");
  const frame = createElement("iframe", { src, title, width: "720", height: "440" });
  frame.setAttribute("loading", "lazy");
  frame.setAttribute("style", "max-width: 100%; border: 0");
  offer("figure-link", src, "Copied the link.");
  offer("figure-frame", frame.outerHTML, "Copied the HTML.");
  const missing = [...session.requestedFiles].filter((it) => !builtInFiles().has(it)).join(", ");
  byId("figure-files").textContent =
    missing && `A figure cannot read your files, and this script needs ${missing}.`;
}
