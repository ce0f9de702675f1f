//! Words the reason why a submission failed, for the student. No line quotes the key's text.

use super::attempt::Outcome;
use super::backtrace::Backtrace;
use super::cases::{Cases, no_function};
use super::mistake::Mistake;
use super::properties::Properties;
use super::rules::Violation;
use crate::base::color::Color;
use crate::base::geometry::outline::UnmatchedEdge;
use crate::base::span::Span;
use crate::grading::compare::Comparison;
use crate::grading::compare::comparison::PaintedCount;
use crate::lang::diagnostic::{Diagnostic, abridged, brief, counted};
use crate::lang::source::Source;
use crate::lang::vm::recorded::Mismatch;

const CALLER_PREFIX: &str = "called from";

/// Describes why a submission's function failed. Returns no lines if it passed.
pub(super) fn outcome(
    outcome: &Outcome,
    cases: &Cases,
    properties: &Properties,
    source: &Source,
) -> Vec<String> {
    let Some(mistake) = &outcome.mistake else { return Vec::new() };
    let mut lines = vec![headline(mistake, outcome.verdict.failed_case.as_deref(), cases, source)];
    lines.extend(backtrace(&outcome.backtrace, &backtrace_prefix(mistake), source));
    if let Some(error) = &outcome.limit_error {
        lines.push(format!("a later case fails{}", line_and_message(error, source)));
    }
    if outcome.cases_untried > 0 {
        lines.push(format!(
            "{} could not be tried",
            counted(outcome.cases_untried as u64, "more case")
        ));
    } else if !matches!(mistake, Mistake::Violation(_)) {
        lines.extend(outcome.summary.describe(cases, properties));
    }
    if outcome.was_top_level_stopped {
        let cause = "because it had drawn something that is not allowed";
        lines.push(format!("its top level was stopped at a call of `pixel`, {cause}"));
    }
    lines
}

/// Describes a mistake in one line. `call` is the case in which it arose, if any was tried.
fn headline(mistake: &Mistake, call: Option<&str>, cases: &Cases, source: &Source) -> String {
    let signature = format!("{}({})", cases.function, cases.parameters.join(", "));
    let subject = call.unwrap_or("it");
    match mistake {
        Mistake::NoFunction { defined } => format!("it {}", no_function(&signature, defined)),
        Mistake::ParameterCount(count) => {
            let parameters = counted(*count as u64, "parameter");
            format!("its `{}` has {parameters}, but it should be `{signature}`", cases.function)
        }
        Mistake::Violation(found) => format!("{subject} {}", violation(*found, source)),
        Mistake::Error(error) => {
            format!("{} fails{}", call.unwrap_or("its top level"), line_and_message(error, source))
        }
        Mistake::Pixels { extra, missing, is_tie, last_painted, is_invisible } => {
            let paints = extra.map(|pixel| format!("wrongly paints {pixel}"));
            let misses = missing.map(|pixel| format!("misses {pixel}"));
            let clauses: Vec<_> = paints.into_iter().chain(misses).collect();
            let remark = if extra.is_none() && last_painted.is_none() {
                if *is_invisible {
                    ", and paints nothing that can be seen"
                } else {
                    ", and paints nothing"
                }
            } else if *is_tie && clauses.len() == 1 {
                ", where the line passes exactly between two pixels and needs just one"
            } else {
                ""
            };
            format!("{subject} {}{remark}", clauses.join(" and "))
        }
        Mistake::Color { pixel, found, expected } => {
            let [found, expected] = [*found, *expected].map(Color::name_or_hex);
            format!("{subject} paints {pixel} {found}, not {expected}")
        }
        Mistake::Value(Mismatch { path, found, expected, edge }) => {
            let parts: Vec<_> = path.iter().map(|(noun, name)| format!("{noun} {name}")).collect();
            let place =
                if parts.is_empty() { "" } else { ", in " }.to_owned() + &parts.join(" of ");
            let has_index = path.iter().any(|&(noun, _)| noun != "field");
            let base = if has_index { " (counting from 0)" } else { "" };
            let edge = edge.as_ref().map(|UnmatchedEdge { ends: [from, to], is_in_first }| {
                let verb = if *is_in_first { "lacks the" } else { "has a wrong" };
                format!(": it {verb} edge from {from} to {to}")
            });
            let edge = edge.unwrap_or_default();
            format!("{subject} returns {found}, not {expected}{place}{base}{edge}")
        }
        Mistake::NoValue { expected } => format!("{subject} returns nothing, not {expected}"),
    }
}

