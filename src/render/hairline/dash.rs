//! Dashes for one-pixel outlines. A pixel's *position* is its distance along the path, in pixels.

use std::num::NonZero;
use std::rc::Rc;

use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::{Coverage, Observer, Sink};
use crate::render::shape::Dash;

#[derive(Clone, Debug)]
pub(crate) struct DashPattern {
    /// Where each dash and each gap ends. The last is the length of the whole pattern.
    ends: Rc<[f64]>,
    /// The pattern's length if it is an integer, since an integer remainder is much faster.
    integer_period: Option<NonZero<u32>>,
    /// For each of the first 64 positions of the pattern, a bit that is set within a dash.
    first_bits: u64,
    /// The dash offset: how far into the pattern position 0 is.
    offset: i64,
}

impl DashPattern {
    /// Creates the pattern, or returns `None` for a solid outline.
    pub fn new(dash: &Dash) -> Option<Self> {
        let lengths = dash.lengths(1.0)?;
        let ends = lengths.iter().scan(0.0, |sum, length| {
            *sum += length;
            Some(*sum)
        });
        let ends: Rc<[f64]> = ends.collect();
        let period = *ends.last()?;
        let integer_period = NonZero::new(period as u32).filter(|it| f64::from(it.get()) == period);
        let bits_from = |end: &f64| u64::MAX.unbounded_shl(end.ceil() as u32);
        let first_bits = ends.iter().map(bits_from).fold(u64::MAX, |bits, after| bits ^ after);
        Some(Self { ends, integer_period, first_bits, offset: 0 })
    }

    /// Returns the pattern for a piece of the path that starts at `position`.
    pub fn starting_at(&self, position: i64) -> Self {
        Self { offset: position, ..self.clone() }
    }

    #[inline]
    pub fn is_in_dash(&self, position: i64) -> bool {
        let position = self.offset + position;
        let phase = match (u32::try_from(position), self.integer_period) {
            (Ok(position), Some(period)) => match position % period {
                phase @ ..64 => return self.first_bits >> phase & 1 == 1,
                phase => phase.into(),
            },
            _ => position as f64 % self.ends[self.ends.len() - 1],
        };
        self.ends.partition_point(|&end| end <= phase) % 2 == 0
    }
}

/// A sink adapter that passes on the pixels of one straight line that lie in a dash.
pub(crate) struct DashedLine<'a, S> {
    pub sink: &'a mut S,
    pub dashes: &'a DashPattern,
    pub from: Pixel,
    pub to: Pixel,
    /// The position of `from`.
    pub position: i64,
}

impl<S: Sink> DashedLine<'_, S> {
    fn is_in_dash(&self, x: i64, y: i64) -> bool {
        let shallow = (self.to.x - self.from.x).abs() == self.from.chebyshev_distance(self.to);
        let steps = if shallow { x - self.from.x } else { y - self.from.y };
        self.dashes.is_in_dash(self.position + steps.abs())
    }
}

impl<S: Sink> Sink for DashedLine<'_, S> {
    fn window(&self) -> PixelRect {
        self.sink.window()
    }

    fn is_cancelled(&self) -> bool {
        self.sink.is_cancelled()
    }

    fn plot(&mut self, pixel: Pixel) {
        if self.is_in_dash(pixel.x, pixel.y) {
            self.sink.plot(pixel);
        }
    }

    fn span(&mut self, y: i64, first: i64, last: i64) {
        let window = self.window();
        (first.max(window.min.x)..=last.min(window.max.x))
            .for_each(|x| self.plot(Pixel::new(x, y)));
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        for x in first..=last {
            if self.is_in_dash(x, y) {
                self.sink.cover(y, x, x, coverage);
            }
        }
    }

    fn observer(&mut self) -> Option<&mut dyn Observer> {
        self.sink.observer()
    }
}
