// A student's scores and answers in one lesson.
//
// Each item has a key of its own in `localStorage` and is read afresh, so that two tabs never
// overwrite each other's items.

import { showNotice } from "../panels/notices";
import type { Grade } from "../protocol";
import { storedKeys } from "../storage";
import { hash } from "./catalog";

interface Scores {
  total: number;
  parts: number[];
}

export interface LastScores extends Scores {
  /** A hash of the scripts that were marked. */
  revision: string;
}

interface Items {
  scores: { last: LastScores | null; best: Scores };
  /** A hash of the answer, as it was when it was copied to another version of the lesson. */
  copiedAnswer: string | null;
  [question: `question:${string}`]: { state: unknown; isDone: boolean };
  /** The student has said that the lesson with this id is no version of this one. */
  [lessonId: `unrelated:${string}`]: true;
}

/** The items that the browser has refused to store, by key. */
const refused = new Map<string, string>();

const questionItem = (text: string) => `question:${hash(text)}` as const;

export class Progress {
  private readonly prefix: string;

  constructor(lessonId: string) {
    this.prefix = `scan:progress:${lessonId}/`;
  }

  get<Item extends keyof Items>(item: Item): Items[Item] | undefined {
    const key = this.prefix + item;
    try {
      return JSON.parse(refused.get(key) ?? localStorage.getItem(key) ?? "") as Items[Item];
    } catch {
      return undefined;
    }
  }

  set<Item extends keyof Items>(item: Item, value: Items[Item]): void {
    const [key, json] = [this.prefix + item, JSON.stringify(value)];
    try {
      localStorage.setItem(key, json);
      refused.delete(key);
    } catch {
      if (refused.size === 0) showNotice("This browser is not keeping your scores and answers.");
      refused.set(key, json);
    }
  }

  /** Calls the listener when another tab changes an item. */
  onChange(item: keyof Items, listener: () => void, signal: AbortSignal): void {
    addEventListener("storage", ({ key }) => key === this.prefix + item && listener(), { signal });
  }

  get hasAnswers(): boolean {
    return storedKeys(`${this.prefix}question:`).length > 0;
  }

  record({ score, parts }: Grade, revision: string): void {
    const last = { total: score, parts: parts.map((part) => part.score), revision };
    const old = this.get("scores")?.best ?? last;
    const bestParts = last.parts.map((it, index) => Math.max(it, old.parts[index] ?? 0));
    this.set("scores", { last, best: { total: Math.max(score, old.total), parts: bestParts } });
  }

  forgetLastScores(): void {
    const scores = this.get("scores");
    if (scores) this.set("scores", { ...scores, last: null });
  }

  isDone(question: string): boolean {
    return this.get(questionItem(question))?.isDone === true;
  }

  /** Takes another lesson's answers to a question, unless there are some here. */
  copyAnswers(from: Progress, question: string): void {
    const item = questionItem(question);
    const answers = this.get(item) ?? from.get(item);
    if (answers) this.set(item, answers);
  }

  /** Returns what the student has entered in a question. Once it is done, it stays so. */
  answersTo(question: string, signal: AbortSignal) {
    const item = questionItem(question);
    return {
      load: () => this.get(item)?.state,
      save: (state: unknown, isDone: boolean) =>
        this.set(item, { state, isDone: isDone || this.isDone(question) }),
      onChange: (listener: () => void) => this.onChange(item, listener, signal),
    };
  }
}
