//! The fast path for Bresenham's and the midpoint line: only the steps inside the sink's window.
//!
//! Summing the updates of p shows that after k steps, the minor coordinate has moved by
//! ⌊(2dy·k + bias) / 2dx⌋, where the bias is dx, or dx − 1 if a tie goes straight. That gives the
//! first and last visible step. Between them the quotient is kept in fixed point, which needs no
//! decision at all.

use super::{Gentle, transposed_if};
use crate::base::geometry::Pixel;
use crate::raster::Sink;
use crate::raster::exact::divide;

/// Enough to be exact over the 2¹⁴ steps of a canvas, on a line of up to 2³¹ pixels.
const FRACTION_BITS: u32 = 48;
const ONE: i64 = 1 << FRACTION_BITS;

/// Which way to step when p = 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tie {
    Diagonal,
    Straight,
}

#[inline]
pub(super) fn draw<S: Sink + ?Sized>(from: Pixel, to: Pixel, tie: Tie, sink: &mut S) {
    let Gentle { steep, start, dx, dy, sy } = Gentle::new(from, to);
    if from == to {
        return sink.pixel(from.x, from.y);
    } else if from.y == to.y {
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

    // Aiming half-way between two remainders leaves room for the error of either division.
    let (rise, remainder) = divide(2 * dy, first, bias, 2 * dx);
    let unit = ONE as f64 / (2 * dx) as f64;
    let fraction = ((remainder as f64 + 0.5) * unit) as i64;
    let slope = ((2 * dy) as f64 * unit + 0.5) as i64;
    let start = Pixel::new(start.x + first, start.y + sy * rise);
    let fraction = if sy > 0 { fraction } else { ONE - 1 - fraction };
    if steep {
        walk(start, last - first, (fraction, sy * slope), sink, |sink, x, y| {
            sink.visible_pixel(y, x)
        });
    } else {
        walk(start, last - first, (fraction, sy * slope), sink, S::visible_pixel);
    }
}

/// Kept apart so that all it needs fits in registers.
#[inline(never)]
fn walk<S: ?Sized>(
    start: Pixel,
    steps: i64,
    (mut rise, slope): (i64, i64),
    sink: &mut S,
    plot: impl Fn(&mut S, i64, i64),
) {
    for x in start.x..start.x + steps + 1 {
        plot(sink, x, start.y + (rise >> FRACTION_BITS));
        rise += slope;
    }
}
