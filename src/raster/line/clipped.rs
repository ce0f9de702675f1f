//! The fast path for Bresenham's and the midpoint line: only the steps inside the sink's window.
//!
//! Summing the updates of p shows that after k steps, the minor coordinate has moved by
//! ⌊(2dy·k + bias) / 2dx⌋, where the bias is dx, or dx − 1 if a tie goes straight. That gives the
//! first and last visible step, and the value of p to start from.

use super::{Gentle, transposed_if};
use crate::geometry::Pixel;
use crate::raster::Sink;
use crate::raster::exact::divide;

/// Which way to step when p = 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tie {
    Diagonal,
    Straight,
}

#[inline]
pub(super) fn draw<S: Sink + ?Sized>(from: Pixel, to: Pixel, tie: Tie, sink: &mut S) {
    let Gentle { steep, start, dx, dy, sy } = Gentle::new(from, to);
    if from.y == to.y {
        return sink.span(start.y, start.x, start.x + dx);
    }
    let window = sink.window();
    let (min, max) = (transposed_if(steep, window.min), transposed_if(steep, window.max));
    let (least_rise, most_rise) = if sy > 0 {
        (min.y - start.y, max.y - start.y)
    } else {
        (start.y - max.y, start.y - min.y)
    };
    if least_rise > dy || most_rise < 0 {
        return;
    }
    let bias = dx - i64::from(tie == Tie::Straight);
    let first_step_at = |rise: i64| divide(2 * dx, rise, -bias - 1, 2 * dy).0 + 1;
    let first = if least_rise > 0 { first_step_at(least_rise) } else { 0 }.max(min.x - start.x);
    let last = if most_rise < dy { first_step_at(most_rise + 1) - 1 } else { dx };
    let last = last.min(max.x - start.x);
    if first > last {
        return;
    }

    let (rise, remainder) = divide(2 * dy, first, bias, 2 * dx);
    let mut y = start.y + sy * rise;
    let mut p = remainder + 2 * dy - 2 * dx;
    let mut advance = || {
        let before = y;
        // All ones for a diagonal step. A branch here would be mispredicted all the time.
        let diagonal = !(p >> 63);
        y += sy & diagonal;
        p += 2 * dy - ((2 * dx) & diagonal);
        before
    };
    let majors = start.x + first..start.x + last + 1;
    if steep {
        majors.for_each(|major| sink.visible_pixel(advance(), major));
    } else {
        majors.for_each(|major| sink.visible_pixel(major, advance()));
    }
}
