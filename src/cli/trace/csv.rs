//! The trace as one rectangular table of CSV, whatever mix of algorithms it holds.
//!
//! The header has every column met in a first batch of rows. If the trace is longer than that, it
//! also has `other`, for the cells of columns that turn up later.

use std::borrow::Cow;
use std::io::{self, Write};

use super::printer::Printer;
use crate::inspect::{Table, Value};

const PLACE: [&str; 4] = ["run", "line", "statement", "algorithm"];
const SETUP: &str = "setup";
const OTHER: &str = "other";
const BATCH_BYTES: usize = 1 << 18;

/// Cells with the names of their columns.
type Record = Vec<(Name, String)>;
type Name = Cow<'static, str>;

pub(super) struct Csv {
    header: Vec<Name>,
    /// Until the header is written.
    batch: Option<Vec<Record>>,
    batch_bytes: usize,
    runs: u64,
    /// The cells that start every row of the run.
    place: Record,
    columns: Vec<Name>,
    /// The starting values, until they have gone on the run's first row.
    setup: Option<String>,
}

impl Default for Csv {
    fn default() -> Self {
        Self {
            header: PLACE.map(Name::from).into(),
            batch: Some(Vec::new()),
            batch_bytes: 0,
            runs: 0,
            place: Vec::new(),
            columns: Vec::new(),
            setup: None,
        }
    }
}

impl Csv {
    fn write_batch(&mut self, is_whole: bool, out: &mut dyn Write) -> io::Result<()> {
        let Some(batch) = self.batch.take() else { return Ok(()) };
        self.header.push(SETUP.into());
        self.header.extend((!is_whole).then_some(OTHER.into()));
        write_fields(self.header.iter().map(Name::to_string), out)?;
        batch.iter().try_for_each(|record| self.write_record(record, out))
    }

    fn write_record(&self, record: &Record, out: &mut dyn Write) -> io::Result<()> {
        let field = |name: &Name| match record.iter().find(|(column, _)| column == name) {
            Some((_, text)) => text.clone(),
            None if name == OTHER => assignments(
                record.iter().filter(|(column, _)| !self.header.contains(column)).cloned(),
            ),
            None => String::new(),
        };
        write_fields(self.header.iter().map(field), out)
    }
}

impl Printer for Csv {
    fn begin_run(&mut self, table: Table, _: &mut dyn Write) -> io::Result<()> {
        self.runs += 1;
        let place = [
            self.runs.to_string(),
            table.line.to_string(),
            table.statement.into(),
            table.algorithm.into(),
        ];
        self.place = PLACE.map(Name::from).into_iter().zip(place).collect();
        let is_taken = |name: &str| PLACE.iter().chain(&[SETUP, OTHER]).any(|it| *it == name);
        let column =
            |name: Name| if is_taken(&name) { format!("variable {name}").into() } else { name };
        self.columns = table.columns.into_iter().map(column).collect();
        let values = table.setup.into_iter().map(|it| (it.name, format!("{:#}", it.value)));
        self.setup = Some(assignments(values));
        for column in &self.columns {
            if self.batch.is_some() && !self.header.contains(column) {
                self.header.push(column.clone());
            }
        }
        Ok(())
    }

    fn row(&mut self, cells: &[Value], out: &mut dyn Write) -> io::Result<()> {
        let mut record = self.place.clone();
        record
            .extend(self.columns.iter().cloned().zip(cells.iter().map(|cell| format!("{cell:#}"))));
        record.extend(self.setup.take().map(|setup| (SETUP.into(), setup)));
        let Some(batch) = &mut self.batch else { return self.write_record(&record, out) };
        self.batch_bytes += record.iter().map(|(_, text)| text.len() + 1).sum::<usize>();
        batch.push(record);
        if self.batch_bytes > BATCH_BYTES { self.write_batch(false, out) } else { Ok(()) }
    }

    fn end_run(&mut self, after: Option<&Value>, out: &mut dyn Write) -> io::Result<()> {
        // A run with no steps still has its starting values to show.
        if self.setup.is_some() {
            self.row(&[], out)?;
        }
        self.setup = after.map(|pixels| format!("pixels after = {pixels}"));
        if after.is_some() { self.row(&[], out) } else { Ok(()) }
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.write_batch(true, out)
    }
}

fn assignments(values: impl Iterator<Item = (Name, String)>) -> String {
    let given = values.filter(|(_, text)| !text.is_empty());
    given.map(|(name, text)| format!("{name} = {text}")).collect::<Vec<_>>().join("; ")
}

fn write_fields(fields: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    let mut line = fields.map(field).collect::<Vec<_>>().join(",");
    line.push('\n');
    out.write_all(line.as_bytes())
}

/// No cell has a line end, as its text is printable.
fn field(text: String) -> String {
    // A spreadsheet runs what looks like a formula, unless an apostrophe marks it as text.
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    let text = if is_formula { format!("'{text}") } else { text };
    // In many countries a spreadsheet splits at semicolons.
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_become_text_and_numbers_stay_numbers() {
        let fields =
            ["=1+1", " @x", "-3 to 4", "-1.45", "say \"a\", b"].map(String::from).map(field);
        assert_eq!(fields, ["'=1+1", "' @x", "'-3 to 4", "-1.45", r#""say ""a"", b""#]);
    }
}
