//! What the formats for people share: columns that are sized by a run's first rows.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::grid::Grid;
use super::printer::Printer;
use crate::inspect::{Table, Value};
use crate::lang::diagnostic::{printable, shortened};

const BATCH_ROWS: usize = 1000;
const BATCH_BYTES: usize = 1 << 20;
/// A longer cell sticks out, and does not widen its column.
const WIDEST_COLUMN: usize = 100;

/// The markup of one such format.
pub(super) trait Markup {
    /// Comes before the first statement, and `closing` after the last.
    const OPENING: &str = "";
    const CLOSING: &str = "";

    fn statement(&self, line: usize, text: &str) -> String;

    /// Each of `setup` is a line of starting values.
    fn run(&self, algorithm: &str, setup: &[String]) -> String;

    /// Makes plain text safe to put in a cell.
    fn escaped(&self, text: String) -> String {
        text
    }

    /// `headings` are padded to their columns, as `cells` are.
    fn table_start(&self, columns: &[Column], headings: &[String]) -> String;

    fn row(&self, cells: &[String]) -> String;

    fn table_end(&self) -> &'static str {
        ""
    }

    /// A sentence under a table.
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
    has_opened: bool,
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
    pub fn new(markup: M) -> Self {
        Self { markup, has_opened: false, columns: Vec::new(), batch: None, batch_bytes: 0 }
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
        }
        let padded = |column: &Column| column.padded(&column.heading, column.after);
        let headings: Vec<String> = self.columns.iter().map(padded).collect();
        out.write_all(self.markup.table_start(&self.columns, &headings).as_bytes())?;
        rows.iter().try_for_each(|row| self.write_row(row, out))
    }

    fn write_row(&mut self, row: &[String], out: &mut dyn Write) -> io::Result<()> {
        let padded = |column: &mut Column| {
            let text = &row[column.index];
            column.measure(text);
            column.padded(text, column.decimals(text))
        };
        let cells: Vec<String> = self.columns.iter_mut().map(padded).collect();
        out.write_all(self.markup.row(&cells).as_bytes())
    }
}

impl<M: Markup> Printer for Tabular<M> {
    fn begin_statement(&mut self, line: usize, text: &str, out: &mut dyn Write) -> io::Result<()> {
        let before = if std::mem::replace(&mut self.has_opened, true) { "\n" } else { M::OPENING };
        write!(out, "{before}{}", self.markup.statement(line, text))
    }

    fn begin_run(&mut self, table: Table, out: &mut dyn Write) -> io::Result<()> {
        let column = |(index, heading)| Column {
            index,
            heading: self.markup.escaped(heading),
            ..Column::default()
        };
        self.columns = table.headings().enumerate().map(column).collect();
        (self.batch, self.batch_bytes) = (Some(Vec::new()), 0);
        let call = table.call.iter().map(|call| format!("in {}", printable(&shortened(call, 200))));
        let setup: Vec<_> = call.chain(setup_lines(&table)).collect();
        out.write_all(self.markup.run(table.algorithm, &setup).as_bytes())
    }

    fn row(&mut self, cells: &[Value], out: &mut dyn Write) -> io::Result<()> {
        let row: Vec<String> =
            cells.iter().map(|cell| self.markup.escaped(cell.to_string())).collect();
        for (column, cell) in self.columns.iter_mut().zip(cells) {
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
        if self.batch.is_some() {
            self.start_table(true, out)?;
        }
        let end = if self.columns.is_empty() { "" } else { self.markup.table_end() };
        let after = after.map(|pixels| self.markup.remark(format!("After the loop: {pixels}")));
        write!(out, "{end}{}", after.unwrap_or_default())
    }

    fn end_statement(&mut self, pixels: &Grid, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.markup.pixels(pixels).as_bytes())
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(if self.has_opened { M::CLOSING } else { "" }.as_bytes())
    }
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
