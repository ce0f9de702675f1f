// Schedules jobs on one engine, one at a time. A new job replaces a waiting one of the same kind.

import { Interrupted, type Runner } from "./engine";

/** The kinds of job, from the highest priority to the lowest. */
const KINDS = ["show", "ideal", "painter", "trace"] as const;
type Kind = (typeof KINDS)[number];

export class JobQueue {
  /** The time at which a job was last interrupted. */
  interruptedAt = -Infinity;
  private readonly waiting = new Map<Kind, () => Promise<void>>();
  private running: { kind: Kind; since: number } | undefined;
  private timer: number | undefined;

  /** A job may run for `timeSlice` milliseconds before it can be preempted. */
  constructor(
    private readonly engine: Runner,
    private readonly timeSlice: number,
    private readonly onCrash: (kind: Kind, message: string) => void,
  ) {}

  add(kind: Kind, job: () => Promise<void>): void {
    this.waiting.set(kind, job);
    if (!this.running) void this.drain();
  }

  isWaiting(kind: Kind): boolean {
    return this.waiting.has(kind);
  }

  /** Interrupts the running job when its time slice ends. With a kind, only if it is of that kind. */
  preempt(kind?: Kind): void {
    if (!this.running || (kind && this.running.kind !== kind)) return;
    const remaining = this.running.since + this.timeSlice - performance.now();
    this.timer ??= window.setTimeout(() => this.interrupt(), remaining);
  }

  /** Drops the waiting jobs, and interrupts the running one at once. */
  cancelAll(): void {
    this.waiting.clear();
    if (this.running) this.interrupt();
  }

  private interrupt(): void {
    this.interruptedAt = performance.now();
    this.engine.interrupt();
  }

  private async drain(): Promise<void> {
    for (;;) {
      const kind = KINDS.find((it) => this.waiting.has(it));
      if (!kind) return;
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
