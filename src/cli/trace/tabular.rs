//! What the formats for people share: columns that are sized by a run's first rows.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::blank;
use super::grid::Grid;
use super::printer::Printer;
use crate::inspect::{Note, SideTable, Table, Value};
use crate::lang::diagnostic::{printable, shortened};
use crate::lang::source::Source;
use crate::trace::table::heading;

const BATCH_ROWS: usize = 1000;
const BATCH_BYTES: usize = 1 << 20;
/// A longer cell sticks out, and does not widen its column.
const WIDEST_COLUMN: usize = 100;
/// An empty column's width is a multiple of this, and so says little about its answers.
const WRITING_ROOM: usize = 8;
const MAX_LISTED_LINES: usize = 200;

/// The markup of one such format.
pub(super) trait Markup {
    /// Comes before the first statement, and `CLOSING` after the last.
    const OPENING: &str = "";
    const CLOSING: &str = "";

    fn statement(&self, line: &str, text: &str) -> String;

    /// The numbered lines of a script.
    fn listing(&self, lines: &[String]) -> String;

    /// Each of `setup` is a line of starting values.
    fn run(&self, algorithm: &str, setup: &[String]) -> String;

    /// Makes plain text safe to put in a cell.
    fn escaped(&self, text: String) -> String {
        text
    }

    /// Its cells are padded to their columns.
    fn matrix(&self, rows: &[Vec<String>]) -> String;

    /// `headings` are padded to their columns, as `cells` are.
    fn table_start(&self, columns: &[Column], headings: &[String]) -> String;

    fn row(&self, cells: &[String]) -> String;

    fn table_end(&self) -> &'static str {
        ""
    }

    /// A sentence beside a table.
    fn remark(&self, text: String) -> String {
        format!("\n{}\n", self.escaped(text))
    }

    fn pixels(&self, grid: &Grid) -> String;
}

#[derive(Default)]
pub(super) struct Column {
    /// Among the run's columns.
    index: usize,
    heading: String,
    pub has_text: bool,
    /// Of the widest cell, or for numbers of the widest part before a decimal point.
    before: usize,
    after: usize,
}

pub(super) struct Tabular<M> {
    markup: M,
    /// The script, if this is a worksheet.
    question: Option<Vec<Source>>,
    statement: String,
    has_opened: bool,
    has_regions: bool,
    /// Whether this is a script's loop that has had no row so far.
    is_idle_loop: bool,
    headings: Vec<String>,
    /// What the rows have added to a table that will follow theirs.
    side_table: Option<SideTable>,
    columns: Vec<Column>,
    /// The first rows, until the table has been started.
    batch: Option<Vec<Vec<String>>>,
    batch_bytes: usize,
}

impl Column {
    pub fn width(&self) -> usize {
        (self.before + self.after).max(self.heading.width())
    }

    fn measure(&mut self, text: &str) {
        let after = self.decimals(text);
        self.before = self.before.max((text.width() - after).min(WIDEST_COLUMN));
        self.after = self.after.max(after);
    }

    /// The width from the decimal point on.
    fn decimals(&self, text: &str) -> usize {
        text.find('.').filter(|_| !self.has_text).map_or(0, |point| text.len() - point)
    }

    /// Text goes to the left, and numbers line up on their decimal points.
    fn padded(&self, text: &str, decimals: usize) -> String {
        let spare = self.width().saturating_sub(text.width());
        let right =
            if self.has_text { spare } else { self.after.saturating_sub(decimals).min(spare) };
        format!("{:1$}{text}{0:right$}", "", spare - right)
    }
}

impl<M: Markup> Tabular<M> {
    pub fn new(markup: M, question: Option<Vec<Source>>) -> Self {
        Self {
            markup,
            question,
            statement: String::new(),
            has_opened: false,
            has_regions: false,
            is_idle_loop: false,
            headings: Vec::new(),
            side_table: None,
            columns: Vec::new(),
            batch: None,
            batch_bytes: 0,
        }
    }

    fn open_table(&mut self, headings: &[String]) {
        let column = |(index, heading): (usize, &String)| Column {
            index,
            heading: self.markup.escaped(heading.clone()),
            ..Column::default()
        };
        // An ellipse has a table for each region, and no room for a column to say which.
        let shown =
            headings.iter().enumerate().filter(|(_, it)| !self.has_regions || *it != "region");
        self.columns = shown.map(column).collect();
        (self.batch, self.batch_bytes) = (Some(Vec::new()), 0);
    }

