//! Turns rows of values into the blocks of one table, in bounded memory.

use std::mem;

use super::block::{Block, Cell, Sentence, TextTable};
use crate::raster::Field;
use crate::trace::value::Value;

/// A table's first rows are held back, up to these limits, so that its columns can be chosen and
/// sized.
pub(super) const BATCH_ROWS: usize = 1000;
const BATCH_BYTES: usize = 1 << 20;

struct Column {
    /// The column's position in a row of values.
    index: usize,
    heading: String,
    field: Field,
}

#[derive(Default)]
pub(super) struct TableBuilder {
    columns: Vec<Column>,
    /// The caption, and the rows that are held back.
    batch: TextTable,
    batch_bytes: usize,
    /// Whether a long table may come in several blocks.
    may_stream: bool,
    /// Whether the batch has been sent, so that each further row is a block.
    is_streaming: bool,
    is_worksheet: bool,
}

impl TableBuilder {
    /// `columns` has the heading and the declaration of each value in a row.
    pub fn new(
        caption: Option<String>,
        columns: impl Iterator<Item = (String, Field)>,
        may_stream: bool,
        is_worksheet: bool,
    ) -> Self {
        let columns = columns
            .enumerate()
            .filter(|(_, (_, field))| !field.is_data_only)
            .map(|(index, (heading, field))| Column { index, heading, field })
            .collect();
        Self {
            columns,
            may_stream,
            is_worksheet,
            batch: TextTable { caption, ..TextTable::default() },
            ..Self::default()
        }
    }

    pub fn add_row(&mut self, values: &[Value], blocks: &mut Vec<Block>) {
        let cell = |column: &Column| {
            Cell::new(&values[column.index], column.field.role)
                .declared_by(column.field, self.is_worksheet)
        };
        let row: Vec<Cell> = self.columns.iter().map(cell).collect();
        if self.is_streaming {
            return blocks.push(Block::Row(row));
        }
        self.batch_bytes += row.iter().map(|cell| cell.text.len()).sum::<usize>();
        self.batch.rows.push(row);
        if self.may_stream
            && (self.batch.rows.len() == BATCH_ROWS || self.batch_bytes > BATCH_BYTES)
        {
            self.is_streaming = true;
            blocks.push(Block::Table(self.take_batch()));
        }
    }

    /// Makes the latest row the one at which a debugger has stopped.
    pub fn make_current(&mut self) {
        self.batch.current = self.batch.rows.len().checked_sub(1);
    }

    /// Ends the table. Any further rows start a new one under the same headings.
    pub fn close(&mut self, blocks: &mut Vec<Block>) {
        if !mem::take(&mut self.is_streaming) {
            let mut table = self.take_batch();
            remove_unused_columns(&mut table);
            if table.headings.is_empty() {
                let Some(caption) = table.caption else { return };
                return blocks.push(Block::Sentence(Sentence::new(caption + ":")));
            }
            blocks.push(Block::Table(table));
        }
        blocks.push(Block::TableEnd);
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
