// Ties the open script to the editor, the running session, the file store and the page's address.

import { examples } from "bundled";
import { byId, byIdAs, isInFrame, showToast } from "./dom";
import { download } from "./download";
import { Editor } from "./editor/editor";
import { builtInFiles } from "./embedded";
import type { Engine } from "./engine";
import { cleanName, extensionOf } from "./file-formats";
import { loadRecording, storeRecording } from "./input/recording-store";
import type { Bytes } from "./messages";
import { clearNotices, showNotice } from "./panels/notices";
import type { LessonFile } from "./protocol";
import type { Session } from "./session";
import { type Link, pageUrl, readLink } from "./share-link";
import { Signal } from "./signal";
import {
  type FileStore,
  type NamedScript,
  type Script,
  type UserFile,
  haveSameContents,
  loadPreference,
  newScript,
  savePreference,
} from "./storage";

const EMPTY: NamedScript = { name: "untitled.scan", text: "", overrides: [] };
const FIRST_EXAMPLE = examples.find(({ name }) => name === "tour.scan") ?? EMPTY;

/** What a reload opens again. Unlike `sessionStorage`, it belongs to one frame alone. */
interface HistoryState {
  id: string;
  /** What to open if the store has no such id. */
  draft: NamedScript | undefined;
  lessonId: string | undefined;
}

export class Workspace {
  readonly editor: Editor;
  /** The open script. An example is a draft, which is not in the store until it is changed. */
  readonly openScript = new Signal(newScript(EMPTY));
  /** The lesson beside the editor. It stays while the user looks at scripts that are no answers. */
  readonly lessonId = new Signal<string | undefined>(undefined);
  /** The lesson of the latest link to have held one. */
  readonly linkedLesson = new Signal<LessonFile | null>(null);
  /** The title of the failing case that the editor and the debugger show in the script's place. */
  readonly failingCase = new Signal<string | null>(null);
  /** The data files that came with the lesson. They hide the user's files of the same names. */
  lessonFiles = new Map<string, Bytes>();
  /** Whether a file has changed since the engines were given the files. */
  private enginesHaveStaleFiles = false;
  /** The name of each file that the engines have, by id. */
  private engineFileNames = new Map<string, string>();
  private deletionNotice: HTMLElement | undefined;
  private readonly nameInput = byIdAs("name", HTMLInputElement);

  /** Opens the script in the link, or else the one last open, or else the first example. */
  constructor(
    readonly store: FileStore,
    readonly session: Session,
    private readonly helper: Engine,
    private readonly runners: Engine[],
    link: Link,
  ) {
    this.editor = new Editor(byId("editor"), helper, (text) => {
      if (this.enginesHaveStaleFiles) this.sendFilesToEngines();
      session.edit(text);
      if (text !== this.script.text) this.save(session.input);
    });
    session.onParameterChange = () => {
      if (this.failingCase.value === null) this.save(session.input);
    };
    this.nameInput.onchange = () => this.applyTypedName();
    this.nameInput.onkeyup = ({ key }) => key === "Enter" && this.editor.focus();
    store.subscribe((id, copyId) => {
      if (id !== this.script.id) this.onOtherFileChange(id);
      else if (copyId) this.continueWithCopy(copyId);
      else this.onScriptChange();
    });
    addEventListener("popstate", () => void this.onNavigation());
    // A phone may discard a hidden page with no further event.
    document.addEventListener("visibilitychange", () => this.storeRecording());
    addEventListener("beforeunload", (event) => this.storeRecording() || event.preventDefault());
    if (link && !("text" in link)) this.openDraft(EMPTY);
    if (link) this.openLink(link, this.script);
    else this.openPrevious();
    this.lessonId.subscribe(() => this.updateAddress());
  }

  get script(): Script {
    return this.openScript.value;
  }

  get name(): string {
    return this.script.name;
  }

  /** The files that scripts can read, by name. */
  get readableFiles(): Map<string, Bytes> {
    const { store } = this;
    const own = store.files.filter(({ kind }) => kind !== "lesson");
    const entries = own.map(({ id, name }) => [name, store.contentsOf(id)] as const);
    return new Map([...entries, ...this.lessonFiles]);
  }

  /** Returns whether the open script reads a file, or names it and may not have got that far. */
  reads(name: string): boolean {
    return this.session.requestedFiles.has(name) || this.script.text.includes(`"${name}"`);
  }

