//! Words an algorithm's starting values as sentences, and decides which of them are given.

use super::block::Sentence;
use crate::lang::diagnostic::{printable, shortened};
use crate::raster::Role;
use crate::trace::pixel_list::PIXELS;
use crate::trace::table::{Given, Table};
use crate::trace::value::Value;

/// Starting values share a line until it has this many bytes.
const SHARED_LINE_BYTES: usize = 60;
const MAX_CALL_CHARACTERS: usize = 200;

/// Returns text without its spaces and commas, so that values match however they are spaced.
pub(super) fn without_separators(text: &str) -> String {
    text.replace([' ', ','], "")
}

/// Returns the lines of a table's starting values. One with a formula has a line of its own, and
/// short ones share. `statement` is the statement's text [`without_separators`].
pub(super) fn setup_lines(table: &Table, statement: &str, is_worksheet: bool) -> Vec<Sentence> {
    let mut lines = Vec::new();
    if let Some(call) = &table.call {
        let call = shortened(call, MAX_CALL_CHARACTERS);
        lines.push(Sentence::new(format!("in {}", printable(&call))));
    }
    let length = |sentence: &Sentence| sentence.displayed(is_worksheet).len();
    let mut can_share = false;
    for given in table.setup.iter().filter(|given| given.value != Value::Empty) {
        let mut sentence = sentence_of(given, statement);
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

/// Returns one starting value as a sentence. `statement` is as for [`setup_lines`].
pub(super) fn sentence_of(given: &Given, statement: &str) -> Sentence {
    let (question, value) = given.question_and_value();
    let role = match given.field {
        None => Role::Answer,
        Some(_) if value.is_empty() => Role::Given,
        Some(field) if field.is_argument && !statement.contains(&without_separators(&value)) => {
            Role::Answer
        }
        Some(field) => field.role,
    };
    Sentence::new(question).with_part(value, role)
}
