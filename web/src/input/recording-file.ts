// Opens a recording from its file.

import { showToast } from "../dom";
import type { Engine } from "../engine";
import { describeProblem } from "../lesson/catalog";
import type { Bytes } from "../messages";
import { showNotice } from "../panels/notices";
import type { Session } from "../session";
import { Recording } from "./recording";

/** Replays a file under the open script, or else says where it is malformed. */
export async function openRecording(name: string, bytes: Bytes, session: Session, helper: Engine) {
  const { change } = await helper.request({ kind: "readRecording" }, bytes);
  if ("Err" in change) {
    for (const problem of change.Err) showNotice(describeProblem(name, problem));
    return;
  }
  const old = session.recording;
  session.openRecording(Recording.EMPTY.after(change.Ok));
  if (session.outcome.value?.playback?.keys === null) {
    showNotice(
      `${name} is a recording of input, and this script reads none. Open its script first.`,
    );
  } else if (old.hasEvents) {
    const undo = { label: "Undo", run: () => session.openRecording(old) };
    showNotice(`${name} has replaced the input that was recorded.`, undo);
  } else {
    showToast(`Opened the recording ${name}. It is kept until you close this tab.`);
  }
}
