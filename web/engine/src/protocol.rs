//! The requests that the page sends to the engine, and the replies that it gets.
//!
//! `web/src/protocol.ts` is generated from these types and from all that they contain. After a
//! change, rewrite it with `SCAN_BLESS=1 cargo test -p scan-engine`.

use scanlang::raster;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::controls::{ControlsState, ParameterChange};
use crate::input::RecordingChange;
use crate::lesson::{LessonFile, LessonView};
use crate::marking::{FailingCase, Grade, Submission};
use crate::outcome::Outcome;
use crate::problem::Problem;
use crate::question::Question;
use crate::script_input::ScriptInput;
use crate::session::Query;
use crate::tables::Trace;

/// A message from the page to the engine.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Request {
    /// Clears the engine's caches, because the user's files have changed.
    FilesChanged,
    /// Decodes the attached bytes as a script's text.
    Decode,
    /// Reads the attached bytes as a recording's file.
    ReadRecording,
    /// Sends a request about the document `text` to the language server.
    Lsp {
        text: String,
        method: String,
        #[cfg_attr(test, ts(type = "object"))]
        params: Value,
    },
    /// Applies a change, if there is one, to a script's parameters.
    Controls { input: ScriptInput, change: Option<ParameterChange> },
    /// Writes the values of a script's parameters into its text.
    WriteValues { input: ScriptInput },
    /// Reads a lesson, and runs none of its scripts.
    Lesson { file: LessonFile },
    /// Runs every block of a lesson, as `scan check` does.
    CheckLesson { file: LessonFile },
    /// Marks a student's script, as `scan mark` does.
    Mark { submission: Submission },
    /// Asks for the smallest case that a student's script fails in one part.
    Reproduce { submission: Submission, part: usize },
    /// Runs a script to answer a query. The attached bytes are the file of its recording. Without
    /// them, the recording is as the last run left it.
    Run { input: ScriptInput, query: Query },
}

/// A message from the engine to the page. It has the `kind` of the request or query it answers.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Reply {
    FilesChanged,
    Decode {
        /// The text, or an error message.
        text: Result<String, String>,
    },
    ReadRecording {
        change: Result<RecordingChange, Vec<Problem>>,
    },
    Lsp {
        /// The `result` of the language server's response.
        #[cfg_attr(test, ts(type = "unknown"))]
        result: Value,
        /// The diagnostics that the language server published for the document.
        #[cfg_attr(test, ts(type = "unknown"))]
        diagnostics: Value,
    },
    Controls {
        /// The controls after the change, or null if the script does not compile.
        controls: Option<ControlsState>,
    },
    WriteValues {
        /// The new text, or null if the script does not compile.
        text: Option<String>,
    },
    Lesson {
        lesson: Result<LessonView, Vec<Problem>>,
    },
    CheckLesson {
        problems: Vec<Problem>,
    },
    Mark {
        /// The marks, or the lesson's own errors.
        grade: Result<Grade, Vec<Problem>>,
    },
    Reproduce {
        /// The case, or null if none fails or none can be run.
        case: Option<FailingCase>,
    },
    /// The response's bytes are the picture's RGBA pixels.
    Show {
        /// The result of the run, or null if it took longer than its `timeout`.
        outcome: Option<Box<Outcome>>,
        /// What the commands did to the recording, if anything.
        recorded: Option<RecordingChange>,
    },
    Painter {
        /// The line and algorithm that last painted the pixel, if any did.
        painter: Option<String>,
    },
    /// The response's bytes are five doubles for each segment or dot: 1 if it belongs to a control
    /// polygon and 0 if not, and then its two ends.
    Ideal {
        /// Whether some are left out, because there are too many or they take too long.
        #[serde(rename = "isCutShort")]
        is_cut_short: bool,
    },
    Trace {
        /// The tables, or null if the script does not compile.
        trace: Option<Trace>,
    },
    Question {
        /// The question, or the errors of its script.
        question: Result<Question, Vec<Problem>>,
    },
    /// The response's bytes are the file.
    Encode {
        /// The reason why there is no file, or null on success.
        error: Option<String>,
    },
}

/// A reply, and the binary data that is sent beside its JSON.
pub struct Response {
    pub reply: Reply,
    pub bytes: Vec<u8>,
}

impl From<Reply> for Response {
    fn from(reply: Reply) -> Self {
        Self { reply, bytes: Vec::new() }
    }
}

/// A pair of coordinates, x and then y.
#[derive(Clone, Copy, Deserialize, Serialize, PartialEq)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Point(f64, f64);

impl From<Point> for raster::Point {
    fn from(Point(x, y): Point) -> Self {
        Self::new(x, y)
    }
}

impl From<raster::Point> for Point {
    fn from(point: raster::Point) -> Self {
        Self(point.x, point.y)
    }
}
