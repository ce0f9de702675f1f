//! How an algorithm shows its working: starting values, then a table with a row for each step.

use crate::base::geometry::{Pixel, Point};

/// Watches algorithms run. One statement may start several runs, one after the other.
pub(crate) trait Observer {
    /// An algorithm starts, which ends the run before.
    fn begin(&mut self, run: &Run<'_>);

    /// Reported just before the step's pixels go to the sink.
    fn step(&mut self, step: &Step<'_>);

    /// The latest step sent these pixels of row `y`, which may be hidden or already sent.
    fn plotted(&mut self, _y: i64, _first: i64, _last: i64) {}

    /// Whether the observer has seen enough, which halts the algorithm.
    fn is_satisfied(&self) -> bool {
        false
    }
}

pub(crate) struct Run<'a> {
    /// The word after `using`, or a name in that style.
    pub algorithm: &'static str,
    pub setup: &'a [Given<'a>],
    /// Headings, which are also the keys in JSON: ASCII, such as `k`, `p`, `x`, `y` or `stack_depth`.
    pub columns: &'a [&'static str],
}

/// A starting value, as in p₀ = 2dy − dx = 1.
pub(crate) struct Given<'a> {
    /// ASCII like a heading. People see a final digit as a subscript.
    pub name: &'static str,
    /// Empty for a value that is simply given.
    pub formula: &'a str,
    pub value: Cell<'a>,
}

pub(crate) struct Step<'a> {
    /// One for each column.
    pub cells: &'a [Cell<'a>],
    /// The pixel that this step chose, in the script's coordinates (not relative to a centre).
    pub chosen: Option<Pixel>,
    /// The candidate that lost, likewise.
    pub rejected: Option<Pixel>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cell<'a> {
    /// The column does not apply to this step.
    Empty,
    Whole(i128),
    Real(f64),
    /// May hold characters from a script, so whoever prints it escapes it.
    Text(&'a str),
    Point(Point),
    Reals(&'a [f64]),
    Points(&'a [Point]),
    Pixels(&'a [Pixel]),
    /// Runs of x, both ends included.
    Spans(&'a [(i64, i64)]),
}

impl From<i64> for Cell<'_> {
    fn from(whole: i64) -> Self {
        Self::Whole(whole.into())
    }
}

impl From<()> for Cell<'_> {
    fn from((): ()) -> Self {
        Self::Empty
    }
}

impl From<Point> for Cell<'_> {
    fn from(point: Point) -> Self {
        Self::Point(point)
    }
}

impl From<Pixel> for Cell<'_> {
    fn from(pixel: Pixel) -> Self {
        Self::Point(pixel.into())
    }
}

impl From<f64> for Cell<'_> {
    fn from(real: f64) -> Self {
        Self::Real(real)
    }
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl<'a> Given<'a> {
    pub fn new(name: &'static str, formula: &'a str, value: impl Into<Cell<'a>>) -> Self {
        Self { name, formula, value: value.into() }
    }
}
