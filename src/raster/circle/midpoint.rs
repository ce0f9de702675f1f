//! The midpoint circle.
//!
//! f(x, y) = x² + y² − R² is negative inside the circle. From (x, y) the candidates are (x + 1, y)
//! and (x + 1, y − 1), and the decision value is p = f(x + 1, y − ½), at their midpoint. If that is
//! inside, y stays and the next p is larger by 2x + 3; otherwise y falls and it is larger by
//! 2(x − y) + 5. It starts at f(1, R − ½) = 5/4 − R.
//!
//! Only whole numbers are ever added, so the fraction in p cannot change its sign. For a whole R
//! it is dropped, which leaves 1 − R; for any other it is carried along only to be shown.

use crate::base::geometry::Snap;
use crate::raster::oval::Mirror;
use crate::raster::{Cell, Sink, begin, step};

pub(crate) fn draw<S: Sink + ?Sized>(radius: f64, mirror: &Mirror<'_>, sink: &mut S) {
    let (mut x, mut y) = (0, Snap::Round.coordinate(radius));
    let is_whole = y as f64 == radius;
    let mut p = first_decision(radius);
    let fraction = (1.25 - p as f64) - radius;
    let shown = |p: i64| if is_whole { p.into() } else { Cell::Real(p as f64 + fraction) };
    begin!(
        sink,
        "midpoint",
        [
            ("center", "", mirror.center),
            ("r", "", radius),
            ("p0", if is_whole { "1 − r" } else { "5/4 − r" }, shown(p)),
        ],
        ["k", "p", "choice", "x", "y", "mirrors"],
    );
    let images = mirror.eight(x, y);
    step!(sink, [(), (), (), x, y, &images], images.first(), None);
    images.plot(sink);

    while x < y && !sink.halted() {
        let (k, decision) = (x, p);
        let (choice, rejected_y) = if p < 0 { ("E", y - 1) } else { ("SE", y) };
        if p < 0 {
            p += 2 * x + 3;
        } else {
            p += 2 * (x - y) + 5;
            y -= 1;
        }
        x += 1;
        let images = mirror.eight(x, y);
        let rejected = images.beside_first(x, rejected_y);
        step!(sink, [k, shown(decision), choice, x, y, &images], images.first(), rejected);
        images.plot(sink);
    }
}

/// ⌊5/4 − R⌋
#[inline]
pub(super) fn first_decision(radius: f64) -> i64 {
    1 + Snap::Floor.coordinate(0.25 - radius)
}
