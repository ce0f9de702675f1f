//! Fetches the rows of a shape's trace around one step.

use std::ops::Range;
use std::sync::Arc;

use super::paint_order::observe;
use crate::lang::source::Source;
use crate::raster::{self, Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{Shape, Stopped};
use crate::trace::layout::{self, Block};
use crate::trace::table::{Note, Row, Table};

/// How many rows are fetched on each side of a step.
const ROWS_AROUND: u32 = 300;
/// How many rows before a step are always available.
const ROWS_BEFORE: u32 = 40;
/// The most items that one cell keeps. No window shows more, and a scan line can have a million
/// edges.
const MAX_CELL_ITEMS: usize = 400;
/// The rows that are kept of a side table, such as the edge table.
const SIDE_TABLE_ROWS: usize = 100;

/// Consecutive rows from one run of an algorithm.
#[derive(Debug)]
struct TableSlice {
    table: Table,
    rows: Vec<Row>,
    /// The shape's step that the first row describes.
    first: u32,
    /// The shape's step with which the run began.
    run_start: u32,
}

/// One step of an algorithm: its row of the trace, and the rows around it. Long
/// lists in the cells are cut short.
#[derive(Clone, Debug)]
pub struct Working {
    slice: Arc<TableSlice>,
    index: usize,
}

impl Working {
    /// Returns the table's title, starting values and columns.
    pub fn table(&self) -> &Table {
        &self.slice.table
    }

    /// Returns this step's row.
    pub fn row(&self) -> &Row {
        &self.slice.rows[self.index]
    }

    /// Returns the rows before and after this step's row. Of a long table, they are only the
    /// nearest.
    pub fn neighbors(&self) -> (&[Row], &[Row]) {
        (&self.slice.rows[..self.index], &self.slice.rows[self.index + 1..])
    }

    /// Returns whether [`lay_out`](Self::lay_out) leaves out the table's first rows.
    pub fn omits_earlier_rows(&self) -> bool {
        self.index > ROWS_BEFORE as usize || self.slice.first > self.slice.run_start
    }

    /// Lays out the table as `scan trace` does, with up to 40 rows on each side of this step's.
    /// `source` is that of the script.
    pub fn lay_out(&self, source: &Source) -> Vec<Block> {
        let first = self.index.saturating_sub(ROWS_BEFORE as usize);
        let end = self.slice.rows.len().min(self.index + 1 + ROWS_BEFORE as usize);
        let rows = &self.slice.rows[first..end];
        layout::excerpt(source, self.table(), rows, Some(self.index + 1 - first))
    }
}

/// The rows for a range of one shape's steps.
#[derive(Default)]
pub(super) struct RowCache {
    steps: Range<u32>,
    slices: Vec<Arc<TableSlice>>,
}

impl RowCache {
    /// Returns the rows around a step. Unless they are cached, the shape is drawn again on a copy of
    /// `canvas`, which must be as it was before the shape.
    pub fn working(
        &mut self,
        canvas: &Canvas,
        shape: &Shape,
        source: &Source,
        step: u32,
    ) -> Result<Option<Working>, Stopped> {
        if step.saturating_sub(ROWS_BEFORE).max(1) < self.steps.start || step >= self.steps.end {
            let upwards = canvas.spec().y_grows_upwards();
            let head = Table::of_statement(source, shape.statement, shape.span, upwards);
            *self = Self::fetch(
                canvas,
                shape,
                &head,
                step.saturating_sub(ROWS_AROUND).max(1)..step + ROWS_AROUND,
            )?;
        }
        let slice = self.slices.iter().rfind(|slice| slice.first <= step);
        Ok(slice
            .map(|slice| Working { slice: Arc::clone(slice), index: (step - slice.first) as usize })
            .filter(|working| working.index < working.slice.rows.len()))
    }

    fn fetch(
        canvas: &Canvas,
        shape: &Shape,
        head: &Table,
        steps: Range<u32>,
    ) -> Result<Self, Stopped> {
        let collect = |steps: Range<u32>, first_run_start: u32| {
            let mut collector = RowCollector {
                head,
                steps,
                first_run_start,
                next_step: 1,
                run_start: 1,
                notes: Vec::new(),
                slices: Vec::new(),
            };
            observe(&mut canvas.clone(), shape, &mut collector).map(|()| collector)
        };
        // A fractal has millions of runs, too many to put each one's starting values into words.
        // So a first pass finds where the run that holds the first step begins.
        let first_run_start = collect(steps.start..steps.start + 1, u32::MAX)?.run_start;
        let slices =
            collect(steps.clone(), first_run_start)?.slices.into_iter().map(Arc::new).collect();
        Ok(Self { steps, slices })
    }
}

/// An observer that collects the rows of `steps`, from the runs that begin at step `first_run_start` or later.
struct RowCollector<'a> {
    head: &'a Table,
    steps: Range<u32>,
    first_run_start: u32,
    next_step: u32,
    run_start: u32,
    /// The notes for the run or the step that comes next.
    notes: Vec<Note>,
    slices: Vec<TableSlice>,
}

impl Observer for RowCollector<'_> {
    fn begin(&mut self, run: &Run<'_>) {
        if self.is_done() {
            return;
        }
        self.run_start = self.next_step;
        if self.next_step >= self.first_run_start {
            self.slices.pop_if(|slice| slice.rows.is_empty());
            let mut notes = std::mem::take(&mut self.notes);
            notes.iter_mut().for_each(|note| note.truncate(SIDE_TABLE_ROWS));
            let table = self.head.with_run(run, notes, MAX_CELL_ITEMS);
            let first = self.next_step.max(self.steps.start);
            let run_start = self.next_step;
            self.slices.push(TableSlice { table, rows: Vec::new(), first, run_start });
        }
    }

    fn step(&mut self, step: &Step<'_>) {
        let notes = std::mem::take(&mut self.notes);
        if let Some(slice) = self.slices.last_mut().filter(|_| self.steps.contains(&self.next_step))
        {
            slice.rows.push(Row::of(step, notes, MAX_CELL_ITEMS));
        }
        self.next_step += 1;
    }

    fn note(&mut self, note: &raster::Note<'_>) {
        if self.next_step >= self.first_run_start {
            Note::collect(&mut self.notes, note);
        }
    }

    fn is_done(&self) -> bool {
        self.next_step >= self.steps.end
    }
}
