// Drives the engine's debugger: queues its commands, times its ticks, and publishes its replies.

import type { Engine, Runner } from "./engine";
import { Recording } from "./input/recording";
import { JobQueue } from "./job-queue";
import type { OfKind } from "./messages";
import type {
  Command,
  ControlsState,
  DebuggerState,
  InputEvent,
  Move,
  Outcome,
  PainterSearch,
  ParameterChange,
  Query,
  ScriptInput,
  Trace,
  TraceFilter,
  View,
} from "./protocol";
import { Signal } from "./signal";
import { type Area, findSmallDrawing } from "./viewer/small-drawing";

/** How long the debugger's job may run before newer input replaces it, in milliseconds. */
const TIME_SLICE = 150;
/** How long Chromium lets a busy worker go on running after it is terminated, in milliseconds. */
const TERMINATION_DELAY = 2000;
/** Within that delay a new script first gets only this long, so that busy workers do not pile up. */
const SHORT_TIMEOUT = 100;
/** The pause in typing after which a script that passed that timeout is run in full. */
const RETRY_DELAY = 400;
/** How often playback checks whether a hidden picture has become visible. */
const HIDDEN_POLL_INTERVAL = 250;
/** How long a run may take before it counts as slow. */
const SLOW_RUN_TIME = 400;
/** The most rows that are traced for the page. More would slow it as its user types. */
const MAX_TRACED_ROWS = 2000;
/** The most rows of a picture that counts as small. */
const MAX_SMALL_HEIGHT = 100;

export interface Picture extends View {
  /** The text and values that drew it. */
  input: ScriptInput;
  recording: Recording;
  pixels: ImageData;
  /** The cells of a still drawing that is too small to see on its canvas. */
  smallDrawing: Area | null;
}

/** Returns whether a picture has so few pixels that each of them matters, as in an exercise. */
export function isSmall({ height, smallDrawing }: Picture): boolean {
  return height <= MAX_SMALL_HEIGHT || smallDrawing !== null;
}

/** The tables of a whole picture. */
export interface Tables {
  picture: Picture;
  trace: Trace;
}

/** The ideal shapes, as the doubles of an "ideal" reply. */
export interface IdealShapes {
  segments: Float64Array;
  isCutShort: boolean;
}

type Activity = "idle" | "running" | "slow" | "stopped";

/** The visible part of the canvas, and how finely to flatten its curves. */
export type IdealRegion = Omit<OfKind<Query, "ideal">, "kind">;

function initialState(): DebuggerState {
  return {
    frame: 0,
    bookmark: null,
    hasLeftError: false,
    isAnimationPaused: matchMedia("(prefers-reduced-motion: reduce)").matches,
    isPlayingSteps: false,
    isLive: false,
  };
}

export class Session {
  /**
   * The latest run's result, or null once a slow or stopped run has made it out of date. Unless it
   * has a view, `picture` is out of date.
   */
  readonly outcome = new Signal<Outcome | null>(null);
  readonly picture = new Signal<Picture | null>(null);
  readonly controls = new Signal<ControlsState | null>(null);
  readonly ideal = new Signal<IdealShapes | null>(null);
  readonly painter = new Signal<string | null>(null);
  readonly tables = new Signal<Tables | null>(null);
  readonly isPlaying = new Signal(false);
  /** Whether the script is playing with live input. */
  readonly takesInput = new Signal(false);
  /** The keys that the last text to compile reads, or null if it reads no input at all. */
  readonly keysRead = new Signal<string[] | null>(null);
  readonly activity = new Signal<Activity>("idle");
  /** The files that the script has asked for, whether or not they were there. */
  readonly requestedFiles = new Set<string>();
  /** Called when the user has changed a parameter's value in `input`. */
  onParameterChange: (() => void) | undefined;
  speed = 1;
  /** Playback waits while this is false. */
  isOnScreen = true;
  /** Live input waits while this is false, so that a game does not go on without its player. */
  hasPlayer = false;
  input: ScriptInput = { text: "", overrides: [] };
  /** The debugger's last known state. A new worker resumes from it, and from `commands`. */
  state = initialState();
  /** The input that has been recorded, as of `state`. */
  recording = Recording.EMPTY;

  private readonly jobs: JobQueue;
  private readonly backgroundJobs: JobQueue;
  private commands: Command[] = [];
  /** The events that go ahead of the next command, which is usually a tick. */
  private events: InputEvent[] = [];
  /** Whether the awaited run is of another text, other values or another frame than `outcome`. */
  private isOutcomeSuperseded = false;
  private lastTick = 0;
  private timer: number | undefined;
  private slowTimer: number | undefined;
  private changes = Promise.resolve();
  private idealRegion: IdealRegion | null = null;
  private hovered: [column: number, row: number] | null = null;
  private traceFilter: TraceFilter | null = null;

