// The user's scripts, lessons, pictures and fonts, kept in the browser and shared by all its tabs.
//
// Each file is a JSON record in `localStorage`, whose writes finish before a tab can close. The
// record's key is the file's id, which never changes. The bytes of a picture or font are too large
// for that store, so they are written once to IndexedDB, under the same id.

import { createStore, del, get, set } from "idb-keyval";
import type { Bytes } from "./messages";
import type { ScriptInput } from "./protocol";

const KEY_PREFIX = "scan:file:";

/** A version vector: how many times each tab has written a file. */
type Version = Record<string, number>;

interface FileRecord {
  id: string;
  name: string;
  /** A deleted file stays in the store, and can be restored, until it is erased. */
  isDeleted: boolean;
  version: Version;
}

export interface NamedScript extends ScriptInput {
  name: string;
  /** The id of the lesson to which this script is an answer. */
  lesson?: string | undefined;
}

export interface Script extends FileRecord, NamedScript {
  kind: "script";
  /** What the link held, if following that link leads to this script. */
  link?: NamedScript | undefined;
}

/** A picture, font or other file that scripts only read. */
export interface Asset extends FileRecord {
  kind: "asset";
}

/** A lesson that the user has opened from a file, a link or a teacher's copy of the page. */
export interface StoredLesson extends FileRecord {
  kind: "lesson";
  text: string;
  /** The name that it came with. `name` may have been numbered or changed since. */
  originalName: string;
}

export type UserFile = Script | Asset | StoredLesson;

/** Hears that a file changed. `copyId` holds this tab's version, if another tab overwrote it. */
type Listener = (id: string, copyId?: string) => void;

/** Returns a random id. `crypto.randomUUID` would need HTTPS. */
const newId = () => crypto.getRandomValues(new BigUint64Array(1)).join();

const THIS_TAB = newId();

/** Returns a script that is not yet in any store. */
export function newScript({ name, text, overrides, lesson }: NamedScript, id = newId()): Script {
  return { kind: "script", id, name, text, overrides, lesson, isDeleted: false, version: {} };
}

export function haveSameContents(a: ScriptInput, b: ScriptInput): boolean {
  return a.text === b.text && JSON.stringify(a.overrides) === JSON.stringify(b.overrides);
}

/** Returns whether a version was written with knowledge of every write in another. */
function includes(version: Version, other: Version): boolean {
  return Object.entries(other).every(([tab, count]) => (version[tab] ?? 0) >= count);
}

/** Returns what follows `prefix` in each key of `localStorage` that starts with it. */
export function storedKeys(prefix: string): string[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
    return keys.map((key) => key.slice(prefix.length));
  } catch {
    // Storage is turned off. The first write will fail too, and warn the user.
    return [];
  }
}

function readRecord(id: string): UserFile | undefined {
  try {
    const file = JSON.parse(localStorage.getItem(KEY_PREFIX + id) ?? "") as UserFile;
    // A later release may store other kinds, which must be left alone.
    return ["script", "asset", "lesson"].includes(file.kind) ? file : undefined;
  } catch {
    return undefined;
  }
}

export class FileStore {
  private readonly records = new Map<string, UserFile>();
  private readonly assetBytes = new Map<string, Bytes>();
  /** The ids of the records, and of the assets' bytes, that the browser has refused to store. */
  private readonly refusedRecords = new Set<string>();
  private readonly refusedBytes = new Set<string>();
  private readonly listeners: Listener[] = [];
  private readonly database = createStore("scan-assets", "bytes");

  /** Reads all that is stored, and from then on follows the changes of other tabs. */
  async load(): Promise<void> {
    const readAll = () => {
      const ids = new Set([...storedKeys(KEY_PREFIX), ...this.records.keys()]);
      return Promise.all([...ids].map((id) => this.read(id)));
    };
    addEventListener("storage", ({ key }) => {
      if (key === null) void readAll();
      else if (key.startsWith(KEY_PREFIX)) void this.read(key.slice(KEY_PREFIX.length));
    });
    // A page in the browser's history gets no events.
    addEventListener("pageshow", () => void readAll());
    await readAll();
  }

  subscribe(listener: Listener): void {
    this.listeners.push(listener);
  }

  get files(): UserFile[] {
    return [...this.records.values()].filter((file) => !file.isDeleted);
  }

  get scripts(): Script[] {
    return this.files.filter((file) => file.kind === "script");
  }

  get deletedFiles(): UserFile[] {
    return [...this.records.values()].filter((file) => file.isDeleted);
  }

  /** The files that a reload would lose, in whole or in part. An unedited link loses nothing. */
  get unsaved(): UserFile[] {
    const isUneditedLink = (file: UserFile) =>
      file.kind === "script" && file.link && haveSameContents(file, file.link);
    return this.files.filter((file) => this.isUnsaved(file.id) && !isUneditedLink(file));
  }

  isUnsaved(id: string): boolean {
    return this.refusedRecords.has(id) || this.refusedBytes.has(id);
  }

  get(id: string): UserFile | undefined {
    return this.records.get(id);
  }

  named(name: string): UserFile | undefined {
    return this.files.find((file) => file.name === name);
  }

  /** Returns the scripts to which following a link leads. */
  copiesOf(link: NamedScript): Script[] {
    return this.scripts.filter(
      (it) => it.link?.name === link.name && haveSameContents(it.link, link),
    );
  }