  open(id: string): void {
    const file = this.store.get(id);
    if (file?.kind !== "script") return;
    // A course page's frames must not decide what the user's next tab shows.
    if (!isInFrame) savePreference("lastScript", id);
    this.show(file);
  }

  /** Opens a script that took time to arrive, but does not interrupt typing that began since. */
  openUnlessEdited(id: string, before: Script): void {
    if (this.script.text === before.text) return this.open(id);
    const name = this.store.get(id)?.name;
    showNotice(`${name} is in your files.`, { label: `Open ${name}`, run: () => this.open(id) });
  }

  openDraft(draft: { name: string; text: string }): void {
    this.show(newScript({ overrides: [], ...draft, name: this.store.unusedName(draft.name) }));
  }

  editDraft(draft: { name: string; text: string }): void {
    this.openDraft(draft);
    this.editor.focus();
  }

  openNew(): void {
    this.open(this.store.put(newScript(EMPTY)).id);
    this.editor.focus();
  }

  /** Debugs a script that was made from the open one. To type in it goes back to the open one. */
  showFailingCase(title: string, text: string): void {
    this.storeRecording();
    this.editor.preview(text, () => this.closeFailingCase());
    this.session.open({ text, overrides: [] });
    this.failingCase.value = title;
  }

  closeFailingCase(): void {
    if (this.failingCase.value !== null) this.show(this.script);
  }

  delete(id: string): void {
    this.store.update(id, { isDeleted: true });
    if (id === this.script.id) this.openDraft(EMPTY);
  }

  /** Renames a file to what the user typed, as far as that is a name, and keeps its extension. */
  rename(id: string, input: string): void {
    const old = (this.store.get(id) ?? this.script).name;
    const name = cleanName(input, extensionOf(old)) ?? old;
    if (name === old) return;
    if (this.store.named(name)) showToast(`You already have ${name}, so a number was added.`);
    if (id === this.script.id) this.save({ name });
    else this.store.update(id, { name });
  }

  applyTypedName(): void {
    if (this.nameInput.value === this.name) return;
    this.rename(this.script.id, this.nameInput.value);
    this.nameInput.value = this.name;
  }

  download(file: UserFile, name = file.name): void {
    download(name, file.kind === "asset" ? this.store.contentsOf(file.id) : file.text);
    if (file.kind !== "script") return;
    for (const used of file.lesson ? this.store.scriptsUsedBy(file) : []) {
      const save = { label: `Save ${used.name}`, run: () => download(used.name, used.text) };
      showNotice(`${name} uses ${used.name}, so hand in both.`, save);
    }
    if (file.overrides.length === 0) return;
    showNotice("The saved file does not have the values that you gave to the parameters.", {
      label: "Write them into the script and save",
      run: async () => {
        this.closeFailingCase();
        if (file.id !== this.script.id) this.open(file.id);
        if (await this.writeValues()) download(name, this.script.text);
      },
    });
  }

  /** Makes the parameters' values the script's defaults. Returns whether that was possible. */
  async writeValues(): Promise<boolean> {
    const { input } = this.session;
    const { text } = await this.helper.request({ kind: "writeValues", input });
    if (text === null) showToast("Mend the script's mistakes first.");
    if (text === null || input.text !== this.script.text) return false;
    this.editor.replace(text);
    this.editor.focus();
    return true;
  }

  private async onNavigation(): Promise<void> {
    const before = this.script;
    const link = await readLink(this.helper);
    if (link) this.openLink(link, before);
    else if (!history.state) this.updateAddress();
    else if ((history.state as HistoryState).id !== this.script.id) this.openPrevious();
  }

  private openPrevious(): void {
    const state = history.state as HistoryState | null;
    const last = this.store.files.find(({ id }) => id === loadPreference("lastScript"));
    if (state && this.store.get(state.id)) this.open(state.id);
    else if (state?.draft) this.openDraft(state.draft);
    else if (last) this.open(last.id);
    else this.openDraft(FIRST_EXAMPLE);
    if (state) this.lessonId.value = state.lessonId;
  }

