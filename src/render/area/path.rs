//! Flattens lines and curves into segments that are straight to within a tolerance.

use super::curve::Controls;
use super::{Bounds, Curve, length};
use crate::base::geometry::Point;
use crate::render::shape::{Join, TIE_TOLERANCE};

/// How far a flattened edge may deviate from the true one, in pixels.
pub(crate) const TOLERANCE: f64 = 1.0 / 128.0;
/// Curves are not flattened more finely for a half-width above this. Such a pen pivots at the
/// segments' ends instead.
const MAX_HALF_WIDTH: f64 = 256.0;
/// A chord this near to its curve stands for it even at a pixel centre. It is well above
/// `TIE_TOLERANCE.y`, so that the top of a curve is one vertex and never a level edge.
const NEGLIGIBLE_DEVIATION: f64 = 2e-9;

/// One straight segment of a flattened path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub from: Point,
    pub to: Point,
    /// The unit tangent of the original path at `from`.
    pub start_tangent: Point,
    /// The unit tangent at `to`, which differs from `start_tangent` on a curve.
    pub end_tangent: Point,
    /// The distances of `from` and `to` along the path. Curves count only if
    /// `Flattening::needs_length`.
    pub distances: (f64, f64),
    /// Whether `from` is a corner, and not a point at which a curve was subdivided.
    pub after_corner: bool,
}

/// Receives the segments of flattened paths.
pub(crate) trait PathSink {
    fn segment(&mut self, segment: &Segment);

    /// Ends the current path. It had no segments if it never left `start`.
    fn end(&mut self, start: Point, last: Point, closed: bool);

    /// Adds a filled triangle to the stroke, for the gasket.
    fn solid_triangle(&mut self, _corners: [Point; 3]) {}

    fn is_stopped(&self) -> bool;
}

/// How accurately curves are flattened.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flattening {
    /// A part of a curve that stays outside these bounds may be replaced by its chord.
    pub view: Bounds,
    /// The largest deviation from the curve, in pixels.
    pub tolerance: f64,
    /// Half the pen's width. The tolerance also holds this far to either side of a curve.
    pub half_width: f64,
    pub join: Join,
    /// Whether distances along curves are needed, as they are for dashes.
    pub needs_length: bool,
    /// Whether curves are subdivided further, until no pixel centre lies between a part and its
    /// chord. The segments are then fit only for filling.
    pub is_exact: bool,
}

impl Flattening {
    /// Returns the settings for a path that is filled and not stroked.
    pub fn for_fill(view: Bounds) -> Self {
        Self {
            view,
            tolerance: TOLERANCE,
            half_width: 0.0,
            join: Join::Round,
            needs_length: false,
            is_exact: false,
        }
    }
}

/// A path builder that flattens as it goes, and sends the segments to a sink. Each subpath starts
/// with `move_to` and ends with `end` or `close`.
pub(crate) struct Path<'a> {
    sink: &'a mut dyn PathSink,
    pub flattening: Flattening,
    start: Point,
    current: Point,
    distance: f64,
    at_corner: bool,
}

impl<'a> Path<'a> {
    pub fn new(sink: &'a mut dyn PathSink, flattening: Flattening) -> Self {
        let start = Point::default();
        Self { sink, flattening, start, current: start, distance: 0.0, at_corner: false }
    }

    pub fn is_stopped(&self) -> bool {
        self.sink.is_stopped()
    }

    pub fn move_to(&mut self, start: Point) {
        (self.start, self.current, self.distance, self.at_corner) = (start, start, 0.0, false);
    }

    pub fn line_to(&mut self, to: Point) {
        let length = length(to - self.current);
        if length > 0.0 {
            let direction = (to - self.current) / length;
            self.at_corner = true;
            self.advance(to, (direction, direction), self.distance + length);
            self.at_corner = true;
        }
    }

    /// Makes the current point a corner, so that the next curve starts with a join.
    pub fn corner(&mut self) {
        self.at_corner = true;
    }

