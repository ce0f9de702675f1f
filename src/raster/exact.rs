//! Snapping and whole-number arithmetic that give the answers of a calculation by hand.

use crate::base::geometry::{Pixel, Point, Snap};

/// Snaps a coordinate that an algorithm has worked out. Rounding errors leave a true 2.5 as
/// 2.4999999999999996 here and 2.5000000000000004 there, so it leans very slightly upwards.
#[inline]
pub(crate) fn settle(value: f64, snap: Snap) -> i64 {
    // A wild transform can throw a fractal's vertices anywhere. This is far past every limit.
    const FARTHEST: f64 = (1_u64 << 40) as f64;
    snap.coordinate((value + 1e-9).clamp(-FARTHEST, FARTHEST))
}

#[inline]
pub(crate) fn settle_point(point: Point, snap: Snap) -> Pixel {
    Pixel::new(settle(point.x, snap), settle(point.y, snap))
}

/// The quotient, rounded down, and the remainder of (a·b + c) / d. The product may pass 64 bits,
/// but not the quotient, and d is positive.
#[inline]
pub(super) fn divide(a: i64, b: i64, c: i64, d: i64) -> (i64, i64) {
    if let Some(sum) = a.checked_mul(b).and_then(|product| product.checked_add(c)) {
        return (sum.div_euclid(d), sum.rem_euclid(d));
    }
    let sum = i128::from(a) * i128::from(b) + i128::from(c);
    (sum.div_euclid(d.into()) as i64, sum.rem_euclid(d.into()) as i64)
}

/// ⌊√n⌋, for n from 0 to 2⁶². Several times as fast as `i64::isqrt`.
#[inline]
pub(super) fn square_root(n: i64) -> i64 {
    let guess = (n as f64).sqrt() as i64;
    guess - i64::from(guess * guess > n)
}

/// The first number after `low`, up to `high`, that passes a test which fails at `low`, passes at
/// `high` and changes only once between them.
pub(super) fn first_passing(mut low: i64, mut high: i64, passes: impl Fn(i64) -> bool) -> i64 {
    while high - low > 1 {
        let middle = low + (high - low) / 2;
        if passes(middle) { high = middle } else { low = middle }
    }
    high
}
