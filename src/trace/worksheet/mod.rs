//! A lesson's question: a trace whose answers are blanks, which can be checked and explained.

mod blank;
mod explanation;
#[cfg(test)]
mod tests;
mod typed;

use std::ops::ControlFlow;

use super::layout::{Block, Cell, Layout, Role, Sentence};
use super::pixel_list::PIXELS;
use super::table::Table;
use super::write::{grid_html, worksheet_listing};
use super::{Purpose, Subject, TraceOptions};
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;

pub use blank::{Blank, Correctness};

const MAX_BLANKS: usize = 1000;
const MAX_CELL_BYTES: usize = 2000;
/// A trace is stopped after this many events, which allows for what is drawn and not asked.
const MAX_EVENTS: usize = 20_000;

/// A script's trace as a question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Worksheet {
    /// The script's lines, if the tasks cannot be done without them.
    pub listing: Vec<String>,
    /// A task for each statement or call that is asked.
    pub tasks: Vec<Task>,
    /// A blank for each cell of the tasks whose role is [`Role::Answer`], in their order.
    pub blanks: Vec<Blank>,
}

/// The part of a [`Worksheet`] that asks about one statement or call.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Task {
    /// The statement, with the values that it ran with.
    pub title: Sentence,
    /// What follows the title. No block is a `Statement`, a `TableEnd` or `Pixels`.
    pub blocks: Vec<Block>,
    /// The grid without the statement's pixels, as HTML. It is empty if there are none.
    pub empty_grid: String,
    /// The grid with the statement's pixels, as HTML.
    pub solved_grid: String,
    /// Whether the statement is a fill, so that the empty grid has the picture to be filled.
    pub is_fill: bool,
}

impl Script {
    /// Runs a frame, and returns what `scan trace --blank` would print, as a lesson's question.
    ///
    /// What is drawn before a `fill` is given as its picture. A shape under a transform is asked
    /// only as far as its transformed vertices.
    ///
    /// ```
    /// use scanlang::inspect::Correctness;
    /// use scanlang::{RenderOptions, Script, Source};
    ///
    /// let script = Script::compile(Source::new("question", "line (1, 1) to (6, 3)"))?;
    /// let worksheet = script.worksheet(&RenderOptions::default())?;
    /// assert_eq!(worksheet.blanks[2].label, "p₀");
    /// assert_eq!(worksheet.blanks[2].check("−1"), Correctness::Right);
    /// # Ok::<(), scanlang::Report>(())
    /// ```
    ///
    /// # Errors
    /// As for [`render`](Self::render). Also if there is no cell to fill in, or more than 1,000.
    pub fn worksheet(&self, render: &RenderOptions) -> Result<Worksheet, Report> {
        let mut options = TraceOptions { render: render.clone(), ..TraceOptions::default() };
        // A loop that paints nothing is asked only if there is nothing else.
        for subject in [Subject::Both, Subject::Variables] {
            options.subject = subject;
            let worksheet = self.worksheet_of(&options)?;
            if !worksheet.blanks.is_empty() {
                return Ok(worksheet);
            }
        }
        Err(self.report_of(
            Diagnostic::error("this question has no table to fill in")
                .with_hint("draw a shape, call a clipping function, or write a loop"),
        ))
    }

