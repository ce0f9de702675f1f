//! A trace as data: the head of a table, its rows, and the notes beside them.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::ops::Range;

use super::question::Question;
use super::value::Value;
use crate::base::color::Color;
use crate::base::geometry::{Pixel, Transform};
use crate::base::span::Span;
use crate::lang::source::{FileLine, Source};
use crate::raster::{self, Field, Run, StartingValue, Step, answer, given};

/// The declaration of each of a script's own variables.
pub(super) const VARIABLE: Field = answer("").verbatim().rule(
    "Follow the script by hand. A row is one iteration of the loop, or one call. It has the values \
     from the start of that iteration, the values that the iteration gives to new variables, and \
     the pixels that it paints.",
);

/// The declaration of each entry of a composite matrix.
pub(super) const MATRIX: [[Field; 3]; 3] = {
    const X: &str = "Multiply the transforms' matrices in the script's order. The first column is \
                     where (1, 0) goes if the translations are left out.";
    const Y: &str = "Multiply the transforms' matrices in the script's order. The second column is \
                     where (0, 1) goes if the translations are left out.";
    const ORIGIN: &str = "The third column is where (0, 0) goes. Apply the script's last transform \
                          to it first, and its first transform last.";
    const LAST: Field = answer("").rule("The last row of an affine matrix is always 0, 0, 1.");
    [
        [answer("xx").rule(X), answer("xy").rule(Y), answer("tx").rule(ORIGIN)],
        [answer("yx").rule(X), answer("yy").rule(Y), answer("ty").rule(ORIGIN)],
        [LAST; 3],
    ]
};

const AFTER: Field = answer("after").rule(
    "Multiply the matrix by the column (x, y, 1). The new x is {xx}·{before.x} + {xy}·{before.y} + \
     {tx}, and the new y is {yx}·{before.x} + {yy}·{before.y} + {ty}.",
);

/// The head of a table: one run of an algorithm. A statement may start several.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// The line on which the statement or call starts.
    pub line: usize,
    /// The [`file`](Source::file) that holds the statement.
    pub file: usize,
    /// The statement's bytes, as [`Source::locate`] takes them.
    pub range: Range<usize>,
    /// The statement's first word or the function's name, such as `circle` or `liang_barsky`.
    pub statement: Cow<'static, str>,
    /// Whether the canvas's y axis points up.
    pub y_grows_upwards: bool,
    /// The word after `using`, or a name in that style. It is `script` for the table of the
    /// script's own loop or function, whose statement is then `for`, `while` or `def`.
    pub algorithm: &'static str,
    /// The starting values.
    pub setup: Vec<Given>,
    /// What comes before the rows, such as the edge table.
    pub notes: Vec<Note>,
    /// The name of each column, as in the JSON of `scan trace`.
    pub columns: Vec<Cow<'static, str>>,
    /// The call in which a script's loop runs, such as `bresenham(1, 1, 8, 5)`.
    pub call: Option<String>,
    /// The declaration of each column. A script's table has none.
    pub(super) fields: &'static [Field],
    /// The statement or call with its values. Only the first run of a built-in algorithm has it,
    /// and only in a trace for display.
    pub(super) question: Option<Box<Question>>,
    /// The picture before a fill, in a trace for a lesson's question.
    pub(super) backdrop: Vec<(Pixel, Color)>,
}

/// A starting value. It displays as in "p₀ = 2dy − dx = 1".
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Given {
    /// The value's key in the JSON of `scan trace`.
    pub name: Cow<'static, str>,
    /// The formula that gives the value, or an empty string.
    pub formula: String,
    /// The result.
    pub value: Value,
    /// The declaration, or `None` for a script's variable.
    pub(super) field: Option<Field>,
}

/// One step of an algorithm.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// A value for each column.
    pub cells: Vec<Value>,
    /// The pixel that this step chose, in the script's coordinates.
    pub chosen: Option<Pixel>,
    /// The candidate pixel that lost.
    pub rejected: Option<Pixel>,
    /// The notes on this step, such as the arithmetic of an intersection.
    pub notes: Vec<Note>,
}

impl Given {
    fn of(start: &StartingValue<'_>, max_items: usize) -> Self {
        Self {
            name: start.field.key.into(),
            formula: start.formula.to_owned(),
            value: Value::of(&start.value, max_items),
            field: Some(start.field),
        }
    }

    /// Makes a starting value of a script's own table, whose name is shown as it is.
    pub(super) fn of_script(name: Cow<'static, str>, value: Value) -> Self {
        Self { name, formula: String::new(), value, field: None }
    }

    /// Returns the displayed text in two parts, such as "p₀ = 2dy − dx = " and "1". If the formula
    /// goes on to put the numbers in, that belongs to the second part.
    pub(super) fn question_and_value(&self) -> (String, String) {
        let mut question = self.field.map_or_else(|| self.name.to_string(), |field| field.label());
        let mut value = self.value.to_string();
        if let Some((symbols, numbers)) = self.formula.split_once(" = ") {
            question.extend([" = ", symbols]);
            value = format!("{numbers} = {value}");
        } else if !self.formula.is_empty() {
            question.extend([" = ", &self.formula]);
        }
        if !value.is_empty() {
            question += " = ";
        }
        (question, value)
    }
}

impl Display for Given {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (question, value) = self.question_and_value();
        write!(f, "{question}{value}")
    }
}

impl Table {
    pub(super) const SCRIPT: &str = "script";

    /// Returns whether this is the table of the script's own loop or function.
    pub(crate) fn is_script(&self) -> bool {
        self.algorithm == Self::SCRIPT
    }

