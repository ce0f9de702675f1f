//! The horizontal lines along which an area is sampled, and the places where edges cross them.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, i64x8};

use super::lanes::{LANES, Lanes};
use crate::base::geometry::{PixelRect, Point};
use crate::base::simd::ROUNDER;

/// Places along an anti-aliased shape's sample line are whole numbers of 256ths of a pixel.
pub(super) const FRACTION_BITS: u32 = 8;
pub(super) const ONE_PIXEL: i32 = 1 << FRACTION_BITS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sampling {
    /// A pixel is covered wholly if its centre is, and otherwise not at all.
    Centres,
    /// A pixel's coverage is the mean over this many evenly spaced lines, a power of two.
    Lines(u32),
}

impl Sampling {
    /// An edge is misjudged by at most half the gap between lines, so 32 keep a pixel with up to
    /// four edges within 1/16. A fine pen gets more, so that its lightness is true as well.
    pub fn antialiased(pen_width: f64) -> Self {
        Self::Lines(((32.0 / pen_width) as u32).clamp(32, 256).next_power_of_two())
    }

    pub(super) fn lines_per_row(self) -> usize {
        match self {
            Self::Centres => 1,
            Self::Lines(count) => count as usize,
        }
    }

    pub fn algorithm_name(self) -> &'static str {
        match self {
            Self::Centres => "area",
            Self::Lines(_) => "coverage",
        }
    }
}

/// The sample lines of a window, numbered from its first row and taken in strips of `LANES`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    pub window: PixelRect,
    pub sampling: Sampling,
    pub lines: usize,
    /// The y of line 0, and the gap between lines. Sums of these are exact.
    first_y: f64,
    gap: f64,
    /// The place of x is ⌈(x + bias) · scale − bias⌉, less that of the window's left.
    bias: f64,
    scale: f64,
    left: f64,
    /// The place of the window's right.
    pub end: i32,
}

/// A straight edge, extended over all the lines.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Straight {
    through: Point,
    /// How much x grows with y.
    slope: f64,
    /// Its unrounded place on the middle line of the first strip, and how much that grows from one
    /// line to the next, with 32 bits after the point. Only if `reach` is above 0.
    start: i64,
    step: i64,
    /// Within a strip, its place is no further than this from that on the middle line.
    reach: i32,
}

const MIDDLE: usize = LANES / 2;
/// More than the error of an estimated place, in units of 2⁻¹⁶: half a unit for each of up to 16
/// steps, and less than three in the middle.
const DOUBT: i32 = 16;

impl Grid {
    pub fn new(window: PixelRect, sampling: Sampling) -> Self {
        let lines = (window.max.y - window.min.y + 1) as usize * sampling.lines_per_row();
        let gap = 1.0 / sampling.lines_per_row() as f64;
        let first_y = window.min.y as f64 - 0.5 + gap / 2.0;
        let (bias, scale) = match sampling {
            Sampling::Centres => (0.0, 1.0),
            Sampling::Lines(_) => (0.5, f64::from(ONE_PIXEL)),
        };
        let (left, width) = (window.min.x as f64, (window.max.x - window.min.x + 1) as f64);
        let (left, end) = (left * scale, (width * scale) as i32);
        Self { window, sampling, lines, first_y, gap, bias, scale, left, end }
    }

    pub fn strips(&self) -> usize {
        self.lines.div_ceil(LANES)
    }

    #[inline(always)]
    fn y_of(&self, line: usize) -> f64 {
        self.first_y + f64::from(line as i32) * self.gap
    }

    /// The lines with `low` ≤ y < `high`.
    #[inline(always)]
    pub fn lines_between(&self, low: f64, high: f64) -> Range<usize> {
        let per_row = self.sampling.lines_per_row() as i32;
        let first = self.window.min.y as f64 * f64::from(per_row);
        let line_from = |y: f64| {
            let line = y * f64::from(per_row) + f64::from(per_row - 1) / 2.0;
            ceiling_within(line, first, self.lines as i32) as usize
        };
        line_from(low)..line_from(high)
    }

    #[inline(always)]
    fn unrounded_place(&self, x: f64) -> f64 {
        (x + self.bias) * self.scale - self.bias
    }

    /// The place of `x` along a line, from 0 to `end`.
    #[inline(always)]
    pub fn place_of(&self, x: f64) -> i32 {
        ceiling_within(self.unrounded_place(x), self.left, self.end)
    }

