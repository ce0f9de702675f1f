//! Explains a picture: the steps of each algorithm, and who painted what, in which order.
//!
//! Start from [`Script::trace`](crate::Script::trace), [`Script::painters`](crate::Script::painters)
//! or [`Stepper`]. Each runs the script again, without its `print` output. [`Debugger`] is the whole
//! session of the window and the playground: frames, stepping, playback and errors.

pub use crate::debug::debugger::{Command, Debugger, DebuggerState, Output, Snapshot, StepError};
pub use crate::debug::replay::ideal::IdealOptions;
pub use crate::debug::replay::painters::{Painter, Painters};
pub use crate::debug::replay::state::{Call, Phase, ScriptState, Turns, Variable};
pub use crate::debug::replay::stepper::{Moment, Move, Progress, Stepper};
pub use crate::debug::replay::working::Working;
pub use crate::render::ideal::Element as Mark;
pub use crate::trace::table::{Given, Note, Row, SideTable, Table};
pub use crate::trace::value::Value;
pub use crate::trace::worksheet::{Blank, Correctness, Task, Worksheet};
pub use crate::trace::{Event, Subject, TraceOptions, layout};
