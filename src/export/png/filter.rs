//! PNG's filters, which store each byte as its difference from a neighbour.

use std::ops::Range;

use super::pixel_format::PixelFormat;
use crate::base::picture::Picture;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Filter {
    None = 0,
    /// The difference from the pixel to the left.
    Sub = 1,
    /// The difference from the pixel above.
    Up = 2,
}

/// Some rows of a picture, as the file holds them.
pub(super) struct Strip<'a> {
    pub picture: &'a Picture,
    pub format: &'a PixelFormat,
    pub rows: Range<usize>,
}

impl Strip<'_> {
    /// Returns the filtered scanlines, each led by its filter-type byte. A row that repeats the one
    /// above always uses `Up`, which makes it all zeros.
    pub fn apply_filter(&self, filter: Filter) -> Vec<u8> {
        let width = self.picture.width() as usize;
        let pixels = |row: usize| &self.picture.pixels()[row * width..][..width];
        let bytes = |row: usize| bytemuck::cast_slice::<_, u8>(pixels(row));
        let (row_bytes, pixel_bytes) = (self.format.bytes_for(width), self.format.bytes_for(1));
        let (mut current, mut above) = (vec![0; row_bytes], vec![0; row_bytes]);
        if filter == Filter::Up && self.rows.start > 0 {
            self.format.pack(pixels(self.rows.start - 1), &mut above);
        }
        let mut data = vec![0; self.rows.len() * (1 + row_bytes)];
        for (row, line) in self.rows.clone().zip(data.chunks_exact_mut(1 + row_bytes)) {
            if row > 0 && bytes(row) == bytes(row - 1) {
                line[0] = Filter::Up as u8;
                continue;
            }
            line[0] = filter as u8;
            let line = &mut line[1..];
            match filter {
                Filter::None => self.format.pack(pixels(row), line),
                Filter::Sub => {
                    self.format.pack(pixels(row), &mut current);
                    line[..pixel_bytes].copy_from_slice(&current[..pixel_bytes]);
                    subtract(&current[pixel_bytes..], &current, &mut line[pixel_bytes..]);
                }
                Filter::Up => {
                    self.format.pack(pixels(row), &mut current);
                    subtract(&current, &above, line);
                    std::mem::swap(&mut current, &mut above);
                }
            }
        }
        data
    }

    /// Estimates the entropy under a filter, in bits per byte, from two sample rows.
    pub fn entropy(&self, filter: Filter) -> f32 {
        let mut counts = [0u32; 256];
        for quarter in [1, 3] {
            let row = self.rows.start + self.rows.len() * quarter / 4;
            for byte in (Strip { rows: row..row + 1, ..*self }).apply_filter(filter) {
                counts[usize::from(byte)] += 1;
            }
        }
        let total = counts.iter().sum::<u32>() as f32;
        let probabilities =
            counts.iter().filter(|&&count| count > 0).map(|&count| count as f32 / total);
        probabilities.map(|p| -p * libm::log2f(p)).sum()
    }
}

fn subtract(bytes: &[u8], neighbours: &[u8], differences: &mut [u8]) {
    for ((difference, byte), neighbour) in differences.iter_mut().zip(bytes).zip(neighbours) {
        *difference = byte.wrapping_sub(*neighbour);
    }
}
