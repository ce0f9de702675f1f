//! An algorithm's working as data, and how it is written for people.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::ops::Range;

use crate::base::geometry::{Pixel, Point, Transform};
use crate::base::number::{Number, to_four_places};
use crate::base::span::Span;
use crate::lang::diagnostic::{printable, shortened};
use crate::lang::source::{FileLine, Source};
use crate::lang::value::{ValueRef, View};
use crate::raster::{self, Cell, Run, Step};

/// The head of a table: one run of an algorithm. A statement may start several.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// The line on which the statement or call starts.
    pub line: usize,
    /// The [`file`](Source::file) that holds it.
    pub file: usize,
    /// Its bytes, as [`Source::locate`] takes them.
    pub range: Range<usize>,
    /// Its word, such as `circle` or `liang_barsky`.
    pub statement: Cow<'static, str>,
    /// Whether the canvas's y axis points up.
    pub y_grows_upwards: bool,
    /// The word after `using`, or a name in that style. It is `script` for the working of the
    /// script's own loop or function, whose statement is then `for`, `while` or `def`.
    pub algorithm: &'static str,
    /// The starting values.
    pub setup: Vec<Given>,
    /// Other working that comes before the rows, such as the edge table.
    pub notes: Vec<Note>,
    /// The name of each column, as in the JSON of `scan trace`.
    pub columns: Vec<Cow<'static, str>>,
    /// The call in which a script's loop runs, such as `bresenham(1, 1, 8, 5)`.
    pub call: Option<String>,
}

/// A starting value. It displays as in "p₀ = 2dy − dx = 1".
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Given {
    /// As in the JSON of `scan trace`.
    pub name: Cow<'static, str>,
    /// Empty for a value that is simply given.
    pub formula: String,
    /// The result.
    pub value: Value,
    /// Whether the script chose the name, which is then shown as it is.
    is_own: bool,
}

/// One step of an algorithm.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// One for each column.
    pub cells: Vec<Value>,
    /// The pixel that this step chose, in the script's coordinates.
    pub chosen: Option<Pixel>,
    /// The candidate that lost.
    pub rejected: Option<Pixel>,
    /// Other working of this step, such as the arithmetic of an intersection.
    pub notes: Vec<Note>,
}

/// What a cell holds. It displays with four decimal places, or with `{:#}` as many as `print` shows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The column does not apply to this step.
    Empty,
    /// An exact whole number.
    Whole(i128),
    /// Any other number, which may be infinite.
    Real(f64),
    /// Words, or characters from the script.
    Text(String),
    /// A point or a pixel.
    Point(Point),
    /// A script's 3D point.
    Point3([f64; 3]),
    /// A list of numbers.
    Reals(Vec<f64>),
    /// A list of points or pixels.
    Points(Vec<Point>),
    /// Runs of x, both ends included.
    Spans(Vec<(i64, i64)>),
    /// A script's `true` or `false`.
    Boolean(bool),
    /// A script's list.
    List(Vec<Value>),
    /// A script's record.
    Record(Vec<(String, Value)>),
    /// Any other value of a script, such as a colour, as the script would write it.
    Written(String),
    /// Ends a list that was cut short, in place of this many items.
    Omitted(usize),
}

impl Given {
    fn of(given: &raster::StartingValue<'_>, most: usize) -> Self {
        Self {
            name: given.field.key.into(),
            formula: given.formula.to_owned(),
            value: Value::of(&given.value, most),
            is_own: false,
        }
    }

    pub(super) fn own(name: Cow<'static, str>, value: Value) -> Self {
        Self { name, formula: String::new(), value, is_own: true }
    }
}

impl Table {
    pub(super) const SCRIPT: &str = "script";

    /// Whether this is the working of the script's own loop or function.
    pub(crate) fn is_script(&self) -> bool {
        self.algorithm == Self::SCRIPT
    }

    /// For a statement that has started no algorithm yet.
    pub(crate) fn blank(
        source: &Source,
        word: &'static str,
        span: Span,
        y_grows_upwards: bool,
    ) -> Self {
        let (FileLine { file, line }, range) = (source.line_at(span.range().start), span.range());
        Self { line, file, range, statement: word.into(), y_grows_upwards, ..Self::default() }
    }

    /// Lists are cut off after `most` items.
    pub(crate) fn of(&self, run: &Run<'_>, most: usize) -> Self {
        let setup = run.setup.iter().map(|given| Given::of(given, most));
        let columns = run.columns.iter().map(|field| field.key.into()).collect();
        Self { algorithm: run.algorithm, setup: setup.collect(), columns, ..self.clone() }
    }

    /// The columns' names for people: `stack_depth` as "stack depth", and `p0` as "p₀". A
    /// script's own names stay as they are.
    pub fn headings(&self) -> impl Iterator<Item = String> {
        self.columns
            .iter()
            .map(|name| if self.is_script() { name.to_string() } else { heading(name) })
    }
}

