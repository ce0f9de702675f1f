// Work for one engine, a job at a time. Of each kind, only the latest that was asked for is done.

import { type Engine, Interrupted } from "./engine";

/** The most urgent first. */
const KINDS = ["show", "ideal", "painter", "trace"] as const;
type Kind = (typeof KINDS)[number];

/** How long a job may have run before it gives way, in milliseconds. */
const PATIENCE = 150;

export class Jobs {
  /** When a job was last interrupted. */
  interruptedAt = -Infinity;
  private readonly waiting = new Map<Kind, () => Promise<void>>();
  private running: { kind: Kind; since: number } | undefined;
  private timer: number | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly onCrash: (kind: Kind, message: string) => void,
  ) {}

  add(kind: Kind, job: () => Promise<void>): void {
    this.waiting.set(kind, job);
    if (!this.running) void this.work();
  }

  /** Ends the running job unless it finishes soon, or is of a kind to spare. */
  hurry(spared?: Kind): void {
    if (!this.running || this.running.kind === spared) return;
    const left = this.running.since + PATIENCE - performance.now();
    this.timer ??= window.setTimeout(() => {
      this.interruptedAt = performance.now();
      this.engine.interrupt();
    }, left);
  }

  private async work(): Promise<void> {
    for (let kind; (kind = KINDS.find((it) => this.waiting.has(it)));) {
      const job = this.waiting.get(kind);
      this.waiting.delete(kind);
      this.running = { kind, since: performance.now() };
      try {
        await job?.();
      } catch (error) {
        if (!(error instanceof Interrupted)) this.onCrash(kind, (error as Error).message);
      }
      clearTimeout(this.timer);
      this.running = this.timer = undefined;
    }
  }
}
