//! Tries each quick fix before it is offered, and withholds one that does not correct its error.

use std::ops::Range;

use super::{Mode, compile_with};
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, Fix};
use crate::lang::hint::Hint;
use crate::lang::source::Source;
use crate::lang::syntax;
use crate::lang::vocabulary::{self, StatementSpec, Word};

/// How many bytes may be compiled again in all. Past that, fixes are offered untried.
pub(super) const BUDGET: usize = 256 << 10;

/// Returns the diagnostics, without the fixes that would leave an error on their lines.
pub(super) fn verified(script: &Source, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    if diagnostics.iter().all(|it| it.fix().is_none()) {
        return diagnostics;
    }
    let joined = script.joined();
    let text = &*syntax::rejoin_words(&joined);
    let mut tries = BUDGET / text.len().max(1);
    let verify = |diagnostic: &Diagnostic| {
        let Some(fix) = diagnostic.fix().filter(|_| tries > 0) else { return diagnostic.clone() };
        tries -= 1;
        let start = fix.span.range().start;
        let fixed = apply(script, fix);
        let errors = errors_after(&fixed, fix, diagnostic, &diagnostics);
        if errors.is_empty() {
            return diagnostic.clone();
        }
        // The advice still holds if it only brings another mistake to light.
        let is_apart = |error: &Diagnostic| {
            let Range { start: from, end: to } = error.range().unwrap_or_default();
            let replaced_words =
                text[fix.span.range()].split(|it: char| !it.is_alphanumeric() && it != '_');
            let name = error.span().map(|span| fixed.slice(span)).filter(|name| {
                error.kind() == DiagnosticKind::UnknownVariable
                    || vocabulary::foreign_call(name).is_some()
            });
            to < start
                || from > start + fix.replacement.len()
                || replaced_words.skip(1).any(|it| Some(it) == name)
        };
        if errors.iter().all(is_apart) {
            return diagnostic.clone().without_fix();
        }
        diagnostic.clone().withdraw_fix_and_hint(usage(text, start))
    };
    diagnostics.iter().map(verify).collect()
}

/// Returns the script with a fix made.
fn apply(script: &Source, fix: &Fix) -> Source {
    let start = fix.span.range().start;
    let (file, within) = script.locate(start);
    let mut text = syntax::rejoin_words(file.text()).into_owned();
    text.replace_range(within..within + fix.span.range().len(), &fix.replacement);
    script.with_text(script.number_at(start), text)
}

/// Returns the new errors on the lines of a fix, in the script that it has been applied to.
fn errors_after(
    script: &Source,
    fix: &Fix,
    original: &Diagnostic,
    known: &[Diagnostic],
) -> Vec<Diagnostic> {
    let start = fix.span.range().start;
    let lines = line_around(&script.joined(), start..start + fix.replacement.len());
    let is_new = |error: &Diagnostic| {
        error.is_error()
            && error.range().is_some_and(|it| it.start <= lines.end && lines.start < it.end)
            && !known.iter().any(|it| {
                it != original && it.message() == error.message() && is_on(it, &lines, fix)
            })
    };
    compile_with(script, Mode::Plain).diagnostics.into_iter().filter(is_new).collect()
}

/// Returns whether a diagnostic from before a fix is on what became these lines.
fn is_on(diagnostic: &Diagnostic, lines: &Range<usize>, fix: &Fix) -> bool {
    let end = lines.end + fix.span.range().len() - fix.replacement.len();
    diagnostic.range().is_some_and(|it| it.start <= end && lines.start < it.end)
}

fn line_around(text: &str, part: Range<usize>) -> Range<usize> {
    let start = text[..part.start].rfind(['\n', '\r']).map_or(0, |offset| offset + 1);
    start..text[part.end..].find(['\n', '\r']).map_or(text.len(), |offset| part.end + offset)
}

/// Returns a hint with the form of the statement that holds an offset.
fn usage(text: &str, offset: usize) -> Hint {
    let start = text[..offset].rfind(['\n', '\r', ';', '{', '}']).map_or(0, |before| before + 1);
    let word = text[start..]
        .trim_start()
        .split(|it: char| !it.is_alphanumeric())
        .next()
        .unwrap_or_default();
    (vocabulary::statement(word).map(StatementSpec::usage))
        .or_else(|| vocabulary::keyword(word).map(Word::usage))
        .map(Hint::from)
        .unwrap_or_else(|| {
            Hint::citing_reference(|reference| {
                format!("{reference} lists the statements and functions, with their forms")
            })
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::span::Span;
    use crate::lang::syntax::tree::tokens_in;

    fn compile(script: &str) -> Vec<Diagnostic> {
        super::super::compile(&Source::new("", script)).1
    }

    fn scripts_with_errors() -> Vec<String> {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/messages"));
        let mut scripts = Vec::new();
        for entry in folder.unwrap() {
            let file = std::fs::read_to_string(entry.unwrap().path()).unwrap().replace('\r', "");
            let script =
                |case: &str| Some(case.split_once('\n')?.1.split_once("\n---\n")?.0.to_owned());
            scripts.extend(file.split("\n=== ").filter_map(script));
        }
        scripts
    }

    /// Applies each fix that is offered, asserts that it works, and returns their number.
    fn check(script: &str) -> usize {
        let before = compile(script);
        let fixes = before.iter().filter_map(|it| Some((it, it.fix()?)));
        fixes.clone().for_each(|(original, fix)| {
            let mut fixed = script.to_owned();
            let start = fix.span.range().start;
            fixed.replace_range(fix.span.range(), &fix.replacement);
            for error in compile(&fixed).iter().filter(|it| it.is_error()) {
                let range = error.range().unwrap();
                let is_there = range.start <= start + fix.replacement.len() && start < range.end;
                let is_old =
                    before.iter().any(|it| it != original && it.message() == error.message());
                assert!(!is_there || is_old, "{script}\n{fixed}\n{}", error.message());
            }
        });
        fixes.count()
    }

    #[test]
    fn every_fix_in_the_message_cases_corrects_its_error() {
        assert!(scripts_with_errors().iter().map(|script| check(script)).sum::<usize>() > 60);
    }

    #[test]
    fn every_fix_corrects_its_error_after_a_token_is_dropped_or_doubled() {
        let mut offered = 0;
        for script in scripts_with_errors().iter().filter(|script| script.len() < 100) {
            for token in tokens_in(script, Span::new(0, script.len())) {
                for other in [String::new(), format!("{0} {0}", token.text)] {
                    let mut mutant = script.clone();
                    mutant.replace_range(token.span.range(), &other);
                    offered += check(&mutant);
                }
            }
        }
        assert!(offered > 500);
    }

    #[test]
    fn a_fix_that_fails_is_withheld_with_its_hint() {
        let diagnostics = compile("circle (5, 5) radius gren");
        assert!(
            diagnostics[0].fix().is_none() && !diagnostics[0].hint().unwrap().contains("green")
        );
        assert!(compile("circle (5, 5) radius 2 fill gren")[0].fix().is_some());
    }
}
