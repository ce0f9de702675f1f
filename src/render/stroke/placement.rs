//! Maps a shape's points from the script's coordinates to those in which it is scan-converted.

use crate::base::geometry::{Pixel, Point, Snap, Transform};
use crate::render::area::Sampling;
use crate::render::shape::Style;

/// Transforms points, snaps them if the style says so, and measures them from an anchor.
#[derive(Clone, Copy, Debug)]
pub(in crate::render) struct Placement {
    pub transform: Transform,
    pub snap: Option<Snap>,
    pub anchor: Pixel,
    /// Whether arcs move in by `TIE_BREAK`, as an aliased pen needs.
    pub breaks_ties: bool,
    /// Whether points keep every digit, and are not even quantized.
    pub is_exact: bool,
}

impl Placement {
    /// Creates a placement that is anchored at the pixel of one of the shape's own points.
    pub fn new(style: &Style, first_point: Point) -> Self {
        Self {
            transform: style.transform,
            snap: style.snaps_areas().then_some(style.snap),
            anchor: Snap::Floor.pixel(quantize(style.transform.apply(first_point))),
            breaks_ties: !style.antialias.samples_coverage(),
            is_exact: false,
        }
    }

    /// Creates a placement with no snapping, anchored at the script's origin.
    pub fn ideal(style: &Style) -> Self {
        Self {
            transform: style.transform,
            snap: None,
            anchor: Pixel::default(),
            breaks_ties: false,
            is_exact: false,
        }
    }

    /// Creates the placement of an aliased fill under `snap off`. All such shapes have one anchor,
    /// so an edge that two of them share has the same rounding errors in both.
    pub fn exact(style: &Style) -> Self {
        Self { is_exact: true, ..Self::ideal(style) }
    }

    /// Maps a point of the script.
    pub fn place(&self, point: Point) -> Point {
        match self.snap {
            Some(snap) => Point::from(snap.pixel(self.transform.apply(point))) - self.anchor.into(),
            None => self.unsnapped(point),
        }
    }

    pub fn unsnapped(&self, point: Point) -> Point {
        self.quantized(self.transform.apply(point) - self.anchor.into())
    }

    /// Quantizes a transformed point or vector, unless the placement is exact.
    pub fn quantized(&self, point: Point) -> Point {
        if self.is_exact { point } else { quantize(point) }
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
