//! Explains a statement that does not fit the grammar, in the terms of whoever typed it.

mod habits;
mod rewrite;
mod walk;

use super::tokens::{Kind, Token, tokens_in};
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::vocabulary::{self, KEYWORDS, Parameter, STATEMENTS};

pub(crate) use rewrite::{foreign_call, misshapen};

/// Bounds the memory that one enormous statement can take.
const MOST_TOKENS: usize = 1 << 21;

/// A broken statement, as its tokens up to any block.
struct Attempt<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    has_block: bool,
}

impl<'a> Attempt<'a> {
    fn new(text: &'a str, statement: Span) -> Self {
        let mut all = tokens_in(text, statement)
            .filter(|token| !token.is_trivia() && token.kind != Kind::LineEnd);
        let mut has_block = false;
        let before_block = |token: &Token<'_>| {
            has_block = token.is("{");
            !has_block
        };
        let tokens = all.by_ref().take_while(before_block).take(MOST_TOKENS).collect();
        Self { text, tokens, has_block }
    }

    fn span(&self) -> Span {
        span_of(&self.tokens)
    }

    /// Offers the whole statement, with one part of it replaced.
    fn correct(&self, mistake: Diagnostic, part: Span, replacement: &str) -> Diagnostic {
        let (whole, part) = (self.span().range(), part.range());
        let (before, after) =
            (&self.text[whole.start..part.start], &self.text[part.end..whole.end]);
        let before = if replacement.starts_with(' ') { before.trim_end() } else { before };
        let after = if replacement.ends_with(' ') { after.trim_start() } else { after };
        mistake.offering(self.span(), format!("{before}{replacement}{after}"))
    }

    fn source(&self, tokens: &[Token<'_>]) -> &'a str {
        &self.text[span_of(tokens).range()]
    }
}

fn span_of(tokens: &[Token<'_>]) -> Span {
    tokens
        .first()
        .zip(tokens.last())
        .map_or_else(Span::default, |(first, last)| first.span.to(last.span))
}

pub(super) fn explain(text: &str, statement: Span) -> Diagnostic {
    let mut attempt = Attempt::new(text, statement);
    if attempt.tokens.len() == MOST_TOKENS {
        return unreadable(statement);
    }
    if attempt.tokens.len() > 1 && attempt.tokens[0].is("else") && attempt.tokens[1].is("if") {
        // If the rest is sound, then it is the `else` that is out of place.
        let otherwise = attempt.tokens.remove(0);
        return habits::recognise(&attempt)
            .or_else(|| walk::first_fault(&attempt))
            .unwrap_or_else(|| lone_else(otherwise));
    }
    let Some(&first) = attempt.tokens.first() else {
        return Diagnostic::error("this block belongs to no statement")
            .at(Span { end: statement.start + 1, ..statement }, "nothing leads to it")
            .with_hint(
                "a block follows `if`, `for`, `while` or `def`; on its own it is `group { … }`",
            );
    };
    if first.is("else") && attempt.tokens.len() == 1 && attempt.has_block {
        return lone_else(first);
    }
    let is_call = attempt.tokens.get(1).is_some_and(|next| next.is("("))
        && vocabulary::statement(first.text).is_none();
    let explained = is_call.then(|| foreign_call(text, statement)).flatten();
    let explained =
        explained.or_else(|| habits::filler_word(&attempt)).or_else(|| misshapen(text, statement));
    let explained = explained.or_else(|| habits::recognise(&attempt));
    let explained = explained
        .or_else(|| underlying_slip(text, statement))
        .or_else(|| decimal_comma(text, statement));
    explained.or_else(|| walk::first_fault(&attempt)).unwrap_or_else(|| unreadable(attempt.span()))
}

fn unreadable(statement: Span) -> Diagnostic {
    Diagnostic::error("this is not a statement")
        .at(statement, "cannot be read")
        .with_hint("`scan doc` lists the statements and their forms")
}

/// For a faulty statement: a slip that may well parse, and is the cause of whatever else is wrong.
pub(crate) fn underlying_slip(text: &str, statement: Span) -> Option<Diagnostic> {
    let attempt = Attempt::new(text, statement);
    [carried_on, habits::filler_word, habits::bare_color].iter().find_map(|rule| rule(&attempt))
}

/// A trailing comma or operator has dragged the next statement into this one.
fn carried_on(attempt: &Attempt<'_>) -> Option<Diagnostic> {
    let starts_statement = |word: &Token<'_>| {
        vocabulary::statement(word.text).is_some()
            || ["let", "if", "for", "while", "def"].iter().any(|other| word.is(other))
    };
    let pair = attempt.tokens.windows(2).find(|pair| {
        matches!(pair[0].kind, Kind::Comma | Kind::Sign)
            && attempt.text[pair[0].span.range().end..pair[1].span.range().start]
                .contains(['\n', '\r'])
            && starts_statement(&pair[1])
    })?;
    Some(
        Diagnostic::error(format!("a value is missing after `{}`", pair[0].text))
            .at(pair[0].span, "this carries the statement on to the next line")
            .with_hint("add the value, or remove this sign"),
    )
}

/// For `radius 2,5`: a lone comma between digits, outside brackets.
pub(crate) fn decimal_comma(text: &str, statement: Span) -> Option<Diagnostic> {
    let attempt = Attempt::new(text, statement);
    let mut depth = 0;
    let mut commas = attempt.tokens.windows(3).filter(|three| {
        depth += i32::from(three[0].kind == Kind::Open) - i32::from(three[0].kind == Kind::Close);
        depth == 0 && three[1].is(",")
    });
    let only = commas.next().filter(|three| is_decimal_comma(three) && commas.next().is_none())?;
    let error = Diagnostic::error("decimals take a point, not a comma")
        .at(span_of(only), "this reads as two numbers");
    Some(attempt.correct(error, only[1].span, "."))
}

/// Whether three tokens are like `2,5`.
pub(crate) fn is_decimal_comma(three: &[Token<'_>]) -> bool {
    let is_whole = |token: &Token<'_>| token.text.bytes().all(|digit| digit.is_ascii_digit());
    matches!(three, [whole, comma, fraction]
        if is_whole(whole) && comma.is(",") && is_whole(fraction) && whole.span.end + 1 == fraction.span.start)
}

/// For a word that starts a new statement in the middle of another.
fn run_together(typed: &str, word: Span) -> Option<Diagnostic> {
    let is_clause_too = STATEMENTS.iter().any(|known| known.clause(typed).is_some());
    let starts_one = vocabulary::statement(typed).is_some()
        || KEYWORDS.iter().any(|keyword| vocabulary::spells(typed, keyword.name));
    (starts_one && !is_clause_too).then(|| {
        Diagnostic::error("two statements have run together")
            .at(word, "the second starts here")
            .with_hint("start it on a new line, or put a `;` before it")
            .with_fix(Span { end: word.start, ..word }, "; ")
    })
}

fn lone_else(word: Token<'_>) -> Diagnostic {
    Diagnostic::error("this `else` follows no `if`")
        .at(word.span, "nothing to be the alternative to")
        .with_hint("it must come straight after the `}` of an `if`, with no `;` between")
}

pub(super) fn nested_too_deeply(what: &str, at: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} are nested deeper than the limit of {}", limits::NESTING))
        .at(at, "one level too deep")
        .with_hint("check that each one is closed, or move the inner part to a `let` or a `def`")
}

/// The statement or keyword that a word was probably meant to be.
pub(crate) fn intended_statement(typed: &str) -> Option<&'static str> {
    let known =
        STATEMENTS.iter().map(|known| known.name).chain(KEYWORDS.iter().map(|known| known.name));
    habits::synonym(typed).or_else(|| vocabulary::closest(typed, known))
}

