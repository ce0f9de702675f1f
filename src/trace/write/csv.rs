//! Writes a trace as one rectangular table of CSV, whatever mix of algorithms it holds.
//!
//! The header has every column met in a first batch of rows. If the trace is longer than that, it
//! also has `other`, for the cells of columns that turn up later.
//!
//! Notes and supplementary columns, such as an edge table or the next p, come after all those, with
//! an `other_working` of their own. They move no other column, and add no row.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{TraceWriter, file_name};
use crate::lang::source::Source;
use crate::raster::Field;
use crate::trace::Event;
use crate::trace::pixel_list::{ListStyle, PixelColumn};
use crate::trace::table::{Note, Row, Table};
use crate::trace::value::Value;

/// The longest text that Excel takes in a formula.
const MAX_FORMULA_TEXT: usize = 255;

const RUN_COLUMNS: [&str; 4] = ["run", "line", "statement", "algorithm"];
const FILE: &str = "file";
const SETUP: &str = "setup";
const OTHER: &str = "other";
const OTHER_WORKING: &str = "other_working";
/// The first batch ends when its main cells, or its supplementary ones, have this many bytes.
const BATCH_BYTES: usize = 1 << 18;
const SUPPLEMENTARY_BATCH_BYTES: usize = 1 << 26;

type Name = Cow<'static, str>;
/// Cells with the names of their columns.
type Cells = Vec<(Name, String)>;

/// The cells of one line of CSV.
struct Record {
    main: Cells,
    supplementary: Cells,
}

pub(crate) struct Csv<'a> {
    source: &'a Source,
    out: &'a mut dyn Write,
    /// Whether the output is for a spreadsheet to open, and not for a program to read.
    is_for_spreadsheet: bool,
    header: Vec<Name>,
    supplementary_header: Vec<Name>,
    /// The records so far, until the header is written.
    batch: Option<Vec<Record>>,
    batch_bytes: usize,
    supplementary_bytes: usize,
    runs: u64,
    pixel_column: PixelColumn,
    /// The cells that start every row of the run. It is empty between statements.
    run_cells: Cells,
    /// The cells of the notes that go on the next row.
    notes: Cells,
    columns: Vec<(Name, Field)>,
    /// The starting values, until they have gone on the run's first row.
    setup: Option<String>,
}

impl<'a> Csv<'a> {
    pub fn new(source: &'a Source, is_for_spreadsheet: bool, out: &'a mut dyn Write) -> Self {
        let mut header = Vec::from(RUN_COLUMNS.map(Name::from));
        if file_name(source, 0).is_some() {
            header.push(FILE.into());
        }
        Self {
            source,
            out,
            is_for_spreadsheet,
            header,
            supplementary_header: Vec::new(),
            batch: Some(Vec::new()),
            batch_bytes: 0,
            supplementary_bytes: 0,
            runs: 0,
            pixel_column: PixelColumn::new(ListStyle::CSV),
            run_cells: Vec::new(),
            notes: Vec::new(),
            columns: Vec::new(),
            setup: None,
        }
    }

    fn begin_run(&mut self, mut table: Table) {
        self.pixel_column.begin(&mut table);
        self.runs += 1;
        let run_cells = [
            self.runs.to_string(),
            table.line.to_string(),
            table.statement.to_string(),
            table.algorithm.into(),
        ];
        self.run_cells = RUN_COLUMNS.map(Name::from).into_iter().zip(run_cells).collect();
        if let Some(name) = file_name(self.source, table.file) {
            self.run_cells.push((FILE.into(), name.to_owned()));
        }
        let is_taken = |name: &str| {
            self.run_cells.iter().any(|(taken, _)| taken == name)
                || [SETUP, OTHER, OTHER_WORKING].contains(&name)
        };
        let column = |name: &Name| {
            if is_taken(name) { format!("variable {name}").into() } else { name.clone() }
        };
        self.columns = table.columns.iter().map(column).zip(table.fields()).collect();
        for (name, field) in &self.columns {
            if self.batch.is_some() && !field.is_supplementary && !self.header.contains(name) {
                self.header.push(name.clone());
            }
        }
        let setup = table.setup.into_iter().map(|given| {
            let is_verbatim = given.field.is_none_or(|field| field.is_verbatim);
            (given.name, cell_text(&given.value, is_verbatim))
        });
        self.setup = Some(assignments(setup));
        self.add_notes(table.notes);
    }

