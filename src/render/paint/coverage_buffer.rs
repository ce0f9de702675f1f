//! A buffer of each pixel's largest coverage, which is kept until the shape is complete.

use std::ops::Range;

use super::Mask;
use crate::base::geometry::PixelRect;
use crate::render::shape::Stopped;

/// The indexes of a shape's two layers, in every pair of coverages, colours or shaders.
pub(super) const OUTLINE: usize = 0;
pub(super) const INTERIOR: usize = 1;

/// A pixel's coverage by each layer, from 0 to `blend::FULL_COVERAGE`.
pub(super) type LayerCoverages = [u16; 2];

pub(crate) struct CoverageBuffer {
    window: PixelRect,
    cells: Vec<LayerCoverages>,
    /// The pixels that have been written.
    used: Mask,
}

impl CoverageBuffer {
    pub fn new(window: PixelRect) -> Result<Self, Stopped> {
        let width = (window.max.x - window.min.x + 1) as usize;
        let height = (window.max.y - window.min.y + 1) as usize;
        let cells = super::zeroed(width * height)?;
        Ok(Self { window, cells, used: Mask::new(window)? })
    }

    #[inline]
    pub(super) fn accumulate_max(
        &mut self,
        y: i64,
        first: i64,
        last: i64,
        coverages: LayerCoverages,
    ) {
        self.used.set(y, first, last);
        for cell in &mut self.cells[indexes(self.window, y, first, last)] {
            *cell = [cell[0].max(coverages[0]), cell[1].max(coverages[1])];
        }
    }

    /// Visits runs of equal coverage as (y, first x, last x, coverages), and clears them.
    pub(super) fn drain(&mut self, mut visit: impl FnMut(i64, i64, i64, LayerCoverages)) {
        self.used.drain(|y, mut x, last| {
            for run in self.cells[indexes(self.window, y, x, last)].chunk_by_mut(|a, b| a == b) {
                let next = x + run.len() as i64;
                if run[0] != [0, 0] {
                    visit(y, x, next - 1, run[0]);
                    run.fill([0, 0]);
                }
                x = next;
            }
        });
    }
}

#[inline]
fn indexes(PixelRect { min, max }: PixelRect, y: i64, first: i64, last: i64) -> Range<usize> {
    let row = (y - min.y) * (max.x - min.x + 1) - min.x;
    (row + first) as usize..(row + last) as usize + 1
}
