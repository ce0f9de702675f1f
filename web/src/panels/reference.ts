// The reference, to search.

import { Text } from "@codemirror/state";
import { byId, find, make, refill } from "../dom";
import { type Entry, ask } from "../editor/server";
import type { Engine } from "../engine";
import { markdown } from "../markdown";

/** Lower is better: the name itself, its start, a part of the form, then the prose. */
function rank({ name, form, markdown }: Entry, query: string): number {
  const prose = `${form} ${markdown}`.toLowerCase();
  return [
    name.toLowerCase() === query,
    name.toLowerCase().startsWith(query),
    form.toLowerCase().includes(query),
    query.split(/\s+/).every((word) => prose.includes(word)),
  ].indexOf(true);
}

function article({ form, section, markdown: text }: Entry, open: boolean): HTMLElement {
  const tag = make("span", { className: "tag" }, section);
  const summary = make("summary", {}, make("code", {}, form), " ", tag);
  return make("details", { open }, summary, markdown(text));
}

export function referenceOpener(engine: Engine): () => Promise<void> {
  const search = find("search", HTMLInputElement);
  let entries: Entry[] | null = null;
  const show = () => {
    const query = search.value.trim().toLowerCase();
    const ranked = (entries ?? []).map((entry) => ({ entry, rank: rank(entry, query) }));
    const found = ranked.filter((it) => it.rank >= 0).sort((a, b) => a.rank - b.rank);
    const articles = found.map(({ entry }, at) => article(entry, query !== "" && at < 3));
    const nothing = make("p", { className: "hint" }, "Nothing in the reference matches that.");
    refill(byId("entries"), ...articles, !found.length && nothing);
  };
  search.oninput = show;
  return async () => {
    find("reference", HTMLDialogElement).showModal();
    search.select();
    entries ??= (await ask(engine, Text.empty, "scan/reference")).result;
    show();
  };
}
