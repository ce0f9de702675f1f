// Writes and reads share links, which hold a compressed script or lesson in the URL's fragment.

import { compress, decompress } from "./compression";
import type { Engine } from "./engine";
import { cleanName, decodeText } from "./file-formats";
import type { LessonFile, ParameterOverride, ScriptInput } from "./protocol";
import type { NamedScript } from "./storage";

/** What a sentence around a link may add to its end, as a browser writes it in the address. */
const TRAILING_PUNCTUATION = /([.,;:!?)\]}'*]|%22|%3E|%E2%80%9[9D])+$/i;

/** What the page's address holds: a script, a lesson, the reason why it cannot be read, or no link. */
export type Link = NamedScript | { lessonFile: LessonFile } | Error | undefined;

export const pageUrl = () => location.href.replace(/#.*/, "");

const fieldsOf = (hash: string) =>
  new URLSearchParams(hash.slice(1).replace(TRAILING_PUNCTUATION, ""));

async function pack({ text, overrides }: ScriptInput): Promise<string> {
  const values = overrides.length ? `&values=${await compress(JSON.stringify(overrides))}` : "";
  return `${await compress(text)}${values}`;
}

export const figureLink = async (input: ScriptInput) => `${pageUrl()}#figure=${await pack(input)}`;

export const hasFigureLink = () => fieldsOf(location.hash).has("figure");

/** Returns the script of the page's `#figure=` link, or throws the reason why it cannot be read. */
export const readFigureLink = (engine: Engine) => unpack(fieldsOf(location.hash), "figure", engine);

export async function shareLink({ name, ...input }: NamedScript): Promise<string> {
  // A bracket would end a link in Markdown.
  const encodedName = new URLSearchParams({ name }).toString();
  return `${pageUrl()}#script=${await pack(input)}&${encodedName}`;
}

export async function lessonLink({ name, text }: LessonFile): Promise<string> {
  return `${pageUrl()}#lesson=${await compress(text)}&${new URLSearchParams({ name })}`;
}

export async function readLink(engine: Engine): Promise<Link> {
  const { hash } = location;
  const link = await parseLink(hash, engine).catch((error: Error) => error);
  return hash === location.hash ? link : readLink(engine);
}

async function parseLink(hash: string, engine: Engine): Promise<Link> {
  const fields = fieldsOf(hash);
  const name = (extension: string) => cleanName(fields.get("name") ?? "", extension);
  if (fields.has("lesson")) {
    const { text } = await unpack(fields, "lesson", engine);
    return { lessonFile: { name: name(".md") ?? "lesson.md", text } };
  }
  if (!fields.has("script")) return undefined;
  return { name: name(".scan") ?? "shared.scan", ...(await unpack(fields, "script", engine)) };
}

/** Returns the text in one field of a link, with the link's values. */
async function unpack(fields: URLSearchParams, key: string, engine: Engine): Promise<ScriptInput> {
  const { bytes, overrides } = await inflate(fields.get(key) ?? "", fields.get("values"));
  return { text: await decodeText(bytes, engine), overrides };
}

async function inflate(script: string, values: string | null) {
  try {
    const json = values === null ? "[]" : new TextDecoder().decode(await decompress(values));
    const overrides: unknown = JSON.parse(json);
    if (!Array.isArray(overrides) || !overrides.every(isOverride)) throw new TypeError();
    // A link may be in plain base64, whose `+` has been read as a space.
    return { bytes: await decompress(script.replaceAll(" ", "+")), overrides };
  } catch (error) {
    if (error instanceof RangeError) throw error;
    throw new Error("it is damaged or cut short. Ask for it again, or for the file");
  }
}

function isOverride(item: unknown): item is ParameterOverride {
  const { statement, value } = item as Record<string, unknown>;
  const isPoint = (it: unknown) =>
    Array.isArray(it) && it.length === 2 && it.every(Number.isFinite);
  const isLiteral = Array.isArray(value)
    ? isPoint(value) || value.every(isPoint)
    : Number.isFinite(value) || typeof value === "string" || typeof value === "boolean";
  return typeof statement === "string" && isLiteral;
}
