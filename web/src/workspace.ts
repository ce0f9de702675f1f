// Opens, imports, renames and deletes scripts. An import never overwrites a user's script.

import { examples } from "bundled";
import { MAX_SCRIPT_BYTES } from "./compression";
import { byId, byIdAs, showToast } from "./dom";
import { Editor } from "./editor/editor";
import type { Engine } from "./engine";
import type { Session } from "./session";
import { takeLinkedScript } from "./share-link";
import { type FileStore, loadPreference, savePreference } from "./storage";

const FIRST_EXAMPLE = "tour.scan";
const TEXT = /\.(scan|txt)$/i;
const FONT = /\.(ttf|otf|ttc)$/i;
const PICTURE = /\.(png|gif|bmp|tga|p[abgnp]m)$/i;

/** The open script, which ties the editor to the file store and the running session. */
export class Workspace {
  readonly editor: Editor;
  name = "";
  /** Whether another tab has changed a script since the engines were given the files. */
  private enginesHaveStaleFiles = false;
  private readonly nameInput = byIdAs("name", HTMLInputElement);

  constructor(
    readonly store: FileStore,
    private readonly session: Session,
    private readonly helper: Engine,
    private readonly runner: Engine,
  ) {
    this.editor = new Editor(byId("editor"), helper, (text) => {
      if (store.scripts.get(this.name) !== text) store.put(this.name, text);
      if (this.enginesHaveStaleFiles) this.sendFilesToEngines();
      session.edit(text);
    });
    this.nameInput.onchange = () => {
      this.rename(this.nameInput.value);
    };
    store.hasUnsaved.subscribe((hasUnsaved) => (byId("storage-warning").hidden = !hasUnsaved));
    addEventListener("beforeunload", (event) => {
      if (store.hasUnsaved.value) event.preventDefault();
    });
    addEventListener("hashchange", () => void this.openLink());
  }

  /** Opens the script in the link, or else the one last open, or else the first example. */
  async start(): Promise<void> {
    await this.store.load((name) => {
      const text = this.store.scripts.get(name);
      if (name === this.name && text !== undefined) this.editor.replace(text);
      else if (name !== this.name && this.session.requestedFiles.has(name)) this.reloadFiles();
      else this.enginesHaveStaleFiles = true;
    });
    await this.openLink();
    const last = loadPreference("current") ?? "";
    const first = examples.find(({ name }) => name === FIRST_EXAMPLE);
    if (this.name) return;
    if (this.store.scripts.has(last)) this.open(last);
    else this.add(FIRST_EXAMPLE, first?.text ?? "");
  }

  open(name: string): void {
    const oldText = this.store.scripts.get(this.name);
    // An example that was only looked at need not be kept.
    const example = examples.find((it) => it.name === this.name.replace(/-\d+(?=\.scan$)/, ""));
    const isDisposable = oldText === "" || (example !== undefined && example.text === oldText);
    if (isDisposable && name !== this.name && this.editor.text === oldText) {
      this.store.remove(this.name);
    }
    this.setName(name);
    this.sendFilesToEngines();
    this.editor.open(this.store.scripts.get(name) ?? "");
    this.session.open(this.editor.text);
  }

  /** Stores a script under a free name, and opens it. */
  add(preferred: string, text: string): void {
    const name = this.store.freeName(preferred, text);
    this.store.put(name, text);
    this.open(name);
  }

  remove(name: string): void {
    this.store.remove(name);
    if (name === this.name) this.add("untitled.scan", "");
    else this.reloadFiles();
  }

  /** Imports files. A script is opened, unless the open one uses it; all else is only stored. */
  async importFiles(files: File[]): Promise<void> {
    const requested = new Set(this.session.requestedFiles);
    for (const file of files) {
      const { name } = file;
      try {
        if (file.size > MAX_SCRIPT_BYTES) throw new Error("it is over the limit of 64 MiB");
        if (![TEXT, FONT, PICTURE].some((kind) => kind.test(name)) && !requested.has(name)) {
          throw new Error(
            "Scan reads .scan files, fonts, and PNG, GIF, BMP, TGA or Netpbm pictures",
          );
        }
        // A copy, as the file on disk may change or go.
        const bytes = new Blob([await file.arrayBuffer()]);
        const contents = TEXT.test(name) ? await this.decode(bytes) : bytes;
        if (typeof contents === "string" && (!requested.has(name) || name === this.name)) {
          this.add(name, contents);
        } else {
          this.addDependency(name, contents);
        }
      } catch (error) {
        showToast(`${name} was not opened: ${(error as Error).message}.`);
      }
    }
  }

  /** Stores a file under exactly this name. A different script of that name is renamed. */
  private addDependency(name: string, contents: string | Blob): void {
    const old = this.store.scripts.get(name);
    const backupName = old === undefined || old === contents ? "" : this.store.freeName(name);
    if (backupName) this.store.put(backupName, old ?? "");
    this.store.put(name, contents);
    const reader = FONT.test(name) ? "font file" : "load";
    const usage = typeof contents === "string" ? `use "${name}"` : `${reader}("${name}")`;
    const note = backupName && ` The old one is now ${backupName}.`;
    showToast(`Added. A script reads it with ${usage}.${note}`);
    this.reloadFiles();
  }

  private async openLink(): Promise<void> {
    try {
      const script = await takeLinkedScript();
      if (script) this.add("shared.scan", await this.decode(script));
    } catch (error) {
      showToast(`The link was not opened: ${(error as Error).message}.`);
    }
  }

  private async decode(bytes: Blob): Promise<string> {
    const { text } = await this.helper.request({ kind: "decode" }, bytes);
    if ("Err" in text) throw new Error(text.Err);
    return text.Ok.replace(/\r\n?/g, "\n");
  }

  private rename(input: string): void {
    const stem = input.replace(/[\\/:*?"<>|\p{C}]/gu, "").replace(/\.scan\s*$/i, "");
    const old = this.name;
    const preferred = `${stem.trim()}.scan`;
    this.setName(preferred === ".scan" || preferred === old ? old : this.store.freeName(preferred));
    if (this.name === old) return;
    this.store.remove(old);
    this.store.put(this.name, this.editor.text);
    this.reloadFiles();
  }

  private setName(name: string): void {
    this.nameInput.value = this.name = name;
    document.title = `${name} · Scan`;
    savePreference("current", name);
  }

  private sendFilesToEngines(): void {
    const files = this.store.contents();
    this.enginesHaveStaleFiles = false;
    for (const engine of [this.helper, this.runner]) engine.setFiles(files);
  }

  /** Checks and runs the open script again, after the stored files have changed. */
  private reloadFiles(): void {
    this.sendFilesToEngines();
    this.editor.recheck();
    this.session.edit(this.editor.text);
  }
}
