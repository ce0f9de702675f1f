//! Axis-aligned rectangles on the continuous plane.

use super::{PixelRect, Point, Snap, rect_corners};

/// An axis-aligned bounding box. It is empty if `min` exceeds `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    /// Returns the bounding box of some points.
    #[inline]
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let far = Point::new(f64::INFINITY, f64::INFINITY);
        // Unlike `f64::min`, these are one instruction each.
        let least = |so_far: f64, v: f64| if v < so_far { v } else { so_far };
        let most = |so_far: f64, v: f64| if v > so_far { v } else { so_far };
        points.into_iter().fold(Self { min: far, max: -far }, |Self { min, max }, point| Self {
            min: Point::new(least(min.x, point.x), least(min.y, point.y)),
            max: Point::new(most(max.x, point.x), most(max.y, point.y)),
        })
    }

    /// Returns a box around the squares of a window's pixels, with a margin for rounding errors.
    pub fn of_window(window: PixelRect) -> Self {
        Self { min: window.min.into(), max: window.max.into() }.grown(1.0)
    }

    /// Returns the rectangle of every pixel whose square this box touches.
    pub fn window(self) -> PixelRect {
        let pixels =
            PixelRect { min: Snap::Round.pixel(self.min), max: Snap::Round.pixel(self.max) };
        pixels.intersection(PixelRect::EVERYTHING)
    }

    pub fn grown(self, margin: f64) -> Self {
        let margin = Point::new(margin, margin);
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// Returns the smallest box that contains both boxes. Only `self` may be empty.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        let min = Self::around([self.min, other.min]).min;
        Self { min, max: Self::around([self.max, other.max]).max }
    }

    pub fn moved(self, offset: Point) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    #[inline]
    pub fn intersects(self, other: Self) -> bool {
        self.min.x <= other.max.x
            && other.min.x <= self.max.x
            && self.min.y <= other.max.y
            && other.min.y <= self.max.y
    }

    pub fn longer_side(self) -> f64 {
        (self.max.x - self.min.x).max(self.max.y - self.min.y)
    }

    pub fn corners(self) -> [Point; 4] {
        rect_corners(self.min, self.max)
    }

    /// Returns the nearest point within the box, which must not be empty.
    pub fn clamp(self, point: Point) -> Point {
        Point::new(point.x.clamp(self.min.x, self.max.x), point.y.clamp(self.min.y, self.max.y))
    }
}
