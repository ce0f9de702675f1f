//! Compares drawings as `scan diff` does, and marks submissions against a key as `scan mark` does.
//!
//! Start from [`compare()`] or [`Key`]. Both take a [`Drawing`]: a script, a picture or a list of
//! pixels. Scripts run without their `print` output. A [`Lesson`] holds an exercise in parts, which
//! a [`Scheme`] marks.

pub(crate) mod compare;
pub(crate) mod drawing;
pub(crate) mod error;
mod lesson;
pub(crate) mod mark;

pub use compare::{CompareOptions, Comparison, compare};
pub use drawing::Drawing;
pub use error::Error;
pub use lesson::{Block, Grade, Lesson, Part, PartGrade, Role, Scheme, SchemeOptions};
pub use mark::{Key, MarkOptions, Reproduction, Verdict};
