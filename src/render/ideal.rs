//! The exact, continuous geometry of a shape, which diagrams draw over its pixels.

use super::area::{Flattening, Path, PathSink, Segment};
use super::contour::Contour;
use super::shape::{CanvasSpec, Geometry, SeedFill, Shape};
use super::{image, text};
use crate::base::cancel::CancelToken;
use crate::base::geometry::{Bounds, PixelRect, Point};
use crate::render::stroke::{Placement, path};

/// One element of a shape's exact geometry, transformed, in the script's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Element {
    /// A line segment of the outline.
    Segment(Point, Point),
    /// A `point`, the seed of a fill, the place of bitmap text, or an outline that has no length.
    Dot(Point),
    /// One of a curve's control points.
    ControlPoint(Point),
    /// An edge of a curve's control polygon.
    ControlEdge(Point, Point),
}

/// Visits the elements of a shape that may cross `window`, true to within `tolerance` pixels.
/// Ends early once `cancel` is set.
pub(crate) fn elements(
    shape: &Shape,
    spec: &CanvasSpec,
    window: PixelRect,
    tolerance: f64,
    cancel: &CancelToken,
    visit: &mut dyn FnMut(Element),
) {
    let placement = Placement::ideal(&shape.style);
    let view = Bounds::of_window(window);
    // A finer tolerance would be lost in rounding errors.
    let flattening = Flattening { tolerance: tolerance.max(1e-4), ..Flattening::for_fill(view) };
    let mut collector = Collector { view, cancel, visit, has_moved: false };
    let mut path = Path::new(&mut collector, flattening);
    path::build(shape, &placement, &mut path);
    let mut dot = None;
    let mut control: &[Point] = &[];
    let mut contours: &[Contour] = &[];
    match &shape.geometry {
        Geometry::Text(text) => {
            dot = text::build_path(text, &shape.style, spec, placement, &mut path)
        }
        Geometry::Image(placed) => path.polyline(image::corners(placed, &shape.style, spec), true),
        Geometry::Point(at) | Geometry::Fill(SeedFill { seed: at, .. }) => dot = Some(*at),
        Geometry::Bezier { points, .. } | Geometry::BSpline { points, .. } => control = points,
        Geometry::Path { contours: all, .. } => contours = all,
        Geometry::Clear
        | Geometry::Line { .. }
        | Geometry::Polyline { .. }
        | Geometry::Rect { .. }
        | Geometry::RoundedRect(_)
        | Geometry::Polygon { .. }
        | Geometry::Oval(_)
        | Geometry::Fractal(_)
        | Geometry::Gasket { .. } => {}
    }
    let place = |point| placement.place(point);
    if let Some(at) = dot {
        collector.emit(Element::Dot(place(at)));
    }
    let mut emit_control = |control: &[Point]| {
        control
            .windows(2)
            .for_each(|p| collector.emit(Element::ControlEdge(place(p[0]), place(p[1]))));
        control.iter().for_each(|&point| collector.emit(Element::ControlPoint(place(point))));
    };
    emit_control(control);
    for (from, piece) in contours.iter().flat_map(Contour::walk) {
        if piece.points().len() > 1 {
            emit_control(&[&[from], piece.points()].concat());
        }
    }
}

/// A path sink that passes the visible segments on as elements.
struct Collector<'a> {
    view: Bounds,
    cancel: &'a CancelToken,
    visit: &'a mut dyn FnMut(Element),
    /// Whether the current path has had a segment.
    has_moved: bool,
}

impl Collector<'_> {
    fn emit(&mut self, element: Element) {
        let (Element::Segment(a, b)
        | Element::ControlEdge(a, b)
        | Element::Dot(a @ b)
        | Element::ControlPoint(a @ b)) = element;
        if Bounds::around([a, b]).intersects(self.view) && !self.is_stopped() {
            (self.visit)(element);
        }
    }
}

impl PathSink for Collector<'_> {
    fn segment(&mut self, segment: &Segment) {
        self.has_moved = true;
        self.emit(Element::Segment(segment.from, segment.to));
    }

    fn end(&mut self, _start: Point, at: Point, _closed: bool) {
        if !std::mem::take(&mut self.has_moved) {
            self.emit(Element::Dot(at));
        }
    }

    fn is_stopped(&self) -> bool {
        self.cancel.is_cancelled()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::geometry::Transform;
    use crate::render::shape::{Oval, Part, Radius, Style};
    use crate::render::tests::shapes::shape;

    fn elements_of(geometry: Geometry, transform: Transform) -> Vec<Element> {
        let shape = shape(geometry, None, None, Style { transform, ..Style::default() });
        let (spec, mut all) = (CanvasSpec::default(), Vec::new());
        elements(&shape, &spec, spec.window(), 0.05, &CancelToken::default(), &mut |element| {
            all.push(element)
        });
        all
    }

    #[test]
    fn an_ideal_circle_of_any_size_is_a_few_accurate_segments() {
        for radius in [40.25, 5e8] {
            let center = Point::new(100.0, radius + 30.0);
            let (part, using, step) = (Part::Whole, None, None);
            let oval = Oval { center, radius: Radius::Circle(radius), part, using, step };
            let all = elements_of(Geometry::Oval(oval), Transform::IDENTITY);
            assert!((1..200).contains(&all.len()));
            for element in all {
                let Element::Segment(a, b) = element else { panic!("{element:?}") };
                let errors = [a, (a + b) / 2.0].map(|p| ((p - center).length() - radius).abs());
                assert!(errors[0] < 1e-5 && errors[1] <= 0.05, "{errors:?}");
            }
        }
    }

    #[test]
    fn an_ideal_curve_has_its_control_points_transformed_and_unsnapped() {
        let (a, b) = (Point::new(1.25, 2.0), Point::new(9.0, 4.5));
        let bezier = Geometry::Bezier { points: vec![a, b], using: None };
        let (a, b) = (a * 2.0, b * 2.0);
        let all = elements_of(bezier, Transform::scaling(2.0, 2.0));
        assert_eq!(all[..2], [Element::Segment(a, b), Element::ControlEdge(a, b)]);
        assert_eq!(all[2..], [a, b].map(Element::ControlPoint));
    }
}
