//! Text to a syntax tree. `grammar/scan.pest` is the syntax; the rest builds the tree and explains
//! what does not fit.

pub(crate) mod ast;
mod build;
mod literal;
pub(crate) mod mistakes;
mod operators;
mod survey;
pub(crate) mod tokens;

use std::borrow::Cow;

use pest::Parser;

use crate::base::limits;
use crate::base::parallel;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use ast::Statement;
use grammar::{Grammar, Rule};
use survey::{Batch, Survey};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar/scan.pest"]
    pub(super) struct Grammar;
}

/// A script's statements. Those with mistakes are in it too, as `StatementKind::Broken`.
///
/// pest keeps everything it has matched until it ends, so a long script goes through it in small
/// batches, which stay in the cache and can share the cores.
pub(crate) struct Tree<'a> {
    /// What names in the tree point into: the script, with every character at its own offset or,
    /// next to a pasted zero-width space, close to it.
    pub text: Cow<'a, str>,
    pub body: Body,
}

pub(crate) struct Body {
    survey: Survey,
    /// For each batch; `None` while a plain one waits to be read.
    statements: Vec<Option<Vec<Statement>>>,
    pub mistakes: Vec<Diagnostic>,
}

/// Parses a whole script. Call it, and drop the tree, inside [`parallel::with_deep_stack`].
pub(crate) fn parse(script: &str) -> Tree<'_> {
    parse_where(script, |_| true)
}

/// Like [`parse`], but long runs of plain drawing lines are left for [`Body::consume`] to read.
pub(crate) fn parse_lazily(script: &str) -> Tree<'_> {
    parse_where(script, |batch| !batch.is_plain)
}

fn parse_where(script: &str, is_wanted: fn(&Batch) -> bool) -> Tree<'_> {
    let mut text = tokens::rejoin_words(script);
    let mut survey = survey::survey(&text);
    let mistakes = std::mem::take(&mut survey.faults);
    if !survey.strays.is_empty() {
        // Without its unmatched brackets, the rest of the script can still be checked.
        for stray in &survey.strays {
            text.to_mut().replace_range(stray.range(), "?");
        }
        survey.batches = survey::survey(&text).batches;
    }
    let (mut body, mut statements) =
        (Body { survey, statements: Vec::new(), mistakes }, Vec::new());
    body.read(&text, is_wanted, |batch| statements.push(batch));
    Tree { text, body: Body { statements, ..body } }
}

impl Body {
    /// The statements outside any block that have been read.
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.statements.iter().flatten().flatten()
    }

    /// Hands over every statement in order, reading what is left meanwhile, and gives the mistakes.
    /// So a generated script is never held as a whole tree.
    pub fn consume(mut self, text: &str, mut take: impl FnMut(Statement)) -> Vec<Diagnostic> {
        let mut earlier = std::mem::take(&mut self.statements).into_iter();
        self.survey.batches.truncate(earlier.len());
        self.read(
            text,
            |batch| batch.is_plain,
            |batch| {
                earlier.next().flatten().or(batch).into_iter().flatten().for_each(&mut take);
            },
        );
        self.mistakes
    }

    /// Calls `take` for each batch in order, until there are too many mistakes.
    fn read(
        &mut self,
        text: &str,
        is_wanted: fn(&Batch) -> bool,
        mut take: impl FnMut(Option<Vec<Statement>>),
    ) {
        let Self { survey, mistakes, .. } = self;
        let most = mistakes.len() + limits::DIAGNOSTICS;
        let work = |batch: &Batch| is_wanted(batch).then(|| parse_batch(text, batch.span));
        let _ = parallel::in_order(&survey.batches, work, |_, parsed| {
            let (statements, found) = parsed.unzip();
            let is_new = |mistake: &Diagnostic| !mistake.span().is_some_and(|at| survey.covers(at));
            mistakes.extend(found.into_iter().flatten().filter(is_new));
            take(statements);
            if mistakes.len() > most { Err(()) } else { Ok(()) }
        });
    }
}

type Parsed = (Vec<Statement>, Vec<Diagnostic>);

fn parse_batch(text: &str, batch: Span) -> Parsed {
    match Grammar::parse(Rule::script, &text[batch.range()]) {
        Ok(pairs) => build::statements(text, batch.range().start, pairs.tokens()),
        // The grammar skips what it cannot read, so only a misleading `#` can lead here.
        Err(error) => {
            let (pest::error::InputLocation::Pos(at) | pest::error::InputLocation::Span((at, _))) =
                error.location;
            let at = batch.range().start + at;
            let mistake = Diagnostic::error("the script cannot be read from here on")
                .at(Span::new(at, at), "here")
                .with_hint("check that the brackets match, and put a space after a `#` that starts a comment");
            (Vec::new(), vec![mistake])
        }
    }
}
