//! The direct method: work out y = mx + b afresh for each x, and snap it.
//!
//! A steep line would have gaps, so x and y change places, and it uses x = my + b for each y.
//! m and b are exact fractions, so the pixels are those of a hand calculation.

use super::{DX, DY};
use crate::base::geometry::Fraction;
use crate::raster::columns::{K, ROUNDED_X, ROUNDED_Y};
use crate::raster::{Field, Pixel, Sink, Snap, answer, begin, step};

pub(crate) fn draw(from: Pixel, to: Pixel, snap: Snap, sink: &mut impl Sink) {
    let steep = (to.y - from.y).abs() > (to.x - from.x).abs();
    let Pixel { x: x1, y: y1 } = from.transposed_if(steep);
    let Pixel { x: x2, y: y2 } = to.transposed_if(steep);
    let sx = (x2 - x1).signum();
    let m = Fraction::new(sx * (y2 - y1), sx * (x2 - x1));
    let b = m * -x1 + y1;
    report_start(to.minus(from), steep, m, b, sink);

    for k in 0..=(x2 - x1).abs() {
        if sink.is_cancelled() {
            return;
        }
        let x = x1 + sx * k;
        let y = m * x + b;
        let pixel = Pixel::new(x, y.snap(snap)).transposed_if(steep);
        step!(sink, [k, y, pixel.x, pixel.y], pixel);
        sink.plot(pixel);
    }
}

fn report_start(delta: Pixel, steep: bool, m: Fraction, b: Fraction, sink: &mut impl Sink) {
    const SHALLOW: &[Field] = &[
        K,
        answer("real_y").rule("The real y is m·x + b = {m}·{x} + {b}."),
        answer("x").rule("x goes from {first x} to {last x}, by 1 in each row."),
        ROUNDED_Y,
    ];
    const STEEP: &[Field] = &[
        K,
        answer("real_x").rule("The real x is m·y + b = {m}·{y} + {b}."),
        ROUNDED_X,
        answer("y").rule("y goes from {first y} to {last y}, by 1 in each row."),
    ];
    let [slope, intercept] =
        if steep { ["dx / dy", "x₁ − m·y₁"] } else { ["dy / dx", "y₁ − m·x₁"] };
    let intercept_rule = if steep {
        "b is x₁ − m·y₁ = {first x} − {m}·{first y}."
    } else {
        "b is y₁ − m·x₁ = {first y} − {m}·{first x}."
    };
    begin!(
        sink,
        "direct",
        [
            (DX, "", delta.x),
            (DY, "", delta.y),
            (answer("m"), slope, m),
            (answer("b").rule(intercept_rule), intercept, b)
        ],
        if steep { STEEP } else { SHALLOW },
    );
}
