// The play button and the timeline, for an animation's frames or for a frame's steps.

import { byId, find } from "../dom";
import type { Session } from "../session";

/** A run that is over sooner needs no word. */
const SLOW = 400;

export function showTimeline(session: Session): void {
  const [timeline, speed] = [find("timeline", HTMLInputElement), find("speed", HTMLSelectElement)];
  let isHeld = false;
  const show = () => {
    const { animation, frame = 0, moment } = session.picture.value ?? {};
    const ofFrames = animation ? `Frame ${frame} of ${animation.frames}` : "";
    const text = [ofFrames, moment?.summary].filter(Boolean).join(" · ");
    timeline.ariaValueText = byId("progress").textContent = text;
    byId("play").ariaLabel = session.playing.value ? "Pause" : "Play";
    if (isHeld) return;
    const last = session.playsFrames && animation ? animation.frames - 1 : null;
    [timeline.max, timeline.step] = last === null ? ["1", "any"] : [String(last), "1"];
    timeline.valueAsNumber = last === null ? (moment?.share ?? 1) : frame;
  };
  timeline.onpointerdown = () => (isHeld = true);
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => (isHeld = false));
  timeline.oninput = () => {
    if (timeline.step === "1") session.goToFrame(timeline.valueAsNumber);
    else session.move({ share: timeline.valueAsNumber });
  };
  // A hundredth of the way may be less than a step, and would then lead nowhere.
  timeline.onkeydown = (event) => {
    if (timeline.step === "1" || !event.key.startsWith("Arrow")) return;
    event.preventDefault();
    session.move(/Right|Up/.test(event.key) ? "nextStep" : "previousStep");
  };
  speed.onchange = () => (session.speed = Number(speed.value));
  for (const signal of [session.picture, session.playing]) signal.follow(show);

  let timer: number | undefined;
  session.isBusy.follow((isBusy) => {
    clearTimeout(timer);
    byId("stage").ariaBusy = String(isBusy);
    byId("running").hidden = true;
    if (isBusy) timer = window.setTimeout(() => (byId("running").hidden = false), SLOW);
  });
}
