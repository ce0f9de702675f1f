//! Builds the paths of fractals, culling the parts that are out of view or too small to see.

use super::placement::Placement;
use crate::base::geometry::{Bounds, Point};
use crate::raster::fractal::{Segment, gasket};
use crate::render::area::{Flattening, Path, is_bevelled, unit};
use crate::render::shape::{FractalCurve, FractalKind, Join};

/// Returns the curve's initial segment, moved to (0, 0) so that its position changes no rounding.
fn initial_segment(curve: &FractalCurve) -> Segment {
    Segment { from: Point::default(), to: curve.to - curve.from, depth: curve.depth }
}

/// Returns a bounding box of a segment's expansion to any depth, even after snapping.
#[inline]
fn hull(kind: FractalKind, segment: Segment, start: Point, placement: &Placement) -> Bounds {
    let corners = kind.hull(segment).map(|corner| placement.transform.apply_to_vector(corner));
    Bounds::around(corners).moved(start).grown(1.0)
}

pub(super) fn bounds(curve: &FractalCurve, placement: &Placement) -> Bounds {
    hull(curve.kind, initial_segment(curve), placement.unsnapped(curve.from), placement)
}

pub(super) fn build_path(curve: &FractalCurve, placement: &Placement, path: &mut Path<'_>) {
    let kind = curve.kind;
    let start = placement.unsnapped(curve.from);
    // Dashes need the length of every piece, seen or not.
    let may_skip = !path.flattening.needs_length;
    let mut initial = initial_segment(curve);
    if may_skip && placement.snap.is_none() {
        initial.depth = visible_depth(kind, initial, placement, min_feature_size(&path.flattening));
    }
    path.move_to(placement.place_computed(start));
    kind.generate(initial, &mut |piece| {
        if piece.depth > 0 {
            if path.is_stopped() {
                return false;
            } else if !may_skip
                || hull(kind, piece, start, placement).intersects(path.flattening.view)
            {
                return true;
            }
        }
        path.line_to(
            placement.place_computed(start + placement.transform.apply_to_vector(piece.to)),
        );
        false
    });
    path.end();
}

/// The size of a piece below which further levels change nothing that shows.
fn min_feature_size(flattening: &Flattening) -> f64 {
    // Angular joins settle more slowly than the curve, as each level turns some of them a new way.
    if flattening.join == Join::Round { flattening.tolerance } else { flattening.tolerance / 8.0 }
}

/// The depth at which segments are shorter than `min_feature_size`, if the curve goes that deep.
fn visible_depth(
    kind: FractalKind,
    initial: Segment,
    placement: &Placement,
    min_feature_size: f64,
) -> u32 {
    // Each level of a C curve turns its segments by 45°, so levels are dropped in pairs.
    let (shrink, levels) = match kind {
        FractalKind::Koch => (3.0, 1),
        FractalKind::C => (2.0, 2),
    };
    let scale = placement.transform.x_axis.length().max(placement.transform.y_axis.length());
    let (mut depth, mut size) = (initial.depth % levels, initial.to.length() * scale);
    while depth < initial.depth && size > min_feature_size {
        (depth, size) = (depth + levels, size / shrink);
    }
    depth
}

/// Sends each triangle of a Sierpiński gasket, both stroked and filled.
pub(super) fn build_gasket_path(
    corners: [Point; 3],
    depth: u32,
    placement: &Placement,
    path: &mut Path<'_>,
) {
    let corners = corners.map(|corner| placement.unsnapped(corner));
    let may_merge = !path.flattening.needs_length && placement.snap.is_none();
    let depth =
        if may_merge { depth.min(visible_gasket_depth(corners, &path.flattening)) } else { depth };
    let view = path.flattening.view.grown(1.0);
    let mut latest = None;
    gasket(corners, depth, &mut |corners, depth| {
        if (depth > 0 && path.is_stopped()) || !Bounds::around(corners).intersects(view) {
            return false;
        }
        let [a, b, c] = corners.map(|corner| placement.place_computed(corner));
        if depth > 0 && (a != b || b != c) {
            return true;
        }
        if latest.replace([a, b, c]) != Some([a, b, c]) {
            path.solid_triangle([a, b, c]);
        }
        false
    });
}

/// Returns the depth beyond which subdividing a gasket changes nothing visible.
fn visible_gasket_depth([a, b, c]: [Point; 3], flattening: &Flattening) -> u32 {
    let sides = [b - a, c - b, a - c];
    let perimeter: f64 = sides.iter().map(|side| side.length()).sum();
    let directions = sides.map(|side| unit(side).unwrap_or_default());
    let turns = [0, 1, 2].map(|i| directions[i].dot(directions[(i + 1) % 3]));
    let (mut size, negligible) = if turns.iter().any(|&cos| is_bevelled(flattening.join, cos)) {
        // The sides of smaller triangles stick out through a bevel.
        (perimeter / 2.0, min_feature_size(flattening))
    } else {
        // The first hole is the triangle at half size. A pen that covers its incentre closes it.
        let inradius = sides[0].cross(sides[1]).abs() / perimeter;
        (inradius / 2.0, flattening.half_width.max(flattening.tolerance / 2.0))
    };
    let mut depth = 0;
    while size > negligible {
        (depth, size) = (depth + 1, size / 2.0);
    }
    depth
}
