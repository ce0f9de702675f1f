//! Affine transforms of the plane.

use super::{Point, sin_cos_degrees};

/// An affine transform that maps (x, y) to `x_axis·x + y_axis·y + origin`. It may be singular.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Transform {
    pub x_axis: Point,
    pub y_axis: Point,
    pub origin: Point,
}

impl Transform {
    pub const IDENTITY: Self = Self::scaling(1.0, 1.0);

    const fn linear(x_axis: Point, y_axis: Point) -> Self {
        Self { x_axis, y_axis, origin: Point::new(0.0, 0.0) }
    }

    pub const fn translation(offset: Point) -> Self {
        Self { origin: offset, ..Self::IDENTITY }
    }

    pub const fn scaling(sx: f64, sy: f64) -> Self {
        Self::linear(Point::new(sx, 0.0), Point::new(0.0, sy))
    }

    pub fn rotation(degrees: f64) -> Self {
        let (sin, cos) = sin_cos_degrees(degrees);
        Self::linear(Point::new(cos, sin), Point::new(-sin, cos))
    }

    /// The shear x′ = x + kx·y, y′ = y + ky·x.
    pub const fn shearing(kx: f64, ky: f64) -> Self {
        Self::linear(Point::new(1.0, ky), Point::new(kx, 1.0))
    }

    /// The reflection in the line through `a` and `b`, or `None` if they coincide.
    pub fn reflection(a: Point, b: Point) -> Option<Self> {
        let along = b - a;
        let square = along.dot(along);
        let cos = (along.x * along.x - along.y * along.y) / square;
        let sin = 2.0 * along.x * along.y / square;
        (square > 0.0).then(|| Self::linear(Point::new(cos, sin), Point::new(sin, -cos)).around(a))
    }

    /// Returns this transform applied about `pivot` instead of (0, 0).
    pub fn around(self, pivot: Point) -> Self {
        Self::translation(pivot).after(self).after(Self::translation(-pivot))
    }

    /// Returns the transform that applies `first` and then this one.
    pub fn after(self, first: Self) -> Self {
        Self {
            x_axis: self.apply_to_vector(first.x_axis),
            y_axis: self.apply_to_vector(first.y_axis),
            origin: self.apply(first.origin),
        }
    }

    #[inline]
    pub fn apply(&self, point: Point) -> Point {
        self.apply_to_vector(point) + self.origin
    }

    /// Applies the transform without its translation.
    #[inline]
    pub fn apply_to_vector(&self, vector: Point) -> Point {
        self.x_axis * vector.x + self.y_axis * vector.y
    }

    /// Returns whether the transform maps axis-aligned rectangles to axis-aligned rectangles.
    pub fn preserves_axis_alignment(&self) -> bool {
        (self.x_axis.y == 0.0 && self.y_axis.x == 0.0)
            || (self.x_axis.x == 0.0 && self.y_axis.y == 0.0)
    }
}
