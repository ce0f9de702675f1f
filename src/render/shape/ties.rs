//! How `snap off` treats a pixel centre that lies on an edge, to within rounding errors.
//!
//! Fills, images and clips all give such a centre to the side towards +x, or towards +y if the edge
//! is level. That is the half-open rule of polygons, and it makes them tile.

use crate::base::geometry::Point;

/// How far past a pixel centre an edge may lie, along each axis, and still count as through it. An
/// error in y moves a shallow edge's crossing much further along x, so x is allowed more.
pub(crate) const TIE_TOLERANCE: Point = Point::new(1.0 / (1 << 23) as f64, 1.1e-10);

/// Moves a transformed vertex so that rounding errors decide no tie: onto a row that it all but
/// lies on, and a little towards −x.
pub(crate) fn settle_ties(vertex: Point) -> Point {
    let row = libm::round(vertex.y);
    let y = if (vertex.y - row).abs() <= TIE_TOLERANCE.y { row } else { vertex.y };
    Point::new(vertex.x - TIE_TOLERANCE.x, y)
}

/// Returns the offset from a pixel's centre at which an image with these axes is sampled, so that
/// the ties on its cells' borders fall as they do for vertices from `settle_ties`.
pub(crate) fn sample_offset(axes: [Point; 2]) -> Point {
    let has_level_edges = axes.iter().any(|axis| axis.y.abs() <= 1e-12 * axis.x.abs());
    Point::new(TIE_TOLERANCE.x, if has_level_edges { TIE_TOLERANCE.y } else { 0.0 })
}