  /** Opens the user's own copy of a linked script, which is made the first time. */
  private openLink(link: NonNullable<Link>, before: Script): void {
    if (link instanceof Error) {
      showNotice(`The link was not opened: ${link.message}.`);
      return this.updateAddress();
    }
    if ("lessonFile" in link) {
      this.linkedLesson.value = link.lessonFile;
      return this.updateAddress();
    }
    this.lessonId.value = undefined;
    const addCopy = () => this.store.put({ ...newScript(link), link });
    // Frames that open one link together each make a copy.
    const copies = this.store.copiesOf(link);
    const copy = copies.find((it) => !haveSameContents(it, link)) ?? copies[0] ?? addCopy();
    this.openUnlessEdited(copy.id, before);
    this.updateAddress();
    if (copy.id !== this.script.id || haveSameContents(copy, link)) return;
    const startAfresh = () => {
      showToast(`Your edits are still in ${this.name}.`);
      for (const old of this.store.copiesOf(link)) this.store.put({ ...old, link: undefined });
      this.open(addCopy().id);
      this.editor.focus();
    };
    showNotice("You have followed this link before, and these are your edits.", {
      label: "Start afresh",
      run: startAfresh,
    });
  }

  private show(script: Script): void {
    clearNotices();
    this.storeRecording();
    this.failingCase.value = null;
    this.setScript(script);
    if (script.lesson) this.lessonId.value = script.lesson;
    this.updateAddress();
    this.sendFilesToEngines();
    this.editor.open(script.id, script.text);
    this.session.open(script, loadRecording(this.recordingKey));
  }

  /** A draft gets a new id each time that it is opened, so its recording goes by its name. */
  private get recordingKey(): string {
    return this.store.get(this.script.id)?.id ?? this.name;
  }

  /** Stores the open script's recording and returns true, or else offers to download it. */
  private storeRecording(): boolean {
    const { recording } = this.session;
    if (this.failingCase.value !== null || storeRecording(this.recordingKey, recording))
      return true;
    const name = this.name.replace(/\.\w+$/, ".input");
    showNotice(`This browser is not keeping the input that was recorded for ${this.name}.`, {
      label: `Save ${name}`,
      run: () => download(name, recording.text()),
    });
    return false;
  }

  /** Stores a change that the user made. A script that was deleted or erased comes back. */
  save(change: Partial<NamedScript>): void {
    this.store.put({ ...this.script, ...change, isDeleted: false });
    savePreference("lastScript", this.script.id);
  }

  /** Shows what this tab or another has done to the open script. */
  private onScriptChange(): void {
    this.closeFailingCase();
    const file = this.store.get(this.script.id);
    const { name } = this;
    this.setScript(file?.kind === "script" ? file : { ...this.script, isDeleted: true });
    const { text, overrides } = this.script;
    if (text !== this.editor.text) this.editor.replace(text);
    if (!haveSameContents(this.script, this.session.input)) this.session.edit(text, overrides);
    if (name !== this.name) this.reloadFiles();
  }

  private continueWithCopy(id: string): void {
    const [original, copy] = [this.name, this.store.get(id)];
    if (copy?.kind !== "script") return;
    this.setScript(copy);
    this.updateAddress();
    this.enginesHaveStaleFiles = true;
    showNotice(`Another tab changed ${original} at the same time. Yours is now ${copy.name}.`);
  }

  private onOtherFileChange(id: string): void {
    const names = [this.engineFileNames.get(id), this.store.get(id)?.name];
    if (names.some((name) => name && this.reads(name))) this.reloadFiles();
    else this.enginesHaveStaleFiles = true;
  }

  private setScript(script: Script): void {
    // Another tab's typing must not undo a name that is being typed here.
    if (script.id !== this.script.id || script.name !== this.name)
      this.nameInput.value = script.name;
    document.title = `${script.name} · Scan`;
    this.openScript.value = script;
    this.deletionNotice?.remove();
    if (!script.isDeleted) return;
    const restore = { label: "Restore", run: () => this.save({}) };
    this.deletionNotice = showNotice(`${script.name} has been deleted.`, restore);
  }

  /** Removes any link from the address, where it would be taken for a link to the edited script. */
  private updateAddress(): void {
    const { id, link } = this.script;
    const unsavedLink = this.store.isUnsaved(id) ? link : undefined;
    const draft = this.store.get(id) ? unsavedLink : this.script;
    const state: HistoryState = { id, draft, lessonId: this.lessonId.value };
    history.replaceState(state, "", pageUrl());
  }

  private sendFilesToEngines(): void {
    const files = this.readableFiles;
    this.engineFileNames = new Map(this.store.files.map(({ id, name }) => [id, name]));
    this.enginesHaveStaleFiles = false;
    for (const engine of [this.helper, ...this.runners])
      engine.setFiles(new Map([...builtInFiles(), ...files]));
  }

  /** Checks and runs the open script again, after a file that it reads has changed. */
  reloadFiles(): void {
    this.sendFilesToEngines();
    this.editor.recheck();
    this.session.edit(this.editor.text);
  }
}
