//! A rectangle with round corners, as a contour.

use super::Style;
use crate::base::geometry::{Point, Snap, Transform, rect_corners};
use crate::render::contour::{Contour, EllipticArc, Piece};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RoundedRect {
    pub from: Point,
    pub to: Point,
    /// The corner radius: above 0, and at most half the shorter side.
    pub radius: f64,
}

impl RoundedRect {
    /// Returns the rectangle's outline, and the transform that is still to be applied to it.
    pub fn contour(&self, style: &Style, is_snapped: bool) -> (Contour, Transform) {
        let Self { from, to, radius } = *self;
        let corners = rect_corners(from, to);
        let transform = style.transform;
        if !is_snapped || !transform.preserves_axis_alignment() {
            return (contour(corners, [radius; 2], [radius; 2], style), transform);
        }
        // The corners' centres must be pixels, for their quarters to meet the sides.
        let corners = corners.map(|corner| Point::from(style.pixel_of(corner)));
        let real = [transform.x_axis, transform.y_axis].map(|axis| axis.length() * radius);
        let rounded = real.map(|radius| Snap::Round.coordinate(radius) as f64);
        let max_radii = [1, 3].map(|next| libm::floor((corners[next] - corners[0]).length() / 2.0));
        let insets = if real[0] == real[1] {
            [rounded[0].min(max_radii[0]).min(max_radii[1]); 2]
        } else {
            [rounded[0].min(max_radii[0]), rounded[1].min(max_radii[1])]
        };
        // The midpoint circle takes a fractional radius, and still starts from the rounded one.
        let radii = if insets == rounded && !style.draws_areas() { real } else { insets };
        (contour(corners, insets, radii, style), Transform::IDENTITY)
    }
}

/// Builds the outline. `insets` say how far short of a corner the first two sides stop.
fn contour(corners: [Point; 4], insets: [f64; 2], radii: [f64; 2], style: &Style) -> Contour {
    if insets.contains(&0.0) {
        let pieces = [1, 2, 3, 0].map(|next| Piece::Line(corners[next])).into();
        return Contour { start: corners[0], pieces, is_closed: true };
    }
    let frame = [1, 3].map(|next| corners[next] - corners[0]).map(|side| side / side.length());
    let [u, v] = [frame[0] * insets[0], frame[1] * insets[1]];
    let mut contour = Contour { is_closed: true, ..Contour::new(corners[0] + u) };
    let turns = [(1, u, v, 270.0), (2, v, -u, 0.0), (3, -u, -v, 90.0), (0, -v, u, 180.0)];
    for (corner, arriving, leaving, angle) in turns {
        let side_end = corners[corner] - arriving;
        // A side of no length is still a pixel, but a pen goes from one arc straight to the next.
        if !style.draws_areas() || (side_end - contour.end()).length() > 1e-6 {
            contour.pieces.push(Piece::Line(side_end));
        }
        let arc = EllipticArc { to_center: leaving, frame, radii, angles: (angle, angle + 90.0) };
        contour.pieces.push(Piece::Arc(Box::new(arc), corners[corner] + leaving));
    }
    contour
}
