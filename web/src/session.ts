// The running script: what is shown of it, and how edits, moves and parameters change that.

import type { Engine } from "./engine";
import { JobQueue } from "./job-queue";
import type { OfKind } from "./messages";
import type {
  Block,
  ControlsState,
  Move,
  Outcome,
  ParameterChange,
  Query,
  ScriptInput,
  View,
} from "./protocol";
import { Signal } from "./signal";

/** Chromium lets a busy worker spin for two seconds after it was ended. */
const DYING_TIME = 2000;
/** Meanwhile a run gets only this long at first, so that fast typing leaves no pile of them. */
const TRIAL_TIME = 100;
/** The pause in typing after which it gets all its time. */
const QUIET_TIME = 400;
/** After slow work, play goes on from where it was and does not leap to catch up. */
const LONGEST_BEAT = 250;

export interface Picture extends View {
  pixels: ImageData;
}

export type Sight = Omit<OfKind<Query, "ideal">, "kind">;

export class Session {
  /** The latest run's messages. Without a view, `picture` is that of an earlier text. */
  readonly outcome = new Signal<Outcome | null>(null);
  readonly picture = new Signal<Picture | null>(null);
  readonly controls = new Signal<ControlsState | null>(null);
  readonly ideal = new Signal<Float64Array | null>(null);
  readonly painter = new Signal<string | null>(null);
  readonly tables = new Signal<Block[]>([]);
  readonly playing = new Signal<"frames" | "steps" | null>(null);
  /** Whether `picture` is waiting for a run. */
  readonly isBusy = new Signal(true);
  /** The files that the script has asked for, whether or not they were there. */
  readonly requestedFiles = new Set<string>();
  speed = 1;
  input: ScriptInput = { text: "", overrides: [] };

  private readonly jobs: JobQueue;
  private frame = 0;
  /** Where stepping stands, and the moves that are still to be made from there. */
  private place: Move | null = null;
  private moves: Move[] = [];
  /** Counts what makes a run's answer out of date. */
  private revision = 0;
  private startsPlaying = false;
  private beat = 0;
  private timer: number | undefined;
  private changes = Promise.resolve();
  private sight: Sight | null = null;
  private pointed: [column: number, row: number] | null = null;
  private traced: { line: number | null } | null = null;

  /** The `helper` runs no script, so it answers at once even while the `runner` is stuck. */
  constructor(
    private readonly runner: Engine,
    private readonly helper: Engine,
  ) {
    this.jobs = new JobQueue(runner, (kind, message) => {
      if (kind !== "show") return;
      const crash = { severity: "error" as const, message, hint: null, notes: [], location: null };
      this.outcome.value = { problems: [crash], prints: [], view: null };
      this.playing.value = null;
      this.isBusy.value = false;
    });
  }

  get subject(): [ScriptInput, number] {
    return [this.input, this.frame];
  }

  /** Whether play and the timeline go through an animation's frames, and not through steps. */
  get playsFrames(): boolean {
    return Boolean(this.picture.value?.animation) && this.place === null && !this.moves.length;
  }

  open(text: string): void {
    this.input = { text, overrides: [] };
    this.frame = 0;
    this.requestedFiles.clear();
    this.picture.value = this.controls.value = this.playing.value = this.outcome.value = null;
    this.tables.value = [];
    this.startsPlaying = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.edit(text);
  }

  edit(text: string): void {
    this.input = { ...this.input, text };
    if (this.playing.value === "frames") this.frame = 0;
    else this.playing.value = null;
    this.leaveSteps();
    this.change(null);
  }

  /** A drag starts each of its changes from the overrides with which it began. */
  change(change: ParameterChange | null, overrides?: ScriptInput["overrides"]): void {
    const { text } = this.input;
    const make = async () => {
      if (text !== this.input.text) return;
      const input = { text, overrides: overrides ?? this.input.overrides };
      const { controls } = await this.helper.request({ kind: "controls", input, change });
      if (!controls || text !== this.input.text) return;
      const isNew = JSON.stringify(controls.overrides) !== JSON.stringify(this.input.overrides);
      this.input = { text, overrides: controls.overrides };
      this.controls.value = controls;
      if (isNew) this.show();
    };
    // The run of the same script reports a crash.
    this.changes = this.changes.then(make).catch(() => undefined);
  }

  move(move: Move): void {
    this.playing.value = null;
    const last = this.moves.at(-1);
    const isWhole = this.place === null && !last && !this.picture.value?.hasFailed;
    // Nothing comes after the whole picture.
    if (isWhole && typeof move === "string" && move.startsWith("next")) this.moves.push("start");
    if (isShare(move) && last && isShare(last)) this.moves.pop();
    this.moves.push(move);
    this.show("show");
  }

  /** Back to the whole picture, or to the error. */
  leaveSteps(): void {
    [this.place, this.moves] = [null, []];
    if (this.playing.value === "steps") this.playing.value = null;
    this.revision++;
    this.show();
  }

