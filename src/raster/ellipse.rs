//! The midpoint ellipse.
//!
//! f(x, y) = B²x² + A²y² − A²B² is negative inside the ellipse. In region 1, while B²x < A²y, the
//! curve is shallow: x grows at each step, and p = f(x + 1, y − ½) says whether y falls. In region
//! 2 it is steep: y falls at each step, and p = f(x + ½, y − 1) says whether x grows. A flat
//! ellipse reaches y = 0 early, and then runs on to its tip.
//!
//! The halves bring in quarters, so the loops keep 4p, which is whole.

use super::{Cell, Mirror, Sink, begin, step};

/// The radii are below 2³¹, so p needs 128 bits.
pub(crate) fn draw(a: i128, b: i128, mirror: &Mirror<'_>, sink: &mut impl Sink) {
    let (a2, b2) = (a * a, b * b);
    let (mut x, mut y, mut k) = (0, b, 0);
    let mut p = 4 * b2 - 4 * a2 * b + a2;
    report_start(a, b, p, mirror, sink);
    mirror.four(x as i64, y as i64).plot(sink);

    while b2 * x < a2 * y && !sink.halted() {
        let (pk, yk) = (p, y);
        x += 1;
        if p < 0 {
            p += 4 * (2 * b2 * x + b2);
        } else {
            y -= 1;
            p += 4 * (2 * b2 * x - 2 * a2 * y + b2);
        }
        report_step(&mut k, Some((1, pk)), y < yk, [x, y], mirror, sink);
        mirror.four(x as i64, y as i64).plot(sink);
    }

    p = b2 * (2 * x + 1).pow(2) - 4 * a2 * b2 + 4 * a2 * (y - 1).pow(2);
    while y > 0 && !sink.halted() {
        let (pk, xk) = (p, x);
        y -= 1;
        if p > 0 {
            p += 4 * (a2 - 2 * a2 * y);
        } else {
            x += 1;
            p += 4 * (2 * b2 * x - 2 * a2 * y + a2);
        }
        report_step(&mut k, Some((2, pk)), x > xk, [x, y], mirror, sink);
        mirror.four(x as i64, y as i64).plot(sink);
    }

    while x < a && !sink.halted() {
        x += 1;
        report_step(&mut k, None, false, [x, y], mirror, sink);
        mirror.four(x as i64, y as i64).plot(sink);
    }
}

fn report_start(a: i128, b: i128, p: i128, mirror: &Mirror<'_>, sink: &mut impl Sink) {
    let (center, a, b, p) = (mirror.center, a as i64, b as i64, quarter_of(p));
    begin!(
        sink,
        "midpoint",
        [("center", "", center), ("a", "", a), ("b", "", b), ("p0", "b² − a²b + a²/4", p)],
        ["k", "region", "p", "choice", "x", "y", "mirrors"],
    );
    let images = mirror.four(0, b);
    step!(sink, [(), (), (), (), 0, b, &images], images.first());
}

/// `decision` is the region and its p. The run to the tip has neither.
fn report_step(
    k: &mut i64,
    decision: Option<(i64, i128)>,
    diagonal: bool,
    to: [i128; 2],
    mirror: &Mirror<'_>,
    sink: &mut impl Sink,
) {
    if sink.observer().is_none() {
        return;
    }
    let [x, y] = to.map(|coordinate| coordinate as i64);
    let images = mirror.four(x, y);
    let (choice, rejected) = match (decision, diagonal) {
        (None, _) => ("E", None),
        (Some((1, _)), false) => ("E", images.first_of(x, y - 1)),
        (Some((1, _)), true) => ("SE", images.first_of(x, y + 1)),
        (Some(_), false) => ("S", images.first_of(x + 1, y)),
        (Some(_), true) => ("SE", images.first_of(x - 1, y)),
    };
    let [region, p] = decision.map_or([Cell::Empty; 2], |(n, p)| [n.into(), quarter_of(p)]);
    step!(sink, [*k, region, p, choice, x, y, &images], images.first(), rejected);
    *k += 1;
}

fn quarter_of(p: i128) -> Cell<'static> {
    if p % 4 == 0 { Cell::Whole(p / 4) } else { Cell::Real(p as f64 / 4.0) }
}