    /// Makes the head for a statement that has started no algorithm yet.
    pub(crate) fn of_statement(
        source: &Source,
        word: &'static str,
        span: Span,
        y_grows_upwards: bool,
    ) -> Self {
        let range = span.range();
        let FileLine { file, line } = source.line_at(range.start);
        Self { line, file, range, statement: word.into(), y_grows_upwards, ..Self::default() }
    }

    /// Returns the head for one run of this statement. Lists are cut off after `max_items`.
    pub(crate) fn with_run(&self, run: &Run<'_>, notes: Vec<Note>, max_items: usize) -> Self {
        Self {
            algorithm: run.algorithm,
            setup: run.setup.iter().map(|start| Given::of(start, max_items)).collect(),
            notes,
            columns: run.columns.iter().map(|field| field.key.into()).collect(),
            fields: run.columns,
            ..self.clone()
        }
    }

    /// Returns the columns' headings: `stack_depth` as "stack depth", and `p0` as "p₀". A
    /// script's own names stay as they are.
    pub fn headings(&self) -> impl Iterator<Item = String> {
        let heading = |(index, name): (usize, &Cow<'_, str>)| {
            self.fields.get(index).map_or_else(|| name.to_string(), Field::label)
        };
        self.columns.iter().enumerate().map(heading)
    }

    /// Returns the declaration of each column. A script's variables are all answers, in its own
    /// text.
    pub(super) fn fields(&self) -> impl Iterator<Item = Field> {
        (0..self.columns.len()).map(|index| self.fields.get(index).copied().unwrap_or(VARIABLE))
    }
}

/// Returns the first of two names, or the second if the first is taken.
pub(super) fn first_unused_name<'a>(
    [usual, other]: [&'static str; 2],
    mut taken: impl Iterator<Item = &'a str>,
) -> Cow<'static, str> {
    if taken.any(|name| name == usual) { other } else { usual }.into()
}

impl Row {
    /// Makes a row of a script's own table.
    pub(crate) fn of_script(cells: Vec<Value>) -> Self {
        Self { cells, chosen: None, rejected: None, notes: Vec::new() }
    }

    /// Copies an algorithm's step. Lists are cut off after `max_items`.
    pub(crate) fn of(step: &Step<'_>, notes: Vec<Note>, max_items: usize) -> Self {
        let cells = step.cells.iter().map(|cell| Value::of(cell, max_items)).collect();
        Self { cells, chosen: step.chosen, rejected: step.rejected, notes }
    }
}

/// A remark, value or side table that belongs to a run or a step.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    /// A sentence, such as that a line's ends were swapped.
    Remark(String),
    /// The value that a later stage starts from, such as an ellipse's region 2.
    Given(Given),
    /// The composite of the transforms in force, by rows. It multiplies the column (x, y, 1).
    Matrix([[f64; 3]; 3]),
    /// A side table.
    Table(SideTable),
}

/// A table beside the main one, such as the edge table. Later steps may add rows under the same
/// name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SideTable {
    /// The table's key in the JSON of `scan trace`.
    pub name: &'static str,
    /// The key of each column in that JSON.
    pub columns: &'static [&'static str],
    /// The rows, each with a value for each column.
    pub rows: Vec<Vec<Value>>,
    pub(super) fields: &'static [Field],
    /// Whether the table is about the whole statement, and so comes before any algorithm.
    is_preface: bool,
}

impl Note {
    /// Returns the note's key in the JSON of `scan trace`.
    pub fn name(&self) -> &str {
        match self {
            Self::Remark(_) => "note",
            Self::Given(given) => &given.name,
            Self::Matrix(_) => "composite_matrix",
            Self::Table(table) => table.name,
        }
    }

    /// Returns whether the note is about the whole statement, and so comes before any algorithm.
    pub(super) fn is_preface(&self) -> bool {
        matches!(self, Self::Matrix(_) | Self::Table(SideTable { is_preface: true, .. }))
    }

    /// Cuts a side table short after `max_rows`, with a last row that says how many are left out.
    pub(crate) fn truncate(&mut self, max_rows: usize) {
        if let Self::Table(SideTable { rows, columns, .. }) = self
            && rows.len() > max_rows
        {
            let mut last = vec![Value::Empty; columns.len()];
            last[0] = Value::Omitted(rows.len() - max_rows);
            rows.truncate(max_rows);
            rows.push(last);
        }
    }

    /// Adds what an algorithm has reported to `notes`.
    pub(crate) fn collect(notes: &mut Vec<Self>, note: &raster::Note<'_>) {
        match *note {
            raster::Note::Remark(text) => notes.push(Self::Remark(text.to_owned())),
            raster::Note::Stage(value) => notes.push(Self::Given(Given::of(&value, usize::MAX))),
            raster::Note::Row { name, columns, keys, cells } => {
                let row = cells.iter().map(|cell| Value::of(cell, usize::MAX)).collect();
                match notes.last_mut() {
                    Some(Self::Table(table)) if table.name == name => table.rows.push(row),
                    _ => notes.push(Self::Table(SideTable {
                        name,
                        columns: keys,
                        rows: vec![row],
                        fields: columns,
                        is_preface: false,
                    })),
                }
            }
            raster::Note::Transform(transform, points) => {
                const FIELDS: &[Field] = &[given("before"), AFTER];
                let Transform { x_axis: u, y_axis: v, origin } = transform;
                notes.push(Self::Matrix([
                    [u.x, v.x, origin.x],
                    [u.y, v.y, origin.y],
                    [0.0, 0.0, 1.0],
                ]));
                let row = |&point| [point, transform.apply(point)].map(Value::Point).into();
                notes.push(Self::Table(SideTable {
                    name: "transformed_vertices",
                    columns: const { &[FIELDS[0].key, FIELDS[1].key] },
                    rows: points.iter().map(row).collect(),
                    fields: FIELDS,
                    is_preface: true,
                }));
            }
        }
    }
}
