// Errors, warnings and what the script printed.

import { byId, make, refill } from "../dom";
import type { Editor } from "../editor/editor";
import { inline } from "../markdown";
import type { Problem } from "../protocol";
import type { Session } from "../session";
import { placeLink } from "./place";

export function showOutput(session: Session, editor: Editor): void {
  const item = ({ severity, message, hint, notes, place }: Problem) =>
    make(
      "li",
      { className: severity },
      make("strong", {}, severity === "error" ? "Error" : "Warning"),
      " ",
      place && placeLink(place, editor),
      " ",
      ...inline(message),
      ...[hint ?? [], notes].flat().map((it) => make("p", { className: "hint" }, ...inline(it))),
    );
  let shown = "";
  session.outcome.follow((outcome) => {
    const { problems = [], prints = [] } = outcome ?? {};
    // Each frame and step repeats them, and a screen reader should not.
    if (shown === (shown = JSON.stringify([problems, prints]))) return;
    byId("output").hidden = !problems.length && !prints.length;
    refill(byId("problems"), ...problems.map(item));
    byId("prints").textContent = prints.join("\n");
  });
}
