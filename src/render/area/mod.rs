//! The scanline rasterizer for wide and anti-aliased shapes.
//!
//! 1. [`Path`] flattens lines and curves into short segments.
//! 2. [`Stroker`] turns those into convex pieces: one for each segment or dash, join and cap.
//! 3. [`Region`] intersects each piece with horizontal sample lines and keeps the union of the
//!    resulting runs, so that overlapping pieces count once. It also keeps the edges of the fill.
//! 4. [`Area::scan`] accumulates the runs, row by row, into the coverage of each pixel.
//!
//! An aliased shape has one sample line through each row of pixel centres, and an anti-aliased shape
//! has many. Lines and pieces never depend on the window, which only says what may be culled.
//! Sample lines are processed in *strips* of 32, with one SIMD lane for each line. The middle of an
//! anti-aliased line skips the runs, by the fast path in `trapezoid`.

mod coverage;
mod curve;
mod dash;
mod disc;
mod exact;
mod grid;
mod interior;
mod path;
mod pen;
mod piece;
mod region;
mod rows;
mod runs;
mod scan;
mod simd;
mod stroke;
mod trapezoid;

pub(crate) use curve::Curve;
pub(crate) use grid::Sampling;
pub(crate) use path::{Flattening, Path, PathSink, Segment, TOLERANCE};
pub(crate) use pen::{Pen, is_bevelled};
pub(crate) use region::{MIRROR_TIES, Region, TIE_BREAK};
pub(crate) use scan::{Area, begin_rows, send_rows};
pub(crate) use stroke::Stroker;

use crate::base::geometry::{Bounds, Point};

/// A sink is sent about this many spans at a time.
pub(crate) const MAX_SPANS: usize = 128;

/// Returns a vector's length. It is faster than `Point::length`, whose guard against overflow is
/// not needed here.
fn length(vector: Point) -> f64 {
    vector.dot(vector).sqrt()
}

/// Normalises a vector, or returns `None` if it is zero.
pub(crate) fn unit(vector: Point) -> Option<Point> {
    let length = length(vector);
    (length > 0.0).then(|| vector / length)
}
