//! Bresenham's line.
//!
//! At x + 1 the true line has height Y, between the candidates y and y + 1. Its distances from
//! them are d₁ = Y − y and d₂ = y + 1 − Y. The decision value p = dx·(d₁ − d₂) is a whole number
//! with the sign of d₁ − d₂, so p ≥ 0 chooses y + 1. It starts at 2dy − dx. Each step raises Y by
//! dy/dx, which adds 2dy to p, and raising y takes 2dx away.

use super::Gentle;
use crate::base::geometry::Pixel;
use crate::raster::{Sink, begin, step};

pub(crate) fn draw<S: Sink + ?Sized>(from: Pixel, to: Pixel, sink: &mut S) {
    let line = Gentle::new(from, to);
    let Gentle { start: Pixel { mut x, mut y }, dx, dy, sy, .. } = line;
    let mut p = 2 * dy - dx;
    begin!(
        sink,
        "bresenham",
        [
            ("dx", "", line.extents().0),
            ("dy", "", line.extents().1),
            ("p0", line.either("2dy − dx", "2dx − dy"), p),
            ("straight", line.either("2dy", "2dx"), 2 * dy),
            ("diagonal", line.either("2dy − 2dx", "2dx − 2dy"), 2 * dy - 2 * dx),
        ],
        ["k", "p", "choice", "x", "y"],
    );
    let first = line.pixel(x, y);
    step!(sink, [(), (), (), first.x, first.y], first, None);
    sink.pixel(first.x, first.y);

    for k in 0..dx {
        if sink.halted() {
            return;
        }
        x += 1;
        let (straight, diagonal) = (line.pixel(x, y), line.pixel(x, y + sy));
        let (chosen, rejected) = if p >= 0 { (diagonal, straight) } else { (straight, diagonal) };
        step!(sink, [k, p, line.choice(p >= 0), chosen.x, chosen.y], chosen, rejected);
        sink.pixel(chosen.x, chosen.y);
        if p >= 0 {
            y += sy;
            p += 2 * dy - 2 * dx;
        } else {
            p += 2 * dy;
        }
    }
}
