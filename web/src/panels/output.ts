// The panel that shows errors, warnings and what the script printed.

import { byId, createElement, setChildren } from "../dom";
import type { QuickFix } from "../editor/diagnostics";
import type { Editor } from "../editor/editor";
import { renderInline } from "../markdown";
import type { Problem } from "../protocol";
import type { Session } from "../session";
import { locationLink } from "./location-link";

const plural = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Returns an item for a list of problems. With an editor, its location is a link. */
function problemElement(problem: Problem, editor?: Editor): HTMLElement {
  const { severity, message, hint, notes, location } = problem;
  const summary = createElement(
    "p",
    {},
    createElement("strong", {}, severity === "error" ? "Error" : "Warning"),
    " ",
    location && locationLink(location, editor),
    " ",
    ...renderInline(message),
  );
  const details = [hint ?? [], notes]
    .flat()
    .map((it) => createElement("p", { className: "hint" }, ...renderInline(it)));
  return createElement("li", { className: severity }, summary, ...details);
}

/** Returns the items for the errors alone. Warnings are for the author, who has `scan check`. */
export const errorElements = (problems: Problem[]): HTMLElement[] =>
  problems.filter(({ severity }) => severity === "error").map((it) => problemElement(it));

function problemWithFix(problem: Problem, editor: Editor, fixes: Promise<QuickFix[]>): HTMLElement {
  const item = problemElement(problem, editor);
  void fixes.then((all) => {
    const range = problem.location?.range;
    const fix = all.find(({ from, to }) => from === range?.from && to === range.to);
    const onclick = () => range && editor.fixAt(range.from);
    const button = fix && createElement("button", { className: "fix", onclick }, fix.title);
    if (button) item.firstElementChild?.append(" ", button);
  });
  return item;
}

/** Names the most important thing that the panel holds, on a phone's tab. */
function updateTab(problems: Problem[], printedLines: number): void {
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const counts = { error: errors, warning: problems.length, line: printedLines };
  const [kind = "", count = 0] = Object.entries(counts).find(([, count]) => count > 0) ?? [];
  Object.assign(byId("output-count"), {
    className: kind,
    textContent: count ? plural(count, kind) : "",
  });
}

/** Returns the sentence that says how many printed lines are left out, if any are. */
export function describeOmittedPrints({ length }: string[], omitted: number): string {
  return omitted ? `Only the last ${length} of ${plural(length + omitted, "line")} are shown.` : "";
}

export function setUpOutput(session: Session, editor: Editor): void {
  let shownJson = "";
  session.outcome.subscribe((outcome) => {
    const { problems = [], prints = [], omittedPrints = 0 } = outcome ?? {};
    // Each frame and step has the same output again, which a screen reader should not repeat.
    const json = JSON.stringify([problems, prints, omittedPrints]);
    if (json === shownJson) return;
    shownJson = json;
    byId("output").hidden = !problems.length && !prints.length;
    const fixes = problems.length ? editor.quickFixes() : Promise.resolve([]);
    setChildren(byId("problems"), ...problems.map((it) => problemWithFix(it, editor, fixes)));
    byId("omitted-prints").textContent = describeOmittedPrints(prints, omittedPrints);
    byId("prints").textContent = prints.join("\n");
    updateTab(problems, prints.length + omittedPrints);
  });
}
