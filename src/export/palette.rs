//! The colours of a picture that has few.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::color::Color;
use crate::parallel;

/// Pixels are compared with the one before in blocks of this many, as most lie in long runs.
pub(super) const BLOCK: usize = 32;

const MOST_COLORS: usize = 256;
const SLOTS: usize = 1024;

/// Up to 256 colours, with a quick way from a colour to its index.
pub(super) struct Palette {
    colors: Vec<Color>,
    /// A hash table with open addressing.
    slots: Vec<Option<(Color, u8)>>,
}

impl Palette {
    /// `None` if there are too many colours. The most transparent come first.
    pub fn of(pixels: &[Color]) -> Option<Self> {
        let parts: Vec<&[Color]> = pixels.chunks(1 << 19).collect();
        let mut all = Self::empty();
        let merge =
            |_: &_, part: Option<Self>| part.and_then(|part| all.extend(&part.colors)).ok_or(());
        parallel::in_order(&parts, |part| Self::as_they_come(part), merge).ok()?;
        all.colors.sort_by_key(|color| (color.alpha(), color.channels()));
        Self::as_they_come(&all.colors)
    }

    pub fn colors(&self) -> &[Color] {
        &self.colors
    }

    /// The colour must be in the palette.
    #[inline]
    pub fn index(&self, color: Color) -> u8 {
        self.slots[self.slot(color)].map_or(0, |(_, index)| index)
    }

    fn empty() -> Self {
        Self { colors: Vec::new(), slots: vec![None; SLOTS] }
    }

    fn as_they_come(pixels: &[Color]) -> Option<Self> {
        let mut palette = Self::empty();
        let (blocks, rest) = pixels.as_chunks::<BLOCK>();
        let mut latest = *pixels.first()?;
        palette.extend(&[latest])?;
        for block in blocks {
            if !is_all(block, latest) {
                palette.extend(block)?;
                latest = block[BLOCK - 1];
            }
        }
        palette.extend(rest)?;
        Some(palette)
    }

    fn extend(&mut self, colors: &[Color]) -> Option<()> {
        for &color in colors {
            let slot = self.slot(color);
            if self.slots[slot].is_none() {
                if self.colors.len() == MOST_COLORS {
                    return None;
                }
                self.slots[slot] = Some((color, self.colors.len() as u8));
                self.colors.push(color);
            }
        }
        Some(())
    }

    /// Where the colour is, or would go.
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

#[inline]
pub(super) fn is_all(block: &[Color; BLOCK], color: Color) -> bool {
    let wanted: u32 = bytemuck::cast(color);
    let words: &[u32] = bytemuck::cast_slice(block);
    words.iter().fold(0, |differences, word| differences | (word ^ wanted)) == 0
}

/// Each colour with its number of pixels, the commonest first.
pub(super) fn by_frequency(pixels: &[Color]) -> Vec<(Color, usize)> {
    let mut counts = HashMap::new();
    for run in pixels.chunk_by(Color::eq) {
        *counts.entry(run[0]).or_insert(0) += run.len();
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|&(color, count)| (Reverse(count), color.channels()));
    counts
}