impl Row {
    /// Of a script's own table.
    pub(crate) fn own(cells: Vec<Value>) -> Self {
        Self { cells, chosen: None, rejected: None, notes: Vec::new() }
    }

    pub(crate) fn of(step: &Step<'_>, most: usize) -> Self {
        let cells = step.cells.iter().map(|cell| Value::of(cell, most)).collect();
        Self { cells, chosen: step.chosen, rejected: step.rejected, notes: Vec::new() }
    }
}

impl Value {
    /// A script's value, with at most `most` items in all, and four times as many characters.
    pub(crate) fn of_script(value: ValueRef<'_>, most: usize) -> Self {
        Self::within(value, &mut { most }, most * 4)
    }

    fn within(value: ValueRef<'_>, left: &mut usize, characters: usize) -> Self {
        match value.view() {
            View::Number(number) => Self::Real(number),
            View::Boolean(holds) => Self::Boolean(holds),
            View::Point(point) => Self::Point(point),
            View::Point3(parts) => Self::Point3(parts),
            View::Matrix(rows) => {
                *left = left.saturating_sub(rows.len() * rows.len());
                let row = |row: &[f64]| Self::List(row.iter().copied().map(Self::Real).collect());
                Self::List(rows.into_iter().map(row).collect())
            }
            View::Text(text) => {
                let text = shortened(text, characters).into_owned();
                *left = left.saturating_sub(text.len() / 16);
                Self::Text(text)
            }
            View::List(length) => {
                let item = |item| {
                    *left = left.checked_sub(1)?;
                    Some(Self::within(item, left, characters))
                };
                let mut items: Vec<_> = value.items().map_while(item).collect();
                items.extend((items.len() < length).then(|| Self::Omitted(length - items.len())));
                Self::List(items)
            }
            View::Record(names) if *left >= names.len() => {
                *left -= names.len();
                let values = value.items().map(|item| Self::within(item, left, characters));
                Self::Record(names.iter().map(|name| name.to_string()).zip(values).collect())
            }
            View::Record(_) | View::Other => Self::Written(value.quoted()),
        }
    }

    /// About how many plain values would take as much memory.
    pub(super) fn weight(&self) -> usize {
        1 + match self {
            Self::Text(text) | Self::Written(text) => text.len() / size_of::<Self>(),
            Self::List(items) => items.iter().map(Self::weight).sum(),
            Self::Record(fields) => fields.iter().map(|(_, value)| 1 + value.weight()).sum(),
            _ => 0,
        }
    }

    fn of(cell: &Cell<'_>, most: usize) -> Self {
        match *cell {
            Cell::Empty => Self::Empty,
            Cell::Whole(whole) => Self::Whole(whole),
            Cell::Real(real) => Self::Real(real),
            Cell::Text(text) => Self::Text(text.chars().take(most).collect()),
            Cell::Point(point) => Self::Point(point),
            Cell::Reals(all) => Self::Reals(all.iter().take(most).copied().collect()),
            Cell::Points(all) => Self::Points(all.iter().take(most).copied().collect()),
            Cell::Pixels(all) => Self::Points(all.iter().take(most).map(|&at| at.into()).collect()),
            Cell::Spans(all) => Self::Spans(all.iter().take(most).copied().collect()),
        }
    }
}

impl Display for Given {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_own {
            return write!(f, "{} = {}", self.name, self.value);
        }
        f.write_str(&heading(&self.name))?;
        let parts = [&self.formula, &self.value.to_string()];
        parts.iter().filter(|part| !part.is_empty()).try_for_each(|part| write!(f, " = {part}"))
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let real = |&real: &f64| Real(if f.alternate() { real } else { to_four_places(real) });
        let point = |point: &Point| format!("({}, {})", real(&point.x), real(&point.y));
        let item = |item: &Self| match item {
            Self::Text(_) => format!("\"{item}\""),
            _ if f.alternate() => format!("{item:#}"),
            _ => item.to_string(),
        };
        let text = match self {
            Self::Empty => String::new(),
            Self::Whole(whole) => whole.to_string(),
            Self::Real(value) => real(value).to_string(),
            Self::Text(text) | Self::Written(text) => printable(text).into_owned(),
            Self::Point(at) => point(at),
            Self::Point3([x, y, z]) => format!("({}, {}, {})", real(x), real(y), real(z)),
            Self::Reals(values) => joined(values, ", ", |value| real(value).to_string()),
            Self::Points(points) => joined(points, " ", point),
            Self::Spans(spans) => joined(spans, ", ", |(first, last)| {
                if first == last { first.to_string() } else { format!("{first} to {last}") }
            }),
            Self::Boolean(holds) => holds.to_string(),
            Self::List(items) => format!("[{}]", joined(items, ", ", item)),
            Self::Record(fields) => {
                format!(
                    "({})",
                    joined(fields, ", ", |(name, value)| format!("{name}: {}", item(value)))
                )
            }
            Self::Omitted(count) if f.alternate() => format!("... {count} more"),
            Self::Omitted(count) => format!("… {count} more"),
        };
        f.pad(&text)
    }
}

