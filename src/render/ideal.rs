//! The continuous shapes that the pixels stand for.

use super::area::{Placement, outline};
use super::text;
use crate::base::geometry::{PixelRect, Point};
use crate::base::halt::Halt;
use crate::raster::area::{Bounds, Detail, Path, Segment, Tracer};
use crate::render::shape::{CanvasSpec, Font, Geometry, SeedFill, Shape};

/// A piece of an ideal shape, transformed, in the script's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    /// Part of the outline.
    Segment(Point, Point),
    /// A `point`, the seed of a fill, the place of bitmap text, or an outline that has no length.
    Dot(Point),
    /// One of a curve's control points.
    ControlPoint(Point),
    /// An edge of a curve's control polygon.
    ControlEdge(Point, Point),
}

/// Visits the marks of a shape that may cross `window`, true to within `tolerance` pixels.
/// Ends early once `halt` is set.
pub(crate) fn marks(
    shape: &Shape,
    spec: &CanvasSpec,
    window: PixelRect,
    tolerance: f64,
    halt: &Halt,
    visit: &mut dyn FnMut(Mark),
) {
    let placement = Placement::ideal(&shape.style);
    let view = Bounds::of_window(window);
    // Finer than this, curves would be cut into rounding errors.
    let detail = Detail { tolerance: tolerance.max(1e-4), ..Detail::of_edge(view) };
    let mut marker = Marker { view, halt, visit, has_moved: false };
    match &shape.geometry {
        Geometry::Text { .. } if shape.style.font != Font::Bitmap => {
            text::trace(shape, spec, &placement, &mut Path::new(&mut marker, detail));
        }
        Geometry::Point(at)
        | Geometry::Fill(SeedFill { seed: at, .. })
        | Geometry::Text { at, .. } => {
            marker.mark(Mark::Dot(placement.place(*at)));
        }
        geometry => outline::trace(geometry, &placement, &mut Path::new(&mut marker, detail)),
    }
    if let Geometry::Bezier { points, .. } | Geometry::BSpline { points, .. } = &shape.geometry {
        for pair in points.windows(2) {
            marker.mark(Mark::ControlEdge(placement.place(pair[0]), placement.place(pair[1])));
        }
        for &point in points {
            marker.mark(Mark::ControlPoint(placement.place(point)));
        }
    }
}

struct Marker<'a> {
    view: Bounds,
    halt: &'a Halt,
    visit: &'a mut dyn FnMut(Mark),
    /// Whether the current path has had a segment.
    has_moved: bool,
}

impl Marker<'_> {
    fn mark(&mut self, mark: Mark) {
        let (Mark::Segment(a, b)
        | Mark::ControlEdge(a, b)
        | Mark::Dot(a @ b)
        | Mark::ControlPoint(a @ b)) = mark;
        if Bounds::around([a, b]).meets(self.view) && !self.is_stopped() {
            (self.visit)(mark);
        }
    }
}

impl Tracer for Marker<'_> {
    fn segment(&mut self, segment: &Segment) {
        self.has_moved = true;
        self.mark(Mark::Segment(segment.from, segment.to));
    }

    fn end(&mut self, _start: Point, at: Point, _closed: bool) {
        if !std::mem::take(&mut self.has_moved) {
            self.mark(Mark::Dot(at));
        }
    }

    fn is_stopped(&self) -> bool {
        self.halt.is_set()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::base::geometry::Transform;
    use crate::render::shape::{Oval, Part, Radius, Style};

    fn marks_of(geometry: Geometry, transform: Transform) -> Vec<Mark> {
        let style = Arc::new(Style { transform, ..Style::default() });
        let span = Default::default();
        let shape = Shape { statement: "", span, geometry, color: None, fill: None, style };
        let (spec, mut all) = (CanvasSpec::default(), Vec::new());
        marks(&shape, &spec, spec.window(), 0.05, &Halt::default(), &mut |mark| all.push(mark));
        all
    }

    #[test]
    fn a_circle_of_any_size_is_a_few_true_segments() {
        for radius in [40.25, 5e8] {
            let center = Point::new(100.0, radius + 30.0);
            let (part, using, step) = (Part::Whole, None, None);
            let oval = Oval { center, radius: Radius::Circle(radius), part, using, step };
            let all = marks_of(Geometry::Oval(oval), Transform::IDENTITY);
            assert!((1..200).contains(&all.len()));
            for mark in all {
                let Mark::Segment(a, b) = mark else { panic!("{mark:?}") };
                let errors = [a, (a + b) / 2.0].map(|p| ((p - center).length() - radius).abs());
                assert!(errors[0] < 1e-5 && errors[1] <= 0.05, "{errors:?}");
            }
        }
    }

    #[test]
    fn a_curve_shows_its_control_points_transformed_and_unsnapped() {
        let (a, b) = (Point::new(1.25, 2.0), Point::new(9.0, 4.5));
        let bezier = Geometry::Bezier { points: vec![a, b], using: None };
        let (a, b) = (a * 2.0, b * 2.0);
        assert_eq!(
            marks_of(bezier, Transform::scaling(2.0, 2.0)),
            [
                Mark::Segment(a, b),
                Mark::ControlEdge(a, b),
                Mark::ControlPoint(a),
                Mark::ControlPoint(b)
            ]
        );
    }
}
