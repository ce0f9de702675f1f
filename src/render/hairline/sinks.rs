//! Sink adapters, for algorithms that run as part of a larger one.

use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::{Coverage, Observer, Sink};

/// A sink adapter that paints everything as the shape's interior, in its fill colour.
pub(super) struct FillSink<'a>(pub &'a mut dyn Sink);

impl Sink for FillSink<'_> {
    fn window(&self) -> PixelRect {
        self.0.window()
    }

    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, Coverage { outline, interior }: Coverage) {
        self.0.cover(y, first, last, Coverage { outline: 0, interior: outline + interior });
    }

    fn observer(&mut self) -> Option<&mut dyn Observer> {
        self.0.observer()
    }
}

/// A sink adapter that passes on only the pixels that satisfy `filter`.
pub(super) struct FilterSink<'a, F> {
    pub sink: &'a mut dyn Sink,
    pub filter: F,
}

impl<F: Fn(Pixel) -> bool> Sink for FilterSink<'_, F> {
    fn window(&self) -> PixelRect {
        self.sink.window()
    }

    fn is_cancelled(&self) -> bool {
        self.sink.is_cancelled()
    }

    #[inline(always)]
    fn plot(&mut self, pixel: Pixel) {
        if (self.filter)(pixel) {
            self.sink.plot(pixel);
        }
    }

    #[inline(always)]
    fn plot_visible(&mut self, x: i64, y: i64) {
        self.plot(Pixel::new(x, y));
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, _: Coverage) {
        let PixelRect { min, max } = self.window();
        (first.max(min.x)..last.min(max.x) + 1).for_each(|x| self.plot(Pixel::new(x, y)));
    }
}

/// A sink adapter that hides the observer, so that what is drawn belongs to the step that was last
/// reported and starts no table of its own.
pub(crate) struct Unobserved<'a> {
    pub sink: &'a mut dyn Sink,
    /// −1 to draw upside down, and otherwise 1.
    pub y_sign: i64,
}

impl<'a> Unobserved<'a> {
    pub fn new(sink: &'a mut dyn Sink) -> Self {
        Self { sink, y_sign: 1 }
    }
}

impl Sink for Unobserved<'_> {
    fn window(&self) -> PixelRect {
        let PixelRect { min, max } = self.sink.window();
        let (top, bottom) = if self.y_sign < 0 { (-max.y, -min.y) } else { (min.y, max.y) };
        PixelRect { min: Pixel::new(min.x, top), max: Pixel::new(max.x, bottom) }
    }

    fn is_cancelled(&self) -> bool {
        self.sink.is_cancelled()
    }

    fn plot(&mut self, Pixel { x, y }: Pixel) {
        self.sink.plot(Pixel::new(x, y * self.y_sign));
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        self.sink.cover(y * self.y_sign, first, last, coverage);
    }
}
