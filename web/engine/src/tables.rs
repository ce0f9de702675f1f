//! Converts the library's laid-out traces to the page's messages, within what a page can show.

use std::ops::ControlFlow;

use scanlang::inspect::TraceOptions;
use scanlang::inspect::layout::{self, Cell, TextTable};
use scanlang::{Script, Source};
use serde::Serialize;

use crate::problem::SourceLocation;

/// The most rows of a trace that are sent. More would slow the page as its user types.
const MAX_ROWS: usize = 1000;
/// The rows that an algorithm's heading and starting values count as.
const HEADING_ROWS: usize = 5;
const MAX_CHARACTERS: usize = 300;

/// One piece of a trace, which the page draws from top to bottom.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Block {
    Statement { text: String, location: SourceLocation },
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

/// Runs a frame, and returns the start of its trace.
pub fn trace(script: &Script, options: &TraceOptions) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut rows = 0;
    // What came before an error is still worth reading, and the picture's run reports the error.
    let _ = script.lay_out_trace(options, |block| {
        rows += match &block {
            layout::Block::Algorithm { .. } => HEADING_ROWS,
            layout::Block::Table(table) | layout::Block::Matrix(table) => table.rows.len(),
            layout::Block::Row(_) => 1,
            _ => 0,
        };
        append(&mut blocks, script.source(), block);
        if rows <= MAX_ROWS {
            return ControlFlow::Continue(());
        }
        if let Some(Block::Table(table)) = blocks.last_mut() {
            table.rows.truncate(table.rows.len().saturating_sub(rows - MAX_ROWS));
        }
        let text = "The rest is left out. `scan trace` prints it all.".to_owned();
        blocks.push(Block::Sentence { text });
        ControlFlow::Break(())
    });
    blocks
}

/// Converts the tables that the debugger shows at one position.
pub fn convert(source: &Source, laid_out: Vec<layout::Block>) -> Vec<Block> {
    let mut blocks = Vec::new();
    for block in laid_out {
        append(&mut blocks, source, block);
    }
    blocks
}

fn append(blocks: &mut Vec<Block>, source: &Source, block: layout::Block) {
    match block {
        layout::Block::Statement { text, range, .. } => {
            blocks.push(Block::Statement { text, location: SourceLocation::new(source, &range) });
        }
        layout::Block::Algorithm { name, setup, .. } => {
            let setup = setup.iter().map(|line| truncated(&line.to_string())).collect();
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

impl Table {
    fn new(table: TextTable) -> Self {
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
    cells.iter().map(|cell| truncated(&cell.text)).collect()
}

fn truncated(text: &str) -> String {
    match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
