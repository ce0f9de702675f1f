// The page's handle to an engine in a worker. The worker is replaced after an interrupt or a crash.

import { workerCode } from "bundled";
import type { Bytes, FromWorker, OfKind, Response, ToWorker } from "./messages";
import type { Query, Request, ScriptInput } from "./protocol";

const WORKER_URL = URL.createObjectURL(new Blob([workerCode], { type: "text/javascript" }));

/** The error with which a request is rejected when its worker is terminated on purpose. */
export class Interrupted extends Error {}

interface Pending {
  message: ToWorker;
  resolve(response: Response): void;
  reject(reason: Error): void;
}

/** What a session needs of the engine that runs its script. */
export type Runner = Pick<Engine, "query" | "interrupt">;

export class Engine {
  /** Hears how much of a long request is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  private worker: Worker | undefined;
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
    return this.enqueue(request, attachment) as Promise<OfKind<Response, R["kind"]>>;
  }

  /** Queues a query about a script, and resolves to its response. */
  query<Q extends Query>(input: ScriptInput, query: Q) {
    const response = this.enqueue({ kind: "run", input, query });
    return response as Promise<OfKind<Response, Q["kind"]>>;
  }

  /** Terminates the worker, and rejects the request that it was handling. */
  interrupt(reason: Error = new Interrupted()): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.pending.shift()?.reject(reason);
    this.sendNext();
  }

  private enqueue(request: Request, attachment?: Bytes): Promise<Response> {
    return new Promise((resolve, reject) => {
      this.pending.push({ message: { request, attachment }, resolve, reject });
      if (this.pending.length === 1) this.sendNext();
    });
  }

  private sendNext(): void {
    const [next] = this.pending;
    if (!next) return;
    this.worker ??= this.startWorker();
    this.worker.postMessage(next.message);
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
        this.pending.shift()?.resolve(data);
        this.sendNext();
      }
    };
    return worker;
  }
}
