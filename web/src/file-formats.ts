// The names and contents of the files that the user brings in.

import type { Engine } from "./engine";
import type { Bytes } from "./messages";

const MAX_NAME_LENGTH = 100;

export const TEXT = /\.(scan|txt)$/i;
export const LESSON = /\.(md|markdown)$/i;
export const RECORDING = /\.input$/i;
export const FONT = /\.(ttf|otf|ttc)$/i;
export const PICTURE = /\.(png|gif|bmp|tga|p[abgnp]m)$/i;

export const extensionOf = (name: string): string => /\.[^.]*$/.exec(name)?.[0] ?? "";

/** Returns a name with this extension that every disk and string can hold, unless none is left. */
export function cleanName(input: string, extension = extensionOf(input)): string | undefined {
  // The language composes the accents of a string, and macOS may not in a file's name.
  const name = input
    .normalize()
    .replace(/[\\/:*?"<>|\p{C}]/gu, "")
    .trim();
  const hasExtension = extensionOf(name).toLowerCase() === extension.toLowerCase();
  const stem = name.slice(0, hasExtension ? name.length - extension.length : undefined).trim();
  return stem ? [...stem].slice(0, MAX_NAME_LENGTH).join("") + extension : undefined;
}

/** Decodes a script as the command does. The editor has only one kind of line end. */
export async function decodeText(bytes: Bytes, engine: Engine): Promise<string> {
  const { text } = await engine.request({ kind: "decode" }, bytes);
  if ("Err" in text) throw new Error(text.Err);
  return text.Ok.replace(/\r\n?/g, "\n");
}

/** Returns the code with which a script reads a file. */
export function usageOf(name: string): string {
  if (/\.scan(\.txt)?$/i.test(name)) return `use "${name}"`;
  if (FONT.test(name)) return `font file("${name}")`;
  return PICTURE.test(name) ? `load("${name}")` : `read("${name}")`;
}

/** Throws unless a script could read these bytes as the picture, font or text that `name` says it is. */
export async function checkAsset(name: string, bytes: Bytes, helper: Engine): Promise<void> {
  const engine = helper.fork();
  engine.setFiles(new Map([[name, bytes]]));
  const statement = FONT.test(name) ? 'text (0, 0), "A"' : "let contents =";
  const input = { text: `canvas 1, 1\n${statement} ${usageOf(name)}`, overrides: [] };
  try {
    const { error } = await engine.query(input, { kind: "encode", state: null, format: "png" });
    if (error !== null) throw new Error(error.replace(/^cannot read `.*?`: /, ""));
  } finally {
    engine.interrupt();
  }
}
