//! The continuous shapes that the pixels stand for.

use crate::geometry::{Point, Window};
use crate::shape::{Shape, Sheet};

/// A piece of an ideal shape, transformed, in the script's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    /// Part of the outline.
    Segment(Point, Point),
    /// A `point`, or the seed of a fill.
    Dot(Point),
    /// One of a curve's control points.
    ControlPoint(Point),
    /// An edge of a curve's control polygon.
    ControlEdge(Point, Point),
}

/// Visits the marks of a shape that may cross `window`, true to within `tolerance` pixels.
pub(crate) fn marks(
    _shape: &Shape,
    _sheet: &Sheet,
    _window: Window,
    _tolerance: f64,
    _visit: &mut dyn FnMut(Mark),
) {
    todo!()
}