    fn add_notes(&mut self, notes: Vec<Note>) {
        for note in notes {
            let name = note.name().to_owned();
            let text = match &note {
                Note::Remark(text) => text.clone(),
                Note::Given(given) => format!("{:#}", given.value),
                Note::Matrix(rows) => {
                    rows.map(|row| format!("{:#}", Value::Reals(row.into()))).join(" | ")
                }
                Note::Table(table) => {
                    let cell =
                        |(&name, cell): (&&'static str, &Value)| (name.into(), format!("{cell:#}"));
                    let row =
                        |row: &Vec<Value>| assignments(table.columns.iter().zip(row).map(cell));
                    table.rows.iter().map(row).collect::<Vec<_>>().join(" | ")
                }
            };
            self.notes.push((name.clone().into(), in_ascii(text)));
            if let Note::Given(given) = note {
                self.notes.push((format!("{name}_formula").into(), in_ascii(given.formula)));
            }
        }
    }

    fn add_row(&mut self, row: Row) -> io::Result<()> {
        self.add_notes(row.notes);
        self.add_record(&row.cells)
    }

    fn add_record(&mut self, values: &[Value]) -> io::Result<()> {
        let mut record = Record { main: self.run_cells.clone(), supplementary: Vec::new() };
        for ((name, field), value) in self.columns.iter().zip(values) {
            let cells =
                if field.is_supplementary { &mut record.supplementary } else { &mut record.main };
            let mut text = cell_text(value, field.is_verbatim);
            if self.is_for_spreadsheet && could_be_misread(value, &text) {
                text = format!("=\"{text}\"");
            }
            cells.push((name.clone(), text));
        }
        if let Some(setup) = self.setup.take() {
            record.main.push((SETUP.into(), setup));
        }
        record.supplementary.append(&mut self.notes);
        let Some(batch) = &mut self.batch else { return self.write_record(&record) };
        for (name, text) in &record.supplementary {
            self.supplementary_bytes += text.len();
            if !self.supplementary_header.contains(name) {
                self.supplementary_header.push(name.clone());
            }
        }
        self.batch_bytes += record.main.iter().map(|(_, text)| text.len() + 1).sum::<usize>();
        batch.push(record);
        if self.batch_bytes > BATCH_BYTES || self.supplementary_bytes > SUPPLEMENTARY_BATCH_BYTES {
            self.write_batch(false)?;
        }
        Ok(())
    }

    /// Adds the records that the current run still holds, if there is a run.
    fn end_run(&mut self) -> io::Result<()> {
        if let Some(row) = self.pixel_column.take_row() {
            self.add_row(row)?;
        }
        // A run with no steps still has its starting values to show.
        if self.setup.is_some() { self.add_record(&[]) } else { Ok(()) }
    }

    /// Writes the header and the first batch. `is_complete` says that no more records will come.
    fn write_batch(&mut self, is_complete: bool) -> io::Result<()> {
        let Some(batch) = self.batch.take() else { return Ok(()) };
        if self.is_for_spreadsheet {
            // Without a byte-order mark, Excel does not read the file as UTF-8.
            self.out.write_all("\u{feff}".as_bytes())?;
        }
        self.header.push(SETUP.into());
        if !is_complete {
            self.header.push(OTHER.into());
            self.supplementary_header.push(OTHER_WORKING.into());
        }
        let names = self.header.iter().chain(&self.supplementary_header);
        write_fields(names.map(|name| csv_field(name.to_string())), self.out)?;
        batch.iter().try_for_each(|record| self.write_record(record))
    }

    fn write_record(&mut self, record: &Record) -> io::Result<()> {
        let main = in_header_order(&self.header, &record.main);
        let supplementary = in_header_order(&self.supplementary_header, &record.supplementary);
        let fields = main.chain(supplementary).map(|text| {
            let is_ours = self.is_for_spreadsheet && is_text_formula(&text);
            if is_ours { quoted(text) } else { csv_field(text) }
        });
        write_fields(fields, self.out)
    }
}

impl TraceWriter for Csv<'_> {
    fn write(&mut self, event: Event) -> io::Result<()> {
        match event {
            Event::Table(table) => {
                self.end_run()?;
                self.begin_run(table);
            }
            _ if self.run_cells.is_empty() => {}
            Event::Row(row) => {
                if let Some(row) = self.pixel_column.push(row) {
                    self.add_row(row)?;
                }
            }
            Event::Plot { y, xs } => self.pixel_column.plot(y, *xs.start(), *xs.end()),
            Event::After(pixels) => {
                self.end_run()?;
                self.setup = Some(format!("pixels after = {}", self.pixel_column.to_list(pixels)));
            }
            Event::End => {
                self.end_run()?;
                self.run_cells.clear();
            }
        }
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        self.end_run()?;
        self.write_batch(true)?;
        self.out.flush()
    }
}

