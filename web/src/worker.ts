// Runs the engine off the page's thread. `engine/src/host.rs` is the other side of its imports.

import type { FromWorker, Reply, ToWorker } from "./protocol";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

interface Exports {
  memory: WebAssembly.Memory;
  answer(length: number): void;
}

let engine: Exports;
let files = new Map<string, Blob>();
let attachment: Blob | undefined;
let held: Uint8Array = new Uint8Array();
let reply: Reply;
let panic: string | undefined;
const wanted = new Set<string>();

// WebAssembly passes addresses as signed numbers.
const bytesAt = (start: number, length: number) =>
  new Uint8Array(engine.memory.buffer, start >>> 0, length >>> 0);
const textAt = (start: number, length: number) => new TextDecoder().decode(bytesAt(start, length));
const holdJson = (value: unknown) => (held = new TextEncoder().encode(json(value))).length;
const hold = (blob: Blob | undefined) =>
  blob ? (held = new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob))).length : -1;

/** Rust refuses half a surrogate pair, which an editor's text may hold. */
function json(value: unknown): string {
  const whole = (text: string) => text.replace(/\p{Surrogate}/gu, "\ufffd");
  return JSON.stringify(value, (_, it: unknown) => (typeof it === "string" ? whole(it) : it));
}

const imports = {
  find_attachment: () => hold(attachment),
  find_file_names: () => holdJson([...files.keys()]),
  find_file(start: number, length: number) {
    // A file that is dropped in has no folder.
    const name = textAt(start, length).replace(/.*\//s, "");
    wanted.add(name);
    return hold(files.get(name));
  },
  take(start: number) {
    bytesAt(start, held.length).set(held);
  },
  reply(start: number, length: number, bytes: number, count: number) {
    const json: unknown = JSON.parse(textAt(start, length));
    reply = { json, bytes: bytesAt(bytes, count).slice().buffer, wanted: [...wanted] };
    wanted.clear();
  },
  panicked(start: number, length: number) {
    panic = textAt(start, length);
  },
  milliseconds: () => performance.now(),
};

/** Only a bug panics. A failed allocation traps without a word, and so does a full stack. */
function explain(error: unknown): string {
  if (panic !== undefined) return `this met a bug in Scan: ${panic}`;
  if (/stack|recursion/i.test(String(error))) return "the browser ran out of stack for this script";
  return error instanceof WebAssembly.RuntimeError || error instanceof RangeError
    ? "the browser ran out of memory for this script"
    : String(error);
}

function answer(request: object): FromWorker {
  try {
    engine.answer(holdJson(request));
    return reply;
  } catch (error) {
    return { crash: explain(error) };
  }
}

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    engine = new WebAssembly.Instance(data.module, { worker: imports })
      .exports as unknown as Exports;
  } else if ("files" in data) {
    files = data.files;
    answer({ kind: "forget" });
  } else {
    attachment = data.attachment;
    const result = answer(data.request);
    postMessage(result, { transfer: "bytes" in result ? [result.bytes] : [] });
  }
};
