//! A range of bytes in a script's text, for diagnostics.

use std::ops::Range;

/// A range of bytes in a source's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Creates a span. The limit on a script's size keeps offsets within 32 bits.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn of(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }

    /// Returns this span shifted forwards by `start` bytes.
    pub fn moved(self, start: usize) -> Self {
        Self::new(self.range().start + start, self.range().end + start)
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Returns the span from the start of this one to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}
