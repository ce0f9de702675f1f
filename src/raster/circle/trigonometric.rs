//! The trigonometric method: step the angle θ.
//!
//! A circle is (R cos θ, R sin θ), for θ from 0° to 45°. An ellipse is (A cos θ, B sin θ), for θ
//! from 0° to 90°. Each pixel costs a sine and a cosine. One pixel of arc is 1/R radians, and a
//! step above that leaves gaps: on an ellipse, first where it is flattest and the point moves
//! fastest.

use super::{Samples, sampled_setup};
use crate::base::geometry::{Radius, sin_cos_degrees};
use crate::raster::columns::{K, ROUNDED_X, ROUNDED_Y};
use crate::raster::symmetry::MIRRORS;
use crate::raster::{Mirror, Pixel, Point, Sink, Snap, answer, begin, step};

pub(crate) fn draw(
    radius: Radius,
    step: Option<f64>,
    snap: Snap,
    mirror: &Mirror<'_>,
    sink: &mut impl Sink,
) {
    let angles = samples(radius, step);
    report_start(radius, angles, mirror, sink);
    for k in 0..angles.count {
        if sink.is_cancelled() {
            return;
        }
        let theta = angles.value(k);
        let point = point_at(radius, theta);
        let Pixel { x, y } = snap.biased_pixel(point);
        let images = mirror.all(radius, x, y);
        step!(sink, [k, theta, point.x, point.y, x, y, &images], images.first());
        images.plot(sink);
    }
}

pub(crate) fn point_at(radius: Radius, theta: f64) -> Point {
    let (a, b) = radius.semi_axes();
    let (sin, cos) = sin_cos_degrees(theta);
    Point::new(a * cos, b * sin)
}

/// Returns the values of θ. The default step is the largest that reaches the end in equal steps
/// of no more than a pixel of arc.
pub(crate) fn samples(radius: Radius, step: Option<f64>) -> Samples {
    let (end, r) = match radius {
        Radius::Circle(r) => (45.0_f64, r),
        Radius::Ellipse(a, b) => (90.0, a.max(b)),
    };
    let steps = (r * end.to_radians()).ceil().max(1.0);
    match step {
        Some(step) => Samples::up_to(end, step),
        None => Samples { step: end / steps, end, count: steps as i64 + 1 },
    }
}

fn report_start(radius: Radius, angles: Samples, mirror: &Mirror<'_>, sink: &mut impl Sink) {
    begin!(
        sink,
        "trigonometric",
        sampled_setup(radius, angles, mirror),
        [
            K,
            answer("angle").rule("The angle in degrees is k·step = {k}·{step}."),
            answer("real_x").rule("The real x is the radius along x, times cos {angle}°."),
            answer("real_y").rule("The real y is the radius along y, times sin {angle}°."),
            ROUNDED_X,
            ROUNDED_Y,
            MIRRORS
        ]
    );
}
