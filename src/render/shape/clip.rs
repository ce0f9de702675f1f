//! The pixels that `clip` statements leave visible.

use std::sync::Arc;

use super::settle_ties;
use crate::base::geometry::{
    Bounds, Pixel, PixelRect, Point, Snap, Transform, rect_corners, sides,
};
use crate::base::limits;

/// The clip region: an intersection of parallelograms. It is convex, so it leaves one span in each
/// row.
#[derive(Clone, Debug)]
pub(crate) struct Clip {
    window: PixelRect,
    /// The visible span of each row, once a clip has been rotated or sheared.
    slanted: Option<Arc<Rows>>,
}

#[derive(Debug)]
struct Rows {
    first_y: i64,
    spans: Vec<(i64, i64)>,
}

impl Clip {
    /// No clipping. It is just larger than any canvas, which bounds the table of rows.
    pub const NONE: Self =
        Self { window: PixelRect::around_origin(limits::PICTURE_SIDE as i64), slanted: None };

    pub fn is_none(&self) -> bool {
        self.window == Self::NONE.window && self.slanted.is_none()
    }

    /// Intersects the clip with the rectangle that has corners `a` and `b`, transformed and
    /// snapped. Pixels whose centres lie on its edge remain visible.
    pub fn intersect_rect(&self, a: Point, b: Point, transform: &Transform, snap: Snap) -> Self {
        let corners = rect_corners(a, b).map(|corner| snap.pixel(transform.apply(corner)));
        let bounds = PixelRect::between(corners[0], corners[2])
            .union(PixelRect::between(corners[1], corners[3]));
        self.intersect(bounds, transform, |y| span_within(&corners, y))
    }

    /// Intersects the clip with the pixels that the same rectangle would fill under `snap off`.
    pub fn intersect_exact_rect(&self, a: Point, b: Point, transform: &Transform) -> Self {
        let corners = rect_corners(a, b).map(|corner| settle_ties(transform.apply(corner)));
        let Bounds { min, max } = Bounds::around(corners);
        let (left, right) = integers_between(min.x, max.x);
        let (top, bottom) = integers_between(min.y, max.y);
        let bounds = PixelRect { min: Pixel::new(left, top), max: Pixel::new(right, bottom) };
        self.intersect(bounds, transform, |y| half_open_span(&corners, y as f64))
    }

    /// Intersects the clip with a transformed rectangle, given its bounds and its span in each row.
    fn intersect(
        &self,
        bounds: PixelRect,
        transform: &Transform,
        span_at: impl Fn(i64) -> (i64, i64),
    ) -> Self {
        let window = self.window.intersection(bounds);
        if transform.preserves_axis_alignment() {
            return Self { window, slanted: self.slanted.clone() };
        }
        let spans = (window.min.y..=window.max.y).map(|y| {
            let (old, new) = (self.row(y), span_at(y));
            (old.0.max(new.0), old.1.min(new.1))
        });
        let rows = Rows { first_y: window.min.y, spans: spans.collect() };
        Self { window, slanted: Some(Arc::new(rows)) }
    }

    /// Returns the clip's bounding rectangle, all of which is visible unless the clip is slanted.
    pub fn window(&self) -> PixelRect {
        self.window
    }

    /// The memory that this clip holds and does not share with `other`.
    pub fn unshared_bytes(&self, other: Option<&Self>) -> usize {
        match (&self.slanted, other.and_then(|other| other.slanted.as_ref())) {
            (Some(rows), Some(other)) if Arc::ptr_eq(rows, other) => 0,
            (rows, _) => rows.as_ref().map_or(0, |rows| size_of_val(&rows.spans[..])),
        }
    }

    pub fn is_slanted(&self) -> bool {
        self.slanted.is_some()
    }

    /// The first and last visible x in a row of the window. The first exceeds the last if none is.
    pub fn row(&self, y: i64) -> (i64, i64) {
        let (first, last) = (self.window.min.x, self.window.max.x);
        self.slanted.as_ref().map_or((first, last), |rows| {
            let span = rows.spans[(y - rows.first_y) as usize];
            (first.max(span.0), last.min(span.1))
        })
    }
}

/// Returns the first and last integer x of row `y` that lie within a quadrilateral.
fn span_within(corners: &[Pixel; 4], y: i64) -> (i64, i64) {
    let (mut first, mut last) = (i64::MAX, i64::MIN);
    for (a, b) in sides(corners) {
        let (low, high) = if a.y <= b.y { (a, b) } else { (b, a) };
        if a.y == y {
            (first, last) = (first.min(a.x), last.max(a.x));
        } else if low.y < y && y < high.y {
            let rise = i128::from(high.y - low.y);
            let offset = i128::from(high.x - low.x) * i128::from(y - low.y);
            let floor = low.x + offset.div_euclid(rise) as i64;
            first = first.min(floor + i64::from(offset % rise != 0));
            last = last.max(floor);
        }
    }
    (first, last)
}

/// Returns the first and last x of row `y` that are inside a quadrilateral, by the rule of polygons.
fn half_open_span(corners: &[Point; 4], y: f64) -> (i64, i64) {
    let (mut left, mut right) = (f64::INFINITY, f64::NEG_INFINITY);
    for (a, b) in sides(corners) {
        let (low, high) = if a.y < b.y { (a, b) } else { (b, a) };
        if low.y <= y && y < high.y {
            let x = (y - low.y) * (high.x - low.x) / (high.y - low.y) + low.x;
            (left, right) = (left.min(x), right.max(x));
        }
    }
    integers_between(left, right)
}

/// Returns the first and last integer n with `low` ≤ n < `high`.
fn integers_between(low: f64, high: f64) -> (i64, i64) {
    (low.ceil() as i64, (high.ceil() - 1.0) as i64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sheared_clip_slants_and_clips_intersect() {
        let (origin, shear) = (Point::default(), Transform::shearing(0.5, 0.0));
        let slanted = Clip::NONE.intersect_rect(origin, Point::new(4.0, 4.0), &shear, Snap::Round);
        let rows = [0, 1, 2, 3, 4].map(|y| slanted.row(y));
        assert_eq!(rows, [(0, 4), (1, 4), (1, 5), (2, 5), (2, 6)]);
        let (a, b) = (Point::new(4.0, 9.0), Point::new(0.0, 2.0));
        let both = slanted.intersect_rect(a, b, &Transform::IDENTITY, Snap::Round);
        assert_eq!((both.window().min.y, both.window().max.y), (2, 4));
        assert_eq!([2, 3, 4].map(|y| both.row(y)), [(1, 4), (2, 4), (2, 4)]);
    }
}
