//! Builds the paths of circles, ellipses, arcs and sectors.

use super::placement::{Placement, quantize};
use crate::base::geometry::{Bounds, Point, Radius, Snap};
use crate::render::area::{Curve, Path, TIE_BREAK};
use crate::render::shape::{Oval, Part};

/// A transformed oval: the points center + u·cos θ + v·sin θ. Affine transforms preserve this form.
pub(super) struct PlacedOval {
    pub center: Point,
    axes: [Point; 2],
    part: Part,
    is_exact: bool,
}

impl PlacedOval {
    pub fn new(oval: &Oval, placement: &Placement) -> Self {
        let (a, b) = oval.radius.semi_axes();
        let mut axes = [Point::new(a, 0.0), Point::new(0.0, b)]
            .map(|axis| placement.transform.apply_to_vector(axis));
        if placement.snap.is_some() {
            let is_circle = matches!(oval.radius, Radius::Circle(_)) && radius_of(axes).is_some();
            if !is_circle && placement.transform.preserves_axis_alignment() {
                let rounded = |v: f64| (Snap::Round.coordinate(v.abs()) as f64).copysign(v);
                axes = axes.map(|axis| Point::new(rounded(axis.x), rounded(axis.y)));
            }
        }
        if placement.breaks_ties {
            // A pixel centre on the pen's inner edge is then in, and one on its outer edge out, all
            // the way round. The ring is symmetric, and has no lone pixels at its tips.
            axes = axes.map(|axis| axis * (1.0 - TIE_BREAK / axis.length()).max(0.0));
        }
        Self {
            center: placement.place(oval.center),
            axes,
            part: oval.part,
            is_exact: placement.is_exact,
        }
    }

    /// Returns the radius, if the oval is one whole circle.
    pub fn full_circle_radius(&self) -> Option<f64> {
        radius_of(self.axes).filter(|_| self.part.partial_sweep().is_none())
    }

    /// Returns the way that a whole oval turns, as 1 or −1, if a pen follows it smoothly. At a
    /// sharper tip, or with a more extreme size, the pen may have to turn on the spot.
    pub fn smooth_turn(&self, half_width: f64) -> Option<f64> {
        let [u, v] = self.axes;
        // The least radius of curvature is b²/a, which is (ab)²/a³, and `size` is at least a.
        let (size, ab) = ((u.dot(u) + v.dot(v)).sqrt(), u.cross(v));
        let is_smooth = size < 1e5 && 16.0 * ab * ab > size * size * size;
        (self.part == Part::Whole && is_smooth && (0.125..=256.0).contains(&half_width))
            .then(|| ab.signum())
    }

    pub fn is_point(&self) -> bool {
        self.axes.iter().all(|&axis| quantize(axis) == Point::default())
    }

    pub fn bounds(&self) -> Bounds {
        let [u, v] = self.axes;
        let half_size = Point::new(Point::new(u.x, v.x).length(), Point::new(u.y, v.y).length());
        Bounds { min: self.center - half_size, max: self.center + half_size }
    }

    pub fn build_path(&self, path: &mut Path<'_>) {
        let (start, extent) = match self.part {
            Part::Whole => (0.0, 360.0),
            Part::Arc(sweep) | Part::Sector(sweep) if self.is_exact => {
                (sweep.start(), sweep.extent())
            }
            // An empty sweep becomes a tiny arc, so that its caps have a direction.
            Part::Arc(sweep) | Part::Sector(sweep) => {
                let min_extent = (1e-4 / self.bounds().longer_side().max(1.0)).to_degrees();
                (sweep.start(), sweep.extent().max(min_extent))
            }
        };
        let has_sides = matches!(self.part, Part::Sector(_)) && extent < 360.0;
        // Cutting at the axes gives every arc the same segments as the whole outline there.
        let (mut from, end) = (start, start + extent);
        while from < end {
            let to = ((from / 90.0).floor() * 90.0 + 90.0).min(end);
            let curve = Curve::arc(self.center, self.axes, from, to);
            if from == start {
                path.move_to(if has_sides { self.center } else { curve.start() });
                path.line_to(curve.start());
            }
            path.curve(curve);
            from = to;
        }
        if has_sides || extent == 360.0 { path.close() } else { path.end() }
    }
}

/// Returns the radius, if two semi-axes make a circle.
fn radius_of([u, v]: [Point; 2]) -> Option<f64> {
    let radius = u.length();
    ((radius - v.length()).abs() <= 1e-6 && u.dot(v).abs() <= 1e-6 * radius).then_some(radius)
}
