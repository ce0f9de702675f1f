//! Why a submission failed, in words that a teacher can pass on. None quotes the key's text.

use crate::base::color::Color;
use crate::base::limits;
use crate::base::span::Span;
use crate::cli::Failure;
use crate::grading::mark::rules::Breach;
use crate::grading::mark::scene::Scene;
use crate::grading::mark::{Flaw, Key, Mark, Unfit};
use crate::lang::diagnostic::{Diagnostic, brief, shortened};
use crate::lang::diagnostic::{abridged, counted};
use crate::lang::source::Source;
use crate::lang::vm::recorded::Mismatch;

pub(super) fn of_mark(mark: &Mark, key: &Key, source: &Source) -> Vec<String> {
    let Some(flaw) = &mark.flaw else { return Vec::new() };
    let form = format!("{}({})", key.function, key.parameters.join(", "));
    let case = mark.case.as_deref().unwrap_or("it");
    let (headline, lead) = match flaw {
        Flaw::NoFunction(others) => {
            (format!("it has no function `{form}`{}", only(others)), String::new())
        }
        Flaw::Parameters(count) => {
            let takes = counted(*count as u64, "value");
            (format!("its `{}` takes {takes}, and should be `{form}`", key.function), String::new())
        }
        Flaw::Breach(breach) => (format!("{case} {}", of_breach(*breach, source)), String::new()),
        Flaw::Error(error) => {
            let what = mark.case.as_deref().unwrap_or("its top level");
            (format!("{what} fails{}", of_error(error, source)), "in".to_owned())
        }
        Flaw::Pixels { extra, missing, is_tie, last } => {
            let paints = extra.map(|pixel| format!("wrongly paints {pixel}"));
            let misses = missing.map(|pixel| format!("misses {pixel}"));
            let both: Vec<_> = paints.into_iter().chain(misses).collect();
            let tie =
                if *is_tie && both.len() == 1 { ", one of the two pixels of a tie" } else { "" };
            let (more, lead) = match (extra, last) {
                (Some(pixel), _) => (tie, format!("{pixel} is from")),
                (None, Some(last)) => (tie, format!("its last pixel, {last}, is from")),
                (None, None) => (", and paints nothing", String::new()),
            };
            (format!("{case} {}{more}", both.join(" and ")), lead)
        }
        Flaw::Color { pixel, found, expected } => {
            let [found, expected] = [*found, *expected].map(Color::name_or_hex);
            (format!("{case} paints {pixel} {found}, not {expected}"), format!("{pixel} is from"))
        }
        Flaw::Value { found, expected, mismatch } => {
            // Values that are cut short may look alike.
            let is_cut = found.ends_with('…') || expected.ends_with('…');
            let words = match (is_cut, mismatch) {
                (false, _) => format!("{found}, not {expected}"),
                (true, Mismatch { path, found, expected }) if path.is_empty() => {
                    format!("{found}, not {expected}")
                }
                (true, Mismatch { path, found, expected }) => {
                    format!("a value whose {path} is {found}, not {expected}")
                }
            };
            (format!("{case} returns {words}"), "it returns at".to_owned())
        }
        Flaw::NoValue { expected } => {
            (format!("{case} returns nothing, not {expected}"), "it gives no value at".to_owned())
        }
    };
    let mut lines = vec![headline];
    lines.extend(of_scene(&mark.scene, &lead, source));
    lines.extend(
        mark.ended_by.iter().map(|error| format!("a later case fails{}", of_error(error, source))),
    );
    if mark.untried > 0 {
        lines.push(format!("that left {} untried", counted(mark.untried as u64, "case")));
    }
    if mark.was_cut_short {
        lines.push("its top level was stopped where `pixel` read what it may not draw".to_owned());
    }
    lines
}

/// `lead` goes before the innermost line.
pub(super) fn of_scene(scene: &Scene, lead: &str, source: &Source) -> Vec<String> {
    let leads = std::iter::once(lead).chain(std::iter::repeat("called from"));
    let mut lines = Vec::new();
    for (level, lead) in scene.0.iter().zip(leads) {
        let statement = abridged(source.slice(level.statement));
        lines.push(format!("{lead} line {}: {statement}", line(level.statement, source)));
        let variables: Vec<_> = level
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

pub(super) fn of_breach(Breach { word, span }: Breach, source: &Source) -> String {
    format!("uses `{word}` on line {}, which is not allowed", line(span, source))
}

/// For a submission that could not be read, compiled or drawn.
pub(super) fn of_failure(failure: &Failure) -> Vec<String> {
    match failure {
        Failure::Script(report) => {
            let errors = report.diagnostics().iter().filter(|diagnostic| diagnostic.is_error());
            let lines = errors.take(1).flat_map(|error| {
                let first = format!("it has an error{}", of_error(error, report.script()));
                std::iter::once(first).chain(error.hint().map(str::to_owned))
            });
            lines.collect()
        }
        Failure::Message { message, .. } => vec![message.clone()],
        Failure::Shown(_) | Failure::ClosedPipe => vec!["it could not be marked".to_owned()],
    }
}

pub(super) fn of_unfit(unfit: Unfit, key: &str, function: &str) -> Failure {
    let (problem, hint) = match unfit {
        Unfit::Failed(report) => return report.into(),
        Unfit::NoFunction(others) => (
            format!("has no function `{function}`{}", only(&others)),
            "define it in the key, and call it once for each case",
        ),
        Unfit::NoCalls => {
            (format!("never calls `{function}`"), "each call that the key makes is one case")
        }
        Unfit::NothingToJudge => (
            format!("makes no call of `{function}` that paints a pixel or returns a value"),
            "every submission would pass; see that its cases lie on the canvas",
        ),
        Unfit::TooLarge => (
            format!("has cases that need more than {} GiB", limits::VALUE_BYTES >> 30),
            "make fewer calls, or smaller ones",
        ),
    };
    Failure::new(format!("the key `{key}` {problem}")).with_hint(hint)
}

fn of_error(error: &Diagnostic, source: &Source) -> String {
    let place = error.span().map(|span| format!(" on line {}", line(span, source)));
    format!("{}: {}", place.unwrap_or_default(), error.message())
}

fn only(functions: &[String]) -> String {
    if functions.is_empty() {
        return String::new();
    }
    format!(", only {}", shortened(&format!("`{}`", functions.join("`, `")), 100))
}

fn line(span: Span, source: &Source) -> usize {
    source.line_of(span.range().start)
}
