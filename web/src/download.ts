import { createElement, isInFrame, showToast } from "./dom";
import { showNotice } from "./panels/notices";

/** Hands a file to the browser to download, and tells the user. */
export function download(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  createElement("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  showToast(isInFrame ? "" : `Downloaded ${name}.`);
  // A frame's sandbox blocks a download in silence, and the page cannot find out whether it did.
  if (isInFrame) {
    showNotice(
      `If ${name} does not arrive, this site blocks downloads. Press Share, and open the link in a new tab.`,
    );
  }
}
