// The play button and the timeline, for an animation's frames or for a frame's steps.

import { byId, byIdAs } from "../dom";
import type { Session } from "../session";

export function setUpTimeline(session: Session): void {
  const timeline = byIdAs("timeline", HTMLInputElement);
  const speed = byIdAs("speed", HTMLSelectElement);
  let isDragging = false;
  const update = () => {
    const { frameCount, timelineHasFrames, frame = 0, moment } = session.picture.value ?? {};
    const frameText = frameCount ? `Frame ${frame} of ${frameCount}` : "";
    const text = [frameText, moment?.summary].filter(Boolean).join(" · ");
    timeline.ariaValueText = byId("progress").textContent = text;
    byId("play").ariaLabel = session.isPlaying.value ? "Pause" : "Play";
    if (isDragging) return;
    const lastFrame = timelineHasFrames && frameCount ? frameCount - 1 : null;
    timeline.max = String(lastFrame ?? 1);
    timeline.step = lastFrame === null ? "any" : "1";
    timeline.valueAsNumber = lastFrame === null ? (moment?.fraction ?? 1) : frame;
  };
  timeline.onpointerdown = () => (isDragging = true);
  for (const type of ["pointerup", "pointercancel"])
    addEventListener(type, () => (isDragging = false));
  timeline.oninput = () => {
    if (timeline.step === "1") session.send({ goToFrame: timeline.valueAsNumber });
    else session.move({ share: timeline.valueAsNumber });
  };
  // An arrow key would move the slider by 1%, which may be less than one step.
  timeline.onkeydown = (event) => {
    if (timeline.step === "1" || !event.key.startsWith("Arrow")) return;
    event.preventDefault();
    session.move(/Right|Up/.test(event.key) ? "nextStep" : "previousStep");
  };
  speed.onchange = () => (session.speed = Number(speed.value));
  for (const signal of [session.picture, session.isPlaying]) signal.subscribe(update);
}
