// The label on the picture that says when it is not the result of the text, and stops a slow run.

import { byId } from "../dom";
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

export function setUpStatus(session: Session): void {
  const update = () => {
    const activity = session.activity.value;
    const text = describe(session);
    byId("viewer").ariaBusy = String(activity === "running" || activity === "slow");
    byId("viewer").classList.toggle("stale", !session.outcome.value?.view);
    const canRun = session.outcome.value?.playback !== null;
    for (const id of ["playback-controls", "controls", "handles"]) byId(id).inert = !canRun;
    byId("status").hidden = text === "";
    // A screen reader would repeat the same text at each key.
    if (byId("status-text").textContent !== text) byId("status-text").textContent = text;
    byId("stop").hidden = activity !== "slow";
    byId("run").hidden = activity !== "stopped";
  };
  for (const signal of [session.activity, session.outcome]) signal.subscribe(update);
  byId("stop").onclick = () => session.stop();
  byId("run").onclick = () => session.runAgain();
}
