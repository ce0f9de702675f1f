// Generated from web/engine/src/protocol.rs by `SCAN_BLESS=1 cargo test -p scan-engine`.

/**
 * A cell that the student fills in.
 */
export type Blank = { label: string, answer: string, explanation: string,
/**
 * The texts to choose from, or none if the answer is typed.
 */
choices: Array<string>, isOptional: boolean,
/**
 * How the answer in the query compares.
 */
correctness: "right" | "imprecise" | "wrong" | "missing", };

/**
 * One piece of a section, which the page draws from top to bottom.
 */
export type Block = { "kind": "algorithm", name: string, setup: Array<string>, } | { "kind": "sentence", text: string, } | { "kind": "table" } & Table;

/**
 * An instruction to the debugger. See `scanlang::inspect::Command`.
 */
export type Command = { "move": Move } | "wholePicture" | { "goToFrame": number } | { "skipFrames": number } | "togglePlay" | { "tick": { milliseconds: number, } } | "scriptEdited" | { "input": InputEvent } | "toggleInput" | "replay";

/**
 * Everything that the page needs to draw the controls of a script's parameters.
 */
export type ControlsState = {
/**
 * The values that differ from their defaults.
 */
overrides: Array<ParameterOverride>, parameters: Array<ParameterState>, handles: Array<Handle>,
/**
 * Whether some parameter is a list of points, to which a point can be added.
 */
hasList: boolean,
/**
 * The `--set` flags that give the command the same values.
 */
flags: string, };

/**
 * The debugger's state. The page sends it back unchanged, so that a new worker can resume.
 */
export type DebuggerState = { frame: number, bookmark: Move | null, hasLeftError: boolean, isAnimationPaused: boolean, isPlayingSteps: boolean, isLive: boolean, };

/**
 * A script that runs one failing case, and the place in its run that shows the mistake.
 */
export type FailingCase = { text: string, frame: number,
/**
 * Null if the debugger stops there by itself, as it does at an error.
 */
stop: Move | null, };

/**
 * The marks of a submission. See `scanlang::grading::Grade`.
 */
export type Grade = { score: number, outOf: number, parts: Array<PartResult>, };

/**
 * A point of a parameter that can be dragged on the picture.
 */
export type Handle = { parameter: number,
/**
 * The point's index, if the parameter is a list.
 */
index: number | null, at: Point, };

/**
 * A format in which the page downloads pictures.
 */
export type ImageFormat = "png" | "gif" | "svg";

/**
 * One thing that the user does. See `scanlang::InputEvent`.
 */
export type InputEvent = { "move": [number, number] } | { "down": string } | { "up": string };

/**
 * A fenced block of Scan.
 */
export type LessonBlock = { role: "listing" | "figure" | "question" | "starter" | "key" | "solution", text: string,
/**
 * The lesson's line on which `text` starts.
 */
line: number, };

/**
 * A lesson's Markdown, with the name of its file.
 */
export type LessonFile = { name: string, text: string, };

/**
 * A part of a lesson's exercise.
 */
export type LessonPart = { name: string, marks: number, };

/**
 * All that the page shows of a lesson.
 */
export type LessonView = { title: string,
/**
 * The notes as safe HTML, with an empty `<div data-block>` in the place of each shown block.
 */
html: string, blocks: Array<LessonBlock>, parts: Array<LessonPart>,
/**
 * The files that the blocks name, and those that the keys let a submission read.
 */
dataFiles: Array<string>,
/**
 * The Markdown, for sharing.
 */
withoutSolution: string, };

/**
 * A parameter's value, as plain JSON.
 */
export type Literal = number | boolean | string | Point | Array<Point>;

/**
 * The script's state at one position in a frame.
 */
export type Moment = {
/**
 * Whether the script has ended or failed here.
 */
isAtEnd: boolean,
/**
 * How much has been drawn, from 0 to 1.
 */
fraction: number,
/**
 * How many shapes the picture has all or part of.
 */
shapesBegun: number,
/**
 * The position in words, such as "Shape 1 of 2, step 3 of 8".
 */
summary: string,
/**
 * The current statement, or null at the end.
 */
location: SourceLocation | null,
/**
 * The pixels that the latest step chose and rejected.
 */
chosen: [number, number] | null, rejected: [number, number] | null,
/**
 * The row, first column and length of each run that the latest step painted.
 */
painted: Array<[number, number, number]>, calls: Array<string>,
/**
 * The variables in scope, with those that change first.
 */
variables: Array<Variable>,
/**
 * How many older variables are left out.
 */
omittedVariables: number,
/**
 * The latest rows of the algorithm or the loops that are running.
 */
trace: Trace, };

/**
 * A move within a frame. Counts are floats, since JavaScript rounds the number for "the last" up.
 */
export type Move = "start" | "end" | "nextStep" | "previousStep" | "nextShape" | "previousShape" | "nextLine" | "previousLine" | "nextLineOverCalls" | "previousLineOverCalls" | "outOfCall" | { "share": number } | { "pixel": [number, number] } | { "shape": [number, number] } | { "statement": number };

