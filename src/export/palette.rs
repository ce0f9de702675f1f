//! Finds the exact palette of a picture that has at most 256 colours.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::base::{parallel, sort};

/// Pixels are compared in blocks of this many, as most lie in long runs.
pub(super) const BLOCK: usize = 32;

/// The number of pixels in each thread's job.
const BAND_PIXELS: usize = 1 << 19;
const MAX_COLORS: usize = 256;
const SLOTS: usize = 1024;

/// Up to 256 colours, with a hash table from a colour to its index.
pub(super) struct Palette {
    colors: Vec<Color>,
    /// A hash table with open addressing.
    slots: Vec<Option<(Color, u8)>>,
}

impl Palette {
    /// Returns a picture's palette, most transparent first, or `None` if it has too many colours.
    pub fn of(picture: &Picture) -> Option<Self> {
        let width = picture.width() as usize;
        let bands: Vec<&[Color]> =
            picture.pixels().chunks(BAND_PIXELS.next_multiple_of(width)).collect();
        let mut all = Self::empty();
        let merge =
            |_: &_, band: Option<Self>| band.and_then(|band| all.extend(&band.colors)).ok_or(());
        parallel::map_in_order(&bands, |band| Self::of_band(band, width), merge).ok()?;
        sort::by_key(&mut all.colors, |color| (color.alpha(), color.channels()));
        let mut sorted = Self::empty();
        sorted.extend(&all.colors).map(|()| sorted)
    }

    pub fn colors(&self) -> &[Color] {
        &self.colors
    }

    /// Returns the index of a colour, which must be in the palette.
    #[inline]
    pub fn index(&self, color: Color) -> u8 {
        self.slots[self.slot(color)].map_or(0, |(_, index)| index)
    }

    fn empty() -> Self {
        Self { colors: Vec::new(), slots: vec![None; SLOTS] }
    }

    /// Collects the colours of some rows, skipping each block that equals the one above it.
    fn of_band(pixels: &[Color], width: usize) -> Option<Self> {
        let mut palette = Self::empty();
        palette.extend(&pixels[..width])?;
        let (blocks, rest) = pixels[width..].as_chunks::<BLOCK>();
        for (block, above) in blocks.iter().zip(pixels.as_chunks().0) {
            if !are_equal(block, above) {
                palette.extend(if is_uniform(block) { &block[..1] } else { block })?;
            }
        }
        palette.extend(rest)?;
        Some(palette)
    }

    fn extend(&mut self, colors: &[Color]) -> Option<()> {
        for &color in colors {
            let slot = self.slot(color);
            if self.slots[slot].is_none() {
                if self.colors.len() == MAX_COLORS {
                    return None;
                }
                self.slots[slot] = Some((color, self.colors.len() as u8));
                self.colors.push(color);
            }
        }
        Some(())
    }

    /// Returns the hash slot that holds a colour, or the empty one where it would go.
    #[inline]
    fn slot(&self, color: Color) -> usize {
        let hash = u32::from_le_bytes(color.channels()).wrapping_mul(0x9e37_79b1);
        let mut slot = (hash >> (32 - SLOTS.ilog2())) as usize;
        while self.slots[slot].is_some_and(|(other, _)| other != color) {
            slot = (slot + 1) % SLOTS;
        }
        slot
    }
}

/// Whether a block has only one colour.
#[inline]
pub(super) fn is_uniform(block: &[Color; BLOCK]) -> bool {
    are_equal(block, &[block[0]; BLOCK])
}

/// Compares two blocks. It has no early exit, so that it is vectorised.
#[inline]
fn are_equal(a: &[Color; BLOCK], b: &[Color; BLOCK]) -> bool {
    let word = |color: &Color| bytemuck::cast::<_, u32>(*color);
    a.iter().zip(b).fold(0, |differences, (a, b)| differences | (word(a) ^ word(b))) == 0
}

/// Each colour with its number of pixels, the commonest first.
pub(super) fn by_frequency(pixels: &[Color]) -> Vec<(Color, usize)> {
    let mut counts = HashMap::new();
    for run in pixels.chunk_by(Color::eq) {
        *counts.entry(run[0]).or_insert(0) += run.len();
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_unstable_by_key(|&(color, count)| (Reverse(count), color.channels()));
    counts
}
