//! The rows of a trace or a loop that lead up to the current step.

use super::text::{self, Line};
use super::{ACCENT, BRIGHT, DIM};
use crate::inspect::{Row, Table, Working};

const GAP: &str = "  ";

/// No window shows more of one value.
pub(super) fn cell_text(value: &impl ToString) -> String {
    value.to_string().chars().take(400).collect()
}

fn texts(row: &Row) -> Vec<String> {
    row.cells.iter().map(cell_text).collect()
}

/// The headings and the latest rows, in at most `most` lines. The current row's cells that do not
/// fit across `columns` follow it, each after its heading.
pub(super) fn lines(working: &Working, columns: usize, most: usize) -> Vec<Line> {
    let (before, after) = working.neighbors();
    let headings: Vec<_> = working.table().headings().collect();
    let current = texts(working.row());
    let (mut fitting, mut spilling, mut used) = (Vec::new(), Vec::new(), 0);
    for (column, heading) in headings.iter().enumerate() {
        let rows = before.iter().chain([working.row()]).chain(after);
        let mut widths =
            rows.filter_map(|row| Some(cell_text(row.cells.get(column)?).chars().count()));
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
    lines.extend([line(&current, BRIGHT)].into_iter().chain(spilt).map(Line::highlighted));
    lines
}

/// A loop's headings and latest rows. The widest columns are cut short until all fit, or down to
/// `NARROWEST`, and the pixels have what is left.
pub(super) fn turns(
    table: &Table,
    rows: &[Row],
    is_running: bool,
    (columns, most): (usize, usize),
) -> Vec<Line> {
    const NARROWEST: usize = 8;
    let all: Vec<Vec<String>> =
        [table.headings().collect()].into_iter().chain(rows.iter().map(texts)).collect();
    let width =
        |column: usize| all.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let pixels = table.columns.len() - 1;
    let has_pixels = all[1..].iter().any(|row| !row[pixels].is_empty());
    let widths: Vec<_> = (0..pixels).map(width).collect();
    let room = columns.saturating_sub(if has_pixels { width(pixels).min(12) } else { 0 });
    let fits = |widest: &usize| {
        widths.iter().map(|width| width.min(widest) + GAP.len()).sum::<usize>() <= room
    };
    let widest = (NARROWEST..=columns).rfind(fits).unwrap_or(NARROWEST);
    let line = |cells: &[String], color| {
        let cell = |(text, width): (&String, &usize)| {
            format!("{:>1$}{GAP}", text::shortened(text, widest), widest.min(*width))
        };
        let start: String = cells.iter().zip(&widths).map(cell).collect();
        let room = columns.saturating_sub(start.chars().count());
        let listed = cells[pixels].split_inclusive(") ").map(str::trim_end).filter(|_| has_pixels);
        Line::new(start + &whole_items(listed, room), color)
    };
    let first = 1 + rows.len().saturating_sub(most.saturating_sub(1));
    let row = |index: usize| match is_running && index == rows.len() {
        true => line(&all[index], BRIGHT).highlighted(),
        false => line(&all[index], DIM),
    };
    [line(&all[0], ACCENT)].into_iter().chain((first..all.len()).map(row)).collect()
}

/// As many as fit, and dots if that is not all.
fn whole_items<'a>(items: impl Iterator<Item = &'a str>, room: usize) -> String {
    let mut items: Vec<_> = items.collect();
    let mut text = items.join(" ");
    while text.len() > room && items.len() > 1 {
        items.pop();
        text = items.join(" ") + " ...";
    }
    text
}
