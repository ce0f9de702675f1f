//! Writes a trace as JSON: an array with an object for each run, and a line for each step.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};
use std::mem;

use super::{TraceWriter, file_name};
use crate::base::geometry::Point;
use crate::lang::diagnostic::printable;
use crate::lang::source::Source;
use crate::trace::Event;
use crate::trace::table::{Note, Row, Table};
use crate::trace::value::Value;

pub(crate) struct Json<'a> {
    source: &'a Source,
    out: &'a mut dyn Write,
    has_runs: bool,
    /// The run whose object has not been closed.
    run: Option<OpenRun>,
}

#[derive(Default)]
struct OpenRun {
    columns: Vec<Cow<'static, str>>,
    is_script: bool,
    has_rows: bool,
    /// Whether a script's latest row has pixels so far, or `None` if no more can come.
    has_pixels: Option<bool>,
}

impl<'a> Json<'a> {
    pub fn new(source: &'a Source, out: &'a mut dyn Write) -> Self {
        Self { source, out, has_runs: false, run: None }
    }

    fn begin_run(&mut self, table: Table) -> io::Result<()> {
        let before = if mem::replace(&mut self.has_runs, true) { ",\n " } else { "[" };
        let is_script = table.is_script();
        let Table { line, file, statement, algorithm, setup, columns, notes, .. } = table;
        self.run = Some(OpenRun { columns, is_script, ..OpenRun::default() });
        write!(self.out, r#"{before}{{"line": {line}, "statement": "{statement}", "#)?;
        if let Some(name) = file_name(self.source, file) {
            write!(self.out, r#""file": {}, "#, string(name))?;
        }
        let setup = object(fields(setup.iter().map(|given| (&given.name, &given.value))));
        write!(self.out, r#""algorithm": "{algorithm}", "setup": {setup}"#)?;
        notes.iter().try_for_each(|note| write!(self.out, ",\n  {}", note_fields(note)))?;
        write!(self.out, ",\n  \"steps\": [")
    }

    /// Closes the open run, if any. `after` has the pixels that were painted just after a script's
    /// loop.
    fn end_run(&mut self, after: Option<&Value>) -> io::Result<()> {
        let Some(mut run) = self.run.take() else { return Ok(()) };
        run.end_row(self.out)?;
        let after = after.map(|pixels| format!(r#", "pixels_after": {}"#, value(pixels)));
        write!(self.out, "]{}}}", after.unwrap_or_default())
    }
}

impl OpenRun {
    fn begin_row(&mut self, row: &Row, out: &mut dyn Write) -> io::Result<()> {
        let comma = if mem::replace(&mut self.has_rows, true) { "," } else { "" };
        self.end_row(out)?;
        let cells = fields(self.columns.iter().zip(&row.cells));
        if self.is_script {
            self.has_pixels = Some(false);
            write!(out, "{comma}\n    {{\"variables\": {}, \"pixels\": [", object(cells))
        } else {
            write!(out, "{comma}\n    {}", object(cells.chain(row.notes.iter().map(note_fields))))
        }
    }

    fn end_row(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.has_pixels.take().map_or(Ok(()), |_| write!(out, "]}}"))
    }
}

impl TraceWriter for Json<'_> {
    fn write(&mut self, event: Event) -> io::Result<()> {
        match (event, &mut self.run) {
            (Event::Table(table), _) => {
                self.end_run(None)?;
                self.begin_run(table)
            }
            (Event::Row(row), Some(run)) => run.begin_row(&row, self.out),
            (Event::Plot { y, mut xs }, Some(OpenRun { has_pixels: Some(has_pixels), .. })) => xs
                .try_for_each(|x| {
                    let comma = if mem::replace(has_pixels, true) { ", " } else { "" };
                    write!(self.out, "{comma}[{x}, {y}]")
                }),
            (Event::After(pixels), _) => self.end_run(Some(&pixels)),
            (Event::End, _) => self.end_run(None),
            (Event::Row(_) | Event::Plot { .. }, _) => Ok(()),
        }
    }

    fn finish(&mut self) -> io::Result<()> {
        self.end_run(None)?;
        writeln!(self.out, "{}", if self.has_runs { "]" } else { "[]" })?;
        self.out.flush()
    }
}

fn object(fields: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
}

/// Returns the `"name": value` pairs of the cells that are not empty.
fn fields<'a>(
    cells: impl Iterator<Item = (impl Display, &'a Value)>,
) -> impl Iterator<Item = String> {
    let filled = cells.filter(|(_, cell)| **cell != Value::Empty);
    filled.map(|(name, cell)| format!("\"{name}\": {}", value(cell)))
}

fn note_fields(note: &Note) -> String {
    let name = note.name();
    let contents = match note {
        Note::Remark(remark) => string(remark),
        Note::Given(given) => {
            format!(r#"{}, "{name}_formula": {}"#, value(&given.value), string(&given.formula))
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
        Value::Boolean(boolean) => boolean.to_string(),
        Value::List(items) => array(items, value),
        Value::Record(record) => object(fields(record.iter().map(|(name, it)| (name, it)))),
        Value::Omitted(_) => format!("\"{cell}\""),
        Value::Assignments { .. } => unreachable!("data has whole lists"),
        Value::Text(text) | Value::Written(text) => string(text),
        Value::Point(position) => point(position),
        Value::Point3(parts) => array(parts, real),
        Value::Point4(parts) => array(parts, real),
        Value::Reals(reals) => array(reals, real),
        Value::Points(points) => array(points, point),
        Value::Spans(spans) => array(spans, |(first, last)| format!("[{first}, {last}]")),
    }
}

fn array<T>(items: &[T], value: impl Fn(&T) -> String) -> String {
    format!("[{}]", items.iter().map(value).collect::<Vec<_>>().join(", "))
}

/// Returns a JSON string. It also escapes the controls that JSON allows raw but a terminal would
/// obey.
fn string(text: &str) -> String {
    let mut json = String::from('"');
    for (character, shown) in text.chars().zip(printable(text).chars()) {
        match character {
            '"' | '\\' => json.extend(['\\', character]),
            '\u{8}' => json += r"\b",
            '\u{c}' => json += r"\f",
            '\n' => json += r"\n",
            '\r' => json += r"\r",
            '\t' => json += r"\t",
            _ if character != shown => json += &format!("\\u{:04x}", u32::from(character)),
            _ => json.push(character),
        }
    }
    json + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_json_string_reads_back_and_has_no_control_character() {
        let text: String = ('\0'..='\u{2100}').collect();
        let json = string(&text);
        assert_eq!(serde_json::from_str::<String>(&json).unwrap(), text);
        assert_eq!(printable(&json), json);
    }
}
