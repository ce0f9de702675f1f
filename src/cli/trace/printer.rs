//! Feeds the events of a trace to a format.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use super::grid::Grid;
use crate::base::span::Span;
use crate::inspect::{Event, Note, Table, Value};
use crate::lang::diagnostic::printable;
use crate::lang::source::{FileLine, Source};

/// A format. It hears of each statement's runs and their rows in order.
pub(super) trait Printer {
    /// `line` is as in "3" or "3 of lines.scan", and `text` is the statement as the script has it.
    fn begin_statement(&mut self, _line: &str, _text: &str, _: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn begin_run(&mut self, table: Table, out: &mut dyn Write) -> io::Result<()>;

    /// Those of the row that comes next, if it has any.
    fn notes(&mut self, notes: Vec<Note>, out: &mut dyn Write) -> io::Result<()>;

    fn row(&mut self, cells: &[Value], out: &mut dyn Write) -> io::Result<()>;

    /// Pixels of the latest row.
    fn plot(&mut self, _y: i64, _xs: RangeInclusive<i64>, _: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    /// `after` has the pixels that were painted just after a script's loop.
    fn end_run(&mut self, after: Option<&Value>, out: &mut dyn Write) -> io::Result<()>;

    fn end_statement(&mut self, _pixels: &Grid, _: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    /// Also called when the script has failed, so that what was printed is whole.
    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()>;
}

pub(super) struct Output<'a> {
    pub printer: Box<dyn Printer>,
    pub source: &'a Source,
    pub out: &'a mut dyn Write,
    /// The pixels of the statement that is being printed.
    pub grid: Option<Grid>,
    pub after: Option<Value>,
    pub is_empty: bool,
}

impl Output<'_> {
    pub fn print(&mut self, event: Event) -> io::Result<()> {
        let Self { printer, source, out, grid, after, is_empty } = self;
        match (event, grid.as_mut()) {
            (Event::Table(table), pixels) => {
                if let Some(pixels) = pixels {
                    pixels.chosen = None;
                    printer.end_run(None, out)?;
                } else {
                    (*grid, *is_empty) = (Some(Grid::new(&table)), false);
                    let text = source.slice(Span::of(table.range.clone()));
                    let line = source.cite(FileLine { file: table.file, line: table.line });
                    printer.begin_statement(&printable(&line), text, out)?;
                }
                printer.begin_run(table, out)?;
            }
            (Event::Row(row), Some(pixels)) => {
                pixels.chosen = row.chosen;
                if !row.notes.is_empty() {
                    printer.notes(row.notes, out)?;
                }
                printer.row(&row.cells, out)?;
            }
            (Event::Plot { y, xs }, Some(pixels)) => {
                pixels.plot(y, *xs.start(), *xs.end());
                if after.is_none() {
                    printer.plot(y, xs, out)?;
                }
            }
            (Event::After(pixels), _) => *after = Some(pixels),
            (Event::End, Some(pixels)) => {
                printer.end_run(after.take().as_ref(), out)?;
                printer.end_statement(pixels, out)?;
                *grid = None;
            }
            (Event::Row(_) | Event::Plot { .. } | Event::End, None) => {}
        }
        Ok(())
    }

    /// Completes the output, however the script ended. Half a shape's grid would mislead.
    pub fn close(&mut self) -> io::Result<()> {
        if self.grid.is_some() {
            self.printer.end_run(None, self.out)?;
        }
        self.printer.finish(self.out)?;
        self.out.flush()
    }
}
