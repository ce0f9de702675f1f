//! Chooses the smallest lossless PNG pixel format, and packs rows in it.

use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::export::palette::{BLOCK, Palette, is_uniform};

pub(super) enum PixelFormat {
    Indexed { palette: Palette, bits: usize },
    Rgb,
    Rgba,
}

impl PixelFormat {
    pub fn smallest_for(picture: &Picture) -> Self {
        match Palette::of(picture) {
            Some(palette) => {
                let fits = |bits: &usize| palette.colors().len() <= 1 << bits;
                Self::Indexed { bits: [1, 2, 4].into_iter().find(fits).unwrap_or(8), palette }
            }
            None if picture.is_opaque() => Self::Rgb,
            None => Self::Rgba,
        }
    }

    /// Returns the bit depth and colour type for the `IHDR` chunk.
    pub fn depth_and_color_type(&self) -> (u8, u8) {
        match self {
            Self::Indexed { bits, .. } => (*bits as u8, 3),
            Self::Rgb => (8, 2),
            Self::Rgba => (8, 6),
        }
    }

    /// Returns the number of bytes that a row of `pixels` takes.
    pub fn bytes_for(&self, pixels: usize) -> usize {
        match self {
            Self::Indexed { bits, .. } => (pixels * bits).div_ceil(8),
            Self::Rgb => pixels * 3,
            Self::Rgba => pixels * 4,
        }
    }

    /// Packs a row into `bytes`, which has the length that `bytes_for` gives.
    pub fn pack(&self, row: &[Color], bytes: &mut [u8]) {
        match self {
            Self::Indexed { palette, bits: 1 } => pack_indices::<1>(row, palette, bytes),
            Self::Indexed { palette, bits: 2 } => pack_indices::<2>(row, palette, bytes),
            Self::Indexed { palette, bits: 4 } => pack_indices::<4>(row, palette, bytes),
            Self::Indexed { palette, .. } => pack_indices::<8>(row, palette, bytes),
            Self::Rgb => pack_rgb(row, bytes),
            Self::Rgba => bytes.copy_from_slice(bytemuck::cast_slice(row)),
        }
    }
}

fn pack_indices<const BITS: usize>(row: &[Color], palette: &Palette, bytes: &mut [u8]) {
    let pack_each = |pixels: &[Color], bytes: &mut [u8]| {
        for (byte, pixels) in bytes.iter_mut().zip(pixels.chunks(8 / BITS)) {
            let shifted =
                |(index, &color): (usize, _)| palette.index(color) << (8 - BITS * (index + 1));
            *byte = pixels.iter().enumerate().map(shifted).sum();
        }
    };
    let (blocks, rest) = row.as_chunks::<BLOCK>();
    let (block_bytes, rest_bytes) = bytes.split_at_mut(blocks.len() * BLOCK * BITS / 8);
    // Times an index, this is a byte with that index in every place.
    let repeater = u8::MAX / (u8::MAX >> (8 - BITS));
    for (block, bytes) in blocks.iter().zip(block_bytes.chunks_exact_mut(BLOCK * BITS / 8)) {
        if is_uniform(block) {
            bytes.fill(palette.index(block[0]) * repeater);
        } else {
            pack_each(block, bytes);
        }
    }
    pack_each(rest, rest_bytes);
}

fn pack_rgb(row: &[Color], bytes: &mut [u8]) {
    // Four pixels make three whole words, which is quicker than moving single bytes.
    let (fours, rest) = row.as_chunks::<4>();
    let (twelves, rest_bytes) = bytes.as_chunks_mut::<12>();
    for (four, twelve) in fours.iter().zip(twelves) {
        let [a, b, c, d] = four.map(|color| u32::from_le_bytes(color.channels()) & 0xff_ffff);
        let words = [a | b << 24, b >> 8 | c << 16, c >> 16 | d << 8];
        *twelve = bytemuck::cast(words.map(u32::to_le));
    }
    for (color, rgb) in rest.iter().zip(rest_bytes.chunks_exact_mut(3)) {
        rgb.copy_from_slice(&color.channels()[..3]);
    }
}
