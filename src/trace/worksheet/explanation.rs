//! Names each blank of a task, and puts the table's values into its rule.

use super::typed::{Token, normalized, tokens};
use super::{Blank, Task};
use crate::raster::field::AnswerForm;
use crate::raster::rule::{Rule, Values};
use crate::trace::layout::{Block, Cell, Role, Sentence, TextTable};

const GENERAL_RULE: &str = "Work this out from the question, and from your answers above.";

/// Returns a task's blanks in the order of its cells.
pub(super) fn blanks_of(task: &Task) -> Vec<Blank> {
    let mut blanks = Vec::new();
    Context::default().add_sentence(&task.title, &mut blanks);
    for run in task.blocks.chunk_by(|_, next| !matches!(next, Block::Algorithm { .. })) {
        let starting_values = starting_values(run);
        let main_rows: Vec<_> = run.iter().flat_map(main_rows).map(Vec::as_slice).collect();
        let mut context =
            Context { starting_values: &starting_values, rows: &main_rows, row: None };
        for block in run {
            match block {
                Block::Algorithm { setup, .. } => {
                    setup.iter().for_each(|line| context.add_sentence(line, &mut blanks));
                }
                Block::Sentence(sentence) => context.add_sentence(sentence, &mut blanks),
                Block::Table(table) if table.caption.is_none() => {
                    context.add_rows(table, &mut blanks);
                }
                Block::Table(table) | Block::Matrix(table) => {
                    let rows: Vec<_> = table.rows.iter().map(Vec::as_slice).collect();
                    Context { rows: &rows, row: None, ..context }.add_rows(table, &mut blanks);
                }
                _ => {}
            }
        }
    }
    blanks
}

fn main_rows(block: &Block) -> &[Vec<Cell>] {
    match block {
        Block::Table(table) if table.caption.is_none() => &table.rows,
        _ => &[],
    }
}

struct StartingValue<'a> {
    key: &'static str,
    formula: &'a str,
    value: &'a str,
}

/// Returns the values of one run that are outside its tables.
fn starting_values(run: &[Block]) -> Vec<StartingValue<'_>> {
    let mut values = Vec::new();
    for block in run {
        let sentences = match block {
            Block::Algorithm { setup, .. } => &setup[..],
            Block::Sentence(sentence) => std::slice::from_ref(sentence),
            Block::Matrix(matrix) => {
                values.extend(matrix.rows.iter().flatten().map(|it| StartingValue::new("", it)));
                continue;
            }
            _ => continue,
        };
        let pairs = sentences.iter().flat_map(|sentence| sentence.parts.windows(2));
        values.extend(pairs.map(|pair| StartingValue::new(&pair[0].text, &pair[1])));
    }
    values
}

impl<'a> StartingValue<'a> {
    /// `lead_in` is the text before the value, as in "p₀ = 2dy − dx = ".
    fn new(lead_in: &'a str, cell: &'a Cell) -> Self {
        let formula = lead_in.split(" = ").nth(1).unwrap_or_default();
        Self { key: key_of(cell), formula, value: result_of(cell) }
    }
}

fn key_of(cell: &Cell) -> &'static str {
    cell.field.as_ref().map_or("", |field| field.key)
}

/// Returns a cell's text without any working that leads up to its result.
fn result_of(cell: &Cell) -> &str {
    match (&cell.field, cell.text.rsplit_once(" = ")) {
        (Some(field), Some((_, result))) if !field.is_verbatim => result,
        _ => &cell.text,
    }
}

/// A place in one run of an algorithm.
#[derive(Clone, Copy, Default)]
struct Context<'a> {
    starting_values: &'a [StartingValue<'a>],
    rows: &'a [&'a [Cell]],
    /// The index of the latest row that has been reached.
    row: Option<usize>,
}

