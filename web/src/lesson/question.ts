// The widget for a lesson's question: checks what is typed, explains it, and keeps it.

import { type Child, byId, createButton, createElement, setChildren } from "../dom";
import { Interrupted, type Runner } from "../engine";
import { errorElements } from "../panels/output";
import type { Blank, Question } from "../protocol";
import { waitBeforePrinting } from "./print";
import type { Progress } from "./progress";
import { type Field, QuestionForm, answerText, withPointsWhole } from "./question-form";

/** How many variants are tried in search of other numbers. */
const MAX_TRIES = 20;
/** The space between the focused field and the footer, in CSS pixels. */
const FOOTER_GAP = 8;

/** What a student has entered for one set of numbers. */
interface Attempt {
  variant: number;
  answers: string[];
  /** Whether nothing has been typed since the last check. */
  isChecked: boolean;
}

function attemptFrom(saved: unknown): Attempt {
  const { variant, answers, isChecked } = (saved ?? {}) as Partial<Record<keyof Attempt, unknown>>;
  return {
    variant: typeof variant === "number" ? variant >>> 0 : 0,
    answers: Array.isArray(answers) ? answers.map(String) : [],
    isChecked: isChecked === true,
  };
}

const isWrong = ({ correctness }: Blank) => correctness === "wrong" || correctness === "imprecise";
const isMissing = ({ correctness, isOptional }: Blank) => correctness === "missing" && !isOptional;
const isSolved = ({ blanks }: Question) => !blanks.some((it) => isWrong(it) || isMissing(it));
const numbersOf = ({ tasks }: Question) => JSON.stringify(tasks);

/** Words what is the matter with a blank, and how many others are like it. */
function faultOf(blank: Blank, { blanks }: Question): string {
  const others = blanks.filter(isWrong(blank) ? isWrong : isMissing).length - 1;
  const more = others === 1 ? "1 more cell" : `${others} more cells`;
  const fault = `${blank.label} is ${isWrong(blank) ? "wrong" : "empty"}`;
  if (blank.correctness === "imprecise") {
    return `${blank.label} is close. Keep more decimal places, or use fractions.`;
  }
  return others === 0 ? `${fault}.` : `${fault}, and so ${others === 1 ? "is" : "are"} ${more}.`;
}

export class QuestionWidget {
  private attempt: Attempt = attemptFrom(null);
  private shown: Question | undefined;
  private fields: Field[] = [];
  /** The latest job. Each waits for the one before, since a runner takes one query at a time. */
  private queue = Promise.resolve();
  private readonly form = createElement("div");
  private readonly message = createElement("div", { role: "status" });
  private readonly footer = createElement("footer", {}, this.message);
  private readonly checkButton = createButton("Check answers", () => this.check(), "primary");
  private readonly renewButton = createButton("New numbers", () =>
    this.enqueue(() => this.renew()),
  );

  constructor(
    private readonly host: HTMLElement,
    private readonly script: string,
    private readonly runner: Runner,
    private readonly answers: ReturnType<Progress["answersTo"]>,
    private readonly signal: AbortSignal,
  ) {
    const buttons = createElement("div", { role: "group" }, this.checkButton, this.renewButton);
    host.classList.add("question");
    this.footer.append(buttons);
    host.append(this.form, this.footer);
    this.checkButton.hidden = this.renewButton.hidden = true;
    this.form.oninput = ({ target }) => this.keepInput(target as Field);
    this.form.onkeydown = (event) => this.moveOnEnter(event);
    // Tab may have moved the focus under the footer.
    this.form.onkeyup = ({ key, target }) => {
      if (key === "Tab") this.uncover(target as HTMLElement);
    };
    const load = () => this.enqueue(() => this.open(attemptFrom(answers.load())));
    answers.onChange(load);
    waitBeforePrinting(() => this.queue, signal);
    load();
  }

  private enqueue(job: () => Promise<void>): void {
    this.host.ariaBusy = "true";
    const queue = this.queue
      .then(() => (this.signal.aborted ? undefined : job()))
      .catch((error: unknown) => {
        if (!(error instanceof Interrupted)) this.say("failed", String(error));
      })
      .finally(() => {
        if (this.queue === queue) this.host.ariaBusy = "false";
      });
    this.queue = queue;
  }

  /** Returns the checked question, or shows its script's errors and returns nothing. */
  private async fetch({ variant, answers }: Attempt): Promise<Question | undefined> {
    const query = { kind: "question", variant, answers } as const;
    const { question } = await this.runner.query({ text: this.script, overrides: [] }, query);
    if ("Ok" in question) return question.Ok;
    const list = createElement("ul", { className: "problems" }, ...errorElements(question.Err));
    this.say("", "This question cannot be asked.", list);
    return undefined;
  }

