//! The rows of a shape's trace around one step.

use std::ops::Range;
use std::sync::Arc;

use super::paint_order::observe;
use crate::base::geometry::Pixel;
use crate::inspect::trace;
use crate::raster::{Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{Shape, Stopped};

/// The rows that are fetched on each side of a step.
const REACH: u32 = 300;
/// The rows before a step that are always at hand.
const HISTORY: u32 = 40;
/// No window shows more of one cell, and a scan line can have a million edges.
const CELL_CHARACTERS: usize = 400;

/// A stretch of one run of an algorithm, as text.
pub(crate) struct Table {
    pub algorithm: &'static str,
    /// Each starting value with its formula.
    pub setup: Vec<String>,
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
    /// The shape's step that the first row describes.
    first: u32,
}

pub(crate) struct Row {
    pub cells: Vec<String>,
    pub chosen: Option<Pixel>,
    pub rejected: Option<Pixel>,
}

/// One step's row, among its neighbours.
pub(crate) struct Working {
    pub table: Arc<Table>,
    pub index: usize,
}

impl Working {
    pub fn row(&self) -> &Row {
        &self.table.rows[self.index]
    }
}

/// The tables of a range of steps.
#[derive(Default)]
pub(super) struct Excerpt {
    steps: Range<u32>,
    tables: Vec<Arc<Table>>,
}

impl Excerpt {
    /// The working of a step, for which the shape is run again unless the step is at hand.
    pub fn working(
        &mut self,
        before: &Canvas,
        shape: &Shape,
        step: u32,
    ) -> Result<Option<Working>, Stopped> {
        if step.saturating_sub(HISTORY).max(1) < self.steps.start || step >= self.steps.end {
            *self = Self::fetch(before, shape, step.saturating_sub(REACH).max(1)..step + REACH)?;
        }
        let table = self.tables.iter().rfind(|table| table.first <= step);
        Ok(table
            .map(|table| Working { table: Arc::clone(table), index: (step - table.first) as usize })
            .filter(|working| working.index < working.table.rows.len()))
    }

    fn fetch(before: &Canvas, shape: &Shape, steps: Range<u32>) -> Result<Self, Stopped> {
        let copy = |steps: Range<u32>, from: u32| {
            let mut copier = Copier { steps, from, next: 1, run_start: 1, tables: Vec::new() };
            observe(&mut before.clone(), shape, &mut copier).map(|()| copier)
        };
        // A fractal has millions of runs, too many to put each one's starting values into words.
        // So a first pass finds where the run that holds the first step begins.
        let from = copy(steps.start..steps.start + 1, u32::MAX)?.run_start;
        let tables = copy(steps.clone(), from)?.tables.into_iter().map(Arc::new).collect();
        Ok(Self { steps, tables })
    }
}

/// Copies the rows of `steps`, from the runs that begin at step `from` or later.
struct Copier {
    steps: Range<u32>,
    from: u32,
    next: u32,
    run_start: u32,
    tables: Vec<Table>,
}

impl Observer for Copier {
    fn begin(&mut self, run: &Run<'_>) {
        if self.is_satisfied() {
            return;
        }
        self.run_start = self.next;
        if self.next >= self.from {
            self.tables.pop_if(|table| table.rows.is_empty());
            self.tables.push(Table {
                algorithm: run.algorithm,
                setup: run.setup.iter().map(trace::given_text).map(shortened).collect(),
                headings: run.columns.iter().map(|name| trace::heading(name)).collect(),
                rows: Vec::new(),
                first: self.next.max(self.steps.start),
            });
        }
    }

    fn step(&mut self, step: &Step<'_>) {
        if let Some(table) = self.tables.last_mut().filter(|_| self.steps.contains(&self.next)) {
            let cells = step.cells.iter().map(trace::cell_text).map(shortened).collect();
            table.rows.push(Row { cells, chosen: step.chosen, rejected: step.rejected });
        }
        self.next += 1;
    }

    fn is_satisfied(&self) -> bool {
        self.next >= self.steps.end
    }
}

fn shortened(text: String) -> String {
    text.chars().take(CELL_CHARACTERS).collect()
}
