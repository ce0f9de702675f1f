//! Takes the answers out of a trace's starting values and notes, for a worksheet.

use crate::inspect::{Given, Note, Table, Value};

/// Starting values that say which variant of an algorithm to run.
const SETTINGS: [&str; 9] =
    ["bits", "rule", "kind", "connect", "lines", "samples", "step", "steps", "degree"];
/// Starting values that may be part of the question. Any other is an answer.
#[rustfmt::skip]
const ARGUMENTS: [&str; 15] = [
    "center", "r", "a", "b", "t", "min", "max", "window", "polygon", "points", "point", "seed",
    "depth", "size", "width",
];
/// The column of transformed vertices that belongs to the question.
pub(super) const GIVEN_COLUMN: &str = "before";

/// Room to write an answer in.
pub(super) fn gap() -> Value {
    Value::Text("_".repeat(10))
}

/// An argument stays only if the statement spells it out, since it may be an earlier answer.
pub(super) fn clear_setup(table: &mut Table, statement: &str) {
    let bare = |text: &str| text.replace([' ', ','], "");
    let (is_script, statement) = (table.is_script(), bare(statement));
    for given in table.setup.iter_mut().filter(|given| given.value != Value::Empty) {
        let is_written = || statement.contains(&bare(&given.value.to_string()));
        let name = &*given.name;
        let is_asked = SETTINGS.contains(&name) || ARGUMENTS.contains(&name) && is_written();
        if is_script || !given.formula.is_empty() || !is_asked {
            given.value = gap();
        }
    }
}

/// A later stage's formula goes on to put in the numbers at which the stage before ended.
pub(super) fn cleared(note: &Note) -> Option<Note> {
    let Note::Given(given) = note else { return None };
    let mut given: Given = given.clone();
    given.formula.truncate(given.formula.find(" = ").unwrap_or(given.formula.len()));
    given.value = gap();
    Some(Note::Given(given))
}
