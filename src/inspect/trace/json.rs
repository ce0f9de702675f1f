//! The trace as JSON: an array with an object for each run, and a line for each step.

use std::io::{self, Write};

use super::wording::Real;
use super::{Printer, Statement};
use crate::base::geometry::Point;
use crate::lang::diagnostic::printable;
use crate::raster::{Cell, Run};

#[derive(Default)]
pub(super) struct Json {
    columns: Vec<&'static str>,
    has_runs: bool,
    has_rows: bool,
}

impl Printer for Json {
    fn begin_run(
        &mut self,
        statement: &Statement<'_>,
        run: &Run<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let before = if std::mem::replace(&mut self.has_runs, true) { ",\n " } else { "[" };
        (self.columns, self.has_rows) = (run.columns.to_vec(), false);
        let (Statement { line, word, .. }, algorithm) = (statement, run.algorithm);
        write!(out, r#"{before}{{"line": {line}, "statement": "{word}", "#)?;
        write!(out, r#""algorithm": "{algorithm}", "setup": "#)?;
        write_object(run.setup.iter().map(|given| (given.name, &given.value)), out)?;
        write!(out, ",\n  \"steps\": [")
    }

    fn row(&mut self, cells: &[Cell<'_>], out: &mut dyn Write) -> io::Result<()> {
        let comma = if std::mem::replace(&mut self.has_rows, true) { "," } else { "" };
        write!(out, "{comma}\n    ")?;
        write_object(self.columns.iter().copied().zip(cells), out)
    }

    fn end_run(&mut self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "]}}")
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", if self.has_runs { "]" } else { "[]" })
    }
}

fn write_object<'a>(
    fields: impl Iterator<Item = (&'a str, &'a Cell<'a>)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    out.write_all(b"{")?;
    for (index, (name, cell)) in fields.filter(|(_, cell)| **cell != Cell::Empty).enumerate() {
        write!(out, "{}\"{name}\": {}", if index > 0 { ", " } else { "" }, value(cell))?;
    }
    out.write_all(b"}")
}

fn value(cell: &Cell<'_>) -> String {
    let real = |&real: &f64| if real.is_finite() { Real(real).to_string() } else { "null".into() };
    let point = |point: &Point| array(&[point.x, point.y], real);
    let pair = |first: i64, second: i64| format!("[{first}, {second}]");
    match cell {
        Cell::Empty => "null".to_owned(),
        Cell::Whole(whole) => whole.to_string(),
        Cell::Real(number) => real(number),
        Cell::Text(text) => escape_controls(serde_json::Value::from(*text).to_string()),
        Cell::Point(at) => point(at),
        Cell::Reals(reals) => array(reals, real),
        Cell::Points(points) => array(points, point),
        Cell::Pixels(pixels) => array(pixels, |pixel| pair(pixel.x, pixel.y)),
        Cell::Spans(spans) => array(spans, |&(first, last)| pair(first, last)),
    }
}

fn array<T>(items: &[T], value: impl Fn(&T) -> String) -> String {
    format!("[{}]", items.iter().map(value).collect::<Vec<_>>().join(", "))
}

/// Escapes, in one line of JSON, the controls that JSON allows raw but a terminal would obey.
pub(crate) fn escape_controls(json: String) -> String {
    let shown = printable(&json);
    if shown == json {
        return json;
    }
    let escaped = |(raw, shown): (char, char)| {
        if raw == shown { raw.to_string() } else { format!("\\u{:04x}", u32::from(raw)) }
    };
    json.chars().zip(shown.chars()).map(escaped).collect()
}
