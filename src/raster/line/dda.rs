//! The digital differential analyser.
//!
//! Walk from one end to the other in n = max(|dx|, |dy|) steps, adding dx/n to x and dy/n to y, and
//! snap each point. x and y are kept as fractions over n, so that no rounding error builds up and
//! the pixels are those of a hand calculation.

use super::{length, snap_fraction, wanted_steps};
use crate::base::geometry::{Pixel, Snap};
use crate::raster::{Sink, begin, step};

pub(super) fn draw<S: Sink + ?Sized>(from: Pixel, to: Pixel, snap: Snap, sink: &mut S) {
    let (dx, dy) = (to.x - from.x, to.y - from.y);
    let n = length(from, to).max(1);
    let real = |numerator: i128| numerator as f64 / n as f64;
    begin!(
        sink,
        "dda",
        [
            ("dx", "", dx),
            ("dy", "", dy),
            ("steps", "max(|dx|, |dy|)", length(from, to)),
            ("x_increment", "dx / steps", real(dx.into())),
            ("y_increment", "dy / steps", real(dy.into())),
        ],
        ["k", "real_x", "real_y", "x", "y"],
    );
    let steps = wanted_steps(from, to, sink);
    let skipped = i128::from(*steps.start());
    let mut x = i128::from(from.x) * i128::from(n) + skipped * i128::from(dx);
    let mut y = i128::from(from.y) * i128::from(n) + skipped * i128::from(dy);

    for k in steps {
        if sink.halted() {
            return;
        }
        let pixel = Pixel::new(snap_fraction(x, n, snap), snap_fraction(y, n, snap));
        step!(sink, [k, real(x), real(y), pixel.x, pixel.y], pixel, None);
        sink.pixel(pixel.x, pixel.y);
        x += i128::from(dx);
        y += i128::from(dy);
    }
}
