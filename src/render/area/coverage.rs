//! Adds up the runs of one row's sample lines into the coverage of each pixel.
//!
//! Only the ends of a run are noted, so a long run costs no more than a short one.

use super::grid::{FRACTION_BITS, ONE_PIXEL};
use super::runs::Run;
use crate::raster::Coverage;

/// The pixels from `.0` to `.1`, both included, which are all covered alike.
pub(super) type CoveredSpan = (i64, i64, Coverage);

#[derive(Clone, Copy)]
pub(super) enum Layer {
    Outline,
    Inside,
}

/// A pixel in which runs start or end. Each array has an amount for each layer.
struct Change {
    x: i64,
    /// How much more of every later pixel is covered.
    onwards: [i32; 2],
    /// How much of that this pixel itself misses.
    missed: [i32; 2],
}

pub(super) struct Accumulator {
    changes: Vec<Change>,
    /// Where in `changes` a pixel was last seen, by the low bits of its x. It may be stale.
    recent: [u32; 256],
    /// The base-two logarithm of what a wholly covered pixel adds up to.
    whole_bits: u32,
}

impl Accumulator {
    pub fn new(lines_per_row: usize) -> Self {
        let whole_bits = FRACTION_BITS + lines_per_row.ilog2();
        Self { changes: Vec::new(), recent: [0; 256], whole_bits }
    }

    #[inline]
    pub fn add(&mut self, layer: Layer, (start, end): Run) {
        self.note(layer, start, 1);
        self.note(layer, end, -1);
    }

    #[inline]
    fn note(&mut self, layer: Layer, place: i64, sign: i32) {
        let x = place >> FRACTION_BITS;
        let index = &mut self.recent[usize::from(x as u8)];
        if self.changes.get(*index as usize).is_none_or(|change| change.x != x) {
            *index = self.changes.len() as u32;
            self.changes.push(Change { x, onwards: [0; 2], missed: [0; 2] });
        }
        let change = &mut self.changes[*index as usize];
        change.onwards[layer as usize] += sign * ONE_PIXEL as i32;
        change.missed[layer as usize] += sign * (place & (ONE_PIXEL - 1)) as i32;
    }

    /// Replaces `row` with the covered pixels from left to right, and starts afresh.
    pub fn take_row(&mut self, row: &mut Vec<CoveredSpan>) {
        row.clear();
        self.changes.sort_unstable_by_key(|change| change.x);
        let mut level = [0; 2];
        let mut next_x = i64::MIN;
        for pixel in self.changes.chunk_by(|a, b| a.x == b.x) {
            let x = pixel[0].x;
            self.append(row, next_x, x - 1, level);
            let mut missed = [0; 2];
            for change in pixel {
                level = [0, 1].map(|layer| level[layer] + change.onwards[layer]);
                missed = [0, 1].map(|layer| missed[layer] + change.missed[layer]);
            }
            self.append(row, x, x, [level[0] - missed[0], level[1] - missed[1]]);
            next_x = x + 1;
        }
        self.changes.clear();
    }

    #[inline]
    fn append(&self, row: &mut Vec<CoveredSpan>, first: i64, last: i64, sums: [i32; 2]) {
        let to_byte =
            |sum: i32| ((sum * 255 + (1 << (self.whole_bits - 1))) >> self.whole_bits) as u8;
        // Rounding the total, and not the inside alone, keeps a wholly covered pixel whole.
        let (outline, total) = (to_byte(sums[0]), to_byte(sums[0] + sums[1]));
        if first > last || total == 0 {
            return;
        }
        let coverage = Coverage { outline, inside: total - outline };
        match row.last_mut() {
            Some((_, end, same)) if *end + 1 == first && *same == coverage => *end = last,
            _ => row.push((first, last, coverage)),
        }
    }
}
