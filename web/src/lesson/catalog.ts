// The lessons that the page holds, and how any lesson is identified.

import { course } from "bundled";
import { decompress } from "../compression";
import type { Bytes } from "../messages";
import type { LessonFile, LessonView, Problem } from "../protocol";
import type { Script } from "../storage";

/** Lessons in their order, with their data files by name. */
export interface LessonSet {
  lessons: LessonFile[];
  files: Map<string, Bytes>;
}

/** A lesson that the engine has read. Its work and progress are kept under its `id`. */
export interface Lesson extends LessonFile {
  id: string;
  view: LessonView;
  /** The set that it comes from, unless it came alone. */
  set: LessonSet | undefined;
}

export async function readCourse(): Promise<LessonSet> {
  const files = new Map<string, Bytes>();
  for (const [name, packed] of Object.entries(course.files)) {
    files.set(name, await decompress(packed));
  }
  return { lessons: course.lessons, files };
}

export function blocksOf({ blocks }: LessonView, role: string): string[] {
  return blocks.filter((block) => block.role === role).map((block) => block.text);
}

export const solutionOf = ({ view }: Lesson): string | undefined => blocksOf(view, "solution")[0];

export const starterOf = ({ view }: Lesson): string => blocksOf(view, "starter").join("");

/** Returns the name by which `scan mark` knows the answer to a lesson. */
export const answerNameOf = ({ name }: Lesson): string => name.replace(/(\.[^.]*)?$/, ".scan");

/** Returns whether a script has the answer's name, perhaps numbered by Files or by a download. */
export const isNamedAfter = (lesson: Lesson, { name }: Script): boolean =>
  [name, name.replace(/(-\d+| ?\(\d+\))(?=\.scan$)/, "")].includes(answerNameOf(lesson));

export const totalMarksOf = ({ view }: Lesson): number =>
  view.parts.reduce((sum, { marks }) => sum + marks, 0);

/** Returns the 64-bit FNV-1a hash of a text. `crypto.subtle` would need HTTPS. */
export function hash(text: string): string {
  let value = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text)) {
    value = BigInt.asUintN(64, (value ^ BigInt(byte)) * 0x100000001b3n);
  }
  return value.toString(36);
}

/** A lesson of the course keeps its id in every release. */
export const courseId = ({ name }: LessonFile): string => `course:${name}`;

/** Two texts are one lesson if they have the same title and exercise, whatever their notes say. */
export function contentId(view: LessonView): string {
  const { title, parts, html } = view;
  const exercise = [blocksOf(view, "starter"), blocksOf(view, "key"), parts];
  const contents = parts.length > 0 ? exercise : [html, blocksOf(view, "question"), exercise];
  return `lesson:${hash(JSON.stringify([title, contents]))}`;
}

export const formatScore = (score: number): string => String(Number(score.toFixed(2)));

export const describeScore = (score: number, outOf: number): string =>
  `${formatScore(score)} of ${formatScore(outOf)}`;

/** Words a lesson's own error or warning in one line. */
export function describeProblem(name: string, { location, message, notes, hint }: Problem): string {
  const clauses = [message, notes[0], hint].filter(Boolean).join("; ");
  const fullStop = clauses.endsWith("?") ? "" : ".";
  return `${name}${location ? `, ${location.label}` : ""}: ${clauses}${fullStop}`;
}
