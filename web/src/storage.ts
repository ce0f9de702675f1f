// The user's scripts and files, persisted in the browser. A script can read any of them by name.

import { createStore, del, entries, set } from "idb-keyval";
import { Signal } from "./signal";

const PREFIX = "scan:script:";

/**
 * The user's scripts, pictures and fonts, by name.
 *
 * Scripts are in `localStorage`, whose writes finish before a tab can close. Each has its own key,
 * so two tabs cannot undo each other's work. Pictures and fonts are too large, and are in IndexedDB.
 */
export class FileStore {
  readonly scripts = new Map<string, string>();
  readonly files = new Map<string, Blob>();
  /** Whether the browser has refused to store something, which a reload would then lose. */
  readonly hasUnsaved = new Signal(false);
  private readonly unsaved = new Set<string>();
  private readonly database = createStore("scan", "files");

  /** Reads all that is stored. `onChange` is later called when another tab changes a script. */
  async load(onChange: (name: string) => void): Promise<void> {
    const update = (key: string | null, text: string | null) => {
      if (!key?.startsWith(PREFIX) || this.unsaved.has(key.slice(PREFIX.length))) return;
      if (text === null) this.scripts.delete(key.slice(PREFIX.length));
      else this.scripts.set(key.slice(PREFIX.length), text);
    };
    addEventListener("storage", ({ key, newValue }) => {
      update(key, newValue);
      if (key?.startsWith(PREFIX)) onChange(key.slice(PREFIX.length));
    });
    try {
      for (const key of Object.keys(localStorage)) update(key, localStorage.getItem(key));
      for (const [name, file] of await entries<string, Blob>(this.database)) {
        this.files.set(name, file);
      }
    } catch {
      // Storage is unavailable. The first write will fail too, and warn the user.
    }
  }

  put(name: string, contents: string | Blob): void {
    if (typeof contents === "string") this.scripts.set(name, contents);
    else this.files.set(name, contents);
    void this.persist(name, async () => {
      if (typeof contents === "string") localStorage.setItem(PREFIX + name, contents);
      else await set(name, contents, this.database);
    });
  }

  remove(name: string): void {
    const wasScript = this.scripts.delete(name);
    const wasFile = this.files.delete(name);
    void this.persist(name, async () => {
      if (wasScript) localStorage.removeItem(PREFIX + name);
      if (wasFile) await del(name, this.database);
    });
  }

  /** Returns `preferred`, with a number added if need be, so that it is unused or holds `text`. */
  freeName(preferred: string, text?: string): string {
    for (let count = 1; ; count++) {
      const name = count === 1 ? preferred : preferred.replace(/(\.[^.]*)?$/, `-${count}$1`);
      const existing = this.scripts.get(name) ?? this.files.get(name);
      if (existing === undefined || existing === text) return name;
    }
  }

  /** Returns every script and file as bytes, for the engine. */
  contents(): Map<string, Blob> {
    const scripts = [...this.scripts].map(([name, text]) => [name, new Blob([text])] as const);
    return new Map([...scripts, ...this.files]);
  }

  private async persist(name: string, write: () => Promise<void>): Promise<void> {
    try {
      await write();
      this.unsaved.delete(name);
    } catch {
      this.unsaved.add(name);
    }
    this.hasUnsaved.value = this.unsaved.size > 0;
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
