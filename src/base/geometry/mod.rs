//! Points, pixels and rectangles of pixels, in a script's own coordinates.

mod angle;
mod bounds;
mod fraction;
pub(crate) mod outline;
mod transform;

use std::fmt;

use crate::base::limits;
use crate::base::number::Number;
use crate::base::simd::ROUNDER;

pub(crate) use angle::{atan2_degrees, sin_cos_degrees};
pub(crate) use bounds::Bounds;
pub(crate) use fraction::{Fraction, divide};
pub(crate) use transform::Transform;

/// A point on the continuous plane. Pixel centres lie on whole numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// The horizontal coordinate.
    pub x: f64,
    /// The vertical coordinate.
    pub y: f64,
}

impl Point {
    /// The point (x, y).
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The point at `radius` from the origin, `degrees` from +x towards +y.
    pub(crate) fn polar(radius: f64, degrees: f64) -> Self {
        let (sin, cos) = sin_cos_degrees(degrees);
        Self::new(radius * cos, radius * sin)
    }

    /// Returns whether both coordinates are within `limits::MAGNITUDE`.
    #[inline]
    pub(crate) fn is_in_range(self) -> bool {
        self.x.abs() <= limits::MAGNITUDE && self.y.abs() <= limits::MAGNITUDE
    }

    /// The point u·cos θ + v·sin θ of an ellipse about the origin.
    pub(crate) fn on_ellipse([u, v]: [Self; 2], degrees: f64) -> Self {
        let (sin, cos) = sin_cos_degrees(degrees);
        u * cos + v * sin
    }

    /// Returns this vector rotated by 90°, from +x towards +y.
    #[inline]
    pub(crate) fn normal(self) -> Self {
        Self::new(-self.y, self.x)
    }

    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub(crate) fn length(self) -> f64 {
        libm::hypot(self.x, self.y)
    }
}

/// The offset from a pixel's centre at which areas and images are sampled. Centres often lie
/// exactly on an edge, where rounding errors would decide, so samples move slightly towards +x and
/// +y, at a slope that no edge is likely to have. Just one of two opposite edges then counts, and
/// adjacent areas leave no crack.
pub(crate) const SAMPLE_BIAS: Point = Point::new(2e-6, 1.236_068e-6);

/// Implements vector arithmetic for `Point`.
macro_rules! operators {
    ($($name:ident, $method:ident($a:ident $(, $b:ident: $right:ty)?) = ($x:expr, $y:expr);)*) => {
        $(impl std::ops::$name$(<$right>)? for Point {
            type Output = Self;
            fn $method($a $(, $b: $right)?) -> Self {
                Self::new($x, $y)
            }
        })*
    };
}

operators! {
    Add, add(self, other: Point) = (self.x + other.x, self.y + other.y);
    Sub, sub(self, other: Point) = (self.x - other.x, self.y - other.y);
    Neg, neg(self) = (-self.x, -self.y);
    Mul, mul(self, factor: f64) = (self.x * factor, self.y * factor);
    Div, div(self, divisor: f64) = (self.x / divisor, self.y / divisor);
}

impl From<Pixel> for Point {
    fn from(pixel: Pixel) -> Self {
        Self::new(pixel.x as f64, pixel.y as f64)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", Number(self.x), Number(self.y))
    }
}

/// A pixel, which may lie far off any canvas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pixel {
    /// The horizontal coordinate.
    pub x: i64,
    /// The vertical coordinate.
    pub y: i64,
}

impl Pixel {
    /// The pixel (x, y).
    pub const fn new(x: i64, y: i64) -> Self {
        Self { x, y }
    }

    #[inline]
    pub(crate) fn plus(self, offset: Self) -> Self {
        Self::new(self.x + offset.x, self.y + offset.y)
    }

    #[inline]
    pub(crate) fn minus(self, origin: Self) -> Self {
        Self::new(self.x - origin.x, self.y - origin.y)
    }

    fn zip(self, other: Self, pick: impl Fn(i64, i64) -> i64) -> Self {
        Self::new(pick(self.x, other.x), pick(self.y, other.y))
    }

    /// Swaps x and y if `swap` is true.
    #[inline]
    pub(crate) fn transposed_if(self, swap: bool) -> Self {
        if swap { Self::new(self.y, self.x) } else { self }
    }

