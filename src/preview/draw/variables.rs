//! Lays out the call stack and the variables.

use crate::inspect::{Call, ScriptState, Variable};
use crate::lang::diagnostic::printable;
use crate::lang::source::{FileLine, Source};
use crate::preview::text::{self, Line};
use crate::preview::theme::{ACCENT, BRIGHT, CHANGED, CHROME, DIM, FAINT};

/// Variables start at multiples of about this many characters, so that they line up.
const CELL_COLUMNS: usize = 12;

/// Lists the calls, the innermost first, on at most `max_lines` lines.
pub(super) fn calls(
    source: &Source,
    calls: &[Call],
    (columns, max_lines): (usize, usize),
) -> Vec<Line> {
    let line = |call: &Call, more: usize| {
        let more = if more > 0 { format!(", {more} more") } else { String::new() };
        let mut call_site = source.cite_briefly(FileLine { file: call.file, line: call.line });
        // The source above may be another file's, so even the script is named.
        if call.file == 0 && source.file(1).is_some() {
            call_site += " of the script";
        }
        let from = format!(" from line {call_site}{more}");
        let text = text::truncate(&printable(&call.text), columns.saturating_sub(from.len() + 3));
        Line::new("in ", DIM).append(text, ACCENT).append(from, DIM)
    };
    let depth = calls.first().map_or(0, |call| call.depth);
    let max_lines = max_lines.min(calls.len());
    if depth <= max_lines || max_lines < 3 {
        let more = |index: usize| if index + 1 == max_lines { depth - max_lines } else { 0 };
        return calls[..max_lines]
            .iter()
            .enumerate()
            .map(|(index, call)| line(call, more(index)))
            .collect();
    }
    let gap = Line::new(format!("   ... {} more calls ...", depth - (max_lines - 1)), FAINT);
    let inner = calls[..max_lines - 2].iter().map(|call| line(call, 0));
    inner.chain([gap]).chain(calls.last().map(|call| line(call, 0))).collect()
}

/// Lists the variables in columns, on at most `max_lines` lines. If they do not all fit, the oldest
/// that have not just changed are left out.
pub(super) fn lines(state: &ScriptState, (columns, max_lines): (usize, usize)) -> Vec<Line> {
    let total = state.variables.len() + state.omitted_variables;
    let mut shown: Vec<_> = state.variables.iter().collect();
    loop {
        let lines = lay_out(&shown, total - shown.len(), columns);
        if lines.len() <= max_lines || shown.len() <= 1 {
            return lines.into_iter().take(max_lines).collect();
        }
        shown.remove(shown.iter().position(|it| !it.has_changed).unwrap_or(0));
    }
}

/// Lists the previous values of the variables that have just changed.
pub(super) fn previous_values(variables: &[Variable]) -> Line {
    let was = |it: &Variable| Some(format!("{} was {}", it.name, printable(it.was.as_ref()?)));
    Line::new(variables.iter().filter_map(was).collect::<Vec<_>>().join(", "), CHANGED)
}

fn lay_out(variables: &[&Variable], hidden: usize, columns: usize) -> Vec<Line> {
    let cell = (columns / (columns / CELL_COLUMNS).max(1)).max(1);
    let entry = |variable: &&Variable| {
        let name = format!("{} = ", text::truncate(&variable.name, columns / 2));
        let value = text::truncate(
            &printable(&variable.value),
            columns.saturating_sub(name.chars().count()),
        );
        if variable.has_changed {
            Line::badge(name + &value, CHROME, CHANGED)
        } else {
            Line::new(name, DIM).append(value, BRIGHT)
        }
    };
    let more = (hidden > 0).then(|| Line::new(format!("+{hidden} more"), FAINT));
    let mut lines: Vec<Line> = Vec::new();
    for entry in variables.iter().map(entry).chain(more) {
        let start = lines.last().map_or(0, |line| (line.columns() + 2).next_multiple_of(cell));
        let line = match lines.pop_if(|_| start + entry.columns() <= columns) {
            Some(line) => line.append_at(start, entry),
            None => entry,
        };
        lines.push(line);
    }
    lines
}
