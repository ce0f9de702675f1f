// Marks the student's answer in a worker of its own, and opens a failing case in the debugger.

import { byId, showToast } from "../dom";
import { type Engine, Interrupted } from "../engine";
import { showTab } from "../layout";
import type { Grade, Submission } from "../protocol";
import { Signal } from "../signal";
import type { Script } from "../storage";
import { type Lesson, describeProblem, hash } from "./catalog";
import type { Lessons } from "./lessons";
import { showPage } from "./pane";
import { type LastScores, Progress } from "./progress";

/** The outcome of one check. */
export interface Result {
  answer: Script;
  /** A hash of the scripts that were marked. */
  revision: string;
  /** The marks, or the reasons why there are none. */
  grade: Grade | string[];
}

export class Checker {
  readonly result = new Signal<Result | null>(null);
  /** The scores of the last check in any tab. Unlike `result`, they outlast a reload. */
  readonly lastScores = new Signal<LastScores | null>(null);
  /** Whether the answer, or a script that it uses, has changed since the last check. */
  readonly isStale = new Signal(false);
  /** The worker, while one is at work. */
  readonly engine = new Signal<Engine | null>(null);

  constructor(
    private readonly lessons: Lessons,
    private readonly helper: Engine,
  ) {
    let listening = new AbortController();
    lessons.current.subscribe((lesson) => {
      this.clear();
      listening.abort();
      listening = new AbortController();
      if (!lesson) return;
      new Progress(lesson.id).onChange("scores", () => this.show(null), listening.signal);
    });
    lessons.workspace.store.subscribe(() => this.updateStaleness());
    lessons.workspace.openScript.subscribe(() => this.updateStaleness());
  }

  stop(): void {
    this.engine.value?.interrupt();
    this.engine.value = null;
  }

  clear(): void {
    this.stop();
    this.show(null);
  }

  async check(): Promise<void> {
    const lesson = this.lessons.current.value;
    const answer = this.lessons.workspace.script;
    if (!lesson) return;
    if (answer !== this.lessons.answerTo(lesson)) {
      return showToast("This is not your answer. Press Back to my script, or Use as my answer.");
    }
    this.lessons.workspace.closeFailingCase();
    showPage("results");
    showTab("lesson");
    const revision = this.revisionOf(answer);
    const submission = this.submissionOf(lesson, answer);
    const reply = await this.run((engine) => engine.request({ kind: "mark", submission }));
    if (!reply) return;
    let grade: Result["grade"];
    if (reply instanceof Error) {
      grade = [`The check failed: ${reply.message}.`];
    } else if ("Err" in reply.grade) {
      const problems = reply.grade.Err.map((it) => describeProblem(lesson.name, it));
      const missing = this.lessons.missingFilesOf(lesson).join(", ");
      const cause = missing ? `needs ${missing}` : "has a mistake";
      grade = [`The lesson ${cause}, so nothing was marked.`, ...problems];
    } else {
      grade = reply.grade.Ok;
      new Progress(lesson.id).record(grade, revision);
    }
    this.show({ answer, revision, grade });
  }

  /** Shows the smallest case that the answer, as it is now, fails in a part. */
  async debug(part: number, title: string): Promise<void> {
    const { workspace, current } = this.lessons;
    const lesson = current.value;
    const answer = lesson && this.lessons.answerTo(lesson);
    if (!answer) return;
    const submission = this.submissionOf(lesson, answer);
    const reply = await this.run((it) => it.request({ kind: "reproduce", submission, part }));
    // The case must not take the editor from a student who has begun to type.
    if (!reply || this.lessons.answerTo(lesson)?.text !== answer.text) return;
    if (reply instanceof Error) return showToast(`The case was not opened: ${reply.message}.`);
    if (workspace.script.id !== answer.id) workspace.open(answer.id);
    if (!reply.case) {
      workspace.closeFailingCase();
      workspace.editor.focus();
      return showToast("No case can be run until you mend what the result says.");
    }
    const { text, frame, stop } = reply.case;
    workspace.showFailingCase(title, text);
    workspace.session.send({ goToFrame: frame });
    if (stop) workspace.session.move(stop);
    showTab("picture");
    byId("canvas").focus();
  }

  /** Makes one request of a new worker. Returns nothing if it is stopped, and any crash. */
  private async run<Reply>(request: (engine: Engine) => Promise<Reply>) {
    this.stop();
    const engine = this.helper.fork();
    engine.setFiles(this.lessons.workspace.readableFiles);
    this.engine.value = engine;
    try {
      return await request(engine);
    } catch (error) {
      return error instanceof Interrupted ? undefined : (error as Error);
    } finally {
      if (this.engine.value === engine) this.stop();
    }
  }

  private submissionOf(lesson: Lesson, { name, text }: Script): Submission {
    const { store, lessonFiles } = this.lessons.workspace;
    const names = store.scripts.map((script) => script.name);
    const scripts = names.filter((it) => /\.scan$/i.test(it) && !lessonFiles.has(it));
    return { lesson: { name: lesson.name, text: lesson.text }, name, text, scripts };
  }

  private revisionOf(answer: Script): string {
    const scripts = [answer, ...this.lessons.workspace.store.scriptsUsedBy(answer)];
    return hash(JSON.stringify(scripts.map(({ text }) => text)));
  }

  private show(result: Result | null): void {
    const lesson = this.lessons.current.value;
    this.result.value = result;
    this.lastScores.value = (lesson && new Progress(lesson.id).get("scores")?.last) ?? null;
    this.updateStaleness();
  }

  private updateStaleness(): void {
    const lesson = this.lessons.current.value;
    const checked = this.result.value ?? this.lastScores.value;
    const answer = lesson && this.lessons.answerTo(lesson);
    this.isStale.value = !!checked && (!answer || this.revisionOf(answer) !== checked.revision);
  }
}
