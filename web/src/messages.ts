// The messages between the page and a worker, which wrap the requests and replies of `protocol.ts`.

import type { Reply, Request } from "./protocol";

/** The engine's reply, with what the worker adds to it. */
export type Response = Reply & {
  /** The binary data that goes with the reply, such as a picture's pixels. */
  bytes: ArrayBuffer;
  /** The names of the files that the script tried to read. */
  requestedFiles: string[];
};

export type Bytes = Uint8Array<ArrayBuffer>;

/** Data is sent as bytes, because in WebKit a worker of a page on disk cannot read a `Blob`. */
export type ToWorker =
  | { module: WebAssembly.Module }
  | { files: Map<string, Bytes> }
  | { request: Request; attachment: Bytes | undefined };

export type FromWorker = Response | { crash: string } | { progress: number };

/** The member of a union that has the given `kind`. */
export type OfKind<Union, Kind> = Extract<Union, { kind: Kind }>;
