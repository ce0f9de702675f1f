//! Everything in the language that has a name, and so can be looked up.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use super::clauses::Parameter;
use super::foreign_calls::ForeignCall;
use super::functions::Function;
use super::keywords::{CONSTANTS, Word};
use super::statements::{StatementSpec, Verb};
use crate::base::color::Color;

/// A part of the language that has an entry in the reference.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Topic {
    Statement(&'static StatementSpec),
    Clause(&'static Parameter),
    Choice(&'static Parameter, &'static str),
    Function(&'static Function),
    Keyword(&'static Word),
    Constant(&'static Word),
    /// An operator, or another form that is written with signs.
    Form(&'static Word),
    Color(&'static str),
    Foreign(&'static ForeignCall),
}

impl Topic {
    /// Returns the named colours, in alphabetical order.
    pub fn colors() -> impl Iterator<Item = Self> {
        static NAMES: LazyLock<BTreeSet<&str>> =
            LazyLock::new(|| Color::names().map(|(name, _)| name).collect());
        NAMES.iter().map(|name| Self::Color(name))
    }

    /// Returns the constant or colour that a name stands for, unless a variable shadows it.
    pub fn value(lexeme: &str) -> Option<Self> {
        let constants = CONSTANTS.iter().map(Self::Constant);
        constants.chain(Self::colors()).find(|topic| lexeme.eq_ignore_ascii_case(topic.name()))
    }

    /// Returns the topic of a clause. That of a style clause is the statement of the same name.
    pub fn clause(clause: &'static Parameter) -> Self {
        let style = super::statement(clause.name).filter(|spec| spec.verb == Verb::Style);
        style.map_or(Self::Clause(clause), Self::Statement)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Statement(statement) => statement.name,
            Self::Clause(clause) => clause.name,
            Self::Choice(_, name) | Self::Color(name) => name,
            Self::Function(function) => function.name,
            Self::Keyword(word) | Self::Constant(word) | Self::Form(word) => word.name,
            Self::Foreign(call) => call.name,
        }
    }
}
