//! The trace as JSON: an array with an object for each run, and a line for each step.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};
use std::ops::RangeInclusive;

use super::printer::Printer;
use crate::base::geometry::Point;
use crate::cli::console::escape_controls;
use crate::inspect::{Note, Table, Value};

#[derive(Default)]
pub(super) struct Json {
    /// The names of the script's files, if it has several.
    files: Vec<String>,
    columns: Vec<Cow<'static, str>>,
    /// The fields that the next row's notes add to it.
    notes: Vec<String>,
    has_runs: bool,
    has_rows: bool,
    is_script: bool,
    /// Whether a script's row has pixels so far, while more may come.
    has_pixels: Option<bool>,
}

impl Json {
    pub fn new(files: Vec<String>) -> Self {
        Self { files, ..Self::default() }
    }

    fn end_row(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.has_pixels.take().map_or(Ok(()), |_| write!(out, "]}}"))
    }
}

impl Printer for Json {
    fn begin_run(&mut self, table: Table, out: &mut dyn Write) -> io::Result<()> {
        let before = if std::mem::replace(&mut self.has_runs, true) { ",\n " } else { "[" };
        self.is_script = table.is_script();
        let Table { line, file, statement, algorithm, setup, columns, notes, .. } = table;
        (self.columns, self.has_rows) = (columns, false);
        write!(out, r#"{before}{{"line": {line}, "statement": "{statement}", "#)?;
        if let Some(name) = self.files.get(file) {
            write!(out, r#""file": {}, "#, value(&Value::Text(name.clone())))?;
        }
        write!(out, r#""algorithm": "{algorithm}", "setup": "#)?;
        write_object(setup.iter().map(|given| (&given.name, &given.value)), out)?;
        notes.iter().try_for_each(|note| write!(out, ",\n  {}", fields_of(note)))?;
        write!(out, ",\n  \"steps\": [")
    }

    fn notes(&mut self, notes: Vec<Note>, _: &mut dyn Write) -> io::Result<()> {
        self.notes = notes.iter().map(fields_of).collect();
        Ok(())
    }

    fn row(&mut self, cells: &[Value], out: &mut dyn Write) -> io::Result<()> {
        let comma = if std::mem::replace(&mut self.has_rows, true) { "," } else { "" };
        self.end_row(out)?;
        write!(out, "{comma}\n    ")?;
        if !self.is_script {
            let all = fields(self.columns.iter().zip(cells)).chain(self.notes.drain(..));
            return out.write_all(object(all).as_bytes());
        }
        self.has_pixels = Some(false);
        write!(out, r#"{{"variables": "#)?;
        write_object(self.columns.iter().zip(cells), out)?;
        write!(out, r#", "pixels": ["#)
    }

    fn plot(&mut self, y: i64, mut xs: RangeInclusive<i64>, out: &mut dyn Write) -> io::Result<()> {
        let Some(has_pixels) = &mut self.has_pixels else { return Ok(()) };
        xs.try_for_each(|x| {
            write!(out, "{}[{x}, {y}]", if std::mem::replace(has_pixels, true) { ", " } else { "" })
        })
    }

    fn end_run(&mut self, after: Option<&Value>, out: &mut dyn Write) -> io::Result<()> {
        self.end_row(out)?;
        let after = after.map(|pixels| format!(r#", "pixels_after": {}"#, value(pixels)));
        write!(out, "]{}}}", after.unwrap_or_default())
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", if self.has_runs { "]" } else { "[]" })
    }
}

fn write_object<'a>(
    cells: impl Iterator<Item = (impl Display, &'a Value)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    out.write_all(object(fields(cells)).as_bytes())
}

fn object(fields: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
}

fn fields<'a>(
    cells: impl Iterator<Item = (impl Display, &'a Value)>,
) -> impl Iterator<Item = String> {
    let given = cells.filter(|(_, cell)| **cell != Value::Empty);
    given.map(|(name, cell)| format!("\"{name}\": {}", value(cell)))
}

fn fields_of(note: &Note) -> String {
    let (name, text) = (note.name(), |text: &String| value(&Value::Text(text.clone())));
    let contents = match note {
        Note::Remark(remark) => text(remark),
        Note::Given(given) => {
            format!(r#"{}, "{name}_formula": {}"#, value(&given.value), text(&given.formula))
        }
        Note::Matrix(rows) => array(rows, |row| value(&Value::Reals(row.to_vec()))),
        Note::Table(table) => {
            array(&table.rows, |row| object(fields(table.columns.iter().zip(row))))
        }
    };
    format!("\"{name}\": {contents}")
}

fn value(cell: &Value) -> String {
    let real = |&real: &f64| {
        if real.is_finite() { format!("{:#}", Value::Real(real)) } else { "null".into() }
    };
    let point = |point: &Point| array(&[point.x, point.y], real);
    match cell {
        Value::Empty => "null".to_owned(),
        Value::Whole(whole) => whole.to_string(),
        Value::Real(number) => real(number),
        Value::Boolean(holds) => holds.to_string(),
        Value::List(items) => array(items, value),
        Value::Record(record) => object(fields(record.iter().map(|(name, it)| (name, it)))),
        Value::Omitted(_) => format!("\"{cell}\""),
        Value::Text(text) | Value::Written(text) => {
            escape_controls(serde_json::Value::from(text.as_str()).to_string())
        }
        Value::Point(at) => point(at),
        Value::Point3(parts) => array(parts, real),
        Value::Reals(reals) => array(reals, real),
        Value::Points(points) => array(points, point),
        Value::Spans(spans) => array(spans, |(first, last)| format!("[{first}, {last}]")),
    }
}

fn array<T>(items: &[T], value: impl Fn(&T) -> String) -> String {
    format!("[{}]", items.iter().map(value).collect::<Vec<_>>().join(", "))
}
