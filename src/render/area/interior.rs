//! The fill of a path, found on each strip of sample lines with an active edge table.

use std::cmp::Reverse;
use std::ops::Range;

use fearless_simd::Simd;

use super::disc::Disc;
use super::grid::{Grid, LineEdge, lanes_of};
use super::runs::Runs;
use super::simd::{LANES, Lanes, Positions, sort};
use crate::base::geometry::Point;
use crate::raster::FillRule;

struct Edge {
    lines: Range<usize>,
    line: LineEdge,
    /// The end with the smaller y.
    low: Point,
    /// The vector from `low` to the other end.
    extent: Point,
    /// Whether the path runs along this edge towards +y.
    ascends: bool,
}

#[derive(Default)]
pub(super) struct Interior {
    pub rule: FillRule,
    /// A disc that is filled instead of any edges.
    pub disc: Option<Disc>,
    edges: Vec<Edge>,
    /// The edge table: the first line and the index of each edge that is not yet active.
    edge_table: Vec<(u32, u32)>,
    active: Vec<u32>,
    /// Twice the position of each crossing, plus 1 if its edge ascends.
    crossings: Vec<Positions>,
    /// For each entry of `crossings`, a bit mask of the lanes in use.
    used: Vec<u32>,
}

impl Interior {
    pub fn add_edge(&mut self, grid: &Grid, from: Point, to: Point) {
        let ascends = from.y < to.y;
        let (low, high) = if ascends { (from, to) } else { (to, from) };
        let lines = grid.lines_between(low.y, high.y);
        let extent = high - low;
        if !lines.is_empty() {
            let line = grid.line_edge(low, extent.x / extent.y);
            self.edge_table.push((lines.start as u32, self.edges.len() as u32));
            self.edges.push(Edge { lines, line, low, extent, ascends });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.disc.is_none() && self.edges.is_empty()
    }

    /// Sorts the edge table. Call it after the last `add_edge` and before the first `read`.
    pub fn sort_edges(&mut self) {
        // A stable sort is quick on the long ascents and descents of a flattened curve.
        self.edge_table.sort_by_key(|&(line, _)| Reverse(line));
    }

    /// Appends the runs of a strip to `runs`, in order. Strips must be asked for in order.
    #[inline(always)]
    pub fn read(
        &mut self,
        grid: &Grid,
        strip: usize,
        runs: &mut Vec<Runs>,
        is_cancelled: &dyn Fn() -> bool,
        simd: impl Simd,
    ) {
        if let Some(disc) = self.disc {
            let (left, right) = disc.chords(grid, strip, simd);
            return runs.push(Runs::new(left, right));
        }
        let end = (strip + 1) * LANES;
        while let Some((_, edge)) = self.edge_table.pop_if(|(line, _)| (*line as usize) < end) {
            self.active.push(edge);
        }
        if self.active.is_empty() {
            return;
        }
        self.find_crossings(grid, strip, simd);
        self.active.retain(|&edge| self.edges[edge as usize].lines.end > end);
        // Two crossings of a closed path are an entry and an exit by either rule.
        let mut may_be_inner = self.rule == FillRule::NonZero && self.crossings.len() > 3;
        loop {
            sort(
                &mut self.crossings,
                is_cancelled,
                #[inline(always)]
                |a, b| a.compare_exchange(b, simd),
            );
            if !(std::mem::take(&mut may_be_inner) && self.drop_inner_crossings(simd)) {
                break;
            }
        }
        for pair in self.crossings.chunks_exact(2) {
            runs.push(Runs::new(pair[0].load(simd) >> 1, pair[1].load(simd) >> 1));
        }
    }

    #[inline(always)]
    fn find_crossings(&mut self, grid: &Grid, strip: usize, simd: impl Simd) {
        self.crossings.clear();
        self.used.clear();
        for &edge in &self.active {
            let Edge { ref lines, ref line, low, extent, ascends } = self.edges[edge as usize];
            let lanes = lanes_of(lines, strip);
            let bits = (u32::MAX >> (LANES - lanes.len())) << lanes.start;
            // Dividing last makes a crossing between snapped corners exact when it is whole.
            let positions = grid.crossings(
                simd,
                line,
                strip,
                #[inline(always)]
                |y| (y - low.y) * extent.x / extent.y + low.x,
            );
            let positions = positions.max(Lanes::splat(simd, 0)).min(Lanes::splat(simd, grid.end));
            let found =
                (positions + positions + Lanes::splat(simd, ascends.into())).keep_lanes(lanes);
            // Packing short edges into a vector's free lanes leaves less to sort.
            match (0..self.used.len()).rev().take(4).find(|&it| self.used[it] & bits == 0) {
                Some(it) => {
                    self.used[it] |= bits;
                    self.crossings[it] = (self.crossings[it].load(simd) & found).store();
                }
                None => {
                    self.used.push(bits);
                    self.crossings.push(found.store());
                }
            }
        }
    }

    /// Applies the non-zero rule: keeps only the crossings at which the winding number leaves 0 or
    /// returns to it. Returns whether any were dropped.
    #[inline(always)]
    fn drop_inner_crossings(&mut self, simd: impl Simd) -> bool {
        let (zero, one) = (Lanes::splat(simd, 0), Lanes::splat(simd, 1));
        let (mut winding, mut dropped) = (zero, zero);
        for positions in &mut self.crossings {
            let (before, crossing) = (winding, positions.load(simd));
            winding = winding + (crossing & one) + (crossing & one) - one;
            let is_inner =
                before.differs(zero) & winding.differs(zero) & crossing.is_at_least(zero);
            (dropped, *positions) = (dropped | is_inner, (crossing | is_inner).store());
        }
        dropped.any()
    }
}
