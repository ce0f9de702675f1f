// The page's handle to an engine in a worker. The worker is replaced after an interrupt or a crash.

import { workerCode } from "bundled";
import { Recording } from "./input/recording";
import type { Bytes, FromWorker, OfKind, Response, ToWorker } from "./messages";
import type { Query, Request, ScriptInput } from "./protocol";

const WORKER_URL = URL.createObjectURL(new Blob([workerCode], { type: "text/javascript" }));

/** The error with which a request is rejected when its worker is terminated on purpose. */
export class Interrupted extends Error {}

/** A response, with the recording as the request has left it. */
type Answer = Response & { recording: Recording };

interface Pending {
  request: Request;
  /** The request's binary data, or the input on which it runs a script. */
  attachment: Bytes | Recording | undefined;
  resolve(answer: Answer): void;
  reject(reason: Error): void;
}

/** What a session needs of the engine that runs its script. */
export type Runner = Pick<Engine, "query" | "interrupt">;

export class Engine {
  /** Hears how much of a long request is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  private worker: Worker | undefined;
  /** The recording that the worker has, and that therefore need not be sent. */
  private recording = Recording.EMPTY;
  /** The queue of requests. The worker is handling the first. */
  private readonly pending: Pending[] = [];

  constructor(
    private readonly module: WebAssembly.Module,
    private files = new Map<string, Bytes>(),
  ) {}

  /** Returns an engine with a worker of its own, for long work. Call `interrupt` when done. */
  fork(): Engine {
    return new Engine(this.module, this.files);
  }

  setFiles(files: Map<string, Bytes>): void {
    this.files = files;
    this.worker?.postMessage({ files } satisfies ToWorker);
  }

  /** Queues a request, with any binary data that goes with it, and resolves to its response. */
  request<R extends Exclude<Request, { kind: "run" }>>(request: R, attachment?: Bytes) {
    return this.enqueue(request, attachment) as Promise<OfKind<Answer, R["kind"]>>;
  }

  /** Queues a query about a script, and resolves to its response. */
  query<Q extends Query>(input: ScriptInput, query: Q, recording = Recording.EMPTY) {
    const response = this.enqueue({ kind: "run", input, query }, recording);
    return response as Promise<OfKind<Answer, Q["kind"]>>;
  }

  /** Terminates the worker, and rejects the request that it was handling. */
  interrupt(reason: Error = new Interrupted()): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.recording = Recording.EMPTY;
    this.pending.shift()?.reject(reason);
    this.sendNext();
  }

  private enqueue(request: Request, attachment: Pending["attachment"]): Promise<Answer> {
    return new Promise((resolve, reject) => {
      this.pending.push({ request, attachment, resolve, reject });
      if (this.pending.length === 1) this.sendNext();
    });
  }

  private sendNext(): void {
    const [next] = this.pending;
    if (!next) return;
    this.worker ??= this.startWorker();
    const { request, attachment: data } = next;
    const attachment = data instanceof Recording ? this.switchRecording(data) : data;
    this.worker.postMessage({ request, attachment } satisfies ToWorker);
  }

  /** Returns the bytes that give the worker a recording, unless it has that one. */
  private switchRecording(recording: Recording): Bytes | undefined {
    if (recording === this.recording) return undefined;
    this.recording = recording;
    return new TextEncoder().encode(recording.text());
  }

  private startWorker(): Worker {
    const worker = new Worker(WORKER_URL);
    worker.postMessage({ module: this.module } satisfies ToWorker);
    worker.postMessage({ files: this.files } satisfies ToWorker);
    worker.onerror = (event) => {
      event.preventDefault();
      this.interrupt(new Error(`the browser could not start Scan: ${event.message}`));
    };
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if ("crash" in data) {
        this.interrupt(new Error(data.crash));
      } else if ("progress" in data) {
        this.onProgress?.(data.progress);
      } else {
        const change = data.kind === "show" && data.recorded;
        if (change) this.recording = this.recording.after(change);
        this.pending.shift()?.resolve({ ...data, recording: this.recording });
        this.sendNext();
      }
    };
    return worker;
  }
}