/**
 * The result of the debugger's commands.
 */
export type Outcome = { problems: Array<Problem>,
/**
 * The last lines that the script printed.
 */
prints: Array<string>,
/**
 * How many lines it printed before those.
 */
omittedPrints: number,
/**
 * The debugger's state, or null if the script does not compile.
 */
playback: Playback | null,
/**
 * The picture, or null if there is none to show.
 */
view: View | null, };

/**
 * The shapes among which to look for a pixel's painter.
 */
export type PainterSearch = "latest" | { "first": { frame: number, count: number | null, } };

/**
 * An action on a control. `parameter` and `handle` are indices into the lists of `ControlsState`.
 */
export type ParameterChange = { "kind": "set", parameter: number, value: Literal, } | { "kind": "slide", parameter: number, fraction: number, } | { "kind": "nudge", parameter: number, increments: number, } | { "kind": "drag", handle: number, from: Point, to: Point, } | { "kind": "add", at: Point, } | { "kind": "remove", handle: number, } | { "kind": "reset" };

/**
 * A value that replaces a parameter's default, for as long as the script has this `statement`.
 */
export type ParameterOverride = {
/**
 * The text of the `param` statement.
 */
statement: string, value: Literal, };

/**
 * A parameter with its current value.
 */
export type ParameterState = { name: string, value: Literal, choices: Array<Literal>,
/**
 * The position of the parameter's slider from 0 to 1, or null if it has no slider.
 */
fraction: number | null, };

/**
 * The verdict on one part of an exercise.
 */
export type PartResult = { score: number, cases: number, casesPassed: number, reason: Array<string>,
/**
 * The hint of the error that `reason` gives.
 */
hint: string | null,
/**
 * The smallest call that failed.
 */
failedCase: string | null,
/**
 * A PNG file of the expected pixels, the difference and the student's pixels.
 */
panels: Array<number> | null, };

/**
 * The debugger's state, and what it is playing.
 */
export type Playback = { state: DebuggerState, isPlaying: boolean,
/**
 * Whether the keys and the pointer go to the script.
 */
takesInput: boolean,
/**
 * The names of the keys that the script reads, or null if it reads no input at all.
 */
keys: Array<string> | null,
/**
 * The milliseconds from one tick to the next, or null if none is needed.
 */
tickInterval: number | null, };

/**
 * A pair of coordinates, x and then y.
 */
export type Point = [number, number];

/**
 * An error or warning.
 */
export type Problem = { severity: Severity, message: string, hint: string | null, notes: Array<string>, location: SourceLocation | null, };

/**
 * What the page wants to know about a script.
 */
export type Query = { "kind": "show", state: DebuggerState, commands: Array<Command>, speed: number,
/**
 * The milliseconds after which to give up, if the script has not been shown before.
 */
timeout: number | null, } | { "kind": "painter", column: number, row: number, among: PainterSearch, } | { "kind": "ideal", corners: [[number, number], [number, number]], tolerance: number, } | { "kind": "trace", frame: number, filter: TraceFilter, maxRows: number, } | { "kind": "question", variant: number, answers: Array<string>, } | { "kind": "encode", state: DebuggerState | null, format: ImageFormat, };

/**
 * A question with one set of numbers.
 */
export type Question = {
/**
 * The script's numbered lines, if the student needs them.
 */
listing: Array<string>, tasks: Array<Task>,
/**
 * One for each null in the tasks, in their order.
 */
blanks: Array<Blank>, hasVariants: boolean, };

/**
 * One piece of a task, as in a trace, but with blanks.
 */
export type QuestionBlock = { "kind": "algorithm", name: string, } | { "kind": "sentence", parts: Array<string | null>, } | { "kind": "table", table: Table,
/**
 * The text of each cell, row after row, with a null for each blank.
 */
cells: Array<string | null>, };

/**
 * What turns one recording into another.
 */
export type RecordingChange = {
/**
 * How many frames, from the first, stay as they are.
 */
keptFrames: number,
/**
 * Each later frame that has events, with its lines of the file.
 */
lines: Array<[number, string]>,
/**
 * The new recording's length.
 */
frames: number, };

/**
 * A message from the engine to the page. It has the `kind` of the request or query it answers.
 */
