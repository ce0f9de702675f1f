//! A convex window, which Cyrus–Beck and Sutherland–Hodgman clip to.
//!
//! A polygon is convex if it turns the same way at every corner, and goes round only once. (A
//! pentagram does the first, but goes round twice.) Its inside is then what is inside every edge.
//! With an outward normal N and a point E of an edge, P is inside that edge when N·(E − P) ≥ 0.

use std::collections::VecDeque;

use crate::base::geometry::{Point, atan2_degrees, sides};

/// A polygon that has been checked to be convex.
pub(crate) struct ConvexWindow {
    pub(super) corners: Vec<Point>,
    /// 1 if the corners go round from +x towards +y, and otherwise −1.
    winding: f64,
}

/// The reason why a polygon cannot be a window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NotConvex {
    NoArea,
    /// The polygon turns the other way, or doubles back, at this corner.
    Dent(Point),
    CrossesItself,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub from: Point,
    /// The outward normal, which is as long as the edge.
    pub normal: Point,
}

impl ConvexWindow {
    pub fn new(vertices: &[Point]) -> Result<Self, NotConvex> {
        let corners = corners(vertices);
        let n = corners.len();
        if n < 3 {
            return Err(NotConvex::NoArea);
        }
        let turn = |i: usize| {
            let (u, v) = (corners[i] - corners[(i + n - 1) % n], corners[(i + 1) % n] - corners[i]);
            atan2_degrees(u.cross(v), u.dot(v))
        };
        if let Some(i) = (0..n).find(|&i| turn(i) == 180.0) {
            return Err(NotConvex::Dent(corners[i]));
        }
        let winding = ((0..n).map(turn).sum::<f64>() / 360.0).round();
        if winding.abs() != 1.0 {
            return Err(NotConvex::CrossesItself);
        }
        match (0..n).find(|&i| turn(i) * winding < 0.0) {
            Some(i) => Err(NotConvex::Dent(corners[i])),
            None => Ok(Self { corners, winding }),
        }
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = Edge> {
        let normal = |along: Point| Point::new(along.y, -along.x) * self.winding;
        sides(&self.corners).map(move |(from, to)| Edge { from, normal: normal(to - from) })
    }
}

impl Edge {
    /// Returns how far a point lies inside, times the edge's length. Negative means outside.
    pub fn distance(self, point: Point) -> f64 {
        self.normal.dot(self.from - point)
    }

    /// Returns where the line through `a` and `b` meets this edge's line. They must not be
    /// parallel.
    pub fn crossing(self, a: Point, b: Point) -> Point {
        let (da, db) = (self.distance(a), self.distance(b));
        self.point_on(a + (b - a) * da / (da - db))
    }

    /// Takes the rounding error out of a crossing, as far as an edge along an axis can.
    pub fn point_on(self, crossing: Point) -> Point {
        let x = if self.normal.y == 0.0 { self.from.x } else { crossing.x };
        Point::new(x, if self.normal.x == 0.0 { self.from.y } else { crossing.y })
    }
}

/// Returns the vertices without those that, within rounding, repeat a neighbour or lie on a
/// straight side.
fn corners(vertices: &[Point]) -> Vec<Point> {
    let rounding = 1e-14 * vertices.iter().map(|p| p.x.abs().max(p.y.abs())).fold(0.0, f64::max);
    let is_between = |a: Point, p: Point, b: Point| {
        let along = b - a;
        let t = (p - a).dot(along) / along.dot(along).max(f64::MIN_POSITIVE);
        (a + along * t.clamp(0.0, 1.0) - p).length() <= rounding
    };
    let mut kept = VecDeque::new();
    for &vertex in vertices {
        while kept.len() > 1 && is_between(kept[kept.len() - 2], kept[kept.len() - 1], vertex) {
            kept.pop_back();
        }
        kept.push_back(vertex);
    }
    // Do the same where the last vertex meets the first.
    while let n @ 3.. = kept.len() {
        if is_between(kept[n - 2], kept[n - 1], kept[0]) {
            kept.pop_back();
        } else if is_between(kept[n - 1], kept[0], kept[1]) {
            kept.pop_front();
        } else {
            break;
        }
    }
    kept.into()
}
