//! Exact fractions, which give the answers of a calculation by hand.

use std::ops::{Add, AddAssign, Mul};

use super::Snap;

/// The mixed number `whole + numerator / denominator`, where 0 ≤ numerator < denominator.
/// Fractions that are added must have the same denominator, so that a sum needs no division.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fraction {
    pub whole: i64,
    pub numerator: i64,
    pub denominator: i64,
}

impl Fraction {
    /// Creates a fraction whose denominator is not negative. 0/0, the slope of a line with no
    /// length, is 0.
    #[inline]
    pub fn new(numerator: i64, denominator: i64) -> Self {
        let d = denominator.max(1);
        Self { whole: numerator.div_euclid(d), numerator: numerator.rem_euclid(d), denominator: d }
    }

    /// An integer, to which fractions with this denominator can be added.
    pub fn whole(whole: i64, denominator: i64) -> Self {
        Self::new(0, denominator) + whole
    }

    #[inline]
    pub fn snap(self, snap: Snap) -> i64 {
        match snap {
            Snap::Away if self.whole < 0 => {
                self.whole + i64::from(2 * self.numerator > self.denominator)
            }
            Snap::Round | Snap::Away => {
                self.whole + i64::from(2 * self.numerator >= self.denominator)
            }
            Snap::Truncate if self.whole < 0 => self.ceil(),
            Snap::Floor | Snap::Truncate => self.whole,
        }
    }

    #[inline]
    pub fn ceil(self) -> i64 {
        self.whole + i64::from(self.numerator > 0)
    }

    /// Returns the fractional part, from 0 up to 1.
    pub fn fract(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }

    pub fn to_f64(self) -> f64 {
        let Self { whole, numerator, denominator } = self;
        let improper = i128::from(whole) * i128::from(denominator) + i128::from(numerator);
        improper as f64 / denominator as f64
    }
}

impl AddAssign for Fraction {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        debug_assert_eq!(self.denominator, other.denominator);
        // A branch here would often be mispredicted.
        let carry = i64::from(self.numerator + other.numerator >= self.denominator);
        self.numerator += other.numerator - carry * self.denominator;
        self.whole += other.whole + carry;
    }
}

impl Add for Fraction {
    type Output = Self;
    #[inline]
    fn add(mut self, other: Self) -> Self {
        self += other;
        self
    }
}

impl Add<i64> for Fraction {
    type Output = Self;
    #[inline]
    fn add(self, whole: i64) -> Self {
        Self { whole: self.whole + whole, ..self }
    }
}

impl Mul<i64> for Fraction {
    type Output = Self;
    #[inline]
    fn mul(self, factor: i64) -> Self {
        let (carry, numerator) = divide(self.numerator, factor, 0, self.denominator);
        Self { whole: self.whole * factor + carry, numerator, ..self }
    }
}

/// The quotient, rounded down, and the remainder of (a·b + c) / d. The product may pass 64 bits,
/// but not the quotient, and d is positive.
#[inline]
pub(crate) fn divide(a: i64, b: i64, c: i64, d: i64) -> (i64, i64) {
    if let Some(sum) = a.checked_mul(b).and_then(|product| product.checked_add(c)) {
        return (sum.div_euclid(d), sum.rem_euclid(d));
    }
    let sum = i128::from(a) * i128::from(b) + i128::from(c);
    (sum.div_euclid(d.into()) as i64, sum.rem_euclid(d.into()) as i64)
}