    fn worksheet_of(&self, options: &TraceOptions) -> Result<Worksheet, Report> {
        let mut layout = Layout::new(self.source(), true);
        let mut events = 0;
        let trace = self.trace_for(Purpose::Question, options, &mut |event| {
            layout.push(event);
            events += 1;
            if events < MAX_EVENTS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        layout.end_run();

        let mut tasks = tasks_of(layout.blocks);
        let mut asked = 0;
        let mut is_too_large = trace.summary.was_stopped;
        for cell in tasks.iter_mut().flat_map(Task::cells) {
            if !is_asked(cell) {
                cell.role = Role::Given;
            }
            asked += usize::from(cell.role == Role::Answer);
            is_too_large |= cell.text.len() > MAX_CELL_BYTES || asked > MAX_BLANKS;
        }
        if is_too_large {
            return Err(self.report_of(
                Diagnostic::error("this question is too large to fill in")
                    .with_hint(format!("draw less; a question may have {MAX_BLANKS} cells")),
            ));
        }
        let needs_listing = tasks.iter().flat_map(|task| &task.blocks).any(|block| {
            matches!(block, Block::Matrix(_) | Block::Algorithm { name: Table::SCRIPT, .. })
        });
        Ok(Worksheet {
            listing: if needs_listing {
                worksheet_listing(&trace, self, false)
            } else {
                Vec::new()
            },
            blanks: tasks.iter().flat_map(explanation::blanks_of).collect(),
            tasks,
        })
    }
}

impl Task {
    fn new(statement: String) -> Self {
        Self {
            title: Sentence::new(statement),
            blocks: Vec::new(),
            empty_grid: String::new(),
            solved_grid: String::new(),
            is_fill: false,
        }
    }

    fn cells(&mut self) -> Vec<&mut Cell> {
        let mut cells: Vec<_> = self.title.parts.iter_mut().collect();
        for block in &mut self.blocks {
            match block {
                Block::Algorithm { setup, .. } => {
                    cells.extend(setup.iter_mut().flat_map(|line| &mut line.parts));
                }
                Block::Sentence(sentence) => cells.extend(&mut sentence.parts),
                Block::Table(table) | Block::Matrix(table) => {
                    cells.extend(table.rows.iter_mut().flatten());
                }
                _ => {}
            }
        }
        cells
    }

    fn add(&mut self, block: Block) {
        match (block, &mut self.blocks[..]) {
            (Block::Pixels(grid), _) => {
                self.is_fill = !grid.backdrop.is_empty();
                self.empty_grid = grid_html(&grid.for_worksheet());
                self.solved_grid = grid_html(&grid);
            }
            // The matrix and the vertices are all that is asked of a transformed shape.
            (Block::TableEnd, _) | (_, [Block::Matrix(_), _]) => {}
            (Block::Row(row), [.., Block::Table(table)]) => table.rows.push(row),
            // An iteration that paints nothing is asked too, or the table would give it away.
            (Block::Table(mut table), [.., Block::Algorithm { name: Table::SCRIPT, .. }]) => {
                if table.headings.last().is_some_and(|it| PIXELS.contains(&&**it)) {
                    table.rows.iter_mut().flat_map(|row| row.last_mut()).for_each(|cell| {
                        cell.is_text = true;
                    });
                }
                self.blocks.push(Block::Table(table));
            }
            // Only the statement with its values comes before the first algorithm or matrix.
            (Block::Sentence(mut sentence), []) => {
                if let Some((_, statement)) = sentence.parts[0].text.split_once(": ") {
                    sentence.parts[0].text = statement.to_owned();
                }
                self.title = sentence;
            }
            (block, _) => self.blocks.push(block),
        }
    }
}

fn tasks_of(blocks: Vec<Block>) -> Vec<Task> {
    let mut tasks: Vec<Task> = Vec::new();
    for block in blocks {
        match (block, tasks.last_mut()) {
            (Block::Statement { text, .. }, _) => tasks.push(Task::new(text)),
            (block, Some(task)) => task.add(block),
            (_, None) => {}
        }
    }
    let last_fill = tasks.iter().rposition(|task| task.is_fill).unwrap_or(0);
    let from_last_fill = tasks.split_off(last_fill);
    tasks.retain(|task| task.is_fill);
    tasks.extend(from_last_fill);
    tasks
}

/// Returns whether a student could fill in a cell. An empty list counts, but not a column that
/// does not apply, or a list that was cut short.
fn is_asked(cell: &Cell) -> bool {
    let is_incomplete = ["…", " shape]", " shapes]"].iter().any(|it| cell.text.contains(it));
    let is_row_name = cell.field.as_ref().is_some_and(|field| field.is_row_name);
    (cell.is_text || !cell.text.is_empty()) && !is_incomplete && !is_row_name
}
