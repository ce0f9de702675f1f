//! Words a question and its starting values as sentences, and decides which values are given.

use super::block::{Cell, Sentence};
use super::earlier_answers::EarlierAnswers;
use crate::lang::diagnostic::{printable, shortened};
use crate::raster::Role;
use crate::trace::pixel_list::PIXELS;
use crate::trace::question::Question;
use crate::trace::table::{Given, Table, VARIABLE};
use crate::trace::value::Value;

/// Starting values share a line until it has this many bytes.
const SHARED_LINE_BYTES: usize = 60;
const MAX_CALL_CHARACTERS: usize = 200;

/// Returns whether a statement's text already has all of a question's values, and if
/// `with_clauses` its styles too.
pub(super) fn is_spelled_out(question: &Question, statement: &str, with_clauses: bool) -> bool {
    let normalized = |text: &str| text.replace(char::is_whitespace, "").to_lowercase();
    let statement = normalized(statement);
    // An operator would change the last value.
    let rest = statement.strip_prefix(&normalized(&question.text));
    let has_clause = |clause: &String| !with_clauses || statement.contains(&normalized(clause));
    rest.is_some_and(|rest| rest.chars().next().is_none_or(char::is_alphabetic))
        && question.clauses.iter().all(has_clause)
}

/// Returns whether every number and point of `value` is in `question`, and not as part of a longer
/// number.
fn states(question: &str, value: &str) -> bool {
    let is_in_number = |character: char| character.is_ascii_digit() || "-.".contains(character);
    let is_stated = |item: &str| {
        question.match_indices(item).any(|(start, _)| {
            !question[..start].ends_with(is_in_number)
                && !question[start + item.len()..].starts_with(is_in_number)
        })
    };
    value.split_inclusive(')').map(str::trim).all(is_stated)
}

/// Returns the lines of a table's starting values. One with a formula has a line of its own, and
/// short ones share. An argument is given only if `question` states it.
pub(super) fn setup_lines(
    table: &Table,
    question: &str,
    earlier_answers: &EarlierAnswers,
    is_worksheet: bool,
) -> Vec<Sentence> {
    let mut lines = Vec::new();
    if let Some(call) = &table.call {
        let call = shortened(call, MAX_CALL_CHARACTERS);
        lines.push(earlier_answers.conceal_in(&format!("in {}", printable(&call))));
    }
    let length = |sentence: &Sentence| sentence.displayed(is_worksheet).len();
    let mut can_share = false;
    for given in table.setup.iter().filter(|given| given.value != Value::Empty) {
        let mut sentence = sentence_of(given, question, is_worksheet);
        let is_plain = given.formula.is_empty() && !(table.is_script() && given.name == PIXELS[0]);
        match lines.last_mut() {
            Some(line)
                if can_share
                    && is_plain
                    && length(line) + length(&sentence) <= SHARED_LINE_BYTES =>
            {
                sentence.parts[0].text.insert_str(0, ", ");
                line.parts.append(&mut sentence.parts);
            }
            _ => lines.push(sentence),
        }
        can_share = is_plain && !matches!(given.value, Value::Reals(_) | Value::Spans(_));
    }
    lines
}

/// Returns one starting value as a sentence. `question` is as for [`setup_lines`].
pub(super) fn sentence_of(given: &Given, question: &str, is_worksheet: bool) -> Sentence {
    let (label, value) = given.question_and_value();
    let role = match given.field {
        None => Role::Answer,
        Some(_) if value.is_empty() => Role::Given,
        Some(field) if field.is_argument && !states(question, &value) => Role::Answer,
        Some(field) => field.role,
    };
    let mut sentence = Sentence::new(label);
    let value = Cell { text: value, role, is_text: true, field: None };
    sentence.parts.push(value.declared_by(given.field.unwrap_or(VARIABLE), is_worksheet));
    sentence
}