    /// Returns max(|dx|, |dy|), which is the number of steps in a line between the two pixels.
    pub(crate) fn chebyshev_distance(self, other: Self) -> i64 {
        (other.x - self.x).abs().max((other.y - self.y).abs())
    }
}

impl fmt::Display for Pixel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

/// How a real coordinate becomes a whole one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Snap {
    /// Rounds to nearest, with halves upwards: ⌊v + ½⌋.
    #[default]
    Round,
    /// Rounds down: ⌊v⌋.
    Floor,
    /// Rounds to nearest, with halves away from zero, as C's `round` does.
    Away,
    /// Rounds towards zero, as C's cast does.
    Truncate,
}

impl Snap {
    #[inline]
    pub(crate) fn coordinate(self, v: f64) -> i64 {
        // `f64::floor` is a library call on baseline x86-64, and v + 0.5 can itself round up.
        let truncated = v as i64;
        let floor = truncated.saturating_sub(i64::from((truncated as f64) > v));
        match self {
            Self::Away if v < 0.0 => floor.saturating_add(i64::from(v > floor as f64 + 0.5)),
            Self::Round | Self::Away => floor.saturating_add(i64::from(v >= floor as f64 + 0.5)),
            Self::Floor => floor,
            Self::Truncate => truncated,
        }
    }

    #[inline]
    pub(crate) fn pixel(self, point: Point) -> Pixel {
        Pixel::new(self.coordinate(point.x), self.coordinate(point.y))
    }

    /// Returns the translation-invariant rule that agrees with this one above zero.
    #[inline]
    pub(crate) fn uniform(self) -> Self {
        match self {
            Self::Round | Self::Away => Self::Round,
            Self::Floor | Self::Truncate => Self::Floor,
        }
    }

    /// Snaps a coordinate that is measured from `origin`, and measures the result from there too.
    /// Adding the origin would lose digits, so it only says on which side of zero `v` lies.
    #[inline]
    fn offset(self, v: f64, origin: i64, bias: f64) -> i64 {
        // An extreme transform can put a fractal's vertices anywhere. This is far past every limit.
        const MAX_OFFSET: f64 = (1_u64 << 40) as f64;
        // This gives what `coordinate` does, but waits for no conversion to an integer and back.
        let snapped = |v: f64| {
            let v = if v.is_nan() { 0.0 } else { (v + bias).clamp(-MAX_OFFSET, MAX_OFFSET) };
            let sum = v + ROUNDER;
            let nearest = sum.to_bits() as i64 - ROUNDER.to_bits() as i64;
            let excess = v - (sum - ROUNDER);
            let rounds = self.uniform() == Self::Round;
            nearest + i64::from(rounds & (excess >= 0.5)) - i64::from(!rounds & (excess < 0.0))
        };
        if self != self.uniform() && v < -(origin as f64) { -snapped(-v) } else { snapped(v) }
    }

    /// Snaps a point, with both the point and the result measured from `origin`.
    #[inline]
    pub(crate) fn pixel_from(self, origin: Pixel, point: Point) -> Pixel {
        Pixel::new(self.offset(point.x, origin.x, 0.0), self.offset(point.y, origin.y, 0.0))
    }

    /// Snaps a point that an algorithm has computed. Rounding errors leave a true 2.5 as
    /// 2.4999999999999996 here and 2.5000000000000004 there, so a tiny bias settles such ties
    /// consistently.
    #[inline]
    pub(crate) fn biased_pixel(self, point: Point) -> Pixel {
        self.biased_pixel_from(Pixel::default(), point)
    }

    /// Snaps a computed point as `biased_pixel` does, with both the point and the result measured
    /// from `origin`.
    #[inline]
    pub(crate) fn biased_pixel_from(self, origin: Pixel, point: Point) -> Pixel {
        Pixel::new(
            self.biased_coordinate_from(origin.x, point.x),
            self.biased_coordinate_from(origin.y, point.y),
        )
    }

    #[inline]
    pub(crate) fn biased_coordinate_from(self, origin: i64, v: f64) -> i64 {
        self.offset(v, origin, 1e-9)
    }
}

/// The size of a circle, or of an ellipse along x and y. Never negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Radius {
    Circle(f64),
    Ellipse(f64, f64),
}

