//! A trace laid out for reading: headings, sentences and tables of text.
//!
//! The command, the window and the playground all draw these [`Block`]s, so they agree on every
//! word. Get them from [`Script::lay_out_trace`], or while stepping from
//! [`Working::lay_out`](crate::inspect::Working::lay_out) and
//! [`Turns::lay_out`](crate::inspect::Turns::lay_out).

mod block;
mod earlier_answers;
mod pixel_grid;
mod setup;
mod table_builder;

use std::mem;
use std::ops::ControlFlow;

use super::pixel_list::{ListStyle, PixelColumn};
use super::question::Question;
use super::table::{MATRIX, Note, Row, SideTable, Table};
use super::value::Value;
use super::{Event, Purpose, TraceOptions};
use crate::base::span::Span;
use crate::lang::diagnostic::{Report, abridged, printable};
use crate::lang::script::Script;
use crate::lang::source::{FileLine, Source};
use crate::raster::field::{Field, label_of};
use earlier_answers::EarlierAnswers;
use table_builder::{BATCH_ROWS, TableBuilder};

pub use crate::raster::field::Role;
pub(super) use block::GAP;
pub use block::{Block, Cell, Sentence, TextTable};
pub use pixel_grid::PixelGrid;

impl Script {
    /// Runs a frame, and gives `visit` its trace as `scan trace` lays it out, until `visit` says to
    /// break. At most 1,000 rows of a table are held back at a time.
    ///
    /// # Errors
    /// As for [`trace`](Self::trace). The blocks up to then have been given.
    pub fn lay_out_trace(
        &self,
        options: &TraceOptions,
        mut visit: impl FnMut(Block) -> ControlFlow<()>,
    ) -> Result<(), Report> {
        let mut layout = Layout::new(self.source(), false);
        let mut flow = ControlFlow::Continue(());
        let result = self.trace_for(Purpose::Display, options, &mut |event| {
            layout.push(event);
            flow = layout.blocks.drain(..).try_for_each(&mut visit);
            flow
        });
        if flow.is_continue() {
            layout.end_run();
            let _ = layout.blocks.into_iter().try_for_each(visit);
        }
        result.map(drop)
    }
}

/// Lays out part of one table for a debugger. `position` is the number of `rows` that have begun,
/// the last of which is the current row, or `None` if the table has ended.
pub(crate) fn excerpt(
    source: &Source,
    table: &Table,
    rows: &[Row],
    position: Option<usize>,
) -> Vec<Block> {
    let mut layout = Layout { may_stream: false, ..Layout::new(source, false) };
    layout.begin_statement(table);
    layout.begin_run(table);
    let (past, future) = rows.split_at(position.unwrap_or(rows.len()));
    past.iter().for_each(|row| layout.add_row(row));
    if position.is_some() {
        layout.main_table.make_current();
        future.iter().take_while(|row| row.notes.is_empty()).for_each(|row| layout.add_row(row));
        layout.close_tables();
    } else {
        layout.end_run();
    }
    layout.blocks
}

/// Turns the events of a trace into blocks.
pub(super) struct Layout<'a> {
    source: &'a Source,
    /// The blocks that are complete, for the caller to take.
    pub blocks: Vec<Block>,
    /// Whether a long table may come in several blocks.
    may_stream: bool,
    /// Whether answers will be drawn as gaps.
    pub is_worksheet: bool,
    /// The current question as a worksheet shows it. It is empty under a transform, which changes
    /// the values that the algorithm gets.
    question: String,
    earlier_answers: EarlierAnswers,
    /// The latest row, if the current question is a call of a built-in function.
    call_result: Option<Row>,
    /// The current statement's pixels, or `None` between statements.
    pixels: Option<PixelGrid>,
    pixel_column: PixelColumn,
    main_table: TableBuilder,
    /// The side table that the main table's rows are adding to, and that will follow it.
    side_table: Option<SideTable>,
    /// Whether the current run is a script's loop that has had no row so far.
    is_empty_loop: bool,
}

impl<'a> Layout<'a> {
    pub fn new(source: &'a Source, is_worksheet: bool) -> Self {
        Self {
            source,
            blocks: Vec::new(),
            may_stream: true,
            is_worksheet,
            question: String::new(),
            earlier_answers: EarlierAnswers::default(),
            call_result: None,
            pixels: None,
            pixel_column: PixelColumn::new(ListStyle::DISPLAY),
            main_table: TableBuilder::default(),
            side_table: None,
            is_empty_loop: false,
        }
    }

    pub fn push(&mut self, event: Event) {
        match (event, &mut self.pixels) {
            (Event::Table(mut table), pixels) => {
                if let Some(pixels) = pixels {
                    pixels.chosen = None;
                    self.end_run();
                } else {
                    self.begin_statement(&table);
                }
                self.pixel_column.begin(&mut table);
                self.begin_run(&table)
            }
            (Event::Row(row), Some(pixels)) => {
                pixels.chosen = row.chosen;
                if let Some(result) = &mut self.call_result {
                    result.clone_from(&row);
                }
                if let Some(row) = self.pixel_column.push(row) {
                    self.add_row(&row);
                }
            }
            (Event::Plot { y, xs }, Some(pixels)) => {
                pixels.plot(y, *xs.start(), *xs.end());
                self.pixel_column.plot(y, *xs.start(), *xs.end());
            }
            (Event::After(points), Some(_)) => {
                self.end_run();
                let list = self.pixel_column.to_list(points).to_string();
                let sentence =
                    Sentence::new("After the loop: ".into()).with_part(list, Role::Answer);
                self.blocks.push(Block::Sentence(sentence))
            }
            (Event::End, Some(_)) => {
                self.end_run();
                if let Some(result) = self.call_result.take() {
                    self.earlier_answers.add(&result, &self.question);
                }
                self.blocks.extend(self.pixels.take().map(Block::Pixels));
            }
            (_, None) => {}
        }
    }

