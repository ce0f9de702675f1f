//! Every statement, clause, function and keyword, described once.
//!
//! Checking, suggestions, `scan doc`, hover, completion and the manual's reference all read these
//! tables.

pub(crate) mod clauses;
mod elsewhere;
mod foreign;
mod forms;
mod functions;
mod keywords;
mod statements;
mod suggest;
mod topic;

pub(crate) use clauses::{Choice, Parameter, Role};
pub(crate) use elsewhere::{advice_on_call, advice_on_word};
pub(crate) use foreign::{FOREIGN_CALLS, ForeignCall, P5_CALLS};
pub(crate) use forms::{FORMS, form};
pub(crate) use functions::{Builtin, FUNCTIONS, Function};
pub(crate) use keywords::{CONSTANTS, KEYWORDS, Word, is_reserved};
pub(crate) use statements::{Effect, STATEMENTS, StatementSpec, Values, Verb};
pub(crate) use suggest::{closest, list_of};
pub(crate) use topic::Topic;

/// Other accepted spellings, each with the one that the tables use.
pub(crate) const SPELLINGS: [(&str, &str); 2] = [("colour", "color"), ("centre", "center")];

/// Whether `typed` is the built-in word `name`, in any letter case or accepted spelling.
#[inline]
pub(crate) fn spells(typed: &str, name: &str) -> bool {
    // Every spelling of a word has the same first letter, which rules out most words at once.
    typed.bytes().next().map(|first| first.to_ascii_lowercase()) == name.bytes().next()
        && (typed.eq_ignore_ascii_case(name)
            || SPELLINGS
                .iter()
                .any(|&(other, own)| own == name && typed.eq_ignore_ascii_case(other)))
}

pub(crate) fn statement(typed: &str) -> Option<&'static StatementSpec> {
    STATEMENTS.iter().find(|statement| spells(typed, statement.name))
}

pub(crate) fn function(typed: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| spells(typed, function.name))
}

pub(crate) fn keyword(typed: &str) -> Option<&'static Word> {
    KEYWORDS.iter().find(|keyword| spells(typed, keyword.name))
}

pub(crate) fn foreign_call(typed: &str) -> Option<&'static ForeignCall> {
    FOREIGN_CALLS.iter().find(|call| spells(typed, call.name))
}

fn usage(form: &str, example: &str) -> String {
    format!("the form is `{form}`, as in `{example}`")
}
