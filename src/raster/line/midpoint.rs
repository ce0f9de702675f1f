//! The midpoint line.
//!
//! F(x, y) = 2·(dy·x − dx·y), measured from the start, is zero on the line and positive below it.
//! The decision value is p = F(x + 1, y + ½), at the midpoint of the two candidates. If p > 0 the
//! line passes above the midpoint, so the step is diagonal (north-east); otherwise it is straight
//! (east). It starts at F(1, ½) = 2dy − dx. Only the tie p = 0 sets this apart from Bresenham's
//! line.

use super::{CHOICE, Direction, NEXT_P, NormalizedLine, X, Y};
use crate::raster::columns::{K, P};
use crate::raster::{Field, Pixel, Point, Sink, answer, begin, step};

pub(crate) fn draw(from: Pixel, to: Pixel, direction: Direction, sink: &mut impl Sink) {
    // Mirrored to run from (0, 0) to (dx, dy), with 0 ≤ dy ≤ dx. `line.pixel` mirrors it back.
    let line = NormalizedLine::new(from, to, direction);
    let (dx, dy) = (line.dx, line.dy);
    let (east, north_east) = (2 * dy, 2 * (dy - dx));
    let (mut x, mut y) = (0, 0);
    let mut p = 2 * dy - dx;
    report_start(line, p, sink);
    sink.plot(line.pixel(x, y));

    while x < dx && !sink.is_cancelled() {
        let (pk, yk) = (p, y);
        x += 1;
        if p <= 0 {
            p += east;
        } else {
            y += 1;
            p += north_east;
        }
        report_step(line, [pk, p], yk, (x, y), sink);
        sink.plot(line.pixel(x, y));
    }
}

const MIDPOINT: Field = answer("midpoint").rule(
    "The midpoint is halfway between the two pixels that a straight and a diagonal step reach from \
     ({previous x}, {previous y}).",
);

fn report_start(line: NormalizedLine, p: i64, sink: &mut impl Sink) {
    let first = line.pixel(0, 0);
    let diagonal = ["2(dy − dx)", "2(dx − dy)"];
    line.report_reversal(sink);
    begin!(sink, "midpoint", line.setup(p, diagonal), [K, P, NEXT_P, CHOICE, MIDPOINT, X, Y]);
    step!(sink, [(), (), (), (), (), first.x, first.y], first);
}

fn report_step(
    line: NormalizedLine,
    [pk, p]: [i64; 2],
    yk: i64,
    (x, y): (i64, i64),
    sink: &mut impl Sink,
) {
    let (choice, chosen, rejected) = line.choice(x, y, yk);
    let midpoint = (Point::from(chosen) + Point::from(rejected)) / 2.0;
    step!(sink, [x - 1, pk, p, choice, midpoint, chosen.x, chosen.y], chosen, rejected);
}
