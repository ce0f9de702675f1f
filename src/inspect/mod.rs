//! Explains a picture: the working of each algorithm, and who painted what, in which order.
//!
//! Start from [`Script::trace`](crate::Script::trace), [`Script::painters`](crate::Script::painters)
//! or [`Stepper`]. Each runs the script again, without its `print` output.

#[cfg(feature = "cli")]
pub(crate) mod compare;
#[cfg(feature = "cli")]
pub(crate) mod diagram;
#[cfg(feature = "cli")]
pub(crate) mod mark;
pub(crate) mod replay;
#[cfg(feature = "cli")]
pub(crate) mod timelapse;
pub(crate) mod trace;

pub use crate::render::ideal::Mark;
pub use replay::marks::IdealOptions;
pub use replay::painters::{Painter, Painters};
pub use replay::state::{Call, Phase, ScriptState, Turns, Variable};
pub use replay::stepper::{Moment, Move, Progress, Stepper};
pub use replay::working::Working;
pub use trace::table::{Given, Note, Row, SideTable, Table, Value};
pub use trace::{Event, Subject, TraceOptions};
