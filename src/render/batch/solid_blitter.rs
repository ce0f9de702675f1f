//! A minimal blitter for primitives, which is inlined into the algorithms' loops.

use super::primitive::Primitive;
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::{Coverage, Sink};
use crate::render::paint::{Band, Mask, blend};

/// Paints a primitive. With `MASKED`, it paints only the pixels that are clear in `mask`, and sets
/// them. Without, overdraw must be harmless: the primitive is opaque, or sends no pixel twice.
pub(super) fn paint<const OPAQUE: bool, const MASKED: bool>(
    primitive: &Primitive,
    band: &mut Band<'_>,
    mut mask: Option<&mut Mask>,
) {
    // The outline lies on top, and with a mask that is whatever comes first.
    for is_outline in [MASKED, !MASKED] {
        let color = if is_outline { primitive.outline_color() } else { primitive.interior_color() };
        let Some(color) = color else { continue };
        let (band, mask) = (band.reborrow(), mask.as_deref_mut());
        let blitter = &mut SolidBlitter::<OPAQUE, MASKED> { band, color, mask };
        if is_outline { primitive.draw_outline(blitter) } else { primitive.draw_inside(blitter) }
    }
}

/// A sink that paints one solid colour. `OPAQUE` promises that the colour is opaque; it and
/// `MASKED` are constants, to avoid a branch at each pixel.
struct SolidBlitter<'a, const OPAQUE: bool, const MASKED: bool> {
    /// The pixels to paint. Its window is never empty.
    band: Band<'a>,
    color: Color,
    /// Pixels that are set in this mask are left alone.
    mask: Option<&'a mut Mask>,
}

impl<const OPAQUE: bool, const MASKED: bool> Sink for SolidBlitter<'_, OPAQUE, MASKED> {
    #[inline]
    fn window(&self) -> PixelRect {
        self.band.window()
    }

    /// Returns false: one primitive is soon done, so the batch polls only between shapes.
    #[inline]
    fn is_cancelled(&self) -> bool {
        false
    }

    #[inline]
    fn plot(&mut self, Pixel { x, y }: Pixel) {
        let PixelRect { min, max } = self.window();
        // A negative offset is huge when read as unsigned, so one comparison checks both ends.
        let within = |v: i64, min: i64, max: i64| (v - min) as u64 <= (max - min) as u64;
        if within(y, min.y, max.y) && within(x, min.x, max.x) {
            self.plot_visible(x, y);
        }
    }

    #[inline]
    fn plot_visible(&mut self, x: i64, y: i64) {
        if !MASKED || self.mask.as_mut().is_none_or(|mask| mask.claim_pixel(x, y)) {
            let pixel = self.band.pixel(x, y);
            if OPAQUE { *pixel = self.color } else { blend::paint_pixel(pixel, self.color) }
        }
    }

    #[inline]
    fn span(&mut self, y: i64, first: i64, last: i64) {
        let PixelRect { min, max } = self.window();
        let Self { band, color, mask } = self;
        let (first, last) = (first.max(min.x), last.min(max.x));
        if first <= last && min.y <= y && y <= max.y {
            let mut paint = |first, last| blend::paint(band.span(y, first, last), *color);
            match mask {
                Some(mask) if MASKED => mask.claim(y, first, last, paint),
                _ => paint(first, last),
            }
        }
    }

    /// Primitives cover whole pixels.
    fn cover(&mut self, y: i64, first: i64, last: i64, _: Coverage) {
        self.span(y, first, last);
    }
}
