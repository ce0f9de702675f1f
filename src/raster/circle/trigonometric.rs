//! The trigonometric circle: (R cos θ, R sin θ), for θ from 0° to 45°.
//!
//! It costs a sine and a cosine for each pixel. One pixel of arc is 1/R radians, and a step above
//! that leaves gaps.

use crate::base::geometry::{Pixel, Point, Snap};
use crate::raster::exact::settle_point;
use crate::raster::oval::{Mirror, Ring, Samples};
use crate::raster::{Sink, begin, step};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Trigonometric {
    radius: f64,
    angles: Samples,
    snap: Snap,
}

impl Trigonometric {
    pub fn new(radius: f64, step: Option<f64>, snap: Snap) -> Self {
        Self { radius, angles: Samples::of_angle(45.0, radius, step), snap }
    }

    fn point(self, k: i64) -> Point {
        Point::polar(self.radius, self.angles.value(k))
    }

    pub fn draw(self, mirror: &Mirror<'_>, sink: &mut dyn Sink) {
        begin!(
            sink,
            "trigonometric",
            [("center", "", mirror.center), ("r", "", self.radius), ("step", "", self.angles.step)],
            ["k", "angle", "real_x", "real_y", "x", "y", "mirrors"],
        );
        for k in 0..self.angles.count {
            if sink.halted() {
                return;
            }
            let (angle, real) = (self.angles.value(k), self.point(k));
            let Pixel { x, y } = settle_point(real, self.snap);
            let images = mirror.eight(x, y);
            step!(sink, [k, angle, real.x, real.y, x, y, &images], images.first(), None);
            images.plot(sink);
        }
    }

    pub fn ring(self) -> Ring {
        Ring::from_octant(self.angles.count, move |k| {
            let Pixel { x, y } = settle_point(self.point(k), self.snap);
            Pixel::new(y, x)
        })
    }
}
