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
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use pest::Parser;

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::Span;
use ast::Statement;
use grammar::{Grammar, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar/scan.pest"]
    pub(super) struct Grammar;
}

/// Room for the deepest nesting that the limits allow, even in an unoptimised build.
const STACK_BYTES: usize = 24 << 20;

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

/// Runs `work` on a stack that is deep enough to parse, walk and drop any tree.
pub(crate) fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    thread::scope(|scope| Ok(join(deep_thread().spawn_scoped(scope, work)?)))
}

fn deep_thread() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_BYTES)
}

fn join<T>(worker: thread::ScopedJoinHandle<'_, T>) -> T {
    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Parses a script. Call it, and drop the tree, inside [`with_deep_stack`].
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
    for (statements, found) in parse_batches(&text, &survey.batches) {
        batches.push(statements);
        mistakes.extend(found.into_iter().filter(|mistake| !explained(mistake)));
    }
    Tree { text, batches, mistakes }
}

type Parsed = (Vec<Statement>, Vec<Diagnostic>);

/// pest keeps everything it has matched until it ends, so a long script goes through it in small
/// batches, which stay in the cache and can share the cores.
fn parse_batches(text: &str, batches: &[Span]) -> Vec<Parsed> {
    let (next, mistakes) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || {
        let mut done = Vec::new();
        while mistakes.load(Ordering::Relaxed) <= limits::DIAGNOSTICS {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(&batch) = batches.get(index) else { break };
            let parsed = parse_batch(text, batch);
            mistakes.fetch_add(parsed.1.len(), Ordering::Relaxed);
            done.push((index, parsed));
        }
        done
    };
    let mut done = thread::scope(|scope| {
        let wanted = batches.len() / 4;
        let threads = if wanted > 1 { wanted.min(crate::cores()) } else { 1 };
        let helpers: Vec<_> =
            (1..threads).map_while(|_| deep_thread().spawn_scoped(scope, work).ok()).collect();
        let mut done = work();
        done.extend(helpers.into_iter().flat_map(join));
        done
    });
    done.sort_unstable_by_key(|&(index, _)| index);
    done.into_iter().map(|(_, parsed)| parsed).collect()
}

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
