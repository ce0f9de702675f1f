// Shares a few engines among any number of scripts. Usually one is enough.

import { type Engine, Interrupted, type Runner } from "../engine";
import { Recording } from "../input/recording";
import type { OfKind } from "../messages";
import type { Query, ScriptInput } from "../protocol";

const MAX_ENGINES = 3;
/** How long every engine must have been busy before another is started, in milliseconds. */
const MAX_WAIT = 1000;

interface Slot {
  engine: Engine;
  /** The runner whose script the engine has in its caches. */
  lastUser: PooledRunner | undefined;
  /** When the engine was lent, or null while it is free. */
  busySince: number | null;
}

/** Lends forks of `parent` until `signal` is aborted. */
export class EnginePool {
  private readonly slots: Slot[] = [];
  private readonly waiting = new Map<PooledRunner, (slot: Slot | null) => void>();
  private timer: number | undefined;

  constructor(
    private readonly parent: Engine,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => {
      for (const runner of this.waiting.keys()) this.cancel(runner);
      for (const { engine } of this.slots) engine.interrupt();
    });
  }

  createRunner(): Runner {
    return new PooledRunner(this);
  }

  /** Resolves to an engine for the runner alone, or to null if the wait is cancelled. */
  async borrow(runner: PooledRunner): Promise<Slot | null> {
    if (this.signal.aborted) return null;
    return new Promise((resolve) => {
      this.waiting.set(runner, resolve);
      this.lend();
    });
  }

  cancel(runner: PooledRunner): void {
    this.waiting.get(runner)?.(null);
    this.waiting.delete(runner);
  }

  release(slot: Slot): void {
    slot.busySince = null;
    this.lend();
  }

  private lend(): void {
    clearTimeout(this.timer);
    for (const [runner, resolve] of this.waiting) {
      const slot = this.slotFor(runner);
      if (!slot) continue;
      slot.busySince = performance.now();
      this.waiting.delete(runner);
      resolve(slot);
    }
    if (this.waiting.size > 0) this.timer = window.setTimeout(() => this.lend(), MAX_WAIT / 4);
  }

  private slotFor(runner: PooledRunner): Slot | undefined {
    const free = this.slots.filter((it) => it.busySince === null);
    const now = performance.now();
    const areAllStuck = this.slots.every((it) => now - (it.busySince ?? now) > MAX_WAIT);
    // An animation that loses its engine's caches may have to run all its earlier frames again.
    const spare =
      free.find((it) => it.lastUser === runner) ?? free.find((it) => !it.lastUser?.isAnimating);
    if (spare) return spare;
    const wantsAnother = areAllStuck || free.length > 0;
    if (!wantsAnother || this.slots.length >= MAX_ENGINES) return free[0];
    const slot = { engine: this.parent.fork(), lastUser: undefined, busySince: null };
    this.slots.push(slot);
    return slot;
  }
}

/** Answers one script's queries, one at a time, with an engine that it borrows. */
class PooledRunner implements Runner {
  private slot: Slot | null = null;
  private releaseTimer: number | undefined;
  private lastShow: OfKind<Query, "show"> | undefined;
  /** The recording from which that query started. */
  private lastRecording = Recording.EMPTY;

  constructor(private readonly pool: EnginePool) {}

  /** Whether a tick of playback asked for the latest picture. */
  get isAnimating(): boolean {
    return this.lastShow?.commands.some((it) => typeof it === "object" && "tick" in it) ?? false;
  }

  async query<Q extends Query>(input: ScriptInput, query: Q, recording = Recording.EMPTY) {
    clearTimeout(this.releaseTimer);
    const slot = (this.slot ??= await this.pool.borrow(this));
    if (!slot) throw new Interrupted();
    try {
      // The ideal shapes are those of the picture that the engine showed last.
      const isForgotten = slot.lastUser !== this && query.kind === "ideal";
      slot.lastUser = this;
      if (query.kind === "show") {
        this.lastShow = { ...query, timeout: null };
        this.lastRecording = recording;
      } else if (isForgotten && this.lastShow) {
        ({ recording } = await slot.engine.query(input, this.lastShow, this.lastRecording));
      }
      return await slot.engine.query(input, query, recording);
    } finally {
      // A query that follows at once keeps the engine, and so its caches.
      this.releaseTimer = window.setTimeout(() => {
        this.slot = null;
        this.pool.release(slot);
      });
    }
  }

  interrupt(): void {
    this.pool.cancel(this);
    this.slot?.engine.interrupt();
  }
}
