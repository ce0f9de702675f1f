// The messages between the page and a worker, which wrap the requests and replies of `protocol.ts`.

import type { Reply, Request } from "./protocol";

/** The engine's reply, with what the worker adds to it. */
export type Response = Reply & {
  /** The binary data that goes with the reply, such as a picture's pixels. */
  bytes: ArrayBuffer;
  /** The names of the files that the script tried to read. */
  requestedFiles: string[];
};

export type ToWorker =
  | { module: WebAssembly.Module }
  | { files: Map<string, Blob> }
  | { request: Request; attachment: Blob | undefined };

export type FromWorker = Response | { crash: string };

/** The member of a union that has the given `kind`. */
export type OfKind<Union, Kind> = Extract<Union, { kind: Kind }>;
