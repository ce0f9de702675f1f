//! The direct method: work out y = mx + b afresh for each x, and snap it.
//!
//! A steep line would have gaps, so it uses x = my + b for each y. m = dy/dx and b = y₁ − m·x₁ are
//! kept as fractions over dx, so the pixels are those of a hand calculation.

use super::{Gentle, snap_fraction, transposed_if, wanted_steps};
use crate::base::geometry::{Pixel, Snap};
use crate::raster::{Sink, begin, step};

pub(super) fn draw<S: Sink + ?Sized>(from: Pixel, to: Pixel, snap: Snap, sink: &mut S) {
    let line = Gentle::new(from, to);
    let dx = line.dx.max(1);
    let m = i128::from(line.sy * line.dy);
    let b = i128::from(line.start.y) * i128::from(dx) - m * i128::from(line.start.x);
    let real = |numerator: i128| numerator as f64 / dx as f64;
    begin!(
        sink,
        "direct",
        [
            ("dx", "", to.x - from.x),
            ("dy", "", to.y - from.y),
            ("m", line.either("dy / dx", "dx / dy"), real(m)),
            ("b", line.either("y₁ − m·x₁", "x₁ − m·y₁"), real(b)),
        ],
        ["k", line.either("real_y", "real_x"), "x", "y"],
    );
    let (x1, x2) = (transposed_if(line.steep, from).x, transposed_if(line.steep, to).x);

    for k in wanted_steps(from, to, sink) {
        if sink.halted() {
            return;
        }
        let x = x1 + k * (x2 - x1).signum();
        let y = m * i128::from(x) + b;
        let pixel = line.pixel(x, snap_fraction(y, dx, snap));
        step!(sink, [k, real(y), pixel.x, pixel.y], pixel, None);
        sink.pixel(pixel.x, pixel.y);
    }
}