  /**
   * The `helper` runs no script, so it answers at once even while the `runner` is stuck. The
   * `background` finds painters and tables. Each takes a whole run, which must not hold up the next
   * click or edit.
   */
  constructor(
    private readonly runner: Runner,
    private readonly helper: Engine,
    private readonly background = runner,
  ) {
    this.jobs = new JobQueue(runner, TIME_SLICE, (kind, message) => {
      if (kind !== "show") return;
      const crash = { severity: "error" as const, message, hint: null, notes: [], location: null };
      const problems = [crash];
      this.outcome.value = { problems, prints: [], omittedPrints: 0, playback: null, view: null };
      // They would crash the next worker too.
      this.dropCommands();
      this.setActivity("idle");
    });
    // With a shorter slice, typing would pile up terminated workers that are still busy.
    this.backgroundJobs =
      background === runner
        ? this.jobs
        : new JobQueue(background, TERMINATION_DELAY / 2, () => undefined);
  }

  /** Starts afresh with another script, at the end of any input that was recorded for it. */
  open({ text, overrides }: ScriptInput, recording = Recording.EMPTY): void {
    this.reset(recording);
    this.state.frame = recording.frames - 1;
    this.requestedFiles.clear();
    this.picture.value = this.controls.value = this.outcome.value = null;
    this.tables.value = this.keysRead.value = null;
    this.edit(text, overrides);
  }

