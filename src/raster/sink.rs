//! Where an algorithm sends its pixels.

use super::Observer;
use crate::base::geometry::PixelRect;

/// Receives pixels in the script's coordinates. It drops those that are hidden, and sees to it
/// that a pixel sent twice for one statement is painted once.
pub(crate) trait Sink {
    /// Pixels outside this window will be dropped, so an algorithm need not compute them.
    fn window(&self) -> PixelRect;

    /// Whether to give up. Every loop that can run for long asks.
    fn halted(&self) -> bool;

    fn pixel(&mut self, x: i64, y: i64);

    /// Like `pixel`, for one that is known to be in the window.
    #[inline]
    fn visible_pixel(&mut self, x: i64, y: i64) {
        self.pixel(x, y);
    }

    /// The pixels of row `y` from `first` to `last`, both included; none if `first > last`.
    fn span(&mut self, y: i64, first: i64, last: i64);

    /// Like `span`, for pixels that are partly covered, or shared between outline and inside.
    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage);

    /// Who is watching. Left as it is, the code that reports steps compiles to nothing.
    #[inline]
    fn observer(&mut self) -> Option<&mut dyn Observer> {
        None
    }
}

/// The shares of a pixel, in 255ths, that show each of a shape's colours. They never overlap, so
/// their sum is at most 255.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Coverage {
    pub outline: u8,
    pub inside: u8,
}

/// A sink that hands every run of pixels to a function, as (y, first x, last x).
pub(super) struct Visitor<F> {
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

    fn pixel(&mut self, x: i64, y: i64) {
        (self.visit)(y, x, x);
    }

    fn span(&mut self, y: i64, first: i64, last: i64) {
        if first <= last {
            (self.visit)(y, first, last);
        }
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, _: Coverage) {
        self.span(y, first, last);
    }
}
