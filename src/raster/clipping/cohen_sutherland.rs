//! Cohen–Sutherland line clipping.
//!
//! Each end gets an outcode with a bit for each side that it lies beyond: top, bottom, right, left.
//! Two zero codes accept the segment, and a shared bit rejects it. Otherwise an outside end moves
//! to the side that it is beyond, and the test is made again.

use super::Side;
use crate::base::geometry::{Bounds, Point};
use crate::base::number::{Number, to_four_places};
use crate::raster::{Observer, OptionalObserver, answer, argument, begin, given, note, step};

/// Returns the ends of the visible part of a segment, if it has one.
pub(crate) fn cohen_sutherland(
    a: Point,
    b: Point,
    window: Bounds,
    mut observer: Option<&mut dyn Observer>,
) -> Option<[Point; 2]> {
    report_start(window, &mut observer);
    let mut ends = [a, b];
    // An end is never beyond a side that it has been moved to, whatever rounding may suggest.
    let mut clipped_sides = [0, 0];
    loop {
        let codes = [0, 1].map(|end| outcode(ends[end], window) & !clipped_sides[end]);
        if codes[0] | codes[1] == 0 {
            report_step(ends, codes, format_args!("accept"), &mut observer);
            return Some(ends.map(|end| window.clamp(end)));
        }
        if codes[0] & codes[1] != 0 {
            report_step(ends, codes, format_args!("reject"), &mut observer);
            return None;
        }
        let (end, name) = if codes[0] != 0 { (0, "a") } else { (1, "b") };
        // The side of the highest bit that is set.
        let side = Side::ALL[codes[end].ilog2() as usize];
        report_crossing(side, [a, b], window, &mut observer);
        report_step(ends, codes, format_args!("move {name} to the {}", side.name()), &mut observer);
        ends[end] = side.crossing(a, b, window);
        clipped_sides[end] |= bit(side);
    }
}

pub(super) fn outcode(point: Point, window: Bounds) -> u8 {
    Side::ALL.into_iter().filter(|side| side.distance(point, window) < 0.0).map(bit).sum()
}

pub(super) fn bit(side: Side) -> u8 {
    1 << side as u8
}

fn report_start(Bounds { min, max }: Bounds, observer: &mut impl OptionalObserver) {
    begin!(
        observer,
        "cohen_sutherland",
        [
            (argument("min"), "", min),
            (argument("max"), "", max),
            (given("bits"), "", "top, bottom, right, left")
        ],
        [
            answer("a"),
            answer("code_a"),
            answer("b"),
            answer("code_b"),
            answer("and"),
            answer("choice")
        ],
    );
}

/// Reports the arithmetic of a crossing. It uses the original ends, so that no rounding builds up.
fn report_crossing(
    side: Side,
    [a, b]: [Point; 2],
    window: Bounds,
    observer: &mut impl OptionalObserver,
) {
    if observer.observer().is_none() {
        return;
    }
    let crossing = side.crossing(a, b, window);
    let d = b - a;
    let (formula, numbers) = match side {
        Side::Left | Side::Right => {
            ("y = y₁ + (x − x₁)·dy/dx", [a.y, crossing.x, a.x, d.y, d.x, crossing.y])
        }
        Side::Bottom | Side::Top => {
            ("x = x₁ + (y − y₁)·dx/dy", [a.x, crossing.y, a.y, d.x, d.y, crossing.x])
        }
    };
    let [start, edge, from, rise, run, result] = numbers.map(|n| Number(to_four_places(n)));
    let [from, rise, run] =
        [from, rise, run].map(|n| if n.0 < 0.0 { format!("({n})") } else { n.to_string() });
    let working = format!("{formula} = {start} + ({edge} − {from})·{rise}/{run} = {result}");
    note!(observer, "intersections", [answer("side") => side.name(), answer("point") => crossing, answer("working") => &working]);
}

fn report_step(
    [a, b]: [Point; 2],
    [m, n]: [u8; 2],
    choice: std::fmt::Arguments<'_>,
    observer: &mut impl OptionalObserver,
) {
    let bits = |code: u8| format!("{code:04b}");
    step!(observer, [a, &bits(m), b, &bits(n), &bits(m & n), &choice.to_string()]);
}