    fn close_table(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.batch.is_some() {
            self.start_table(true, out)?;
        }
        let end = if self.columns.is_empty() { "" } else { self.markup.table_end() };
        out.write_all(end.as_bytes())?;
        self.side_table.take().map_or(Ok(()), |table| self.write_note(&Note::Table(table), out))
    }

    /// No table may be open.
    fn write_note(&mut self, note: &Note, out: &mut dyn Write) -> io::Result<()> {
        let cleared = self.question.as_ref().and_then(|_| blank::cleared(note));
        let sentence = match cleared.as_ref().unwrap_or(note) {
            Note::Remark(text) => text.clone(),
            Note::Given(given) => given.to_string(),
            Note::Matrix(_) | Note::Table(_) => format!("{}:", heading(note.name())),
        };
        let (initial, rest) = sentence.split_at_checked(1).unwrap_or(("", &sentence));
        out.write_all(self.markup.remark(initial.to_uppercase() + rest).as_bytes())?;
        match note {
            Note::Remark(_) | Note::Given(_) => Ok(()),
            Note::Matrix(rows) => {
                let texts = rows.map(|row| row.map(|it| self.answer(Value::Real(it)).to_string()));
                let mut columns: [Column; 3] = Default::default();
                texts.iter().for_each(|row| {
                    columns.iter_mut().zip(row).for_each(|(it, text)| it.measure(text))
                });
                let padded = |(it, text): (&Column, String)| it.padded(&text, it.decimals(&text));
                let rows = texts.map(|row| columns.iter().zip(row).map(padded).collect());
                out.write_all(self.markup.matrix(&rows).as_bytes())
            }
            Note::Table(table) => {
                self.open_table(&Vec::from_iter(table.columns.iter().map(|name| heading(name))));
                table.rows.iter().try_for_each(|row| self.row(row, out))?;
                self.close_table(out)
            }
        }
    }

    fn answer(&self, value: Value) -> Value {
        if self.question.is_some() { blank::gap() } else { value }
    }

    /// Prints the headings and the batch. `is_whole` says that no more rows will come.
    fn start_table(&mut self, is_whole: bool, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.batch.take().unwrap_or_default();
        if is_whole {
            self.columns.retain(|column| rows.iter().any(|row| !row[column.index].is_empty()));
        }
        if self.columns.is_empty() {
            return Ok(());
        }
        for column in &mut self.columns {
            rows.iter().for_each(|row| column.measure(&row[column.index]));
            if self.question.is_some() {
                let room = (column.before + column.after + 2).next_multiple_of(WRITING_ROOM);
                (column.before, column.after, column.has_text) = (room.min(48), 0, true);
            }
        }
        let padded = |column: &Column| column.padded(&column.heading, column.after);
        let headings: Vec<String> = self.columns.iter().map(padded).collect();
        out.write_all(self.markup.table_start(&self.columns, &headings).as_bytes())?;
        rows.iter().try_for_each(|row| self.write_row(row, out))
    }

    fn write_row(&mut self, row: &[String], out: &mut dyn Write) -> io::Result<()> {
        let padded = |column: &mut Column| {
            let is_given = self.headings.is_empty() && column.heading == blank::GIVEN_COLUMN;
            let text = if self.question.is_none() || is_given { &row[column.index] } else { "" };
            column.measure(text);
            column.padded(text, column.decimals(text))
        };
        let cells: Vec<String> = self.columns.iter_mut().map(padded).collect();
        out.write_all(self.markup.row(&cells).as_bytes())
    }
}

impl<M: Markup> Printer for Tabular<M> {
    fn begin_statement(&mut self, line: &str, text: &str, out: &mut dyn Write) -> io::Result<()> {
        let is_first = !std::mem::replace(&mut self.has_opened, true);
        let before = if is_first { M::OPENING } else { "\n" };
        let mut listing = String::new();
        if let Some(files) = &self.question {
            // A statement alone does not tell its variables, its style or its transform.
            if is_first && files[0].text().trim() != text {
                let mut lines = numbered(files[0].text());
                for used in &files[1..] {
                    lines.extend([String::new(), format!("// {}", printable(used.name()))]);
                    lines.extend(numbered(used.text()));
                }
                listing = self.markup.listing(&lines);
            }
            text.clone_into(&mut self.statement);
        }
        self.headings.clear();
        write!(out, "{before}{listing}{}", self.markup.statement(line, text))
    }

