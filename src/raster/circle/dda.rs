//! The DDA circle.
//!
//! Along a circle dy/dx = −x/y, so a small step is x += εy, y −= εx. With ε = 2⁻ⁿ, where
//! 2ⁿ⁻¹ ≤ R < 2ⁿ, no step is longer than a pixel. Using the old x in the second update would
//! spiral outwards; using the new one closes the curve, which is very slightly an ellipse.
//!
//! Each step turns by φ, where sin(φ/2) = ε/2, so a whole turn takes 2π/φ of them.

use std::f64::consts::TAU;

use crate::base::geometry::Radius;
use crate::raster::columns::{K, ROUNDED_X, ROUNDED_Y};
use crate::raster::rule::Values;
use crate::raster::{Mirror, Point, Sink, Snap, answer, argument, begin, step};

pub(crate) fn draw(radius: Radius, snap: Snap, mirror: &Mirror<'_>, sink: &mut impl Sink) {
    let Setup { r, n, epsilon, steps, scale, .. } = Setup::new(radius);
    let (mut x, mut y) = (0.0, r);
    begin!(
        sink,
        "dda",
        [
            (argument("center"), "", mirror.center),
            (argument("r"), "", r),
            (answer("n").rule("n is the least whole number for which 2ⁿ is above {r}."), "", n),
            (answer("epsilon").rule("Work out 2⁻ⁿ, where n = {n}."), "2⁻ⁿ", epsilon)
        ],
        [
            K,
            answer("real_x").rule_by(|row| step_rule(row, NEW_X)),
            answer("real_y").rule_by(|row| step_rule(row, NEW_Y)),
            ROUNDED_X,
            ROUNDED_Y
        ],
    );

    for k in 0..steps {
        if sink.is_cancelled() {
            return;
        }
        let point = Point::new(x * scale.x, y * scale.y);
        let pixel = snap.biased_pixel(point);
        let image = mirror.unreflected(pixel.x, pixel.y);
        step!(sink, [k, point.x, point.y, pixel.x, pixel.y], image.first());
        image.plot(sink);
        x += epsilon * y;
        y -= epsilon * x;
    }
}

/// The constants of a DDA circle, named as in the derivation above.
#[derive(Clone, Copy)]
pub(crate) struct Setup {
    pub r: f64,
    n: i64,
    epsilon: f64,
    pub phi: f64,
    pub steps: i64,
    /// The scale of each axis: (1, 1) for a circle. An elliptical arc takes the steps of its larger
    /// radius, scaled down.
    pub scale: Point,
}

impl Setup {
    pub fn new(radius: Radius) -> Self {
        let (a, b) = radius.semi_axes();
        let r = a.max(b);
        let n = libm::frexp(r).1.max(0);
        let epsilon = libm::ldexp(1.0, -n);
        let phi = 2.0 * libm::asin(epsilon / 2.0);
        let steps = if r < 0.5 { 1 } else { (TAU / phi).ceil() as i64 };
        let scale = if a == b { Point::new(1.0, 1.0) } else { Point::new(a, b) / r };
        Self { r, n: n.into(), epsilon, phi, steps, scale }
    }
}

const NEW_X: &str = "The new x is x + εy = {previous real_x} + {epsilon}·{previous real_y}.";
const NEW_Y: &str = "With the new x, the new y is y − εx = {previous real_y} − {epsilon}·{real_x}.";

fn step_rule(row: &dyn Values, step: &str) -> String {
    if row.number("k") == 0.0 {
        return "x and y are measured from the centre, and start at (0, r). r is {r}.".into();
    }
    step.into()
}
