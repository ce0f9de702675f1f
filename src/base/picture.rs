//! A picture in memory, and the timing of an animation.

use std::collections::TryReserveError;
use std::fmt;

use crate::base::color::Color;

/// A grid of colours, stored row by row from the top left.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    width: u32,
    height: u32,
    pixels: Vec<Color>,
}

impl Picture {
    /// Creates a picture of one colour, or returns `None` if allocation fails.
    pub(crate) fn filled(width: u32, height: u32, color: Color) -> Option<Self> {
        let area = (width as usize).checked_mul(height as usize)?;
        let mut pixels = Vec::new();
        pixels.try_reserve_exact(area).ok()?;
        pixels.resize(area, color);
        Some(Self { width, height, pixels })
    }

    pub(crate) fn from_pixels(width: u32, height: u32, pixels: Vec<Color>) -> Self {
        assert_eq!(pixels.len(), width as usize * height as usize);
        Self { width, height, pixels }
    }

    /// Clones the picture, or returns an error if allocation fails.
    pub(crate) fn try_clone(&self) -> Result<Self, TryReserveError> {
        let mut pixels = Vec::new();
        pixels.try_reserve_exact(self.pixels.len())?;
        pixels.extend_from_slice(&self.pixels);
        Ok(Self { pixels, ..*self })
    }

    /// The number of columns.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The colour at a column and row, counted from the top left whatever the script's origin.
    pub fn get(&self, column: u32, row: u32) -> Option<Color> {
        (column < self.width && row < self.height)
            .then(|| self.pixels[row as usize * self.width as usize + column as usize])
    }

    /// Every pixel, row by row from the top left.
    pub fn pixels(&self) -> &[Color] {
        &self.pixels
    }

    /// The pixels as bytes: red, green, blue and alpha for each.
    pub fn as_rgba(&self) -> &[u8] {
        bytemuck::cast_slice(&self.pixels)
    }

    pub(crate) fn is_opaque(&self) -> bool {
        // Without an early exit the inner loop is vectorised.
        let common_bits = |chunk: &[u32]| chunk.iter().fold(u32::MAX, |bits, pixel| bits & pixel);
        let mut chunks = bytemuck::cast_slice(&self.pixels).chunks(4096);
        chunks.all(|chunk| bytemuck::cast::<u32, Color>(common_bits(chunk)).is_opaque())
    }

    pub(crate) fn pixels_mut(&mut self) -> &mut [Color] {
        &mut self.pixels
    }

    pub(crate) fn rows(&self) -> std::slice::ChunksExact<'_, Color> {
        self.pixels.chunks_exact(self.width as usize)
    }
}

/// The length and frame rate that an `animate` statement sets, or else a script's recorded input.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Animation {
    /// The number of frames, at least 1.
    pub frames: u32,
    /// Frames each second, above 0.
    pub fps: f64,
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({} by {})", self.width, self.height)
    }
}