    fn begin_run(&mut self, mut table: Table, out: &mut dyn Write) -> io::Result<()> {
        if self.question.is_some() {
            blank::clear_setup(&mut table, &self.statement);
        }
        let (preface, notes): (Vec<_>, Vec<_>) = table.notes.iter().partition(|it| it.is_preface());
        preface.into_iter().try_for_each(|note| self.write_note(note, out))?;
        let call = table.call.iter().map(|call| format!("in {}", printable(&shortened(call, 200))));
        let setup: Vec<_> = call.chain(setup_lines(&table)).collect();
        out.write_all(self.markup.run(table.algorithm, &setup).as_bytes())?;
        notes.into_iter().try_for_each(|note| self.write_note(note, out))?;
        self.has_regions = table.algorithm == "midpoint";
        self.is_idle_loop = table.is_script();
        self.headings = table.headings().collect();
        self.open_table(&self.headings.clone());
        Ok(())
    }

    /// A side table waits for the end of the run's own, unless it grows long. Any other note
    /// interrupts that table.
    fn notes(&mut self, notes: Vec<Note>, out: &mut dyn Write) -> io::Result<()> {
        for note in notes {
            match (note, &mut self.side_table) {
                (Note::Table(more), Some(held))
                    if held.name == more.name && held.rows.len() < BATCH_ROWS =>
                {
                    held.rows.extend(more.rows);
                }
                (Note::Table(table), None) => self.side_table = Some(table),
                (note, _) => {
                    self.close_table(out)?;
                    match note {
                        Note::Table(table) => self.side_table = Some(table),
                        other => self.write_note(&other, out)?,
                    }
                    self.open_table(&self.headings.clone());
                }
            }
        }
        Ok(())
    }

    fn row(&mut self, cells: &[Value], out: &mut dyn Write) -> io::Result<()> {
        self.is_idle_loop = false;
        let row: Vec<String> =
            cells.iter().map(|cell| self.markup.escaped(cell.to_string())).collect();
        for column in &mut self.columns {
            let cell = &cells[column.index];
            column.has_text |= !matches!(cell, Value::Empty | Value::Whole(_) | Value::Real(_));
        }
        let Some(batch) = &mut self.batch else { return self.write_row(&row, out) };
        self.batch_bytes += row.iter().map(String::len).sum::<usize>();
        batch.push(row);
        if batch.len() == BATCH_ROWS || self.batch_bytes > BATCH_BYTES {
            self.start_table(false, out)?;
        }
        Ok(())
    }

    fn end_run(&mut self, after: Option<&Value>, out: &mut dyn Write) -> io::Result<()> {
        self.close_table(out)?;
        if self.is_idle_loop {
            out.write_all(self.markup.remark("The loop made no turn.".to_owned()).as_bytes())?;
        }
        let after = after.map(|pixels| self.answer(pixels.clone()));
        let after = after.map(|pixels| self.markup.remark(format!("After the loop: {pixels}")));
        write!(out, "{}", after.unwrap_or_default())
    }

    fn end_statement(&mut self, pixels: &Grid, out: &mut dyn Write) -> io::Result<()> {
        let emptied = self.question.as_ref().map(|_| pixels.emptied());
        out.write_all(self.markup.pixels(emptied.as_ref().unwrap_or(pixels)).as_bytes())
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(if self.has_opened { M::CLOSING } else { "" }.as_bytes())
    }
}

fn numbered(script: &str) -> Vec<String> {
    let line = |(number, text): (usize, &str)| match number > MAX_LISTED_LINES {
        true => "…".to_owned(),
        false => format!("{number:>3}  {}", printable(&shortened(&text.replace('\t', "  "), 1000))),
    };
    (1..=MAX_LISTED_LINES + 1).zip(script.trim_end().lines()).map(line).collect()
}

/// A value with a formula has a line of its own, while short ones that are simply given share.
fn setup_lines(table: &Table) -> Vec<String> {
    const SHARED_LINE: usize = 60;
    let (mut lines, mut can_share) = (Vec::<String>::new(), false);
    for given in table.setup.iter().filter(|given| given.value != Value::Empty) {
        let text = given.to_string();
        let is_plain = given.formula.is_empty() && !(table.is_script() && given.name == "pixels");
        match lines.last_mut() {
            Some(line) if can_share && is_plain && line.len() + text.len() <= SHARED_LINE => {
                *line += &format!(", {text}");
            }
            _ => lines.push(text),
        }
        can_share = is_plain && !matches!(given.value, Value::Reals(_) | Value::Spans(_));
    }
    lines
}
