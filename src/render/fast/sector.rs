//! The scan-line fill of part of a midpoint circle or ellipse, without listing its pixels as edges.
//!
//! The outline moves by one row at most, so each half of it crosses a row once, at one of its own
//! pixels. With the straight sides, that makes at most four crossings.

use std::ops::Range;

use super::perimeter::Perimeter;
use crate::base::geometry::{Fraction, Pixel};
use crate::raster::Sink;

/// Fills the polygon of the perimeter's pixels with indexes `first` to `last`, closed through the
/// centre. `crossing(y)` is the x, measured from the centre, at which the right half leaves row y
/// for y + 1.
pub(crate) fn fill(
    (perimeter, (first, last)): (&Perimeter, (i64, i64)),
    crossing: impl Fn(i64) -> i64,
    center: Pixel,
    sink: &mut impl Sink,
) {
    let window = sink.window().minus(center);
    let visible = |a: i64, b: i64| a.min(b).max(window.min.y)..a.max(b).min(window.max.y + 1);
    // The rows of each arc between the ends and the poles, and whether y grows along it.
    let quarter = perimeter.count() / 4;
    let start = perimeter.at(first);
    let end = perimeter.at(last);
    let poles =
        (1..12).step_by(2).map(|n| n * quarter).filter(|&pole| first < pole && pole <= last);
    let mut from = start.y;
    let mut halves: [(Range<i64>, i64); 3] = Default::default();
    for (half, to) in halves.iter_mut().zip(poles.map(|pole| perimeter.at(pole).y).chain([end.y])) {
        *half = (visible(from, to), (to - from).signum());
        from = to;
    }
    let mut sides = [(end, Pixel::default()), (Pixel::default(), start)].map(|(a, b)| {
        let (low, high) = if a.y < b.y { (a, b) } else { (b, a) };
        let rows = visible(a.y, b.y);
        let step = Fraction::new(high.x - low.x, high.y - low.y);
        (step * (rows.start.min(high.y) - low.y) + low.x, step, rows, (b.y - a.y).signum())
    });
    let crossed = halves.iter().map(|half| &half.0).chain(sides.iter().map(|side| &side.2));
    let crossed = crossed.filter(|rows| !rows.is_empty()).cloned();
    let rows = crossed.reduce(|all, rows| all.start.min(rows.start)..all.end.max(rows.end));
    for y in rows.unwrap_or_default() {
        // Twice the x of each, plus 1 if y grows there.
        let (mut crossings, mut count, curved) = ([0; 5], 0, crossing(y));
        let mut add = |x: i64, direction: i64, crosses: bool| {
            crossings[count] = 2 * x + i64::from(direction > 0);
            count += usize::from(crosses);
        };
        halves
            .iter()
            .for_each(|(rows, direction)| add(direction * curved, *direction, rows.contains(&y)));
        for (x, step, rows, direction) in &mut sides {
            if rows.contains(&y) {
                add(x.ceil(), *direction, true);
                *x += *step;
            }
        }
        if count == 2 {
            let [a, b] = [crossings[0] >> 1, crossings[1] >> 1];
            sink.span(center.y + y, center.x + a.min(b), center.x + a.max(b) - 1);
            continue;
        }
        crossings[..count].sort_unstable();
        let mut winding = 0;
        for pair in crossings[..count].windows(2) {
            winding += 2 * (pair[0] & 1) - 1;
            if winding != 0 {
                sink.span(center.y + y, center.x + (pair[0] >> 1), center.x + (pair[1] >> 1) - 1);
            }
        }
    }
}
