//! Turns a finished region into spans of pixels, row by row and from left to right.

use fearless_simd::Simd;

use super::coverage::{Accumulator, Layer, Spread, alone};
use super::grid::{FRACTION_BITS, Grid};
use super::interior::Interior;
use super::lanes::{ABSENT, LANES};
use super::runs::{Runs, Strips, unite};
use super::{Region, Sampling};
use crate::base::geometry::Pixel;
use crate::base::simd::vectorised;
use crate::raster::{Coverage, CoveredSpan};

/// A sink is sent about this many spans at a time.
pub(super) const MAX_SPANS: usize = 128;
/// Reading pauses after about this many runs, so that the reader can be halted.
const MAX_WORK: usize = 1 << 12;

pub(super) struct Rows {
    grid: Grid,
    outline: Strips,
    interior: Interior,
    footprint: bool,
    /// The pixel in the first row and column of the grid.
    corner: Pixel,
    next_strip: usize,
    sums: Accumulator,
    /// Room for one strip's runs of the outline, and of the whole shape.
    stroked: Vec<Runs>,
    whole: Vec<Runs>,
}

impl Rows {
    pub fn new(region: Region<'_>, anchor: Pixel, footprint: bool) -> Self {
        let Region { grid, outline, mut interior, .. } = region;
        interior.sort_edges();
        let (corner, sums) = (grid.window.min.plus(anchor), Accumulator::new(&grid));
        let (stroked, whole) = (Vec::new(), Vec::new());
        Self { grid, outline, interior, footprint, corner, next_strip: 0, sums, stroked, whole }
    }

    /// Replaces `spans` with those of some more whole rows, stopping once there are `MAX_SPANS`.
    /// Says whether any rows were left. Once it is halted, the spans mean nothing.
    pub fn read(&mut self, spans: &mut Vec<CoveredSpan>, halted: &dyn Fn() -> bool) -> bool {
        let (first, mut work) = (self.next_strip, 0);
        spans.clear();
        vectorised!(simd => while self.next_strip < self.grid.strips() && spans.len() < MAX_SPANS && work < MAX_WORK {
            work += self.read_strip(self.next_strip, spans, halted, simd);
            self.next_strip += 1;
        });
        self.next_strip > first
    }

    /// Gives a measure of the work that it took.
    #[inline(always)]
    fn read_strip(
        &mut self,
        strip: usize,
        spans: &mut Vec<CoveredSpan>,
        halted: &dyn Fn() -> bool,
        simd: impl Simd,
    ) -> usize {
        let Self { grid, corner, sums, whole, .. } = self;
        let mut outline = self.outline.read(strip, &mut self.stroked, simd);
        whole.clear();
        self.interior.read(grid, strip, whole, halted, simd);
        let work = whole.len() + outline.len();
        if !outline.is_empty() && (self.footprint || !whole.is_empty()) {
            whole.extend_from_slice(outline);
            unite(whole, halted, simd);
        }
        if self.footprint {
            outline = &[];
        }
        let corner = *corner;
        let span = |row: usize, first: i32, last: i32, coverages| {
            let (first, last) = (corner.x + i64::from(first), corner.x + i64::from(last));
            CoveredSpan { y: corner.y + row as i64, first, last, coverages }
        };
        let Sampling::Lines(lines) = grid.sampling else {
            for line in strip * LANES..grid.lines.min((strip + 1) * LANES) {
                centres(
                    outline,
                    whole,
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
        if strips_per_row == 1 && (outline.is_empty() || whole.is_empty()) {
            // In most rows no two runs share a pixel, so there is nothing to add up.
            let (layer, all) = if whole.is_empty() {
                (Layer::Outline, outline)
            } else {
                (Layer::Whole, &whole[..])
            };
            let (count, mut reached, mut are_apart) = (spans.len(), -1, true);
            for runs in all {
                let Some(spread) = Spread::of(runs, simd) else { continue };
                are_apart = spread.first > reached && spread.is_narrow();
                if !are_apart {
                    break;
                }
                spread.sum(
                    runs,
                    simd,
                    #[inline(always)]
                    |first, last, sums| {
                        spans.push(span(row, first, last.min(spread.last), alone(layer, sums)));
                    },
                );
                reached = spread.last;
            }
            if are_apart {
                return work;
            }
            spans.truncate(count);
        }
        for (layer, all) in [(Layer::Outline, outline), (Layer::Whole, whole)] {
            // With one strip to a row, a layer that is left out is taken to equal the outline.
            let all = if all.is_empty() && strips_per_row > 1 { outline } else { all };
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

/// Visits the start and end of each run on an aliased shape's line, in order. `whole` holds the
/// outline, or else is empty.
#[inline(always)]
fn centres(
    outline: &[Runs],
    whole: &[Runs],
    lane: usize,
    mut visit: impl FnMut(i32, i32, Coverage),
) {
    const INSIDE: Coverage = Coverage { outline: 0, inside: 255 };
    let run = |runs: &Runs| (runs.left.0[lane], runs.right.0[lane]);
    if let ([only], []) = (outline, whole) {
        let (left, right) = run(only);
        return if left != ABSENT {
            visit(left, right, Coverage::of_outline(255))
        };
    }
    let mut outline = outline.iter().map(run).filter(|run| run.0 != ABSENT).peekable();
    for (mut start, end) in whole.iter().map(run).filter(|run| run.0 != ABSENT) {
        while let Some((left, right)) = outline.next_if(|run| run.0 < end) {
            if start < left {
                visit(start, left, INSIDE);
            }
            visit(left, right, Coverage::of_outline(255));
            start = right;
        }
        if start < end {
            visit(start, end, INSIDE);
        }
    }
    outline.for_each(|(left, right)| visit(left, right, Coverage::of_outline(255)));
}