    /// Appends a curve that starts at the current point.
    pub fn curve(&mut self, curve: Curve) {
        match (curve.to_array::<3>(), curve.to_array::<4>()) {
            (Some(conic), _) => self.append_curve(conic),
            (_, Some(cubic)) => self.append_curve(cubic),
            _ => self.append_curve(curve),
        }
    }

    fn append_curve(&mut self, curve: Curve<impl Controls>) {
        let distance = self.distance + self.measure(&curve);
        self.flatten(curve, distance);
    }

    pub fn end(&mut self) {
        self.sink.end(self.start, self.current, false);
    }

    pub fn close(&mut self) {
        // A curve may come back to its start only to within rounding, which is no new side.
        if length(self.start - self.current) > 1e-6 {
            self.line_to(self.start);
        }
        self.sink.end(self.start, self.current, true);
    }

    /// Sends a whole subpath through some points.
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
        self.sink.solid_triangle(corners);
        self.polyline(corners, true);
    }

    fn measure(&self, curve: &Curve<impl Controls>) -> f64 {
        if self.flattening.needs_length { curve.length(&|| self.is_stopped()) } else { 0.0 }
    }

    /// Subdivides a curve until it is flat. Distances are handed down from the whole curve to its
    /// halves, and not summed from the segments, so that they do not depend on which parts are
    /// culled.
    fn flatten(&mut self, curve: Curve<impl Controls>, end_distance: f64) {
        if self.is_flat_enough(&curve) {
            if let Some(tangents) = curve.tangents() {
                self.advance(curve.end(), tangents, end_distance);
            } else if self.flattening.is_exact {
                self.advance(curve.end(), Default::default(), end_distance);
            }
        } else if let Some((first, second)) = curve.subdivide(&|| self.is_stopped()) {
            let middle_distance = (self.distance + self.measure(&first)).min(end_distance);
            self.flatten(first, middle_distance);
            self.distance = middle_distance;
            self.flatten(second, end_distance);
        }
        self.distance = end_distance;
    }

    #[inline(always)]
    fn is_flat_enough(&self, curve: &Curve<impl Controls>) -> bool {
        let Flattening { view, tolerance, half_width, is_exact, .. } = self.flattening;
        // An arc of length l that meets its chord at slope b deviates l·b/4 from it, and the edge
        // of a pen at distance h deviates a further h·b²/2.
        let chord = length(curve.end() - curve.start());
        let max_slope = curve.max_slope();
        let deviation =
            max_slope * (chord / 4.0 + half_width.min(MAX_HALF_WIDTH) * max_slope / 2.0);
        // No curve at all deviates more than twice as far as that arc.
        if deviation <= tolerance
            && !(is_exact
                && may_misplace_a_centre(curve.start(), curve.end(), 2.0 * deviation, view))
        {
            return true;
        }
        let bounds = curve.bounds();
        !bounds.intersects(view) || (bounds.longer_side() < tolerance / 8.0 && !is_exact)
    }

    fn advance(&mut self, to: Point, (start_tangent, end_tangent): (Point, Point), distance: f64) {
        self.sink.segment(&Segment {
            from: self.current,
            to,
            start_tangent,
            end_tangent,
            distances: (self.distance, distance),
            after_corner: self.at_corner,
        });
        (self.current, self.distance, self.at_corner) = (to, distance, false);
    }
}

/// Returns whether a pixel centre in view may lie between a chord and its curve, which is at most
/// `deviation` from it.
pub(super) fn may_misplace_a_centre(from: Point, to: Point, deviation: f64, view: Bounds) -> bool {
    if deviation <= NEGLIGIBLE_DEVIATION {
        return false;
    }
    let margin = deviation + TIE_TOLERANCE.x;
    let Bounds { min, max } = Bounds::around([from, to]).grown(margin);
    let chord = to - from;
    let reach = margin * length(chord) / chord.y.abs();
    let mut rows = min.y.max(view.min.y).ceil() as i64..=max.y.min(view.max.y).floor() as i64;
    rows.any(|y| {
        // For a level chord these sums are infinite or NaN, which leaves the box's own sides.
        let x = from.x + (y as f64 - from.y) * chord.x / chord.y;
        (x - reach).max(min.x).ceil() <= (x + reach).min(max.x)
    })
}
