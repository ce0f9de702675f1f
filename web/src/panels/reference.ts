// The dialog that searches the language reference.

import { Text } from "@codemirror/state";
import { byId, byIdAs, createElement, setChildren } from "../dom";
import { type ReferenceEntry, lspRequest } from "../editor/lsp";
import type { Engine } from "../engine";
import { renderMarkdown } from "../markdown";

/** Ranks a match from 0 (best) to 3: whole name, prefix, syntax, description. No match is -1. */
function rank({ name, form, markdown }: ReferenceEntry, query: string): number {
  const prose = `${form} ${markdown}`.toLowerCase();
  return [
    name.toLowerCase() === query,
    name.toLowerCase().startsWith(query),
    form.toLowerCase().includes(query),
    query.split(/\s+/).every((word) => prose.includes(word)),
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
    const articles = found.map(({ entry }, at) => article(entry, query !== "" && at < 3));
    const nothing = createElement(
      "p",
      { className: "hint" },
      "Nothing in the reference matches that.",
    );
    setChildren(byId("entries"), ...articles, !found.length && nothing);
  };
  search.oninput = show;
  return async () => {
    byIdAs("reference", HTMLDialogElement).showModal();
    search.select();
    entries ??= (await lspRequest(engine, Text.empty, "scan/reference")).result;
    show();
  };
}
