//! The stroker: converts a path to the convex pieces that a pen covers along it.
//!
//! The pen is a bar of the given width, held perpendicular to the path. What it covers between the
//! ends of a segment is a quadrilateral; corners add a join, and the ends of the path and of each
//! dash add a cap.

use super::path::TOLERANCE;
use super::pen::{BUTT_EXTENSION, Pen, is_bevelled};
use super::{Bounds, Flattening, Path, PathSink, Region, Segment, TIE_BREAK, length, unit};
use crate::base::geometry::Point;
use crate::render::shape::{Cap, Join};

/// A point on a path, and the unit tangent there.
type Pose = (Point, Point);

/// A path sink that adds each path's stroke to a region.
pub(crate) struct Stroker<'a, 'r> {
    pen: &'a Pen,
    region: &'a mut Region<'r>,
    /// No part of a path outside these bounds can affect the region.
    view: Bounds,
    /// The first and the latest segment of the current path.
    first_and_last: Option<(Segment, Segment)>,
}

impl PathSink for Stroker<'_, '_> {
    fn segment(&mut self, segment: &Segment) {
        let (first, before) = self.first_and_last.unzip();
        self.first_and_last = Some((first.unwrap_or(*segment), *segment));
        if !Bounds::around([segment.from, segment.to]).intersects(self.view) {
            return;
        }
        if let Some(before) = before.filter(|_| self.pen.is_in_dash(segment.distances.0)) {
            self.connect(&before, segment);
        }
        self.draw(segment);
    }

    fn end(&mut self, start: Point, at: Point, closed: bool) {
        let Some((first, last)) = self.first_and_last.take() else {
            return self.zero_length_path(at, closed);
        };
        let start_tangent = first.start_tangent;
        let total = last.distances.1;
        if closed && self.pen.is_in_dash(0.0) && self.pen.is_in_dash(total) {
            self.connect(&last, &first);
        } else if self.pen.cap == Cap::Butt {
            self.draw(&straight_segment(
                start - start_tangent * BUTT_EXTENSION,
                start_tangent,
                (-BUTT_EXTENSION, 0.0),
            ));
            self.draw(&straight_segment(
                last.to,
                last.end_tangent,
                (total, total + BUTT_EXTENSION),
            ));
        } else {
            if self.pen.is_in_dash(0.0) {
                self.cap(self.pen.cap, (start, -start_tangent));
            }
            if self.pen.is_in_dash(total) {
                self.cap(self.pen.cap, (last.to, last.end_tangent));
            }
        }
    }

    fn solid_triangle(&mut self, corners: [Point; 3]) {
        self.region.add_convex(corners);
    }

    fn is_stopped(&self) -> bool {
        self.region.is_stopped()
    }
}

impl<'a, 'r> Stroker<'a, 'r> {
    pub fn new(pen: &'a Pen, region: &'a mut Region<'r>) -> Self {
        Self { pen, view: region.view().grown(pen.outset()), region, first_and_last: None }
    }

