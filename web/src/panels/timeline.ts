// The play button and the timeline, for an animation's frames or for a frame's steps.

import { byId, byIdAs, watchPresses } from "../dom";
import type { Session } from "../session";

/** Makes a slider show and set the session's position. `progress` gives that in words. */
export function connectTimeline(
  session: Session,
  play: HTMLElement,
  timeline: HTMLInputElement,
  progress: HTMLElement,
): void {
  let isDragging = false;
  const update = () => {
    const { frameCount, timelineHasFrames, frame = 0, moment } = session.picture.value ?? {};
    const frameText = frameCount ? `Frame ${frame} of ${frameCount}` : "";
    const text = [frameText, moment?.summary].filter(Boolean).join(" · ");
    timeline.ariaValueText = progress.textContent = text;
    play.ariaLabel = session.isPlaying.value ? "Pause" : "Play";
    if (isDragging) return;
    const lastFrame = timelineHasFrames && frameCount ? frameCount - 1 : null;
    timeline.max = String(lastFrame ?? 1);
    timeline.step = lastFrame === null ? "any" : "1";
    timeline.valueAsNumber = lastFrame === null ? (moment?.fraction ?? 1) : frame;
  };
  watchPresses(timeline, (isPressed) => (isDragging = isPressed));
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
  for (const signal of [session.picture, session.isPlaying]) signal.subscribe(update);
}

export function setUpTimeline(session: Session): void {
  connectTimeline(session, byId("play"), byIdAs("timeline", HTMLInputElement), byId("progress"));
  const speed = byIdAs("speed", HTMLSelectElement);
  speed.onchange = () => (session.speed = Number(speed.value));
}
