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

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::{limits, parallel};
use ast::Statement;
use grammar::{Grammar, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar/scan.pest"]
    pub(super) struct Grammar;
}

/// A script's statements. Those with mistakes are in it too, as `StatementKind::Broken`.
pub(crate) struct Tree<'a> {
    /// What names in the tree point into: the script, with every character at its own offset or,
    /// next to a pasted zero-width space, close to it.
    pub text: Cow<'a, str>,
    pub batches: Vec<Vec<Statement>>,
    pub mistakes: Vec<Diagnostic>,
}

impl Tree<'_> {
    /// The statements outside any block.
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.batches.iter().flatten()
    }
}

/// Parses a script. Call it, and drop the tree, inside [`parallel::with_deep_stack`].
pub(crate) fn parse(script: &str) -> Tree<'_> {
    let mut text = tokens::rejoin_words(script);
    let mut survey = survey::survey(&text);
    let mut mistakes = std::mem::take(&mut survey.faults);
    if !survey.strays.is_empty() {
        // Without its unmatched brackets, the rest of the script can still be checked.
        for stray in &survey.strays {
            text.to_mut().replace_range(stray.range(), "?");
        }
        survey.batches = survey::survey(&text).batches;
    }
    let explained = |mistake: &Diagnostic| mistake.span().is_some_and(|at| survey.covers(at));
    let mut batches = Vec::new();
    // pest keeps everything it has matched until it ends, so a long script goes through it in small
    // batches, which stay in the cache and can share the cores.
    let _ = parallel::in_order(
        &survey.batches,
        |&batch| parse_batch(&text, batch),
        |_, (statements, found)| {
            batches.push(statements);
            mistakes.extend(found.into_iter().filter(|mistake| !explained(mistake)));
            if mistakes.len() > limits::DIAGNOSTICS { Err(()) } else { Ok(()) }
        },
    );
    Tree { text, batches, mistakes }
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
