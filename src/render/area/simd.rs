//! SIMD vectors with one 32-bit integer for each sample line of a strip.

use std::ops::{Add, BitAnd, BitOr, Mul, Range, Shl, Shr, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{i16x32, i32x16, u64x8};

/// The number of sample lines in a strip.
pub(super) const LANES: usize = 32;

/// The position on a line that has none. It is the smallest position as a signed number and the
/// largest as an unsigned one, so `min_position` and `max_position` both ignore it, and sorting
/// puts it last. A comparison gives −1 where it holds, so or-ing its result into positions makes
/// those absent.
pub(super) const ABSENT: i32 = -1;

/// A position for each sample line of a strip, stored in memory.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Positions(pub [i32; LANES]);

/// An integer for each sample line of a strip, held in SIMD registers.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd>(pub i32x16<S>, pub i32x16<S>);

impl Positions {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Lanes<S> {
        Lanes(i32x16::from_slice(simd, &self.0[..16]), i32x16::from_slice(simd, &self.0[16..]))
    }

    /// Leaves the smaller of each pair here, and the larger in `other`.
    #[inline(always)]
    pub fn compare_exchange(&mut self, other: &mut Self, simd: impl Simd) {
        let (a, b) = (self.load(simd), other.load(simd));
        (*self, *other) = (a.min_unsigned(b).store(), a.max_unsigned(b).store());
    }
}

macro_rules! lanewise {
    ($($(#[$doc:meta])* fn $name:ident($a:ident, $b:ident) = $value:expr;)*) => {
        impl<S: Simd> Lanes<S> {$(
            $(#[$doc])*
            #[inline(always)]
            pub fn $name(self, other: Self) -> Self {
                Self({ let ($a, $b) = (self.0, other.0); $value }, { let ($a, $b) = (self.1, other.1); $value })
            }
        )*}
    };
}

lanewise! {
    fn min(a, b) = a.min(b);
    fn max(a, b) = a.max(b);
    /// Returns the smaller of two positions, where `ABSENT` is larger than any.
    fn min_unsigned(a, b) = a.cast_unsigned().min(b.cast_unsigned()).cast_signed();
    fn max_unsigned(a, b) = a.cast_unsigned().max(b.cast_unsigned()).cast_signed();
    fn is_above_unsigned(a, b) = a.cast_unsigned().simd_gt(b.cast_unsigned()).to_vector();
    fn is_at_least(a, b) = a.simd_ge(b).to_vector();
    fn equals(a, b) = a.simd_eq(b).to_vector();
    fn differs(a, b) = a.simd_ne(b).to_vector();
}

macro_rules! operators {
    ($($operator:ident::$name:ident),*) => {$(
        impl<S: Simd> $operator for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                Self(self.0.$name(other.0), self.1.$name(other.1))
            }
        }
    )*};
}

operators!(Add::add, Sub::sub, Mul::mul, BitAnd::bitand, BitOr::bitor);

impl<S: Simd> Shl<u32> for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn shl(self, bits: u32) -> Self {
        Self(self.0 << bits, self.1 << bits)
    }
}

impl<S: Simd> Shr<u32> for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn shr(self, bits: u32) -> Self {
        Self(self.0 >> bits, self.1 >> bits)
    }
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn splat(simd: S, value: i32) -> Self {
        Self(i32x16::splat(simd, value), i32x16::splat(simd, value))
    }

    /// Returns each lane's index minus `zero`.
    #[inline(always)]
    pub fn indexes_minus(simd: S, zero: i32) -> Self {
        let low = i32x16::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
        Self(low - zero, low + 16 - zero)
    }

    #[inline(always)]
    pub fn store(self) -> Positions {
        let mut positions = [0; LANES];
        self.0.store_slice(&mut positions[..16]);
        self.1.store_slice(&mut positions[16..]);
        Positions(positions)
    }

    /// Returns the low 16 bits of each lane.
    #[inline(always)]
    pub fn narrow(self) -> i16x32<S> {
        self.0.narrow(self.1)
    }

    /// Keeps a non-empty range of lanes, and makes the others `ABSENT`.
    #[inline(always)]
    pub fn keep_lanes(self, lanes: Range<usize>) -> Self {
        let last = Self::splat(self.0.simd, (lanes.end - lanes.start - 1) as i32);
        self | Self::indexes_minus(self.0.simd, lanes.start as i32).is_above_unsigned(last)
    }

    /// Returns the sum of these lanes in the low 32 bits, and the sum of `high`'s in the rest.
    #[inline(always)]
    pub fn sum_with(self, high: Self) -> u64 {
        let (first, second) = (self.0 + self.1).interleave(high.0 + high.1);
        (first + second).bitcast::<u64x8<S>>().reduce_sum()
    }

    /// Returns whether any lane is negative, as it is where a comparison holds.
    #[inline(always)]
    pub fn any(self) -> bool {
        (self.0 | self.1).simd_lt(0).any_true()
    }

    #[inline(always)]
    pub fn is_absent(self) -> bool {
        (self.0 & self.1).simd_lt(0).all_true()
    }

    #[inline(always)]
    pub fn min_position(self) -> i32 {
        self.0.cast_unsigned().min(self.1.cast_unsigned()).reduce_min() as i32
    }

    #[inline(always)]
    pub fn max_position(self) -> i32 {
        self.0.max(self.1).reduce_max()
    }
}

/// Sorts by Batcher's merge exchange. It is a sorting network, so it sorts every lane at once. A
/// million items take seconds, so if it is cancelled it drops them all.
#[inline(always)]
pub(super) fn sort<T>(
    items: &mut Vec<T>,
    is_cancelled: &dyn Fn() -> bool,
    compare_exchange: impl Fn(&mut T, &mut T),
) {
    let top = items.len().next_power_of_two() / 2;
    let mut bit = top;
    while bit > 0 {
        let (mut half, mut start, mut apart) = (top, 0, bit);
        loop {
            if top >= 1 << 10 && is_cancelled() {
                return items.clear();
            }
            // Compare each item whose index matches `start` in `bit` with the one `apart` after it.
            let mut index = start;
            while let Ok([a, b]) = items.get_disjoint_mut([index, index + apart]) {
                compare_exchange(a, b);
                index += 1;
                index += (index ^ start) & bit;
            }
            if half == bit {
                break;
            }
            (half, start, apart) = (half / 2, bit, half - bit);
        }
        bit /= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::simd::vectorised;

    #[test]
    fn the_sorting_network_stops_soon_after_cancellation() {
        let (mut items, compared) = (vec![(); 10_000], std::cell::Cell::new(0));
        sort(&mut items, &|| compared.get() > 0, |_, _| compared.set(compared.get() + 1));
        assert!(items.is_empty() && compared.get() <= 5000);
    }

    #[test]
    fn the_sorting_network_sorts_every_lane_for_any_length() {
        let mut seed = 1965_u32;
        let mut random = |_| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 26) as i32 - 1
        };
        for count in 0..140 {
            let before: Vec<_> =
                (0..count).map(|_| Positions(std::array::from_fn(&mut random))).collect();
            let mut after = before.clone();
            vectorised!(simd => sort(&mut after, &|| false, |a, b| a.compare_exchange(b, simd)));
            for lane in 0..LANES {
                let mut expected: Vec<_> = before.iter().map(|it| it.0[lane] as u32).collect();
                expected.sort_unstable();
                assert!(after.iter().map(|it| it.0[lane] as u32).eq(expected), "{count}");
            }
        }
    }
}
