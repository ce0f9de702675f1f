// Renders the subset of Markdown that the language server writes: paragraphs, lists and code.

import { type Child, createElement } from "./dom";

/** Renders a line of text in which code stands between backticks. */
export function renderInline(text: string): Child[] {
  return text
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 ? createElement("code", {}, part) : part));
}

function paragraph(text: string): HTMLElement {
  if (!text.startsWith("- ")) return createElement("p", {}, ...renderInline(text));
  const items = text.split(/^- /m).slice(1);
  return createElement(
    "ul",
    {},
    ...items.map((item) => createElement("li", {}, ...renderInline(item))),
  );
}

export function renderMarkdown(text: string): HTMLElement {
  const parts = text.split(/^```.*\n?/m).flatMap((part, index) => {
    if (index % 2) return createElement("pre", {}, part.trimEnd());
    return part.trim().split("\n\n").filter(Boolean).map(paragraph);
  });
  return createElement("div", { className: "prose" }, ...parts);
}
