//! The polynomial method: solve the curve's equation for y, and step x.
//!
//! A circle is y = √(R² − x²), for x from 0 to R/√2. An ellipse is y = B·√(1 − x²/A²), for x from 0
//! to A. Each pixel costs a square root. A step above 1 leaves gaps, and so does an ellipse where
//! it is steep, since y then falls by several pixels at once.

use std::f64::consts::FRAC_1_SQRT_2;

use super::{Samples, sampled_setup};
use crate::base::geometry::Radius;
use crate::raster::columns::{K, ROUNDED_X, ROUNDED_Y};
use crate::raster::rule::Values;
use crate::raster::symmetry::MIRRORS;
use crate::raster::{Mirror, Pixel, Point, Sink, Snap, StartingValue, answer, begin, step};

pub(crate) fn draw(
    radius: Radius,
    step: Option<f64>,
    snap: Snap,
    mirror: &Mirror<'_>,
    sink: &mut impl Sink,
) {
    let xs = samples(radius, step);
    report_start(radius, xs, mirror, sink);
    for k in 0..xs.count {
        if sink.is_cancelled() {
            return;
        }
        let point = point_at(radius, xs.value(k));
        let Pixel { x, y } = snap.biased_pixel(point);
        let images = mirror.all(radius, x, y);
        step!(sink, [k, point.x, point.y, x, y, &images], images.first());
        images.plot(sink);
    }
}

/// Returns the point of the curve at x. (R − x)(R + x) is R² − x², with less rounding error.
pub(crate) fn point_at(radius: Radius, x: f64) -> Point {
    let y = match radius {
        Radius::Circle(r) => ((r - x) * (r + x)).sqrt(),
        Radius::Ellipse(_, b) if x == 0.0 => b,
        Radius::Ellipse(a, b) => b * ((a - x) * (a + x)).sqrt() / a,
    };
    Point::new(x, y)
}

/// Returns the values of x at which to evaluate the curve.
pub(crate) fn samples(radius: Radius, step: Option<f64>) -> Samples {
    let last_x = match radius {
        Radius::Circle(r) => r * FRAC_1_SQRT_2,
        Radius::Ellipse(a, _) => a,
    };
    Samples::up_to(last_x, step.unwrap_or(1.0))
}

fn report_start(radius: Radius, xs: Samples, mirror: &Mirror<'_>, sink: &mut impl Sink) {
    if sink.observer().is_none() {
        return;
    }
    let mut setup = sampled_setup(radius, xs, mirror);
    if let Radius::Circle(_) = radius {
        setup.push(StartingValue::new(answer("last_x"), "r / √2", xs.end));
    }
    begin!(
        sink,
        "polynomial",
        setup,
        [
            K,
            answer("real_x").rule("The real x is k·step = {k}·{step}."),
            answer("real_y").rule_by(real_y_rule),
            ROUNDED_X,
            ROUNDED_Y,
            MIRRORS
        ]
    );
}

fn real_y_rule(row: &dyn Values) -> String {
    if row.has("r") {
        "The real y is √(r² − x²) = √({r}² − {real_x}²).".into()
    } else if row.number("a") == 0.0 {
        "a is 0, so the formula cannot be used, and the real y is b = {b}.".into()
    } else {
        "The real y is b·√(1 − x²/a²) = {b}·√(1 − {real_x}²/{a}²).".into()
    }
}
