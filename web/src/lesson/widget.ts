// What the lesson pane gives to the widget that shows one block of a lesson.

import type { Engine } from "../engine";

export interface WidgetContext {
  /** The block's script. */
  text: string;
  /** The lesson's line on which that script starts. */
  line: number;
  /** An engine that must run no script. Its forks can read the user's and the lesson's files. */
  helper: Engine;
  /** Aborted when the widget is removed. */
  signal: AbortSignal;
  /** Opens a script as a draft, beside the lesson. */
  openInEditor(text: string): void;
  answers: SavedAnswers;
}

/** What the student has entered in one question. All tabs share it. */
export interface SavedAnswers {
  /** Returns the JSON that was last saved, if any. */
  load(): unknown;
  /** Once `isDone` has been true, the question counts as done. */
  save(state: unknown, isDone: boolean): void;
  /** Hears that another tab has saved. */
  onChange(listener: () => void): void;
}

/** Fills `host`, which is an empty element in the document. */
export type Widget = (host: HTMLElement, context: WidgetContext) => void;
