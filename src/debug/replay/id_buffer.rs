//! An ID buffer: a number for each pixel of a canvas.

use crate::base::geometry::{Pixel, PixelRect};
use crate::render::shape::{CanvasSpec, Stopped};

#[derive(Debug)]
pub(crate) struct IdBuffer {
    /// The numbers, row by row from the top left, as in a picture. Each starts as 0.
    pub entries: Vec<u32>,
    window: PixelRect,
    /// The index of pixel (0, 0), and what each unit of y adds to it.
    origin: i64,
    stride: i64,
}

impl IdBuffer {
    pub fn new(spec: &CanvasSpec) -> Result<Self, Stopped> {
        let entries = bytemuck::try_zeroed_vec(spec.width as usize * spec.height as usize);
        let (column, row) = spec.cell_of(Pixel::default());
        let width = i64::from(spec.width);
        Ok(Self {
            entries: entries.map_err(|()| Stopped::OutOfMemory)?,
            window: spec.window(),
            origin: row * width + column,
            stride: if spec.y_grows_upwards() { -width } else { width },
        })
    }

    /// Returns the entry at a column and row, unless it is 0 or off the canvas.
    pub fn at(&self, column: u32, row: u32) -> Option<u32> {
        let column = column as usize;
        let width = self.stride.unsigned_abs() as usize;
        let entry = self.entries.chunks_exact(width).nth(row as usize)?.get(column);
        entry.copied().filter(|&entry| entry != 0)
    }

    /// Returns the entries of a horizontal run of pixels in the script's coordinates, clipped to
    /// the canvas.
    #[inline]
    pub fn run(&mut self, y: i64, first: i64, last: i64) -> &mut [u32] {
        let PixelRect { min, max } = self.window;
        let (first, last) = (first.max(min.x), last.min(max.x));
        if first > last || y < min.y || y > max.y {
            return &mut [];
        }
        let row = self.origin + y * self.stride;
        &mut self.entries[(row + first) as usize..=(row + last) as usize]
    }
}
