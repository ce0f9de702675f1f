// The lessons and data files that a teacher has put inside a copy of the page.
//
// Each is compressed into a script element that is never run. Base64 cannot end that element, and
// the page's own code stays as it is, so the hash in the content security policy still holds.

import { examples } from "bundled";
import { compress, decompress } from "./compression";
import { createElement } from "./dom";
import type { LessonSet } from "./lesson/catalog";
import type { Bytes } from "./messages";

const EXAMPLE_FILES = examples
  .flatMap(({ data }) => data)
  .map(({ name, text }) => [name, new TextEncoder().encode(text)] as const);
const SELECTOR = "script[data-embedded]";

/** The page as it was loaded, before it showed any of the user's work. */
const original = document.documentElement.cloneNode(true) as HTMLElement;

/** What this page holds. `readEmbedded` fills it before anything else starts. */
export const embedded: LessonSet = { lessons: [], files: new Map() };

/** Returns the files that come with the page. A user's own file of the same name hides one. */
export const builtInFiles = () => new Map([...EXAMPLE_FILES, ...embedded.files]);

export async function readEmbedded(): Promise<void> {
  for (const { dataset, text } of original.querySelectorAll<HTMLScriptElement>(SELECTOR)) {
    const { name = "" } = dataset;
    const bytes = await decompress(text);
    if (dataset.embedded === "file") embedded.files.set(name, bytes);
    else embedded.lessons.push({ name, text: new TextDecoder().decode(bytes) });
  }
}

/** Returns the HTML of a page that holds these lessons and files, in place of this page's. */
export async function pageWith({ lessons, files }: LessonSet): Promise<string> {
  const page = original.cloneNode(true) as HTMLElement;
  for (const element of page.querySelectorAll(SELECTOR)) element.remove();
  const embed = async (kind: "lesson" | "file", name: string, contents: string | Bytes) => {
    const element = createElement("script", { type: "text/plain" }, await compress(contents));
    Object.assign(element.dataset, { embedded: kind, name });
    page.querySelector("#engine")?.before(element);
  };
  for (const { name, text } of lessons) await embed("lesson", name, text);
  for (const [name, bytes] of files) await embed("file", name, bytes);
  return `<!doctype html>\n${page.outerHTML}\n`;
}
