//! Bare sinks for plain shapes, which the algorithms' loops are compiled into.

use super::Plain;
use crate::base::color::Color;
use crate::base::geometry::PixelRect;
use crate::raster::{Coverage, Sink};
use crate::render::paint::{Band, Mask, blend};

/// Paints a shape for which it does no harm to paint every pixel that it sends: an opaque one, or
/// one that sends none twice.
pub(super) fn paint_all<const OPAQUE: bool>(plain: &Plain, band: &mut Band<'_>, window: PixelRect) {
    if let Some(color) = plain.inside_color() {
        let (band, filter) = (band.reborrow(), Everywhere);
        plain.draw_inside(&mut Brush::<_, OPAQUE> { band, window, color, filter });
    }
    if let Some(color) = plain.outline_color() {
        let (band, filter) = (band.reborrow(), Everywhere);
        plain.draw_outline(&mut Brush::<_, OPAQUE> { band, window, color, filter });
    }
}

/// Paints the pixels of a shape that are not marked in `mask`, and marks them.
pub(super) fn paint_unmarked(
    plain: &Plain,
    band: &mut Band<'_>,
    window: PixelRect,
    mask: &mut Mask,
) {
    if let Some(color) = plain.outline_color() {
        let (band, filter) = (band.reborrow(), &mut *mask);
        plain.draw_outline(&mut Brush::<_, false> { band, window, color, filter });
    }
    if let Some(color) = plain.inside_color() {
        let (band, filter) = (band.reborrow(), mask);
        plain.draw_inside(&mut Brush::<_, false> { band, window, color, filter });
    }
}

/// `OPAQUE` promises that the colour is, which saves asking at each pixel.
struct Brush<'a, F, const OPAQUE: bool> {
    band: Band<'a>,
    /// Never empty.
    window: PixelRect,
    color: Color,
    filter: F,
}

/// Chooses which pixels of the window to paint.
trait Filter {
    fn passes(&mut self, x: i64, y: i64) -> bool;
    fn parts(&mut self, y: i64, first: i64, last: i64, visit: impl FnMut(i64, i64));
}

struct Everywhere;

impl Filter for Everywhere {
    #[inline]
    fn passes(&mut self, _: i64, _: i64) -> bool {
        true
    }

    #[inline]
    fn parts(&mut self, _: i64, first: i64, last: i64, mut visit: impl FnMut(i64, i64)) {
        visit(first, last);
    }
}

impl Filter for &mut Mask {
    #[inline]
    fn passes(&mut self, x: i64, y: i64) -> bool {
        self.claim_pixel(x, y)
    }

    #[inline]
    fn parts(&mut self, y: i64, first: i64, last: i64, visit: impl FnMut(i64, i64)) {
        self.claim(y, first, last, visit);
    }
}

impl<F: Filter, const OPAQUE: bool> Sink for Brush<'_, F, OPAQUE> {
    #[inline]
    fn window(&self) -> PixelRect {
        self.window
    }

    /// One plain shape is soon done, so the batch asks between shapes.
    #[inline]
    fn halted(&self) -> bool {
        false
    }

    #[inline]
    fn pixel(&mut self, x: i64, y: i64) {
        let PixelRect { min, max } = self.window;
        // Read as unsigned, a distance below the minimum is huge, so one comparison checks both ends.
        let within = |v: i64, min: i64, max: i64| (v - min) as u64 <= (max - min) as u64;
        if within(y, min.y, max.y) && within(x, min.x, max.x) {
            self.visible_pixel(x, y);
        }
    }

    #[inline]
    fn visible_pixel(&mut self, x: i64, y: i64) {
        if self.filter.passes(x, y) {
            let pixel = self.band.pixel(x, y);
            if OPAQUE { *pixel = self.color } else { blend::paint_pixel(pixel, self.color) }
        }
    }

    #[inline]
    fn span(&mut self, y: i64, first: i64, last: i64) {
        let Self { band, window: PixelRect { min, max }, color, filter } = self;
        let (first, last) = (first.max(min.x), last.min(max.x));
        if first <= last && min.y <= y && y <= max.y {
            filter.parts(y, first, last, |first, last| {
                blend::paint(band.run(y, first, last), *color)
            });
        }
    }

    /// Plain shapes cover whole pixels.
    fn cover(&mut self, y: i64, first: i64, last: i64, _: Coverage) {
        self.span(y, first, last);
    }
}
