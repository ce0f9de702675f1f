//! The inside of a path, found on each sample line with an active edge table.

use std::cmp::Reverse;
use std::ops::Range;

use super::grid::Grid;
use super::runs::Run;
use crate::base::geometry::Point;
use crate::raster::FillRule;

struct Edge {
    lines: Range<usize>,
    /// The end with the smaller y, and the way from there to the other.
    low: Point,
    extent: Point,
    winding: i64,
    /// Where the edge crosses the current line.
    place: i64,
}

#[derive(Default)]
pub(super) struct Interior {
    pub rule: FillRule,
    waiting: Vec<Edge>,
    active: Vec<Edge>,
}

impl Interior {
    pub fn add_edge(&mut self, grid: &Grid, from: Point, to: Point) {
        let (low, high, winding) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
        let lines = grid.lines_between(low.y, high.y);
        if !lines.is_empty() {
            self.waiting.push(Edge { lines, low, extent: high - low, winding, place: 0 });
        }
    }

    /// Must come between the last edge and the first line.
    pub fn sort_edges(&mut self) {
        self.waiting.sort_unstable_by_key(|edge| Reverse(edge.lines.start));
    }

    /// Whether any edge is left to cross a line before this one.
    #[inline]
    pub fn starts_before(&self, line: usize) -> bool {
        !self.active.is_empty() || self.waiting.last().is_some_and(|edge| edge.lines.start < line)
    }

    /// Appends the runs of a line to `runs`. Lines must be asked for in order.
    pub fn read(&mut self, grid: &Grid, line: usize, runs: &mut Vec<Run>) {
        while let Some(edge) = self.waiting.pop_if(|edge| edge.lines.start <= line) {
            self.active.push(edge);
        }
        let y = grid.y_of(line);
        self.active.retain_mut(|edge| {
            // Dividing last makes a crossing between snapped corners exact when it is whole.
            let x = edge.low.x + (y - edge.low.y) * edge.extent.x / edge.extent.y;
            edge.place = grid.place_of(x);
            line < edge.lines.end
        });
        self.active.sort_unstable_by_key(|edge| edge.place);
        let mut winding = 0;
        for pair in self.active.windows(2) {
            winding += pair[0].winding;
            if self.rule.is_inside(winding) && pair[0].place < pair[1].place {
                runs.push((pair[0].place, pair[1].place));
            }
        }
    }
}
