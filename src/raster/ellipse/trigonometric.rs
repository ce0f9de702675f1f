//! The trigonometric ellipse: (A cos θ, B sin θ), for θ from 0° to 90°.
//!
//! The point moves fastest where the ellipse is flattest, so that is where a large step leaves gaps.

use crate::base::geometry::{Pixel, Point, Snap, sin_cos_degrees};
use crate::raster::exact::settle_point;
use crate::raster::oval::{Mirror, Ring, Samples};
use crate::raster::{Sink, begin, step};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Trigonometric {
    a: f64,
    b: f64,
    angles: Samples,
    snap: Snap,
}

impl Trigonometric {
    pub fn new((a, b): (f64, f64), step: Option<f64>, snap: Snap) -> Self {
        Self { a, b, angles: Samples::of_angle(90.0, a.max(b), step), snap }
    }

    fn point(self, k: i64) -> Point {
        let (sin, cos) = sin_cos_degrees(self.angles.value(k));
        Point::new(self.a * cos, self.b * sin)
    }

    pub fn draw(self, mirror: &Mirror<'_>, sink: &mut dyn Sink) {
        begin!(
            sink,
            "trigonometric",
            [
                ("center", "", mirror.center),
                ("a", "", self.a),
                ("b", "", self.b),
                ("step", "", self.angles.step),
            ],
            ["k", "angle", "real_x", "real_y", "x", "y", "mirrors"],
        );
        for k in 0..self.angles.count {
            if sink.halted() {
                return;
            }
            let (angle, real) = (self.angles.value(k), self.point(k));
            let Pixel { x, y } = settle_point(real, self.snap);
            let images = mirror.four(x, y);
            step!(sink, [k, angle, real.x, real.y, x, y, &images], images.first(), None);
            images.plot(sink);
        }
    }

    pub fn ring(self) -> Ring {
        Ring::from_quadrant(self.angles.count, move |k| settle_point(self.point(k), self.snap))
    }
}
