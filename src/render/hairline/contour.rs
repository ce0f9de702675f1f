//! Draws one-pixel contours, each piece by the algorithm that its own statement would use.

use super::curve;
use super::interior::Vertices;
use super::oval::{Ends, HairlineOval, Parametric};
use super::pen::HairlinePen;
use super::sinks::Unobserved;
use crate::base::geometry::{Bounds, Pixel, Point, Radius, Snap, Transform};
use crate::raster::Sink;
use crate::render::contour::{Contour, EllipticArc, Piece};
use crate::render::shape::{BezierMethod, LineMethod, Oval, Part, Style, Sweep};

/// A tolerance in degrees, which keeps a pixel that lies exactly on the computed end of an arc.
const ANGLE_TOLERANCE: f64 = 1e-10;

/// A contour with its transform and snapping rule.
#[derive(Clone, Copy)]
pub(crate) struct HairlineContour<'a> {
    pub contour: &'a Contour,
    pub transform: &'a Transform,
    pub snap: Snap,
}

impl<'a> HairlineContour<'a> {
    pub fn new(contour: &'a Contour, style: &'a Style) -> Self {
        Self { contour, transform: &style.transform, snap: style.snap }
    }

    /// Returns the name of the algorithm that draws the first piece.
    pub fn algorithm_name(self) -> &'static str {
        let first = self.contour.walk().next();
        first.map_or(LineMethod::default().name(), |(from, piece)| self.algorithm_of(from, piece))
    }

    fn algorithm_of(self, from: Point, piece: &Piece) -> &'static str {
        match piece {
            Piece::Line(_) => LineMethod::default().name(),
            Piece::Quadratic(_) | Piece::Cubic(_) => "casteljau",
            Piece::Arc(arc, _) => {
                self.oval(from, arc).map_or("parametric", |it| it.algorithm_name())
            }
        }
    }

    /// Returns the end pixels of the contour's straight pieces.
    pub fn lines(self) -> impl Iterator<Item = [Pixel; 2]> {
        let straight = self.contour.walk().filter(|(_, piece)| matches!(piece, Piece::Line(_)));
        let ends = straight.map(|(from, piece)| [from, piece.end()]).chain(self.closing_line());
        ends.map(move |ends| ends.map(|end| self.pixel(end)))
    }

    pub(super) fn draw(self, pen: &mut HairlinePen, mut sink: &mut dyn Sink) {
        if !self.may_be_visible(sink) {
            return;
        }
        (pen.position, pen.may_continue) = (0, true);
        for (from, piece) in self.contour.walk() {
            if sink.is_cancelled() {
                return;
            }
            sink.name_piece(self.algorithm_of(from, piece));
            match piece {
                Piece::Line(to) => pen.line(self.pixel(from), self.pixel(*to), &mut sink),
                Piece::Quadratic(_) | Piece::Cubic(_) => self.bezier(from, piece, pen, sink),
                Piece::Arc(arc, to) => match self.oval(from, arc) {
                    Some(oval) => arc_of_oval(&oval, [from, *to].map(|p| self.pixel(p)), pen, sink),
                    None => self.parametric([from, *to], arc, pen, sink),
                },
            }
        }
        if let Some([from, to]) = self.closing_line().filter(|_| !sink.is_cancelled()) {
            sink.name_piece(LineMethod::default().name());
            pen.line(self.pixel(from), self.pixel(to), &mut sink);
        }
    }

    /// Adds the contour's pixels to a polygon for filling. `pen` must be solid.
    pub(super) fn collect_vertices(self, pen: &mut HairlinePen, vertices: &mut Vertices<'_>) {
        if !self.may_be_visible(vertices) {
            return;
        }
        let start = self.pixel(self.contour.start);
        vertices.plot(start);
        for (from, piece) in self.contour.walk() {
            if vertices.is_cancelled() {
                return;
            }
            match piece {
                Piece::Line(_) => {}
                Piece::Quadratic(_) | Piece::Cubic(_) => self.bezier(from, piece, pen, vertices),
                Piece::Arc(arc, to) => match self.oval(from, arc) {
                    Some(oval) => {
                        oval.vertices(vertices).into_iter().for_each(|it| vertices.plot(it))
                    }
                    None => self.parametric([from, *to], arc, pen, vertices),
                },
            }
            vertices.plot(self.pixel(piece.end()));
        }
        vertices.close(start);
    }

    fn pixel(self, point: Point) -> Pixel {
        self.snap.pixel(self.transform.apply(point))
    }

    fn may_be_visible(self, sink: &mut dyn Sink) -> bool {
        let hull = self.contour.hull().map(|point| self.transform.apply(point));
        Bounds::around(hull).grown(3.0).window().intersects(sink.cull_rect())
    }

    fn closing_line(self) -> Option<[Point; 2]> {
        let (end, start) = (self.contour.end(), self.contour.start);
        (self.contour.is_closed && end != start).then_some([end, start])
    }

    fn bezier(self, from: Point, piece: &Piece, pen: &mut HairlinePen, sink: &mut dyn Sink) {
        let control = [&[from], piece.points()].concat();
        curve::bezier(&control, BezierMethod::default(), self.transform, pen, sink);
    }

    /// Converts an arc to the oval that the `arc` statement would draw, unless snapping the centre
    /// would pull it away from its ends.
    fn oval(self, from: Point, arc: &EllipticArc) -> Option<HairlineOval> {
        let center = self.transform.apply(from + arc.to_center);
        let origin = Point::from(Snap::Round.pixel(center));
        let sweep =
            Sweep { from: arc.angles.0 - ANGLE_TOLERANCE, to: arc.angles.1 + ANGLE_TOLERANCE };
        if (center - origin).length() > 1e-6 || sweep.to - sweep.from > 359.999 {
            return None;
        }
        let [a, b] = arc.radii;
        let part = Part::Arc(sweep);
        let radius = if a == b { Radius::Circle(a) } else { Radius::Ellipse(a, b) };
        let oval = Oval { center: Point::default(), radius, part, using: None, step: None };
        let [x_axis, y_axis] = arc.frame.map(|axis| self.transform.apply_to_vector(axis));
        Some(HairlineOval::new(&oval, &Transform { x_axis, y_axis, origin }, self.snap))
    }

    fn parametric(
        self,
        ends: [Point; 2],
        arc: &EllipticArc,
        pen: &mut HairlinePen,
        sink: &mut dyn Sink,
    ) {
        let [start, end] = ends.map(|end| self.transform.apply(end));
        let [u, v] = arc.axes().map(|axis| self.transform.apply_to_vector(axis));
        let to_center = self.transform.apply_to_vector(arc.to_center);
        let center = start + to_center;
        let (first, last) = arc.angles;
        let ellipse = Parametric { center: Pixel::default(), u, v, sweep: None };
        ellipse.report_start(center, sink);
        let hull = [start, end, center + u + v, center + u - v, center - u + v, center - u - v];
        let point_at = |angle| Some(center + ellipse.offset(angle));
        curve::draw(&hull, &|angle, _| point_at(angle), pen, sink, |hull, chain| {
            let (center, mut from) = (hull[0] + to_center, (hull[0], first));
            for quarter in 1..=4 {
                let angle = first + (last - first) * f64::from(quarter) / 4.0;
                let to =
                    (if quarter == 4 { hull[1] } else { center + ellipse.offset(angle) }, angle);
                ellipse.flatten(center, from, to, chain);
                from = to;
            }
        });
    }
}

/// Draws an arc's pixels, and joins them to its snapped ends, where the adjacent pieces are.
fn arc_of_oval(
    oval: &HairlineOval,
    [from, to]: [Pixel; 2],
    pen: &mut HairlinePen,
    sink: &mut dyn Sink,
) {
    if pen.dashes.is_none() && !oval.bounds().intersects(sink.cull_rect()) {
        return;
    }
    let start = pen.position;
    let center = oval.center;
    let dashes = pen.dashes.as_ref().map(|dashes| dashes.starting_at(start));
    let dot = Ends { first: center, last: center, steps: 0 };
    let Ends { first, last, steps } = oval.draw(dashes.as_ref(), sink).unwrap_or(dot);
    for (from, to, position) in [(from, first, start), (last, to, start + steps)] {
        pen.position = position;
        if from != to && !sink.is_cancelled() {
            pen.line(from, to, &mut Unobserved::new(sink));
        }
    }
}
