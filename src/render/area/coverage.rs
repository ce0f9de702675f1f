//! Accumulates the runs on one row's sample lines into the coverage of each pixel.
//!
//! Pixels are taken four at a time, and a range in which no run starts or ends is skipped, so a
//! long run costs no more than a short one.

use fearless_simd::Simd;

use super::grid::{FRACTION_BITS, Grid, ONE_PIXEL};
use super::runs::Runs;
use super::simd::{ABSENT, Lanes};
use crate::raster::{Coverage, CoveredSpan};

/// If a strip's run ends are spread over more pixels than this, adding one line at a time is
/// faster.
const MAX_SUMS: i32 = 96;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layer {
    Stroke,
    StrokeAndFill,
}

/// An accumulation buffer of coverage differences, for one row of pixels.
pub(super) struct Accumulator {
    /// For each pixel and layer, the coverage minus that of the pixel before.
    changes: Vec<[i32; 2]>,
    /// A bit for each pixel that may have a change.
    changed: Vec<u64>,
    /// The first and last word of `changed` that has a bit set.
    words: (usize, usize),
    width: usize,
    /// The base-two logarithm of a fully covered pixel's sum.
    full_bits: u32,
}

const NO_WORDS: (usize, usize) = (usize::MAX, 0);

impl Accumulator {
    pub fn new(grid: &Grid) -> Self {
        let full_bits = FRACTION_BITS + grid.sampling.lines_per_row().ilog2();
        let width = (grid.end >> FRACTION_BITS) as usize;
        Self { changes: Vec::new(), changed: Vec::new(), words: NO_WORDS, width, full_bits }
    }

    #[inline(always)]
    pub fn add(&mut self, layer: Layer, runs: &Runs, simd: impl Simd) {
        let Some(extent) = RunExtent::of(runs, simd) else { return };
        if self.changes.is_empty() {
            (self.changes, self.changed) =
                (vec![[0; 2]; self.width + 8], vec![0; self.width / 64 + 2]);
        }
        self.words.0 = self.words.0.min(extent.first as usize / 64);
        self.words.1 = self.words.1.max((extent.last as usize + 4) / 64);
        let Self { changes, changed, .. } = self;
        let mut record = |x: i32, amounts: &[i32]| {
            for (change, amount) in changes[x as usize..][..amounts.len()].iter_mut().zip(amounts) {
                change[layer as usize] += amount;
            }
            for (x, &amount) in (x as usize..).zip(amounts) {
                changed[x / 64] |= u64::from(amount != 0) << (x % 64);
            }
        };
        if extent.is_narrow() {
            let (mut level, mut end) = (0, 0);
            extent.sum(
                runs,
                simd,
                #[inline(always)]
                |first, last, sums| {
                    let [a, b, c, d] = [0, 16, 32, 48].map(|bit| i32::from((sums >> bit) as u16));
                    record(first, &[a - level, b - a, c - b, d - c]);
                    (level, end) = (d, last + 1);
                },
            );
            return record(end, &[-level]);
        }
        for (&left, &right) in runs.left.0.iter().zip(&runs.right.0).filter(|run| *run.0 != ABSENT)
        {
            for (position, sign) in [(left, 1), (right, -1)] {
                let (x, fraction) = (position >> FRACTION_BITS, position & (ONE_PIXEL - 1));
                record(x, &[sign * (ONE_PIXEL - fraction), sign * fraction]);
            }
        }
    }

    /// Visits the first and last pixel of each `CoveredSpan`, from left to right, and clears the
    /// buffer.
    #[inline(always)]
    pub fn take_row(&mut self, mut visit: impl FnMut(i32, i32, [Coverage; 4])) {
        let (mut level, mut first, mut coverages) = ([0; 2], -4, [Coverage::default(); 4]);
        let words = std::mem::replace(&mut self.words, NO_WORDS);
        let mut visit = |first, next: i32, coverages: [Coverage; 4]| {
            if bytemuck::cast::<_, u64>(coverages) != 0 {
                let is_over = coverages[3] == Coverage::default();
                visit(first, if is_over { first + 2 } else { next - 1 }, coverages);
            }
        };
        for word in words.0..words.1 + 1 {
            let mut bits = std::mem::take(&mut self.changed[word]);
            // The four pixels of the latest span may have reached into this word.
            bits &= u64::MAX << (first + 4 - 64 * word as i32).max(0);
            while bits != 0 {
                let (bit, x) = (bits.trailing_zeros(), 64 * word + bits.trailing_zeros() as usize);
                bits &= !(0b1111 << bit);
                visit(std::mem::replace(&mut first, x as i32), x as i32, coverages);
                for (change, coverage) in self.changes[x..][..4].iter_mut().zip(&mut coverages) {
                    let change = std::mem::take(change);
                    level = [level[0] + change[0], level[1] + change[1]];
                    // Rounding the total, not the fill alone, keeps full coverage exact.
                    let outline = to_byte(level[0], self.full_bits);
                    let total = to_byte(level[0].max(level[1]), self.full_bits);
                    *coverage = Coverage { outline, interior: total - outline };
                }
            }
        }
        visit(first, first + 4, coverages);
    }
}

