//! The midpoint line.
//!
//! F(x, y) = 2·(dy·x − dx·y), measured from the start, is zero on the line and positive below it.
//! The decision value is p = F(x + 1, y + ½), at the midpoint of the two candidates. If p > 0 the
//! line passes above the midpoint, so the step is diagonal (north-east); otherwise it is straight
//! (east). It starts at F(1, ½) = 2dy − dx. Only the tie p = 0 sets this apart from Bresenham's line.

use super::Gentle;
use crate::base::geometry::{Pixel, Point};
use crate::raster::{Sink, begin, step};

pub(super) fn draw<S: Sink + ?Sized>(from: Pixel, to: Pixel, sink: &mut S) {
    let line = Gentle::new(from, to);
    let Gentle { start: Pixel { mut x, mut y }, dx, dy, sy, .. } = line;
    let (east, north_east) = (2 * dy, 2 * (dy - dx));
    let mut p = 2 * dy - dx;
    begin!(
        sink,
        "midpoint",
        [
            ("dx", "", line.extents().0),
            ("dy", "", line.extents().1),
            ("p0", line.either("2dy − dx", "2dx − dy"), p),
            ("straight", line.either("2dy", "2dx"), east),
            ("diagonal", line.either("2(dy − dx)", "2(dx − dy)"), north_east),
        ],
        ["k", "p", "choice", "midpoint", "x", "y"],
    );
    let first = line.pixel(x, y);
    step!(sink, [(), (), (), (), first.x, first.y], first, None);
    sink.pixel(first.x, first.y);

    for k in 0..dx {
        if sink.halted() {
            return;
        }
        x += 1;
        let (straight, diagonal) = (line.pixel(x, y), line.pixel(x, y + sy));
        let (chosen, rejected) = if p > 0 { (diagonal, straight) } else { (straight, diagonal) };
        let midpoint = (Point::from(straight) + Point::from(diagonal)) / 2.0;
        step!(sink, [k, p, line.choice(p > 0), midpoint, chosen.x, chosen.y], chosen, rejected);
        sink.pixel(chosen.x, chosen.y);
        if p > 0 {
            y += sy;
            p += north_east;
        } else {
            p += east;
        }
    }
}
