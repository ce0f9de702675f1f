//! Bresenham's circle.
//!
//! f(x, y) = x² + y² − R² measures how far a pixel is from the circle: positive outside, negative
//! inside. The decision value is the sum for the two candidates, d = f(x + 1, y) + f(x + 1, y − 1).
//! If it is negative the outer one is nearer, so y stays and the next d is larger by 4x + 6;
//! otherwise y falls and it is larger by 4(x − y) + 10. At (0, R) it is 3 − 2R.

use crate::raster::oval::Mirror;
use crate::raster::{Sink, begin, step};

pub(crate) fn draw<S: Sink + ?Sized>(radius: i64, mirror: &Mirror<'_>, sink: &mut S) {
    let (mut x, mut y) = (0, radius);
    let mut d = 3 - 2 * radius;
    begin!(
        sink,
        "bresenham",
        [("center", "", mirror.center), ("r", "", radius), ("p0", "3 − 2r", d)],
        ["k", "p", "choice", "x", "y", "mirrors"],
    );
    let images = mirror.eight(x, y);
    step!(sink, [(), (), (), x, y, &images], images.first(), None);
    images.plot(sink);

    while x < y && !sink.halted() {
        let (k, decision) = (x, d);
        let (choice, rejected_y) = if d < 0 { ("E", y - 1) } else { ("SE", y) };
        if d < 0 {
            d += 4 * x + 6;
        } else {
            d += 4 * (x - y) + 10;
            y -= 1;
        }
        x += 1;
        let images = mirror.eight(x, y);
        let rejected = images.beside_first(x, rejected_y);
        step!(sink, [k, decision, choice, x, y, &images], images.first(), rejected);
        images.plot(sink);
    }
}