/// Converts a pixel's sum to a coverage from 0 to 255.
#[inline(always)]
fn to_byte(sum: i32, full_bits: u32) -> u8 {
    ((sum * 255 + (1 << (full_bits - 1))) >> full_bits) as u8
}

/// Does as `to_byte` for four packed sums, in a row that has only one layer.
#[inline(always)]
pub(super) fn single_layer_coverages(layer: Layer, sums: u64, lines: usize) -> [Coverage; 4] {
    const BYTES: u64 = 255 * CoveredSpan::EACH;
    // ⌊255s / 256⌋ is s − ⌈s / 256⌉, which stays within 16 bits.
    let scaled = sums - ((sums + BYTES) >> FRACTION_BITS & BYTES);
    let outlines =
        (scaled + lines as u64 / 2 * CoveredSpan::EACH) >> lines.trailing_zeros() & BYTES;
    bytemuck::cast((outlines << (8 * layer as u32)).to_le())
}

/// The range of pixels that a strip's runs touch.
#[derive(Clone, Copy)]
pub(super) struct RunExtent {
    pub first: i32,
    pub last: i32,
    /// A half-open range of pixels in which no run starts or ends.
    middle: (i32, i32),
}

impl RunExtent {
    #[inline(always)]
    pub fn of(runs: &Runs, simd: impl Simd) -> Option<Self> {
        let (left, right) = runs.load(simd);
        let (first, last) = (left.min_position(), right.max_position() - 1);
        let (first, last) = (first >> FRACTION_BITS, last >> FRACTION_BITS);
        let middle = if last - first < 8 {
            (0, 0)
        } else {
            ((left.max_position() >> FRACTION_BITS) + 1, right.min_position() >> FRACTION_BITS)
        };
        (first >= 0).then_some(Self { first, last, middle })
    }

    #[inline(always)]
    pub fn is_narrow(&self) -> bool {
        self.last - self.first - (self.middle.1 - self.middle.0).max(0) < MAX_SUMS
    }

    /// Visits groups of pixels as (first, last, four 16-bit sums of coverage). As in a
    /// `CoveredSpan`, the fourth sum applies to all the remaining pixels. The last pixel may be
    /// past `self.last`.
    #[inline(always)]
    pub fn sum(&self, runs: &Runs, simd: impl Simd, mut visit: impl FnMut(i32, i32, u64)) {
        let (left, right) = runs.load(simd);
        let mut x = self.first;
        let pixel = Lanes::splat(simd, ONE_PIXEL);
        while x <= self.last {
            // The runs, cut off at the left of each of five pixels.
            let mut cut = Lanes::splat(simd, x << FRACTION_BITS);
            let mut ends = [left; 5];
            for end in &mut ends {
                (*end, cut) = (right.min(cut).max(left), cut + pixel);
            }
            let low = (ends[1] - ends[0]) | (ends[2] - ends[1]) << 16;
            let high = (ends[3] - ends[2]) | (ends[4] - ends[3]) << 16;
            let next = if x + 3 >= self.middle.0 { self.middle.1.max(x + 4) } else { x + 4 };
            visit(x, next - 1, low.sum_with(high));
            x = next;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packed_sums_give_the_same_coverage_as_single_ones() {
        for lines in [32_usize, 64, 128] {
            let full_bits = FRACTION_BITS + lines.ilog2();
            for sum in 0..=1 << full_bits {
                let sums = [sum, (1 << full_bits) - sum, sum / 2, sum];
                let packed = sums.iter().rev().fold(0, |packed, &sum| packed << 16 | sum as u64);
                let expected = sums.map(|sum| Coverage::of_outline(to_byte(sum, full_bits)));
                assert_eq!(single_layer_coverages(Layer::Stroke, packed, lines), expected);
            }
        }
    }
}
