//! A convex piece of a stroke, and its runs.

use std::ops::Range;

use super::disc::Disc;
use super::grid::{Grid, LineEdge, lanes_of, strips_of};
use super::runs::{Runs, Strips};
use super::simd::{LANES, Lanes};
use crate::base::geometry::{Bounds, Point, SAMPLE_BIAS};
use crate::base::simd::vectorised;

/// A bounding box, cut by up to three edges on the left and three on the right.
pub(super) struct ConvexPiece {
    bounds: Bounds,
    pub lines: Range<usize>,
    /// The left edges and the right edges, of which the first `counts` are in use.
    edges: [[LineEdge; 3]; 2],
    counts: [usize; 2],
}

impl ConvexPiece {
    #[inline(always)]
    pub fn new(grid: &Grid, bounds: Bounds) -> Self {
        let lines = grid.lines_between(bounds.min.y, bounds.max.y);
        Self { bounds, lines, edges: const { [[LineEdge::NONE; 3]; 2] }, counts: [0; 2] }
    }

    /// Adds an edge. The piece lies 90°, from +x towards +y, from `direction`. A horizontal edge is
    /// skipped, since the bounding box already cuts there.
    #[inline(always)]
    pub fn add_side(&mut self, grid: &Grid, through: Point, direction: Point) {
        if direction.y.abs() > 1e-12 {
            let side = usize::from(direction.y > 0.0);
            self.edges[side][self.counts[side]] =
                grid.line_edge(through - SAMPLE_BIAS, direction.x / direction.y);
            self.counts[side] += 1;
        }
    }

    #[inline(always)]
    fn left(&self) -> &[LineEdge] {
        &self.edges[0][..self.counts[0]]
    }

    #[inline(always)]
    fn right(&self) -> &[LineEdge] {
        &self.edges[1][..self.counts[1]]
    }

    /// Returns the innermost left and right edges at a height.
    pub fn sides_at(&self, y: f64) -> Option<[&LineEdge; 2]> {
        let order = |a: &&LineEdge, b: &&LineEdge| a.x_at(y).total_cmp(&b.x_at(y));
        Some([self.left().iter().max_by(order)?, self.right().iter().min_by(order)?])
    }

    /// Returns whether all but these left and right edges are well outside them at a height.
    pub fn is_bounded_only_by(&self, [left, right]: [&LineEdge; 2], y: f64) -> bool {
        let (min, max) = (left.x_at(y) - 1e-3, right.x_at(y) + 1e-3);
        self.left().iter().filter(|it| it.x_at(y) >= min).count() == 1
            && self.right().iter().filter(|it| it.x_at(y) <= max).count() == 1
    }

    /// Returns whether a single edge puts the piece wholly outside the view.
    fn is_outside(&self, view: Bounds) -> bool {
        let xs = |side: &LineEdge| [view.min.y, view.max.y].map(|y| side.x_at(y));
        self.left().iter().map(xs).any(|[a, b]| a.min(b) > view.max.x)
            || self.right().iter().map(xs).any(|[a, b]| a.max(b) < view.min.x)
    }

    /// Adds the piece's runs on some of its lines to `stroke`, intersected with `disc` if there is
    /// one.
    pub fn add_to(
        &self,
        stroke: &mut Strips,
        grid: &Grid,
        lines: Range<usize>,
        disc: Option<Disc>,
    ) {
        if lines.is_empty()
            || (lines.len() > 8 * LANES && self.is_outside(Bounds::of_window(grid.window)))
        {
            return;
        }
        let (first, last) =
            (grid.position_of(self.bounds.min.x), grid.position_of(self.bounds.max.x));
        vectorised!(simd => for strip in strips_of(&lines) {
            let mut left = Lanes::splat(simd, first);
            let mut right = Lanes::splat(simd, last).keep_lanes(lanes_of(&lines, strip));
            if let Some(disc) = disc {
                let (disc_left, disc_right) = disc.chords(grid, strip, simd);
                (left, right) = (left.max(disc_left), right.min(disc_right));
            }
            for side in self.left() {
                if !side.is_before(first, strip) {
                    left = left.max(grid.line_crossings(simd, side, strip));
                }
            }
            for side in self.right() {
                if !side.is_after(last, strip) {
                    right = right.min(grid.line_crossings(simd, side, strip));
                }
            }
            stroke.add(strip, &Runs::new(left, right), simd);
        });
    }
}
