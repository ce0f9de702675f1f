//! Where a shape's points land.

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
    /// Anchored at the pixel of one of the shape's own points.
    pub fn new(style: &Style, first_point: Point) -> Self {
        Self {
            transform: style.transform,
            snap: (!style.antialias.samples_coverage()).then_some(style.snap),
            anchor: Snap::Floor.pixel(quantized(style.transform.apply(first_point))),
        }
    }

    /// In the script's coordinates, with no snapping.
    pub fn ideal(style: &Style) -> Self {
        Self { transform: style.transform, snap: None, anchor: Pixel::default() }
    }

    /// Where a point of the script lands.
    pub fn place(&self, point: Point) -> Point {
        match self.snap {
            Some(snap) => Point::from(snap.pixel(self.transform.apply(point))) - self.anchor.into(),
            None => self.unsnapped(point),
        }
    }

    pub fn unsnapped(&self, point: Point) -> Point {
        quantized(self.transform.apply(point) - self.anchor.into())
    }

    /// Where a computed point lands that is already transformed and measured from the anchor.
    #[inline]
    pub fn place_computed(&self, point: Point) -> Point {
        let point = quantized(point);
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
pub(in crate::render) fn quantized(point: Point) -> Point {
    // Adding this leaves no bits for anything finer, in coordinates of up to 2³¹.
    const CRUSH: f64 = (3_u64 << 31) as f64;
    Point::new(point.x + CRUSH - CRUSH, point.y + CRUSH - CRUSH)
}
