//! Parses a long script in batches, on all cores.
//!
//! pest keeps all that it has matched until it ends, so small batches save memory and stay in the
//! cache. Where to cut is only a guess. Each batch is parsed together with the line after it, and
//! if no statement starts on that line, the text is parsed again from the last one that did.

use std::cell::LazyCell;

use super::ast::Statement;
use super::length::oversized_statement;
use super::tree::Tree;
use super::{build, recovery};
use crate::base::span::Span;
use crate::base::{limits, parallel};
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind};
use crate::lang::source::is_invisible;

/// The size of a batch, which is about two hundred lines.
const BATCH_BYTES: usize = 8 << 10;

struct Parsed {
    statements: Vec<Statement>,
    errors: Vec<Diagnostic>,
    /// The offset of the first statement after this batch.
    end: u32,
}

/// Parses `text` from `start`, passes its top-level statements to `consume` in batches and in
/// order, and returns the syntax errors. It stops early if those are too many. Call it inside
/// `parallel::with_deep_stack`.
pub(crate) fn parse(
    text: &str,
    start: usize,
    consume: impl FnMut(Vec<Statement>),
) -> Vec<Diagnostic> {
    parse_in_batches(text, start, BATCH_BYTES, consume)
}

fn parse_in_batches(
    text: &str,
    start: usize,
    size: usize,
    mut consume: impl FnMut(Vec<Statement>),
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut done = start as u32;
    let mut longest_try = 0;
    let batches: Vec<_> = batches(&text[start..], size).iter().map(|it| it.moved(start)).collect();
    // Only a long batch can hold too long a statement, so most scripts are never counted.
    let oversized = LazyCell::new(|| oversized_statement(text, start));
    let refusal =
        |batch: &Span| (batch.range().len() > 8 * BATCH_BYTES).then(|| oversized.clone())?;
    if let Some(error) = batches.iter().find_map(refusal) {
        return vec![error];
    }
    let read = |batch: &Span| parse_batch(text, *batch);
    let _ = parallel::map_in_order(&batches, read, |batch, mut parsed| {
        let rest = Span { start: done, end: batch.end };
        if rest != *batch {
            // Each try at one long statement takes much more text, to keep the time linear.
            if rest.range().len() < 4 * longest_try && rest.range().end < text.len() {
                return Ok(());
            }
            if let Some(error) = refusal(&rest) {
                errors.push(error);
                return Err(());
            }
            parsed = read(&rest);
        }
        longest_try = if parsed.end == done { rest.range().len() } else { 0 };
        done = parsed.end;
        consume(parsed.statements);
        errors.append(&mut parsed.errors);
        if errors.len() > limits::DIAGNOSTICS { Err(()) } else { Ok(()) }
    });
    errors.dedup_by(|later, earlier| recovery::is_else_of_invalid_if(text, earlier, later));
    let classify = |error: Diagnostic| match error.kind() {
        DiagnosticKind::Other => error.with_kind(DiagnosticKind::Syntax),
        _ => error,
    };
    errors.into_iter().map(classify).collect()
}

/// Cuts before words that start a line, and are indented no further than the script's first line.
/// A batch that has grown a thousandfold is cut at any indentation, to bound the parser's memory.
fn batches(text: &str, size: usize) -> Vec<Span> {
    let bytes = text.as_bytes();
    let indent = |line: &[u8]| line.iter().take_while(|byte| b" \t".contains(byte)).count();
    let margin = indent(text.trim_start_matches(['\n', '\r']).as_bytes());
    let cut_after = |offset: usize, is_overdue: bool| {
        let line = bytes[offset..].strip_prefix(b"\n").or(bytes[offset..].strip_prefix(b"\r"))?;
        let indent = Some(indent(line)).filter(|&indent| indent <= margin || is_overdue)?;
        line.get(indent)?.is_ascii_alphabetic().then_some(offset + 1 + indent)
    };
    let mut batches = Vec::new();
    let mut start = 0;
    while let Some(end) = (start + size..bytes.len())
        .find_map(|offset| cut_after(offset, (offset - start) / 1000 > size))
    {
        batches.push(Span::new(start, end));
        start = end;
    }
    batches.push(Span::new(start, text.len()));
    batches
}

