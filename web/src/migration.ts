// Moves the work that the first release stored, by name, into the file store.

import { createStore, del, entries } from "idb-keyval";
import type { Bytes } from "./messages";
import { type FileStore, loadPreference, newScript, savePreference, storedKeys } from "./storage";

const SCRIPT_PREFIX = "scan:script:";

/** An old entry is removed only when its new one is stored, so this can run at every start. */
export async function migrateFirstRelease(store: FileStore): Promise<void> {
  /** Returns an id on which tabs that start together agree, unless it holds other contents. */
  const idFor = (name: string, contents: string | Bytes) => {
    const id = `migrated:${name}`;
    // Another tab has just moved this file if its record is here before its bytes.
    const isArriving = store.get(id)?.kind === "asset" && store.holds(id, "");
    return !store.get(id) || isArriving || store.holds(id, contents) ? id : undefined;
  };
  for (const name of storedKeys(SCRIPT_PREFIX)) {
    const key = SCRIPT_PREFIX + name;
    const text = localStorage.getItem(key);
    if (text === null) continue;
    // A store that is nearly full has no room for both entries.
    localStorage.removeItem(key);
    const { id } = store.put(newScript({ name, text, overrides: [] }, idFor(name, text)));
    if (store.isUnsaved(id)) localStorage.setItem(key, text);
    if (name === loadPreference("current")) savePreference("lastScript", id);
  }
  try {
    const database = createStore("scan", "files");
    for (const [name, blob] of await entries<string, Blob>(database)) {
      const bytes = new Uint8Array(await blob.arrayBuffer());
      const { id } = await store.addAsset(name, bytes, idFor(name, bytes));
      if (!store.isUnsaved(id)) await del(name, database);
    }
  } catch {
    // Storage is turned off, or another tab has just moved the file.
  }
}
