//! Builds the path of a contour, for `path` statements and rounded rectangles.

use super::placement::Placement;
use crate::base::geometry::{Point, sin_cos_degrees};
use crate::render::area::{Curve, Path, TIE_BREAK, unit};
use crate::render::contour::{Contour, EllipticArc, Piece};

pub(super) fn build_path(contour: &Contour, placement: &Placement, path: &mut Path<'_>) {
    let pieces = &contour.pieces;
    let is_loop = contour.is_closed && contour.end() == contour.start;
    // As on a circle, a tie is broken wherever there is only an arc for the pen to follow.
    let end_of = |index: usize| {
        let next = pieces.get(index + 1).or(pieces.first().filter(|_| is_loop));
        let arc = pieces[index].arc().filter(|_| next.is_none_or(|next| next.arc().is_some()));
        let inwards = arc.map(|arc| PlacedArc::new(arc, placement).inwards(arc.angles.1));
        placement.place(pieces[index].end()) + inwards.unwrap_or_default()
    };
    let mut at = placement.place(contour.start);
    if let Some(last) = pieces.len().checked_sub(1).filter(|_| is_loop) {
        at = end_of(last);
    } else if let Some(arc) = pieces.first().and_then(Piece::arc) {
        at = at + PlacedArc::new(arc, placement).inwards(arc.angles.0);
    }
    path.move_to(at);
    for (index, piece) in pieces.iter().enumerate() {
        if path.is_stopped() {
            return;
        }
        let end = end_of(index);
        path.corner();
        match piece {
            Piece::Line(_) => path.line_to(end),
            Piece::Quadratic(_) | Piece::Cubic(_) => {
                let points = piece.points().iter().map(|&point| placement.place(point));
                path.curve(Curve::bezier([at].into_iter().chain(points)));
            }
            Piece::Arc(arc, _) => PlacedArc::new(arc, placement).build_path(at, end, path),
        }
        at = end;
    }
    if contour.is_closed { path.close() } else { path.end() }
}

struct PlacedArc {
    axes: [Point; 2],
    angles: (f64, f64),
    breaks_ties: bool,
}

impl PlacedArc {
    fn new(arc: &EllipticArc, placement: &Placement) -> Self {
        let axes =
            arc.axes().map(|axis| placement.quantized(placement.transform.apply_to_vector(axis)));
        Self { axes, angles: arc.angles, breaks_ties: placement.breaks_ties }
    }

    fn radius_at(&self, angle: f64) -> Point {
        Point::on_ellipse(self.axes, angle)
    }

    /// Returns a tiny offset towards the centre, which avoids lone pixels at the tips of an aliased
    /// ring.
    fn inwards(&self, angle: f64) -> Point {
        unit(self.radius_at(angle)).filter(|_| self.breaks_ties).unwrap_or_default() * -TIE_BREAK
    }

    /// Appends the arc. Snapping has moved its ends, so it is bent to meet them, a little in each
    /// quadrant.
    fn build_path(&self, start: Point, end: Point, path: &mut Path<'_>) {
        let (first, last) = self.angles;
        let centers = [start - self.radius_at(first), end - self.radius_at(last)];
        let (mut from, mut at) = (first, start);
        while from < last {
            // A sliver beside an axis would have no direction.
            let axis = libm::floor(from / 90.0 + 1e-6) * 90.0 + 90.0;
            let (to, next) = if axis < last - 1e-4 {
                let shift = (centers[1] - centers[0]) * ((axis - first) / (last - first));
                (axis, centers[0] + shift + self.radius_at(axis) + self.inwards(axis))
            } else {
                (last, end)
            };
            // Measured from its middle, each part goes from c + u·cos − v·sin to c + u·cos + v·sin.
            let half = (to - from) / 2.0;
            let (sin, cos) = sin_cos_degrees(half);
            let u = self.radius_at(from + half);
            let center = (at + next) / 2.0 - u * cos;
            let v = (next - at) / (2.0 * sin);
            path.curve(Curve::arc(center, [u, v], -half, half));
            (from, at) = (to, next);
        }
    }
}
