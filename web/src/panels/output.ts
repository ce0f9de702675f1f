// The panel that shows errors, warnings and what the script printed.

import { byId, createElement, setChildren } from "../dom";
import type { Editor } from "../editor/editor";
import { renderInline } from "../markdown";
import type { Problem } from "../protocol";
import type { Session } from "../session";
import { locationLink } from "./location-link";

export function setUpOutput(session: Session, editor: Editor): void {
  const item = ({ severity, message, hint, notes, location }: Problem) =>
    createElement(
      "li",
      { className: severity },
      createElement("strong", {}, severity === "error" ? "Error" : "Warning"),
      " ",
      location && locationLink(location, editor),
      " ",
      ...renderInline(message),
      ...[hint ?? [], notes]
        .flat()
        .map((it) => createElement("p", { className: "hint" }, ...renderInline(it))),
    );
  let shown = "";
  session.outcome.subscribe((outcome) => {
    const { problems = [], prints = [] } = outcome ?? {};
    // Each frame and step has the same output again, which a screen reader should not repeat.
    const output = JSON.stringify([problems, prints]);
    if (output === shown) return;
    shown = output;
    byId("output").hidden = !problems.length && !prints.length;
    setChildren(byId("problems"), ...problems.map(item));
    byId("prints").textContent = prints.join("\n");
  });
}
