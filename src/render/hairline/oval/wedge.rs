//! Tests which pixels of an axis-aligned outline belong to an arc.
//!
//! Dividing a pixel's offset by the radii puts it near the unit circle, at its angle θ. The sign of
//! a cross product then says on which side of the arc's start or end it lies.

use crate::base::geometry::{Pixel, Point};
use crate::render::fast::perimeter::Perimeter;

/// A tolerance that keeps a pixel that lies exactly on an end, whatever the rounding errors.
const EPSILON: f64 = 1e-13;

/// The directions from `start` to `end`, going from +x towards +y through `extent` degrees.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wedge {
    pub radii: (f64, f64),
    pub start: Point,
    pub end: Point,
    pub extent: f64,
}

/// The range of a perimeter's pixels that make an arc.
#[derive(Clone, Copy, Debug)]
pub(super) struct ArcRange {
    /// The indexes of the first and the last pixel.
    pub indexes: (i64, i64),
    /// The nearest pixel, if none lies in the wedge.
    pub only_pixel: Option<Pixel>,
}

impl Wedge {
    fn direction(&self, offset: Pixel) -> Point {
        Point::new(offset.x as f64 / self.radii.0, offset.y as f64 / self.radii.1)
    }

    #[inline(always)]
    pub fn contains(&self, offset: Pixel) -> bool {
        let direction = self.direction(offset);
        let after_start = self.start.cross(direction) >= -EPSILON;
        let before_end = direction.cross(self.end) >= -EPSILON;
        if self.extent > 180.0 {
            after_start | before_end
        } else {
            (after_start & before_end) && (self.extent > 45.0 || self.start.dot(direction) >= 0.0)
        }
    }

    pub fn range_in(&self, perimeter: &Perimeter) -> ArcRange {
        let first =
            perimeter.first_where(|pixel| self.start.cross(self.direction(pixel)) >= -EPSILON);
        let after_last =
            perimeter.first_where(|pixel| self.direction(pixel).cross(self.end) < -EPSILON);
        if self.contains(perimeter.at(first)) {
            let last = first + (after_last - 1 - first).rem_euclid(perimeter.count());
            return ArcRange { indexes: (first, last), only_pixel: None };
        }
        let closeness = |index, edge: Point| {
            let direction = self.direction(perimeter.at(index));
            -(direction / direction.length() - edge).length()
        };
        let before = first + perimeter.count() - 1;
        let is_before = closeness(before, self.start) > closeness(first, self.end);
        let nearest = if is_before { before } else { first };
        ArcRange { indexes: (nearest, nearest), only_pixel: Some(perimeter.at(nearest)) }
    }
}