pub(crate) fn heading(name: &str) -> String {
    match name {
        "two_b2_x" => return "2b²x".into(),
        "two_a2_y" => return "2a²y".into(),
        _ => {}
    }
    let subscript = |digit: u32| char::from_u32(0x2080 + digit);
    let mut words: Vec<char> = name.replace('_', " ").chars().collect();
    if let [.., before, last] = &mut words[..]
        && before.is_alphabetic()
    {
        *last = last.to_digit(10).and_then(subscript).unwrap_or(*last);
    }
    words.into_iter().collect()
}

fn joined<T>(items: &[T], separator: &str, text: impl Fn(&T) -> String) -> String {
    items.iter().map(text).collect::<Vec<_>>().join(separator)
}

/// Working that belongs to a run or a step, and is no part of its table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    /// A sentence, such as that a line's ends were swapped.
    Remark(String),
    /// What a later stage starts from, such as an ellipse's region 2.
    Given(Given),
    /// The composite of the transforms in force, by rows. It multiplies the column (x, y, 1).
    Matrix([[f64; 3]; 3]),
    /// A table of its own.
    Table(SideTable),
}

/// A table such as the edge table. Each step may add rows to one of the same name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SideTable {
    /// As in the JSON of `scan trace`.
    pub name: &'static str,
    /// The name of each column, likewise.
    pub columns: &'static [&'static str],
    /// Each has a cell for each column.
    pub rows: Vec<Vec<Value>>,
}

impl Note {
    const VERTICES: &str = "transformed_vertices";

    /// As in the JSON of `scan trace`.
    pub fn name(&self) -> &str {
        match self {
            Self::Remark(_) => "note",
            Self::Given(given) => &given.name,
            Self::Matrix(_) => "composite_matrix",
            Self::Table(table) => table.name,
        }
    }

    /// Whether it is about the whole statement, and so comes before any algorithm.
    pub(crate) fn is_preface(&self) -> bool {
        matches!(self, Self::Matrix(_)) || self.name() == Self::VERTICES
    }

    /// Adds what an algorithm has reported to the notes so far.
    pub(super) fn gather(notes: &mut Vec<Self>, note: &raster::Note<'_>) {
        match *note {
            raster::Note::Remark(text) => notes.push(Self::Remark(text.to_owned())),
            raster::Note::Stage { value, substituted } => {
                let formula = format!("{} = {substituted}", value.formula);
                notes.push(Self::Given(Given { formula, ..Given::of(&value, usize::MAX) }));
            }
            raster::Note::Row { name, keys: columns, cells, .. } => {
                let row = cells.iter().map(|cell| Value::of(cell, usize::MAX)).collect();
                match notes.last_mut() {
                    Some(Self::Table(table)) if table.name == name => table.rows.push(row),
                    _ => notes.push(Self::Table(SideTable { name, columns, rows: vec![row] })),
                }
            }
            raster::Note::Transform(transform, points) => {
                let Transform { x_axis: u, y_axis: v, origin } = transform;
                notes.push(Self::Matrix([
                    [u.x, v.x, origin.x],
                    [u.y, v.y, origin.y],
                    [0.0, 0.0, 1.0],
                ]));
                let row = |&point| [point, transform.apply(point)].map(Value::Point).into();
                let (columns, rows) = (&["before", "after"], points.iter().map(row).collect());
                notes.push(Self::Table(SideTable { name: Self::VERTICES, columns, rows }));
            }
        }
    }
}

/// Like `Number`, but a decision value can be too large for twelve digits, and a slope infinite.
struct Real(f64);

impl Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            f64::INFINITY => f.write_str("∞"),
            f64::NEG_INFINITY => f.write_str("-∞"),
            large if (1e9..1e21).contains(&large.abs()) => large.fmt(f),
            value => Number(value).fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reals_have_four_places_or_four_digits() {
        let reals = [2.0 / 3.0, -1.450_000_000_000_000_2, 0.000_012_345_67, 1e-16, 1e12 + 0.25];
        assert_eq!(
            Value::Reals(reals.into()).to_string(),
            "0.6667, -1.45, 0.00001235, 0, 1000000000000.25"
        );
    }

    #[test]
    fn a_final_digit_is_a_subscript() {
        assert_eq!(["p0", "stack_depth", "code_24"].map(heading), ["p₀", "stack depth", "code 24"]);
    }
}
