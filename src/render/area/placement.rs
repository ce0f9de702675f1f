//! Where a figure's points land.

use crate::base::geometry::{Pixel, Point, Snap, Transform};
use crate::raster::area::Sampling;
use crate::render::shape::{Antialias, Style};

/// Transforms points, snaps them if the shape is aliased, and measures them from an anchor.
#[derive(Clone, Copy, Debug)]
pub(in crate::render) struct Placement {
    pub transform: Transform,
    pub snap: Option<Snap>,
    pub anchor: Pixel,
}

impl Placement {
    /// Anchored at the pixel of one of the figure's own points.
    pub fn new(style: &Style, first_point: Point) -> Self {
        Self {
            transform: style.transform,
            snap: (style.antialias != Antialias::On).then_some(style.snap),
            anchor: Snap::Floor.pixel(steadied(style.transform.apply(first_point))),
        }
    }

    /// In the script's coordinates, with no snapping.
    pub fn ideal(style: &Style) -> Self {
        Self { transform: style.transform, snap: None, anchor: Pixel::default() }
    }

    pub fn sampling(&self, pen_width: f64) -> Sampling {
        if self.snap.is_some() { Sampling::Centres } else { Sampling::smooth(pen_width) }
    }

    /// Where a point of the script lands.
    pub fn place(&self, point: Point) -> Point {
        match self.snap {
            Some(snap) => Point::from(snap.pixel(self.transform.apply(point))) - self.anchor.into(),
            None => self.unsnapped(point),
        }
    }

    pub fn unsnapped(&self, point: Point) -> Point {
        steadied(self.transform.apply(point) - self.anchor.into())
    }

    /// Where a computed point lands that is already transformed and measured from the anchor.
    #[inline]
    pub fn settle(&self, point: Point) -> Point {
        let point = steadied(point);
        self.snap.map_or(point, |snap| snap.pixel(point).into())
    }
}

/// Rounds to about a millionth of a pixel. The last bits of 0.1 + n depend on n, and must not
/// decide a pixel, or a shape would change as it moved.
#[inline]
pub(in crate::render) fn steadied(point: Point) -> Point {
    // Adding this leaves no bits for anything finer, in coordinates of up to 2³¹.
    const CRUSH: f64 = (3_u64 << 31) as f64;
    Point::new(point.x + CRUSH - CRUSH, point.y + CRUSH - CRUSH)
}
