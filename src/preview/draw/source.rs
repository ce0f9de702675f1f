//! Lays out the script's text around the current statement.

use std::ops::Range;

use crate::inspect::{Phase, ScriptState};
use crate::lang::diagnostic::printable;
use crate::lang::source::Source;
use crate::preview::text::Line;
use crate::preview::theme::{ACCENT, BRIGHT, DIM, ERROR, FAINT};

/// The most characters that are read of a line, which is more than any window shows.
const MAX_CHARACTERS: usize = 400;

/// Returns at most `max_lines` numbered lines around the current statement.
pub(super) fn lines(
    source: &Source,
    state: &ScriptState,
    (columns, max_lines): (usize, usize),
) -> Vec<Line> {
    let (source, start) = source.locate(state.range.start);
    let range = start..start + state.range.len();
    let last = source.line_of(source.text().trim_end().len());
    let current = source.line_of(range.start).min(last);
    // The current line is in the middle, except near either end of the script.
    let first =
        current.saturating_sub(max_lines / 2).min((last + 1).saturating_sub(max_lines)).max(1);
    let shown = first..(first + max_lines).min(last + 1);
    let digits = last.to_string().len();
    let text = |line: usize| &source.text()[source.line_range(line)];
    let indent = |text: &str| text.len() - text.trim_start_matches([' ', '\t']).len();
    let text_columns = columns.saturating_sub(digits + 3);
    // The lines lose the indentation that they share only if they would not fit.
    let is_too_wide = shown.clone().any(|line| text(line).len() > text_columns);
    let indents = shown.clone().map(text).filter(|text| !text.trim().is_empty()).map(indent);
    let shared_indent = indents.min().filter(|_| is_too_wide).unwrap_or(0);

    let line = |number: usize| {
        let Range { start, end } = source.line_range(number);
        let start = start + shared_indent.min(indent(text(number)));
        if number != current || state.phase == Phase::Finished {
            let color = if text(number).trim_start().starts_with("//") { FAINT } else { DIM };
            return Line::new(format!("  {number:>digits$} "), FAINT)
                .append(display_text(&source.text()[start..end]), color);
        }
        let (from, to) = (range.start.clamp(start, end), range.end.clamp(start, end));
        let [before, statement, after] =
            [start..from, from..to, to..end].map(|part| &source.text()[part]);
        let statement = display_text(statement);
        // The start of a long line is cut off, so that the statement shows.
        let spare = text_columns.saturating_sub(statement.chars().count()).max(text_columns / 4);
        let before = match before.char_indices().nth_back(spare) {
            Some(_) => {
                let kept = before
                    .char_indices()
                    .nth_back(spare.saturating_sub(4))
                    .map_or(0, |(offset, _)| offset);
                format!("...{}", display_text(&before[kept..]))
            }
            None => display_text(before),
        };
        let has_failed = state.phase == Phase::Failed;
        let gutter =
            Line::new(format!("> {number:>digits$} "), if has_failed { BRIGHT } else { ACCENT });
        let line =
            gutter.append(before, DIM).append(statement, BRIGHT).append(display_text(after), DIM);
        if has_failed { line.with_background(ERROR) } else { line.with_highlight() }
    };
    shown.map(line).collect()
}

fn display_text(text: &str) -> String {
    let start: String = text.chars().take(MAX_CHARACTERS).collect();
    printable(&start.replace('\t', "  ")).into_owned()
}
