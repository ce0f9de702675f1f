// The little Markdown that the language server writes: paragraphs, lists and code.

import { type Child, make } from "./dom";

/** Prose in which code stands between backticks. */
export function inline(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, at) => (at % 2 ? make("code", {}, part) : part));
}

function paragraph(text: string): HTMLElement {
  if (!text.startsWith("- ")) return make("p", {}, ...inline(text));
  const items = text.split(/^- /m).slice(1);
  return make("ul", {}, ...items.map((item) => make("li", {}, ...inline(item))));
}

export function markdown(text: string): HTMLElement {
  const parts = text.split(/^```.*\n?/m).flatMap((part, at) => {
    if (at % 2) return make("pre", {}, part.trimEnd());
    return part.trim().split("\n\n").filter(Boolean).map(paragraph);
  });
  return make("div", { className: "prose" }, ...parts);
}
