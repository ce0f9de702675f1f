//! Bresenham's line.
//!
//! At x + 1 the true line has height Y, between the candidates y and y + 1. Its distances from
//! them are d₁ = Y − y and d₂ = y + 1 − Y. The decision value p = dx·(d₁ − d₂) is an integer
//! with the sign of d₁ − d₂, so p ≥ 0 chooses y + 1. It starts at 2dy − dx. Each step raises Y by
//! dy/dx, which adds 2dy to p, and raising y takes 2dx away.

use super::{CHOICE, Direction, NEXT_P, NormalizedLine, X, Y};
use crate::raster::columns::{K, P};
use crate::raster::{Pixel, Sink, begin, step};

pub(crate) fn draw(from: Pixel, to: Pixel, direction: Direction, sink: &mut impl Sink) {
    // Mirrored to run from (0, 0) to (dx, dy), with 0 ≤ dy ≤ dx. `line.pixel` mirrors it back.
    let line = NormalizedLine::new(from, to, direction);
    let (dx, dy) = (line.dx, line.dy);
    let (mut x, mut y) = (0, 0);
    let mut p = 2 * dy - dx;
    report_start(line, p, sink);
    sink.plot(line.pixel(x, y));

    while x < dx && !sink.is_cancelled() {
        let (pk, yk) = (p, y);
        x += 1;
        if p < 0 {
            p += 2 * dy;
        } else {
            y += 1;
            p += 2 * dy - 2 * dx;
        }
        report_step(line, [pk, p], yk, (x, y), sink);
        sink.plot(line.pixel(x, y));
    }
}

fn report_start(line: NormalizedLine, p: i64, sink: &mut impl Sink) {
    let first = line.pixel(0, 0);
    let diagonal = ["2dy − 2dx", "2dx − 2dy"];
    line.report_reversal(sink);
    begin!(sink, "bresenham", line.setup(p, diagonal), [K, P, NEXT_P, CHOICE, X, Y]);
    step!(sink, [(), (), (), (), first.x, first.y], first);
}

fn report_step(
    line: NormalizedLine,
    [pk, p]: [i64; 2],
    yk: i64,
    (x, y): (i64, i64),
    sink: &mut impl Sink,
) {
    let (choice, chosen, rejected) = line.choice(x, y, yk);
    step!(sink, [x - 1, pk, p, choice, chosen.x, chosen.y], chosen, rejected);
}
