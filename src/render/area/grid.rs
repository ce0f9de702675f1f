//! The horizontal lines along which an area is sampled, and the positions at which edges cross
//! them.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, i64x8};

use super::simd::{LANES, Lanes};
use crate::base::geometry::{PixelRect, Point};
use crate::base::simd::ROUNDER;

/// Positions along an anti-aliased shape's sample line are in fixed point, in 256ths of a pixel.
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
    /// Chooses the number of sample lines. An edge is misplaced by at most half the gap between
    /// lines, so 32 keep a pixel with up to four edges within 1/16. A thin pen gets more, so that
    /// its intensity is accurate too.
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
    /// The position of x is ⌈(x + bias) · scale − bias⌉ − left.
    bias: f64,
    scale: f64,
    left: f64,
    /// The position of the window's right edge.
    pub end: i32,
}

/// A straight edge, extended over all the sample lines.
#[derive(Clone, Copy, Debug)]
pub(super) struct LineEdge {
    through: Point,
    /// The inverse slope, dx/dy.
    pub slope: f64,
    /// The unrounded position on the first line, in 32.32 fixed point.
    start: i64,
    /// The change in position from one line to the next, in 32.32 fixed point.
    pub delta: i64,
    /// A bound on how far the position moves from a strip's middle line. It is 0 if the edge does
    /// not fit in fixed point, and `start` and `delta` are then unset.
    max_offset: i32,
}

