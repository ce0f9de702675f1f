//! An 8-bit coverage mask, for one glyph or for a whole text.

use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::{Coverage, CoveredSpan, Sink};

/// Rows are padded with zeroes to a multiple of this, so that they are added as whole vectors.
const BLOCK: usize = 16;

/// A block of this, starting n bytes in, is a bit mask that clears the last n bytes of a block.
const ONES_THEN_ZEROES: &[u8] = [[255; BLOCK], [0; BLOCK]].as_flattened();

pub(super) struct CoverageMask {
    window: PixelRect,
    stride: usize,
    /// Each pixel's coverage from 0 to 255, row by row, and then a spare block.
    coverage: Vec<u8>,
}

impl CoverageMask {
    /// Creates a blank mask. The window must not be empty.
    pub fn new(window: PixelRect) -> Self {
        let size = window.max.minus(window.min);
        let stride = (size.x as usize + 1).next_multiple_of(BLOCK);
        Self { window, stride, coverage: vec![0; stride * (size.y as usize + 1) + BLOCK] }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.coverage.len()
    }

    #[inline]
    fn index_of(&self, pixel: Pixel) -> usize {
        let offset = pixel.minus(self.window.min);
        offset.y as usize * self.stride + offset.x as usize
    }

    /// Adds another mask, with its (0, 0) moved to `origin`. Sums saturate at full coverage.
    pub fn add(&mut self, other: &Self, origin: Pixel) {
        let shared = self.window.minus(origin).intersection(other.window);
        if shared.is_empty() {
            return;
        }
        let (from, to) = (other.index_of(shared.min), self.index_of(shared.min.plus(origin)));
        let Pixel { x: width, y: height } = shared.max.minus(shared.min).plus(Pixel::new(1, 1));
        for column in (0..width as usize).step_by(BLOCK) {
            let excess = BLOCK.saturating_sub(width as usize - column);
            let is_shared = &ONES_THEN_ZEROES[excess..][..BLOCK];
            let is_shared: [u8; BLOCK] = std::array::from_fn(|x| is_shared[x]);
            let rows = self.coverage[to + column..].chunks_mut(self.stride).take(height as usize);
            let mut from = from + column;
            for sums in rows.filter_map(|row| row.first_chunk_mut::<BLOCK>()) {
                let more = &other.coverage[from..from + BLOCK];
                *sums = std::array::from_fn(|x| sums[x].saturating_add(more[x] & is_shared[x]));
                from += other.stride;
            }
        }
    }

    /// Paints the whole mask at once and returns true, if the sink can take it so.
    pub fn try_paint(&self, sink: &mut dyn Sink) -> bool {
        sink.try_cover_rect(self.window, self.stride, &self.coverage)
    }

    /// Appends the covered pixels of a row as spans, in the shape's outline colour.
    pub fn read_row(&self, y: i64, spans: &mut Vec<CoveredSpan>) {
        const FULL: [u8; 4] = [255; 4];
        let (left, right) = (self.window.min.x, self.window.max.x);
        let row = &self.coverage[self.index_of(Pixel::new(left, y))..][..self.stride];
        let mut fours = (left..).step_by(4).zip(row.as_chunks::<4>().0).peekable();
        while let Some((first, &four)) = fours.find(|(_, four)| **four != [0; 4]) {
            let mut last = first + 3;
            while four[3] == 255 && fours.next_if(|(_, four)| **four == FULL).is_some() {
                last += 4;
            }
            let coverages = four.map(Coverage::of_outline);
            spans.push(CoveredSpan { y, first, last: last.min(right), coverages });
        }
    }
}

/// A sink that adds an area's fill coverage to a mask.
pub(super) struct MaskSink<'a> {
    pub mask: &'a mut CoverageMask,
    pub is_cancelled: &'a dyn Fn() -> bool,
}

impl Sink for MaskSink<'_> {
    fn window(&self) -> PixelRect {
        self.mask.window
    }

    fn is_cancelled(&self) -> bool {
        (self.is_cancelled)()
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        if first <= last {
            self.cover_all(&[CoveredSpan { y, first, last, coverages: [coverage; 4] }]);
        }
    }

    fn cover_all(&mut self, spans: &[CoveredSpan]) {
        for &CoveredSpan { y, first, last, coverages } in spans {
            let start = self.mask.index_of(Pixel::new(first, y));
            let sums = &mut self.mask.coverage[start..=start + (last - first) as usize];
            let (edge, rest) = sums.split_at_mut(sums.len().min(3));
            for (sum, coverage) in edge.iter_mut().zip(coverages) {
                *sum = sum.saturating_add(coverage.interior);
            }
            rest.iter_mut().for_each(|sum| *sum = sum.saturating_add(coverages[3].interior));
        }
    }
}