/// Returns a value's text, in ASCII unless it is the script's own.
fn cell_text(value: &Value, is_verbatim: bool) -> String {
    let text = format!("{value:#}");
    if is_verbatim { text } else { in_ascii(text) }
}

/// Returns whether a spreadsheet could misread a cell as a number or a date, as it would the outcode
/// `0010`, the list `1, 5` or the text `1/2`.
fn could_be_misread(value: &Value, text: &str) -> bool {
    let is_number = !matches!(value, Value::Text(_)) && text.parse::<f64>().is_ok();
    !is_number
        && text.contains(|it: char| it.is_ascii_digit())
        && text.chars().all(is_numeric_character)
        && !text.starts_with('e')
        && text.len() <= MAX_FORMULA_TEXT
}

fn is_numeric_character(character: char) -> bool {
    character.is_ascii_digit() || " .,:/%+-eE".contains(character)
}

/// Returns whether a field is a formula such as `="0010"`, which only gives its text. A leading
/// apostrophe would protect the text too, but a spreadsheet shows one that comes from a CSV file.
fn is_text_formula(field: &str) -> bool {
    let text = field.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    text.is_some_and(|text| text.chars().all(is_numeric_character))
}

/// Returns cells in the order of `header`. Cells with no column there share the last one.
fn in_header_order<'a>(header: &'a [Name], cells: &'a Cells) -> impl Iterator<Item = String> + 'a {
    header.iter().map(move |name| match cells.iter().find(|(column, _)| column == name) {
        Some((_, text)) => text.clone(),
        None if Some(name) == header.last() => {
            assignments(cells.iter().filter(|(column, _)| !header.contains(column)).cloned())
        }
        None => String::new(),
    })
}

/// Respells the signs in Scan's own text, as Excel does not read a plain CSV file as UTF-8.
fn in_ascii(text: String) -> String {
    #[rustfmt::skip]
    const SPELLINGS: [(&str, &str); 18] = [
        ("⁻ⁿ", "^-n"), ("ⁿ⁻ⁱ", "^(n-i)"), ("ⁱ", "^i"), ("²", "^2"), ("³", "^3"), ("₀", "0"),
        ("₁", "1"), ("₂", "2"), ("−", "-"), ("·", "*"), ("×", "*"), ("½", "1/2"), ("±", "+/-"),
        ("→", "->"), ("∞", "inf"), ("≤", "<="), ("≥", ">="), ("…", "..."),
    ];
    let respell = |text: String, &(sign, plain): &(&str, &str)| text.replace(sign, plain);
    if text.is_ascii() { text } else { SPELLINGS.iter().fold(text, respell) }
}

/// Joins named values as in "dx = 7; dy = 4", without the empty ones.
fn assignments(values: impl Iterator<Item = (Name, String)>) -> String {
    let filled = values.filter(|(_, text)| !text.is_empty());
    filled.map(|(name, text)| format!("{name} = {text}")).collect::<Vec<_>>().join("; ")
}

fn write_fields(fields: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    let mut line = fields.collect::<Vec<_>>().join(",");
    line.push('\n');
    out.write_all(line.as_bytes())
}

/// Quotes one field of CSV. The text must be printable, and so have no line end.
pub(crate) fn csv_field(text: String) -> String {
    // A spreadsheet runs what looks like a formula, unless an apostrophe marks it as text.
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@'])
        && !text.parse().is_ok_and(f64::is_finite);
    quoted(if is_formula { format!("'{text}") } else { text })
}

fn quoted(text: String) -> String {
    // In many countries a spreadsheet splits at semicolons.
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_csv_field_that_looks_like_a_formula_becomes_text_but_a_number_does_not() {
        let fields =
            ["=1+1", " @x", "-3 to 4", "-1.45", "say \"a\", b"].map(String::from).map(csv_field);
        assert_eq!(fields, ["'=1+1", "' @x", "'-3 to 4", "-1.45", r#""say ""a"", b""#]);
    }
}
