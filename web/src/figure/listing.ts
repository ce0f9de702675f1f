// A script's text, coloured as in the editor.

import { Text } from "@codemirror/state";
import { createElement, setChildren } from "../dom";
import { fetchHighlights } from "../editor/highlighting";
import type { Engine } from "../engine";

/** Returns the text at once, and colours it when the language server has answered. */
export function codeElement(script: string, helper: Engine): HTMLElement {
  const doc = Text.of(script.trimEnd().split(/\r?\n/));
  const element = createElement("pre", { className: "code" }, doc.toString());
  void fetchHighlights(helper, doc).then((highlights) => {
    const pieces = document.createDocumentFragment();
    let end = 0;
    highlights.between(0, doc.length, (from, to, { spec }) => {
      const className = (spec as { class: string }).class;
      if (!className.startsWith("token-")) return;
      const token = createElement("span", { className }, doc.sliceString(from, to));
      pieces.append(doc.sliceString(end, from), token);
      end = to;
    });
    setChildren(element, pieces, doc.sliceString(end));
  });
  return element;
}
