//! The rows of a trace that lead up to the current step.

use super::text::{self, Line};
use super::{ACCENT, BRIGHT, DIM};
use crate::inspect::{Row, Working};

const GAP: &str = "  ";

/// No window shows more of one value.
pub(super) fn shortened(value: &impl ToString) -> String {
    value.to_string().chars().take(400).collect()
}

/// The headings and the latest rows, in at most `most` lines. The current row's cells that do not
/// fit across `columns` follow it, each after its heading.
pub(super) fn lines(working: &Working, columns: usize, most: usize) -> Vec<Line> {
    let (before, after) = working.neighbors();
    let headings: Vec<_> = working.table().headings().collect();
    let texts = |row: &Row| row.cells.iter().map(shortened).collect::<Vec<_>>();
    let current = texts(working.row());
    let (mut fitting, mut spilling, mut used) = (Vec::new(), Vec::new(), 0);
    for (column, heading) in headings.iter().enumerate() {
        let rows = before.iter().chain([working.row()]).chain(after);
        let mut widths =
            rows.filter_map(|row| Some(shortened(row.cells.get(column)?).chars().count()));
        // Once a column cannot fit, its other cells need not be put into words.
        let widest =
            widths.try_fold(0, |widest, width| (width <= columns).then_some(width.max(widest)));
        let widest @ 1.. = widest.unwrap_or(columns + 1) else { continue };
        let width = widest.max(heading.chars().count());
        if used + width <= columns {
            fitting.push((column, width));
            used += width + GAP.len();
        } else if let Some(cell) = current.get(column).filter(|cell| !cell.is_empty()) {
            spilling.push(format!("{heading}: {cell}"));
        }
    }
    let room = most.saturating_sub(2).min(most / 2 + 1);
    let spilt = if spilling.iter().all(|text| text.chars().count() <= columns) {
        text::flowed(spilling.iter().map(String::as_str), GAP, (columns, room), BRIGHT)
    } else {
        let each = (room / spilling.len()).max(1);
        spilling
            .iter()
            .flat_map(|text| text::wrapped(text, (columns, each), BRIGHT))
            .take(room)
            .collect()
    };

    let line = |cells: &[String], color| {
        let cell = |&(column, width): &(usize, usize)| {
            format!("{:>width$}", cells.get(column).map_or("", String::as_str))
        };
        Line::new(fitting.iter().map(cell).collect::<Vec<_>>().join(GAP), color)
    };
    let earlier = most.saturating_sub(2 + spilt.len()).min(before.len());
    let mut lines = vec![line(&headings, ACCENT)];
    let rows = &before[before.len() - earlier..];
    lines.extend(rows.iter().map(|row| line(&texts(row), DIM)));
    for mut current in [line(&current, BRIGHT)].into_iter().chain(spilt) {
        current.is_highlighted = true;
        lines.push(current);
    }
    lines
}
