//! A sink that passes pixels on to another, for algorithms that run as part of a larger one.

use super::{Coverage, Observer, Sink};
use crate::base::geometry::PixelRect;

const INSIDE: Coverage = Coverage { outline: 0, inside: 255 };

pub(crate) struct Relay<'a> {
    sink: &'a mut dyn Sink,
    inside: bool,
    quiet: bool,
}

impl<'a> Relay<'a> {
    /// What is drawn belongs to the shape's inside, and so gets the colour of its `fill` clause.
    pub fn inside(sink: &'a mut dyn Sink) -> Self {
        Self { sink, inside: true, quiet: false }
    }

    /// What is drawn belongs to the step that was last reported, and starts no run of its own.
    pub fn quiet(sink: &'a mut dyn Sink) -> Self {
        Self { sink, inside: false, quiet: true }
    }
}

impl Sink for Relay<'_> {
    fn window(&self) -> PixelRect {
        self.sink.window()
    }

    fn halted(&self) -> bool {
        self.sink.halted()
    }

    fn pixel(&mut self, x: i64, y: i64) {
        if self.inside { self.sink.cover(y, x, x, INSIDE) } else { self.sink.pixel(x, y) }
    }

    fn span(&mut self, y: i64, first: i64, last: i64) {
        if self.inside {
            self.sink.cover(y, first, last, INSIDE);
        } else {
            self.sink.span(y, first, last);
        }
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        let inside = Coverage { outline: 0, inside: coverage.outline + coverage.inside };
        self.sink.cover(y, first, last, if self.inside { inside } else { coverage });
    }

    fn observer(&mut self) -> Option<&mut dyn Observer> {
        if self.quiet { None } else { self.sink.observer() }
    }
}