  private async open(attempt: Attempt): Promise<void> {
    const question = await this.fetch(attempt);
    if (question) this.show(attempt, question);
  }

  private show(attempt: Attempt, question: Question): void {
    const form = new QuestionForm(question);
    this.attempt = attempt;
    this.shown = question;
    this.fields = form.fields;
    this.fields.forEach((field, index) => (field.value = attempt.answers[index] ?? ""));
    setChildren(this.form, ...form.elements);
    this.checkButton.hidden = false;
    this.renewButton.hidden = !question.hasVariants;
    this.host.classList.remove("solved");
    this.say("");
    if (attempt.isChecked) this.showResult(question);
  }

  private save(changes: Partial<Attempt>, isDone = false): void {
    this.attempt = { ...this.attempt, ...changes };
    this.answers.save(this.attempt, isDone);
  }

  private keepInput(field: Field): void {
    field.ariaInvalid = null;
    this.host.classList.remove("solved");
    if (this.message.className === "passed") this.say("");
    this.save({ answers: this.fields.map(({ value }) => value), isChecked: false });
  }

  /** Enter goes to the next cell that has to be filled in or put right. After the last, it checks. */
  private moveOnEnter(event: KeyboardEvent): void {
    const index = this.fields.indexOf(event.target as Field);
    if (event.key !== "Enter" || event.isComposing || index < 0) return;
    event.preventDefault();
    const isOptional = (at: number) => this.shown?.blanks[at]?.isOptional === true;
    const isDue = (field: Field, at: number) =>
      field.ariaInvalid !== "false" && (!isOptional(at) || isOptional(index));
    const next = this.fields.find((field, at) => at > index && isDue(field, at));
    if (next) this.focus(next);
    else this.check();
  }

  private check(): void {
    this.enqueue(async () => {
      const { attempt } = this;
      const question = await this.fetch(attempt);
      // The result would be out of date if more has been typed.
      if (!question || attempt !== this.attempt) return;
      this.save({ isChecked: true }, isSolved(question));
      this.focus(this.showResult(question));
      if (isSolved(question)) this.showPixels();
    });
  }

  private focus(field: Field | undefined): void {
    if (!field) return;
    field.focus();
    field.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.uncover(field);
    if (field instanceof HTMLInputElement) field.select();
  }

  /** Scrolls a field out from under the footer. A scroll margin would not reach past its table. */
  private uncover(field: HTMLElement): void {
    const pane = byId("lesson-body");
    const limit = pane.getBoundingClientRect().bottom - this.footer.offsetHeight;
    const overlap = field.getBoundingClientRect().bottom - limit;
    if (overlap > 0) pane.scrollBy(0, overlap + FOOTER_GAP);
  }

  private showPixels(): void {
    const grids = [...this.form.querySelectorAll("section:not(.fill) > .grid.solved")];
    grids.at(-1)?.scrollIntoView({ block: "nearest" });
  }

  /** Marks the fields, explains the first that is wrong or else empty, and returns that one. */
  private showResult(question: Question): Field | undefined {
    const { blanks } = question;
    this.fields.forEach((field, index) => {
      const blank = blanks[index];
      field.ariaInvalid = blank && field.value.trim() !== "" ? String(isWrong(blank)) : null;
    });
    const blank = blanks.find(isWrong) ?? blanks.find(isMissing);
    const field = blank && this.fields[blanks.indexOf(blank)];
    this.host.classList.toggle("solved", !blank);
    if (!blank || !field) {
      this.say("passed", createElement("strong", {}, "Every answer is right."));
      return undefined;
    }
    const reveal = () => {
      field.value = answerText(blank);
      this.keepInput(field);
      this.check();
    };
    const fault = createElement("strong", {}, faultOf(blank, question));
    const revealButton = createButton("Show this answer", reveal, "link");
    const explanation = withPointsWhole(blank.explanation);
    this.say(isWrong(blank) ? "failed" : "", fault, ` ${explanation} `, revealButton);
    return field;
  }

  private async renew(): Promise<void> {
    const { attempt: old, shown } = this;
    for (let tries = 1; tries <= MAX_TRIES; tries++) {
      const attempt = { variant: old.variant + tries, answers: [], isChecked: false };
      const question = await this.fetch(attempt);
      if (!question) return;
      if (shown && numbersOf(question) === numbersOf(shown)) continue;
      this.show(attempt, question);
      this.save({});
      const undo = async () => {
        await this.open(old);
        this.save({});
      };
      const undoButton = createButton("Undo", () => this.enqueue(undo), "link");
      this.say("", "These are new numbers. ", undoButton);
      this.form.scrollIntoView({ block: "nearest" });
      return;
    }
    this.say("", "This question has no other numbers.");
  }

  private say(className: string, ...children: Child[]): void {
    this.message.className = className;
    setChildren(this.message, ...children);
  }
}