/// Parses the statements of a batch that are certainly complete. One must start where it does.
fn parse_batch(text: &str, batch: Span) -> Parsed {
    let after = &text[batch.range().end..];
    let line_end = batch.range().end + after.find(['\n', '\r']).unwrap_or(after.len());
    let tree = Tree::with_fast_paths(text, Span::new(batch.range().start, line_end));
    let statements = tree.root().children().filter(|&node| node.is_statement());
    let mut end = batch.end;
    if !after.is_empty() {
        let starts = statements.clone().map(|statement| statement.span().start);
        end = starts.take_while(|&start| start <= batch.end).last().unwrap_or(batch.start);
    }
    let complete = statements.take_while(|statement| statement.span().start < end);
    let (statements, mut errors) = build::statements(text, complete);
    if after.is_empty() {
        errors.extend(recovery::unclosed_at_end(tree.root()));
    }
    Parsed { statements, errors, end }
}

/// Returns an offset past which no function is defined. To look for the word is quicker than to
/// parse.
pub(crate) fn last_definition(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_apart =
        |offset: usize| bytes.get(offset).is_none_or(|byte| !byte.is_ascii_alphanumeric());
    let is_word = |&offset: &usize| {
        let is_def =
            bytes.get(offset..offset + 3).is_some_and(|word| word.eq_ignore_ascii_case(b"def"));
        is_def && is_apart(offset + 3) && is_apart(offset.wrapping_sub(1))
    };
    let last = |initial: char| text.rmatch_indices(initial).map(|(offset, _)| offset).find(is_word);
    last('d').max(last('D')).unwrap_or(0)
}

/// Returns an offset past which no `use` stands, or `None` if there is no `use`.
pub(crate) fn last_use(text: &str) -> Option<usize> {
    // Prose in a comment goes on with a word, and an invisible character may split the keyword.
    let is_use = |&offset: &usize| {
        let mut rest = text[offset + 1..].chars().filter(|&it| !is_invisible(it));
        let is_word = rest.by_ref().take(2).map(|it| it.to_ascii_lowercase()).eq(['s', 'e']);
        let is_word = is_word && !text[..offset].ends_with(char::is_alphabetic);
        is_word && rest.find(|it| !it.is_whitespace()).is_some_and(|it| !it.is_alphanumeric())
    };
    let last = |initial: char| text.rmatch_indices(initial).map(|(offset, _)| offset).find(is_use);
    last('u').max(last('U'))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;

    /// Lines and parts of lines that make the end of a statement hard to guess.
    const FRAGMENTS: &[&str] = &[
        "point (1, 1)\n",
        "print 1",
        "if a {",
        "}",
        "} else // or {}",
        "else",
        "{",
        "\n",
        "\n",
        "\n",
        "\r",
        "; ",
        " ",
        "x = [",
        "a,",
        "]",
        "f(",
        ")",
        " +",
        " not",
        "/*",
        "*/",
        "\"",
        "”",
        "#fade",
        "def g(",
        "line (0, 0) to",
        " color red",
        "?",
    ];

    fn spans_and_errors(text: &str, size: usize) -> (Vec<Span>, Vec<Diagnostic>) {
        let mut spans = Vec::new();
        let consume = |batch: Vec<Statement>| spans.extend(batch.iter().map(|it| it.span));
        let errors = parse_in_batches(text, 0, size, consume);
        (spans, errors)
    }

    #[test]
    fn a_long_run_of_indented_statements_is_cut_too() {
        let text = format!("seed 1\n{}", "  print 1\n".repeat(1000));
        assert!(batches(&text, 1).iter().all(|batch| batch.range().len() < 2100));
        assert_eq!(spans_and_errors(&text, 1), spans_and_errors(&text, text.len()));
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::with_cases(2000)
        })]

        #[test]
        fn a_script_reads_the_same_wherever_it_is_cut(
            fragments in prop::collection::vec(select(FRAGMENTS), 0..30),
            size in 1..20_usize,
        ) {
            let text = fragments.concat();
            prop_assert_eq!(spans_and_errors(&text, size), spans_and_errors(&text, text.len()));
        }
    }
}
