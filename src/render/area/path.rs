//! Turns lines and curves into segments that are straight to within a tolerance.

use super::curve::Controls;
use super::{Bounds, Curve, length};
use crate::base::geometry::Point;
use crate::render::shape::Join;

/// How far the edge of an area may stray from the true one, in pixels.
pub(crate) const TOLERANCE: f64 = 1.0 / 128.0;
/// Curves are not cut finer for pens wider than this, which pivot at the segments' ends instead.
const WIDEST_FOLLOWED: f64 = 256.0;

/// A short stretch of a path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub from: Point,
    pub to: Point,
    /// The path's true direction at `from`, as a unit vector.
    pub leaving: Point,
    /// Likewise at `to`. It differs from `leaving` on a curve.
    pub arriving: Point,
    /// How far along the path `from` and `to` are. Curves count only if `Flattening::measured`.
    pub along: (f64, f64),
    /// Whether `from` is a corner, and not a place where a curve was cut.
    pub after_corner: bool,
}

/// Follows a path.
pub(crate) trait PathSink {
    fn segment(&mut self, segment: &Segment);

    /// The path ends. It had no segments if it never left `start`.
    fn end(&mut self, start: Point, at: Point, closed: bool);

    /// The inside of this triangle counts as part of the line drawn.
    fn solid(&mut self, _corners: [Point; 3]) {}

    fn is_stopped(&self) -> bool;
}

/// How faithful the segments must be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flattening {
    /// A stretch that stays out of these bounds may be replaced by its chord.
    pub view: Bounds,
    /// In pixels.
    pub tolerance: f64,
    /// The tolerance also holds this far to either side of a curve.
    pub half_width: f64,
    pub join: Join,
    /// Whether anyone needs the distance along curves.
    pub measured: bool,
}

impl Flattening {
    /// For a path that no pen follows.
    pub fn of_edge(view: Bounds) -> Self {
        Self { view, tolerance: TOLERANCE, half_width: 0.0, join: Join::Round, measured: false }
    }
}

/// Sends any number of paths to a sink. Each starts with `move_to` and ends with `end` or `close`.
pub(crate) struct Path<'a> {
    sink: &'a mut dyn PathSink,
    pub flattening: Flattening,
    start: Point,
    at: Point,
    distance: f64,
    at_corner: bool,
}

impl<'a> Path<'a> {
    pub fn new(sink: &'a mut dyn PathSink, flattening: Flattening) -> Self {
        let start = Point::default();
        Self { sink, flattening, start, at: start, distance: 0.0, at_corner: false }
    }

    pub fn is_stopped(&self) -> bool {
        self.sink.is_stopped()
    }

    pub fn move_to(&mut self, start: Point) {
        (self.start, self.at, self.distance, self.at_corner) = (start, start, 0.0, false);
    }

    pub fn line_to(&mut self, to: Point) {
        let length = length(to - self.at);
        if length > 0.0 {
            let direction = (to - self.at) / length;
            self.at_corner = true;
            self.advance(to, (direction, direction), self.distance + length);
            self.at_corner = true;
        }
    }

    /// Makes a join of the place where the next curve starts.
    pub fn corner(&mut self) {
        self.at_corner = true;
    }

    /// Goes on along a curve that starts where the path now is.
    pub fn curve(&mut self, curve: Curve) {
        match (curve.fixed::<3>(), curve.fixed::<4>()) {
            (Some(conic), _) => self.follow(conic),
            (_, Some(cubic)) => self.follow(cubic),
            _ => self.follow(curve),
        }
    }

    fn follow(&mut self, curve: Curve<impl Controls>) {
        let distance = self.distance + self.measure(&curve);
        self.flatten(curve, distance);
    }

    pub fn end(&mut self) {
        self.sink.end(self.start, self.at, false);
    }

    pub fn close(&mut self) {
        // A curve may come back to its start only to within rounding, which is no new side.
        if length(self.start - self.at) > 1e-6 {
            self.line_to(self.start);
        }
        self.sink.end(self.start, self.at, true);
    }

    /// One whole path through some points.
    pub fn polyline(&mut self, points: impl IntoIterator<Item = Point>, closed: bool) {
        let mut points = points.into_iter();
        let Some(start) = points.next() else { return };
        self.move_to(start);
        for point in points {
            if self.is_stopped() {
                return;
            }
            self.line_to(point);
        }
        if closed { self.close() } else { self.end() }
    }

    pub fn solid_triangle(&mut self, corners: [Point; 3]) {
        self.sink.solid(corners);
        self.polyline(corners, true);
    }

    fn measure(&self, curve: &Curve<impl Controls>) -> f64 {
        if self.flattening.measured { curve.length(&|| self.is_stopped()) } else { 0.0 }
    }

    /// Distances are handed down from the whole curve to its halves, and not added up from the
    /// segments, so that they do not depend on which stretches are out of view.
    fn flatten(&mut self, curve: Curve<impl Controls>, end_distance: f64) {
        if self.chord_will_do(&curve) {
            if let Some(directions) = curve.directions() {
                self.advance(curve.end(), directions, end_distance);
            }
        } else if let Some((first, second)) = curve.halves(&|| self.is_stopped()) {
            let middle_distance = (self.distance + self.measure(&first)).min(end_distance);
            self.flatten(first, middle_distance);
            self.distance = middle_distance;
            self.flatten(second, end_distance);
        }
        self.distance = end_distance;
    }

    #[inline(always)]
    fn chord_will_do(&self, curve: &Curve<impl Controls>) -> bool {
        let Flattening { view, tolerance, half_width, .. } = self.flattening;
        let bounds = curve.bounds();
        if !bounds.meets(view) || bounds.longer_side() < tolerance / 8.0 {
            return true;
        }
        // An arc of length l that meets its chord at slope b strays l·b/4 from it, and the edge of
        // a pen at distance h strays a further h·b²/2.
        let (chord, bend) = (length(curve.end() - curve.start()), curve.bend());
        bend * (chord / 4.0 + half_width.min(WIDEST_FOLLOWED) * bend / 2.0) <= tolerance
    }

    fn advance(&mut self, to: Point, (leaving, arriving): (Point, Point), distance: f64) {
        self.sink.segment(&Segment {
            from: self.at,
            to,
            leaving,
            arriving,
            along: (self.distance, distance),
            after_corner: self.at_corner,
        });
        (self.at, self.distance, self.at_corner) = (to, distance, false);
    }
}
