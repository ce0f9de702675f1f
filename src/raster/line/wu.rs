//! Xiaolin Wu's anti-aliased line.
//!
//! At each x the true line passes between two pixels. Instead of choosing one, paint both: if the
//! line is a fraction f of the way from the first to the second, the first gets a coverage of
//! 1 − f and the second f. The ends lie on pixels, and get the full colour.

use super::{DX, DY, Direction, NormalizedLine};
use crate::base::geometry::Fraction;
use crate::raster::columns::K;
use crate::raster::rule::Values;
use crate::raster::{Cell, Coverage, Field, Pixel, Sink, Snap, answer, begin, step};

pub(crate) fn draw(from: Pixel, to: Pixel, direction: Direction, sink: &mut impl Sink) {
    // x and y change places if the line is steep.
    let line = NormalizedLine::new(from, to, direction);
    let gradient = Fraction::new(line.sy * line.dy, line.dx);
    let mut y = Fraction::whole(line.start.y, line.dx);
    report_start(line, gradient, sink);

    for k in 0..=line.dx {
        if sink.is_cancelled() {
            return;
        }
        plot_pair(line, line.start.x + line.sx * k, y, sink);
        y += gradient;
    }
}

/// Paints the pixels on either side of (x, y). The line misses the nearer by f = distance / n.
#[inline]
pub(crate) fn plot_pair(line: NormalizedLine, x: i64, y: Fraction, sink: &mut impl Sink) {
    let nearer = y.snap(Snap::Round);
    let n = y.denominator;
    let (farther, distance) =
        if nearer == y.whole { (nearer + 1, y.numerator) } else { (nearer - 1, n - y.numerator) };
    let [nearer, farther] = [nearer, farther].map(|y| Pixel::new(x, y).transposed_if(line.steep));
    report_step(
        line.sx * (x - line.start.x),
        y,
        [nearer, farther],
        distance as f64 / n as f64,
        sink,
    );
    let f = Fraction::new(255 * distance, n).snap(Snap::Round) as u8;
    sink.cover(nearer.y, nearer.x, nearer.x, Coverage::of_outline(255 - f));
    if f > 0 {
        sink.cover(farther.y, farther.x, farther.x, Coverage::of_outline(f));
    }
}

fn report_start(line: NormalizedLine, gradient: Fraction, sink: &mut impl Sink) {
    let delta = line.pixel(line.dx, line.dy).minus(line.pixel(0, 0));
    let formula = if line.sx > 0 {
        line.by_slope("dy / dx", "dx / dy")
    } else {
        line.by_slope("dy / |dx|", "dx / |dy|")
    };
    line.report_reversal(sink);
    begin!(
        sink,
        "wu",
        [(DX, "", delta.x), (DY, "", delta.y), (answer("gradient"), formula, gradient)],
        line.by_slope(const { &columns("real_y") }, const { &columns("real_x") }),
    );
}

/// Returns the table's columns, where `real` is the key of the unrounded minor coordinate.
const fn columns(real: &'static str) -> [Field; 7] {
    const NEARER: &str =
        "Take the pixel nearest to the line, {k} steps along it. A half rounds up.";
    [
        K,
        answer(real).rule_by(real_rule),
        answer("x").rule(NEARER),
        answer("y").rule(NEARER),
        answer("share").rule_by(|row| format!("The pixel's share is 1 − {}.", distance(row))),
        answer("neighbour").rule("The neighbour is next to ({x}, {y}), across the line."),
        answer("neighbour_share").rule("The neighbour gets the rest: 1 − {share}."),
    ]
}

fn real_rule(row: &dyn Values) -> String {
    let start = if row.has("real_y") { "{first y}" } else { "{first x}" };
    format!("Add the gradient k times to the value at the start: {start} + {{k}}·{{gradient}}.")
}

fn distance(row: &dyn Values) -> &'static str {
    if row.has("real_y") { "|{real_y} − {y}|" } else { "|{real_x} − {x}|" }
}

#[inline]
fn report_step(k: i64, y: Fraction, [nearer, farther]: [Pixel; 2], f: f64, sink: &mut impl Sink) {
    let [farther, farther_share] =
        if f == 0.0 { [Cell::Empty; 2] } else { [farther.into(), f.into()] };
    step!(
        sink,
        [k, y.whole as f64 + y.fract(), nearer.x, nearer.y, 1.0 - f, farther, farther_share],
        nearer
    );
}
