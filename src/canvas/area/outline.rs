//! The path of each figure.

use super::Placement;
use super::fractal;
use super::oval::PlacedOval;
use crate::geometry::Point;
use crate::raster::area::{Bounds, Curve, Path};
use crate::raster::curve::bspline::BSpline;
use crate::raster::fractal::Curve as Fractal;
use crate::shape::Figure;

/// A point that moves with the figure.
pub(super) fn first_point(figure: &Figure) -> Point {
    match figure {
        Figure::Point(at) | Figure::Text { at, .. } => *at,
        Figure::Line { from, .. } | Figure::Rect { from, .. } => *from,
        Figure::Polyline { points, .. }
        | Figure::Polygon { points, .. }
        | Figure::Bezier { points, .. }
        | Figure::BSpline { points, .. } => points[0],
        Figure::Oval(oval) => oval.center,
        Figure::Koch(curve) | Figure::CCurve(curve) => curve.from,
        Figure::Gasket { corners, .. } => corners[0],
        Figure::Fill(fill) => fill.seed,
        Figure::Clear => Point::default(),
    }
}

/// Holds the whole path.
pub(super) fn bounds(figure: &Figure, placement: &Placement) -> Bounds {
    let around = |points: &[Point]| Bounds::around(points.iter().map(|&p| placement.place(p)));
    match figure {
        Figure::Line { from, to, .. } => around(&[*from, *to]),
        Figure::Rect { from, to } => around(&rect_corners(*from, *to)),
        Figure::Polyline { points, .. }
        | Figure::Polygon { points, .. }
        | Figure::Bezier { points, .. }
        | Figure::BSpline { points, .. } => around(points),
        Figure::Oval(oval) => PlacedOval::new(oval, placement).bounds(),
        Figure::Koch(curve) => fractal::bounds(Fractal::Koch, curve, placement),
        Figure::CCurve(curve) => fractal::bounds(Fractal::C, curve, placement),
        Figure::Gasket { corners, .. } => around(corners).grown(1.0),
        _ => around(&[first_point(figure)]),
    }
}

/// Sends a figure's outline along a path. Points, fills and text have none here.
pub(in crate::canvas) fn trace(figure: &Figure, placement: &Placement, path: &mut Path<'_>) {
    let place = |&point: &Point| placement.place(point);
    match figure {
        Figure::Line { from, to, .. } => path.polyline([from, to].map(place), false),
        Figure::Polyline { points, .. } => path.polyline(points.iter().map(place), false),
        Figure::Rect { from, to } => {
            path.polyline(rect_corners(*from, *to).iter().map(place), true)
        }
        Figure::Polygon { points, .. } => path.polyline(points.iter().map(place), true),
        Figure::Oval(oval) => PlacedOval::new(oval, placement).trace(path),
        Figure::Bezier { points, .. } => {
            follow(Curve::bezier(points.iter().map(place)), true, path);
            path.end();
        }
        Figure::BSpline { points, degree, knots } => {
            let points: Vec<Point> = points.iter().map(place).collect();
            let spline = BSpline { points: &points, degree: *degree, knots: *knots };
            if *degree == 1 {
                return path.polyline(points, false);
            }
            for index in 0..spline.piece_count() {
                let Some(piece) = spline.piece(index, &|| path.is_stopped()) else { return };
                follow(Curve::bezier(piece), index == 0, path);
            }
            path.end();
        }
        Figure::Koch(curve) => fractal::trace(Fractal::Koch, curve, placement, path),
        Figure::CCurve(curve) => fractal::trace(Fractal::C, curve, placement, path),
        Figure::Gasket { corners, depth } => {
            fractal::trace_gasket(*corners, *depth, placement, path);
        }
        Figure::Point(_) | Figure::Fill(_) | Figure::Text { .. } | Figure::Clear => {}
    }
}

pub(in crate::canvas) fn rect_corners(from: Point, to: Point) -> [Point; 4] {
    [from, Point::new(to.x, from.y), to, Point::new(from.x, to.y)]
}

fn follow(curve: Curve, is_first: bool, path: &mut Path<'_>) {
    if is_first {
        path.move_to(curve.start());
    }
    path.curve(curve);
}
