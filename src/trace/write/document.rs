//! Writes a laid-out trace, or a worksheet: it pads the columns, and a `Markup` does the
//! rest.

use std::io::{self, Write};
use std::mem;

use unicode_width::UnicodeWidthStr;

use super::TraceWriter;
use crate::base::span::Span;
use crate::lang::source::Source;
use crate::trace::Event;
use crate::trace::layout::{Block, Cell, GAP, Layout, PixelGrid, TextTable};

/// A longer cell sticks out, and does not widen its column.
const MAX_COLUMN_WIDTH: usize = 100;
/// A worksheet's columns have a multiple of this width, which says little about their answers.
const WORKSHEET_WIDTH_UNIT: usize = 8;
const MAX_WORKSHEET_WIDTH: usize = 48;

/// The syntax of one format. Each method returns the text to write.
pub(crate) trait Markup {
    /// Returns the text before the first statement.
    fn opening(&self) -> String {
        String::new()
    }

    /// Returns the text after the last statement.
    fn closing(&self) -> &'static str {
        ""
    }

    /// Formats a statement's heading. `line` is as in "3" or "3 of lines.scan".
    fn statement(&self, line: &str, text: &str) -> String;

    /// Formats the numbered lines of a script.
    fn listing(&self, lines: &[String]) -> String;

    /// Formats an algorithm's name and its lines of starting values.
    fn algorithm(&self, name: &str, setup: &[String]) -> String;

    /// Makes plain text safe to put in a cell, before it is padded. A format whose columns do not
    /// line up in its source escapes in `row` instead.
    fn escape(&self, text: String) -> String {
        text
    }

    /// Formats a matrix whose cells are padded but not escaped.
    fn matrix(&self, rows: &[Vec<String>]) -> String;

    /// Formats the start of a table whose `headings` are escaped and padded. Of a very long table,
    /// `row_count` is only that of the first rows.
    fn table_start(&mut self, columns: &[Column], headings: &[String], row_count: usize) -> String;

    /// Formats a row whose cells are escaped and padded.
    fn row(&self, cells: &[String]) -> String;

    fn table_end(&self) -> &'static str {
        ""
    }

    fn sentence(&self, text: String) -> String {
        format!("\n{}\n", self.escape(text))
    }

    fn pixels(&self, grid: &PixelGrid) -> String;
}

/// Returns a writer of laid-out tables. With a `listing` of the script it writes a worksheet, which
/// has gaps for the answers.
pub(crate) fn document<'a>(
    markup: Box<dyn Markup>,
    source: &'a Source,
    listing: Option<Vec<String>>,
    out: &'a mut dyn Write,
) -> impl TraceWriter {
    let layout = Layout::new(source, listing.is_some());
    Document { markup, layout, source, listing, out, has_opened: false, columns: Vec::new() }
}

struct Document<'a> {
    markup: Box<dyn Markup>,
    layout: Layout<'a>,
    source: &'a Source,
    listing: Option<Vec<String>>,
    out: &'a mut dyn Write,
    has_opened: bool,
    /// The columns of the latest table.
    columns: Vec<Column>,
}

impl TraceWriter for Document<'_> {
    fn write(&mut self, event: Event) -> io::Result<()> {
        self.layout.push(event);
        self.write_blocks()
    }

    fn finish(&mut self) -> io::Result<()> {
        self.layout.end_run();
        self.write_blocks()?;
        if !self.has_opened {
            self.out.write_all(self.markup.opening().as_bytes())?;
        }
        self.out.write_all(self.markup.closing().as_bytes())?;
        self.out.flush()
    }
}

