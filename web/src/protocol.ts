// What the page and the engine in `web/engine/` say to each other.

/** In the script's coordinates. */
export type Point = [x: number, y: number];
export type Literal = number | boolean | string | Point | Point[];

export interface Setting {
  statement: string;
  value: Literal;
}

export interface Scene {
  text: string;
  settings: Setting[];
}

export type Change =
  | { kind: "set"; parameter: number; value: Literal }
  | { kind: "slide"; parameter: number; share: number }
  | { kind: "nudge"; parameter: number; steps: number }
  | { kind: "drag"; handle: number; from: Point; to: Point }
  | { kind: "add"; at: Point }
  | { kind: "remove"; handle: number }
  | { kind: "reset" };

export interface Parameter {
  name: string;
  value: Literal;
  choices: Literal[];
  /** How far along its slider it is, if it has one. */
  share: number | null;
}

export interface Controls {
  settings: Setting[];
  parameters: Parameter[];
  handles: { parameter: number; index: number | null; at: Point }[];
  hasList: boolean;
  flags: string;
}

export type Move =
  | "start"
  | "end"
  | `${"next" | "previous"}${"Step" | "Shape" | "Line" | "LineOverCalls"}`
  | "outOfCall"
  | { play: number }
  | { share: number }
  | { pixel: [column: number, row: number] }
  | { shape: [shape: number, step: number] }
  | { statement: number };

export interface Range {
  from: number;
  to: number;
}

export interface Place {
  name: string;
  /** Null in a used file. */
  range: Range | null;
}

export interface Problem {
  severity: "error" | "warning";
  message: string;
  hint: string | null;
  notes: string[];
  place: Place | null;
}

export interface Table {
  kind: "table";
  caption: string;
  headings: string[];
  rows: string[][];
  current: number | null;
}

export type Block =
  | { kind: "heading"; text: string; algorithm: string; place: Place }
  | { kind: "text"; text: string }
  | Table;

export interface Moment {
  bookmark: Move;
  share: number;
  isLast: boolean;
  summary: string;
  place: Place | null;
  chosen: Point | null;
  rejected: Point | null;
  painted: [row: number, column: number, length: number][];
  calls: string[];
  variables: { name: string; value: string; hasChanged: boolean; was: string | null }[];
  working: Block[];
}

/** A picture, whose RGBA comes as the reply's bytes. */
export interface View {
  width: number;
  height: number;
  /** The top left pixel, and what a row down adds to y. */
  origin: Point;
  yStep: 1 | -1;
  frame: number;
  animation: { frames: number; fps: number } | null;
  hasFailed: boolean;
  moment: Moment | null;
}

export interface Outcome {
  problems: Problem[];
  prints: string[];
  view: View | null;
}

/** For each kind of question about a frame, what it holds and what it gets. */
export interface Questions {
  /** Gets null if a trial ran out of time. */
  show: [{ place: Move | null; moves: Move[]; trial: number | null }, Outcome | null];
  painter: [{ column: number; row: number }, string | null];
  /** Its bytes are five doubles for each mark: 1 for a control polygon or else 0, and two ends. */
  ideal: [{ corners: [Point, Point]; tolerance: number }, null];
  trace: [{ line: number | null }, Block[] | null];
  /** Gets the file as bytes, or else the reason why not. */
  encode: [{ format: "png" | "gif" | "svg" }, string | null];
}

/** Likewise for each kind of request. */
export interface Requests {
  forget: [object, null];
  decode: [object, { text: string } | { refusal: string }];
  language: [
    { text: string; method: string; params: object },
    { result: unknown; diagnostics: unknown },
  ];
  /** Gets null if the script has a mistake. */
  controls: [{ scene: Scene; change: Change | null }, Controls | null];
  run: [{ scene: Scene; frame: number; question: { kind: keyof Questions } }, unknown];
}

export interface Reply<T = unknown> {
  json: T;
  bytes: ArrayBuffer;
  /** The files that the script asked for. */
  wanted: string[];
}

export type ToWorker =
  | { module: WebAssembly.Module }
  | { files: Map<string, Blob> }
  | { request: { kind: keyof Requests }; attachment: Blob | undefined };

export type FromWorker = Reply | { crash: string };
