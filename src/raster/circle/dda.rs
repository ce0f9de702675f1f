//! The DDA circle.
//!
//! Along a circle dy/dx = −x/y, so a small step is x += εy, y −= εx. With ε = 2⁻ⁿ, where
//! 2ⁿ⁻¹ ≤ R < 2ⁿ, no step is longer than a pixel. Using the old x in the second update would
//! spiral outwards; using the new one closes the curve, which is very slightly an ellipse.
//!
//! Each step turns by φ, where sin(φ/2) = ε/2. After k steps, x = R sin(kφ) / cos(φ/2) and
//! y = R cos(kφ + φ/2) / cos(φ/2), which lets a huge circle skip what is off the canvas.

use std::f64::consts::TAU;

use crate::base::geometry::{Pixel, Point, Snap};
use crate::raster::exact::settle_point;
use crate::raster::oval::{Mirror, Ring};
use crate::raster::{Sink, begin, step};

/// An elliptical arc takes the steps of a circle with its larger radius, squashed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dda {
    radius: f64,
    squash: Point,
    n: i32,
    epsilon: f64,
    phi: f64,
    steps: i64,
    snap: Snap,
}

impl Dda {
    pub fn new((a, b): (f64, f64), snap: Snap) -> Self {
        let radius = a.max(b);
        let squash = if a == b { Point::new(1.0, 1.0) } else { Point::new(a, b) / radius };
        let n = libm::frexp(radius).1.max(0);
        let epsilon = libm::ldexp(1.0, -n);
        let phi = 2.0 * libm::asin(epsilon / 2.0);
        let steps = if radius < 0.5 { 1 } else { (TAU / phi).ceil() as i64 };
        Self { radius, squash, n, epsilon, phi, steps, snap }
    }

    fn squashed(self, x: f64, y: f64) -> Point {
        Point::new(x * self.squash.x, y * self.squash.y)
    }

    pub fn draw(self, mirror: &Mirror<'_>, sink: &mut dyn Sink) {
        let epsilon = self.epsilon;
        begin!(
            sink,
            "dda",
            [
                ("center", "", mirror.center),
                ("r", "", self.radius),
                ("n", "", i64::from(self.n)),
                ("epsilon", "2⁻ⁿ", epsilon),
            ],
            ["k", "real_x", "real_y", "x", "y"],
        );
        let (mut x, mut y) = (0.0, self.radius);
        for k in 0..self.steps {
            if sink.halted() {
                return;
            }
            let real = self.squashed(x, y);
            let pixel = settle_point(real, self.snap);
            let image = mirror.one(pixel.x, pixel.y);
            step!(sink, [k, real.x, real.y, pixel.x, pixel.y], image.first(), None);
            image.plot(sink);
            x += epsilon * y;
            y -= epsilon * x;
        }
    }

    fn pixel_after(self, k: i64) -> Pixel {
        let (angle, half) = (k as f64 * self.phi, self.phi / 2.0);
        let reach = self.radius / libm::cos(half);
        let real = self.squashed(reach * libm::sin(angle), reach * libm::cos(angle + half));
        settle_point(real, self.snap)
    }

    pub fn ring(self) -> Ring {
        // The steps go from +y towards +x, which is against the angle.
        Ring::new(self.steps, move |index| self.pixel_after(self.steps - 1 - index))
    }
}
