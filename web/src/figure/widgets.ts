// The widgets for a lesson's figures and listings.

import { createElement } from "../dom";
import { waitBeforePrinting } from "../lesson/print";
import type { Widget, WidgetContext } from "../lesson/widget";
import { Session } from "../session";
import { runnerFor } from "./engine-pool";
import { createFigure } from "./figure";
import { codeElement } from "./listing";

function addFigure(host: HTMLElement, context: WidgetContext, showsWorking: boolean): void {
  const { text, helper, signal } = context;
  const session = new Session(runnerFor(helper, signal), helper);
  const input = { text, overrides: [] };
  host.append(createFigure(session, { input, showsWorking }));
  session.open(input);
  const hasRun = new Promise<void>((resolve) => {
    session.outcome.subscribe((outcome) => outcome && resolve());
    session.activity.subscribe((activity) => activity === "stopped" && resolve());
  });
  waitBeforePrinting(() => hasRun, signal);
  signal.addEventListener("abort", () => session.stop());
}

export const figure: Widget = (host, context) => {
  // The source is not shown, so an error names the line of the lesson.
  const text = "\n".repeat(context.line - 1) + context.text;
  addFigure(host, { ...context, text }, true);
};

export const listing: Widget = (host, context) => {
  const onclick = () => context.openInEditor(context.text);
  host.classList.add("listing");
  host.append(
    codeElement(context.text, context.helper),
    createElement("button", { className: "link", onclick }, "Open in the editor"),
  );
  addFigure(host, context, false);
};
