//! Compares drawings as `scan diff` does, and marks submissions against a key as `scan mark` does.
//!
//! Start from [`compare()`] or [`Key`]. Both take a [`Drawing`]: a script, a picture or a list of
//! pixels. Scripts run without their `print` output.

pub(crate) mod compare;
pub(crate) mod drawing;
pub(crate) mod error;
pub(crate) mod mark;

pub use compare::{CompareOptions, Comparison, compare};
pub use drawing::Drawing;
pub use error::Error;
pub use mark::{Key, MarkOptions, Verdict};
