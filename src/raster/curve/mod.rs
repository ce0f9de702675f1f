//! Bézier curves and B-splines: the point at one t, and methods that cut a whole curve into short
//! straight chords.

pub(crate) mod bezier_point;
pub(crate) mod bspline;
pub(crate) mod bspline_point;
pub(crate) mod casteljau;
pub(crate) mod forward;

use crate::base::geometry::Point;

/// The greatest distance between a curve and its chords, in pixels.
pub(crate) const TOLERANCE: f64 = 1.0 / 32.0;

/// Receives the chords that a curve is flattened into.
pub(crate) trait ChordSink {
    /// Adds a chord, which starts where the one before it ended. Each end comes with its t.
    fn chord(&mut self, from: (Point, f64), to: (Point, f64));

    /// Returns whether a part of the curve that stays within `margin` of these points' convex hull
    /// needs to be followed closely. If it is out of sight, its chord will do.
    fn needs_detail(&self, points: &[Point], margin: f64) -> bool;

    fn is_cancelled(&self) -> bool;
}

/// Returns whether to stop. Work grows with the square of the degree, so even one point of a curve
/// can take long. A function that takes a `CancelCheck` returns `None` when it is stopped.
pub(crate) type CancelCheck<'a> = &'a dyn Fn() -> bool;

/// Returns the point a fraction `t` of the way from `a` to `b`.
#[inline]
fn lerp(a: Point, b: Point, t: f64) -> Point {
    a + (b - a) * t
}

/// Interpolates as the books write it, which is exactly `b` when t is 1.
#[inline]
fn mix(a: Point, b: Point, t: f64) -> Point {
    a * (1.0 - t) + b * t
}
