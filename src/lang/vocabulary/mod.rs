//! Every statement, clause, function and keyword, described once.
//!
//! Checking, suggestions, `scan doc`, hover, completion and the manual's reference all read these
//! tables.

pub(crate) mod clauses;
mod foreign_calls;
mod foreign_constants;
mod foreign_hints;
mod forms;
mod functions;
mod keywords;
mod statements;
mod suggest;
mod topic;

pub(crate) use clauses::{Choice, Parameter, Role};
pub(crate) use foreign_calls::{
    ForeignCall, GRAPHICS_H_CALLS, P5_CALLS, foreign_call, foreign_calls,
};
pub(crate) use foreign_constants::{PALETTE, PALETTE_NOTE, enumeration};
pub(crate) use foreign_hints::{hint_for_foreign_call, hint_for_foreign_word, hint_for_method};
pub(crate) use forms::{FORMS, form};
pub(crate) use functions::{Builtin, FUNCTIONS, Function};
pub(crate) use keywords::{CONSTANTS, KEYWORDS, Word, is_reserved};
pub(crate) use statements::{Effect, STATEMENTS, StatementSpec, Values, Verb};
pub(crate) use suggest::{closest, list_of};
pub(crate) use topic::Topic;

/// Other accepted spellings, each with the one that the tables use.
pub(crate) const SPELLINGS: [(&str, &str); 2] = [("colour", "color"), ("centre", "center")];

/// Returns whether `lexeme` is the built-in word `name`, in any letter case or accepted spelling.
#[inline]
pub(crate) fn spells(lexeme: &str, name: &str) -> bool {
    // Every spelling of a word has the same first letter, which rules out most words at once.
    lexeme.bytes().next().map(|first| first.to_ascii_lowercase()) == name.bytes().next()
        && (lexeme.eq_ignore_ascii_case(name)
            || SPELLINGS
                .iter()
                .any(|&(other, canonical)| canonical == name && lexeme.eq_ignore_ascii_case(other)))
}

pub(crate) fn statement(lexeme: &str) -> Option<&'static StatementSpec> {
    STATEMENTS.iter().find(|statement| spells(lexeme, statement.name))
}

pub(crate) fn function(lexeme: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| spells(lexeme, function.name))
}

pub(crate) fn keyword(lexeme: &str) -> Option<&'static Word> {
    KEYWORDS.iter().find(|keyword| spells(lexeme, keyword.name))
}

fn usage(form: &str, example: &str) -> String {
    format!("the form is `{form}`, as in `{example}`")
}
