//! Finds the slips with a fence by which Markdown would show a key or a solution as plain text.

use std::ops::{Range, RangeInclusive};

use super::info;
use crate::lang::diagnostic::Diagnostic;

/// A fenced block in any language.
pub(super) struct Fence {
    pub info: String,
    pub text: String,
    /// Its bytes and its lines, with both fences.
    pub range: Range<usize>,
    pub lines: RangeInclusive<usize>,
}

/// Fails, with the line at fault, if a line that should open a block of Scan does not, or if such a
/// block is never closed.
pub(super) fn check(markdown: &str, fences: &[Fence]) -> Result<(), (Diagnostic, usize)> {
    let lines: Vec<_> = markdown.lines().collect();
    let marker = |fence: &Fence| split_marker(&markdown[fence.range.clone()]).0;
    let unclosed = |fence: &Fence| {
        let hint = format!("end it with a line that has only {}", marker(fence));
        (Diagnostic::error("this block is not closed").with_hint(hint), *fence.lines.start())
    };
    for (number, line) in (1..).zip(&lines) {
        let (opener, info) = split_marker(line);
        // Backticks later in the line make it inline code.
        if opener.len() < 2 || !info::is_meant_as_scan(info) || info.contains(&opener[..1]) {
            continue;
        }
        let next = fences.get(fences.partition_point(|fence| *fence.lines.end() < number));
        match next.filter(|fence| fence.lines.contains(&number)) {
            Some(fence) if *fence.lines.start() == number => {}
            Some(fence) if opener.starts_with(marker(fence)) => return Err(unclosed(fence)),
            // A longer fence around a block is how Markdown quotes it.
            Some(_) => {}
            None => {
                let error = Diagnostic::error("Markdown does not take this line as a fence");
                let hint = if opener.len() < 3 {
                    "a fence has three backticks or tildes"
                } else {
                    "put an empty line before it, and indent it by at most three spaces \
                    more than the text around it"
                };
                return Err((error.with_hint(hint), number));
            }
        }
    }
    for fence in fences.iter().filter(|fence| info::is_meant_as_scan(&fence.info)) {
        let (first, last) = (*fence.lines.start(), *fence.lines.end());
        if !info::is_scan(&fence.info) {
            let error = Diagnostic::error("this block would be shown as plain code");
            let hint = "write `scan`, a space and then the role, as in `scan solution`; \
                for plain code, write `text`";
            return Err((error.with_hint(hint), first));
        }
        // Only the closing fence, if there is one, follows the text.
        if first + fence.text.lines().count() >= last {
            return Err(unclosed(fence));
        }
    }
    Ok(())
}

/// Splits a line into the backticks or tildes after its indent, and the rest.
fn split_marker(line: &str) -> (&str, &str) {
    let line = line.trim_start_matches(|it: char| it.is_whitespace() || it == '>');
    let sign = if line.starts_with('~') { '~' } else { '`' };
    line.split_at(line.len() - line.trim_start_matches(sign).len())
}
