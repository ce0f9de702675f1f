//! What may be typed at a place. It reads tokens, since the line is seldom finished.

use crate::base::span::Span;
use crate::editor::topic::FOR_WORDS;
use crate::lang::syntax::tokens::{Kind, Token, tokens};
use crate::lang::vocabulary::{self, Parameter, Statement, Values, Verb, clauses};

pub(super) enum Context {
    /// A comment, string, number or new name.
    Nothing,
    Statement {
        after_block: bool,
    },
    Value {
        /// What the value is for, if that is known.
        parameter: Option<&'static Parameter>,
        /// Whether it would be the whole value, and not follow an operator or bracket.
        is_whole: bool,
    },
    Clauses(Vec<&'static Parameter>),
    Words(&'static [&'static str]),
}

/// The word that is being typed, which may be empty, and what fits in its place.
pub(super) fn at(text: &str, offset: usize) -> (Span, Context) {
    let mut word = Span::new(offset, offset);
    let (mut statement, mut after_block) = (Vec::<Token<'_>>::new(), false);
    let (mut rest, mut on_new_line) = (tokens(text).peekable(), false);
    while let Some(token) = rest.next_if(|token| token.span.range().start <= offset) {
        let bytes = token.span.range();
        let is_touched = offset <= bytes.end;
        if on_new_line && token.kind == Kind::Word && starts_afresh(&statement, token) {
            statement.clear();
        }
        match token.kind {
            Kind::Word if is_touched => {
                word = token.span;
                break;
            }
            _ if offset == bytes.start => break,
            Kind::Comment if offset == bytes.end && token.text.starts_with("/*") => {}
            Kind::Comment
            | Kind::UnclosedComment
            | Kind::String
            | Kind::UnclosedString
            | Kind::Number
            | Kind::Color
                if is_touched =>
            {
                return (word, Context::Nothing);
            }
            Kind::Comment | Kind::UnclosedComment => {}
            Kind::Continuation => on_new_line = true,
            Kind::LineEnd => statement.clear(),
            _ if token.is(";") || token.is("{") || token.is("}") => {
                statement.clear();
                after_block = token.is("}");
            }
            _ => {
                statement.push(token);
                (after_block, on_new_line) = (false, false);
            }
        }
    }
    let line = text[word.range().end..].split(['\n', '\r', ';', '}']).next().unwrap_or_default();
    let later = tokens(line).filter(|token| token.kind == Kind::Word);
    let context = match &statement[..] {
        [] => Context::Statement { after_block },
        typed => within(typed, later.collect()),
    };
    (word, context)
}

/// After a bracket that was never closed, a line that cannot go on with it is a new statement.
fn starts_afresh(statement: &[Token<'_>], word: Token<'_>) -> bool {
    let is_waiting = |last: &Token<'_>| {
        matches!(last.kind, Kind::Open | Kind::Comma | Kind::Sign) || is_logic(last)
    };
    !is_logic(&word) && !statement.last().is_some_and(is_waiting)
}

fn is_logic(token: &Token<'_>) -> bool {
    token.is("and") || token.is("or") || token.is("not")
}

/// `later` holds the words after the cursor.
fn within(typed: &[Token<'_>], later: Vec<Token<'_>>) -> Context {
    match typed {
        [.., base, dot] if dot.kind == Kind::Dot && base.is("canvas") => {
            Context::Words(&["width", "height"])
        }
        [.., dot] if dot.kind == Kind::Dot => Context::Words(&["x", "y"]),
        [first] if first.is("else") => Context::Words(&["if"]),
        [first, rest @ ..] if first.is("else") => within(rest, later),
        [first, _] if first.is("for") => Context::Words(&FOR_WORDS[..1]),
        [first] | [first, _] if first.is("let") || first.is("for") => Context::Nothing,
        [first, ..] if first.is("def") => Context::Nothing,
        [first] if first.is("break") || first.is("continue") => Context::Nothing,
        [first, rest @ ..] => {
            let is_assignment = rest.iter().any(|token| {
                token.text.ends_with('=') && !["==", "!=", "<=", ">="].contains(&token.text)
            });
            let known = vocabulary::statement(first.text).filter(|_| !is_assignment);
            let mut reader = Reader::new(known);
            let skipped = if first.is("for") { 2 } else { 0 };
            rest.iter().skip(skipped).for_each(|token| reader.read(token));
            reader.context(first, &later)
        }
        [] => Context::Nothing,
    }
}

/// Follows the values and clauses after a statement's first word.
struct Reader<'a> {
    known: Option<&'static Statement>,
    clauses: Vec<&'a str>,
    /// How many values before the clauses are finished.
    values: usize,
    /// For each open bracket, whether it is that of a call.
    brackets: Vec<bool>,
    after: After,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    /// The word of a statement or clause, or the comma between two of its values.
    Start,
    Operator,
    Name,
    OtherValue,
}

impl<'a> Reader<'a> {
    fn new(known: Option<&'static Statement>) -> Self {
        Self { known, clauses: Vec::new(), values: 0, brackets: Vec::new(), after: After::Start }
    }

    fn wants_value(&self) -> bool {
        matches!(self.after, After::Start | After::Operator)
    }

    fn read(&mut self, token: &Token<'a>) {
        self.after = match token.kind {
            Kind::Open => {
                self.brackets.push(self.after == After::Name);
                After::Operator
            }
            Kind::Close => {
                self.brackets.pop();
                After::OtherValue
            }
            Kind::Comma if self.brackets.is_empty() => {
                self.values += 1;
                After::Start
            }
            Kind::Comma | Kind::Sign | Kind::Dot => After::Operator,
            Kind::Word if is_logic(token) => After::Operator,
            Kind::Word if self.wants_value() || !self.brackets.is_empty() => After::Name,
            Kind::Word => {
                self.clauses.push(token.text);
                After::Start
            }
            _ => After::OtherValue,
        };
    }

    fn context(&self, first: &Token<'_>, later: &[Token<'_>]) -> Context {
        if self.wants_value() {
            let parameter = self.parameter().filter(|_| !self.brackets.contains(&true));
            return Context::Value { parameter, is_whole: self.after == After::Start };
        }
        match self.known {
            _ if first.is("for") && self.brackets.is_empty() => {
                let next = self.clauses.len() + 1;
                Context::Words(FOR_WORDS.get(next..=next).unwrap_or_default())
            }
            Some(known) if !matches!(known.values, Values::Any) => {
                let own_word = (known.verb == Verb::Style).then_some(known.name);
                let given = self.clauses.iter().copied().chain(later.iter().map(|it| it.text));
                let given: Vec<_> = given.chain(own_word).collect();
                let is_open = |clause: &&Parameter| {
                    self.brackets.is_empty()
                        && !given.iter().any(|word| vocabulary::spells(word, clause.name))
                };
                Context::Clauses(known.clauses().filter(is_open).collect())
            }
            _ => Context::Words(&["and", "or"]),
        }
    }

    fn parameter(&self) -> Option<&'static Parameter> {
        let known = self.known?;
        match (self.clauses.last(), &known.values) {
            (Some(word), _) => known.clause(word),
            (None, Values::Fixed(wanted)) => wanted.get(self.values).copied(),
            (None, Values::Segment | Values::Points { .. }) => Some(&clauses::EACH_POINT),
            (None, Values::Any) => None,
        }
    }
}
