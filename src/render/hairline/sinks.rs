//! Sinks that pass pixels on to another, for algorithms that run as part of a larger one.

use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::{Coverage, Observer, Sink};

/// What is drawn belongs to the shape's inside, and so gets the colour of its `fill` clause.
pub(super) struct FillSink<'a>(pub &'a mut dyn Sink);

impl Sink for FillSink<'_> {
    fn window(&self) -> PixelRect {
        self.0.window()
    }

    fn halted(&self) -> bool {
        self.0.halted()
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, Coverage { outline, inside }: Coverage) {
        self.0.cover(y, first, last, Coverage { outline: 0, inside: outline + inside });
    }

    fn observer(&mut self) -> Option<&mut dyn Observer> {
        self.0.observer()
    }
}

/// What is drawn belongs to the step that was last reported, and starts no run of its own.
pub(super) struct Unobserved<'a>(pub &'a mut dyn Sink);

impl Sink for Unobserved<'_> {
    fn window(&self) -> PixelRect {
        self.0.window()
    }

    fn halted(&self) -> bool {
        self.0.halted()
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        self.0.cover(y, first, last, coverage);
    }

    fn plot(&mut self, pixel: Pixel) {
        self.0.plot(pixel);
    }
}
