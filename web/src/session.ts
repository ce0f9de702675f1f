// Drives the engine's debugger: queues its commands, times its ticks, and publishes its replies.

import type { Engine } from "./engine";
import { JobQueue } from "./job-queue";
import type { OfKind } from "./messages";
import type {
  Block,
  Command,
  ControlsState,
  DebuggerState,
  Move,
  Outcome,
  ParameterChange,
  Query,
  ScriptInput,
  View,
} from "./protocol";
import { Signal } from "./signal";

/** How long Chromium lets a busy worker go on running after it is terminated, in milliseconds. */
const TERMINATION_DELAY = 2000;
/** Within that delay a new script first gets only this long, so that busy workers do not pile up. */
const SHORT_TIMEOUT = 100;
/** The pause in typing after which a script that passed that timeout is run in full. */
const RETRY_DELAY = 400;
/** How often playback checks whether a hidden page has become visible. */
const HIDDEN_POLL_INTERVAL = 250;

export interface Picture extends View {
  pixels: ImageData;
}

/** The visible part of the canvas, and how finely to flatten its curves. */
export type IdealRegion = Omit<OfKind<Query, "ideal">, "kind">;

function initialState(): DebuggerState {
  return {
    frame: 0,
    bookmark: null,
    hasLeftError: false,
    isAnimationPaused: matchMedia("(prefers-reduced-motion: reduce)").matches,
    isPlayingSteps: false,
  };
}

export class Session {
  /** The latest run's messages. Without a view, `picture` is that of an earlier text. */
  readonly outcome = new Signal<Outcome | null>(null);
  readonly picture = new Signal<Picture | null>(null);
  readonly controls = new Signal<ControlsState | null>(null);
  readonly ideal = new Signal<Float64Array | null>(null);
  readonly painter = new Signal<string | null>(null);
  readonly tables = new Signal<Block[]>([]);
  readonly isPlaying = new Signal(false);
  /** Whether `picture` is waiting for a run. */
  readonly isBusy = new Signal(true);
  /** The files that the script has asked for, whether or not they were there. */
  readonly requestedFiles = new Set<string>();
  /** Called when the user has changed a parameter's value in `input`. */
  onParameterChange: (() => void) | undefined;
  speed = 1;
  input: ScriptInput = { text: "", overrides: [] };

  private readonly jobs: JobQueue;
  /** The debugger's last known state, and the commands since. A new worker resumes from these. */
  private state = initialState();
  private commands: Command[] = [];
  private lastTick = 0;
  private timer: number | undefined;
  private changes = Promise.resolve();
  private idealRegion: IdealRegion | null = null;
  private hovered: [column: number, row: number] | null = null;
  private traced: { line: number | null } | null = null;

  /** The `helper` runs no script, so it answers at once even while the `runner` is stuck. */
  constructor(
    private readonly runner: Engine,
    private readonly helper: Engine,
  ) {
    this.jobs = new JobQueue(runner, (kind, message) => {
      if (kind !== "show") return;
      const crash = { severity: "error" as const, message, hint: null, notes: [], location: null };
      this.outcome.value = { problems: [crash], prints: [], playback: null, view: null };
      // They would crash the next worker too.
      this.commands = this.commands.filter((command) => command === "scriptEdited");
      this.isPlaying.value = false;
      this.isBusy.value = false;
    });
  }

  /** The number of the frame that is shown. */
  get frame(): number {
    return this.picture.value?.frame ?? 0;
  }

  /** Starts afresh with another script. */
  open({ text, overrides }: ScriptInput): void {
    this.state = initialState();
    this.commands = [];
    this.requestedFiles.clear();
    this.picture.value = this.controls.value = this.outcome.value = null;
    this.isPlaying.value = false;
    this.tables.value = [];
    this.edit(text, overrides);
  }

  edit(text: string, overrides = this.input.overrides): void {
    if (text !== this.input.text) this.requestedFiles.clear();
    this.input = { text, overrides };
    this.send("scriptEdited");
    this.change(null);
  }

  /** Changes a parameter. A drag starts each change from the overrides with which it began. */
  change(change: ParameterChange | null, overrides?: ScriptInput["overrides"]): void {
    const { text } = this.input;
    const apply = async () => {
      if (text !== this.input.text) return;
      const before = this.input.overrides;
      const input = { text, overrides: overrides ?? before };
      const { controls } = await this.helper.request({ kind: "controls", input, change });
      if (!controls || text !== this.input.text || before !== this.input.overrides) return;
      const isNew = JSON.stringify(controls.overrides) !== JSON.stringify(before);
      this.input = { text, overrides: controls.overrides };
      this.controls.value = controls;
      if (isNew) this.requestRun();
      if (isNew && change) this.onParameterChange?.();
    };
    // The run of the same script reports a crash.
    this.changes = this.changes.then(apply).catch(() => undefined);
  }

