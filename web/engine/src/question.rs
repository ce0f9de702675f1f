//! Converts a lesson's question to the page's messages, and checks a student's answers to it.

use scanlang::inspect::layout::{Block, Cell, Role, Sentence};
use scanlang::inspect::{self, Correctness};
use scanlang::{Parameter, ParameterValue, RenderOptions, Report, Script};
use serde::Serialize;

use crate::tables::Table;

const VARIANT: &str = "variant";

/// A question with one set of numbers.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Question {
    /// The script's numbered lines, if the student needs them.
    listing: Vec<String>,
    tasks: Vec<Task>,
    /// One for each null in the tasks, in their order.
    blanks: Vec<Blank>,
    has_variants: bool,
}

/// The part of a question that asks about one statement or call.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct Task {
    title: Vec<Option<String>>,
    blocks: Vec<QuestionBlock>,
    /// Safe HTML, without the statement's pixels.
    empty_grid: String,
    /// Safe HTML.
    solved_grid: String,
    /// Whether the empty grid has a picture that the student needs.
    is_fill: bool,
}

/// One piece of a task, as in a trace, but with blanks.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
enum QuestionBlock {
    Algorithm {
        name: &'static str,
    },
    /// A line of text, with a null for each blank.
    Sentence {
        parts: Vec<Option<String>>,
    },
    Table {
        table: Table,
        /// The text of each cell, row after row, with a null for each blank.
        cells: Vec<Option<String>>,
    },
}

/// A cell that the student fills in.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct Blank {
    label: String,
    answer: String,
    explanation: String,
    /// The texts to choose from, or none if the answer is typed.
    choices: Vec<&'static str>,
    is_optional: bool,
    /// How the answer in the query compares.
    #[cfg_attr(test, ts(type = r#""right" | "imprecise" | "wrong" | "missing""#))]
    correctness: &'static str,
}

impl Question {
    /// Makes the question whose `variant` is `offset` values after the script's own, and checks
    /// `answers`, which are in the order of the blanks.
    pub fn new(
        script: &Script,
        options: &RenderOptions,
        offset: u32,
        answers: &[String],
    ) -> Result<Self, Report> {
        let parameter = script.parameters().iter().find(|it| it.name == VARIANT);
        let variant = parameter.and_then(|parameter| value_after(parameter, offset));
        let has_variants = variant.is_some();
        let worksheet = match variant {
            Some(value) => script.with(VARIANT, value)?.worksheet(options)?,
            None => script.worksheet(options)?,
        };
        let answers = answers.iter().map(String::as_str).chain(std::iter::repeat(""));
        Ok(Self {
            listing: worksheet.listing,
            tasks: worksheet.tasks.into_iter().map(Task::new).collect(),
            blanks: worksheet.blanks.into_iter().zip(answers).map(Blank::new).collect(),
            has_variants,
        })
    }
}

/// Returns a later value of a parameter. After its last value comes its first.
fn value_after(parameter: &Parameter, offset: u32) -> Option<ParameterValue> {
    let Parameter { default, choices, .. } = parameter;
    if let Some(index) = choices.iter().position(|it| it == default) {
        return choices.get((index + offset as usize % choices.len()) % choices.len()).cloned();
    }
    let &ParameterValue::Number(default) = default else { return None };
    let step = parameter.step.unwrap_or(1.0);
    let value = default + f64::from(offset) * step;
    let Some(to) = parameter.to.filter(|&to| value > to) else {
        return Some(ParameterValue::Number(value));
    };
    let from = parameter.from.unwrap_or(default);
    Some(ParameterValue::Number((from + (value - from) % (to - from + step)).min(to)))
}

impl Task {
    fn new(task: inspect::Task) -> Self {
        let sentence = |it: &Sentence| QuestionBlock::Sentence { parts: given_texts(&it.parts) };
        let mut blocks = Vec::new();
        for block in task.blocks {
            match block {
                Block::Algorithm { name, setup, .. } => {
                    blocks.push(QuestionBlock::Algorithm { name });
                    blocks.extend(setup.iter().map(sentence));
                }
                Block::Sentence(it) => blocks.push(sentence(&it)),
                Block::Table(table) | Block::Matrix(table) => {
                    let cells = given_texts(table.rows.iter().flatten());
                    blocks.push(QuestionBlock::Table { table: Table::new(table), cells });
                }
                _ => {}
            }
        }
        Self {
            title: given_texts(&task.title.parts),
            blocks,
            empty_grid: task.empty_grid,
            solved_grid: task.solved_grid,
            is_fill: task.is_fill,
        }
    }
}

fn given_texts<'a>(cells: impl IntoIterator<Item = &'a Cell>) -> Vec<Option<String>> {
    cells.into_iter().map(|cell| (cell.role == Role::Given).then(|| cell.text.clone())).collect()
}

impl Blank {
    fn new((blank, typed): (inspect::Blank, &str)) -> Self {
        Self {
            correctness: match blank.check(typed) {
                Correctness::Right => "right",
                Correctness::Imprecise => "imprecise",
                Correctness::Wrong => "wrong",
                Correctness::Missing => "missing",
            },
            choices: blank.choices().to_vec(),
            label: blank.label,
            answer: blank.answer,
            explanation: blank.explanation,
            is_optional: blank.is_optional,
        }
    }
}
