//! Maps a shape's points from the script's coordinates to those in which it is scan-converted.

use crate::base::geometry::{Pixel, Point, Snap, Transform};
use crate::render::area::Sampling;
use crate::render::shape::Style;

/// Transforms points, snaps them if the shape is aliased, and measures them from an anchor.
#[derive(Clone, Copy, Debug)]
pub(in crate::render) struct Placement {
    pub transform: Transform,
    pub snap: Option<Snap>,
    pub anchor: Pixel,
}

impl Placement {
    /// Creates a placement that is anchored at the pixel of one of the shape's own points.
    pub fn new(style: &Style, first_point: Point) -> Self {
        Self {
            transform: style.transform,
            snap: (!style.antialias.samples_coverage()).then_some(style.snap),
            anchor: Snap::Floor.pixel(quantize(style.transform.apply(first_point))),
        }
    }

    /// Creates a placement with no snapping, anchored at the script's origin.
    pub fn ideal(style: &Style) -> Self {
        Self { transform: style.transform, snap: None, anchor: Pixel::default() }
    }

    /// Maps a point of the script.
    pub fn place(&self, point: Point) -> Point {
        match self.snap {
            Some(snap) => Point::from(snap.pixel(self.transform.apply(point))) - self.anchor.into(),
            None => self.unsnapped(point),
        }
    }

    pub fn unsnapped(&self, point: Point) -> Point {
        quantize(self.transform.apply(point) - self.anchor.into())
    }

    /// Snaps a computed point that is already transformed and measured from the anchor.
    #[inline]
    pub fn place_computed(&self, point: Point) -> Point {
        let point = quantize(point);
        self.snap.map_or(point, |snap| snap.pixel_from(self.anchor, point).into())
    }
}

pub(in crate::render) fn sampling(style: &Style, pen_width: f64) -> Sampling {
    if style.antialias.samples_coverage() {
        Sampling::antialiased(pen_width)
    } else {
        Sampling::Centres
    }
}

/// Rounds to about a millionth of a pixel. The last bits of 0.1 + n depend on n, and must not
/// decide a pixel, or a shape would change as it moved.
#[inline]
pub(in crate::render) fn quantize(point: Point) -> Point {
    // Adding this rounds away the finer bits of coordinates of up to 2³¹.
    const MAGIC: f64 = (3_u64 << 31) as f64;
    Point::new(point.x + MAGIC - MAGIC, point.y + MAGIC - MAGIC)
}