    /// Completes what is held back of the current run, if there is one. Call it after the last event.
    pub fn end_run(&mut self) {
        if let Some(row) = self.pixel_column.take_row() {
            self.add_row(&row);
        }
        self.close_tables();
        if mem::take(&mut self.is_empty_loop) {
            self.blocks.push(Block::Sentence(Sentence::new("The loop made no iteration.".into())));
        }
    }

    fn begin_statement(&mut self, table: &Table) {
        let text = self.source.slice(Span::of(table.range.clone()));
        let line = self.source.cite(FileLine { file: table.file, line: table.line });
        let heading = abridged(text);
        self.pixels = Some(PixelGrid::new(table));
        self.blocks.push(Block::Statement {
            line: printable(&line).into_owned(),
            text: heading.clone(),
            range: table.range.clone(),
        });
        self.question.clear();
        if let Some(question) = &table.question {
            self.state_question(question, if self.is_worksheet { &heading } else { text });
        }
        if table.notes.iter().any(Note::is_preface) {
            self.question.clear();
        }
    }

    /// Adds a sentence with a question's values, unless `statement` spells them out.
    fn state_question(&mut self, question: &Question, statement: &str) {
        self.call_result = question.is_call.then(|| Row::of_script(Vec::new()));
        let text = [std::slice::from_ref(&question.text), &question.clauses].concat().join(" ");
        if setup::is_spelled_out(question, statement, self.is_worksheet) {
            self.question = text;
            return;
        }
        let mut sentence = self.earlier_answers.conceal_in(&text);
        self.question = sentence.displayed(true);
        let has_gaps = self.is_worksheet && self.question != text;
        let label = if has_gaps { "With your earlier answers: " } else { "With its values: " };
        sentence.parts[0].text.insert_str(0, label);
        self.blocks.push(Block::Sentence(sentence));
    }

    fn begin_run(&mut self, table: &Table) {
        for note in table.notes.iter().filter(|note| note.is_preface()) {
            self.add_note(note);
        }
        let setup =
            setup::setup_lines(table, &self.question, &self.earlier_answers, self.is_worksheet);
        self.blocks.push(Block::Algorithm { name: table.algorithm, setup });
        for note in table.notes.iter().filter(|note| !note.is_preface()) {
            self.add_note(note);
        }
        self.main_table = TableBuilder::new(
            None,
            table.headings().zip(table.fields()),
            self.may_stream,
            self.is_worksheet,
        );
        self.is_empty_loop = table.is_script();
    }

    /// Adds a row after its notes. A side table waits for the end of the main table, unless it
    /// grows long. Any other note interrupts the main table.
    fn add_row(&mut self, row: &Row) {
        for note in &row.notes {
            match (note, &mut self.side_table) {
                (Note::Table(more), Some(held))
                    if held.name == more.name && held.rows.len() < BATCH_ROWS =>
                {
                    held.rows.extend_from_slice(&more.rows);
                }
                (Note::Table(table), held) => {
                    if held.is_some() {
                        self.close_tables();
                    }
                    self.side_table = Some(table.clone());
                }
                _ => {
                    self.close_tables();
                    self.add_note(note);
                }
            }
        }
        self.is_empty_loop = false;
        self.main_table.add_row(&row.cells, &mut self.blocks)
    }

    fn close_tables(&mut self) {
        self.main_table.close(&mut self.blocks);
        if let Some(table) = self.side_table.take() {
            self.add_note(&Note::Table(table));
        }
    }

    /// Adds a note's blocks. The main table must be closed.
    fn add_note(&mut self, note: &Note) {
        let caption = || Some(capitalized(&label_of(note.name())));
        match note {
            Note::Remark(text) => {
                // A second sentence is advice to the script's author, and may hold an answer.
                let first = text.split_inclusive(". ").next().unwrap_or(text).trim_end();
                let text = if self.is_worksheet { first } else { text };
                self.blocks.push(Block::Sentence(Sentence::new(capitalized(text))));
            }
            Note::Given(given) => {
                let mut sentence = setup::sentence_of(given, &self.question, self.is_worksheet);
                sentence.parts[0].text = capitalized(&sentence.parts[0].text);
                self.blocks.push(Block::Sentence(sentence))
            }
            Note::Matrix(rows) => {
                let cell = |(number, field)| {
                    Cell::new(&Value::Real(number), Role::Answer)
                        .declared_by(field, self.is_worksheet)
                };
                let row =
                    |(row, fields): ([f64; 3], _)| row.into_iter().zip(fields).map(cell).collect();
                let rows = rows.iter().copied().zip(MATRIX).map(row).collect();
                let matrix = TextTable { caption: caption(), rows, ..TextTable::default() };
                self.blocks.push(Block::Matrix(matrix))
            }
            Note::Table(table) => {
                // The vertices before a transform are given, unless an earlier question asked for them.
                let is_answer = |value: &Value| self.earlier_answers.contains(&value.to_string());
                let is_asked = note.is_preface() && table.rows.iter().any(|row| is_answer(&row[0]));
                let role = |field: &Field| if is_asked { Role::Answer } else { field.role };
                let columns =
                    table.fields.iter().map(|field| (field.label(), field.with_role(role(field))));
                let mut builder =
                    TableBuilder::new(caption(), columns, self.may_stream, self.is_worksheet);
                table.rows.iter().for_each(|row| builder.add_row(row, &mut self.blocks));
                builder.close(&mut self.blocks)
            }
        }
    }
}

fn capitalized(text: &str) -> String {
    let (initial, rest) = text.split_at_checked(1).unwrap_or(("", text));
    initial.to_uppercase() + rest
}
