//! Lists and finds the topics of the manual.

use crate::lang::vocabulary::clauses::STYLE;
use crate::lang::vocabulary::{
    self, CONSTANTS, Effect, FORMS, FUNCTIONS, KEYWORDS, Parameter, STATEMENTS, StatementSpec,
    Topic, Verb,
};

impl Topic {
    /// Returns each topic once. A style clause appears as its statement.
    pub fn all() -> impl Iterator<Item = Self> {
        let choices = |clause: &'static Parameter| {
            clause.choice_names().map(move |name| Self::Choice(clause, name))
        };
        let clauses = distinct_clauses();
        (STATEMENTS.iter().map(Self::Statement))
            .chain(KEYWORDS.iter().map(Self::Keyword))
            .chain(FORMS.iter().map(|(word, _)| Self::Form(word)))
            .chain(FUNCTIONS.iter().map(Self::Function))
            .chain(CONSTANTS.iter().map(Self::Constant))
            .chain(clauses.clone().into_iter().filter(|it| !is_style(it)).map(Self::Clause))
            .chain(clauses.into_iter().flat_map(choices))
            .chain(Self::colors())
            .chain(vocabulary::foreign_calls().map(Self::Foreign))
    }

    /// Returns every topic that a word can mean.
    pub fn named(lexeme: &str) -> Vec<Self> {
        let is_any = |words: &[&str]| words.iter().any(|word| vocabulary::spells(lexeme, word));
        let words = Self::all().filter(|topic| !matches!(topic, Self::Form(_)));
        let named = words.filter(|topic| vocabulary::spells(lexeme, topic.name()));
        named
            .chain(vocabulary::form(lexeme).map(Self::Form))
            .chain(Self::keyword("for").filter(|_| is_any(&["in", "to", "step", "loop", "loops"])))
            .chain(Self::keyword("while").filter(|_| is_any(&["loop", "loops"])))
            .collect()
    }

    pub fn keyword(lexeme: &str) -> Option<Self> {
        vocabulary::keyword(lexeme).map(Self::Keyword)
    }

    pub fn section(self) -> Section {
        match self {
            Self::Statement(statement) => match statement.verb.effect() {
                Effect::Drawing => Section::Drawing,
                Effect::Style => Section::Style,
                Effect::Transform => Section::Transforms,
                Effect::Run => Section::Canvas,
            },
            Self::Clause(_) => Section::Clauses,
            Self::Choice(..) => Section::Choices,
            Self::Function(_) => Section::Functions,
            Self::Keyword(_) => Section::Keywords,
            Self::Form(_) => Section::Forms,
            Self::Constant(_) => Section::Constants,
            Self::Color(_) => Section::Colors,
            Self::Foreign(_) => Section::Foreign,
        }
    }
}

/// A section of the reference.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Section {
    Drawing,
    Style,
    Transforms,
    Canvas,
    Clauses,
    Choices,
    Keywords,
    Forms,
    Functions,
    Constants,
    Colors,
    Foreign,
}

impl Section {
    /// The sections that hold the language's own words, in order.
    pub const MAIN: [Self; 10] = [
        Self::Drawing,
        Self::Style,
        Self::Transforms,
        Self::Canvas,
        Self::Clauses,
        Self::Choices,
        Self::Keywords,
        Self::Forms,
        Self::Functions,
        Self::Constants,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Drawing => "Drawing",
            Self::Style => "Style",
            Self::Transforms => "Transforms and clipping",
            Self::Canvas => "Canvas and output",
            Self::Clauses => "Clauses",
            Self::Choices => "Choices",
            Self::Keywords => "Keywords",
            Self::Forms => "Operators and forms",
            Self::Functions => "Functions",
            Self::Constants => "Constants",
            Self::Colors => "Colours",
            Self::Foreign => "From graphics.h, OpenGL and C",
        }
    }

    pub fn topics(self) -> impl Iterator<Item = Topic> {
        Topic::all().filter(move |topic| topic.section() == self)
    }
}

/// Returns the statements that take a clause, apart from the style statements.
pub(super) fn statements_with(clause: &Parameter) -> impl Iterator<Item = &'static StatementSpec> {
    let shapes = STATEMENTS.iter().filter(|statement| statement.verb != Verb::Style);
    shapes.filter(move |statement| statement.clauses().any(|other| is_same(other, clause)))
}

pub(super) fn is_style(clause: &Parameter) -> bool {
    STYLE.iter().any(|style| style.name == clause.name)
}

/// Returns whether two clauses are the same. One word may be several, as `using` is for lines and
/// for circles.
fn is_same(a: &Parameter, b: &Parameter) -> bool {
    (a.name, a.role, a.summary) == (b.name, b.role, b.summary)
}

fn distinct_clauses() -> Vec<&'static Parameter> {
    let mut distinct: Vec<&Parameter> = Vec::new();
    for clause in STATEMENTS.iter().flat_map(StatementSpec::clauses) {
        if !distinct.iter().any(|other| is_same(other, clause)) {
            distinct.push(clause);
        }
    }
    distinct
}
