// The "Line 3" label of a problem or table.

import { createElement } from "../dom";
import type { Editor } from "../editor/editor";
import type { SourceLocation } from "../protocol";

/** Returns a location's label, as a link to it if it is in the open script. */
export function locationLink({ label, range }: SourceLocation, editor?: Editor): HTMLElement {
  const text = label.charAt(0).toUpperCase() + label.slice(1);
  if (!range || !editor) return createElement("span", { className: "location" }, text);
  const onclick = () => editor.goTo(range.from);
  return createElement("button", { className: "location link", onclick }, text);
}
