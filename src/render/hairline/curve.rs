//! Draws one-pixel Bézier curves and B-splines, with a row of the trace for each pixel.

use super::chain::{Chain, ChainPixel};
use super::pen::HairlinePen;
use crate::base::geometry::{Point, Transform};
use crate::raster::curve::bspline::BSpline;
use crate::raster::curve::{CancelCheck, ChordSink, casteljau, forward};
use crate::raster::{Cell, Field, Sink, answer, argument, begin, given, step};
use crate::render::shape::BezierMethod;

const COLUMNS: &[Field] =
    &[answer("k"), answer("t"), answer("real_x"), answer("real_y"), answer("x"), answer("y")];

pub(super) fn bezier(
    points: &[Point],
    method: BezierMethod,
    transform: &Transform,
    pen: &mut HairlinePen,
    sink: &mut dyn Sink,
) {
    let control = &transformed(points, transform);
    let degree = control.len() as i64 - 1;
    let point_at = |t, is_cancelled: CancelCheck<'_>| casteljau::point_at(control, t, is_cancelled);
    let flatten: fn(&[Point], &mut Chain<'_>) = match method {
        BezierMethod::Casteljau => {
            let points = Cell::Points(control);
            begin!(
                sink,
                "casteljau",
                [(given("degree"), "", degree), (argument("points"), "", points)],
                COLUMNS
            );
            |control, chain| casteljau::flatten(control, (0.0, 1.0), chain)
        }
        BezierMethod::Dda => {
            if sink.observer().is_some() {
                report_differences(control, degree, sink);
            }
            |control, chain| forward::flatten(control, chain)
        }
    };
    draw(control, &point_at, pen, sink, flatten);
}

fn report_differences(control: &[Point], degree: i64, sink: &mut dyn Sink) {
    let steps = forward::step_count(control) as i64;
    let h = 1.0 / steps as f64;
    let table = forward::differences(control, 0.0, h, &|| sink.is_cancelled()).unwrap_or_default();
    begin!(
        sink,
        "dda",
        [
            (given("degree"), "", degree),
            (given("steps"), "", steps),
            (answer("h"), "1 / steps", h),
            (answer("differences"), "P, ΔP, Δ²P, …", Cell::Points(&table)),
        ],
        COLUMNS,
    );
}

pub(super) fn bspline(
    spline: BSpline<'_>,
    transform: &Transform,
    pen: &mut HairlinePen,
    sink: &mut dyn Sink,
) {
    let spline = BSpline { points: &transformed(spline.points, transform), ..spline };
    begin!(
        sink,
        "deboor",
        [
            (given("degree"), "", spline.degree as i64),
            (argument("points"), "", Cell::Points(spline.points)),
            (answer("knots"), "", Cell::Reals(&spline.knot_vector())),
        ],
        COLUMNS,
    );
    let point_at = |t, is_cancelled: CancelCheck<'_>| spline.point_at(t, is_cancelled);
    draw(spline.points, &point_at, pen, sink, |points, chain| {
        for index in 0..spline.piece_count() {
            let spline = BSpline { points, ..spline };
            let Some(piece) = spline.piece(index, &|| chain.is_cancelled()) else { return };
            casteljau::flatten(&piece, (index as f64, index as f64 + 1.0), chain);
        }
    });
}

fn transformed(points: &[Point], transform: &Transform) -> Vec<Point> {
    points.iter().map(|&point| transform.apply(point)).collect()
}

/// Draws the chords that `flatten` makes of the control points.
pub(super) fn draw(
    control: &[Point],
    point_at: &dyn Fn(f64, CancelCheck<'_>) -> Option<Point>,
    pen: &mut HairlinePen,
    sink: &mut dyn Sink,
    flatten: impl FnOnce(&[Point], &mut Chain<'_>),
) {
    // Measured from a pixel of its own, a curve has the same rounding errors wherever it is moved.
    let origin = pen.snap.pixel(control[0]);
    let control: Vec<_> = control.iter().map(|&point| point - origin.into()).collect();
    let observed = sink.observer().is_some();
    let dashes = &pen.dashes;
    let start = pen.position;
    let mut plot = |pixels: &[ChainPixel], sink: &mut dyn Sink| {
        for &ChainPixel { pixel, t, position } in pixels {
            pen.position = start + position;
            if observed {
                let real = point_at(t, &|| sink.is_cancelled());
                let Some(real) = real.filter(|_| !sink.is_cancelled()) else { return };
                step!(sink, [position, t, real.x, real.y, pixel.x, pixel.y], pixel);
            }
            if dashes.as_ref().is_none_or(|dashes| dashes.is_in_dash(start + position)) {
                sink.plot(pixel);
            }
        }
    };
    let mut chain = Chain::new(origin, pen.snap, sink, &mut plot);
    if (pen.may_continue && dashes.is_some()) || chain.needs_detail(&control, 0.0) {
        chain.counts_hidden_pixels = dashes.is_some();
        flatten(&control, &mut chain);
        chain.finish();
    }
}
