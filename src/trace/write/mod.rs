//! Writes a trace as it streams. `csv` and `json` write the events as data. `document` writes the
//! laid-out blocks, in the markup of `terminal`, `markdown`, `latex` or `html`.

mod csv;
mod document;
mod html;
mod json;
mod latex;
mod listing;
mod markdown;
mod terminal;

use std::io;

use super::Event;
use crate::lang::source::Source;

pub(crate) use csv::{Csv, csv_field};
pub(crate) use document::{Markup, document};
pub(crate) use html::{Html, escape as escape_html, grid_html};
pub(crate) use json::Json;
pub(crate) use latex::Latex;
pub(crate) use listing::worksheet_listing;
pub(crate) use markdown::Markdown;
pub(crate) use terminal::Terminal;

/// Writes the events of a trace in one format.
pub(crate) trait TraceWriter {
    fn write(&mut self, event: Event) -> io::Result<()>;

    /// Completes the output and flushes it. Call it even if the script has failed, so that the output is well
    /// formed.
    fn finish(&mut self) -> io::Result<()>;
}

/// Returns the name of a script's file for CSV and JSON, or `None` if the script is a single file.
fn file_name(source: &Source, file: usize) -> Option<&str> {
    source.file(1)?;
    source.file(file).map(Source::name)
}