const MIDDLE: usize = LANES / 2;
/// A bound on the error of an estimated position, in units of 2⁻¹⁶: half a unit for each of up to
/// 16 lines, and less than three on the middle line.
const MAX_ERROR: i32 = 16;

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
    pub fn y_of(&self, line: usize) -> f64 {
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
    fn unrounded_position(&self, x: f64) -> f64 {
        (x + self.bias) * self.scale - self.bias
    }

    /// Converts `x` to a position along a line, from 0 to `end`.
    #[inline(always)]
    pub fn position_of(&self, x: f64) -> i32 {
        ceiling_within(self.unrounded_position(x), self.left, self.end)
    }

    /// Returns the positions of `x_at(y)` on the lines of a strip.
    #[inline(always)]
    pub fn positions<S: Simd>(
        &self,
        simd: S,
        strip: usize,
        x_at: impl Fn(f64x8<S>) -> f64x8<S>,
    ) -> Lanes<S> {
        let lane_indexes = f64x8::load_array(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        let first_ys = lane_indexes * self.gap + self.y_of(strip * LANES);
        let mut quarters = [i64x8::splat(simd, 0); LANES / 8];
        for (index, positions) in quarters.iter_mut().enumerate() {
            let x = x_at(first_ys + (8 * index) as f64 * self.gap);
            let position = ((x + self.bias) * self.scale - self.bias).ceil() - self.left;
            *positions = (position.max(0.0).min(f64::from(self.end)) + ROUNDER).bitcast();
        }
        Lanes(quarters[0].narrow(quarters[1]), quarters[2].narrow(quarters[3]))
    }

    #[inline(always)]
    pub fn line_edge(&self, through: Point, slope: f64) -> LineEdge {
        const ONE: f64 = (1_u64 << 32) as f64;
        let edge = LineEdge { through, slope, ..LineEdge::NONE };
        let start = self.unrounded_position(edge.x_at(self.y_of(0))) - self.left;
        let delta = slope * self.gap * self.scale;
        // Half a strip of deltas must fit in 32 bits, and large numbers have large rounding errors.
        let size = start.abs() + (through.x * self.scale).abs() + self.left.abs();
        if !(delta.abs() < 2000.0 && size < f64::from(1 << 29)) {
            return edge;
        }
        let (start, delta) = ((start * ONE) as i64, (delta * ONE + 0.5_f64.copysign(delta)) as i64);
        LineEdge {
            start,
            delta,
            max_offset: ((delta.abs() * MIDDLE as i64) >> 32) as i32 + 3,
            ..edge
        }
    }

    /// Returns the positions of `x_at(y)` at which an edge crosses the lines of a strip. Those
    /// outside the window may be left unclamped. They are estimated in fixed point, which is
    /// several times as fast, and computed exactly only if an estimate is too near an integer for
    /// its ceiling to be certain.
    #[inline(always)]
    pub fn crossings<S: Simd>(
        &self,
        simd: S,
        edge: &LineEdge,
        strip: usize,
        x_at: impl Fn(f64x8<S>) -> f64x8<S>,
    ) -> Lanes<S> {
        if edge.has_estimate() {
            let middle = edge.middle(strip);
            let delta = Lanes::splat(simd, ((edge.delta + (1 << 15)) >> 16) as i32);
            let start = Lanes::splat(simd, i32::from((middle >> 16) as u16) + MAX_ERROR);
            let estimates = start + Lanes::indexes_minus(simd, MIDDLE as i32) * delta;
            let fractions = estimates & Lanes::splat(simd, (1 << 16) - 2 * MAX_ERROR);
            if !fractions.equals(Lanes::splat(simd, 0)).any() {
                return Lanes::splat(simd, (middle >> 32) as i32 + 1) + (estimates >> 16);
            }
        }
        self.positions(simd, strip, x_at)
    }

    /// Does as `crossings`, for the edge's own `x_at`.
    #[inline(always)]
    pub fn line_crossings<S: Simd>(&self, simd: S, edge: &LineEdge, strip: usize) -> Lanes<S> {
        self.crossings(
            simd,
            edge,
            strip,
            #[inline(always)]
            |ys| (ys - edge.through.y) * edge.slope + edge.through.x,
        )
    }
}

impl LineEdge {
    pub const NONE: Self =
        Self { through: Point::new(0.0, 0.0), slope: 0.0, start: 0, delta: 0, max_offset: 0 };

    #[inline(always)]
    pub fn x_at(&self, y: f64) -> f64 {
        self.through.x + (y - self.through.y) * self.slope
    }

    #[inline(always)]
    pub fn has_estimate(&self) -> bool {
        self.max_offset > 0
    }

    /// Returns the unrounded position on a line, in 32.32 fixed point. It is right to within
    /// 0.6 × 2⁻¹⁶, because a window has at most 2¹⁶ lines.
    #[inline(always)]
    pub fn estimate(&self, line: usize) -> i64 {
        self.start + self.delta * line as i64
    }

    #[inline(always)]
    fn middle(&self, strip: usize) -> i64 {
        self.estimate(strip * LANES + MIDDLE)
    }

    /// Returns whether the edge is certainly to the left of a position throughout a strip.
    #[inline(always)]
    pub fn is_before(&self, position: i32, strip: usize) -> bool {
        self.has_estimate() && (self.middle(strip) >> 32) as i32 + self.max_offset < position
    }

    #[inline(always)]
    pub fn is_after(&self, position: i32, strip: usize) -> bool {
        self.has_estimate() && (self.middle(strip) >> 32) as i32 - self.max_offset > position
    }
}

/// Returns the strips that contain a range of lines.
#[inline(always)]
pub(super) fn strips_of(lines: &Range<usize>) -> Range<usize> {
    if lines.is_empty() { 0..0 } else { lines.start / LANES..lines.end.div_ceil(LANES) }
}

/// Returns the lanes that a range of lines occupies in one strip.
#[inline(always)]
pub(super) fn lanes_of(lines: &Range<usize>, strip: usize) -> Range<usize> {
    lines.start.saturating_sub(strip * LANES)..(lines.end - strip * LANES).min(LANES)
}

/// Returns ⌈value⌉ − low, clamped from 0 to `max`. `low` is an integer.
#[inline(always)]
fn ceiling_within(value: f64, low: f64, max: i32) -> i32 {
    let high = low + f64::from(max);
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
        fn fixed_point_edge_crossings_match_the_exact_formula(
            corner in prop_oneof![-50..50_i64, -3_000_000..3_000_000_i64],
            x in prop_oneof![0.0..900.0, (0..4096).prop_map(|n| f64::from(n) / 512.0)],
            slope in prop_oneof![-3.0..3.0, -3000.0..3000.0, (-64..64).prop_map(|n| f64::from(n) / 16.0)],
            lines in prop::sample::select(vec![1, 32, 256]),
        ) {
            let min = Pixel::new(corner, -corner);
            let sampling = if lines == 1 { Sampling::Centres } else { Sampling::Lines(lines) };
            let grid = Grid::new(PixelRect { min, max: min.plus(Pixel::new(999, 63)) }, sampling);
            let edge = grid.line_edge(Point::from(min) + Point::new(x, 1.0), slope);
            for strip in 0..grid.strips().min(20) {
                let by_definition = std::array::from_fn(|lane| {
                    let x = edge.x_at(grid.y_of(strip * LANES + lane));
                    let position = if lines == 1 { x } else { (x + 0.5) * 256.0 - 0.5 };
                    (position.ceil() - grid.left).clamp(0.0, grid.end.into()) as i32
                });
                let found = vectorised!(simd => grid.line_crossings(simd, &edge, strip).store());
                prop_assert_eq!(found.0.map(|position| position.clamp(0, grid.end)), by_definition);
            }
        }
    }
}
