//! Cyrus–Beck line clipping, to any convex window.
//!
//! The segment is A + tD, where D = B − A and t runs from 0 to 1. An edge through E with outward
//! normal N asks that N·(E − A − tD) ≥ 0. That is t·p ≤ q, with p = N·D and q = N·(E − A). Where
//! p < 0 the line is entering, and t = q/p may raise the start t₁. Where p > 0 it is leaving, and t
//! may lower the end t₂. Nothing is left if t₁ passes t₂, or if p = 0 and q < 0: parallel, and
//! outside. Liang–Barsky is the case of a rectangle, whose normals lie along the axes.

use super::convex::{ConvexWindow, Edge};
use super::liang_barsky::{CHOICE, T, T1, T2, t_and_choice};
use crate::base::geometry::Point;
use crate::raster::{Cell, Field, Observer, OptionalObserver, answer, argument, begin, note, step};

/// Returns the ends of the visible part of a segment, if it has one.
pub(crate) fn cyrus_beck(
    a: Point,
    b: Point,
    window: &ConvexWindow,
    mut observer: Option<&mut dyn Observer>,
) -> Option<[Point; 2]> {
    let d = b - a;
    let (mut t1, mut t2) = (0.0, 1.0);
    let mut ends = [a, b];
    report_start(d, window, &mut observer);

    for edge in window.edges() {
        let (p, q) = (edge.normal.dot(d), edge.normal.dot(edge.from - a));
        let t = q / p;
        if p < 0.0 && t > t1 {
            (t1, ends[0]) = (t, edge.point_on(a + d * q / p));
        } else if p > 0.0 && t < t2 {
            (t2, ends[1]) = (t, edge.point_on(a + d * q / p));
        }
        let is_rejected = t1 > t2 || (p == 0.0 && q < 0.0);
        report_step(edge, [p, q, t, t1, t2], is_rejected, &mut observer);
        if is_rejected {
            return None;
        }
    }
    for (t, end) in [t1, t2].into_iter().zip(ends) {
        note!(observer, "ends", [END_T => t, END => end]);
    }
    step!(observer, [(), (), (), (), (), "accept", t1, t2]);
    Some(ends)
}

const COLUMNS: &[Field] = &[
    answer("edge").rule("Each row has the start of one edge of the window {window}, in order."),
    answer("normal").rule(
        "Take the vector from {edge} to the next corner, and turn it by 90° to point out of the \
         window. Keep its length.",
    ),
    answer("p").rule("p = N·d = {normal.x}·{d.x} + {normal.y}·{d.y}."),
    answer("q").rule("q = N·(E − a), with N = {normal}, E = {edge}, and the line's first end a."),
    T,
    CHOICE.one_of(&["entering", "leaving", "parallel", "reject", "accept"]),
    T1,
    T2,
];
const END_T: Field = answer("t").rule("The ends are at the last t₁ and the last t₂.");
const END: Field = answer("point").rule("The end is a + t·d = a + {t}·{d}.");

fn report_start(d: Point, window: &ConvexWindow, observer: &mut impl OptionalObserver) {
    note!(observer, "From an edge's start E and outward normal N: p = N·d and q = N·(E − a).");
    begin!(
        observer,
        "cyrus_beck",
        [
            (answer("d").rule("d is the second end minus the first."), "b − a", d),
            (argument("window"), "", Cell::Points(&window.corners))
        ],
        COLUMNS,
    );
}

fn report_step(
    edge: Edge,
    [p, q, t, t1, t2]: [f64; 5],
    is_rejected: bool,
    observer: &mut impl OptionalObserver,
) {
    let (t, choice) = t_and_choice(p, t, is_rejected);
    step!(observer, [edge.from, edge.normal, p, q, t, choice, t1, t2]);
}
