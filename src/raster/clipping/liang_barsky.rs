//! Liang–Barsky line clipping.
//!
//! The segment is A + t(B − A) for t from 0 to 1, and each side asks that t·p ≤ q. Where p < 0 the
//! line is entering, and t = q/p may raise the start t₁. Where p > 0 it is leaving, and t may lower
//! the end t₂. Nothing is left if t₁ passes t₂, or if p = 0 and q < 0: parallel, and outside.

use super::Side;
use crate::base::geometry::{Bounds, Point};
use crate::raster::{Cell, Observer, OptionalObserver, answer, argument, begin, step};

/// Returns the ends of the visible part of a segment, if it has one.
pub(crate) fn liang_barsky(
    a: Point,
    b: Point,
    window: Bounds,
    mut observer: Option<&mut dyn Observer>,
) -> Option<[Point; 2]> {
    let (dx, dy) = (b.x - a.x, b.y - a.y);
    let (mut t1, mut t2) = (0.0, 1.0);
    let mut ends = [a, b];
    report_start(dx, dy, window, &mut observer);

    for (side, p) in Side::ALL.into_iter().zip([-dx, dx, -dy, dy]) {
        let q = side.distance(a, window);
        let t = q / p;
        // The crossing is A + t(B − A), found without the rounding error in t.
        if p < 0.0 && t > t1 {
            (t1, ends[0]) = (t, side.crossing(a, b, window));
        } else if p > 0.0 && t < t2 {
            (t2, ends[1]) = (t, side.crossing(a, b, window));
        }
        if t1 > t2 || (p == 0.0 && q < 0.0) {
            report_step(side, [p, q, t, t1, t2], None, &mut observer);
            return None;
        }
        report_step(side, [p, q, t, t1, t2], Some(&ends), &mut observer);
    }
    Some(ends.map(|end| window.clamp(end)))
}

fn report_start(dx: f64, dy: f64, window: Bounds, observer: &mut impl OptionalObserver) {
    begin!(
        observer,
        "liang_barsky",
        [
            (answer("dx"), "", dx),
            (answer("dy"), "", dy),
            (argument("min"), "", window.min),
            (argument("max"), "", window.max)
        ],
        [
            answer("side"),
            answer("p"),
            answer("q"),
            answer("t"),
            answer("choice"),
            answer("t1"),
            answer("t2"),
            answer("ends")
        ],
    );
}

fn report_step(
    side: Side,
    [p, q, t, t1, t2]: [f64; 5],
    ends: Option<&[Point]>,
    observer: &mut impl OptionalObserver,
) {
    let (t, choice) = t_and_choice(p, t, ends.is_none());
    let ends = ends.map_or(Cell::Empty, Cell::Points);
    step!(observer, [side.name(), p + 0.0, q, t, choice, t1, t2, ends]);
}

/// Returns the table's cells for t and for what a side does.
pub(super) fn t_and_choice(p: f64, t: f64, is_rejected: bool) -> (Cell<'static>, &'static str) {
    let choice = match p {
        _ if is_rejected => "reject",
        ..0.0 => "entering",
        0.0 => "parallel",
        _ => "leaving",
    };
    // Adding zero turns −0 into 0.
    (if t.is_finite() { Cell::Real(t + 0.0) } else { Cell::Empty }, choice)
}
