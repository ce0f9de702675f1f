//! The pieces of a laid-out trace, which a front end draws from top to bottom.

use std::fmt::{self, Display};
use std::ops::Range;

use super::pixel_grid::PixelGrid;
use crate::raster::{Field, Role};
use crate::trace::value::Value;

/// The space that a worksheet leaves for an answer outside a table.
pub(in crate::trace) const GAP: &str = "__________";

/// One piece of a laid-out trace.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Block {
    /// The heading of a statement, loop or function. The blocks up to the next one belong to it.
    #[non_exhaustive]
    Statement {
        /// The line number, as in "3" or "3 of lines.scan".
        line: String,
        /// The statement's text, cut down to one short line.
        text: String,
        /// The statement's bytes, as [`Source::locate`](crate::Source::locate) takes them.
        range: Range<usize>,
    },
    /// The heading of one run of an algorithm.
    #[non_exhaustive]
    Algorithm {
        /// The algorithm's name, as in [`Table::algorithm`](crate::inspect::Table::algorithm).
        name: &'static str,
        /// The starting values, a line at a time.
        setup: Vec<Sentence>,
    },
    /// A remark, or a value that a later stage starts from.
    Sentence(Sentence),
    /// A matrix, which has a caption and rows but no headings.
    Matrix(TextTable),
    /// A table with its rows. Of a very long table, the later rows follow as [`Row`](Self::Row)s.
    Table(TextTable),
    /// One more row of the latest table.
    Row(Vec<Cell>),
    /// The end of the latest table.
    TableEnd,
    /// The pixels that the statement plotted. A statement that was interrupted has no such block.
    Pixels(PixelGrid),
}

/// A table whose values have been formatted as text.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TextTable {
    /// The title of a side table, such as "Edge table". An algorithm's main table has none.
    pub caption: Option<String>,
    /// The label of each column. A column that no row uses is left out.
    pub headings: Vec<String>,
    /// The rows, each with a cell for each column.
    pub rows: Vec<Vec<Cell>>,
    /// The index of the row at which a debugger has stopped. Any later rows have yet to happen, and
    /// are there so that the columns stay still while stepping.
    pub current: Option<usize>,
}

/// One value in a table or a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// The formatted value, with no control characters. It is empty if the column does not apply.
    pub text: String,
    /// Whether a worksheet shows the value or asks for it.
    pub role: Role,
    /// Whether the value is anything but a single number or nothing.
    pub is_text: bool,
    /// The value's declaration, which is kept only on a worksheet.
    pub(in crate::trace) field: Option<Box<Field>>,
}

/// A line of prose or a calculation, such as "p₀ = 2dy − dx = 1". It displays with its answers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sentence {
    /// The pieces of the text in order. Each answer is a piece of its own.
    pub parts: Vec<Cell>,
}

impl TextTable {
    /// Returns the rows to draw: all of them, or those up to and including the current one.
    pub fn rows_so_far(&self) -> &[Vec<Cell>] {
        self.current.map_or(&self.rows, |current| &self.rows[..=current])
    }

    /// Returns whether a column holds text, which aligns left, rather than numbers, which align
    /// right.
    pub fn is_text(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row[column].is_text)
    }
}

impl Cell {
    pub(super) fn new(value: &Value, role: Role) -> Self {
        let is_text = !matches!(value, Value::Empty | Value::Whole(_) | Value::Real(_));
        Self { text: value.to_string(), role, is_text, field: None }
    }

    pub(super) fn declared_by(self, field: Field, is_worksheet: bool) -> Self {
        Self { field: is_worksheet.then(|| Box::new(field)), ..self }
    }

    /// Returns the cell's text, or `gap` in place of an answer on a worksheet.
    pub(in crate::trace) fn displayed<'a>(&'a self, is_worksheet: bool, gap: &'a str) -> &'a str {
        if is_worksheet && self.role == Role::Answer { gap } else { &self.text }
    }
}

impl Sentence {
    /// Makes a sentence that asks for nothing.
    pub(in crate::trace) fn new(text: String) -> Self {
        Self { parts: vec![Cell { text, role: Role::Given, is_text: true, field: None }] }
    }

    /// Returns the sentence with a value added at its end.
    pub(super) fn with_part(mut self, text: String, role: Role) -> Self {
        self.parts.push(Cell { text, role, is_text: true, field: None });
        self
    }

    /// Returns the sentence's text, which on a worksheet has a gap for each answer.
    pub(in crate::trace) fn displayed(&self, is_worksheet: bool) -> String {
        self.parts.iter().map(|part| part.displayed(is_worksheet, GAP)).collect()
    }
}

impl Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.displayed(false))
    }
}
