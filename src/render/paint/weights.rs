//! The largest coverage of each pixel that a shape has asked for, kept until the shape is complete.

use crate::base::geometry::PixelRect;
use crate::render::shape::Stopped;

/// Of the outline and of the inside, in units of `blend::WHOLE`.
pub(super) type Coverages = [u16; 2];

pub(crate) struct Weights {
    window: PixelRect,
    cells: Vec<Coverages>,
    /// The first and last x asked for in each row. The first exceeds the last if there is none.
    extents: Vec<(i64, i64)>,
    /// The rows that have an extent.
    used: Vec<i64>,
}

const UNUSED: (i64, i64) = (i64::MAX, i64::MIN);

impl Weights {
    pub fn new(window: PixelRect) -> Result<Self, Stopped> {
        let width = (window.max.x - window.min.x + 1) as usize;
        let height = (window.max.y - window.min.y + 1) as usize;
        let cells = super::zeroed(width * height)?;
        Ok(Self { window, cells, extents: vec![UNUSED; height], used: Vec::new() })
    }

    pub(super) fn raise(&mut self, y: i64, first: i64, last: i64, coverages: Coverages) {
        let extent = &mut self.extents[(y - self.window.min.y) as usize];
        if *extent == UNUSED {
            self.used.push(y);
        }
        *extent = (extent.0.min(first), extent.1.max(last));
        for cell in self.run(y, first, last) {
            *cell = [cell[0].max(coverages[0]), cell[1].max(coverages[1])];
        }
    }

    /// Visits each run of equal coverages as (y, first x, last x, coverages), and forgets it.
    pub(super) fn drain(&mut self, mut visit: impl FnMut(i64, i64, i64, Coverages)) {
        while let Some(y) = self.used.pop() {
            let extent = &mut self.extents[(y - self.window.min.y) as usize];
            let (mut x, last) = std::mem::replace(extent, UNUSED);
            for run in self.run(y, x, last).chunk_by_mut(|a, b| a == b) {
                let next = x + run.len() as i64;
                if run[0] != [0, 0] {
                    visit(y, x, next - 1, run[0]);
                    run.fill([0, 0]);
                }
                x = next;
            }
        }
    }

    fn run(&mut self, y: i64, first: i64, last: i64) -> &mut [Coverages] {
        let PixelRect { min, max } = self.window;
        let row = (y - min.y) * (max.x - min.x + 1) - min.x;
        &mut self.cells[(row + first) as usize..=(row + last) as usize]
    }
}
