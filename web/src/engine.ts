// A worker with the engine in it, which is replaced when it is interrupted or crashes.

import { workerCode } from "bundled";
import type { FromWorker, Questions, Reply, Requests, Scene, ToWorker } from "./protocol";

const WORKER_URL = URL.createObjectURL(new Blob([workerCode], { type: "text/javascript" }));

export class Interrupted extends Error {}

interface Pending {
  message: ToWorker;
  resolve(reply: Reply): void;
  reject(reason: Error): void;
}

export class Engine {
  private worker: Worker | undefined;
  /** The first is being answered. */
  private readonly pending: Pending[] = [];

  constructor(
    private readonly module: WebAssembly.Module,
    private files = new Map<string, Blob>(),
  ) {}

  /** For long work that should hold nothing else up. End it with `interrupt`. */
  another(): Engine {
    return new Engine(this.module, this.files);
  }

  setFiles(files: Map<string, Blob>): void {
    this.files = files;
    this.worker?.postMessage({ files } satisfies ToWorker);
  }

  ask<K extends keyof Requests>(
    kind: K,
    fields: Requests[K][0],
    attachment?: Blob,
  ): Promise<Reply<Requests[K][1]>> {
    return new Promise((resolve, reject) => {
      const message = { request: { kind, ...fields }, attachment };
      if (this.pending.push({ message, resolve, reject }) === 1) this.sendNext();
    });
  }

  async run<K extends keyof Questions>(
    [scene, frame]: [Scene, number],
    kind: K,
    fields: Questions[K][0],
  ): Promise<Reply<Questions[K][1]>> {
    const reply = await this.ask("run", { scene, frame, question: { kind, ...fields } });
    return reply as Reply<Questions[K][1]>;
  }

  /** Ends the worker, and with it the request that it was answering. */
  interrupt(reason: Error = new Interrupted()): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.pending.shift()?.reject(reason);
    this.sendNext();
  }

  private sendNext(): void {
    const [next] = this.pending;
    if (next) (this.worker ??= this.start()).postMessage(next.message);
  }

  private start(): Worker {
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
      } else {
        this.pending.shift()?.resolve(data);
        this.sendNext();
      }
    };
    return worker;
  }
}
