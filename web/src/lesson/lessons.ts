// Opens lessons, and ties each to the script that is the student's answer.

import { byId, isInFrame, showToast } from "../dom";
import type { Engine } from "../engine";
import { showTab } from "../layout";
import { showNotice } from "../panels/notices";
import type { LessonFile } from "../protocol";
import { Signal } from "../signal";
import { type Script, loadPreference, newScript, savePreference } from "../storage";
import type { Workspace } from "../workspace";
import {
  type Lesson,
  type LessonSet,
  answerNameOf,
  blocksOf,
  contentId,
  courseId,
  describeProblem,
  hash,
  isNamedAfter,
  solutionOf,
  starterOf,
} from "./catalog";
import { Progress } from "./progress";

export class Lessons {
  /** The lesson that is shown. It is set again when one of its data files changes. */
  readonly current = new Signal<Lesson | null>(null);
  /** The ids and versions of the user's files that the current lesson reads. */
  private dataVersions = "";

  /** `embedded` has the lessons that a teacher has put into this copy of the page. */
  constructor(
    readonly workspace: Workspace,
    private readonly helper: Engine,
    readonly course: LessonSet,
    readonly embedded: LessonSet,
  ) {
    workspace.lessonId.subscribe((id) => void this.follow(id));
    workspace.linkedLesson.subscribe((file) => file && void this.openLink(file));
    workspace.openScript.subscribe(({ id, lesson }) => {
      if (lesson) savePreference(`answer:${lesson}`, id);
    });
    workspace.store.subscribe((id) => {
      const lesson = this.current.value;
      if (!lesson || id === workspace.script.id) return;
      if (this.dataVersionsOf(lesson) !== this.dataVersions) this.show({ ...lesson });
    });
  }

  /** Whether the user has no files, or has opened none of the lessons in a teacher's page. */
  get isFirstVisit(): boolean {
    const { files } = this.workspace.store;
    const isOpened = ({ text }: LessonFile) =>
      files.some((file) => file.kind === "lesson" && file.text === text);
    const { lessons } = this.embedded;
    return lessons.length > 0 ? !lessons.some(isOpened) : files.length === 0;
  }

  /** Reads a lesson. If it is malformed, shows its errors and returns nothing. */
  async read({ name, text }: LessonFile, set?: LessonSet): Promise<Lesson | undefined> {
    const { lesson } = await this.helper.request({ kind: "lesson", file: { name, text } });
    if ("Ok" in lesson) {
      const id = set === this.course ? courseId({ name, text }) : contentId(lesson.Ok);
      return { id, name, text, view: lesson.Ok, set };
    }
    for (const problem of lesson.Err.reverse()) showNotice(describeProblem(name, problem));
    showNotice(`${name} was not opened.`);
    return undefined;
  }

  async readSet(set: LessonSet): Promise<Lesson[]> {
    const lessons = await Promise.all(set.lessons.map((file) => this.read(file, set)));
    return lessons.filter((lesson) => lesson !== undefined);
  }

  /** Returns the lessons among the user's files. */
  async readStored(): Promise<Lesson[]> {
    const files = this.workspace.store.files.filter(({ kind }) => kind === "lesson");
    const lessons = await Promise.all(files.map(({ id }) => this.find(id)));
    return lessons.filter((lesson) => lesson !== undefined);
  }

  /** Shows a lesson, with the student's answer in the editor. */
  open(lesson: Lesson): void {
    void this.store(lesson);
    this.show(lesson);
    this.workspace.open((this.answerTo(lesson) ?? this.addAnswer(lesson, starterOf(lesson))).id);
    showTab("lesson");
    // A frame that took the focus would scroll the page around it.
    if (!isInFrame) byId("lesson-body").focus({ focusVisible: false } as FocusOptions);
  }

  async openStored(id: string): Promise<void> {
    const lesson = await this.find(id);
    if (lesson) this.open(lesson);
  }

  /** Opens the lesson at an index of a set. */
  async openAt(set: LessonSet, index: number): Promise<void> {
    const file = set.lessons[index];
    const lesson = file && (await this.read(file, set));
    if (lesson) this.open(lesson);
  }

  /** Keeps a lesson among the user's files, unless it belongs to the course. No solution is lost. */
  async store(lesson: Lesson): Promise<void> {
    const { store } = this.workspace;
    const { id, name, text, set } = lesson;
    const old = store.get(id);
    if (set === this.course || (old?.isDeleted === false && store.holds(id, text))) return;
    const mayLoseSolution = old?.kind === "lesson" && solutionOf(lesson) === undefined;
    const earlier = mayLoseSolution && old.text !== text && (await this.read(old));
    if (earlier && solutionOf(earlier) !== undefined) {
      if (earlier.view.withoutSolution === text) return store.update(id, { isDeleted: false });
      const copy = store.put({ ...old, id: `${id}:${hash(old.text)}`, version: {} });
      showToast(`The version with the solution is still in Files, as ${copy.name}.`);
    }
    const record = { id, name, version: {}, ...old, isDeleted: false };
    store.put({ ...record, kind: "lesson", text, originalName: name });
  }

  /** Returns the answer to a lesson that was last open. Earlier attempts remain among the files. */
  answerTo({ id }: Lesson): Script | undefined {
    const { script, store } = this.workspace;
    if (script.lesson === id && !script.isDeleted) return script;
    const answers = store.scripts.filter(({ lesson }) => lesson === id);
    return answers.find((it) => it.id === loadPreference(`answer:${id}`)) ?? answers[0];
  }

  /** Downloads a script. An answer loses the number that Files may have added to its name. */
  save(script: Script): void {
    const lesson = this.current.value;
    const isAnswer = lesson && script.lesson === lesson.id && isNamedAfter(lesson, script);
    this.workspace.download(script, isAnswer ? answerNameOf(lesson) : script.name);
  }

