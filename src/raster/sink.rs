//! Where an algorithm sends its pixels.

use super::Observer;
use crate::base::geometry::{Pixel, PixelRect};

/// Receives pixels in the script's coordinates. It drops those that are hidden, and sees to it
/// that a pixel sent twice for one statement is painted once.
pub(crate) trait Sink {
    /// Pixels outside this window will be dropped.
    fn window(&self) -> PixelRect;

    /// Whether to give up. Every loop that can run for long asks.
    fn halted(&self) -> bool;

    /// Like `span`, for pixels that may be only partly covered.
    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage);

    /// The pixels of row `y` from `first` to `last`, both included; none if `first > last`.
    #[inline]
    fn span(&mut self, y: i64, first: i64, last: i64) {
        self.cover(y, first, last, Coverage::of_outline(255));
    }

    #[inline]
    fn plot(&mut self, Pixel { x, y }: Pixel) {
        self.span(y, x, x);
    }

    /// Like `plot`, for a pixel that is known to be in the window.
    #[inline]
    fn plot_visible(&mut self, x: i64, y: i64) {
        self.plot(Pixel::new(x, y));
    }

    /// Who is watching. Left as it is, the code that reports steps compiles to nothing.
    #[inline]
    fn observer(&mut self) -> Option<&mut dyn Observer> {
        None
    }

    /// The pixels that are worth computing. An observer wants the hidden ones too.
    #[inline]
    fn wanted(&mut self) -> PixelRect {
        if self.observer().is_some() { PixelRect::EVERYTHING } else { self.window() }
    }
}

/// How much of a pixel shows each of a shape's colours, in 255ths. The sum is at most 255.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Coverage {
    pub outline: u8,
    pub inside: u8,
}

impl Coverage {
    pub const fn of_outline(outline: u8) -> Self {
        Self { outline, inside: 0 }
    }
}

/// A sink that hands every span to a function, as (y, first x, last x).
pub(crate) struct Visitor<F> {
    pub window: PixelRect,
    pub visit: F,
}

impl<F: FnMut(i64, i64, i64)> Sink for Visitor<F> {
    fn window(&self) -> PixelRect {
        self.window
    }

    fn halted(&self) -> bool {
        false
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, _: Coverage) {
        if first <= last {
            (self.visit)(y, first, last);
        }
    }
}

/// Lets an algorithm take a sink that is chosen as the program runs.
impl Sink for &mut dyn Sink {
    fn window(&self) -> PixelRect {
        (**self).window()
    }

    fn halted(&self) -> bool {
        (**self).halted()
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        (**self).cover(y, first, last, coverage);
    }

    fn plot(&mut self, pixel: Pixel) {
        (**self).plot(pixel);
    }

    fn observer(&mut self) -> Option<&mut dyn Observer> {
        (**self).observer()
    }
}
