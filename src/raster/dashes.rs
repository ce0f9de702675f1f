//! Dashes on one-pixel outlines. Each pixel has a position: the number of steps along the path to it.

use std::borrow::Cow;

use super::{Coverage, Observer, Sink, line};
use crate::base::geometry::{Pixel, PixelRect};
use crate::render::shape::Dash;

/// The lengths of a pattern's dashes and gaps in turn, or `None` for a solid outline. The named
/// patterns are multiples of `unit`.
pub(super) fn lengths(dash: &Dash, unit: f64) -> Option<Cow<'_, [f64]>> {
    match dash {
        Dash::Solid => None,
        Dash::Dashed => Some(vec![6.0 * unit, 4.0 * unit].into()),
        Dash::Dotted => Some(vec![unit, 2.0 * unit].into()),
        Dash::Pattern(lengths) => Some(Cow::Borrowed(lengths)),
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Dashes {
    /// Where each dash and each gap ends. The last is the length of the whole pattern.
    ends: Vec<f64>,
}

impl Dashes {
    /// `None` for a solid outline.
    pub fn new(dash: &Dash) -> Option<Self> {
        let lengths = lengths(dash, 1.0)?;
        let ends = lengths.iter().scan(0.0, |sum, length| {
            *sum += length;
            Some(*sum)
        });
        Some(Self { ends: ends.collect() })
    }

    pub fn shows(&self, position: i64) -> bool {
        let phase = position as f64 % self.ends[self.ends.len() - 1];
        self.ends.partition_point(|&end| end <= phase) % 2 == 0
    }
}

/// Passes on those pixels of one straight line that lie in a dash.
pub(crate) struct DashedLine<'a, S: ?Sized> {
    pub sink: &'a mut S,
    pub dashes: &'a Dashes,
    pub from: Pixel,
    pub to: Pixel,
    /// The position of `from`.
    pub position: i64,
}

impl<S: Sink + ?Sized> DashedLine<'_, S> {
    fn shows(&self, x: i64, y: i64) -> bool {
        let gentle = (self.to.x - self.from.x).abs() == line::length(self.from, self.to);
        let steps = if gentle { x - self.from.x } else { y - self.from.y };
        self.dashes.shows(self.position + steps.abs())
    }
}

impl<S: Sink + ?Sized> Sink for DashedLine<'_, S> {
    fn window(&self) -> PixelRect {
        self.sink.window()
    }

    fn halted(&self) -> bool {
        self.sink.halted()
    }

    fn pixel(&mut self, x: i64, y: i64) {
        if self.shows(x, y) {
            self.sink.pixel(x, y);
        }
    }

    fn span(&mut self, y: i64, first: i64, last: i64) {
        let window = self.window();
        (first.max(window.min.x)..=last.min(window.max.x)).for_each(|x| self.pixel(x, y));
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        for x in first..=last {
            if self.shows(x, y) {
                self.sink.cover(y, x, x, coverage);
            }
        }
    }

    fn observer(&mut self) -> Option<&mut dyn Observer> {
        self.sink.observer()
    }
}