export type Reply = { "kind": "filesChanged" } | { "kind": "decode",
/**
 * The text, or an error message.
 */
text: { Ok : string } | { Err : string }, } | { "kind": "readRecording", change: { Ok : RecordingChange } | { Err : Array<Problem> }, } | { "kind": "lsp",
/**
 * The `result` of the language server's response.
 */
result: unknown,
/**
 * The diagnostics that the language server published for the document.
 */
diagnostics: unknown, } | { "kind": "controls",
/**
 * The controls after the change, or null if the script does not compile.
 */
controls: ControlsState | null, } | { "kind": "writeValues",
/**
 * The new text, or null if the script does not compile.
 */
text: string | null, } | { "kind": "lesson", lesson: { Ok : LessonView } | { Err : Array<Problem> }, } | { "kind": "checkLesson", problems: Array<Problem>, } | { "kind": "mark",
/**
 * The marks, or the lesson's own errors.
 */
grade: { Ok : Grade } | { Err : Array<Problem> }, } | { "kind": "reproduce",
/**
 * The case, or null if none fails or none can be run.
 */
case: FailingCase | null, } | { "kind": "show",
/**
 * The result of the run, or null if it took longer than its `timeout`.
 */
outcome: Outcome | null,
/**
 * What the commands did to the recording, if anything.
 */
recorded: RecordingChange | null, } | { "kind": "painter",
/**
 * The line and algorithm that last painted the pixel, if any did.
 */
painter: string | null, } | { "kind": "ideal",
/**
 * Whether some are left out, because there are too many or they take too long.
 */
isCutShort: boolean, } | { "kind": "trace",
/**
 * The tables, or null if the script does not compile.
 */
trace: Trace | null, } | { "kind": "question",
/**
 * The question, or the errors of its script.
 */
question: { Ok : Question } | { Err : Array<Problem> }, } | { "kind": "encode",
/**
 * The reason why there is no file, or null on success.
 */
error: string | null, };

/**
 * A message from the page to the engine.
 */
export type Request = { "kind": "filesChanged" } | { "kind": "decode" } | { "kind": "readRecording" } | { "kind": "lsp", text: string, method: string, params: object, } | { "kind": "controls", input: ScriptInput, change: ParameterChange | null, } | { "kind": "writeValues", input: ScriptInput, } | { "kind": "lesson", file: LessonFile, } | { "kind": "checkLesson", file: LessonFile, } | { "kind": "mark", submission: Submission, } | { "kind": "reproduce", submission: Submission, part: number, } | { "kind": "run", input: ScriptInput, query: Query, };

/**
 * A script's text, with the values that the user gave to its parameters.
 */
export type ScriptInput = { text: string, overrides: Array<ParameterOverride>, };

/**
 * The tables of one run of a statement or loop.
 */
export type Section = { statement: string, location: SourceLocation, blocks: Array<Block>,
/**
 * The filter of a trace that has all the rows of this section.
 */
filter: TraceFilter, };

export type Severity = "error" | "warning";

/**
 * A piece of the script, or of a file that it imports.
 */
export type SourceLocation = {
/**
 * The location in words, such as "line 3" or "line 3 of lines.scan".
 */
label: string,
/**
 * The range in the editor, or null if the location is in an imported file.
 */
range: TextRange | null, };

/**
 * The kind of code to trace. See `scanlang::inspect::Subject`.
 */
export type Subject = "algorithms" | "variables" | "both";

/**
 * A student's answer to a lesson.
 */
export type Submission = { lesson: LessonFile, name: string, text: string,
/**
 * The names of the student's other scripts, which this one may `use`.
 */
scripts: Array<string>, };

/**
 * A table, or a matrix if it has no headings.
 */
export type Table = { caption: string | null, headings: Array<string>,
/**
 * For each column, whether it holds text rather than numbers.
 */
isText: Array<boolean>, rows: Array<Array<string>>,
/**
 * The index of the row at which the debugger has stopped.
 */
current: number | null, };

/**
 * The part of a question that asks about one statement or call.
 */
export type Task = { title: Array<string | null>, blocks: Array<QuestionBlock>,
/**
 * Safe HTML, without the statement's pixels.
 */
emptyGrid: string,
/**
 * Safe HTML.
 */
solvedGrid: string,
/**
 * Whether the empty grid has a picture that the student needs.
 */
isFill: boolean, };

/**
 * A range of the editor's text, in UTF-16 code units.
 */
export type TextRange = { from: number, to: number, };

/**
 * Tables, with a sentence that says what is missing if they are not whole.
 */
export type Trace = { sections: Array<Section>, omission: string | null, };

/**
 * The part of a frame's trace that is wanted.
 */
export type TraceFilter = { subject: Subject,
/**
 * The number of a file and of a line in it, or null for all lines.
 */
line: [number, number] | null,
/**
 * The index of one section among those that the other fields select, or null for all.
 */
section: number | null, };

/**
 * A variable that is in scope, with its value as text.
 */
export type Variable = { name: string, value: string, hasChanged: boolean, was: string | null, };

/**
 * The description of a picture, whose pixels are sent as the response's bytes.
 */
export type View = { width: number, height: number,
/**
 * The script's coordinates of the top left pixel.
 */
origin: [number, number],
/**
 * The change in y from one row to the row below: 1 or -1.
 */
yStep: number, frame: number,
/**
 * The animation's length, or null for a still picture.
 */
frameCount: number | null,
/**
 * Whether the play button and the timeline go through frames, and not through steps.
 */
timelineHasFrames: boolean, hasFailed: boolean, moment: Moment | null, };
