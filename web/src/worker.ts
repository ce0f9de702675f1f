// The web worker that runs the WebAssembly engine. `engine/src/wasm.rs` declares these imports.

import type { FromWorker, Response, ToWorker } from "./messages";
import type { Reply, Request } from "./protocol";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

interface Exports {
  memory: WebAssembly.Memory;
  handle_request(length: number): void;
}

let engine: Exports;
let files = new Map<string, Blob>();
let attachment: Blob | undefined;
/** The bytes that the engine will copy into its memory next. */
let inbox: Uint8Array = new Uint8Array();
let response: Response;
let panicMessage: string | undefined;
const requestedFiles = new Set<string>();

// WebAssembly passes addresses as signed numbers.
const bytesAt = (start: number, length: number) =>
  new Uint8Array(engine.memory.buffer, start >>> 0, length >>> 0);
const textAt = (start: number, length: number) => new TextDecoder().decode(bytesAt(start, length));

/** Puts a value in the inbox as JSON, and returns its length. */
function loadJson(value: unknown): number {
  // Rust refuses a lone surrogate, which an editor's text may hold.
  const toWellFormed = (_key: string, it: unknown) =>
    typeof it === "string" ? it.replace(/\p{Surrogate}/gu, "\ufffd") : it;
  inbox = new TextEncoder().encode(JSON.stringify(value, toWellFormed));
  return inbox.length;
}

/** Puts a blob in the inbox and returns its length, or returns -1 if there is no blob. */
function loadBlob(blob: Blob | undefined): number {
  if (!blob) return -1;
  inbox = new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
  return inbox.length;
}

const imports = {
  load_attachment: () => loadBlob(attachment),
  load_file_names: () => loadJson([...files.keys()]),
  load_file(start: number, length: number) {
    // A file that is dropped on the page has no folder.
    const name = textAt(start, length).replace(/.*\//s, "");
    requestedFiles.add(name);
    return loadBlob(files.get(name));
  },
  read_inbox(start: number, length: number) {
    const buffer = bytesAt(start, length);
    if (buffer.length !== inbox.length) {
      throw new Error(`the engine asked for ${buffer.length} bytes of ${inbox.length}`);
    }
    buffer.set(inbox);
  },
  send_response(json: number, jsonLength: number, bytes: number, byteCount: number) {
    response = {
      ...(JSON.parse(textAt(json, jsonLength)) as Reply),
      bytes: bytesAt(bytes, byteCount).slice().buffer,
      requestedFiles: [...requestedFiles],
    };
    requestedFiles.clear();
  },
  report_panic(start: number, length: number) {
    panicMessage = textAt(start, length);
  },
  now_milliseconds: () => performance.now(),
};

/** Words a crash for the user. Running out of memory or of stack traps with no panic message. */
function describeCrash(error: unknown): string {
  if (panicMessage !== undefined) return `this met a bug in Scan: ${panicMessage}`;
  if (/stack|recursion/i.test(String(error))) return "the browser ran out of stack for this script";
  return error instanceof WebAssembly.RuntimeError || error instanceof RangeError
    ? "the browser ran out of memory for this script"
    : String(error);
}

function handle(request: Request): FromWorker {
  try {
    engine.handle_request(loadJson(request));
    return response;
  } catch (error) {
    return { crash: describeCrash(error) };
  }
}

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    engine = new WebAssembly.Instance(data.module, { worker: imports })
      .exports as unknown as Exports;
  } else if ("files" in data) {
    files = data.files;
    handle({ kind: "filesChanged" });
  } else {
    attachment = data.attachment;
    const result = handle(data.request);
    attachment = undefined;
    postMessage(result, { transfer: "bytes" in result ? [result.bytes] : [] });
  }
};
