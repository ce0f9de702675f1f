//! Two bare sinks for opaque colours, which the algorithms' loops are compiled into.

use super::Plain;
use crate::canvas::paint::{Band, Mask};
use crate::color::Color;
use crate::geometry::Window;
use crate::raster::{Coverage, Sink};

/// Paints a shape over those before it.
#[inline]
pub(super) fn paint_over(plain: &Plain, band: &mut Band<'_>, window: Window) {
    if let Some(color) = plain.inside_color() {
        plain.draw_inside(&mut Brush { band: band.reborrow(), window, color, filter: Everywhere });
    }
    if let Some(color) = plain.outline_color() {
        plain.draw_outline(&mut Brush { band: band.reborrow(), window, color, filter: Everywhere });
    }
}

/// Paints a shape under those after it, whose pixels are marked in `mask`.
pub(super) fn paint_under(plain: &Plain, band: &mut Band<'_>, window: Window, mask: &mut Mask) {
    if let Some(color) = plain.outline_color() {
        plain.draw_outline(&mut Brush { band: band.reborrow(), window, color, filter: &mut *mask });
    }
    if let Some(color) = plain.inside_color() {
        plain.draw_inside(&mut Brush { band: band.reborrow(), window, color, filter: mask });
    }
}

struct Brush<'a, F> {
    band: Band<'a>,
    window: Window,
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

impl<F: Filter> Sink for Brush<'_, F> {
    #[inline]
    fn window(&self) -> Window {
        self.window
    }

    /// One plain shape is soon done, so the batch asks between shapes.
    #[inline]
    fn halted(&self) -> bool {
        false
    }

    #[inline]
    fn pixel(&mut self, x: i64, y: i64) {
        let Window { min, max } = self.window;
        if min.x <= x && x <= max.x && min.y <= y && y <= max.y {
            self.visible_pixel(x, y);
        }
    }

    #[inline]
    fn visible_pixel(&mut self, x: i64, y: i64) {
        if self.filter.passes(x, y) {
            *self.band.pixel(x, y) = self.color;
        }
    }

    #[inline]
    fn span(&mut self, y: i64, first: i64, last: i64) {
        let Self { band, window: Window { min, max }, color, filter } = self;
        let (first, last) = (first.max(min.x), last.min(max.x));
        if first <= last && min.y <= y && y <= max.y {
            filter.parts(y, first, last, |first, last| band.run(y, first, last).fill(*color));
        }
    }

    /// Plain shapes cover whole pixels.
    fn cover(&mut self, y: i64, first: i64, last: i64, _: Coverage) {
        self.span(y, first, last);
    }
}
