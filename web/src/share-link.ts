// Writes and reads share links, which hold a compressed script in the URL's fragment.

import { compress, decompress } from "./compression";

const PREFIX = "#script=";

const pageUrl = () => location.href.replace(/#.*/, "");

export async function shareLink(script: string): Promise<string> {
  return pageUrl() + PREFIX + (await compress(script));
}

/** Returns the script in the page's URL, if any. It is removed, so that a reload keeps edits. */
export async function takeLinkedScript(): Promise<Blob | undefined> {
  const { hash } = location;
  if (!hash.startsWith(PREFIX)) return undefined;
  history.replaceState(null, "", pageUrl());
  try {
    return await decompress(decodeURIComponent(hash.slice(PREFIX.length)));
  } catch (error) {
    throw error instanceof RangeError ? error : new Error("it is damaged or cut short");
  }
}
