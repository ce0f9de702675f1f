//! Turns a finished region into spans of pixels, row by row and from left to right.

use fearless_simd::Simd;

use super::coverage::{Accumulator, Layer, RunExtent, single_layer_coverages};
use super::grid::{FRACTION_BITS, Grid};
use super::interior::Interior;
use super::region::Parts;
use super::runs::{Runs, Strips, merge_runs};
use super::simd::{ABSENT, LANES};
use super::trapezoid::Trapezoid;
use super::{MAX_SPANS, Sampling};
use crate::base::geometry::Pixel;
use crate::base::simd::vectorised;
use crate::raster::{Coverage, CoveredSpan};

/// `read` returns after about this many runs, so that its caller can poll the `CancelToken`.
const MAX_WORK: usize = 1 << 12;

/// Reads a finished region as spans of pixels.
pub(super) struct Rows<'a> {
    grid: Grid,
    stroke: &'a mut Strips,
    interior: &'a mut Interior,
    pub trapezoid: Option<Trapezoid<'a>>,
    stroke_is_fill: bool,
    /// The pixel in the first row and column of the grid.
    corner: Pixel,
    next_strip: usize,
    sums: Accumulator,
    /// Scratch space for one strip's runs of the stroke.
    stroke_runs: Vec<Runs>,
    /// Scratch space for one strip's runs of the stroke and fill together.
    stroke_and_fill: Vec<Runs>,
}

impl<'a> Rows<'a> {
    pub fn new(parts: &'a mut Parts, anchor: Pixel, stroke_is_fill: bool) -> Self {
        let &mut Parts { grid, ref mut stroke, ref mut interior, ref tall_piece } = parts;
        let has_fill = !interior.is_empty();
        let trapezoid =
            tall_piece.as_ref().and_then(|it| Trapezoid::split_off(it, stroke, has_fill, &grid));
        interior.sort_edges();
        let corner = grid.window.min.plus(anchor);
        let sums = Accumulator::new(&grid);
        Self {
            grid,
            stroke,
            interior,
            trapezoid,
            stroke_is_fill,
            corner,
            next_strip: 0,
            sums,
            stroke_runs: Vec::new(),
            stroke_and_fill: Vec::new(),
        }
    }

    /// Replaces `spans` with those of the next rows, stopping once there are `MAX_SPANS`. Returns
    /// whether any rows were left. After cancellation, the spans are invalid.
    pub fn read(&mut self, spans: &mut Vec<CoveredSpan>, is_cancelled: &dyn Fn() -> bool) -> bool {
        let first = self.next_strip;
        let mut work = 0;
        spans.clear();
        vectorised!(simd => while self.next_strip < self.grid.strips() && spans.len() < MAX_SPANS && work < MAX_WORK {
            if self.trapezoid.is_some() && self.try_read_trapezoid(spans) {
                continue;
            }
            work += self.read_strip(self.next_strip, spans, is_cancelled, simd);
            self.next_strip += 1;
        });
        self.next_strip > first
    }

    /// Appends some of the trapezoid's spans and returns true, if its rows are the next.
    #[inline(never)]
    fn try_read_trapezoid(&mut self, spans: &mut Vec<CoveredSpan>) -> bool {
        let strips_per_row = self.grid.sampling.lines_per_row() / LANES;
        let is_next = |it: &&mut Trapezoid<'_>| it.rows.start * strips_per_row == self.next_strip;
        let Some(trapezoid) = self.trapezoid.as_mut().filter(is_next) else { return false };
        let layer = if self.stroke_is_fill { Layer::StrokeAndFill } else { Layer::Stroke };
        self.next_strip =
            strips_per_row * trapezoid.read(self.stroke, &self.grid, (self.corner, layer), spans);
        self.trapezoid.take_if(|it| it.rows.is_empty());
        true
    }

