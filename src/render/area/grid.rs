//! The horizontal lines along which an area is sampled.

use std::ops::Range;

use crate::base::geometry::PixelRect;

/// Places along a sample line are whole numbers of 256ths of a pixel.
pub(super) const FRACTION_BITS: u32 = 8;
pub(super) const ONE_PIXEL: i64 = 1 << FRACTION_BITS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sampling {
    /// A pixel is covered wholly if its centre is, and otherwise not at all.
    Centres,
    /// A pixel's coverage is the mean over this many evenly spaced lines, a power of two.
    Lines(u32),
}

impl Sampling {
    /// An edge is misjudged by at most half the gap between lines, so 32 keep a pixel with up to
    /// four edges within 1/16. A fine pen gets more, so that its lightness is true as well.
    pub fn antialiased(pen_width: f64) -> Self {
        Self::Lines(((32.0 / pen_width) as u32).clamp(32, 256).next_power_of_two())
    }

    pub(super) fn lines_per_row(self) -> usize {
        match self {
            Self::Centres => 1,
            Self::Lines(count) => count as usize,
        }
    }

    pub fn algorithm_name(self) -> &'static str {
        match self {
            Self::Centres => "area",
            Self::Lines(_) => "coverage",
        }
    }
}

/// The sample lines of a window, numbered from its first row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    pub window: PixelRect,
    pub sampling: Sampling,
    pub lines: usize,
    /// The y of line 0, and the gap between lines. Sums of these are exact.
    first_y: f64,
    gap: f64,
}

impl Grid {
    pub fn new(window: PixelRect, sampling: Sampling) -> Self {
        let lines = (window.max.y - window.min.y + 1) as usize * sampling.lines_per_row();
        let gap = 1.0 / sampling.lines_per_row() as f64;
        Self { window, sampling, lines, first_y: window.min.y as f64 - 0.5 + gap / 2.0, gap }
    }

    #[inline]
    pub fn y_of(&self, line: usize) -> f64 {
        self.first_y + line as i64 as f64 * self.gap
    }

    /// The lines with `low` ≤ y < `high`.
    #[inline]
    pub fn lines_between(&self, low: f64, high: f64) -> Range<usize> {
        let per_row = self.sampling.lines_per_row() as i64;
        let first_line = self.window.min.y * per_row;
        let line_from = |y: f64| {
            let line = ceiling(y * per_row as f64 + (per_row - 1) as f64 / 2.0);
            line.saturating_sub(first_line).clamp(0, self.lines as i64) as usize
        };
        line_from(low)..line_from(high)
    }

    /// The place of `x` along a line, kept within the window. Pixel n starts at n · `ONE_PIXEL`.
    #[inline]
    pub fn place_of(&self, x: f64) -> i64 {
        let place = match self.sampling {
            Sampling::Centres => ceiling(x).saturating_mul(ONE_PIXEL),
            Sampling::Lines(_) => ceiling((x + 0.5) * ONE_PIXEL as f64 - 0.5),
        };
        place.max(self.window.min.x * ONE_PIXEL).min((self.window.max.x + 1) * ONE_PIXEL)
    }
}

/// `f64::ceil` is a library call on baseline x86-64.
#[inline]
fn ceiling(value: f64) -> i64 {
    let truncated = value as i64;
    truncated.saturating_add(i64::from((truncated as f64) < value))
}
