//! Converts the library's laid-out traces to the page's messages, within what a page can hold.

use std::ops::ControlFlow;

use scanlang::inspect::layout::{self, Cell, TextTable};
use scanlang::inspect::{self, TraceOptions};
use scanlang::{RenderOptions, Script, Source};
use serde::{Deserialize, Serialize};

use crate::problem::{SourceLocation, first_error_message};

/// The rows that an algorithm's heading and starting values count as.
const HEADING_ROWS: usize = 5;
/// A row counts once more for each time that its text has this many bytes.
const BYTES_PER_ROW: usize = 1000;

/// The part of a frame's trace that is wanted.
#[derive(Clone, Copy, Default, Deserialize, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct TraceFilter {
    pub subject: Subject,
    /// The number of a file and of a line in it, or null for all lines.
    pub line: Option<(usize, usize)>,
    /// The index of one section among those that the other fields select, or null for all.
    pub section: Option<usize>,
}

/// The kind of code to trace. See `scanlang::inspect::Subject`.
#[derive(Clone, Copy, Default, Deserialize, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Subject {
    Algorithms,
    Variables,
    #[default]
    Both,
}

/// Tables, with a sentence that says what is missing if they are not whole.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Trace {
    sections: Vec<Section>,
    pub omission: Option<String>,
}

/// The tables of one run of a statement or loop.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Section {
    statement: String,
    location: SourceLocation,
    blocks: Vec<Block>,
    /// The filter of a trace that has all the rows of this section.
    filter: TraceFilter,
}

/// One piece of a section, which the page draws from top to bottom.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Block {
    Algorithm { name: &'static str, setup: Vec<String> },
    Sentence { text: String },
    Table(Table),
}

/// A table, or a matrix if it has no headings.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Table {
    caption: Option<String>,
    headings: Vec<String>,
    /// For each column, whether it holds text rather than numbers.
    is_text: Vec<bool>,
    rows: Vec<Vec<String>>,
    /// The index of the row at which the debugger has stopped.
    current: Option<usize>,
}

impl Trace {
    /// Runs a frame, and returns its trace up to the block with which it passes `max_rows`.
    pub fn run(
        script: &Script,
        render: RenderOptions,
        filter: TraceFilter,
        max_rows: usize,
    ) -> Self {
        let mut options = TraceOptions::default();
        options.render = render;
        options.file = filter.line.map_or(0, |(file, _)| file);
        options.line = filter.line.map(|(_, line)| line);
        options.subject = match filter.subject {
            Subject::Algorithms => inspect::Subject::Algorithms,
            Subject::Variables => inspect::Subject::Variables,
            Subject::Both => inspect::Subject::Both,
        };
        let mut trace = Self::default();
        let mut section = None;
        let mut rows = 0;
        let result = script.lay_out_trace(&options, |block| {
            if let layout::Block::Statement { .. } = block {
                section = Some(section.map_or(0, |index| index + 1));
            }
            if filter.section.is_some() && section != filter.section {
                let is_past = section > filter.section;
                return if is_past { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
            }
            let added = row_count(&block);
            let starts_section = matches!(block, layout::Block::Statement { .. });
            if rows >= max_rows && (added > 0 || starts_section) {
                trace.omission = Some("The rest is left out, because it is too long.".to_owned());
                return ControlFlow::Break(());
            }
            rows += added;
            trace.push(script.source(), block, TraceFilter { section, ..filter });
            ControlFlow::Continue(())
        });
        if let Err(report) = result {
            let error = first_error_message(&report);
            trace.omission = Some(format!("An error ended the tables here: {error}."));
        }
        trace
    }

    /// Adds a block. If it starts a section, `filter` must select that section's rows.
    pub fn push(&mut self, source: &Source, block: layout::Block, filter: TraceFilter) {
        if let layout::Block::Statement { text, range, .. } = block {
            let location = SourceLocation::new(source, &range);
            self.sections.push(Section { statement: text, location, blocks: Vec::new(), filter });
            return;
        }
        let Some(Section { blocks, .. }) = self.sections.last_mut() else { return };
        match block {
            layout::Block::Algorithm { name, setup, .. } => {
                let setup = setup.iter().map(ToString::to_string).collect();
                blocks.push(Block::Algorithm { name, setup });
            }
            layout::Block::Sentence(sentence) => {
                blocks.push(Block::Sentence { text: sentence.to_string() });
            }
            layout::Block::Table(table) | layout::Block::Matrix(table) => {
                blocks.push(Block::Table(Table::new(table)));
            }
            layout::Block::Row(cells) => {
                if let Some(Block::Table(table)) = blocks.last_mut() {
                    table.rows.push(texts(&cells));
                }
            }
            _ => {}
        }
    }
}

fn row_count(block: &layout::Block) -> usize {
    let weight =
        |row: &Vec<Cell>| 1 + row.iter().map(|it| it.text.len()).sum::<usize>() / BYTES_PER_ROW;
    match block {
        layout::Block::Algorithm { .. } => HEADING_ROWS,
        layout::Block::Table(table) | layout::Block::Matrix(table) => {
            table.rows.iter().map(weight).sum()
        }
        layout::Block::Row(row) => weight(row),
        _ => 0,
    }
}

impl Table {
    pub fn new(table: TextTable) -> Self {
        let columns = table.rows.first().map_or(0, Vec::len);
        Self {
            is_text: (0..columns).map(|column| table.is_text(column)).collect(),
            rows: table.rows_so_far().iter().map(|row| texts(row)).collect(),
            caption: table.caption,
            headings: table.headings,
            current: table.current,
        }
    }
}

fn texts(cells: &[Cell]) -> Vec<String> {
    cells.iter().map(|cell| cell.text.clone()).collect()
}
