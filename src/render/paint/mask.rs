//! A bit mask of the pixels in a window that have been painted.

use crate::base::geometry::PixelRect;
use crate::render::shape::Stopped;

pub(crate) struct Mask {
    window: PixelRect,
    words_per_row: usize,
    words: Vec<u64>,
    /// The indexes of the non-zero words, so that clearing costs no more than painting did.
    used: Vec<u32>,
    used_count: usize,
}

impl Mask {
    pub fn new(window: PixelRect) -> Result<Self, Stopped> {
        let words_per_row = ((window.max.x - window.min.x) / 64 + 1) as usize;
        let count = words_per_row * (window.max.y - window.min.y + 1) as usize;
        let (words, used) = (super::zeroed(count)?, super::zeroed(count + 1)?);
        Ok(Self { window, words_per_row, words, used, used_count: 0 })
    }

    pub fn clear(&mut self) {
        let used = &self.used[..std::mem::take(&mut self.used_count)];
        used.iter().for_each(|&index| self.words[index as usize] = 0);
    }

    /// Visits the set pixels as (y, first x, last x), in no order, and clears them.
    pub fn drain(&mut self, mut visit: impl FnMut(i64, i64, i64)) {
        let corner = self.window.min;
        let words_per_row = self.words_per_row as u32;
        for &index in &self.used[..std::mem::take(&mut self.used_count)] {
            let y = corner.y + i64::from(index / words_per_row);
            let x = corner.x + 64 * i64::from(index % words_per_row);
            let runs = runs_of(std::mem::take(&mut self.words[index as usize]));
            runs.for_each(|(first, last)| visit(y, x + first, x + last));
        }
    }

    #[inline]
    pub fn set(&mut self, y: i64, first: i64, last: i64) {
        self.claim(y, first, last, |_, _| {});
    }

    /// Sets the bits of a span, and visits the first and last x of each part that was not yet set.
    #[inline]
    pub fn claim(&mut self, y: i64, first: i64, last: i64, mut visit: impl FnMut(i64, i64)) {
        let (row, left) = (self.row_start(y), self.window.min.x);
        // Parts that meet across words are visited as one.
        let (mut start, mut end) = (first, first);
        for (word, bits) in words_of(first - left, last - left) {
            let old = self.words[row + word];
            let fresh = bits & !old;
            if fresh == 0 {
                continue;
            }
            self.words[row + word] = old | bits;
            self.track_word(row + word, fresh);
            for (first_bit, last_bit) in runs_of(fresh) {
                let x = left + 64 * word as i64 + first_bit;
                if x > end {
                    if start < end {
                        visit(start, end - 1);
                    }
                    start = x;
                }
                end = x + last_bit - first_bit + 1;
            }
        }
        if start < end {
            visit(start, end - 1);
        }
    }

    /// Sets a pixel's bit, and returns whether it was clear before.
    #[inline]
    pub fn claim_pixel(&mut self, x: i64, y: i64) -> bool {
        let column = (x - self.window.min.x) as usize;
        let (index, bit) = (self.row_start(y) + column / 64, 1 << (column % 64));
        let is_fresh = self.words[index] & bit == 0;
        if is_fresh {
            self.words[index] |= bit;
            self.track_word(index, bit);
        }
        is_fresh
    }

    /// Adds a word to `used` if `fresh` are the first of its bits to be set.
    #[inline]
    fn track_word(&mut self, index: usize, fresh: u64) {
        // Counting instead of branching saves a misprediction at every word.
        self.used[self.used_count] = index as u32;
        self.used_count += usize::from(self.words[index] == fresh);
    }

    /// Returns whether every pixel in a part of the window is set.
    #[inline]
    pub fn covers(&self, part: PixelRect) -> bool {
        let left = self.window.min.x;
        words_of(part.min.x - left, part.max.x - left).all(|(word, bits)| {
            (part.min.y..part.max.y + 1).all(|y| bits & !self.words[self.row_start(y) + word] == 0)
        })
    }

    #[inline]
    fn row_start(&self, y: i64) -> usize {
        (y - self.window.min.y) as usize * self.words_per_row
    }
}

/// The first and last bit of each run of ones.
#[inline]
pub(crate) fn runs_of(mut bits: u64) -> impl Iterator<Item = (i64, i64)> {
    std::iter::from_fn(move || {
        let first = std::num::NonZero::new(bits)?.trailing_zeros();
        let count = (bits >> first).trailing_ones();
        bits &= bits.wrapping_add(1 << first);
        Some((first.into(), (first + count - 1).into()))
    })
}

/// The words of a row that hold the columns from `first` to `last`, and their bits in each.
#[inline]
pub(crate) fn words_of(first: i64, last: i64) -> impl Iterator<Item = (usize, u64)> {
    let (first, last) = (first as usize, last as usize);
    (first / 64..last / 64 + 1).map(move |word| {
        let from_first = if word == first / 64 { u64::MAX << (first % 64) } else { u64::MAX };
        let to_last = if word == last / 64 { u64::MAX >> (63 - last % 64) } else { u64::MAX };
        (word, from_first & to_last)
    })
}
