// Which script is open, and bringing others in. Nothing that comes in replaces a user's script.

import { examples } from "bundled";
import { byId, find, tell } from "./dom";
import { Editor } from "./editor/editor";
import type { Engine } from "./engine";
import { type Folder, recall, remember } from "./folder";
import { SCRIPT_BYTES, takeLinkedScript } from "./packing";
import type { Session } from "./session";

const FIRST_EXAMPLE = "tour.scan";
const TEXT = /\.(scan|txt)$/i;
const FONT = /\.(ttf|otf|ttc)$/i;
const PICTURE = /\.(png|gif|bmp|tga|p[abgnp]m)$/i;

export class Workspace {
  readonly editor: Editor;
  name = "";
  /** Whether another tab has changed a script since the engines were given the files. */
  private isBehind = false;
  private readonly title = find("name", HTMLInputElement);

  constructor(
    readonly folder: Folder,
    private readonly session: Session,
    private readonly helper: Engine,
    private readonly runner: Engine,
  ) {
    this.editor = new Editor(byId("editor"), helper, (text) => {
      if (folder.scripts.get(this.name) !== text) folder.put(this.name, text);
      if (this.isBehind) this.shareFiles();
      session.edit(text);
    });
    this.title.onchange = () => {
      this.rename(this.title.value);
    };
    folder.isAtRisk.follow((isAtRisk) => (byId("at-risk").hidden = !isAtRisk));
    addEventListener("beforeunload", (event) => {
      if (folder.isAtRisk.value) event.preventDefault();
    });
    addEventListener("hashchange", () => void this.openLink());
  }

  /** With the linked script, or else where the user left off. */
  async start(): Promise<void> {
    await this.folder.load((name) => {
      const text = this.folder.scripts.get(name);
      if (name === this.name && text !== undefined) this.editor.replace(text);
      else if (name !== this.name && this.session.wanted.has(name)) this.refresh();
      else this.isBehind = true;
    });
    await this.openLink();
    const last = recall("current") ?? "";
    const first = examples.find(({ name }) => name === FIRST_EXAMPLE);
    if (this.name) return;
    if (this.folder.scripts.has(last)) this.open(last);
    else this.add(FIRST_EXAMPLE, first?.text ?? "");
  }

  open(name: string): void {
    const left = this.folder.scripts.get(this.name);
    // An example that was only looked at need not be kept.
    const example = examples.find((it) => it.name === this.name.replace(/-\d+(?=\.scan$)/, ""));
    const isSpare = left === "" || (example !== undefined && example.text === left);
    if (isSpare && name !== this.name && this.editor.text === left) this.folder.remove(this.name);
    this.entitle(name);
    this.shareFiles();
    this.editor.open(this.folder.scripts.get(name) ?? "");
    this.session.open(this.editor.text);
  }

  /** Opens a script from elsewhere. */
  add(wish: string, text: string): void {
    const name = this.folder.nameFor(wish, text);
    this.folder.put(name, text);
    this.open(name);
  }

  remove(name: string): void {
    this.folder.remove(name);
    if (name === this.name) this.add("untitled.scan", "");
    else this.refresh();
  }

  /** A script opens, unless this one asks for it. A picture or font is there to be read. */
  async takeFiles(files: File[]): Promise<void> {
    const wanted = new Set(this.session.wanted);
    for (const file of files) {
      const { name } = file;
      try {
        if (file.size > SCRIPT_BYTES) throw new Error("it is over the limit of 64 MiB");
        if (![TEXT, FONT, PICTURE].some((kind) => kind.test(name)) && !wanted.has(name)) {
          throw new Error(
            "Scan reads .scan files, fonts, and PNG, GIF, BMP, TGA or Netpbm pictures",
          );
        }
        // A copy, as the file on disk may change or go.
        const bytes = new Blob([await file.arrayBuffer()]);
        const contents = TEXT.test(name) ? await this.decode(bytes) : bytes;
        if (typeof contents === "string" && (!wanted.has(name) || name === this.name)) {
          this.add(name, contents);
        } else {
          this.putInPlace(name, contents);
        }
      } catch (error) {
        tell(`${name} was not opened: ${(error as Error).message}.`);
      }
    }
  }

  /** A file must have the name that the script reads, so one that has it already moves aside. */
  private putInPlace(name: string, contents: string | Blob): void {
    const old = this.folder.scripts.get(name);
    const aside = old === undefined || old === contents ? "" : this.folder.nameFor(name);
    if (aside) this.folder.put(aside, old ?? "");
    this.folder.put(name, contents);
    const word = FONT.test(name) ? "font file" : "load";
    const reading = typeof contents === "string" ? `use "${name}"` : `${word}("${name}")`;
    tell(`Added. A script reads it with ${reading}.${aside && ` The old one is now ${aside}.`}`);
    this.refresh();
  }

  private async openLink(): Promise<void> {
    try {
      const script = await takeLinkedScript();
      if (script) this.add("shared.scan", await this.decode(script));
    } catch (error) {
      tell(`The link was not opened: ${(error as Error).message}.`);
    }
  }

  private async decode(bytes: Blob): Promise<string> {
    const { json } = await this.helper.ask("decode", {}, bytes);
    if ("refusal" in json) throw new Error(json.refusal);
    return json.text.replace(/\r\n?/g, "\n");
  }

  private rename(typed: string): void {
    const stem = typed.replace(/[\\/:*?"<>|\p{C}]/gu, "").replace(/\.scan\s*$/i, "");
    const [old, wish] = [this.name, `${stem.trim()}.scan`];
    this.entitle(wish === ".scan" || wish === old ? old : this.folder.nameFor(wish));
    if (this.name === old) return;
    this.folder.remove(old);
    this.folder.put(this.name, this.editor.text);
    this.refresh();
  }

  private entitle(name: string): void {
    this.title.value = this.name = name;
    document.title = `${name} · Scan`;
    remember("current", name);
  }

  private shareFiles(): void {
    const files = this.folder.contents();
    this.isBehind = false;
    for (const engine of [this.helper, this.runner]) engine.setFiles(files);
  }

  /** The files have changed. */
  private refresh(): void {
    this.shareFiles();
    this.editor.recheck();
    this.session.edit(this.editor.text);
  }
}