  /** Queues a command that makes any slow run pointless, and so interrupts it. */
  send(command: Command): void {
    this.commands.push(command);
    this.requestRun();
  }

  move(move: Move): void {
    this.sendAfterRun({ move });
  }

  togglePlay(): void {
    // A pause shows at once, even while a slow frame is still running.
    this.isPlaying.value = false;
    this.sendAfterRun("togglePlay");
  }

  /** Sets the part of the canvas whose ideal shapes are wanted, or null for none. */
  setIdealRegion(region: IdealRegion | null): void {
    if (JSON.stringify(region) === JSON.stringify(this.idealRegion)) return;
    this.idealRegion = region;
    this.jobs.add("ideal", async () => {
      this.ideal.value = await this.fetchIdeal(this.input);
    });
  }

  /** Sets the pixel whose painter is wanted, or null for none. */
  hover(pixel: [column: number, row: number] | null): void {
    this.hovered = pixel;
    this.painter.value = null;
    if (!pixel || this.isPlaying.value || !this.outcome.value?.view) return;
    this.jobs.add("painter", async () => {
      const [column, row] = pixel;
      const { painter } = await this.runner.query(this.input, { kind: "painter", column, row });
      if (pixel === this.hovered) this.painter.value = painter;
    });
  }

  /** Sets which tables are wanted, or null for none. */
  trace(traced: { line: number | null } | null): void {
    this.traced = traced;
    if (!traced || this.isPlaying.value || this.picture.value?.moment) return;
    this.jobs.add("trace", async () => {
      const query = { kind: "trace" as const, frame: this.frame, ...traced };
      const { blocks } = await this.runner.query(this.input, query);
      if (blocks) this.tables.value = blocks;
    });
  }

  /** Queues a command that builds on the run in progress, and so lets that finish. */
  private sendAfterRun(command: Command): void {
    this.commands.push(command);
    this.requestRun("show");
  }

  private requestRun(exempt?: "show", isRetry = false): void {
    clearTimeout(this.timer);
    this.isBusy.value = true;
    this.jobs.preempt(exempt);
    this.jobs.add("show", () => this.run(isRetry));
  }

  /** Sends the queued commands to the debugger, and publishes its reply. */
  private async run(isRetry: boolean): Promise<void> {
    const { input, state, speed } = this;
    const commands = [...this.commands];
    const isLimited = !isRetry && performance.now() < this.jobs.interruptedAt + TERMINATION_DELAY;
    const timeout = isLimited ? SHORT_TIMEOUT : null;
    const query = { kind: "show" as const, state, commands, speed, timeout };
    const { outcome, bytes, requestedFiles } = await this.runner.query(input, query);
    for (const name of requestedFiles) this.requestedFiles.add(name);
    // Another script has been opened.
    if (state !== this.state) return;
    if (!outcome) {
      clearTimeout(this.timer);
      this.timer = window.setTimeout(() => this.requestRun("show", true), RETRY_DELAY);
      return;
    }
    const { playback, view } = outcome;
    if (playback) {
      this.state = playback.state;
      this.commands.splice(0, commands.length);
    }
    // A drag may have changed the input since, and these must lie over this picture.
    const ideal = view && (await this.fetchIdeal(input));
    // Its ranges would be wrong in another text.
    if (input.text !== this.input.text) return;
    if (view) this.ideal.value = ideal;
    this.outcome.value = outcome;
    this.isBusy.value = playback !== null && this.commands.length > 0;
    if (view) {
      const pixels = new ImageData(new Uint8ClampedArray(bytes), view.width, view.height);
      this.picture.value = { ...view, pixels };
    }
    if (!playback || this.commands.length > 0) return;
    if (!this.isPlaying.value || commands.includes("scriptEdited")) {
      this.lastTick = performance.now();
    }
    this.isPlaying.value = playback.isPlaying;
    if (playback.tickInterval !== null) this.scheduleTick(playback.tickInterval);
    if (!view) return;
    this.hover(this.hovered);
    this.trace(this.traced);
  }

  private async fetchIdeal(input: ScriptInput): Promise<Float64Array | null> {
    if (!this.idealRegion) return null;
    const { bytes } = await this.runner.query(input, { kind: "ideal", ...this.idealRegion });
    return new Float64Array(bytes);
  }

  private scheduleTick(interval: number): void {
    const due = Math.max(this.lastTick + interval, performance.now());
    const tick = () => {
      if (document.hidden) {
        this.timer = window.setTimeout(tick, HIDDEN_POLL_INTERVAL);
        return;
      }
      this.sendAfterRun({ tick: { milliseconds: due - this.lastTick } });
      this.lastTick = due;
    };
    clearTimeout(this.timer);
    this.timer = window.setTimeout(tick, due - performance.now());
  }
}
