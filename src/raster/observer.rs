//! The interface through which an algorithm reports its table: starting values, then a row for each
//! step.

use super::Field;
use crate::base::geometry::{Fraction, Pixel, Point, Transform};

/// Receives the tables of algorithms as they run. One statement may start several runs in turn.
pub(crate) trait Observer {
    /// Starts the table of a run, which ends the run before.
    fn begin(&mut self, run: &Run<'_>);

    /// Adds a row. It is called just before the step's pixels go to the sink.
    fn step(&mut self, step: &Step<'_>);

    /// Adds a note, which belongs to the run or the step that comes next.
    fn note(&mut self, _note: &Note<'_>) {}

    /// Reports pixels of row `y` that the latest step sent. They may be hidden or already sent.
    fn plotted(&mut self, _y: i64, _first: i64, _last: i64) {}

    /// Returns whether the observer needs no more steps, which cancels the algorithm.
    fn is_done(&self) -> bool {
        false
    }
}

/// The head of the table for one run of an algorithm.
pub(crate) struct Run<'a> {
    /// The word after `using`, or a name in that style.
    pub algorithm: &'static str,
    pub setup: &'a [StartingValue<'a>],
    pub columns: &'static [Field],
}

/// A value that an algorithm starts from, as in p₀ = 2dy − dx = 1.
#[derive(Clone, Copy)]
pub(crate) struct StartingValue<'a> {
    pub field: Field,
    /// The formula that gives the value, or an empty string.
    pub formula: &'a str,
    pub value: Cell<'a>,
}

/// One row of an algorithm's table.
pub(crate) struct Step<'a> {
    /// A cell for each column.
    pub cells: &'a [Cell<'a>],
    /// The pixel that this step chose, in the script's coordinates (not relative to a centre).
    pub chosen: Option<Pixel>,
    /// The candidate pixel that lost, in the script's coordinates.
    pub rejected: Option<Pixel>,
}

/// A remark, value or row that is reported beside an algorithm's table.
pub(crate) enum Note<'a> {
    /// A sentence.
    Remark(&'a str),
    /// The value that a later stage starts from.
    Stage(StartingValue<'a>),
    /// One row of a side table, such as the edge table. `name` is a key, and `keys` are those of
    /// `columns`.
    Row {
        name: &'static str,
        columns: &'static [Field],
        keys: &'static [&'static str],
        cells: &'a [Cell<'a>],
    },
    /// The transform in force, and the shape's points before it.
    Transform(Transform, &'a [Point]),
}

/// A value as an algorithm reports it, borrowed so that reporting allocates nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cell<'a> {
    /// The column does not apply to this step.
    Empty,
    Whole(i128),
    Real(f64),
    /// Text, which may hold characters from a script and so must be escaped for printing.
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

impl<'a> StartingValue<'a> {
    pub fn new(field: Field, formula: &'a str, value: impl Into<Cell<'a>>) -> Self {
        Self { field, formula, value: value.into() }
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

/// Starts a run: `begin!(sink, "name", [(answer("dx"), "formula", dx), …], [answer("k"), …])`.
/// The lists may also be slices of `StartingValue` and `Field`.
/// This and `step!` are macros so that nothing is computed when there is no observer.
macro_rules! begin {
    ($sink:expr, $algorithm:expr, [$(($field:expr, $formula:expr, $value:expr)),* $(,)?], $($columns:tt)+) => {
        begin!($sink, $algorithm, [$($crate::raster::StartingValue::new($field, $formula, $value)),*][..], $($columns)+)
    };
    ($sink:expr, $algorithm:expr, $setup:expr, [$($column:expr),* $(,)?] $(,)?) => {
        begin!($sink, $algorithm, $setup, const { &[$($column),*] })
    };
    ($sink:expr, $algorithm:expr, $setup:expr, $columns:expr $(,)?) => {
        if let Some(observer) = $sink.observer() {
            observer.begin(&$crate::raster::Run { algorithm: $algorithm, setup: &$setup, columns: $columns });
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

/// Adds a sentence, written as for `format!`, or a row of a side table:
/// `note!(sink, "edge_table", [answer("ymin") => ymin, …])`.
macro_rules! note {
    ($sink:expr, $name:literal, [$($column:expr => $cell:expr),* $(,)?] $(,)?) => {
        if let Some(observer) = $sink.observer() {
            observer.note(&$crate::raster::Note::Row {
                name: $name,
                columns: const { &[$($column),*] },
                keys: const { &[$($column.key),*] },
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