  goToFrame(frame: number): void {
    const frames = this.picture.value?.animation?.frames ?? 1;
    this.frame = (frame + frames) % frames;
    this.playing.value = null;
    this.leaveSteps();
  }

  togglePlay(): void {
    if (this.playing.value) {
      this.playing.value = null;
    } else if (this.playsFrames) {
      this.playing.value = "frames";
    } else {
      if (this.picture.value?.moment?.isLast !== false) this.moves.push("start");
      this.playing.value = "steps";
    }
    this.beat = performance.now();
    this.show("show");
  }

  /** The part of the canvas whose ideal shapes are wanted, if any are. */
  see(sight: Sight | null): void {
    if (JSON.stringify(sight) === JSON.stringify(this.sight)) return;
    this.sight = sight;
    this.jobs.add("ideal", async () => {
      this.ideal.value = await this.fetchIdeal(this.subject);
    });
  }

  point(pointed: [column: number, row: number] | null): void {
    this.pointed = pointed;
    this.painter.value = null;
    if (!pointed || this.playing.value || !this.outcome.value?.view) return;
    this.jobs.add("painter", async () => {
      const [column, row] = pointed;
      const { painter } = await this.runner.query(this.subject, { kind: "painter", column, row });
      if (pointed === this.pointed) this.painter.value = painter;
    });
  }

  /** Which tables are wanted, if any are. */
  trace(traced: { line: number | null } | null): void {
    this.traced = traced;
    if (!traced || this.playing.value || this.picture.value?.moment) return;
    this.jobs.add("trace", async () => {
      const { blocks } = await this.runner.query(this.subject, { kind: "trace", ...traced });
      if (blocks) this.tables.value = blocks;
    });
  }

  private show(spared?: "show", hasAllItsTime = false): void {
    clearTimeout(this.timer);
    this.isBusy.value = true;
    this.jobs.preempt(spared);
    this.jobs.add("show", () => this.run(hasAllItsTime));
  }

  private async run(hasAllItsTime: boolean): Promise<void> {
    const { revision, input, place, subject } = this;
    const isTrial = !hasAllItsTime && performance.now() < this.jobs.interruptedAt + DYING_TIME;
    const moves = this.moves.splice(0);
    const query = { kind: "show" as const, place, moves, trial: isTrial ? TRIAL_TIME : null };
    const { outcome, bytes, requestedFiles } = await this.runner.query(subject, query);
    for (const name of requestedFiles) this.requestedFiles.add(name);
    const isCurrent = revision === this.revision;
    if (!outcome) {
      if (isCurrent) this.moves.unshift(...moves);
      clearTimeout(this.timer);
      this.timer = window.setTimeout(() => {
        this.show("show", true);
      }, QUIET_TIME);
      return;
    }
    const { view } = outcome;
    if (isCurrent && view) {
      this.frame = view.frame;
      // Under other values the place may not exist, while the next have it again.
      if (moves.length) this.place = view.moment?.bookmark ?? null;
    }
    // A drag may have changed the input since, and these must lie over this picture.
    const ideal = view && (await this.fetchIdeal(subject));
    // Its ranges would be wrong in another text.
    if (input.text !== this.input.text) return;
    if (view) this.ideal.value = ideal;
    this.outcome.value = outcome;
    this.isBusy.value = revision !== this.revision;
    if (!view) return;
    const pixels = new ImageData(new Uint8ClampedArray(bytes), view.width, view.height);
    this.picture.value = { ...view, pixels };
    if (revision === this.revision) this.goOn(view);
    this.point(this.pointed);
    this.trace(this.traced);
  }

  private async fetchIdeal(subject: [ScriptInput, number]): Promise<Float64Array | null> {
    if (!this.sight) return null;
    const { bytes } = await this.runner.query(subject, { kind: "ideal", ...this.sight });
    return new Float64Array(bytes);
  }

  /** Asks for the next frame or step of play. */
  private goOn({ animation, moment, hasFailed }: View): void {
    if (this.startsPlaying && animation) this.playing.value = "frames";
    this.startsPlaying = false;
    const { value: playing } = this.playing;
    const hasEnded = playing === "steps" ? moment?.isLast !== false : hasFailed || !animation;
    if (hasEnded && !this.moves.length) this.playing.value = null;
    if (!this.playing.value) return;
    const interval = playing === "frames" && animation ? 1000 / animation.fps / this.speed : 30;
    const due = Math.max(this.beat + interval, performance.now());
    const next = () => {
      // A page that is out of sight rests.
      if (document.hidden) this.timer = window.setTimeout(next, LONGEST_BEAT);
      if (document.hidden || this.playing.value !== playing) return;
      const seconds = Math.min(due - this.beat, LONGEST_BEAT) / 1000;
      if (playing === "steps") this.moves.push({ play: seconds * this.speed });
      else this.frame = (this.frame + 1) % (animation?.frames ?? 1);
      this.beat = due;
      this.show("show");
    };
    clearTimeout(this.timer);
    this.timer = window.setTimeout(next, due - performance.now());
  }
}

const isShare = (move: Move) => typeof move === "object" && "share" in move;