    /// The places of `x_at(y)` on the lines of a strip.
    #[inline(always)]
    pub fn places<S: Simd>(
        &self,
        simd: S,
        strip: usize,
        x_at: impl Fn(f64x8<S>) -> f64x8<S>,
    ) -> Lanes<S> {
        let counting = f64x8::load_array(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        let mut quarters = [i64x8::splat(simd, 0); LANES / 8];
        for (index, places) in quarters.iter_mut().enumerate() {
            let x = x_at(counting * self.gap + self.y_of(strip * LANES + 8 * index));
            let place = ((x + self.bias) * self.scale - self.bias).ceil() - self.left;
            *places = (place.max(0.0).min(f64::from(self.end)) + ROUNDER).bitcast();
        }
        Lanes(quarters[0].narrow(quarters[1]), quarters[2].narrow(quarters[3]))
    }

    #[inline(always)]
    pub fn straight(&self, through: Point, slope: f64) -> Straight {
        const ONE: f64 = (1_u64 << 32) as f64;
        let edge = Straight { through, slope, ..Straight::default() };
        let start = self.unrounded_place(edge.x_at(self.y_of(MIDDLE))) - self.left;
        let step = slope * self.gap * self.scale;
        // Half a strip of steps must fit in 32 bits, and large numbers have large rounding errors.
        let size = start.abs() + (through.x * self.scale).abs() + self.left.abs();
        if !(step.abs() < 2000.0 && size < f64::from(1 << 29)) {
            return edge;
        }
        let (start, step) = ((start * ONE) as i64, (step * ONE) as i64);
        Straight { start, step, reach: ((step.abs() * MIDDLE as i64) >> 32) as i32 + 3, ..edge }
    }

    /// Where an edge crosses the lines of a strip: at the places of `x_at(y)`, except that one
    /// outside the window may be left there.
    ///
    /// They are estimated in fixed point, which is several times as quick. Only if an estimate is
    /// too near a whole number to be sure of its ceiling is the formula used.
    #[inline(always)]
    pub fn crossings<S: Simd>(
        &self,
        simd: S,
        edge: &Straight,
        strip: usize,
        x_at: impl Fn(f64x8<S>) -> f64x8<S>,
    ) -> Lanes<S> {
        if edge.reach > 0 {
            let middle = edge.middle(strip);
            let step = Lanes::splat(simd, ((edge.step + (1 << 15)) >> 16) as i32);
            let start = Lanes::splat(simd, i32::from((middle >> 16) as u16) + DOUBT);
            let estimates = start + Lanes::counting(simd, MIDDLE as i32) * step;
            let fractions = estimates & Lanes::splat(simd, (1 << 16) - 2 * DOUBT);
            if !fractions.equals(Lanes::splat(simd, 0)).any() {
                return Lanes::splat(simd, (middle >> 32) as i32 + 1) + (estimates >> 16);
            }
        }
        self.places(simd, strip, x_at)
    }
}

impl Straight {
    #[inline(always)]
    pub fn x_at(&self, y: f64) -> f64 {
        self.through.x + (y - self.through.y) * self.slope
    }

    #[inline(always)]
    pub fn xs_at<S: Simd>(&self, ys: f64x8<S>) -> f64x8<S> {
        (ys - self.through.y) * self.slope + self.through.x
    }

    #[inline(always)]
    fn middle(&self, strip: usize) -> i64 {
        self.start + self.step * (strip * LANES) as i64
    }

    /// Whether it surely stays to the left of a place throughout a strip.
    #[inline(always)]
    pub fn is_before(&self, place: i32, strip: usize) -> bool {
        self.reach > 0 && (self.middle(strip) >> 32) as i32 + self.reach < place
    }

    #[inline(always)]
    pub fn is_after(&self, place: i32, strip: usize) -> bool {
        self.reach > 0 && (self.middle(strip) >> 32) as i32 - self.reach > place
    }
}

/// The strips that hold some lines.
#[inline(always)]
pub(super) fn strips_of(lines: &Range<usize>) -> Range<usize> {
    if lines.is_empty() { 0..0 } else { lines.start / LANES..lines.end.div_ceil(LANES) }
}

/// The lanes that those lines have in one of their strips.
#[inline(always)]
pub(super) fn lanes_of(lines: &Range<usize>, strip: usize) -> Range<usize> {
    lines.start.saturating_sub(strip * LANES)..(lines.end - strip * LANES).min(LANES)
}

/// ⌈value⌉ − low, kept from 0 to `most`. `low` is whole.
#[inline(always)]
fn ceiling_within(value: f64, low: f64, most: i32) -> i32 {
    let high = low + f64::from(most);
    let value = if value > low { value } else { low };
    let value = if value < high { value } else { high };
    let nearest = value + ROUNDER;
    let ceiling = nearest.to_bits() + u64::from(nearest - ROUNDER < value);
    ceiling.wrapping_sub((low + ROUNDER).to_bits()) as i32
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::base::geometry::Pixel;
    use crate::base::simd::vectorised;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 3000, rng_seed: RngSeed::Fixed(1965), failure_persistence: None, ..Default::default()
        })]

        #[test]
        fn estimated_crossings_are_those_of_the_formula(
            corner in prop_oneof![-50..50_i64, -3_000_000..3_000_000_i64],
            x in prop_oneof![0.0..900.0, (0..4096).prop_map(|n| f64::from(n) / 512.0)],
            slope in prop_oneof![-3.0..3.0, -3000.0..3000.0, (-64..64).prop_map(|n| f64::from(n) / 16.0)],
            lines in prop::sample::select(vec![1, 32, 256]),
        ) {
            let min = Pixel::new(corner, -corner);
            let sampling = if lines == 1 { Sampling::Centres } else { Sampling::Lines(lines) };
            let grid = Grid::new(PixelRect { min, max: min.plus(Pixel::new(999, 63)) }, sampling);
            let edge = grid.straight(Point::from(min) + Point::new(x, 1.0), slope);
            for strip in 0..grid.strips().min(20) {
                let by_definition = std::array::from_fn(|lane| {
                    let x = edge.x_at(grid.y_of(strip * LANES + lane));
                    let place = if lines == 1 { x } else { (x + 0.5) * 256.0 - 0.5 };
                    (place.ceil() - grid.left).clamp(0.0, grid.end.into()) as i32
                });
                let found = vectorised!(simd => grid.crossings(simd, &edge, strip, |y| edge.xs_at(y)).store());
                prop_assert_eq!(found.0.map(|place| place.clamp(0, grid.end)), by_definition);
            }
        }
    }
}