impl Context<'_> {
    fn add_sentence(&self, sentence: &Sentence, blanks: &mut Vec<Blank>) {
        for pair in sentence.parts.windows(2).filter(|pair| pair[1].role == Role::Answer) {
            let name = pair[0].text.split(" = ").next().unwrap_or_default();
            let label = name.trim_matches([',', ':', ' ', '(']);
            let label = if label.is_empty() { "point" } else { label };
            let formula = StartingValue::new(&pair[0].text, &pair[1]).formula;
            blanks.push(self.blank(&pair[1], label.to_owned(), formula));
        }
    }

    fn add_rows(&mut self, table: &TextTable, blanks: &mut Vec<Blank>) {
        let first_index = self.row.map_or(0, |row| row + 1);
        let rows = table.rows.iter().zip(places_of(table, first_index));
        for ((cells, place), index) in rows.zip(first_index..) {
            self.row = Some(index);
            for (column, cell) in cells.iter().enumerate().filter(|it| it.1.role == Role::Answer) {
                let heading = table.headings.get(column).cloned();
                let heading = heading.unwrap_or_else(|| format!("column {}", column + 1));
                blanks.push(self.blank(cell, format!("{heading} ({place})"), ""));
            }
        }
    }

    fn blank(&self, cell: &Cell, label: String, formula: &str) -> Blank {
        let field = cell.field.as_deref();
        let rule = match field.and_then(|field| field.rule) {
            Some(Rule::Fixed(sentence)) => sentence.to_owned(),
            Some(Rule::PerRow(sentence_for)) => sentence_for(self),
            None if formula.is_empty() => GENERAL_RULE.to_owned(),
            None => self.formula_rule(formula),
        };
        Blank {
            label,
            answer: result_of(cell).to_owned(),
            explanation: self.filled_in(&rule),
            is_optional: field.is_some_and(|field| field.is_optional),
            form: field.map_or(AnswerForm::Sequence, |field| field.form),
        }
    }

    /// Words a formula with the starting values that it names.
    fn formula_rule(&self, formula: &str) -> String {
        let names: Vec<_> = formula.split(|it: char| !it.is_ascii_alphabetic()).collect();
        let named =
            self.starting_values.iter().filter(|it| !it.key.is_empty() && names.contains(&it.key));
        let values: Vec<_> = named.map(|it| format!("{} = {}", it.key, it.value)).collect();
        if values.is_empty() {
            format!("Work out {formula}.")
        } else {
            format!("Work out {formula}, where {}.", values.join(" and "))
        }
    }

    /// Replaces each name in braces by its value. A negative number after an operator gets brackets.
    fn filled_in(&self, rule: &str) -> String {
        let mut pieces = rule.split(['{', '}']);
        let mut text = pieces.next().unwrap_or_default().to_owned();
        while let (Some(name), Some(after)) = (pieces.next(), pieces.next()) {
            let value = self.text(name);
            if value.is_empty() {
                text += "none";
            } else if value.starts_with('-') && text.trim_end().ends_with(['+', '−', '·', '/', '±'])
            {
                text.extend(["(", value, ")"]);
            } else {
                text += value;
            }
            text += after;
        }
        with_minus_signs(&text)
    }

    fn cell(&self, row: Option<usize>, key: &str) -> Option<&str> {
        let cells = self.rows.get(row?)?;
        cells.iter().find(|cell| key_of(cell) == key).map(|cell| &*cell.text)
    }

    fn starting_value(&self, key: &str) -> Option<&StartingValue<'_>> {
        self.starting_values.iter().find(|it| it.key == key)
    }

    fn value(&self, name: &str) -> Option<&str> {
        match name.split_once(' ') {
            Some(("previous", key)) => self.cell(self.row?.checked_sub(1), key),
            Some(("first", key)) => self.cell(Some(0), key),
            Some(("last", key)) => self.cell(self.rows.len().checked_sub(1), key),
            Some((_, key)) => Some(self.starting_value(key)?.value),
            None => self.cell(self.row, name).or_else(|| Some(self.starting_value(name)?.value)),
        }
    }
}

impl Values for Context<'_> {
    fn text(&self, name: &str) -> &str {
        let coordinate = |key, index| self.value(key)?.split(['(', ',', ')']).nth(index);
        let text = match name.split_once('.') {
            Some((key, "x")) => coordinate(key, 1),
            Some((key, "y")) => coordinate(key, 2),
            Some((key, _)) => self.starting_value(key).map(|it| it.formula),
            None => self.value(name),
        };
        text.unwrap_or_default().trim()
    }

    fn numbers(&self, name: &str) -> Vec<f64> {
        tokens(&normalized(self.text(name))).iter().filter_map(Token::number).collect()
    }
}

/// Names a table's rows, as in "k = 2". A row with no name of its own gets its number.
fn places_of(table: &TextTable, first_index: usize) -> Vec<String> {
    let is_name = |cell: &Cell| cell.field.as_ref().is_some_and(|it| it.is_row_name);
    let name_of = |cells: &Vec<Cell>| {
        let named =
            table.headings.iter().zip(cells).filter(|(_, it)| is_name(it) && !it.text.is_empty());
        let names: Vec<_> = named.map(|(heading, it)| format!("{heading} = {}", it.text)).collect();
        names.join(", ")
    };
    let names: Vec<_> = table.rows.iter().map(name_of).collect();
    let are_repeated = names.windows(2).any(|pair| pair[0] == pair[1]);
    let place = |(name, number): (String, usize)| match &table.caption {
        _ if !name.is_empty() && !are_repeated => name,
        Some(caption) => format!("{caption}, row {number}"),
        None => format!("row {number}"),
    };
    names.into_iter().zip(first_index + 1..).map(place).collect()
}

/// Replaces each hyphen before a digit by a minus sign.
fn with_minus_signs(text: &str) -> String {
    let is_sign = |at: usize| text[at + 1..].starts_with(|it: char| it.is_ascii_digit());
    text.char_indices().map(|(at, it)| if it == '-' && is_sign(at) { '−' } else { it }).collect()
}