/// For a word that starts a statement and is not one.
pub(crate) fn unknown_statement(text: &str, word: Span, statement: Span) -> Diagnostic {
    if let Some(mistake) = foreign_call(text, statement) {
        return mistake;
    }
    let typed = &text[word.range()];
    let error = Diagnostic::error(format!("there is no statement `{}`", brief(typed)))
        .at(word, "unknown statement");
    let owners: Vec<_> =
        STATEMENTS.iter().filter_map(|known| Some((known, known.clause(typed)?))).collect();
    if let [(owner, clause)] = owners[..] {
        let Parameter { name, sample, .. } = clause;
        error.with_hint(format!(
            "`{name}` is a clause, and goes on its statement's line: `{} {name} {sample}`",
            owner.form
        ))
    } else if !owners.is_empty() {
        error.with_hint(format!(
            "`{typed}` is a clause: put it on the same line as the statement that it belongs to"
        ))
    } else if let Some(meant) = intended_statement(typed) {
        error.suggesting(word, meant)
    } else if let Some(function) = vocabulary::function(typed) {
        error.with_hint(format!("`{}` is a function: {}", function.name, function.usage()))
    } else {
        error.with_hint(
            "`scan doc` lists the statements; a function of your own is called as `name(…)`",
        )
    }
}

/// For a word in the place of a clause that `known` does not take.
pub(crate) fn unknown_clause(known: &vocabulary::Statement, typed: &str, word: Span) -> Diagnostic {
    if let Some(mistake) = run_together(typed, word) {
        return mistake;
    }
    let own = known.clauses().map(|clause| clause.name);
    let takes = match own.clone().next() {
        Some(_) => format!("`{}` takes {}", known.name, vocabulary::list_of(own.clone(), "and")),
        None => format!("`{}` takes no clauses: {}", known.name, known.usage()),
    };
    if STATEMENTS.iter().any(|other| other.clause(typed).is_some()) {
        let hint = match (known.name, typed.to_ascii_lowercase().as_str()) {
            ("fill", "fill") => "the `fill` statement paints in `color`".to_owned(),
            ("arc", "fill") => "an arc has no inside: `sector` has one".to_owned(),
            ("polyline", "fill") => "a polyline has no inside: `polygon` has one".to_owned(),
            (_, "fill") if known.verb == vocabulary::Verb::Style => {
                "`fill` is not a style: give it to each shape, as in `circle C radius R fill red`"
                    .to_owned()
            }
            _ => takes,
        };
        return Diagnostic::error(format!("`{typed}` cannot affect `{}`", known.name))
            .at(word, "does not apply here")
            .with_hint(hint);
    }
    let error = Diagnostic::error(format!("`{}` has no clause `{}`", known.name, brief(typed)))
        .at(word, "unknown clause");
    let synonym = habits::synonym(typed).filter(|meant| known.clause(meant).is_some());
    match synonym.or_else(|| vocabulary::closest(typed, own)) {
        Some(meant) => error.suggesting(word, meant),
        None => error.with_hint(takes),
    }
}
