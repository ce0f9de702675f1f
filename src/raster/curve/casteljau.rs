//! De Casteljau's algorithm.
//!
//! Replace each pair of neighbouring control points by the point a fraction t of the way between
//! them, and repeat until one point is left: that is P(t). The first points of the rounds are the
//! control points of the curve up to t, and the last points those of the curve after it.

use super::{CancelCheck, ChordSink, TOLERANCE, lerp};
use crate::base::geometry::Point;

/// Returns P(t), for t from 0 to 1. There must be a control point.
pub(crate) fn point_at(control: &[Point], t: f64, is_cancelled: CancelCheck<'_>) -> Option<Point> {
    let mut points = control.to_vec();
    for count in (2..=points.len()).rev() {
        round(&mut points[..count], t, is_cancelled)?;
    }
    Some(points[0])
}

/// Does one round of interpolation, in place. The last point stays as it was.
#[inline]
pub(super) fn round(points: &mut [Point], t: f64, is_cancelled: CancelCheck<'_>) -> Option<()> {
    for i in 1..points.len() {
        points[i - 1] = lerp(points[i - 1], points[i], t);
    }
    (!is_cancelled()).then_some(())
}

/// Halves a curve until each part is as good as its chord. `times` are the values of t at its ends.
pub(crate) fn flatten(control: &[Point], times: (f64, f64), sink: &mut impl ChordSink) {
    // Quadratics and cubics, the usual curves, are halved in arrays, which need no allocation.
    match *control {
        [a, b, c] => flatten_part([a, b, c], times, sink),
        [a, b, c, d] => flatten_part([a, b, c, d], times, sink),
        _ => flatten_part(control.to_vec(), times, sink),
    };
}

/// Does as `flatten`, and returns `None` if it is cancelled.
fn flatten_part(
    mut curve: impl AsMut<[Point]> + Clone,
    times: (f64, f64),
    sink: &mut impl ChordSink,
) -> Option<()> {
    let control = curve.as_mut();
    let (first, last) = (control[0], control[control.len() - 1]);
    let middle = (times.0 + times.1) / 2.0;
    // The curve is no further from its chord than the control points are from even spacing on it.
    let spacing = 1.0 / (control.len() - 1).max(1) as f64;
    let mut is_flat = true;
    for (i, &point) in control.iter().enumerate() {
        let deviation = point - lerp(first, last, i as f64 * spacing);
        is_flat &= deviation.dot(deviation) <= TOLERANCE * TOLERANCE;
    }
    if is_flat || middle <= times.0 || middle >= times.1 || !sink.needs_detail(control, 0.0) {
        sink.chord((first, times.0), (last, times.1));
        return Some(());
    }
    // The second half replaces the curve.
    let mut first_half = curve.clone();
    let control = curve.as_mut();
    for (count, point) in (1..control.len() + 1).rev().zip(first_half.as_mut()) {
        *point = control[0];
        round(&mut control[..count], 0.5, &|| count % 64 == 1 && sink.is_cancelled())?;
    }
    flatten_part(first_half, (times.0, middle), sink)?;
    flatten_part(curve, (middle, times.1), sink)
}
