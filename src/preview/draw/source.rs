//! The script's text around the current statement.

use std::ops::Range;

use super::text::Line;
use super::{ACCENT, BRIGHT, DIM, FAINT, FAULT};
use crate::inspect::{Phase, ScriptState};
use crate::lang::diagnostic::printable;
use crate::lang::source::Source;

/// More than any window shows of a line.
const MAX_CHARACTERS: usize = 400;

/// At most `most` numbered lines.
pub(super) fn lines(
    source: &Source,
    state: &ScriptState,
    (columns, most): (usize, usize),
) -> Vec<Line> {
    let (source, start) = source.locate(state.range.start);
    let range = start..start + state.range.len();
    let last = source.line_of(source.text().trim_end().len());
    let current = source.line_of(range.start).min(last);
    // What has just run matters more than what is far ahead.
    let first = current.saturating_sub(most / 2).min((last + 1).saturating_sub(most)).max(1);
    let shown = first..(first + most).min(last + 1);
    let digits = last.to_string().len();
    let text = |line: usize| &source.text()[source.line_range(line)];
    let indent = |text: &str| text.len() - text.trim_start_matches([' ', '\t']).len();
    let room = columns.saturating_sub(digits + 3);
    // The lines lose the indentation that they share only if they need the room.
    let is_tight = shown.clone().any(|line| text(line).len() > room);
    let indents = shown.clone().map(text).filter(|text| !text.trim().is_empty()).map(indent);
    let shared = indents.min().filter(|_| is_tight).unwrap_or(0);

    let line = |number: usize| {
        let Range { start, end } = source.line_range(number);
        let start = start + shared.min(indent(text(number)));
        if number != current || state.phase == Phase::Finished {
            let color = if text(number).trim_start().starts_with("//") { FAINT } else { DIM };
            return Line::new(format!("  {number:>digits$} "), FAINT)
                .and(plain(&source.text()[start..end]), color);
        }
        let (from, to) = (range.start.clamp(start, end), range.end.clamp(start, end));
        let [before, own, after] =
            [start..from, from..to, to..end].map(|part| &source.text()[part]);
        let own = plain(own);
        // The start of a long line gives way to the statement.
        let spare = room.saturating_sub(own.chars().count()).max(room / 4);
        let before = match before.char_indices().nth_back(spare) {
            Some(_) => {
                let kept =
                    before.char_indices().nth_back(spare.saturating_sub(4)).map_or(0, |(at, _)| at);
                format!("...{}", plain(&before[kept..]))
            }
            None => plain(before),
        };
        let has_failed = state.phase == Phase::Failed;
        let gutter =
            Line::new(format!("> {number:>digits$} "), if has_failed { BRIGHT } else { ACCENT });
        let line = gutter.and(before, DIM).and(own, BRIGHT).and(plain(after), DIM);
        if has_failed { line.on(FAULT) } else { line.highlighted() }
    };
    shown.map(line).collect()
}

fn plain(text: &str) -> String {
    let start: String = text.chars().take(MAX_CHARACTERS).collect();
    printable(&start.replace('\t', "  ")).into_owned()
}