  /** Goes back to the start, and replays a recording. */
  openRecording(recording: Recording): void {
    this.reset(recording);
    this.requestRun();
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
    this.queueCommand(command);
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

  sendInput(event: InputEvent): void {
    // Of several moves in one frame, only the last matters.
    if ("move" in event && "move" in (this.events.at(-1) ?? {})) this.events.pop();
    this.events.push(event);
  }

  toggleInput(): void {
    const { isLive, isAnimationPaused } = this.state;
    const isResuming = isLive && !isAnimationPaused && this.commands.at(-1) === "scriptEdited";
    // The next key may come before the reply.
    this.takesInput.value = !this.takesInput.value;
    // A game goes on by itself once its error is corrected, and a toggle would then pause it.
    if (isResuming && this.takesInput.value) this.queueRun();
    else this.sendAfterRun("toggleInput");
  }

  replay(): void {
    this.takesInput.value = false;
    this.sendAfterRun("replay");
  }

  /** Plays with live input from the first frame. */
  restart(): void {
    this.takesInput.value = false;
    this.send({ goToFrame: 0 });
    this.toggleInput();
  }

  /** Ends the run in progress. Nothing runs until the next edit or command. */
  stop(): void {
    clearTimeout(this.timer);
    this.jobs.cancelAll();
    this.backgroundJobs.cancelAll();
    this.dropCommands();
    this.state = { ...this.state, isAnimationPaused: true, isPlayingSteps: false };
    this.setActivity("stopped");
  }

  runAgain(): void {
    this.requestRun();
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
    const picture = this.picture.value;
    if (!pixel || !picture || this.isPlaying.value || !this.outcome.value?.view) return;
    const { frame, moment, input, recording } = picture;
    const ask = async (engine: Runner, among: PainterSearch) => {
      const isWanted = () => pixel === this.hovered && picture === this.picture.value;
      if (!isWanted()) return;
      const query = { kind: "painter" as const, column: pixel[0], row: pixel[1], among };
      const { painter } = await engine.query(input, query, recording);
      if (isWanted()) this.painter.value = painter;
    };
    const askAmongFirst = (count: number | null) => {
      this.backgroundJobs.add("painter", () => ask(this.background, { first: { frame, count } }));
    };
    if (!moment) {
      askAmongFirst(null);
    } else if (moment.shapesBegun > 0) {
      this.jobs.add("painter", async () => {
        await ask(this.runner, "latest");
        if (this.painter.value === null) askAmongFirst(moment.shapesBegun - 1);
      });
    }
  }

  /** Sets which tables are wanted, or null for none. */
  setTraceFilter(filter: TraceFilter | null): void {
    this.traceFilter = filter;
    this.backgroundJobs.add("trace", async () => {
      const picture = this.picture.value;
      const isWhole = picture && this.outcome.value?.view && !picture.moment;
      if (!filter || !isWhole || this.isPlaying.value) return;
      const { frame, input, recording } = picture;
      const query = { kind: "trace" as const, frame, filter, maxRows: MAX_TRACED_ROWS };
      const { trace } = await this.background.query(input, query, recording);
      if (trace && input.text === this.picture.value?.input.text)
        this.tables.value = { picture, trace };
    });
  }

  private reset(recording: Recording): void {
    this.state = initialState();
    this.recording = recording;
    this.commands = [];
    this.events = [];
    this.isPlaying.value = this.takesInput.value = false;
  }

  private queueCommand(command: Command): void {
    this.commands.push(...this.events.splice(0).map((input) => ({ input })), command);
  }

  /** Queues a command that builds on the run in progress, and so lets that finish. */
  private sendAfterRun(command: Command): void {
    this.queueCommand(command);
    // An interrupt loses the debugger's run, which takes as long as any other job but a trace.
    this.jobs.preempt("trace");
    this.queueRun();
  }

  /** Queues a run that supersedes any other work. */
  private requestRun(): void {
    this.isOutcomeSuperseded = true;
    this.jobs.preempt();
    this.backgroundJobs.preempt();
    this.queueRun();
  }

  private queueRun(isRetry = false): void {
    clearTimeout(this.timer);
    // More requests must not put off the moment at which the results show as out of date.
    if (this.activity.value === "slow") this.setActivity("slow");
    else if (this.activity.value !== "running") this.setActivity("running");
    this.jobs.add("show", () => this.run(isRetry));
  }

  private setActivity(activity: Activity): void {
    clearTimeout(this.slowTimer);
    if (activity === "running") {
      this.slowTimer = window.setTimeout(() => this.setActivity("slow"), SLOW_RUN_TIME);
    } else if (activity !== "idle" && this.isOutcomeSuperseded) {
      this.outcome.value = null;
    }
    this.activity.value = activity;
  }

  /** Forgets the commands that the debugger has not carried out, and stops playing. */
  private dropCommands(): void {
    // Without its release, a key would stay down when the game goes on.
    const events = this.commands.filter((it) => typeof it === "object" && "input" in it);
    this.commands = this.commands.includes("scriptEdited") ? [...events, "scriptEdited"] : events;
    this.isPlaying.value = this.takesInput.value = false;
  }

  /** Sends the queued commands to the debugger, and publishes its reply. */
  private async run(isRetry: boolean): Promise<void> {
    const { input, state, speed } = this;
    const commands = [...this.commands];
    const isLimited = !isRetry && performance.now() < this.jobs.interruptedAt + TERMINATION_DELAY;
    const timeout = isLimited ? SHORT_TIMEOUT : null;
    const query = { kind: "show" as const, state, commands, speed, timeout };
    const reply = await this.runner.query(input, query, this.recording);
    const { outcome, bytes, requestedFiles, recording } = reply;
    for (const name of requestedFiles) this.requestedFiles.add(name);
    // Another script has been opened, or the run was stopped.
    if (state !== this.state) return;
    if (!outcome) {
      clearTimeout(this.timer);
      this.timer = window.setTimeout(() => this.queueRun(true), RETRY_DELAY);
      return;
    }
    const { playback, view } = outcome;
    if (playback) {
      this.state = playback.state;
      this.recording = recording;
      this.commands.splice(0, commands.length);
    }
    // A drag may have changed the input since, and these must lie over this picture.
    const ideal = view && (await this.fetchIdeal(input));
    // Its ranges would be wrong in another text.
    if (input.text !== this.input.text) return;
    if (view) this.ideal.value = ideal;
    if (playback) this.keysRead.value = playback.keys;
    this.outcome.value = outcome;
    if (view) {
      const pixels = new ImageData(new Uint8ClampedArray(bytes), view.width, view.height);
      const smallDrawing = view.frameCount === null ? findSmallDrawing(pixels) : null;
      this.picture.value = { ...view, input, recording, pixels, smallDrawing };
    }
    if (!playback) this.dropCommands();
    const isWaiting = this.jobs.isWaiting("show");
    this.isOutcomeSuperseded &&= isWaiting;
    this.setActivity(isWaiting ? "running" : "idle");
    if (!playback || this.commands.length > 0) return;
    if (!this.isPlaying.value || commands.includes("scriptEdited")) {
      this.lastTick = performance.now();
    }
    this.isPlaying.value = playback.isPlaying;
    this.takesInput.value = playback.takesInput;
    if (playback.tickInterval !== null) this.scheduleTick(playback.tickInterval);
    if (!view) return;
    this.hover(this.hovered);
    this.setTraceFilter(this.traceFilter);
  }

  private async fetchIdeal(input: ScriptInput): Promise<IdealShapes | null> {
    if (!this.idealRegion) return null;
    const query = { kind: "ideal" as const, ...this.idealRegion };
    const { bytes, isCutShort } = await this.runner.query(input, query, this.recording);
    return { segments: new Float64Array(bytes), isCutShort };
  }

  private scheduleTick(interval: number): void {
    const due = Math.max(this.lastTick + interval, performance.now());
    const tick = () => {
      if (document.hidden || !this.isOnScreen) {
        this.timer = window.setTimeout(tick, HIDDEN_POLL_INTERVAL);
        return;
      }
      if (this.takesInput.value && !this.hasPlayer) {
        this.timer = window.setTimeout(tick, interval);
        return;
      }
      this.sendAfterRun({ tick: { milliseconds: due - this.lastTick } });
      this.lastTick = due;
    };
    clearTimeout(this.timer);
    this.timer = window.setTimeout(tick, due - performance.now());
  }
}
