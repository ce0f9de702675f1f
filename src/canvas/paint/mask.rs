//! One bit for each pixel of a window, to tell which have been painted.

use crate::geometry::Window;
use crate::shape::Stopped;

pub(crate) struct Mask {
    window: Window,
    words_per_row: usize,
    words: Vec<u64>,
    /// The words that are not zero, so that clearing costs no more than painting did.
    used: Vec<u32>,
}

impl Mask {
    pub fn new(window: Window) -> Result<Self, Stopped> {
        let words_per_row = ((window.max.x - window.min.x) / 64 + 1) as usize;
        let count = words_per_row * (window.max.y - window.min.y + 1) as usize;
        let mut used = Vec::new();
        used.try_reserve_exact(count).map_err(|_| Stopped::OutOfMemory)?;
        Ok(Self { window, words_per_row, words: super::zeroed(count)?, used })
    }

    pub fn clear(&mut self) {
        self.used.drain(..).for_each(|index| self.words[index as usize] = 0);
    }

    /// Marks a run, and visits the first and last x of each part that was not marked before.
    #[inline]
    pub fn claim(&mut self, y: i64, first: i64, last: i64, mut visit: impl FnMut(i64, i64)) {
        let (row, left) = (self.row_start(y), self.window.min.x);
        // Parts that meet across words are visited as one.
        let (mut start, mut end) = (first, first);
        for (word, bits) in words_of(first - left, last - left) {
            let old = self.words[row + word];
            let mut fresh = bits & !old;
            if fresh == 0 {
                continue;
            }
            if old == 0 {
                self.used.push((row + word) as u32);
            }
            self.words[row + word] = old | bits;
            while fresh != 0 {
                let skipped = fresh.trailing_zeros();
                let x = left + 64 * word as i64 + i64::from(skipped);
                if x > end {
                    if start < end {
                        visit(start, end - 1);
                    }
                    start = x;
                }
                end = x + i64::from((fresh >> skipped).trailing_ones());
                fresh &= fresh.wrapping_add(1 << skipped);
            }
        }
        if start < end {
            visit(start, end - 1);
        }
    }

    /// Marks a pixel, and says whether it was not marked before.
    #[inline]
    pub fn claim_pixel(&mut self, x: i64, y: i64) -> bool {
        let column = (x - self.window.min.x) as usize;
        let (index, bit) = (self.row_start(y) + column / 64, 1 << (column % 64));
        let old = self.words[index];
        if old == 0 {
            self.used.push(index as u32);
        }
        self.words[index] = old | bit;
        old & bit == 0
    }

    /// Whether every pixel of a part of the window is marked.
    #[inline]
    pub fn covers(&self, part: Window) -> bool {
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
