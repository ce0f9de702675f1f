//! Compares lists of points as the segments and polygons that they describe.

use std::collections::BTreeMap;

use super::{Point, sides};
use crate::base::sort;

/// An edge that only one of two polygons has.
pub(crate) struct UnmatchedEdge {
    pub ends: [Point; 2],
    /// Whether the edge is the first polygon's.
    pub is_in_first: bool,
}

/// Returns whether two points are within `tolerance` of each other in both coordinates.
fn are_close(a: Point, b: Point, tolerance: f64) -> bool {
    (a.x - b.x).abs() <= tolerance && (a.y - b.y).abs() <= tolerance
}

/// Returns the points without those that repeat the one before.
pub(crate) fn without_repeats(mut points: Vec<Point>, tolerance: f64) -> Vec<Point> {
    points.dedup_by(|a, b| are_close(*a, *b, tolerance));
    points
}

/// Returns whether two lists have the same points, in the same order or the opposite one.
pub(crate) fn is_same_segment(a: &[Point], b: &[Point], tolerance: f64) -> bool {
    let is_close = |(&a, &b): (&Point, &Point)| are_close(a, b, tolerance);
    a.len() == b.len()
        && (a.iter().zip(b).all(is_close) || a.iter().zip(b.iter().rev()).all(is_close))
}

/// Returns an edge by which two polygons differ as regions, or `None` if they are the same.
///
/// Each edge is split at every vertex on it, and opposite edges cancel. So the first vertex,
/// collinear vertices and slivers of no area do not matter. The time is quadratic.
pub(crate) fn unmatched_edge(a: &[Point], b: &[Point], tolerance: f64) -> Option<UnmatchedEdge> {
    let mut vertices = Vec::new();
    let mut index_of = |&point: &Point| {
        vertices.iter().position(|&it| are_close(it, point, tolerance)).unwrap_or_else(|| {
            vertices.push(point);
            vertices.len() - 1
        })
    };
    let polygons = [a, b].map(|points| points.iter().map(&mut index_of).collect::<Vec<_>>());

    // For each edge and polygon, the times that it runs forwards less the times that it runs back.
    let mut counts = BTreeMap::<_, [i64; 2]>::new();
    for (side, polygon) in polygons.iter().enumerate() {
        for (from, to) in sides(polygon).filter(|(from, to)| from != to) {
            for pair in vertices_along(&vertices, from, to, tolerance).windows(2) {
                let edge = [pair[0].min(pair[1]), pair[0].max(pair[1])];
                counts.entry(edge).or_default()[side] += if pair[0] < pair[1] { 1 } else { -1 };
            }
        }
    }
    let unmatched = |direction: i64| counts.iter().filter(move |(_, [a, b])| *a != b * direction);
    let direction = if unmatched(1).count() <= unmatched(-1).count() { 1 } else { -1 };
    let (edge, [in_first, in_second]) = unmatched(direction).next()?;
    let ends = edge.map(|index| vertices[index]);
    Some(UnmatchedEdge { ends, is_in_first: in_first.abs() >= in_second.abs() })
}

/// Returns the indices of the vertices on the edge between two of them, in order along it.
fn vertices_along(vertices: &[Point], from: usize, to: usize, tolerance: f64) -> Vec<usize> {
    let edge = vertices[to] - vertices[from];
    let offset = |index: usize| vertices[index] - vertices[from];
    let progress = |index: usize| offset(index).dot(edge);
    let is_on_edge = |&index: &usize| {
        (0.0..=progress(to)).contains(&progress(index))
            && edge.cross(offset(index)).abs() <= 2.0 * tolerance * edge.length()
    };
    let mut on_edge: Vec<_> = (0..vertices.len()).filter(is_on_edge).collect();
    sort::by(&mut on_edge, |&a, &b| progress(a).total_cmp(&progress(b)));
    on_edge
}
