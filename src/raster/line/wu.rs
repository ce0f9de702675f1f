//! Xiaolin Wu's anti-aliased line.
//!
//! At each x the true line passes between two pixels. Instead of choosing one, share the colour
//! between them: if the line is a fraction f of the way from the first to the second, the first
//! gets 1 − f and the second f. The ends lie on pixels, and get the full colour.

use super::{Gentle, wanted_steps};
use crate::base::geometry::Pixel;
use crate::raster::exact::divide;
use crate::raster::{Cell, Coverage, Sink, begin, step};

pub(super) fn draw<S: Sink + ?Sized>(from: Pixel, to: Pixel, sink: &mut S) {
    let line = Gentle::new(from, to);
    let Gentle { start, dx, dy, sy, .. } = line;
    // The walk starts at the end with the smaller major coordinate, whichever was written first.
    let (from, to) = (line.pixel(start.x, start.y), line.pixel(start.x + dx, start.y + sy * dy));
    let n = dx.max(1);
    begin!(
        sink,
        "wu",
        [
            ("dx", "", to.x - from.x),
            ("dy", "", to.y - from.y),
            ("gradient", line.either("dy / dx", "dx / dy"), (sy * dy) as f64 / n as f64),
        ],
        ["k", line.either("real_y", "real_x"), "x", "y", "share", "neighbour", "neighbour_share"],
    );

    for k in wanted_steps(from, to, sink) {
        if sink.halted() {
            return;
        }
        // The line is at y + f/n. The nearer pixel is listed first, so it always gets some colour.
        let (rise, f) = divide(k, sy * dy, 0, n);
        let (x, y) = (start.x + k, start.y + rise);
        let (near, far, distance) = if 2 * f < n { (y, y + 1, f) } else { (y + 1, y, n - f) };
        let (near, far) = (line.pixel(x, near), line.pixel(x, far));
        let share = distance as f64 / n as f64;
        let if_shared = |cell| if f == 0 { Cell::Empty } else { cell };
        step!(
            sink,
            [
                k,
                y as f64 + f as f64 / n as f64,
                near.x,
                near.y,
                1.0 - share,
                if_shared(far.into()),
                if_shared(share.into()),
            ],
            near,
            None,
        );
        let weight = ((510 * distance + n) / (2 * n)) as u8;
        sink.cover(near.y, near.x, near.x, Coverage { outline: 255 - weight, inside: 0 });
        if weight > 0 {
            sink.cover(far.y, far.x, far.x, Coverage { outline: weight, inside: 0 });
        }
    }
}
