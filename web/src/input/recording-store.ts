// Keeps each script's recording for as long as its tab is open, through any reload.
//
// `sessionStorage` has a quota of its own, so a long game cannot take the space of the scripts.

import { Recording } from "./recording";

const KEY_PREFIX = "scan:recording:";

/** Stores a recording, and returns false if the browser has refused one that has events. */
export function storeRecording(key: string, recording: Recording): boolean {
  try {
    sessionStorage.removeItem(KEY_PREFIX + key);
    if (recording.hasEvents) sessionStorage.setItem(KEY_PREFIX + key, recording.text());
    return true;
  } catch {
    return !recording.hasEvents;
  }
}

export function loadRecording(key: string): Recording {
  try {
    return Recording.fromOwnText(sessionStorage.getItem(KEY_PREFIX + key) ?? "");
  } catch {
    return Recording.EMPTY;
  }
}
