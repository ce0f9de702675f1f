// A figure's tables. Later statements are often decoration, so only the first one's are unfolded.

import { createElement, setChildren } from "../dom";
import { blockElement } from "../panels/trace-blocks";
import type { Section, Trace } from "../protocol";
import { type Session, isSmall } from "../session";
import { isBlank } from "../viewer/small-drawing";

const sectionElement = ({ blocks }: Section) =>
  createElement("section", {}, ...blocks.map((block) => blockElement(block)));

/** Returns a trace's sections, but for those that only paint the background. */
const sectionsOf = (trace: Trace | undefined) =>
  trace?.sections.filter(({ statement }) => !/^clear\b/.test(statement)) ?? [];

export function tablesElement(session: Session): HTMLElement {
  const tables = createElement("div", {
    className: "tables",
    tabIndex: 0,
    role: "region",
    ariaLabel: "Tables",
  });
  const details = createElement("details", {}, createElement("summary", {}, "Table"), tables);
  const first = createElement("div");
  const rest = createElement("div");
  const more = createElement("details", {}, createElement("summary", {}, "More tables"), rest);
  const omission = createElement("p", { className: "note" });
  tables.append(first, more, omission);

  const update = () => {
    const moment = session.picture.value?.moment;
    const isPlayingFrames = session.isPlaying.value && !moment;
    const trace = isPlayingFrames ? undefined : (moment ?? session.tables.value)?.trace;
    const sections = sectionsOf(trace);
    const elementsOf = (part: Section[]) => (details.open ? part.map(sectionElement) : []);
    // While stepping, every table is of something that is running.
    const shown = moment ? sections.length : 1;
    const hint = createElement("p", {}, "Pause to see this frame’s tables.");
    setChildren(first, ...elementsOf(sections.slice(0, shown)), isPlayingFrames && hint);
    setChildren(rest, ...elementsOf(more.open ? sections.slice(shown) : []));
    more.hidden = sections.length <= shown;
    omission.textContent = more.hidden || more.open ? (trace?.omission ?? "") : "";
    // Steps that have no table come between those that have one, and must not move the page.
    if (!moment) details.hidden = sectionsOf(session.tables.value?.trace).length === 0;
    if (moment) tables.scrollTop = tables.scrollHeight;
  };
  let isFirst = true;
  session.picture.subscribe((picture) => {
    if (picture && isFirst) {
      details.open = picture.frameCount === null && (isSmall(picture) || isBlank(picture.pixels));
    }
    isFirst &&= !picture;
  });
  for (const signal of [session.picture, session.tables, session.isPlaying]) {
    signal.subscribe(update);
  }
  details.ontoggle = more.ontoggle = update;
  session.setTraceFilter({ subject: "both", line: null, section: null });
  return details;
}
