//! Parses text into statements.
//!
//! `grammar/scan.pest` is the grammar, and `tree` holds what it matched. `build` makes the abstract
//! syntax tree from that, and `recovery` explains the statements that are invalid.

pub(crate) mod ast;
mod batches;
mod build;
mod length;
pub(crate) mod literal;
pub(crate) mod operators;
pub(crate) mod recovery;
pub(crate) mod tree;

use std::borrow::Cow;

use super::source::is_invisible;
pub(crate) use batches::{last_definition, last_use, parse};
pub(crate) use length::oversized_script;
use tree::Rule;

/// Returns the text to parse: each invisible character that splits a word or number is moved to the
/// end of it. The length is unchanged, so offsets also serve for the original.
pub(crate) fn rejoin_words(script: &str) -> Cow<'_, str> {
    if script.is_ascii() || !script.contains(is_invisible) {
        return Cow::Borrowed(script);
    }
    let mut joined = String::with_capacity(script.len());
    let mut held = String::new();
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
