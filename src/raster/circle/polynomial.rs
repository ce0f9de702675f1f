//! The polynomial circle: y = √(R² − x²), for x from 0 to R/√2.
//!
//! It costs a square root for each pixel, and a step above 1 leaves gaps.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::base::geometry::{Point, Snap};
use crate::raster::exact::settle_point;
use crate::raster::oval::{Mirror, Ring, Samples};
use crate::raster::{Sink, begin, step};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Polynomial {
    radius: f64,
    xs: Samples,
    snap: Snap,
}

impl Polynomial {
    pub fn new(radius: f64, step: Option<f64>, snap: Snap) -> Self {
        Self { radius, xs: Samples::up_to(radius * FRAC_1_SQRT_2, step.unwrap_or(1.0)), snap }
    }

    fn point(self, k: i64) -> Point {
        let (r, x) = (self.radius, self.xs.value(k));
        Point::new(x, ((r - x) * (r + x)).sqrt())
    }

    pub fn draw(self, mirror: &Mirror<'_>, sink: &mut dyn Sink) {
        begin!(
            sink,
            "polynomial",
            [
                ("center", "", mirror.center),
                ("r", "", self.radius),
                ("step", "", self.xs.step),
                ("last_x", "r / √2", self.xs.end),
            ],
            ["k", "real_x", "real_y", "x", "y", "mirrors"],
        );
        for k in 0..self.xs.count {
            if sink.halted() {
                return;
            }
            let real = self.point(k);
            let pixel = settle_point(real, self.snap);
            let images = mirror.eight(pixel.x, pixel.y);
            step!(sink, [k, real.x, real.y, pixel.x, pixel.y, &images], images.first(), None);
            images.plot(sink);
        }
    }

    pub fn ring(self) -> Ring {
        Ring::from_octant(self.xs.count, move |k| settle_point(self.point(k), self.snap))
    }
}
