//! Scan conversion of areas: the one route for every wide or anti-aliased shape.
//!
//! 1. [`Path`] turns lines and curves into short segments.
//! 2. [`Stroker`] sweeps a pen along them, which gives convex pieces: one for each segment or
//!    dash, join and cap.
//! 3. [`Region`] cuts each piece with horizontal sample lines and keeps the union of the cuts, so
//!    a place that several pieces overlap counts once. It also keeps the edges of the inside.
//! 4. [`Area::scan`] adds up, row by row, how much of each pixel the cuts cover.
//!
//! An aliased shape has one sample line through each row of pixel centres, and an anti-aliased shape
//! has many. Lines and pieces never depend on the window, which only says what may be left out.
//! They are taken in strips of 32, with a lane of a vector for each.

mod coverage;
mod curve;
mod dash;
mod disc;
mod grid;
mod interior;
mod lanes;
mod path;
mod pen;
mod region;
mod rows;
mod runs;
mod scan;
mod stroke;

pub(crate) use curve::Curve;
pub(crate) use grid::Sampling;
pub(crate) use path::{Flattening, Path, PathSink, Segment, TOLERANCE};
pub(crate) use pen::{Pen, is_bevelled};
pub(crate) use region::{MIRROR_TIES, Region, TIE_BREAK};
pub(crate) use scan::{Area, begin_rows, send_rows};
pub(crate) use stroke::Stroker;

use crate::base::geometry::{Bounds, Point};

/// Quicker than `Point::length`, whose care against overflow no coordinate here needs.
fn length(vector: Point) -> f64 {
    vector.dot(vector).sqrt()
}

/// The vector of length 1 in the same direction, unless there is no direction.
pub(crate) fn unit(vector: Point) -> Option<Point> {
    let length = length(vector);
    (length > 0.0).then(|| vector / length)
}
