// The label on the picture that says when it is not the result of the text, and stops a slow run.

import { byId, createElement } from "../dom";
import type { Session } from "../session";

function describe({ activity, outcome, picture }: Session): string {
  if (activity.value === "slow") return "Running…";
  if (activity.value === "stopped") return "Stopped";
  if (outcome.value?.view === null) {
    return `${picture.value ? "Out of date" : "No picture"}: the script has an error`;
  }
  const view = outcome.value?.view;
  return view?.hasFailed && view.moment?.isAtEnd ? "Unfinished: stopped by an error" : "";
}

/** Adds the label to the element that holds a session's picture. */
export function showStatus(session: Session, viewer: HTMLElement): void {
  const label = createElement("span", { role: "status" });
  const stop = createElement("button", { onclick: () => session.stop() }, "Stop");
  const run = createElement("button", { onclick: () => session.runAgain() }, "Run again");
  const status = viewer.appendChild(createElement("p", { className: "status" }, label, stop, run));
  const update = () => {
    const activity = session.activity.value;
    const text = describe(session);
    viewer.ariaBusy = String(activity === "running" || activity === "slow");
    viewer.classList.toggle("stale", !session.outcome.value?.view);
    status.hidden = text === "";
    // A screen reader would repeat the same text at each key.
    if (label.textContent !== text) label.textContent = text;
    stop.hidden = activity !== "slow";
    run.hidden = activity !== "stopped";
  };
  for (const signal of [session.activity, session.outcome]) signal.subscribe(update);
}

export function setUpStatus(session: Session): void {
  showStatus(session, byId("viewer"));
  session.outcome.subscribe((outcome) => {
    const canRun = outcome?.playback !== null;
    for (const id of ["playback-controls", "controls", "handles"]) byId(id).inert = !canRun;
  });
}