impl Document<'_> {
    fn write_blocks(&mut self) -> io::Result<()> {
        for block in mem::take(&mut self.layout.blocks) {
            let text = self.block(block);
            self.out.write_all(text.as_bytes())?;
        }
        Ok(())
    }

    fn block(&mut self, block: Block) -> String {
        let is_worksheet = self.layout.is_worksheet;
        match block {
            Block::Statement { line, text, range } => {
                self.before_statement(Span::of(range)) + &self.markup.statement(&line, &text)
            }
            Block::Algorithm { name, setup } => {
                let lines: Vec<_> = setup.iter().map(|line| line.displayed(is_worksheet)).collect();
                self.markup.algorithm(name, &lines)
            }
            Block::Sentence(sentence) => self.markup.sentence(sentence.displayed(is_worksheet)),
            Block::Matrix(matrix) => self.caption(&matrix) + &self.matrix(&matrix),
            Block::Table(mut table) => {
                table.rows.iter_mut().for_each(|row| self.escape(row));
                self.caption(&table) + &self.table(&table)
            }
            Block::Row(mut cells) => {
                self.escape(&mut cells);
                self.row(&cells)
            }
            Block::TableEnd => self.markup.table_end().to_owned(),
            Block::Pixels(grid) if is_worksheet => self.markup.pixels(&grid.for_worksheet()),
            Block::Pixels(grid) => self.markup.pixels(&grid),
        }
    }

    fn escape(&self, cells: &mut [Cell]) {
        for cell in cells {
            cell.text = self.markup.escape(mem::take(&mut cell.text));
        }
    }

    /// Returns a blank line, or before the first statement the opening and a worksheet's listing.
    fn before_statement(&mut self, statement: Span) -> String {
        if mem::replace(&mut self.has_opened, true) {
            return "\n".to_owned();
        }
        let mut text = self.markup.opening();
        // The listing has the transforms, the script's own loops, and what a fill spreads through.
        if let Some(listing) = &self.listing
            && self.source.text().trim() != self.source.slice(statement)
        {
            text += &self.markup.listing(listing);
        }
        text
    }

    fn caption(&self, table: &TextTable) -> String {
        let Some(caption) = &table.caption else { return String::new() };
        self.markup.sentence(format!("{caption}:"))
    }

    fn matrix(&self, matrix: &TextTable) -> String {
        let mut rows = vec![Vec::new(); matrix.rows.len()];
        for index in 0..matrix.rows[0].len() {
            let texts =
                matrix.rows.iter().map(|row| row[index].displayed(self.layout.is_worksheet, GAP));
            let mut column = Column::default();
            texts.clone().for_each(|text| column.widen_for(text));
            for (row, text) in rows.iter_mut().zip(texts) {
                row.push(column.padded(text, column.fraction_width_of(text)));
            }
        }
        self.markup.matrix(&rows)
    }

    /// Sizes the columns by a table's first rows, and returns its start with those rows.
    fn table(&mut self, table: &TextTable) -> String {
        self.columns.clear();
        for (index, heading) in table.headings.iter().enumerate() {
            let heading = self.markup.escape(heading.clone());
            let mut column =
                Column { heading, has_text: table.is_text(index), ..Column::default() };
            table.rows.iter().for_each(|row| column.widen_for(&row[index].text));
            if self.layout.is_worksheet {
                column.widen_for_handwriting();
            }
            self.columns.push(column);
        }
        let heading = |column: &Column| column.padded(&column.heading, column.fraction_width);
        let headings: Vec<String> = self.columns.iter().map(heading).collect();
        let mut text = self.markup.table_start(&self.columns, &headings, table.rows.len());
        text.extend(table.rows.iter().map(|row| self.row(row)));
        text
    }

    fn row(&mut self, cells: &[Cell]) -> String {
        let padded = |(column, cell): (&mut Column, &Cell)| {
            let text = cell.displayed(self.layout.is_worksheet, "");
            column.has_text |= cell.is_text;
            column.widen_for(text);
            column.padded(text, column.fraction_width_of(text))
        };
        let cells: Vec<String> = self.columns.iter_mut().zip(cells).map(padded).collect();
        self.markup.row(&cells)
    }
}

/// The width and alignment of one column. Text aligns left, and numbers on their decimal points.
#[derive(Default)]
pub(crate) struct Column {
    heading: String,
    pub has_text: bool,
    /// The width of the widest cell, or for numbers of the widest part before a decimal point.
    integer_width: usize,
    /// The width of the widest part of a number from its decimal point on.
    fraction_width: usize,
}

impl Column {
    pub fn width(&self) -> usize {
        (self.integer_width + self.fraction_width).max(self.heading.width())
    }

    fn widen_for(&mut self, text: &str) {
        let fraction = self.fraction_width_of(text);
        self.integer_width =
            self.integer_width.max((text.width() - fraction).min(MAX_COLUMN_WIDTH));
        self.fraction_width = self.fraction_width.max(fraction);
    }

    fn widen_for_handwriting(&mut self) {
        let needed = self.integer_width + self.fraction_width + 2;
        self.integer_width = needed.next_multiple_of(WORKSHEET_WIDTH_UNIT).min(MAX_WORKSHEET_WIDTH);
        self.fraction_width = 0;
        self.has_text = true;
    }

    fn fraction_width_of(&self, text: &str) -> usize {
        text.find('.').filter(|_| !self.has_text).map_or(0, |point| text.len() - point)
    }

    /// Pads `text` to the column's width. `fraction` is its width from the decimal point on.
    fn padded(&self, text: &str, fraction: usize) -> String {
        let spare = self.width().saturating_sub(text.width());
        let right = match self.has_text {
            true => spare,
            false => self.fraction_width.saturating_sub(fraction).min(spare),
        };
        format!("{:1$}{text}{0:right$}", "", spare - right)
    }
}