/// Returns the words that go before the innermost line of a mistake's backtrace.
fn backtrace_prefix(mistake: &Mistake) -> String {
    match mistake {
        Mistake::Error(_) => "in".to_owned(),
        Mistake::Pixels { extra: Some(pixel), .. } | Mistake::Color { pixel, .. } => {
            format!("{pixel} is from")
        }
        Mistake::Pixels { last_painted: Some(last), .. } => {
            format!("its last pixel, {last}, is from")
        }
        Mistake::Value(_) => "it returns at".to_owned(),
        Mistake::NoValue { .. } => "it ends with no value at".to_owned(),
        // The other mistakes have no backtrace.
        _ => String::new(),
    }
}

/// Describes each call's statement and variables. `prefix` goes before the innermost statement.
pub(super) fn backtrace(backtrace: &Backtrace, prefix: &str, source: &Source) -> Vec<String> {
    let prefixes = std::iter::once(prefix).chain(std::iter::repeat(CALLER_PREFIX));
    let mut lines = Vec::new();
    for (frame, prefix) in backtrace.0.iter().zip(prefixes) {
        let statement = abridged(source.slice(frame.statement));
        lines.push(format!("{prefix} line {}: {statement}", line(frame.statement, source)));
        let variables: Vec<_> = frame
            .variables
            .iter()
            .map(|(name, value)| format!("{} = {value}", brief(name)))
            .collect();
        if !variables.is_empty() {
            lines.push(format!("  with {}", variables.join(", ")));
        }
    }
    lines
}

/// Returns whether a line of a reason gives a backtrace's variables or one of its outer calls.
pub(crate) fn is_stack_detail(line: &str) -> bool {
    line.starts_with(' ') || line.starts_with(CALLER_PREFIX)
}

/// Describes how a whole picture differs from the key's, which is the comparison's first side.
pub(super) fn comparison(comparison: &Comparison) -> Vec<String> {
    let mut lines = comparison.describe_frames(["the key", "the submission"]);
    let Some(pixels) = &comparison.pixels else { return lines };
    let [expected, found] = pixels.colors.map(Color::name_or_hex);
    let first = pixels.first;
    let mistake = match pixels.is_unpainted {
        [true, _] => format!("it wrongly paints {first}"),
        [_, true] => format!("it misses {first}"),
        _ => format!("it has {found} at {first}, but the key has {expected}"),
    };
    lines.push(mistake);
    if pixels.count > 1 {
        lines.push(format!("{} pixels are wrong in total", pixels.count));
    }
    if let Some(PaintedCount { all, matched: matched @ 1.. }) = pixels.painted_in_first {
        lines.push(format!("it gets {matched} of the {} right", counted(all, "expected pixel")));
    }
    if pixels.is_upside_down {
        lines.push("the picture is upside down".to_owned());
    }
    lines
}

/// Describes the use of a forbidden word, as the predicate of a sentence.
pub(super) fn violation(Violation { word, span }: Violation, source: &Source) -> String {
    format!("uses `{word}` on line {}, which is not allowed", line(span, source))
}

/// Describes the error of a submission that could not be compiled or drawn.
pub(super) fn script_error(error: &Diagnostic, source: &Source) -> String {
    format!("it has an error{}", line_and_message(error, source))
}

fn line_and_message(error: &Diagnostic, source: &Source) -> String {
    let location = error.span().map(|span| format!(" on line {}", line(span, source)));
    format!("{}: {}", location.unwrap_or_default(), error.message())
}

fn line(span: Span, source: &Source) -> String {
    source.cite(source.line_at(span.range().start))
}