impl Radius {
    pub fn semi_axes(self) -> (f64, f64) {
        let (Self::Circle(a @ b) | Self::Ellipse(a, b)) = self;
        (a, b)
    }
}

/// The corners of the axis-aligned rectangle that has these two opposite each other, in order.
pub(crate) fn rect_corners(from: Point, to: Point) -> [Point; 4] {
    [from, Point::new(to.x, from.y), to, Point::new(from.x, to.y)]
}

/// Each vertex of a polygon with the next, and the last with the first.
pub(crate) fn sides<T: Copy>(vertices: &[T]) -> impl Iterator<Item = (T, T)> {
    vertices.iter().copied().zip(vertices.iter().copied().cycle().skip(1))
}

/// An axis-aligned rectangle of pixels, both corners included. It is empty if `min` exceeds `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PixelRect {
    pub min: Pixel,
    pub max: Pixel,
}

impl PixelRect {
    /// A rectangle that contains every pixel that a shape can reach, yet is far from overflow.
    pub const EVERYTHING: Self = Self::around_origin(1 << 60);

    pub const fn around_origin(radius: i64) -> Self {
        Self { min: Pixel::new(-radius, -radius), max: Pixel::new(radius, radius) }
    }

    /// The rectangle of one pixel.
    pub const fn at(pixel: Pixel) -> Self {
        Self { min: pixel, max: pixel }
    }

    /// The rectangle with these opposite corners, in either order.
    pub fn between(a: Pixel, b: Pixel) -> Self {
        Self::at(a).union(Self::at(b))
    }

    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x || self.min.y > self.max.y
    }

    #[inline]
    pub fn contains(self, pixel: Pixel) -> bool {
        (self.min.x..=self.max.x).contains(&pixel.x) && (self.min.y..=self.max.y).contains(&pixel.y)
    }

    pub fn intersects(self, other: Self) -> bool {
        !self.intersection(other).is_empty()
    }

    /// Returns this rectangle measured from `origin`.
    pub fn minus(self, origin: Pixel) -> Self {
        Self { min: self.min.minus(origin), max: self.max.minus(origin) }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self { min: self.min.zip(other.min, i64::max), max: self.max.zip(other.max, i64::min) }
    }

    /// Returns the smallest rectangle that contains both rectangles. Neither may be empty.
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.zip(other.min, i64::min), max: self.max.zip(other.max, i64::max) }
    }

    /// Splits the rectangle in two by rows, or by columns if it has just one row.
    pub fn halves(self) -> [Self; 2] {
        let (mut first, mut second) = (self, self);
        if self.min.y < self.max.y {
            first.max.y = self.min.y + (self.max.y - self.min.y) / 2;
            second.min.y = first.max.y + 1;
        } else {
            first.max.x = self.min.x + (self.max.x - self.min.x) / 2;
            second.min.x = first.max.x + 1;
        }
        [first, second]
    }

    pub fn grown(self, margin: i64) -> Self {
        let margin = Pixel::new(margin, margin);
        Self { min: self.min.minus(margin), max: self.max.plus(margin) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn snap_round_takes_halves_towards_plus_infinity() {
        let values = [2.5, -2.5, -2.6, 0.499_999_999_999_999_94, -0.5, 3.0, -3.0];
        assert_eq!(values.map(|v| Snap::Round.coordinate(v)), [3, -2, -3, 0, 0, 3, -3]);
        assert_eq!(values.map(|v| Snap::Floor.coordinate(v)), [2, -3, -3, 0, -1, 3, -3]);
    }

    #[test]
    fn snap_away_and_truncate_match_the_round_and_the_cast_of_c() {
        for (quarters, origin) in (-30..30).flat_map(|q| [-5, 0, 3].map(|origin| (q, origin))) {
            let v = quarters as f64 / 4.0;
            for (snap, expected) in [(Snap::Away, v.round() as i64), (Snap::Truncate, v as i64)] {
                assert_eq!(snap.coordinate(v), expected);
                assert_eq!(Fraction::new(quarters, 4).snap(snap), expected);
                for error in [-1e-12, 0.0, 1e-12] {
                    let offset = v - origin as f64 + error;
                    assert_eq!(origin + snap.biased_coordinate_from(origin, offset), expected);
                }
            }
        }
    }
}
