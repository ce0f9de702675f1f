//! The midpoint circle.
//!
//! f(x, y) = x² + y² − R² is negative inside the circle. From (x, y) the candidates are (x + 1, y)
//! and (x + 1, y − 1), and the decision value is p = f(x + 1, y − ½), at their midpoint. If that is
//! inside, y stays and the next p is larger by 2x + 3; otherwise y falls and it is larger by
//! 2(x − y) + 5. It starts at f(1, R − ½) = 5/4 − R.
//!
//! Only integers are ever added, so the fraction in p cannot change its sign. For an integer R
//! it is dropped, which leaves 1 − R; for any other, only the trace puts it back.

use super::{columns, next_p_rule, report_first, report_step};
use crate::raster::{Cell, Field, Mirror, Sink, Snap, answer, argument, begin};

pub(crate) fn draw(radius: f64, mirror: &Mirror<'_>, sink: &mut impl Sink) {
    let r = Snap::Round.coordinate(radius);
    let (mut x, mut y) = (0, r);
    let mut p = if is_integer(radius) { 1 - r } else { floor_of_p0(radius) };
    report_start(radius, p, y, mirror, sink);
    mirror.eight_way(x, y).plot(sink);

    while x < y && !sink.is_cancelled() {
        let (pk, yk) = (p, y);
        if p < 0 {
            p += 2 * x + 3;
        } else {
            p += 2 * (x - y) + 5;
            y -= 1;
        }
        x += 1;
        report_step([pk, p].map(|p| p_cell(p, radius)), yk, (x, y), mirror, sink);
        mirror.eight_way(x, y).plot(sink);
    }
}

#[inline]
fn is_integer(radius: f64) -> bool {
    radius as i64 as f64 == radius
}

/// Returns ⌊5/4 − R⌋, the integer part of the first decision value.
#[inline]
pub(crate) fn floor_of_p0(radius: f64) -> i64 {
    1 + Snap::Floor.coordinate(0.25 - radius)
}

/// Returns the table's cell for p, with the fraction that the loop drops.
#[inline]
fn p_cell(p: i64, radius: f64) -> Cell<'static> {
    let fraction = (1.25 - floor_of_p0(radius) as f64) - radius;
    if is_integer(radius) { p.into() } else { Cell::Real(p as f64 + fraction) }
}

const COLUMNS: &[Field] = &columns(|row| {
    next_p_rule(
        row,
        "p + 2x + 3 = {p} + 2·{previous x} + 3",
        "p + 2(x − y) + 5 = {p} + 2·({previous x} − {previous y}) + 5",
    )
});

fn report_start(r: f64, p: i64, y: i64, mirror: &Mirror<'_>, sink: &mut impl Sink) {
    let center = mirror.center;
    let p0 = p_cell(p, r);
    let formula = if is_integer(r) { "1 − r" } else { "5/4 − r" };
    begin!(
        sink,
        "midpoint",
        [(argument("center"), "", center), (argument("r"), "", r), (answer("p0"), formula, p0)],
        COLUMNS
    );
    report_first(y, mirror, sink);
}
