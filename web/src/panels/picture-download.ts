// The dialog that downloads the picture or the recorded input, with the progress of a long GIF.

import { byId, byIdAs } from "../dom";
import { download } from "../download";
import { type Engine, Interrupted } from "../engine";
import type { Session } from "../session";

/** Sets up the dialog, and returns the function that opens it for a script's name. */
export function setUpPictureDownload(session: Session, helper: Engine): (name: string) => void {
  const dialog = byIdAs("download-dialog", HTMLDialogElement);
  const progress = byIdAs("download-progress", HTMLProgressElement);
  let engine: Engine | undefined;
  let stem = "";
  const setStatus = (text: string, isWorking: boolean) => {
    byId("download-status").textContent = text;
    byId("download-work").style.visibility = isWorking ? "" : "hidden";
    progress.removeAttribute("value");
  };
  for (const format of ["png", "gif", "svg"] as const) {
    byId(`download-${format}`).onclick = async () => {
      const name = `${stem}.${format}`;
      engine?.interrupt();
      engine = helper.fork();
      engine.onProgress = (fraction) => (progress.value = fraction);
      setStatus(`Making ${name}…`, true);
      try {
        const query = { kind: "encode" as const, state: session.state, format };
        const { error, bytes } = await engine.query(session.input, query, session.recording);
        if (error !== null) throw new Error(error);
        dialog.close();
        download(name, bytes);
      } catch (error) {
        if (error instanceof Interrupted) return;
        setStatus(`There is no picture to download: ${(error as Error).message}.`, false);
      }
    };
  }
  byId("download-recording").onclick = () => {
    dialog.close();
    download(`${stem}.input`, session.recording.text());
  };
  byId("download-cancel").onclick = () => dialog.close();
  dialog.onclose = () => engine?.interrupt();
  return (name) => {
    stem = name.replace(/\.\w+$/, "");
    setStatus("", false);
    byId("download-recording").hidden = session.keysRead.value === null;
    dialog.showModal();
  };
}
