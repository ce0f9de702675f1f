//! The polynomial ellipse: y = B·√(1 − x²/A²), for x from 0 to A.
//!
//! Where the curve is steep, y falls by several pixels in one step, and leaves gaps.

use crate::base::geometry::{Point, Snap};
use crate::raster::exact::settle_point;
use crate::raster::oval::{Mirror, Ring, Samples};
use crate::raster::{Sink, begin, step};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Polynomial {
    a: f64,
    b: f64,
    xs: Samples,
    snap: Snap,
}

impl Polynomial {
    pub fn new((a, b): (f64, f64), step: Option<f64>, snap: Snap) -> Self {
        Self { a, b, xs: Samples::up_to(a, step.unwrap_or(1.0)), snap }
    }

    fn point(self, k: i64) -> Point {
        let (a, b, x) = (self.a, self.b, self.xs.value(k));
        Point::new(x, if x == 0.0 { b } else { b * ((a - x) * (a + x)).sqrt() / a })
    }

    pub fn draw(self, mirror: &Mirror<'_>, sink: &mut dyn Sink) {
        begin!(
            sink,
            "polynomial",
            [
                ("center", "", mirror.center),
                ("a", "", self.a),
                ("b", "", self.b),
                ("step", "", self.xs.step),
            ],
            ["k", "real_x", "real_y", "x", "y", "mirrors"],
        );
        for k in 0..self.xs.count {
            if sink.halted() {
                return;
            }
            let real = self.point(k);
            let pixel = settle_point(real, self.snap);
            let images = mirror.four(pixel.x, pixel.y);
            step!(sink, [k, real.x, real.y, pixel.x, pixel.y, &images], images.first(), None);
            images.plot(sink);
        }
    }

    pub fn ring(self) -> Ring {
        let count = self.xs.count;
        Ring::from_quadrant(count, move |k| settle_point(self.point(count - 1 - k), self.snap))
    }
}
