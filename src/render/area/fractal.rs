//! The paths of fractals, without the pieces that are out of view or too small to matter.

use super::Placement;
use crate::base::geometry::Point;
use crate::raster::area::{Bounds, Detail, Path, is_bevelled, unit};
use crate::raster::fractal::{Curve, Next, Segment, Triangle, gasket};
use crate::render::shape::{FractalCurve, Join};

/// Generates a curve from (0, 0), so that where it stands changes no rounding.
fn whole(curve: &FractalCurve) -> Segment {
    Segment { from: Point::default(), to: curve.to - curve.from, depth: curve.depth }
}

/// Holds all that becomes of a segment, even after snapping.
#[inline]
fn hull(kind: Curve, segment: Segment, start: Point, placement: &Placement) -> Bounds {
    let corners = kind.hull(segment).map(|corner| placement.transform.apply_to_vector(corner));
    Bounds::around(corners).moved(start).grown(1.0)
}

pub(super) fn bounds(kind: Curve, curve: &FractalCurve, placement: &Placement) -> Bounds {
    hull(kind, whole(curve), placement.unsnapped(curve.from), placement)
}

pub(super) fn trace(kind: Curve, curve: &FractalCurve, placement: &Placement, path: &mut Path<'_>) {
    let start = placement.unsnapped(curve.from);
    // Dashes need the length of every piece, seen or not.
    let may_skip = !path.detail.measured;
    let mut whole = whole(curve);
    if may_skip && placement.snap.is_none() {
        whole.depth = visible_depth(kind, whole, placement, finest(&path.detail));
    }
    path.move_to(placement.settle(start));
    let _ = kind.generate(whole, &mut |piece| {
        if piece.depth > 0 {
            if path.is_stopped() {
                return Next::Stop;
            } else if !may_skip || hull(kind, piece, start, placement).meets(path.detail.view) {
                return Next::Enter;
            }
        }
        path.line_to(placement.settle(start + placement.transform.apply_to_vector(piece.to)));
        Next::Skip
    });
    path.end();
}

/// The size of a piece below which further levels change nothing that shows.
fn finest(detail: &Detail) -> f64 {
    // Angular joins settle more slowly than the curve, as each level turns some of them a new way.
    if detail.join == Join::Round { detail.tolerance } else { detail.tolerance / 8.0 }
}

/// The depth at which segments are shorter than `finest`, if the curve goes that deep.
fn visible_depth(kind: Curve, whole: Segment, placement: &Placement, finest: f64) -> u32 {
    // Each level of a C curve turns its segments by 45°, so levels are dropped in pairs.
    let (shrink, levels) = match kind {
        Curve::Koch => (3.0, 1),
        Curve::C => (2.0, 2),
    };
    let stretch = placement.transform.x_axis.length().max(placement.transform.y_axis.length());
    let (mut depth, mut size) = (whole.depth % levels, whole.to.length() * stretch);
    while depth < whole.depth && size > finest {
        (depth, size) = (depth + levels, size / shrink);
    }
    depth
}

/// Outlines each triangle, and makes it solid.
pub(super) fn trace_gasket(
    corners: [Point; 3],
    depth: u32,
    placement: &Placement,
    path: &mut Path<'_>,
) {
    let corners = corners.map(|corner| placement.unsnapped(corner));
    let may_merge = !path.detail.measured && placement.snap.is_none();
    let depth = if may_merge { depth.min(open_depth(corners, &path.detail)) } else { depth };
    let view = path.detail.view.grown(1.0);
    let mut latest = None;
    let _ = gasket::generate(Triangle { corners, depth }, &mut |piece| {
        if piece.depth > 0 && path.is_stopped() {
            return Next::Stop;
        } else if !Bounds::around(piece.corners).meets(view) {
            return Next::Skip;
        }
        let [a, b, c] = piece.corners.map(|corner| placement.settle(corner));
        if piece.depth > 0 && (a != b || b != c) {
            return Next::Enter;
        }
        if latest.replace([a, b, c]) != Some([a, b, c]) {
            path.solid_triangle([a, b, c]);
        }
        Next::Skip
    });
}

/// The depth beyond which going on would change nothing that shows.
fn open_depth([a, b, c]: [Point; 3], detail: &Detail) -> u32 {
    let sides = [b - a, c - b, a - c];
    let perimeter: f64 = sides.iter().map(|side| side.length()).sum();
    let directions = sides.map(|side| unit(side).unwrap_or_default());
    let turns = [0, 1, 2].map(|i| directions[i].dot(directions[(i + 1) % 3]));
    let (mut size, negligible) = if turns.iter().any(|&cos| is_bevelled(detail.join, cos)) {
        // The sides of smaller triangles stick out through a bevel.
        (perimeter / 2.0, finest(detail))
    } else {
        // The first hole is the triangle at half size. A pen that reaches its incentre closes it.
        let inradius = sides[0].cross(sides[1]).abs() / perimeter;
        (inradius / 2.0, detail.half_width.max(detail.tolerance / 2.0))
    };
    let mut depth = 0;
    while size > negligible {
        (depth, size) = (depth + 1, size / 2.0);
    }
    depth
}
