//! What running a script yields: plain geometry with its style, ready to be scan-converted.

mod clip;
mod figure;
mod sheet;
mod style;
mod surface;

use std::sync::Arc;

use crate::color::Color;
use crate::source::Span;

pub(crate) use clip::Clip;
pub use figure::FillRule;
pub(crate) use figure::*;
pub(crate) use sheet::{Origin, Sheet};
pub(crate) use style::*;
pub(crate) use surface::{Stopped, Surface};

/// One execution of one drawing statement.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// The statement's word, such as `triangle`.
    pub statement: &'static str,
    /// Where the statement stands in the script.
    pub span: Span,
    pub figure: Figure,
    /// `None` is `color none`.
    pub color: Option<Color>,
    /// `None` without a `fill` clause, and for `fill none`.
    pub fill: Option<Color>,
    /// Shared, since most shapes have the style of the one before.
    pub style: Arc<Style>,
}
