//! De Casteljau's algorithm.
//!
//! Replace each pair of neighbouring control points by the point a share t of the way between
//! them, and repeat until one point is left: that is P(t). The first points of the rounds are the
//! control points of the curve up to t, and the last points those of the curve after it.

use super::lerp;
use crate::geometry::Point;

/// P(t), for t from 0 to 1. There must be a control point.
pub(crate) fn point_at(control: &[Point], t: f64) -> Point {
    let mut points = control.to_vec();
    for count in (2..=points.len()).rev() {
        round(&mut points[..count], t);
    }
    points[0]
}

/// The control points of the curve's parts before and after t.
pub(crate) fn split(control: &[Point], t: f64) -> (Vec<Point>, Vec<Point>) {
    let (mut before, mut after) = (Vec::with_capacity(control.len()), control.to_vec());
    for count in (1..=control.len()).rev() {
        before.push(after[0]);
        round(&mut after[..count], t);
    }
    (before, after)
}

/// One round, in place. The last point stays as it was.
pub(super) fn round(points: &mut [Point], t: f64) {
    for i in 1..points.len() {
        points[i - 1] = lerp(points[i - 1], points[i], t);
    }
}
