//! The path of each figure.

use super::Placement;
use super::fractal;
use super::oval::PlacedOval;
use crate::base::geometry::Point;
use crate::raster::area::{Bounds, Curve, Path};
use crate::raster::curve::bspline::BSpline;
use crate::raster::fractal::Curve as Fractal;
use crate::render::shape::Geometry;

/// A point that moves with the figure.
pub(super) fn first_point(geometry: &Geometry) -> Point {
    match geometry {
        Geometry::Point(at) | Geometry::Text { at, .. } => *at,
        Geometry::Line { from, .. } | Geometry::Rect { from, .. } => *from,
        Geometry::Polyline { points, .. }
        | Geometry::Polygon { points, .. }
        | Geometry::Bezier { points, .. }
        | Geometry::BSpline { points, .. } => points[0],
        Geometry::Oval(oval) => oval.center,
        Geometry::Koch(curve) | Geometry::CCurve(curve) => curve.from,
        Geometry::Gasket { corners, .. } => corners[0],
        Geometry::Fill(fill) => fill.seed,
        Geometry::Clear => Point::default(),
    }
}

/// Holds the whole path.
pub(super) fn bounds(geometry: &Geometry, placement: &Placement) -> Bounds {
    let around = |points: &[Point]| Bounds::around(points.iter().map(|&p| placement.place(p)));
    match geometry {
        Geometry::Line { from, to, .. } => around(&[*from, *to]),
        Geometry::Rect { from, to } => around(&rect_corners(*from, *to)),
        Geometry::Polyline { points, .. }
        | Geometry::Polygon { points, .. }
        | Geometry::Bezier { points, .. }
        | Geometry::BSpline { points, .. } => around(points),
        Geometry::Oval(oval) => PlacedOval::new(oval, placement).bounds(),
        Geometry::Koch(curve) => fractal::bounds(Fractal::Koch, curve, placement),
        Geometry::CCurve(curve) => fractal::bounds(Fractal::C, curve, placement),
        Geometry::Gasket { corners, .. } => around(corners).grown(1.0),
        _ => around(&[first_point(geometry)]),
    }
}

/// Sends a figure's outline along a path. Points, fills and text have none here.
pub(in crate::render) fn trace(geometry: &Geometry, placement: &Placement, path: &mut Path<'_>) {
    let place = |&point: &Point| placement.place(point);
    match geometry {
        Geometry::Line { from, to, .. } => path.polyline([from, to].map(place), false),
        Geometry::Polyline { points, .. } => path.polyline(points.iter().map(place), false),
        Geometry::Rect { from, to } => {
            path.polyline(rect_corners(*from, *to).iter().map(place), true)
        }
        Geometry::Polygon { points, .. } => path.polyline(points.iter().map(place), true),
        Geometry::Oval(oval) => PlacedOval::new(oval, placement).trace(path),
        Geometry::Bezier { points, .. } => {
            follow(Curve::bezier(points.iter().map(place)), true, path);
            path.end();
        }
        Geometry::BSpline { points, degree, knots } => {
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
        Geometry::Koch(curve) => fractal::trace(Fractal::Koch, curve, placement, path),
        Geometry::CCurve(curve) => fractal::trace(Fractal::C, curve, placement, path),
        Geometry::Gasket { corners, depth } => {
            fractal::trace_gasket(*corners, *depth, placement, path);
        }
        Geometry::Point(_) | Geometry::Fill(_) | Geometry::Text { .. } | Geometry::Clear => {}
    }
}

pub(in crate::render) fn rect_corners(from: Point, to: Point) -> [Point; 4] {
    [from, Point::new(to.x, from.y), to, Point::new(from.x, to.y)]
}

fn follow(curve: Curve, is_first: bool, path: &mut Path<'_>) {
    if is_first {
        path.move_to(curve.start());
    }
    path.curve(curve);
}
