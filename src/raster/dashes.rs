//! Dashes on one-pixel outlines. Each pixel has a position: the number of steps along the path to it.

use super::{Coverage, Observer, Sink, line};
use crate::geometry::{Pixel, Window};
use crate::shape::Dash;

#[derive(Clone, Debug)]
pub(crate) struct Dashes {
    /// Where each dash and each gap ends. The last is the length of the whole pattern.
    ends: Vec<f64>,
}

impl Dashes {
    /// `None` for a solid outline.
    pub fn new(dash: &Dash) -> Option<Self> {
        let lengths: &[f64] = match dash {
            Dash::Solid => return None,
            Dash::Dashed => &[6.0, 4.0],
            Dash::Dotted => &[1.0, 2.0],
            Dash::Pattern(lengths) => lengths,
        };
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
    fn window(&self) -> Window {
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
