//! Bézier curves and B-splines.

pub(crate) mod bspline;
pub(crate) mod casteljau;
pub(super) mod chain;
mod forward;

use super::dashes::Dashes;
use super::{Cell, Sink, begin, step};
use crate::base::geometry::{Point, Snap};
use crate::render::shape::BezierMethod;
use bspline::BSpline;
use chain::{Chain, Link};

/// How far the chords that stand in for a curve may stray from it, in pixels.
pub(super) const TOLERANCE: f64 = 1.0 / 32.0;

/// Work grows with the square of the degree, so even one point of a curve may have to be given up.
/// Whatever takes this gives `None` once it says so.
pub(crate) type Halted<'a> = &'a dyn Fn() -> bool;

const COLUMNS: [&str; 6] = ["k", "t", "real_x", "real_y", "x", "y"];

pub(crate) fn draw_bezier(
    control: &[Point],
    method: BezierMethod,
    snap: Snap,
    dashes: Option<&Dashes>,
    sink: &mut dyn Sink,
) {
    let degree = control.len() as i64 - 1;
    match method {
        BezierMethod::Casteljau => begin!(
            sink,
            "casteljau",
            [("degree", "", degree), ("points", "", Cell::Points(control))],
            COLUMNS,
        ),
        BezierMethod::Dda => forward::report_setup(control, COLUMNS, sink),
    }
    let point_at = |t, halted: Halted<'_>| casteljau::point_at(control, t, halted);
    draw(control, &point_at, snap, dashes, sink, |control, chain| match method {
        BezierMethod::Casteljau => casteljau::flatten(control, (0.0, 1.0), chain),
        BezierMethod::Dda => forward::flatten(control, chain),
    });
}

pub(crate) fn draw_bspline(
    spline: BSpline<'_>,
    snap: Snap,
    dashes: Option<&Dashes>,
    sink: &mut dyn Sink,
) {
    let knots = || (0..=spline.points.len() + spline.degree).map(|index| spline.knot(index));
    begin!(
        sink,
        "deboor",
        [
            ("degree", "", spline.degree as i64),
            ("points", "", Cell::Points(spline.points)),
            ("knots", "", Cell::Reals(&knots().collect::<Vec<_>>())),
        ],
        COLUMNS,
    );
    let point_at = |t, halted: Halted<'_>| spline.point_at(t, halted);
    draw(spline.points, &point_at, snap, dashes, sink, |points, chain| {
        for index in 0..spline.piece_count() {
            let spline = BSpline { points, ..spline };
            let Some(piece) = spline.piece(index, &|| chain.halted()) else { return };
            casteljau::flatten(&piece, (index as f64, index as f64 + 1.0), chain);
        }
    });
}

/// Draws the chords that `flatten` makes of the control points, with a row for each pixel.
fn draw(
    control: &[Point],
    point_at: &dyn Fn(f64, Halted<'_>) -> Option<Point>,
    snap: Snap,
    dashes: Option<&Dashes>,
    sink: &mut dyn Sink,
    flatten: impl FnOnce(&[Point], &mut Chain<'_>),
) {
    // Measured from a pixel of its own, a curve has the same rounding errors wherever it is moved.
    let origin = snap.pixel(control[0]);
    let control: Vec<_> = control.iter().map(|&point| point - origin.into()).collect();
    let observed = sink.observer().is_some();
    let mut plot = |Link { pixel, t, position }, sink: &mut dyn Sink| {
        if observed {
            let Some(real) = point_at(t, &|| sink.halted()) else { return };
            step!(sink, [position, t, real.x, real.y, pixel.x, pixel.y], pixel, None);
        }
        if dashes.is_none_or(|dashes| dashes.shows(position)) {
            sink.pixel(pixel.x, pixel.y);
        }
    };
    let mut chain = Chain::new(origin, snap, sink, &mut plot);
    if chain.wants(&control, 0.0) {
        chain.counts_hidden_pixels = dashes.is_some();
        flatten(&control, &mut chain);
        chain.finish();
    }
}

/// The point a share `t` of the way from `a` to `b`.
#[inline]
fn lerp(a: Point, b: Point, t: f64) -> Point {
    a + (b - a) * t
}
