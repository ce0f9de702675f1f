//! Turns rows of values into the blocks of one table, in bounded memory.

use std::mem;

use super::block::{Block, Cell, Sentence, TextTable};
use crate::raster::{Field, Role};
use crate::trace::value::Value;

/// A table's first rows are held back, up to these limits, so that its columns can be chosen and
/// sized.
pub(super) const BATCH_ROWS: usize = 1000;
const BATCH_BYTES: usize = 1 << 20;

/// Receives the blocks of a layout.
pub(in crate::trace) trait BlockSink {
    type Error;

    /// Whether a long table may come in several blocks.
    const STREAMS: bool = true;

    fn accept(&mut self, block: Block) -> Result<(), Self::Error>;

    /// Escapes the text of a table's cell for the sink's markup. A batch is limited by its escaped
    /// size.
    fn escape(&self, text: String) -> String {
        text
    }
}

struct Column {
    /// The column's position in a row of values.
    index: usize,
    heading: String,
    role: Role,
}

#[derive(Default)]
pub(super) struct TableBuilder {
    columns: Vec<Column>,
    /// The caption, and the rows that are held back.
    batch: TextTable,
    batch_bytes: usize,
    /// Whether the batch has been sent, so that each further row is a block.
    is_streaming: bool,
}

impl TableBuilder {
    /// `columns` has the heading and the declaration of each value in a row.
    pub fn new(caption: Option<String>, columns: impl Iterator<Item = (String, Field)>) -> Self {
        let columns = columns
            .enumerate()
            .filter(|(_, (_, field))| !field.is_data_only)
            .map(|(index, (heading, field))| Column { index, heading, role: field.role })
            .collect();
        Self { columns, batch: TextTable { caption, ..TextTable::default() }, ..Self::default() }
    }

    pub fn add_row<S: BlockSink>(
        &mut self,
        values: &[Value],
        sink: &mut S,
    ) -> Result<(), S::Error> {
        let cell = |column: &Column| {
            let cell = Cell::new(&values[column.index], column.role);
            Cell { text: sink.escape(cell.text), ..cell }
        };
        let row: Vec<Cell> = self.columns.iter().map(cell).collect();
        if self.is_streaming {
            return sink.accept(Block::Row(row));
        }
        self.batch_bytes += row.iter().map(|cell| cell.text.len()).sum::<usize>();
        self.batch.rows.push(row);
        if S::STREAMS && (self.batch.rows.len() == BATCH_ROWS || self.batch_bytes > BATCH_BYTES) {
            self.is_streaming = true;
            sink.accept(Block::Table(self.take_batch()))?;
        }
        Ok(())
    }

    /// Makes the latest row the one at which a debugger has stopped.
    pub fn make_current(&mut self) {
        self.batch.current = self.batch.rows.len().checked_sub(1);
    }

    /// Ends the table. Any further rows start a new one under the same headings.
    pub fn close<S: BlockSink>(&mut self, sink: &mut S) -> Result<(), S::Error> {
        if !mem::take(&mut self.is_streaming) {
            let mut table = self.take_batch();
            remove_unused_columns(&mut table);
            if table.headings.is_empty() {
                let Some(caption) = table.caption else { return Ok(()) };
                return sink.accept(Block::Sentence(Sentence::new(caption + ":")));
            }
            sink.accept(Block::Table(table))?;
        }
        sink.accept(Block::TableEnd)
    }

    fn take_batch(&mut self) -> TextTable {
        self.batch_bytes = 0;
        let headings = self.columns.iter().map(|column| column.heading.clone()).collect();
        TextTable { headings, ..mem::take(&mut self.batch) }
    }
}

fn remove_unused_columns(table: &mut TextTable) {
    for column in (0..table.headings.len()).rev() {
        if table.rows.iter().all(|row| row[column].text.is_empty()) {
            table.headings.remove(column);
            for row in &mut table.rows {
                row.remove(column);
            }
        }
    }
}
