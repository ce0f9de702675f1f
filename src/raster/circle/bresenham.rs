//! Bresenham's circle.
//!
//! f(x, y) = x² + y² − R² measures how far a pixel is from the circle: positive outside, negative
//! inside. The decision value is the sum for the two candidates, d = f(x + 1, y) + f(x + 1, y − 1).
//! If it is negative the outer one is nearer, so y stays and the next d is larger by 4x + 6;
//! otherwise y falls and it is larger by 4(x − y) + 10. At (0, R) it is 3 − 2R.

use super::{columns, next_p_rule, report_first, report_step};
use crate::raster::{Field, Mirror, Sink, answer, argument, begin};

pub(crate) fn draw(r: i64, mirror: &Mirror<'_>, sink: &mut impl Sink) {
    let (mut x, mut y) = (0, r);
    let mut d = 3 - 2 * r;
    report_start(r, d, mirror, sink);
    mirror.eight_way(x, y).plot(sink);

    while x < y && !sink.is_cancelled() {
        let (dk, yk) = (d, y);
        if d < 0 {
            d += 4 * x + 6;
        } else {
            d += 4 * (x - y) + 10;
            y -= 1;
        }
        x += 1;
        report_step([dk.into(), d.into()], yk, (x, y), mirror, sink);
        mirror.eight_way(x, y).plot(sink);
    }
}

const COLUMNS: &[Field] = &columns(|row| {
    next_p_rule(
        row,
        "p + 4x + 6 = {p} + 4·{previous x} + 6",
        "p + 4(x − y) + 10 = {p} + 4·({previous x} − {previous y}) + 10",
    )
});

fn report_start(r: i64, d: i64, mirror: &Mirror<'_>, sink: &mut impl Sink) {
    let center = mirror.center;
    begin!(
        sink,
        "bresenham",
        [(argument("center"), "", center), (argument("r"), "", r), (answer("p0"), "3 − 2r", d)],
        COLUMNS
    );
    report_first(r, mirror, sink);
}
