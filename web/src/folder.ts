// The user's scripts and files, kept in the browser. A script can read any of them by name.

import { createStore, del, entries, set } from "idb-keyval";
import { Signal } from "./signal";

const PREFIX = "scan:script:";

/**
 * Scripts are in `localStorage`, whose writes are done before a tab can close. Each has its own key,
 * so two tabs cannot undo each other's work. Pictures and fonts are too large for that.
 */
export class Folder {
  readonly scripts = new Map<string, string>();
  readonly files = new Map<string, Blob>();
  /** Whether the browser has refused to keep something, which a reload would then lose. */
  readonly isAtRisk = new Signal(false);
  private readonly refused = new Set<string>();
  private readonly database = createStore("scan", "files");

  /** `onChange` hears of each script that another tab changes. */
  async load(onChange: (name: string) => void): Promise<void> {
    const take = (key: string | null, text: string | null) => {
      if (!key?.startsWith(PREFIX) || this.refused.has(key.slice(PREFIX.length))) return;
      if (text === null) this.scripts.delete(key.slice(PREFIX.length));
      else this.scripts.set(key.slice(PREFIX.length), text);
    };
    addEventListener("storage", ({ key, newValue }) => {
      take(key, newValue);
      if (key?.startsWith(PREFIX)) onChange(key.slice(PREFIX.length));
    });
    try {
      for (const key of Object.keys(localStorage)) take(key, localStorage.getItem(key));
      for (const [name, file] of await entries<string, Blob>(this.database)) {
        this.files.set(name, file);
      }
    } catch {
      // The first write will say so.
    }
  }

  put(name: string, contents: string | Blob): void {
    if (typeof contents === "string") this.scripts.set(name, contents);
    else this.files.set(name, contents);
    void this.store(name, async () => {
      if (typeof contents === "string") localStorage.setItem(PREFIX + name, contents);
      else await set(name, contents, this.database);
    });
  }

  remove(name: string): void {
    const [wasScript, wasFile] = [this.scripts.delete(name), this.files.delete(name)];
    void this.store(name, async () => {
      if (wasScript) localStorage.removeItem(PREFIX + name);
      if (wasFile) await del(name, this.database);
    });
  }

  /** This name, or failing that one with a number, which is free or holds this very text. */
  nameFor(wish: string, text?: string): string {
    for (let count = 1; ; count++) {
      const name = count === 1 ? wish : wish.replace(/(\.[^.]*)?$/, `-${count}$1`);
      const held = this.scripts.get(name) ?? this.files.get(name);
      if (held === undefined || held === text) return name;
    }
  }

  /** All of it, as a script reads it. */
  contents(): Map<string, Blob> {
    const scripts = [...this.scripts].map(([name, text]) => [name, new Blob([text])] as const);
    return new Map([...scripts, ...this.files]);
  }

  private async store(name: string, write: () => Promise<void>): Promise<void> {
    try {
      await write();
      this.refused.delete(name);
    } catch {
      this.refused.add(name);
    }
    this.isAtRisk.value = this.refused.size > 0;
  }
}

/** A small preference. This tab's own comes first, so a reload keeps each tab as it was. */
export function recall(key: string): string | null {
  try {
    return sessionStorage.getItem(`scan:${key}`) ?? localStorage.getItem(`scan:${key}`);
  } catch {
    return null;
  }
}

export function remember(key: string, value: string): void {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(`scan:${key}`, value);
  } catch {
    // Nothing of the user's is lost with it.
  }
}
