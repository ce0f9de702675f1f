//! The rows of a shape's trace around one step.

use std::ops::Range;
use std::sync::Arc;

use super::paint_order::observe;
use crate::lang::source::Source;
use crate::raster::{self, Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{Shape, Stopped};
use crate::trace::layout::{self, Block};
use crate::trace::table::{Note, Row, Table};

/// The rows that are fetched on each side of a step.
const REACH: u32 = 300;
/// The rows before a step that are always at hand.
const HISTORY: u32 = 40;
/// No window shows more of one cell, and a scan line can have a million edges.
const CELL_ITEMS: usize = 400;
/// The rows that are kept of a side table, such as the edge table.
const SIDE_TABLE_ROWS: usize = 100;

/// Some rows of one run of an algorithm.
#[derive(Debug)]
struct Stretch {
    table: Table,
    rows: Vec<Row>,
    /// The shape's step that the first row describes.
    first: u32,
}

/// One step's row of a trace, among its neighbours. Long lists in its cells are cut short.
#[derive(Clone, Debug)]
pub struct Working {
    stretch: Arc<Stretch>,
    index: usize,
}

impl Working {
    /// The head of the table.
    pub fn table(&self) -> &Table {
        &self.stretch.table
    }

    /// This step's row.
    pub fn row(&self) -> &Row {
        &self.stretch.rows[self.index]
    }

    /// The rows before it and after it: of a long table, only the nearest.
    pub fn neighbors(&self) -> (&[Row], &[Row]) {
        (&self.stretch.rows[..self.index], &self.stretch.rows[self.index + 1..])
    }

    /// Lays out the table as `scan trace` does, with up to 40 rows on each side of this step's.
    /// `source` is that of the script.
    pub fn lay_out(&self, source: &Source) -> Vec<Block> {
        let first = self.index.saturating_sub(HISTORY as usize);
        let end = self.stretch.rows.len().min(self.index + 1 + HISTORY as usize);
        let rows = &self.stretch.rows[first..end];
        layout::excerpt(source, self.table(), rows, Some(self.index + 1 - first))
    }
}

/// The tables of a range of steps.
#[derive(Default)]
pub(super) struct Excerpt {
    steps: Range<u32>,
    stretches: Vec<Arc<Stretch>>,
}

impl Excerpt {
    /// The working of a step, for which the shape is run again unless the step is at hand.
    pub fn working(
        &mut self,
        before: &Canvas,
        shape: &Shape,
        source: &Source,
        step: u32,
    ) -> Result<Option<Working>, Stopped> {
        if step.saturating_sub(HISTORY).max(1) < self.steps.start || step >= self.steps.end {
            let upwards = before.spec().y_grows_upwards();
            let blank = Table::of_statement(source, shape.statement, shape.span, upwards);
            *self = Self::fetch(
                before,
                shape,
                &blank,
                step.saturating_sub(REACH).max(1)..step + REACH,
            )?;
        }
        let stretch = self.stretches.iter().rfind(|stretch| stretch.first <= step);
        Ok(stretch
            .map(|stretch| Working {
                stretch: Arc::clone(stretch),
                index: (step - stretch.first) as usize,
            })
            .filter(|working| working.index < working.stretch.rows.len()))
    }

    fn fetch(
        before: &Canvas,
        shape: &Shape,
        blank: &Table,
        steps: Range<u32>,
    ) -> Result<Self, Stopped> {
        let copy = |steps: Range<u32>, from: u32| {
            let mut copier = Copier {
                blank,
                steps,
                from,
                next: 1,
                run_start: 1,
                notes: Vec::new(),
                stretches: Vec::new(),
            };
            observe(&mut before.clone(), shape, &mut copier).map(|()| copier)
        };
        // A fractal has millions of runs, too many to put each one's starting values into words.
        // So a first pass finds where the run that holds the first step begins.
        let from = copy(steps.start..steps.start + 1, u32::MAX)?.run_start;
        let stretches = copy(steps.clone(), from)?.stretches.into_iter().map(Arc::new).collect();
        Ok(Self { steps, stretches })
    }
}

/// Copies the rows of `steps`, from the runs that begin at step `from` or later.
struct Copier<'a> {
    blank: &'a Table,
    steps: Range<u32>,
    from: u32,
    next: u32,
    run_start: u32,
    /// The notes for the run or the step that comes next.
    notes: Vec<Note>,
    stretches: Vec<Stretch>,
}

impl Observer for Copier<'_> {
    fn begin(&mut self, run: &Run<'_>) {
        if self.is_done() {
            return;
        }
        self.run_start = self.next;
        if self.next >= self.from {
            self.stretches.pop_if(|stretch| stretch.rows.is_empty());
            let mut notes = std::mem::take(&mut self.notes);
            notes.iter_mut().for_each(|note| note.truncate(SIDE_TABLE_ROWS));
            let table = self.blank.with_run(run, notes, CELL_ITEMS);
            let first = self.next.max(self.steps.start);
            self.stretches.push(Stretch { table, rows: Vec::new(), first });
        }
    }

    fn step(&mut self, step: &Step<'_>) {
        let notes = std::mem::take(&mut self.notes);
        if let Some(stretch) = self.stretches.last_mut().filter(|_| self.steps.contains(&self.next))
        {
            stretch.rows.push(Row::of(step, notes, CELL_ITEMS));
        }
        self.next += 1;
    }

    fn note(&mut self, note: &raster::Note<'_>) {
        if self.next >= self.from {
            Note::collect(&mut self.notes, note);
        }
    }

    fn is_done(&self) -> bool {
        self.next >= self.steps.end
    }
}
