//! Text to statements. `grammar/scan.pest` is the syntax, and `tree` holds what it matched; `build`
//! makes the statements from that, and `recovery` explains those that are broken.

pub(crate) mod ast;
mod build;
pub(crate) mod literal;
pub(crate) mod operators;
pub(crate) mod recovery;
mod split;
pub(crate) mod tree;

use std::borrow::Cow;

use super::source::is_invisible;
pub(crate) use split::{last_definition, last_use, parse};
use tree::Rule;

/// What is parsed in place of a script: each invisible character that splits a word or number is
/// moved to the end of it. The text keeps its length, so its offsets also serve for the original.
pub(crate) fn rejoin_words(script: &str) -> Cow<'_, str> {
    if script.is_ascii() || !script.contains(is_invisible) {
        return Cow::Borrowed(script);
    }
    let (mut joined, mut held) = (String::with_capacity(script.len()), String::new());
    let in_word = |character: char| {
        matches!(character, '.' | '#')
            || (!is_invisible(character) && tree::is(Rule::word_part, character))
    };
    for character in script.chars() {
        if is_invisible(character) && joined.ends_with(in_word) {
            // Unicode counts the joiners as parts of a word, but not the zero-width space.
            held.push(if character.len_utf8() == 3 { '\u{200b}' } else { character });
            continue;
        }
        if !held.is_empty() && !in_word(character) {
            joined.extend(held.drain(..));
        }
        joined.push(character);
    }
    Cow::Owned(joined + &held)
}
