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
    let (mut x, mut y) = (0, b);
    let mut p = 4 * b2 - 4 * a2 * b + a2;
    let mut quadrant = Quadrant::report_start(a, b, p, mirror, sink);
    quadrant.plot(x, y, None, sink);

    while b2 * x < a2 * y && !sink.halted() {
        let decision = Decision { region: 1, p, x, y };
        x += 1;
        if p < 0 {
            p += 4 * (2 * b2 * x + b2);
        } else {
            y -= 1;
            p += 4 * (2 * b2 * x - 2 * a2 * y + b2);
        }
        quadrant.plot(x, y, Some(decision), sink);
    }

    p = b2 * (2 * x + 1).pow(2) - 4 * a2 * b2 + 4 * a2 * (y - 1).pow(2);
    while y > 0 && !sink.halted() {
        let decision = Decision { region: 2, p, x, y };
        y -= 1;
        if p > 0 {
            p += 4 * (a2 - 2 * a2 * y);
        } else {
            x += 1;
            p += 4 * (2 * b2 * x - 2 * a2 * y + a2);
        }
        quadrant.plot(x, y, Some(decision), sink);
    }

    while x < a && !sink.halted() {
        x += 1;
        quadrant.plot(x, y, None, sink);
    }
}

/// How things stood before a step.
struct Decision {
    region: i64,
    p: i128,
    x: i128,
    y: i128,
}

/// Plots the four mirror images of each pixel, and reports a row for it.
struct Quadrant<'a> {
    mirror: &'a Mirror<'a>,
    /// −1 at the first pixel, which no step chose.
    k: i64,
}

impl<'a> Quadrant<'a> {
    fn report_start(a: i128, b: i128, p: i128, mirror: &'a Mirror, sink: &mut impl Sink) -> Self {
        let (center, a, b, p) = (mirror.center, Cell::Whole(a), Cell::Whole(b), quarter_of(p));
        begin!(
            sink,
            "midpoint",
            [("center", "", center), ("a", "", a), ("b", "", b), ("p0", "b² − a²b + a²/4", p)],
            ["k", "region", "p", "choice", "x", "y", "mirrors"],
        );
        Self { mirror, k: -1 }
    }

    #[inline]
    fn plot(&mut self, x: i128, y: i128, decision: Option<Decision>, sink: &mut impl Sink) {
        let (k, x, y) = (self.k, x as i64, y as i64);
        let images = self.mirror.four(x, y);
        if let Some(Decision { region, p, x: xk, y: yk }) = decision {
            let (choice, rejected) = match (x > xk as i64, y < yk as i64) {
                (true, false) => ("E", (x, y - 1)),
                (false, _) => ("S", (x + 1, y)),
                (true, true) => ("SE", if region == 1 { (x, y + 1) } else { (x - 1, y) }),
            };
            let rejected = images.first_of(rejected.0, rejected.1);
            step!(
                sink,
                [k, region, quarter_of(p), choice, x, y, &images],
                images.first(),
                rejected
            );
        } else if k < 0 {
            step!(sink, [(), (), (), (), x, y, &images], images.first());
        } else {
            step!(sink, [k, (), (), "E", x, y, &images], images.first());
        }
        images.plot(sink);
        self.k += 1;
    }
}

fn quarter_of(p: i128) -> Cell<'static> {
    if p % 4 == 0 { Cell::Whole(p / 4) } else { Cell::Real(p as f64 / 4.0) }
}