    /// Appends the spans of one strip, and returns the number of runs that it processed.
    #[inline(always)]
    fn read_strip(
        &mut self,
        strip: usize,
        spans: &mut Vec<CoveredSpan>,
        is_cancelled: &dyn Fn() -> bool,
        simd: impl Simd,
    ) -> usize {
        let Self { grid, corner, sums, stroke_and_fill, .. } = self;
        let mut stroke = self.stroke.read(strip, &mut self.stroke_runs, simd);
        stroke_and_fill.clear();
        self.interior.read(grid, strip, stroke_and_fill, is_cancelled, simd);
        let work = stroke_and_fill.len() + stroke.len();
        if !stroke.is_empty() && (self.stroke_is_fill || !stroke_and_fill.is_empty()) {
            stroke_and_fill.extend_from_slice(stroke);
            merge_runs(stroke_and_fill, is_cancelled, simd);
        }
        if self.stroke_is_fill {
            stroke = &[];
        }
        let corner = *corner;
        let span =
            |row, first, last, coverages| CoveredSpan::at(corner, row, first, last, coverages);
        let Sampling::Lines(lines) = grid.sampling else {
            for line in strip * LANES..grid.lines.min((strip + 1) * LANES) {
                for_each_aliased_run(
                    stroke,
                    stroke_and_fill,
                    line % LANES,
                    #[inline(always)]
                    |first, end, coverage| {
                        spans.push(span(line, first, end - 1, [coverage; 4]));
                    },
                );
            }
            return work;
        };
        let strips_per_row = lines as usize / LANES;
        let row = strip >> strips_per_row.trailing_zeros();
        if strips_per_row == 1 && (stroke.is_empty() || stroke_and_fill.is_empty()) {
            // In most rows no two runs share a pixel, so there is nothing to add up.
            let (layer, all) = if stroke_and_fill.is_empty() {
                (Layer::Stroke, stroke)
            } else {
                (Layer::StrokeAndFill, &stroke_and_fill[..])
            };
            let first_span = spans.len();
            let mut last_covered = -1;
            let mut are_disjoint = true;
            for runs in all {
                let Some(extent) = RunExtent::of(runs, simd) else { continue };
                are_disjoint = extent.first > last_covered && extent.is_narrow();
                if !are_disjoint {
                    break;
                }
                extent.sum(
                    runs,
                    simd,
                    #[inline(always)]
                    |first, last, sums| {
                        let coverages = single_layer_coverages(layer, sums, LANES);
                        spans.push(span(row, first, last.min(extent.last), coverages));
                    },
                );
                last_covered = extent.last;
            }
            if are_disjoint {
                return work;
            }
            spans.truncate(first_span);
        }
        for (layer, all) in [(Layer::Stroke, stroke), (Layer::StrokeAndFill, stroke_and_fill)] {
            // With one strip to a row, a layer that is left out is taken to equal the stroke.
            let all = if all.is_empty() && strips_per_row > 1 { stroke } else { all };
            for runs in all {
                sums.add(layer, runs, simd);
            }
        }
        if (strip + 1) & (strips_per_row - 1) == 0 {
            let end = (grid.end >> FRACTION_BITS) - 1;
            sums.take_row(
                #[inline(always)]
                |first, last, coverages| spans.push(span(row, first, last.min(end), coverages)),
            );
        }
        work
    }
}

/// Visits the start and end of each run on an aliased shape's line, in order. `stroke_and_fill`
/// contains the stroke, or else is empty.
#[inline(always)]
fn for_each_aliased_run(
    stroke: &[Runs],
    stroke_and_fill: &[Runs],
    lane: usize,
    mut visit: impl FnMut(i32, i32, Coverage),
) {
    const INTERIOR: Coverage = Coverage { outline: 0, interior: 255 };
    let run = |runs: &Runs| (runs.left.0[lane], runs.right.0[lane]);
    if let ([only], []) = (stroke, stroke_and_fill) {
        let (left, right) = run(only);
        return if left != ABSENT {
            visit(left, right, Coverage::of_outline(255))
        };
    }
    let mut stroke = stroke.iter().map(run).filter(|run| run.0 != ABSENT).peekable();
    for (mut start, end) in stroke_and_fill.iter().map(run).filter(|run| run.0 != ABSENT) {
        while let Some((left, right)) = stroke.next_if(|run| run.0 < end) {
            if start < left {
                visit(start, left, INTERIOR);
            }
            visit(left, right, Coverage::of_outline(255));
            start = right;
        }
        if start < end {
            visit(start, end, INTERIOR);
        }
    }
    stroke.for_each(|(left, right)| visit(left, right, Coverage::of_outline(255)));
}
