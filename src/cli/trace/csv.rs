//! The trace as one rectangular table of CSV, whatever mix of algorithms it holds.
//!
//! The header has every column met in a first batch of rows. If the trace is longer than that, it
//! also has `other`, for the cells of columns that turn up later.
//!
//! Further working, such as the next p or an edge table, has its columns after all those, with an
//! `other_working` of its own. It moves no other column, and adds no row.

use std::borrow::Cow;
use std::io::{self, Write};

use super::printer::Printer;
use crate::cli::console::csv_field;
use crate::inspect::{Note, Table, Value};

const PLACE: [&str; 4] = ["run", "line", "statement", "algorithm"];
const FILE: &str = "file";
const SETUP: &str = "setup";
const OTHER: &str = "other";
const OTHER_WORKING: &str = "other_working";
const BATCH_BYTES: usize = 1 << 18;
/// The columns of an algorithm's table that count as further working.
const FURTHER: [&str; 3] = ["next_p", "two_b2_x", "two_a2_y"];
const FURTHER_BYTES: usize = 1 << 26;

/// Cells with the names of their columns.
type Cells = Vec<(Name, String)>;
/// A row's own cells, and those of its further working.
type Record = [Cells; 2];
type Name = Cow<'static, str>;

pub(super) struct Csv {
    /// The names of the script's files, if it has several.
    files: Vec<String>,
    header: Vec<Name>,
    further_header: Vec<Name>,
    /// Until the header is written.
    batch: Option<Vec<Record>>,
    batch_bytes: usize,
    further_bytes: usize,
    runs: u64,
    is_script: bool,
    /// The cells that start every row of the run.
    place: Cells,
    /// Those that go on the next row.
    notes: Cells,
    columns: Vec<Name>,
    /// The starting values, until they have gone on the run's first row.
    setup: Option<String>,
}

impl Csv {
    pub fn new(files: Vec<String>) -> Self {
        Self {
            header: PLACE.into_iter().chain(files.first().map(|_| FILE)).map(Name::from).collect(),
            files,
            further_header: Vec::new(),
            batch: Some(Vec::new()),
            batch_bytes: 0,
            further_bytes: 0,
            runs: 0,
            is_script: false,
            place: Vec::new(),
            notes: Vec::new(),
            columns: Vec::new(),
            setup: None,
        }
    }

    fn is_further(&self, column: &str) -> bool {
        !self.is_script && FURTHER.contains(&column)
    }

    /// The user's own text stays as it is.
    fn cell(&self, name: &str, value: &Value) -> String {
        let text = format!("{value:#}");
        if self.is_script || name == "character" { text } else { in_ascii(text) }
    }

    fn write_batch(&mut self, is_whole: bool, out: &mut dyn Write) -> io::Result<()> {
        let Some(batch) = self.batch.take() else { return Ok(()) };
        self.header.push(SETUP.into());
        self.header.extend((!is_whole).then_some(OTHER.into()));
        self.further_header.extend((!is_whole).then_some(OTHER_WORKING.into()));
        write_fields(self.header.iter().chain(&self.further_header).map(Name::to_string), out)?;
        batch.iter().try_for_each(|record| self.write_record(record, out))
    }

    fn write_record(&self, [own, further]: &Record, out: &mut dyn Write) -> io::Result<()> {
        write_fields(
            arranged(&self.header, own).chain(arranged(&self.further_header, further)),
            out,
        )
    }
}

