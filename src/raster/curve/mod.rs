//! Bézier curves and B-splines.

pub(crate) mod bspline;
pub(crate) mod casteljau;

use crate::geometry::Point;

/// The point a share `t` of the way from `a` to `b`.
#[inline]
fn lerp(a: Point, b: Point, t: f64) -> Point {
    a + (b - a) * t
}
