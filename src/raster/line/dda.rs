//! The digital differential analyser.
//!
//! Walk from one end to the other in max(|dx|, |dy|) equal steps, and snap each point to a pixel.
//! Where a C program has a `float`, this has an exact `Fraction`, so that no rounding error builds
//! up and the pixels are those of a hand calculation.

use super::{DX, DY};
use crate::base::geometry::Fraction;
use crate::raster::columns::{K, ROUNDED_X, ROUNDED_Y};
use crate::raster::rule::Values;
use crate::raster::{Pixel, Sink, Snap, answer, begin, step};

pub(crate) fn draw(from: Pixel, to: Pixel, snap: Snap, sink: &mut impl Sink) {
    let (dx, dy) = (to.x - from.x, to.y - from.y);
    let steps = dx.abs().max(dy.abs());
    let (x_increment, y_increment) = (Fraction::new(dx, steps), Fraction::new(dy, steps));
    let (mut x, mut y) = (Fraction::whole(from.x, steps), Fraction::whole(from.y, steps));
    report_start([dx, dy, steps], [x_increment, y_increment], sink);

    for k in 0..=steps {
        if sink.is_cancelled() {
            return;
        }
        let pixel = Pixel::new(x.snap(snap), y.snap(snap));
        step!(sink, [k, x, y, pixel.x, pixel.y], pixel);
        sink.plot(pixel);
        x += x_increment;
        y += y_increment;
    }
}

fn report_start([dx, dy, steps]: [i64; 3], increments: [Fraction; 2], sink: &mut impl Sink) {
    begin!(
        sink,
        "dda",
        [
            (DX, "", dx),
            (DY, "", dy),
            (answer("steps"), "max(|dx|, |dy|)", steps),
            (answer("x_increment"), "dx / steps", increments[0]),
            (answer("y_increment"), "dy / steps", increments[1]),
        ],
        [
            K,
            answer("real_x").rule_by(|row| real_rule("x", row)),
            answer("real_y").rule_by(|row| real_rule("y", row)),
            ROUNDED_X,
            ROUNDED_Y
        ],
    );
}

fn real_rule(axis: &str, row: &dyn Values) -> String {
    if row.number("k") == 0.0 {
        return format!("The real {axis} starts at the {axis} of the first end, {{{axis}}}.");
    }
    format!(
        "Add the {axis} increment to the real {axis} of the row above: \
         {{previous real_{axis}}} + {{{axis}_increment}}."
    )
}
