//! Builds the path of each kind of shape, and its bounding box.

use super::oval::PlacedOval;
use super::placement::Placement;
use super::{contour, fractal};
use crate::base::geometry::{Bounds, Point, rect_corners};
use crate::raster::curve::bspline::BSpline;
use crate::render::area::{Curve, Path};
use crate::render::contour::Contour;
use crate::render::shape::{Cap, Geometry, PlacedImage, RoundedRect, Shape, Text};

/// Returns one of the shape's own points, to anchor it.
pub(super) fn first_point(geometry: &Geometry) -> Point {
    match geometry {
        Geometry::Point(at)
        | Geometry::Text(Text { at, .. })
        | Geometry::Image(PlacedImage { at, .. }) => *at,
        Geometry::Line { from, .. }
        | Geometry::Rect { from, .. }
        | Geometry::RoundedRect(RoundedRect { from, .. }) => *from,
        Geometry::Path { contours, .. } => contours[0].start,
        Geometry::Polyline { points, .. }
        | Geometry::Polygon { points, .. }
        | Geometry::Bezier { points, .. }
        | Geometry::BSpline { points, .. } => points[0],
        Geometry::Oval(oval) => oval.center,
        Geometry::Fractal(curve) => curve.from,
        Geometry::Gasket { corners, .. } => corners[0],
        Geometry::Fill(fill) => fill.seed,
        Geometry::Clear => Point::default(),
    }
}

/// Returns a bounding box of the shape's path.
pub(in crate::render) fn bounds(geometry: &Geometry, placement: &Placement) -> Bounds {
    let around = |points: &[Point]| Bounds::around(points.iter().map(|&p| placement.place(p)));
    match geometry {
        Geometry::Line { from, to, .. } => around(&[*from, *to]),
        Geometry::Rect { from, to } => around(&rect_corners(*from, *to)),
        Geometry::RoundedRect(rect) => around(&rect_corners(rect.from, rect.to)).grown(1.0),
        Geometry::Path { contours, .. } => {
            let hull = contours.iter().flat_map(Contour::hull);
            Bounds::around(hull.map(|point| placement.unsnapped(point))).grown(2.0)
        }
        Geometry::Polyline { points, .. }
        | Geometry::Polygon { points, .. }
        | Geometry::Bezier { points, .. }
        | Geometry::BSpline { points, .. } => around(points),
        Geometry::Oval(oval) => PlacedOval::new(oval, placement).bounds(),
        Geometry::Fractal(curve) => fractal::bounds(curve, placement),
        Geometry::Gasket { corners, .. } => around(corners).grown(1.0),
        Geometry::Point(_)
        | Geometry::Fill(_)
        | Geometry::Text(_)
        | Geometry::Image(_)
        | Geometry::Clear => around(&[first_point(geometry)]),
    }
}

/// Sends a shape's geometry to a path builder. Points, fills, text and images send nothing.
pub(in crate::render) fn build(shape: &Shape, placement: &Placement, path: &mut Path<'_>) {
    let place = |&point: &Point| placement.place(point);
    match &shape.geometry {
        Geometry::Line { from, to, .. } => path.polyline([from, to].map(place), false),
        Geometry::Polyline { points, .. } => path.polyline(points.iter().map(place), false),
        Geometry::Rect { from, to } => {
            path.polyline(rect_corners(*from, *to).iter().map(place), true)
        }
        Geometry::Polygon { points, .. } => path.polyline(points.iter().map(place), true),
        Geometry::RoundedRect(rect) => {
            let (contour, transform) = rect.contour(&shape.style, placement.snap.is_some());
            contour::build_path(&contour, &Placement { transform, ..*placement }, path);
        }
        Geometry::Path { contours, .. } => {
            for contour in contours.iter() {
                if shape.style.cap == Cap::Round && contour.points().all(|it| it == contour.start) {
                    // As in SVG, a subpath of no length has its round caps even if it is closed.
                    path.polyline([place(&contour.start)], false);
                } else {
                    contour::build_path(contour, placement, path);
                }
            }
        }
        Geometry::Oval(oval) => PlacedOval::new(oval, placement).build_path(path),
        Geometry::Bezier { points, .. } => {
            path.move_to(place(&points[0]));
            path.curve(Curve::bezier(points.iter().map(place)));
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
                if index == 0 {
                    path.move_to(piece[0]);
                }
                path.curve(Curve::bezier(piece));
            }
            path.end();
        }
        Geometry::Fractal(curve) => fractal::build_path(curve, placement, path),
        Geometry::Gasket { corners, depth } => {
            fractal::build_gasket_path(*corners, *depth, placement, path);
        }
        Geometry::Point(_)
        | Geometry::Fill(_)
        | Geometry::Text(_)
        | Geometry::Image(_)
        | Geometry::Clear => {}
    }
}
