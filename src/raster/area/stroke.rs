//! Sweeps a pen along a path.
//!
//! The pen is a bar of the given width, held square to the path. What it covers between the ends
//! of a segment is a quadrilateral; corners add a join, and the ends of the path and of each dash
//! add a cap.

use std::f64::consts::SQRT_2;

use super::dash::Dashes;
use super::path::TOLERANCE;
use super::{Bounds, Detail, Path, Region, Segment, TIE_BREAK, Tracer, length, normal, unit};
use crate::geometry::Point;
use crate::shape::{Cap, Join, Style};

/// A miter longer than this many widths is bevelled, which happens at corners below about 29°.
const MITER_LIMIT: f64 = 4.0;
/// How far a butt cap reaches past the end of a path, so that it covers the end pixel.
const BUTT: f64 = 0.5;

#[derive(Clone, Debug)]
pub(crate) struct Pen {
    pub half_width: f64,
    cap: Cap,
    join: Join,
    dashes: Option<Dashes>,
}

impl Pen {
    pub fn new(style: &Style) -> Self {
        let dashes = Dashes::new(&style.dash, style.width, style.cap);
        Self { half_width: style.width / 2.0, cap: style.cap, join: style.join, dashes }
    }

    pub fn solid(self) -> Self {
        Self { dashes: None, ..self }
    }

    pub fn is_solid(&self) -> bool {
        self.dashes.is_none()
    }

    /// How far from the path the pen can leave a mark.
    pub fn reach(&self) -> f64 {
        let factor = match (self.join, self.cap) {
            (Join::Miter, _) => MITER_LIMIT,
            (_, Cap::Square) => SQRT_2,
            _ => 1.0,
        };
        self.half_width * factor + BUTT
    }

    /// Adds to a region's outline the stroke of whatever `trace` sends along a path.
    pub fn stroke(&self, region: &mut Region<'_>, trace: impl FnOnce(&mut Path<'_>)) {
        let mut stroker = Stroker::new(self, region);
        let edge = Detail::of_edge(stroker.view);
        let detail = Detail { half_width: self.half_width, measured: !self.is_solid(), ..edge };
        trace(&mut Path::new(&mut stroker, detail));
    }

    fn is_down_at(&self, distance: f64) -> bool {
        self.dashes.as_ref().is_none_or(|dashes| dashes.run_through(distance))
    }
}

/// A place on a path, with the path's direction there.
type Pose = (Point, Point);

/// Adds the stroke of each path that it follows to a region's outline.
pub(crate) struct Stroker<'a, 'r> {
    pen: &'a Pen,
    region: &'a mut Region<'r>,
    /// No part of a path outside these bounds can mark the region.
    view: Bounds,
    /// The direction in which the current path started, and its latest segment.
    so_far: Option<(Point, Segment)>,
}

impl Tracer for Stroker<'_, '_> {
    fn segment(&mut self, segment: &Segment) {
        let before = self.so_far.map(|(_, before)| before.arriving);
        let first_direction = self.so_far.map_or(segment.leaving, |(first, _)| first);
        self.so_far = Some((first_direction, *segment));
        if !Bounds::around([segment.from, segment.to]).meets(self.view) {
            return;
        }
        if let Some(arriving) = before.filter(|_| self.pen.is_down_at(segment.along.0)) {
            if segment.after_corner {
                self.join(segment.from, arriving, segment.leaving);
            } else {
                self.pivot(segment.from, arriving, segment.leaving);
            }
        }
        self.draw(segment);
    }

    fn end(&mut self, start: Point, at: Point, closed: bool) {
        let Some((leaving, last)) = self.so_far.take() else {
            return self.spot(at, closed);
        };
        let total = last.along.1;
        if closed && self.pen.is_down_at(0.0) && self.pen.is_down_at(total) {
            self.join(start, last.arriving, leaving);
        } else if self.pen.cap == Cap::Butt {
            self.draw(&straight(start - leaving * BUTT, leaving, (-BUTT, 0.0)));
            self.draw(&straight(last.to, last.arriving, (total, total + BUTT)));
        } else {
            if self.pen.is_down_at(0.0) {
                self.cap(self.pen.cap, (start, -leaving));
            }
            if self.pen.is_down_at(total) {
                self.cap(self.pen.cap, (last.to, last.arriving));
            }
        }
    }

    fn solid(&mut self, corners: [Point; 3]) {
        self.region.add_convex(corners);
    }

    fn is_stopped(&self) -> bool {
        self.region.is_stopped()
    }
}

impl<'a, 'r> Stroker<'a, 'r> {
    pub fn new(pen: &'a Pen, region: &'a mut Region<'r>) -> Self {
        Self { pen, view: region.view().grown(pen.reach()), region, so_far: None }
    }

    /// A disc as wide as the pen, with the pixel centres on its edge.
    pub fn dot(&mut self, at: Point) {
        self.region.add_ring(at, 0.0, self.pen.half_width + TIE_BREAK);
    }

    /// A path that goes nowhere shows its caps, or its joins if it is closed.
    fn spot(&mut self, at: Point, closed: bool) {
        let Pen { half_width, cap, join, .. } = *self.pen;
        let across = Point::new(1.0, 0.0);
        let half_length = match (closed, cap, join) {
            (true, _, Join::Round) | (false, Cap::Round, _) => return self.dot(at),
            (true, ..) | (false, Cap::Square, _) => half_width,
            (false, Cap::Butt, _) => BUTT,
        };
        self.sweep((at - across * half_length, across), (at + across * half_length, across));
    }

