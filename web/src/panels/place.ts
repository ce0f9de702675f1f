import { make } from "../dom";
import type { Editor } from "../editor/editor";
import type { Place } from "../protocol";

/** "Line 3", which leads there if it is in this script. */
export function placeLink({ name, range }: Place, editor: Editor): HTMLElement {
  const text = name.replace("l", "L");
  if (!range) return make("span", { className: "place" }, text);
  const onclick = () => {
    editor.select(range);
  };
  return make("button", { className: "place link", onclick }, text);
}