  missingFilesOf({ view }: Lesson): string[] {
    const files = this.workspace.readableFiles;
    return view.dataFiles.filter((name) => !files.has(name));
  }

  /** Makes the open script the answer, as when a student goes on with a file that they saved. */
  adoptOpenScript(lesson: Lesson): void {
    const { workspace } = this;
    const old = this.answerTo(lesson);
    if (old?.text === starterOf(lesson)) workspace.delete(old.id);
    else if (old) showToast(`Your earlier work is still in Files, as ${old.name}.`);
    workspace.save({ lesson: lesson.id, name: answerNameOf(lesson) });
    this.show({ ...lesson });
  }

  /** Returns whether the student has changed the starter, or answered a question. */
  hasWork(lesson: Lesson): boolean {
    const answers = this.workspace.store.scripts.filter((it) => it.lesson === lesson.id);
    const isEdited = answers.some(({ text }) => text !== starterOf(lesson));
    return isEdited || new Progress(lesson.id).hasAnswers;
  }

  /** Gives the answer another text. Unless it was only the starter, the old one is kept too. */
  replaceAnswer(lesson: Lesson, text: string): void {
    const { workspace } = this;
    const old = this.answerTo(lesson);
    if (old?.text === starterOf(lesson)) {
      workspace.open(workspace.store.put({ ...old, text }).id);
    } else {
      workspace.open(this.addAnswer(lesson, text).id);
      if (old) showToast(`Your earlier work is still in Files, as ${old.name}.`);
    }
    new Progress(lesson.id).forgetLastScores();
  }

  /** Returns whether the work on a lesson was copied to another version, and not changed since. */
  isContinuedElsewhere(lesson: Lesson): boolean {
    const copied = new Progress(lesson.id).get("copiedAnswer");
    return Boolean(copied) && copied === hash(this.answerTo(lesson)?.text ?? "");
  }

  /** Returns the other lessons that may be versions of this one, and have work of their own. */
  async otherVersionsOf(lesson: Lesson): Promise<Lesson[]> {
    const { store } = this.workspace;
    const progress = new Progress(lesson.id);
    const ids = [...new Set(store.scripts.flatMap((script) => script.lesson ?? []))];
    const unasked = ids.filter((id) => id !== lesson.id && !progress.get(`unrelated:${id}`));
    const others = await Promise.all(unasked.map((id) => this.find(id)));
    const isAlike = (other: Lesson) =>
      (!lesson.set || other.set !== lesson.set) &&
      (other.name === lesson.name ||
        other.view.title === lesson.view.title ||
        (starterOf(other) === starterOf(lesson) && starterOf(lesson) !== ""));
    return others
      .filter((it) => it !== undefined)
      .filter((it) => isAlike(it) && this.hasWork(it) && !this.isContinuedElsewhere(it));
  }

  /** Copies the script and the answers from another version of a lesson, which keeps its own. */
  copyWork(from: Lesson, to: Lesson): void {
    const [source, target] = [new Progress(from.id), new Progress(to.id)];
    for (const question of blocksOf(to.view, "question")) target.copyAnswers(source, question);
    const text = this.answerTo(from)?.text ?? starterOf(from);
    if (text !== starterOf(from)) this.replaceAnswer(to, text);
    source.set("copiedAnswer", hash(text));
    target.set("copiedAnswer", null);
    this.show({ ...to });
  }

  private addAnswer(lesson: Lesson, text: string): Script {
    const { store } = this.workspace;
    const { id } = lesson;
    // Tabs that begin a lesson at the same moment agree on this id.
    const firstId = store.get(`answer:${id}`) ? undefined : `answer:${id}`;
    return store.put(
      newScript({ name: answerNameOf(lesson), text, overrides: [], lesson: id }, firstId),
    );
  }

  private async openLink(file: LessonFile): Promise<void> {
    const lesson = await this.read(file);
    if (!lesson) return;
    // A lesson that is already here has what its link may lack: the data files and the solution.
    const known = [await this.find(courseId(file)), await this.find(lesson.id)];
    const original = known.find((it) => [it?.text, it?.view.withoutSolution].includes(file.text));
    this.open(original ?? lesson);
  }

  private async find(id: string): Promise<Lesson | undefined> {
    const inCourse = this.course.lessons.find((file) => courseId(file) === id);
    if (inCourse) return this.read(inCourse, this.course);
    const embedded = (await this.readSet(this.embedded)).find((lesson) => lesson.id === id);
    const stored = this.workspace.store.get(id);
    if (embedded || stored?.kind !== "lesson") return embedded;
    const lesson = await this.read({ name: stored.originalName, text: stored.text });
    return lesson && { ...lesson, id };
  }

  /** Shows the lesson that the workspace asks for, as after a reload. */
  private async follow(id: string | undefined): Promise<void> {
    if (id === this.current.value?.id) return;
    const lesson = id === undefined ? undefined : await this.find(id);
    if (id !== this.workspace.lessonId.value) return;
    this.show(lesson ?? null);
    if (!lesson) this.workspace.lessonId.value = undefined;
  }

  private show(lesson: Lesson | null): void {
    this.dataVersions = lesson ? this.dataVersionsOf(lesson) : "";
    this.workspace.closeFailingCase();
    this.workspace.lessonFiles = new Map(lesson?.set?.files);
    this.workspace.reloadFiles();
    this.current.value = lesson;
  }

  private dataVersionsOf({ view }: Lesson): string {
    const files = view.dataFiles.map((name) => this.workspace.store.named(name));
    return JSON.stringify(files.map((file) => [file?.id, file?.version]));
  }
}