  /** Returns the other scripts that a script reaches by `use`. */
  scriptsUsedBy(script: Script): Script[] {
    const found = new Map([[script.name, script]]);
    for (const { text } of found.values()) {
      for (const [, name = ""] of text.matchAll(/^[^/\n]*\buse\s*"(.*?)"/gm)) {
        const file = this.named(name);
        if (file?.kind === "script" && !found.has(name)) found.set(name, file);
      }
    }
    return [...found.values()].slice(1);
  }

  contentsOf(id: string): Bytes {
    const file = this.records.get(id);
    if (file && file.kind !== "asset") return new TextEncoder().encode(file.text);
    return this.assetBytes.get(id) ?? new Uint8Array();
  }

  /** Returns whether a file has exactly these contents. */
  holds(id: string, contents: string | Bytes): boolean {
    const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
    const stored = this.contentsOf(id);
    return stored.length === bytes.length && stored.every((byte, index) => byte === bytes[index]);
  }

  /** Returns `preferred`, with a number added if a file other than `id` has that name. */
  unusedName(preferred: string, id?: string): string {
    const taken = new Set(this.files.filter((file) => file.id !== id).map((file) => file.name));
    let name = preferred;
    for (let count = 2; taken.has(name); count++) {
      name = preferred.replace(/(\.[^.]*)?$/, `-${count}$1`);
    }
    return name;
  }

  /** Stores a new file or the next version of one, under a name that no other file has. */
  put<F extends UserFile>(file: F): F {
    const { id } = file;
    // Another frame may have taken a name so recently that its event has not come yet.
    for (const other of storedKeys(KEY_PREFIX)) {
      if (other !== id && !this.records.has(other)) void this.read(other);
    }
    const name = file.isDeleted ? file.name : this.unusedName(file.name, id);
    const version = { ...file.version, [THIS_TAB]: (file.version[THIS_TAB] ?? 0) + 1 };
    const next = { ...file, name, version };
    this.records.set(id, next);
    this.write(next);
    return next;
  }

  /** Changes a file's name or a script's lesson, or deletes or restores it. */
  update(id: string, change: Partial<Pick<Script, "name" | "lesson" | "isDeleted">>): void {
    const file = this.records.get(id);
    if (file) this.put({ ...file, ...change });
  }

  async addAsset(name: string, bytes: Bytes, id = newId()): Promise<Asset> {
    this.assetBytes.set(id, bytes);
    try {
      await set(id, bytes, this.database);
    } catch {
      this.refusedBytes.add(id);
    }
    return this.put({ kind: "asset", id, name, isDeleted: false, version: {} });
  }

  /** Removes the deleted files for ever, and uses the space for what could not be stored. */
  async eraseDeleted(): Promise<void> {
    for (const { id, kind, version } of this.deletedFiles) {
      const stored = readRecord(id);
      // Another tab may have restored the file while this one was asking the user.
      if (stored && !includes(version, stored.version)) continue;
      if (stored) localStorage.removeItem(KEY_PREFIX + id);
      this.forget(id);
      if (kind === "asset" && !this.refusedBytes.has(id)) await del(id, this.database);
    }
    for (const file of this.unsaved) this.write(file);
  }

  private write(file: UserFile): void {
    const { id, version } = file;
    const stored = readRecord(id);
    if (stored && !includes(version, stored.version)) return void this.read(id);
    try {
      if (!this.refusedBytes.has(id)) localStorage.setItem(KEY_PREFIX + id, JSON.stringify(file));
      this.refusedRecords.delete(id);
    } catch {
      this.refusedRecords.add(id);
    }
    this.notify(id);
  }

  /** Takes in what another tab has done to a file. Only the reading of an asset's bytes waits. */
  private async read(id: string): Promise<void> {
    const stored = readRecord(id);
    const known = this.records.get(id);
    if (!stored) {
      if (known && !this.isUnsaved(id)) this.forget(id);
      return;
    }
    if (known && includes(known.version, stored.version)) return;
    this.records.set(id, stored);
    this.refusedRecords.delete(id);
    if (stored.kind === "asset" && !this.assetBytes.has(id)) {
      const bytes = await get<Bytes>(id, this.database).catch(() => undefined);
      if (bytes) this.assetBytes.set(id, bytes);
    }
    const isOverwritten =
      known?.kind === "script" &&
      stored.kind === "script" &&
      (known.version[THIS_TAB] ?? 0) > (stored.version[THIS_TAB] ?? 0) &&
      !haveSameContents(known, stored);
    const copy = isOverwritten ? this.put(newScript(known)) : undefined;
    this.notify(id, copy?.id);
  }

  private forget(id: string): void {
    this.records.delete(id);
    this.assetBytes.delete(id);
    this.notify(id);
  }

  private notify(id: string, copyId?: string): void {
    for (const listener of this.listeners) listener(id, copyId);
  }
}

/** Reads a preference. This tab's own value comes first, so a reload keeps each tab as it was. */
export function loadPreference(key: string): string | null {
  try {
    return sessionStorage.getItem(`scan:${key}`) ?? localStorage.getItem(`scan:${key}`);
  } catch {
    return null;
  }
}

export function savePreference(key: string, value: string): void {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(`scan:${key}`, value);
  } catch {
    // A preference that cannot be saved is not worth a warning.
  }
}
