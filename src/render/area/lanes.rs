//! A number for each sample line of a strip, worked on all at once.

use std::ops::{Add, BitAnd, BitOr, Mul, Range, Shl, Shr, Sub};

use fearless_simd::i32x16;
use fearless_simd::prelude::*;

/// The sample lines in a strip.
pub(super) const LANES: usize = 32;

/// Stands for a place on a line that has none. It is the least as a signed number and the greatest
/// as an unsigned one, so `least` and `greatest` both pass it over, and sorting puts it last.
///
/// A comparison gives −1 where it holds, so or-ing that into places makes those absent.
pub(super) const ABSENT: i32 = -1;

/// In memory.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Places(pub [i32; LANES]);

/// In the processor.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd>(pub i32x16<S>, pub i32x16<S>);

impl Places {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Lanes<S> {
        Lanes(i32x16::from_slice(simd, &self.0[..16]), i32x16::from_slice(simd, &self.0[16..]))
    }

    /// Leaves the earlier of each pair here, and the later in `other`.
    #[inline(always)]
    pub fn order(&mut self, other: &mut Self, simd: impl Simd) {
        let (a, b) = (self.load(simd), other.load(simd));
        (*self, *other) = (a.earlier(b).store(), a.later(b).store());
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
    /// Of two places, where an absent one comes last.
    fn earlier(a, b) = a.cast_unsigned().min(b.cast_unsigned()).cast_signed();
    fn later(a, b) = a.cast_unsigned().max(b.cast_unsigned()).cast_signed();
    fn is_after(a, b) = a.cast_unsigned().simd_gt(b.cast_unsigned()).to_vector();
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

    /// Each lane's own number, less `zero`.
    #[inline(always)]
    pub fn counting(simd: S, zero: i32) -> Self {
        let low = i32x16::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
        Self(low - zero, low + 16 - zero)
    }

    #[inline(always)]
    pub fn store(self) -> Places {
        let mut places = [0; LANES];
        self.0.store_slice(&mut places[..16]);
        self.1.store_slice(&mut places[16..]);
        Places(places)
    }

    /// The same within a range of lanes, which is not empty, and absent outside it.
    #[inline(always)]
    pub fn only(self, lanes: Range<usize>) -> Self {
        let last = Self::splat(self.0.simd, (lanes.end - lanes.start - 1) as i32);
        self | Self::counting(self.0.simd, lanes.start as i32).is_after(last)
    }

    #[inline(always)]
    pub fn sum(self) -> i32 {
        (self.0 + self.1).reduce_sum()
    }

    /// Whether a comparison holds in any lane.
    #[inline(always)]
    pub fn any(self) -> bool {
        (self.0 | self.1).simd_lt(0).any_true()
    }

    #[inline(always)]
    pub fn is_absent(self) -> bool {
        (self.0 & self.1).simd_lt(0).all_true()
    }

    #[inline(always)]
    pub fn least(self) -> i32 {
        self.0.cast_unsigned().min(self.1.cast_unsigned()).reduce_min() as i32
    }

    #[inline(always)]
    pub fn greatest(self) -> i32 {
        self.0.max(self.1).reduce_max()
    }
}

/// Batcher's merge exchange. Which pairs it puts in order does not depend on their values, so it
/// sorts every lane at once. A million items take seconds, so if it is halted it drops them all.
#[inline(always)]
pub(super) fn sort<T>(
    items: &mut Vec<T>,
    halted: &dyn Fn() -> bool,
    order: impl Fn(&mut T, &mut T),
) {
    let top = items.len().next_power_of_two() / 2;
    let mut bit = top;
    while bit > 0 {
        let (mut half, mut start, mut apart) = (top, 0, bit);
        loop {
            if top >= 1 << 10 && halted() {
                return items.clear();
            }
            // Those whose index has `bit` as `start` has it, each with the one `apart` further on.
            let mut index = start;
            while let Ok([a, b]) = items.get_disjoint_mut([index, index + apart]) {
                order(a, b);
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
    fn a_long_sort_gives_up_soon_after_a_halt() {
        let (mut items, compared) = (vec![(); 10_000], std::cell::Cell::new(0));
        sort(&mut items, &|| compared.get() > 0, |_, _| compared.set(compared.get() + 1));
        assert!(items.is_empty() && compared.get() <= 5000);
    }

    #[test]
    fn every_lane_is_sorted_whatever_the_count() {
        let mut seed = 1965_u32;
        let mut random = |_| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 26) as i32 - 1
        };
        for count in 0..140 {
            let before: Vec<_> =
                (0..count).map(|_| Places(std::array::from_fn(&mut random))).collect();
            let mut after = before.clone();
            vectorised!(simd => sort(&mut after, &|| false, |a, b| a.order(b, simd)));
            for lane in 0..LANES {
                let mut expected: Vec<_> = before.iter().map(|it| it.0[lane] as u32).collect();
                expected.sort_unstable();
                assert!(after.iter().map(|it| it.0[lane] as u32).eq(expected), "{count}");
            }
        }
    }
}
