//! Prints the working of each algorithm as it draws, in constant memory.

mod csv;
mod grid;
pub(crate) mod json;
mod latex;
mod markdown;
mod table;
mod tabular;
mod tracer;
mod wording;

use std::io::{self, Write};

use crate::raster::{Cell, Run};
use grid::Grid;
use tabular::Tabular;

pub(crate) use tracer::Tracer;
pub(crate) use wording::abridged;
#[cfg(feature = "window")]
pub(crate) use wording::{cell_text, given_text, heading};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Table,
    Csv,
    Markdown,
    Latex,
    Json,
}

/// What the table format may assume about where it is shown.
#[derive(Clone, Copy)]
pub(crate) struct Terminal {
    pub columns: usize,
    pub colored: bool,
}

/// One execution of a statement, or one call of a function, that is being traced.
#[derive(Clone, Copy)]
struct Statement<'a> {
    line: usize,
    /// Such as `circle` or `liang_barsky`.
    word: &'static str,
    /// As the script has it.
    text: &'a str,
}

/// A format. It hears of each statement's runs and their rows in order.
trait Printer {
    fn begin_statement(
        &mut self,
        _statement: &Statement<'_>,
        _out: &mut dyn Write,
    ) -> io::Result<()> {
        Ok(())
    }

    fn begin_run(
        &mut self,
        statement: &Statement<'_>,
        run: &Run<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()>;

    fn row(&mut self, cells: &[Cell<'_>], out: &mut dyn Write) -> io::Result<()>;

    fn end_run(&mut self, out: &mut dyn Write) -> io::Result<()>;

    fn end_statement(&mut self, _pixels: &Grid, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    /// Also called when the script has failed, so that what was printed is whole.
    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()>;
}

impl Format {
    fn printer(self, terminal: Terminal) -> Box<dyn Printer> {
        match self {
            Self::Table => Box::new(Tabular::new(table::Table(terminal))),
            Self::Csv => Box::new(csv::Csv::default()),
            Self::Markdown => Box::new(Tabular::new(markdown::Markdown)),
            Self::Latex => Box::new(Tabular::new(latex::Latex)),
            Self::Json => Box::new(json::Json::default()),
        }
    }
}
