//! The rows of a trace that lead up to the current step.

use super::text::{self, Line};
use super::{ACCENT, BRIGHT, DIM};
use crate::inspect::replay::Working;

const GAP: &str = "  ";

/// The headings and the latest rows, in at most `most` lines. The current row's cells that do not
/// fit across `columns` follow it, each after its heading.
pub(super) fn lines(working: &Working, columns: usize, most: usize) -> Vec<Line> {
    let table = &working.table;
    let (mut fitting, mut spilling, mut used) = (Vec::new(), Vec::new(), 0);
    for (column, heading) in table.headings.iter().enumerate() {
        let cells = table.rows.iter().filter_map(|row| row.cells.get(column));
        let Some(widest) = cells.map(|cell| cell.chars().count()).max().filter(|&n| n > 0) else {
            continue;
        };
        let width = widest.max(heading.chars().count());
        if used + width <= columns {
            fitting.push((column, width));
            used += width + GAP.len();
        } else if let Some(cell) = working.row().cells.get(column).filter(|cell| !cell.is_empty()) {
            spilling.push(format!("{heading}: {cell}"));
        }
    }
    let room = most.saturating_sub(2).min(most / 2 + 1);
    let spilt = if spilling.iter().all(|text| text.chars().count() <= columns) {
        text::flowed(spilling.iter().map(String::as_str), GAP, (columns, room), BRIGHT)
    } else {
        let share = (room / spilling.len()).max(1);
        spilling
            .iter()
            .flat_map(|text| text::wrapped(text, (columns, share), BRIGHT))
            .take(room)
            .collect()
    };

    let line = |cells: &[String], color| {
        let cell = |&(column, width): &(usize, usize)| {
            format!("{:>width$}", cells.get(column).map_or("", String::as_str))
        };
        Line::new(fitting.iter().map(cell).collect::<Vec<_>>().join(GAP), color)
    };
    let earlier = most.saturating_sub(2 + spilt.len()).min(working.index);
    let mut lines = vec![line(&table.headings, ACCENT)];
    let rows = &table.rows[working.index - earlier..working.index];
    lines.extend(rows.iter().map(|row| line(&row.cells, DIM)));
    for mut current in [line(&working.row().cells, BRIGHT)].into_iter().chain(spilt) {
        current.is_highlighted = true;
        lines.push(current);
    }
    lines
}
