// The dialog that searches the language reference.

import { Text } from "@codemirror/state";
import { byId, byIdAs, createElement, setChildren } from "../dom";
import { type ReferenceEntry, lspRequest } from "../editor/lsp";
import type { Engine } from "../engine";
import { renderMarkdown } from "../markdown";

/** Ranks a match from 0, the best. No match is -1. */
function rank({ name, form, markdown }: ReferenceEntry, query: string): number {
  const [summary = ""] = markdown.split("\n");
  const startsWords = (text: string) => {
    const words = text.toLowerCase().split(/[^\p{L}\d]+/u);
    // A plural also finds its singular.
    const stems = query.split(/\s+/).map((it) => it.replace(/(\w{3})s$/, "$1"));
    return stems.every((stem) => words.some((word) => word.startsWith(stem)));
  };
  return [
    name.toLowerCase() === query,
    name.toLowerCase().startsWith(query),
    startsWords(summary),
    form.toLowerCase().includes(query),
    startsWords(markdown),
  ].indexOf(true);
}

function article({ form, section, markdown: text }: ReferenceEntry, open: boolean): HTMLElement {
  const tag = createElement("span", { className: "tag" }, section);
  const summary = createElement("summary", {}, createElement("code", {}, form), " ", tag);
  return createElement("details", { open }, summary, renderMarkdown(text));
}

/** Sets up the dialog, and returns the function that opens it. */
export function setUpReference(engine: Engine): () => Promise<void> {
  const search = byIdAs("search", HTMLInputElement);
  let entries: ReferenceEntry[] | null = null;
  const show = () => {
    const query = search.value.trim().toLowerCase();
    const ranked = (entries ?? []).map((entry) => ({ entry, rank: rank(entry, query) }));
    const found = ranked.filter((it) => it.rank >= 0).sort((a, b) => a.rank - b.rank);
    const articles = found.map(({ entry }, index) => article(entry, query !== "" && index < 3));
    const nothing = createElement(
      "p",
      { className: "hint" },
      "Nothing in the reference matches that.",
    );
    setChildren(byId("entries"), ...articles, !found.length && nothing);
    byId("entries").scrollTop = 0;
  };
  search.oninput = show;
  return async () => {
    byIdAs("reference", HTMLDialogElement).showModal();
    search.select();
    entries ??= (await lspRequest(engine, Text.empty, "scan/reference")).result;
    show();
  };
}
