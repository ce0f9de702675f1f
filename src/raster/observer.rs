//! How an algorithm shows its working: starting values, then a table with a row for each step.

use crate::base::geometry::{Fraction, Pixel, Point, Transform};

/// Watches algorithms run. One statement may start several runs, one after the other.
pub(crate) trait Observer {
    /// An algorithm starts, which ends the run before.
    fn begin(&mut self, run: &Run<'_>);

    /// Reported just before the step's pixels go to the sink.
    fn step(&mut self, step: &Step<'_>);

    /// Working that is no part of the table. It belongs to the run or the step that comes next.
    fn note(&mut self, _note: &Note<'_>) {}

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
#[derive(Clone, Copy)]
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

pub(crate) enum Note<'a> {
    /// A sentence.
    Remark(&'a str),
    /// What a later stage of the algorithm starts from.
    Given(Given<'a>),
    /// One row of a table of its own, such as the edge table. `name` is ASCII like a heading.
    Row { name: &'static str, columns: &'static [&'static str], cells: &'a [Cell<'a>] },
    /// The transform in force, and the shape's points before it.
    Transform(Transform, &'a [Point]),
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

macro_rules! cells_from {
    ($($from:ty: $value:pat => $cell:expr,)*) => {
        $(impl<'a> From<$from> for Cell<'a> {
            fn from($value: $from) -> Self {
                $cell
            }
        })*
    };
}

cells_from! {
    (): () => Self::Empty,
    i64: whole => Self::Whole(whole.into()),
    f64: real => Self::Real(real),
    Fraction: fraction => Self::Real(fraction.to_f64()),
    &'a str: text => Self::Text(text),
    &'a String: text => Self::Text(text),
    Point: point => Self::Point(point),
    Pixel: pixel => Self::Point(pixel.into()),
}

impl<'a> Given<'a> {
    pub fn new(name: &'static str, formula: &'a str, value: impl Into<Cell<'a>>) -> Self {
        Self { name, formula, value: value.into() }
    }
}

/// Lets `begin!` and `step!` serve the algorithms that draw nothing, and so have no sink.
pub(crate) trait OptionalObserver {
    fn observer(&mut self) -> Option<&mut dyn Observer>;
}

impl OptionalObserver for Option<&mut dyn Observer> {
    fn observer(&mut self) -> Option<&mut dyn Observer> {
        self.as_mut().map(|observer| *observer as _)
    }
}

/// Starts a run: `begin!(sink, "name", [("dx", "formula", dx), …], ["k", "x", …])`, or with a
/// list of `Given`.
/// This and `step!` are macros so that nothing is computed for a table that nobody is watching.
macro_rules! begin {
    ($sink:expr, $algorithm:expr, [$(($name:expr, $formula:expr, $value:expr)),* $(,)?], $columns:expr $(,)?) => {
        begin!($sink, $algorithm, [$($crate::raster::Given::new($name, $formula, $value)),*][..], $columns)
    };
    ($sink:expr, $algorithm:expr, $setup:expr, $columns:expr $(,)?) => {
        if let Some(observer) = $sink.observer() {
            observer.begin(&$crate::raster::Run { algorithm: $algorithm, setup: &$setup, columns: &$columns });
        }
    };
}

/// Adds a row: `step!(sink, [k, x, …])`, then the chosen and the rejected pixel if it has them.
/// `()` leaves a cell empty.
macro_rules! step {
    ($sink:expr, [$($cell:expr),* $(,)?] $(, $chosen:expr $(, $rejected:expr)?)? $(,)?) => {
        if let Some(observer) = $sink.observer() {
            observer.step(&$crate::raster::Step {
                cells: &[$($crate::raster::Cell::from($cell)),*],
                chosen: None$(.or($chosen.into()))?,
                rejected: None$($(.or($rejected.into()))?)?,
            });
        }
    };
}

/// Adds a sentence, written as for `format!`, or a row of another table:
/// `note!(sink, "edge_table", ["ymin": ymin, …])`.
macro_rules! note {
    ($sink:expr, $name:literal, [$($column:literal: $cell:expr),* $(,)?] $(,)?) => {
        if let Some(observer) = $sink.observer() {
            observer.note(&$crate::raster::Note::Row {
                name: $name,
                columns: &[$($column),*],
                cells: &[$($crate::raster::Cell::from($cell)),*],
            });
        }
    };
    ($sink:expr, $($sentence:tt)*) => {
        if let Some(observer) = $sink.observer() {
            observer.note(&$crate::raster::Note::Remark(&format!($($sentence)*)));
        }
    };
}

pub(crate) use {begin, note, step};