    /// Strokes the paths that `build` sends.
    pub fn stroke(mut self, build: impl FnOnce(&mut Path<'_>)) {
        let flattening = self.flattening();
        build(&mut Path::new(&mut self, flattening));
    }

    /// Adds the stroke of a smooth, convex, closed path together with its inside, as one polygon:
    /// the stroke's outer edge. `turn` is 1 if the path turns from +x towards +y, and otherwise −1.
    pub fn stroke_and_fill_convex(self, turn: f64, build: impl FnOnce(&mut Path<'_>)) {
        let mut edge =
            PenEdge { offset: -turn * self.pen.half_width, corners: Vec::with_capacity(256) };
        build(&mut Path::new(&mut edge, self.flattening()));
        self.region.add_convex_polygon(&edge.corners);
    }

    fn flattening(&self) -> Flattening {
        let Pen { half_width, join, .. } = *self.pen;
        let needs_length = !self.pen.is_solid();
        Flattening { half_width, join, needs_length, ..Flattening::for_fill(self.view) }
    }

    /// Adds a disc as wide as the pen, including the pixel centres on its edge.
    pub fn dot(&mut self, at: Point) {
        self.region.add_ring(at, 0.0, self.pen.half_width + TIE_BREAK);
    }

    /// Strokes a path of zero length, which shows its caps, or its joins if it is closed.
    fn zero_length_path(&mut self, at: Point, closed: bool) {
        let Pen { half_width, cap, join, .. } = *self.pen;
        let across = Point::new(1.0, 0.0);
        let half_length = match (closed, cap, join) {
            (true, _, Join::Round) | (false, Cap::Round, _) => return self.dot(at),
            (true, _, Join::Miter | Join::Bevel) | (false, Cap::Square, _) => half_width,
            (false, Cap::Butt, _) => BUTT_EXTENSION,
        };
        self.sweep((at - across * half_length, across), (at + across * half_length, across));
    }

    /// Draws a segment, or the dashes on it.
    fn draw(&mut self, segment: &Segment) {
        let Some(dashes) = &self.pen.dashes else {
            return self
                .sweep((segment.from, segment.start_tangent), (segment.to, segment.end_tangent));
        };
        let (first, last) = segment.distances;
        let (start_in_view, end_in_view) = self.distances_in_view(segment, dashes.period);
        for (start, end) in dashes.between(start_in_view, end_in_view) {
            if self.is_stopped() {
                return;
            }
            let (tail, head) = (pose_at(segment, start), pose_at(segment, end));
            if start == end && self.pen.cap == Cap::Round {
                self.dot(head.0);
            } else if start == end || (start < last && end > first) {
                self.sweep(tail, head);
                if start >= first {
                    self.cap(self.pen.cap, (tail.0, -tail.1));
                }
                if end <= last {
                    self.cap(self.pen.cap, head);
                }
            }
        }
    }

    /// Returns the part of a segment whose dashes may be visible, as distances along the path.
    fn distances_in_view(&self, segment: &Segment, period: f64) -> (f64, f64) {
        let (first, last) = segment.distances;
        let chord = length(segment.to - segment.from);
        if chord < 16.0 {
            return (first, last);
        }
        let direction = (segment.to - segment.from) / chord;
        let turn =
            length(segment.start_tangent - direction) + length(segment.end_tangent - direction);
        let half = self.pen.half_width;
        let overhang = if self.pen.cap == Cap::Butt { 0.0 } else { half };
        let ahead = self.region.view().corners().map(|p| (p - segment.from).dot(direction));
        let mut start_in_view = ahead.into_iter().fold(f64::INFINITY, f64::min);
        let mut end_in_view = ahead.into_iter().fold(f64::NEG_INFINITY, f64::max);
        let mut margin = overhang + 2.0 * half * turn;
        if segment.start_tangent == segment.end_tangent && overhang > 2.0 * period {
            // On a straight line, the caps of nearer dashes cover all that further ones would.
            (start_in_view, end_in_view, margin) =
                (start_in_view.min(chord), end_in_view.max(0.0), 2.0 * period);
        }
        let distance = |ahead: f64| first + ahead * (last - first) / chord;
        (distance(start_in_view - margin).max(first), distance(end_in_view + margin).min(last))
    }

    /// Adds the area that the pen covers as it moves from one pose to the next.
    fn sweep(&mut self, (from, start_tangent): Pose, (to, end_tangent): Pose) {
        let half = self.pen.half_width;
        let turn = end_tangent - start_tangent;
        if half * turn.dot(turn) > 16.0 * TOLERANCE || turn.dot(turn) > 1.0 {
            // The bar's tips would cut the corner, so it turns on the spot before and after.
            let direction = unit(to - from).unwrap_or(start_tangent);
            self.pivot(from, start_tangent, direction);
            self.sweep((from, direction), (to, direction));
            return self.pivot(to, direction, end_tangent);
        }
        let (first, second) = (start_tangent.normal() * half, end_tangent.normal() * half);
        // On a bend tighter than the pen is wide, the two bars cross at this multiple of `first`.
        let crossing = (to - from).cross(second) / first.cross(second);
        let [a, b, c, d] = [from + first, to + second, to - second, from - first];
        if crossing.abs() < 1.0 {
            let hub = from + first * crossing;
            self.region.add_convex([hub, a, b]);
            self.region.add_convex([hub, c, d]);
        } else if crossing.abs() < 2.0 {
            // They nearly cross, so one side is so short that it may dent the quadrilateral.
            self.region.add_convex([a, b, c]);
            self.region.add_convex([a, c, d]);
        } else {
            self.region.add_convex([a, b, c, d]);
        }
    }

    /// Adds the area that the pen covers as it rotates about one point.
    fn pivot(&mut self, at: Point, before: Point, after: Point) {
        if length(after - before) * self.pen.half_width > 1e-8 {
            self.round_join(at, before, after);
            self.round_join(at, -before, -after);
        }
    }

    /// Adds the sector of a disc that fills the outside of a turn.
    fn round_join(&mut self, at: Point, before: Point, after: Point) {
        let (from, to) = if before.cross(after) >= 0.0 {
            (-before.normal(), -after.normal())
        } else {
            (after.normal(), before.normal())
        };
        // Pixel centres on the rim are left out, or an even width would leave lone ones at the tips.
        self.region.add_wedge(at, (self.pen.half_width - TIE_BREAK).max(0.0), from, to);
    }

    fn connect(&mut self, before: &Segment, after: &Segment) {
        if after.after_corner {
            self.join(after.from, before.end_tangent, after.start_tangent);
        } else {
            self.pivot(after.from, before.end_tangent, after.start_tangent);
        }
    }

    fn join(&mut self, at: Point, before: Point, after: Point) {
        let (sin, cos) = (before.cross(after), before.dot(after));
        if sin == 0.0 && cos > 0.0 {
            return;
        }
        let outwards = -self.pen.half_width * sin.signum();
        let (first, second) = (before.normal() * outwards, after.normal() * outwards);
        let turns_back = sin.abs() < 1e-9 && cos < 0.0;
        match self.pen.join {
            Join::Round => self.round_join(at, before, after),
            // The two corners at the end of a rectangle with no height are both here.
            Join::Miter if turns_back && self.pen.draws_rectangle => {
                self.cap(Cap::Square, (at, before));
            }
            _ if turns_back => self.sweep((at, before), (at + before * BUTT_EXTENSION, before)),
            join if is_bevelled(join, cos) => self.region.add_convex([at, at + first, at + second]),
            Join::Miter | Join::Bevel => {
                let tip = (first + second) / (1.0 + cos);
                self.region.add_convex([at, at + first, at + tip, at + second]);
            }
        }
    }

    fn cap(&mut self, cap: Cap, (at, outwards): Pose) {
        let half = self.pen.half_width;
        match cap {
            Cap::Butt => {}
            Cap::Round => self.round_join(at, outwards, -outwards),
            Cap::Square => self.sweep((at, outwards), (at + outwards * half, outwards)),
        }
    }
}

/// A path sink that collects the corners of one edge of a smooth path's stroke.
struct PenEdge {
    /// The distance from the path, along its normal.
    offset: f64,
    corners: Vec<Point>,
}

impl PathSink for PenEdge {
    fn segment(&mut self, segment: &Segment) {
        self.corners.push(segment.to + segment.end_tangent.normal() * self.offset);
    }

    fn end(&mut self, _start: Point, _last: Point, _closed: bool) {}

    /// Returns false: the part of a convex path that is in view is soon flattened.
    fn is_stopped(&self) -> bool {
        false
    }
}

fn straight_segment(from: Point, direction: Point, distances: (f64, f64)) -> Segment {
    let to = from + direction * (distances.1 - distances.0);
    Segment {
        from,
        to,
        start_tangent: direction,
        end_tangent: direction,
        distances,
        after_corner: false,
    }
}

/// The pose at a distance along the path, or at the nearer end of the segment.
fn pose_at(segment: &Segment, distance: f64) -> Pose {
    let Segment { from, to, start_tangent, end_tangent, distances: (first, last), .. } = *segment;
    if distance <= first {
        (from, start_tangent)
    } else if distance >= last {
        (to, end_tangent)
    } else {
        let t = (distance - first) / (last - first);
        (
            from + (to - from) * t,
            unit(start_tangent + (end_tangent - start_tangent) * t).unwrap_or(start_tangent),
        )
    }
}
