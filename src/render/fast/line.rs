//! Draws lines, taking only the steps that are inside the sink's window.
//!
//! For Bresenham's and the midpoint line, summing the updates of p shows that after k steps, the
//! minor coordinate has moved by ⌊(2dy·k + bias) / 2dx⌋, where the bias is dx, or dx − 1 if a tie
//! goes straight. That gives the first and last visible step. Between them the quotient is kept in
//! fixed point, which needs no decision at all.

use crate::base::geometry::{Fraction, Pixel, Snap, divide};
use crate::raster::Sink;
use crate::raster::line::wu::plot_pair;
use crate::raster::line::{Direction, NormalizedLine};

/// Enough fraction bits to be exact over the 2¹⁴ steps of a canvas, on a line of up to 2³¹ pixels.
const FRACTION_BITS: u32 = 48;
const ONE: i64 = 1 << FRACTION_BITS;

#[inline]
pub(crate) fn bresenham(from: Pixel, to: Pixel, direction: Direction, sink: &mut impl Sink) {
    fixed_point(from, to, descends(from, to, direction), sink);
}

pub(crate) fn midpoint(from: Pixel, to: Pixel, direction: Direction, sink: &mut impl Sink) {
    fixed_point(from, to, !descends(from, to, direction), sink);
}

/// Returns whether the line is drawn down its major axis. A tie that goes diagonally on the way
/// down goes straight on the way up.
#[inline]
fn descends(from: Pixel, to: Pixel, direction: Direction) -> bool {
    NormalizedLine::new(from, to, direction).sx < 0
}

/// The DDA and the direct line, which both snap the exact point at each step.
pub(crate) fn snapped(from: Pixel, to: Pixel, snap: Snap, sink: &mut impl Sink) {
    let line = NormalizedLine::new(from, to, Direction::Ascending);
    for (x, y) in visible_points(line, sink) {
        sink.plot(Pixel::new(x, y.snap(snap)).transposed_if(line.steep));
    }
}

pub(crate) fn wu(from: Pixel, to: Pixel, sink: &mut impl Sink) {
    let line = NormalizedLine::new(from, to, Direction::Ascending);
    visible_points(line, sink).for_each(|(x, y)| plot_pair(line, x, y, sink));
}

/// Each major coordinate in the sink's window, with the exact minor one.
fn visible_points<S: Sink>(
    line: NormalizedLine,
    sink: &S,
) -> impl Iterator<Item = (i64, Fraction)> + use<S> {
    let NormalizedLine { steep, start, dx, dy, sy, .. } = line;
    let window = sink.window();
    let first = window.min.transposed_if(steep).x.clamp(start.x, start.x + dx);
    let last = window.max.transposed_if(steep).x.min(start.x + dx);
    let slope = Fraction::new(sy * dy, dx);
    let ys =
        std::iter::successors(Some(slope * (first - start.x) + start.y), move |&y| Some(y + slope));
    (first..last + 1).zip(ys)
}

#[inline]
fn fixed_point<S: Sink>(from: Pixel, to: Pixel, tie_goes_straight: bool, sink: &mut S) {
    let NormalizedLine { steep, start, dx, dy, sy, .. } =
        NormalizedLine::new(from, to, Direction::Ascending);
    if from == to {
        return sink.plot(from);
    } else if from.y == to.y {
        return sink.span(start.y, start.x, start.x + dx);
    }
    let window = sink.window();
    let (min, max) = (window.min.transposed_if(steep), window.max.transposed_if(steep));
    let (min_rise, max_rise) = if sy > 0 {
        (min.y - start.y, max.y - start.y)
    } else {
        (start.y - max.y, start.y - min.y)
    };
    if min_rise > dy || max_rise < 0 {
        return;
    }
    let bias = dx - i64::from(tie_goes_straight);
    let first_step_at = |rise: i64| divide(2 * dx, rise, -bias - 1, 2 * dy).0 + 1;
    let first = if min_rise > 0 { first_step_at(min_rise) } else { 0 }.max(min.x - start.x);
    let last = if max_rise < dy { first_step_at(max_rise + 1) - 1 } else { dx };
    let last = last.min(max.x - start.x);
    if first > last {
        return;
    }

    // Starting half-way between two remainders allows for the error of either division.
    let (rise, remainder) = divide(2 * dy, first, bias, 2 * dx);
    let unit = ONE as f64 / (2 * dx) as f64;
    let fraction = ((remainder as f64 + 0.5) * unit) as i64;
    let slope = ((2 * dy) as f64 * unit + 0.5) as i64;
    let start = Pixel::new(start.x + first, start.y + sy * rise);
    let fraction = if sy > 0 { fraction } else { ONE - 1 - fraction };
    let (steps, rise) = (last - first, (fraction, sy * slope));
    if steep {
        walk(start, steps, rise, sink, |sink, x, y| sink.plot_visible(y, x));
    } else {
        walk(start, steps, rise, sink, S::plot_visible);
    }
}

/// The inner loop of a line. It is not inlined, so that its variables fit in registers.
#[inline(never)]
fn walk<S>(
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
