//! The midpoint ellipse.
//!
//! f(x, y) = B²x² + A²y² − A²B² is negative inside the ellipse. In region 1, while B²x < A²y, the
//! curve is gentle: x grows at each step, and p = f(x + 1, y − ½) says whether y falls. In region
//! 2 it is steep: y falls at each step, and p = f(x + ½, y − 1) says whether x grows. A flat
//! ellipse reaches y = 0 early, and then runs on to its tip.
//!
//! The halves bring in quarters, so the loops keep 4p, which is whole.

use crate::raster::oval::Mirror;
use crate::raster::{Cell, Sink, begin, step};

/// The radii are below 2³¹.
pub(crate) fn draw<S: Sink + ?Sized>((a, b): (i64, i64), mirror: &Mirror<'_>, sink: &mut S) {
    let (a2, b2) = (i128::from(a * a), i128::from(b * b));
    let wide = i128::from;
    let (mut x, mut y) = (0, b);
    let mut p = four_f((a2, b2), 2 * x + 2, 2 * y - 1);
    begin!(
        sink,
        "midpoint",
        [
            ("center", "", mirror.center),
            ("a", "", a),
            ("b", "", b),
            ("p0", "b² − a²b + a²/4", quarter_of(p)),
        ],
        ["k", "region", "p", "choice", "x", "y", "mirrors"],
    );
    let images = mirror.four(x, y);
    step!(sink, [(), (), (), (), x, y, &images], images.first(), None);
    images.plot(sink);
    let mut k = 0;

    while b2 * wide(x) < a2 * wide(y) && !sink.halted() {
        let decision = quarter_of(p);
        let (choice, rejected_y) = if p < 0 { ("E", y - 1) } else { ("SE", y) };
        x += 1;
        if p < 0 {
            p += 4 * (2 * b2 * wide(x) + b2);
        } else {
            y -= 1;
            p += 4 * (2 * b2 * wide(x) - 2 * a2 * wide(y) + b2);
        }
        let images = mirror.four(x, y);
        let rejected = images.beside_first(x, rejected_y);
        step!(sink, [k, 1, decision, choice, x, y, &images], images.first(), rejected);
        images.plot(sink);
        k += 1;
    }

    p = four_f((a2, b2), 2 * x + 1, 2 * y - 2);
    while y > 0 && !sink.halted() {
        let decision = quarter_of(p);
        let (choice, rejected_x) = if p > 0 { ("S", x + 1) } else { ("SE", x) };
        y -= 1;
        if p > 0 {
            p += 4 * (a2 - 2 * a2 * wide(y));
        } else {
            x += 1;
            p += 4 * (2 * b2 * wide(x) - 2 * a2 * wide(y) + a2);
        }
        let images = mirror.four(x, y);
        let rejected = images.beside_first(rejected_x, y);
        step!(sink, [k, 2, decision, choice, x, y, &images], images.first(), rejected);
        images.plot(sink);
        k += 1;
    }

    while x < a && !sink.halted() {
        x += 1;
        let images = mirror.four(x, 0);
        step!(sink, [k, (), (), "E", x, 0, &images], images.first(), None);
        images.plot(sink);
        k += 1;
    }
}

/// 4·f(x, y), from A², B², 2x and 2y.
pub(super) fn four_f((a2, b2): (i128, i128), twice_x: i64, twice_y: i64) -> i128 {
    b2 * (i128::from(twice_x).pow(2) - 4 * a2) + a2 * i128::from(twice_y).pow(2)
}

#[inline]
fn quarter_of(p: i128) -> Cell<'static> {
    if p % 4 == 0 { Cell::Whole(p / 4) } else { Cell::Real(p as f64 / 4.0) }
}