impl Printer for Csv {
    fn begin_run(&mut self, table: Table, out: &mut dyn Write) -> io::Result<()> {
        self.runs += 1;
        self.is_script = table.is_script();
        let place = [
            self.runs.to_string(),
            table.line.to_string(),
            table.statement.into(),
            table.algorithm.into(),
        ];
        self.place = PLACE.map(Name::from).into_iter().zip(place).collect();
        self.place.extend(self.files.get(table.file).map(|name| (FILE.into(), name.clone())));
        let is_taken = |name: &str| {
            self.place.iter().any(|(it, _)| it == name)
                || [SETUP, OTHER, OTHER_WORKING].contains(&name)
        };
        let column =
            |name: Name| if is_taken(&name) { format!("variable {name}").into() } else { name };
        self.columns = table.columns.into_iter().map(column).collect();
        let values = table.setup.into_iter().map(|it| {
            let text = self.cell(&it.name, &it.value);
            (it.name, text)
        });
        self.setup = Some(assignments(values));
        for column in &self.columns {
            if self.batch.is_some() && !self.header.contains(column) && !self.is_further(column) {
                self.header.push(column.clone());
            }
        }
        self.notes(table.notes, out)
    }

    fn notes(&mut self, notes: Vec<Note>, _: &mut dyn Write) -> io::Result<()> {
        for note in notes {
            let name = note.name().to_owned();
            let (text, formula) = match note {
                Note::Remark(text) => (text, None),
                Note::Given(given) => (format!("{:#}", given.value), Some(given.formula)),
                Note::Matrix(rows) => {
                    (rows.map(|row| format!("{:#}", Value::Reals(row.into()))).join(" | "), None)
                }
                Note::Table(table) => {
                    let cell =
                        |(&name, cell): (&&'static str, &Value)| (name.into(), format!("{cell:#}"));
                    let row =
                        |row: &Vec<Value>| assignments(table.columns.iter().zip(row).map(cell));
                    (table.rows.iter().map(row).collect::<Vec<_>>().join(" | "), None)
                }
            };
            let formula = formula.map(|it| (format!("{name}_formula").into(), in_ascii(it)));
            self.notes.extend([(name.into(), in_ascii(text))].into_iter().chain(formula));
        }
        Ok(())
    }

    fn row(&mut self, cells: &[Value], out: &mut dyn Write) -> io::Result<()> {
        let mut record = self.place.clone();
        let named = self.columns.iter().zip(cells);
        record.extend(named.map(|(name, value)| (name.clone(), self.cell(name, value))));
        record.extend(self.setup.take().map(|setup| (SETUP.into(), setup)));
        let mut further: Cells = record.extract_if(.., |(name, _)| self.is_further(name)).collect();
        further.append(&mut self.notes);
        let Some(batch) = &mut self.batch else {
            return self.write_record(&[record, further], out);
        };
        for (name, text) in &further {
            self.further_bytes += text.len();
            if !self.further_header.contains(name) {
                self.further_header.push(name.clone());
            }
        }
        self.batch_bytes += record.iter().map(|(_, text)| text.len() + 1).sum::<usize>();
        batch.push([record, further]);
        let is_full = self.batch_bytes > BATCH_BYTES || self.further_bytes > FURTHER_BYTES;
        if is_full { self.write_batch(false, out) } else { Ok(()) }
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

/// Puts cells under their headings. Those with none share the last, which is there for them.
fn arranged<'a>(header: &'a [Name], cells: &'a Cells) -> impl Iterator<Item = String> + 'a {
    header.iter().map(move |name| match cells.iter().find(|(column, _)| column == name) {
        Some((_, text)) => text.clone(),
        None if Some(name) == header.last() => {
            assignments(cells.iter().filter(|(column, _)| !header.contains(column)).cloned())
        }
        None => String::new(),
    })
}

/// Respells the signs in Scan's own working, as Excel does not read a plain CSV file as UTF-8.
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

fn assignments(values: impl Iterator<Item = (Name, String)>) -> String {
    let given = values.filter(|(_, text)| !text.is_empty());
    given.map(|(name, text)| format!("{name} = {text}")).collect::<Vec<_>>().join("; ")
}

fn write_fields(fields: impl Iterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    let mut line = fields.map(csv_field).collect::<Vec<_>>().join(",");
    line.push('\n');
    out.write_all(line.as_bytes())
}
