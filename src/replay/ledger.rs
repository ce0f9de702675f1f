//! A number for each pixel of a canvas.

use crate::geometry::{Pixel, Window};
use crate::shape::{Sheet, Stopped};

pub(super) struct Ledger {
    /// Row by row from the top left, as in a picture. They start at 0.
    pub entries: Vec<u32>,
    window: Window,
    /// The index of pixel (0, 0), and what each step in y adds to it.
    origin: i64,
    stride: i64,
}

impl Ledger {
    pub fn new(sheet: &Sheet) -> Result<Self, Stopped> {
        let entries = bytemuck::try_zeroed_vec(sheet.width as usize * sheet.height as usize);
        let ((column, row), width) = (sheet.cell_of(Pixel::default()), i64::from(sheet.width));
        Ok(Self {
            entries: entries.map_err(|()| Stopped::OutOfMemory)?,
            window: sheet.window(),
            origin: row * width + column,
            stride: if sheet.y_grows_upwards() { -width } else { width },
        })
    }

    /// The entry at a column and row, unless it is 0 or off the canvas.
    #[cfg(feature = "window")]
    pub fn at(&self, column: u32, row: u32) -> Option<u32> {
        let (column, width) = (column as usize, self.stride.unsigned_abs() as usize);
        let entry = self.entries.get(row as usize * width + column);
        entry.copied().filter(|&entry| column < width && entry != 0)
    }

    /// The part on the canvas of a run of pixels in the script's coordinates.
    #[inline]
    pub fn run(&mut self, y: i64, first: i64, last: i64) -> &mut [u32] {
        let Window { min, max } = self.window;
        let (first, last) = (first.max(min.x), last.min(max.x));
        if first > last || y < min.y || y > max.y {
            return &mut [];
        }
        let row = self.origin + y * self.stride;
        &mut self.entries[(row + first) as usize..=(row + last) as usize]
    }
}
