// The web worker that runs the WebAssembly engine. `engine/src/wasm.rs` declares these imports.

import { Inbox } from "./inbox";
import type { Bytes, FromWorker, Response, ToWorker } from "./messages";
import type { Reply, Request } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  handle_request(length: number): void;
}

let engine: Exports;
let files = new Map<string, Bytes>();
let attachment: Bytes | undefined;
const inbox = new Inbox();
let response: Response;
let panicMessage: string | undefined;
const requestedFiles = new Set<string>();

// WebAssembly passes addresses as signed numbers.
const bytesAt = (start: number, length: number) =>
  new Uint8Array(engine.memory.buffer, start >>> 0, length >>> 0);
const textAt = (start: number, length: number) => new TextDecoder().decode(bytesAt(start, length));

const imports = {
  load_attachment: () => inbox.load(attachment),
  load_file_names: () => inbox.loadJson([...files.keys()]),
  load_file(start: number, length: number) {
    // A file that is dropped on the page has no folder.
    const name = textAt(start, length).replace(/.*\//s, "");
    requestedFiles.add(name);
    return inbox.load(files.get(name));
  },
  read_inbox: (start: number, length: number) => inbox.copyTo(bytesAt(start, length)),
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
  report_progress: (progress: number) => postMessage({ progress } satisfies FromWorker),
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
    engine.handle_request(inbox.loadJson(request));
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