    /// Draws a segment, or the dashes on it.
    fn draw(&mut self, segment: &Segment) {
        let Some(dashes) = &self.pen.dashes else {
            return self.sweep((segment.from, segment.leaving), (segment.to, segment.arriving));
        };
        let (first, last) = segment.along;
        let (near, far) = self.distances_in_view(segment);
        for (start, end) in dashes.between(near, far) {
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

    /// The stretch of a segment whose dashes may be seen, as distances along the path.
    fn distances_in_view(&self, segment: &Segment) -> (f64, f64) {
        let (first, last) = segment.along;
        let chord = length(segment.to - segment.from);
        if chord < 16.0 {
            return (first, last);
        }
        let direction = (segment.to - segment.from) / chord;
        let turn = length(segment.leaving - direction) + length(segment.arriving - direction);
        let overhang = if self.pen.cap == Cap::Butt { 0.0 } else { 1.0 };
        let margin = self.pen.half_width * (overhang + 2.0 * turn);
        let along = self.region.view().corners().map(|p| (p - segment.from).dot(direction));
        let near = along.into_iter().fold(f64::INFINITY, f64::min) - margin;
        let far = along.into_iter().fold(f64::NEG_INFINITY, f64::max) + margin;
        let stretch = (last - first) / chord;
        ((first + near * stretch).max(first), (first + far * stretch).min(last))
    }

    /// What the bar covers as it moves from one pose to the next.
    fn sweep(&mut self, (from, leaving): Pose, (to, arriving): Pose) {
        let half = self.pen.half_width;
        let turn = arriving - leaving;
        if half * turn.dot(turn) > 16.0 * TOLERANCE || turn.dot(turn) > 1.0 {
            // The bar's tips would cut the corner, so it turns on the spot before and after.
            let direction = unit(to - from).unwrap_or(leaving);
            self.pivot(from, leaving, direction);
            self.sweep((from, direction), (to, direction));
            return self.pivot(to, direction, arriving);
        }
        let (first, second) = (normal(leaving) * half, normal(arriving) * half);
        // On a bend tighter than the pen is wide, the two bars cross at this multiple of `first`.
        let crossing = (to - from).cross(second) / first.cross(second);
        if crossing.abs() < 1.0 {
            let hub = from + first * crossing;
            self.region.add_convex([hub, from + first, to + second]);
            self.region.add_convex([hub, from - first, to - second]);
        } else {
            self.region.add_convex([from + first, to + second, to - second, from - first]);
        }
    }

    /// What the bar covers as it turns on the spot.
    fn pivot(&mut self, at: Point, before: Point, after: Point) {
        if length(after - before) * self.pen.half_width > 1e-8 {
            self.round_off(at, before, after);
            self.round_off(at, -before, -after);
        }
    }

    /// The slice of a disc that fills the outside of a turn.
    fn round_off(&mut self, at: Point, before: Point, after: Point) {
        let (from, to) = match before.cross(after) >= 0.0 {
            true => (-normal(before), -normal(after)),
            false => (normal(after), normal(before)),
        };
        self.region.add_wedge(at, self.pen.half_width, from, to);
    }

    fn join(&mut self, at: Point, before: Point, after: Point) {
        let (sin, cos) = (before.cross(after), before.dot(after));
        if sin == 0.0 && cos > 0.0 {
            return;
        }
        let outwards = -self.pen.half_width * sin.signum();
        let (first, second) = (normal(before) * outwards, normal(after) * outwards);
        let turns_back = sin.abs() < 1e-9 && cos < 0.0;
        match self.pen.join {
            Join::Round => self.round_off(at, before, after),
            // As at the end of a rectangle with no height, whose two corners are both here.
            Join::Miter if turns_back => self.cap(Cap::Square, (at, before)),
            Join::Bevel if turns_back => self.sweep((at, before), (at + before * BUTT, before)),
            // A miter is 1/cos(turn/2) widths long, and cos²(turn/2) = (1 + cos turn)/2.
            Join::Miter if (1.0 + cos) * MITER_LIMIT * MITER_LIMIT >= 2.0 => {
                let tip = (first + second) / (1.0 + cos);
                self.region.add_convex([at, at + first, at + tip, at + second]);
            }
            Join::Miter | Join::Bevel => self.region.add_convex([at, at + first, at + second]),
        }
    }

    fn cap(&mut self, cap: Cap, (at, outwards): Pose) {
        let half = self.pen.half_width;
        match cap {
            Cap::Butt => {}
            Cap::Round => self.region.add_wedge(at, half, -normal(outwards), normal(outwards)),
            Cap::Square => self.sweep((at, outwards), (at + outwards * half, outwards)),
        }
    }
}

fn straight(from: Point, direction: Point, along: (f64, f64)) -> Segment {
    let to = from + direction * (along.1 - along.0);
    Segment { from, to, leaving: direction, arriving: direction, along, after_corner: false }
}

/// The pose at a distance along the path, or at the nearer end of the segment.
fn pose_at(segment: &Segment, distance: f64) -> Pose {
    let Segment { from, to, leaving, arriving, along: (first, last), .. } = *segment;
    if distance <= first {
        (from, leaving)
    } else if distance >= last {
        (to, arriving)
    } else {
        let t = (distance - first) / (last - first);
        (from + (to - from) * t, unit(leaving + (arriving - leaving) * t).unwrap_or(leaving))
    }
}
