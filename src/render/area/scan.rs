//! Sends an area to a sink, one row of pixels after another.

use super::coverage::{Accumulator, CoveredSpan, Layer};
use super::grid::Grid;
use super::interior::Interior;
use super::runs::{Run, Runs, merge};
use super::{Bounds, Region, Sampling};
use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::{Cell, Coverage, Given, Sink, begin, step};

/// A taller window is done in parts, which bounds the memory.
const MOST_LINES: i64 = 1 << 16;
/// Keeps places along a line far from overflow. No shape's visible part is near it.
const FURTHEST: i64 = 1 << 40;

/// Something to scan-convert.
pub(crate) struct Area<'a> {
    /// The pixel that is (0, 0) to `bounds` and `build`. If it moves with the shape, then moving
    /// by whole pixels changes no arithmetic.
    pub anchor: Pixel,
    pub bounds: Bounds,
    pub sampling: Sampling,
    /// Whether the outline is part of the inside, with no colour of its own.
    pub footprint: bool,
    /// Adds the shape to a region. It is called again for each part of a large window.
    pub build: &'a dyn Fn(&mut Region<'_>),
}

impl Area<'_> {
    /// Sends each pixel once. An observer gets `setup`, then a step for each row that has pixels.
    pub fn scan(&self, setup: &[Given<'_>], sink: &mut dyn Sink) {
        let columns: &[_] = match self.sampling {
            Sampling::Centres => &["y", "outline", "inside"],
            Sampling::Lines(_) => &["y", "spans", "outline", "inside"],
        };
        let lines = Given::new("samples", "", self.sampling.lines_per_row() as i64);
        begin!(sink, self.sampling.algorithm_name(), [setup, &[lines]].concat(), *columns);
        self.scan_window(self.window(sink), sink);
    }

    fn window(&self, sink: &dyn Sink) -> PixelRect {
        sink.window()
            .minus(self.anchor)
            .intersection(self.bounds.window().grown(1))
            .intersection(PixelRect::around_origin(FURTHEST))
    }

    fn scan_window(&self, window: PixelRect, sink: &mut dyn Sink) {
        if window.is_empty() || sink.halted() {
            return;
        }
        if window.max.y - window.min.y < MOST_LINES / self.sampling.lines_per_row() as i64 {
            let halted = || sink.halted();
            let mut region = Region::new(Grid::new(window, self.sampling), &halted);
            (self.build)(&mut region);
            let Region { grid, outline, interior, .. } = region;
            if !outline.overflowed {
                return self.send_rows(&grid, &outline, interior, sink);
            }
        }
        for half in halves(window) {
            self.scan_window(half, sink);
        }
    }

    fn send_rows(&self, grid: &Grid, outline: &Runs, mut interior: Interior, sink: &mut dyn Sink) {
        let per_row = self.sampling.lines_per_row();
        let mut sums = Accumulator::new(per_row);
        let (mut stroked, mut filled, mut row) = (Vec::new(), Vec::new(), Vec::new());
        interior.sort_edges();
        for (y, first_line) in (grid.window.min.y..).zip((0..grid.lines).step_by(per_row)) {
            let lines = first_line..first_line + per_row;
            let has_inside = interior.starts_before(lines.end);
            if !has_inside && !outline.any_on(lines.clone()) {
                continue;
            }
            for line in lines {
                outline.read(line, &mut stroked);
                filled.clear();
                if has_inside && !sink.halted() {
                    interior.read(grid, line, &mut filled);
                }
                if self.footprint {
                    filled.append(&mut stroked);
                    merge(&mut filled);
                }
                stroked.iter().for_each(|&run| sums.add(Layer::Outline, run));
                subtract(&filled, &stroked, |run| sums.add(Layer::Inside, run));
            }
            if sink.halted() {
                return;
            }
            sums.take_row(&mut row);
            self.send_row(y + self.anchor.y, &mut row, sink);
        }
    }

    fn send_row(&self, y: i64, row: &mut [CoveredSpan], sink: &mut dyn Sink) {
        for (first, last, _) in row.iter_mut() {
            (*first, *last) = (*first + self.anchor.x, *last + self.anchor.x);
        }
        if sink.observer().is_some() && !row.is_empty() {
            report_row(self.sampling, y, row, sink);
        }
        for &(first, last, coverage) in row.iter() {
            sink.cover(y, first, last, coverage);
        }
    }
}

/// Splits the rows, or the columns if there is just one row.
fn halves(window: PixelRect) -> [PixelRect; 2] {
    let (mut first, mut second) = (window, window);
    if window.min.y < window.max.y {
        first.max.y = window.min.y + (window.max.y - window.min.y) / 2;
        second.min.y = first.max.y + 1;
    } else {
        first.max.x = window.min.x + (window.max.x - window.min.x) / 2;
        second.min.x = first.max.x + 1;
    }
    [first, second]
}

/// Visits what is left of `runs` outside `holes`. Both are in order.
#[inline]
fn subtract(runs: &[Run], mut holes: &[Run], mut visit: impl FnMut(Run)) {
    for &(mut start, end) in runs {
        while let Some(&(hole_start, hole_end)) = holes.first().filter(|hole| hole.0 < end) {
            if start < hole_start {
                visit((start, hole_start));
            }
            start = start.max(hole_end);
            if hole_end > end {
                break;
            }
            holes = &holes[1..];
        }
        if start < end {
            visit((start, end));
        }
    }
}

fn report_row(sampling: Sampling, y: i64, row: &[CoveredSpan], sink: &mut dyn Sink) {
    let spans = |keep: &dyn Fn(Coverage) -> bool| -> Vec<(i64, i64)> {
        row.iter().filter(|span| keep(span.2)).map(|span| (span.0, span.1)).collect()
    };
    let amounts = |pick: fn(Coverage) -> u8| -> Vec<f64> {
        if row.iter().all(|span| pick(span.2) == 0) {
            return Vec::new();
        }
        row.iter().map(|span| (f64::from(pick(span.2)) / 2.55).round() / 100.0).collect()
    };
    let parts: [fn(Coverage) -> u8; 2] = [|coverage| coverage.outline, |coverage| coverage.inside];
    match sampling {
        Sampling::Centres => {
            let [outline, inside] = parts.map(|part| spans(&|coverage| part(coverage) > 0));
            step!(sink, [y, Cell::Spans(&outline), Cell::Spans(&inside)]);
        }
        Sampling::Lines(_) => {
            let (all, [outline, inside]) = (spans(&|_| true), parts.map(amounts));
            step!(sink, [y, Cell::Spans(&all), Cell::Reals(&outline), Cell::Reals(&inside)]);
        }
    }
}
