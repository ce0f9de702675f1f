//! Sweeps a pen along a path.
//!
//! The pen is a bar of the given width, held square to the path. What it covers between the ends
//! of a segment is a quadrilateral; corners add a join, and the ends of the path and of each dash
//! add a cap.

use super::path::TOLERANCE;
use super::pen::{BUTT, Pen, is_bevelled};
use super::{Bounds, Flattening, Path, PathSink, Region, Segment, TIE_BREAK, length, unit};
use crate::base::geometry::Point;
use crate::render::shape::{Cap, Join};

/// A place on a path, with the path's direction there.
type Pose = (Point, Point);

/// Adds the stroke of each path that it follows to a region's outline.
pub(crate) struct Stroker<'a, 'r> {
    pen: &'a Pen,
    region: &'a mut Region<'r>,
    /// No part of a path outside these bounds can mark the region.
    view: Bounds,
    /// The first and the latest segment of the current path.
    so_far: Option<(Segment, Segment)>,
}

impl PathSink for Stroker<'_, '_> {
    fn segment(&mut self, segment: &Segment) {
        let (first, before) = self.so_far.unzip();
        self.so_far = Some((first.unwrap_or(*segment), *segment));
        if !Bounds::around([segment.from, segment.to]).meets(self.view) {
            return;
        }
        if let Some(before) = before.filter(|_| self.pen.is_down_at(segment.along.0)) {
            self.connect(&before, segment);
        }
        self.draw(segment);
    }

    fn end(&mut self, start: Point, at: Point, closed: bool) {
        let Some((first, last)) = self.so_far.take() else {
            return self.spot(at, closed);
        };
        let (leaving, total) = (first.leaving, last.along.1);
        if closed && self.pen.is_down_at(0.0) && self.pen.is_down_at(total) {
            self.connect(&last, &first);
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

    /// Draws whatever `trace` sends along a path.
    pub fn follow(mut self, trace: impl FnOnce(&mut Path<'_>)) {
        let Pen { half_width, join, .. } = *self.pen;
        let measured = !self.pen.is_solid();
        let flattening =
            Flattening { half_width, join, measured, ..Flattening::of_edge(self.view) };
        trace(&mut Path::new(&mut self, flattening));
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
            (true, _, Join::Miter | Join::Bevel) | (false, Cap::Square, _) => half_width,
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
        let (near, far) = self.distances_in_view(segment, dashes.period);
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
    fn distances_in_view(&self, segment: &Segment, period: f64) -> (f64, f64) {
        let (first, last) = segment.along;
        let chord = length(segment.to - segment.from);
        if chord < 16.0 {
            return (first, last);
        }
        let direction = (segment.to - segment.from) / chord;
        let turn = length(segment.leaving - direction) + length(segment.arriving - direction);
        let half = self.pen.half_width;
        let overhang = if self.pen.cap == Cap::Butt { 0.0 } else { half };
        let ahead = self.region.view().corners().map(|p| (p - segment.from).dot(direction));
        let mut near = ahead.into_iter().fold(f64::INFINITY, f64::min);
        let mut far = ahead.into_iter().fold(f64::NEG_INFINITY, f64::max);
        let mut margin = overhang + 2.0 * half * turn;
        if segment.leaving == segment.arriving && overhang > 2.0 * period {
            // On a straight line, the caps of nearer dashes cover all that further ones would.
            (near, far, margin) = (near.min(chord), far.max(0.0), 2.0 * period);
        }
        let distance = |ahead: f64| first + ahead * (last - first) / chord;
        (distance(near - margin).max(first), distance(far + margin).min(last))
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
        let (first, second) = (leaving.normal() * half, arriving.normal() * half);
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
            true => (-before.normal(), -after.normal()),
            false => (after.normal(), before.normal()),
        };
        // Pixel centres on the rim are left out, or an even width would leave lone ones at the tips.
        self.region.add_wedge(at, (self.pen.half_width - TIE_BREAK).max(0.0), from, to);
    }

    fn connect(&mut self, before: &Segment, after: &Segment) {
        if after.after_corner {
            self.join(after.from, before.arriving, after.leaving);
        } else {
            self.pivot(after.from, before.arriving, after.leaving);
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
            Join::Round => self.round_off(at, before, after),
            // The two corners at the end of a rectangle with no height are both here.
            Join::Miter if turns_back && self.pen.draws_rectangle => {
                self.cap(Cap::Square, (at, before));
            }
            _ if turns_back => self.sweep((at, before), (at + before * BUTT, before)),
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
            Cap::Round => self.round_off(at, outwards, -outwards),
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
