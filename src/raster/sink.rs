//! Where an algorithm sends its pixels.

use super::Observer;
use crate::base::geometry::{Pixel, PixelRect};

/// Receives pixels in the script's coordinates. It drops those that are hidden, and ensures
/// that a pixel sent twice for one statement is painted once.
pub(crate) trait Sink {
    /// Returns the rectangle outside which pixels are dropped.
    fn window(&self) -> PixelRect;

    /// Returns whether the algorithm must stop. Every loop that can run for long polls this.
    fn is_cancelled(&self) -> bool;

    /// Paints the pixels of row `y` from `first` to `last`, which may be only partly covered.
    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage);

    /// Paints many partly covered spans that do not overlap.
    fn cover_all(&mut self, spans: &[CoveredSpan]) {
        for part in CoveredSpan::uniform(spans) {
            self.cover(part.y, part.first, part.last, part.coverages[0]);
        }
    }

    /// Offers the outline's coverage of a part of the window, as rows of `stride` bytes that are
    /// padded with zeroes to a multiple of 16. Returns false if the sink needs spans instead.
    fn try_cover_rect(&mut self, _rect: PixelRect, _stride: usize, _coverage: &[u8]) -> bool {
        false
    }

    /// Paints the pixels of row `y` from `first` to `last`, both included; none if `first > last`.
    #[inline]
    fn span(&mut self, y: i64, first: i64, last: i64) {
        self.cover(y, first, last, Coverage::of_outline(255));
    }

    #[inline]
    fn plot(&mut self, Pixel { x, y }: Pixel) {
        self.span(y, x, x);
    }

    /// Plots a pixel that is known to be in the window.
    #[inline]
    fn plot_visible(&mut self, x: i64, y: i64) {
        self.plot(Pixel::new(x, y));
    }

    /// Names the algorithm of the next piece of an outline that several algorithms draw.
    fn name_piece(&mut self, _algorithm: &'static str) {}

    /// Returns the observer, if there is one. With this default, the code that reports steps
    /// compiles to nothing.
    #[inline]
    fn observer(&mut self) -> Option<&mut dyn Observer> {
        None
    }

    /// Returns the rectangle outside which pixels need not be computed. Nothing is culled under an
    /// observer, since a trace lists hidden pixels too.
    #[inline]
    fn cull_rect(&mut self) -> PixelRect {
        if self.observer().is_some() { PixelRect::EVERYTHING } else { self.window() }
    }
}

/// How much of a pixel shows each of a shape's colours, in 255ths. The sum is at most 255.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Coverage {
    pub outline: u8,
    pub interior: u8,
}

impl Coverage {
    pub const fn of_outline(outline: u8) -> Self {
        Self { outline, interior: 0 }
    }
}

/// A span of row `y` from `first` to `last`, of at least one pixel. An edge seldom takes more than
/// three pixels, so the first three have a coverage each, and all the rest have the fourth.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CoveredSpan {
    pub y: i64,
    pub first: i64,
    pub last: i64,
    pub coverages: [Coverage; 4],
}

impl CoveredSpan {
    /// A factor that copies 16 bits to each quarter of a `u64`, such as a coverage to four pixels.
    pub const EACH: u64 = 0x0001_0001_0001_0001;

    /// Creates a span whose row and columns are counted from `corner`.
    #[inline(always)]
    pub fn at(corner: Pixel, row: usize, first: i32, last: i32, coverages: [Coverage; 4]) -> Self {
        let (first, last) = (corner.x + i64::from(first), corner.x + i64::from(last));
        Self { y: corner.y + row as i64, first, last, coverages }
    }

    /// Regroups spans into the longest ones of uniform coverage, and drops uncovered pixels.
    pub fn uniform(spans: &[Self]) -> Vec<Self> {
        let mut uniform: Vec<Self> = Vec::new();
        for span in spans {
            for (first, coverage) in (span.first..=span.last).zip(span.coverages) {
                let last = if first < span.first + 3 { first } else { span.last };
                match uniform.last_mut() {
                    Some(previous)
                        if (previous.y, previous.last + 1, previous.coverages[0])
                            == (span.y, first, coverage) =>
                    {
                        previous.last = last
                    }
                    _ if coverage == Coverage::default() => {}
                    _ => uniform.push(Self { y: span.y, first, last, coverages: [coverage; 4] }),
                }
            }
        }
        uniform
    }
}

/// A sink that hands every span to a function, as (y, first x, last x).
pub(crate) struct FnSink<F> {
    pub window: PixelRect,
    pub visit: F,
}

impl<F: FnMut(i64, i64, i64)> Sink for FnSink<F> {
    fn window(&self) -> PixelRect {
        self.window
    }

    fn is_cancelled(&self) -> bool {
        false
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, _: Coverage) {
        if first <= last {
            (self.visit)(y, first, last);
        }
    }
}

/// Lets a generic algorithm take a trait object as its sink.
impl Sink for &mut dyn Sink {
    fn window(&self) -> PixelRect {
        (**self).window()
    }

    fn is_cancelled(&self) -> bool {
        (**self).is_cancelled()
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        (**self).cover(y, first, last, coverage);
    }

    fn cover_all(&mut self, spans: &[CoveredSpan]) {
        (**self).cover_all(spans);
    }

    fn plot(&mut self, pixel: Pixel) {
        (**self).plot(pixel);
    }

    fn name_piece(&mut self, algorithm: &'static str) {
        (**self).name_piece(algorithm);
    }

    fn observer(&mut self) -> Option<&mut dyn Observer> {
        (**self).observer()
    }
}
