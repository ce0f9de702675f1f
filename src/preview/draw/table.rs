//! Fits the laid-out table of an algorithm, or of a script's loops, into the panel's lines.
//!
//! Each `size` here is the number of characters across, and the number of lines.

use crate::base::sort;
use crate::inspect::layout::{Block, Cell, TextTable};
use crate::inspect::{Progress, Turns, Value};
use crate::lang::source::Source;
use crate::preview::text::{self, Line};
use crate::preview::theme::{ACCENT, BRIGHT, CHOSEN, DIM, REJECTED};

const GAP: &str = "  ";
/// Notes leave at least this many lines for an algorithm's main table.
const MIN_MAIN_LINES: usize = 4;
/// The most lines that one sentence wraps to.
const MAX_SENTENCE_LINES: usize = 3;
/// A column is never shortened to fewer characters than this.
const MIN_COLUMN_WIDTH: usize = 8;
/// A last column of text is left at least this many characters.
const MIN_LIST_WIDTH: usize = 12;

/// Returns the lines for a shape that is being drawn: its algorithm's table up to the current step,
/// and the pixels that the step chose between.
pub(super) fn algorithm(
    progress: &Progress,
    source: &Source,
    (width, height): (usize, usize),
    is_spacious: bool,
) -> Vec<Line> {
    let Progress { step, steps, painter, working, .. } = progress;
    let name = working.as_ref().map_or(painter.algorithm, |working| working.table().algorithm);
    let mut lines =
        vec![Line::new(name, ACCENT).append(format!(" · step {step} of {steps}"), DIM).with_rule()];
    let Some(working) = working else {
        let reason = if *steps == 1 {
            "This is painted all at once."
        } else {
            "The steps are too many to follow, so the pixels that show are taken one by one."
        };
        lines.extend(text::wrap(reason, (width, MAX_SENTENCE_LINES), DIM));
        return lines;
    };
    let mut decision = Line::default();
    if let Some(pixel) = working.row().chosen {
        decision = decision.append(format!("chose {pixel}   "), CHOSEN);
    }
    if let Some(pixel) = working.row().rejected {
        decision = decision.append(format!("× not {pixel}"), REJECTED);
    }
    let spacer = vec![Line::default(); usize::from(is_spacious && height > 12)];
    let setup_height = if is_spacious { height / 4 } else { height.saturating_sub(4).min(2) };
    let height = height.saturating_sub(2 + 2 * spacer.len());

    let blocks = working.lay_out(source);
    let max_notes = height.saturating_sub(MIN_MAIN_LINES.max(height / 3));
    lines.extend(setup_and_notes(&blocks, (width, max_notes), setup_height));
    let height = height.saturating_sub(lines.len() - 1);
    lines.extend(spacer.clone());
    for block in &blocks {
        if let Block::Table(table @ TextTable { current: Some(_), .. }) = block {
            lines.extend(main_table(table, (width, height)));
        }
    }
    lines.extend(spacer);
    lines.push(decision);
    lines
}

/// Returns the lines of all the blocks but the table that has the current row. The starting values
/// get up to `setup_height` lines, then sentences get theirs, and tables share the rest.
fn setup_and_notes(
    blocks: &[Block],
    (width, height): (usize, usize),
    setup_height: usize,
) -> Vec<Line> {
    let mut parts = vec![Vec::new(); blocks.len()];
    let mut spare = height;
    let mut tables = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        match block {
            Block::Algorithm { setup, .. } => {
                let setup: Vec<_> = setup.iter().map(ToString::to_string).collect();
                let setup = setup.iter().map(String::as_str);
                parts[index] = text::wrap_words(setup, "   ", (width, setup_height), DIM);
            }
            Block::Sentence(sentence) => {
                let size = (width, spare.min(MAX_SENTENCE_LINES));
                parts[index] = text::wrap(&sentence.to_string(), size, DIM);
            }
            Block::Table(table) | Block::Matrix(table) if table.current.is_none() => {
                tables.push((index, table));
            }
            _ => {}
        }
        spare = spare.saturating_sub(parts[index].len());
    }
    sort::by_key(&mut tables, |(_, table)| table.rows.len());
    for (done, &(index, table)) in tables.iter().enumerate() {
        parts[index] = other_table(table, (width, spare / (tables.len() - done)));
        spare -= parts[index].len();
    }
    parts.concat()
}

/// Returns a table that does not have the current row. If it is too tall, a side table keeps its
/// first rows and ends in dots, and an earlier part of the main table keeps its last rows.
fn other_table(table: &TextTable, (width, height): (usize, usize)) -> Vec<Line> {
    let mut texts = compact_rows(table, width, &|_| false);
    if let Some(caption) = &table.caption {
        texts.insert(0, format!("{caption}:"));
        if texts.len() > height {
            // Headings are no use without a row.
            texts.truncate(if height > 2 { height } else { height.min(1) });
            if let Some(last) = texts.last_mut() {
                *last += " ...";
            }
        }
    } else if height < 2 {
        texts.clear();
    } else if texts.len() > height {
        texts.drain(1..=texts.len() - height);
    }
    texts.into_iter().map(|text| Line::new(text, DIM)).collect()
}

/// Returns the headings and the latest rows. The current row's cells that do not fit across the
/// panel follow it, each after its heading.
fn main_table(table: &TextTable, (width, height): (usize, usize)) -> Vec<Line> {
    let Some((current, before)) = table.rows_so_far().split_last() else { return Vec::new() };
    let mut fitting = Vec::new();
    let mut overflow = Vec::new();
    let mut used = 0;
    for (column, column_width) in column_widths(table).into_iter().enumerate() {
        if used + column_width <= width {
            fitting.push((column, column_width));
            used += column_width + GAP.len();
        } else if !current[column].text.is_empty() {
            overflow.push(format!("{}: {}", table.headings[column], current[column].text));
        }
    }
    let overflow = overflow_lines(&overflow, (width, height.saturating_sub(2).min(height / 2 + 1)));

    let line = |cells: Vec<&str>, color| {
        let cell = |&(column, width): &(usize, usize)| format!("{:>width$}", cells[column]);
        Line::new(fitting.iter().map(cell).collect::<Vec<_>>().join(GAP), color)
    };
    let first = before.len().saturating_sub(height.saturating_sub(2 + overflow.len()));
    let mut lines = vec![line(table.headings.iter().map(String::as_str).collect(), ACCENT)];
    lines.extend(before[first..].iter().map(|row| line(texts(row), DIM)));
    lines.push(line(texts(current), BRIGHT).with_highlight());
    lines.extend(overflow.into_iter().map(Line::with_highlight));
    lines
}

fn overflow_lines(cells: &[String], (width, height): (usize, usize)) -> Vec<Line> {
    if cells.iter().all(|cell| cell.chars().count() <= width) {
        return text::wrap_words(cells.iter().map(String::as_str), GAP, (width, height), BRIGHT);
    }
    let size = (width, (height / cells.len()).max(1));
    cells.iter().flat_map(|cell| text::wrap(cell, size, BRIGHT)).take(height).collect()
}

/// Returns the tables of a script's loops. An outer loop has the lines that the inner one leaves.
pub(super) fn loops(
    loops: &[Turns],
    source: &Source,
    (width, mut spare): (usize, usize),
) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, turns) in loops.iter().enumerate().rev() {
        let height = if index > 0 && spare >= 9 { (spare * 2 / 3).min(spare - 4) } else { spare };
        if height < 3 {
            break;
        }
        let table = loop_table(turns, source, (width, height));
        spare -= table.len();
        lines.splice(0..0, table);
    }
    lines
}

/// Returns one loop's first line, its headings and its latest rows.
fn loop_table(turns: &Turns, source: &Source, (width, height): (usize, usize)) -> Vec<Line> {
    let status = match (turns.is_running, turns.count) {
        (true, 0) => " · no iteration yet".to_owned(),
        (true, count) => format!(" · iteration {count}"),
        (false, 1) => " · ran 1 iteration".to_owned(),
        (false, count) => format!(" · ran {count} iterations"),
    };
    let lists_assignments = |heading: &str| {
        let mut cells =
            turns.rows.iter().flat_map(|row| turns.table.columns.iter().zip(&row.cells));
        cells.any(|(name, cell)| name == heading && matches!(cell, Value::Assignments { .. }))
    };
    let mut lines = Vec::new();
    for block in turns.lay_out(source) {
        match block {
            Block::Statement { text, .. } => {
                let text = text::truncate(&text, width.saturating_sub(status.chars().count()));
                lines.push(Line::new(text, ACCENT).append(&status, DIM).with_rule());
            }
            Block::Algorithm { setup, .. } => {
                let setup: Vec<_> = setup.iter().map(ToString::to_string).collect();
                // The title, the headings and the latest three rows come first.
                let size = (width, height.saturating_sub(5).min(MAX_SENTENCE_LINES));
                lines.extend(text::wrap_words(setup.iter().map(String::as_str), "   ", size, DIM));
            }
            Block::Sentence(sentence) => lines.push(Line::new(sentence.to_string(), DIM)),
            Block::Table(table) => {
                let mut texts = compact_rows(&table, width, &lists_assignments);
                lines.push(Line::new(texts.remove(0), ACCENT));
                let first = texts.len().saturating_sub(height - lines.len());
                lines.extend(texts.into_iter().enumerate().skip(first).map(|(index, text)| {
                    if table.current == Some(index) {
                        Line::new(text, BRIGHT).with_highlight()
                    } else {
                        Line::new(text, DIM)
                    }
                }));
            }
            _ => {}
        }
    }
    lines
}

/// Returns a line of text for the headings, if there are any, and for each row. The widest columns
/// are shortened until all fit, and a last column of text has what is left. A column whose
/// heading `is_wide` may always have half of the width.
fn compact_rows(table: &TextTable, width: usize, is_wide: &dyn Fn(&str) -> bool) -> Vec<String> {
    let mut widths = column_widths(table);
    let last = widths.len() - 1;
    let list_width = widths.pop_if(|_| table.is_text(last)).unwrap_or(0);
    let available = width.saturating_sub(list_width.min(MIN_LIST_WIDTH));
    let shortened = |limit: usize| -> Vec<usize> {
        let limit_of = |column: usize| match table.headings.get(column) {
            Some(heading) if is_wide(heading) => limit.max(width / 2),
            _ => limit,
        };
        widths.iter().enumerate().map(|(column, &full)| full.min(limit_of(column))).collect()
    };
    let fits = |&limit: &usize| {
        shortened(limit).iter().map(|width| width + GAP.len()).sum::<usize>() <= available
    };
    let widths = shortened((MIN_COLUMN_WIDTH..=width).rfind(fits).unwrap_or(MIN_COLUMN_WIDTH));
    let line = |cells: Vec<&str>| {
        let cell = |(text, &width): (&&str, &usize)| {
            format!("{:>width$}{GAP}", text::truncate(text, width))
        };
        let start: String = cells.iter().zip(&widths).map(cell).collect();
        let Some(list) = cells.get(widths.len()) else { return start.trim_end().to_owned() };
        let spare = width.saturating_sub(start.chars().count());
        start + &truncate_point_list(list, spare)
    };
    let headings = table.headings.iter().map(String::as_str).collect();
    let rows = [headings].into_iter().chain(table.rows.iter().map(|row| texts(row)));
    rows.filter(|cells| !cells.is_empty()).map(line).collect()
}

/// Returns as many of a list's points as fit in `width`, and dots if that is not all.
fn truncate_point_list(list: &str, width: usize) -> String {
    const DOTS: &str = "...";
    if list.chars().count() <= width {
        return list.to_owned();
    }
    let mut text = String::new();
    for point in list.split_inclusive(") ") {
        if !text.is_empty() && text.len() + point.len() + DOTS.len() > width {
            break;
        }
        text += point;
    }
    text + DOTS
}

fn column_widths(table: &TextTable) -> Vec<usize> {
    let width = |column: usize| {
        let cells = table.rows.iter().map(|row| &row[column].text);
        cells.chain(table.headings.get(column)).map(|text| text.chars().count()).max().unwrap_or(0)
    };
    (0..table.rows.first().map_or(0, Vec::len)).map(width).collect()
}

fn texts(row: &[Cell]) -> Vec<&str> {
    row.iter().map(|cell| cell.text.as_str()).collect()
}

#[cfg(test)]
#[path = "../../../tests/tables/mod.rs"]
mod expected;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inspect::{Move, Stepper};
    use crate::{RenderOptions, Script};

    /// Steps through a script in a panel that cuts nothing short. Returns each table's title, and
    /// the lines under it when it is complete.
    fn drawn_tables(text: &str) -> Vec<Vec<String>> {
        const SIZE: (usize, usize) = (400, 200);
        let script = Script::compile(Source::new("", text)).unwrap();
        let mut stepper = Stepper::new(&script, &RenderOptions::default()).unwrap();
        let mut go = |to| stepper.go(&[to]).unwrap().unwrap();
        let mut tables = Vec::new();
        let mut moment = go(Move::Start);
        while !moment.is_last() {
            moment = go(Move::NextStep);
            let Some(progress) = &moment.progress else { continue };
            if progress.working.as_ref().is_some_and(|working| working.neighbors().1.is_empty()) {
                let mut lines = algorithm(progress, script.source(), SIZE, true);
                lines.pop(); // The chosen and rejected pixels are the window's own.
                tables.push(lines);
            }
        }
        let ended = go(Move::End).state.loops;
        if !ended.is_empty() {
            tables = vec![loops(&ended, script.source(), SIZE)];
        }
        tables.iter().map(|lines| lines.iter().map(Line::text).collect()).collect()
    }

    #[test]
    fn a_narrow_panel_shows_a_whole_assignment_beside_many_columns() {
        let text = "let depths = [9] * 9999
            for x in 1 to 3 { let z = x / 3, u = z / 7, v = z / 9; depths[5000 + x] = z; point (x, 0) }";
        let script = Script::compile(Source::new("", text)).unwrap();
        let mut stepper = Stepper::new(&script, &RenderOptions::default()).unwrap();
        let ended = stepper.go(&[Move::End]).unwrap().unwrap().state.loops;
        let lines = loops(&ended, script.source(), (36, 9));
        assert!(lines[3].text().starts_with("2  [5002] = 0.6667  "), "{}", lines[3].text());
    }

    #[test]
    fn the_window_draws_the_tables_that_the_command_prints() {
        let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        for case in expected::cases().iter().filter(|case| case.is_stepped) {
            let mut titles = Vec::new();
            let mut body = Vec::new();
            let mut statement = "";
            for line in &case.lines {
                match line {
                    expected::Line::Statement { text, .. } => statement = text,
                    expected::Line::Algorithm(name) if name == "script" => titles.push(statement),
                    expected::Line::Algorithm(name) => titles.push(name),
                    expected::Line::Text(text) => body.push(text.clone()),
                    expected::Line::Row(cells) => body.push(cells.join(" ")),
                }
            }
            let tables = drawn_tables(case.script);
            let drawn_titles = tables.iter().map(|lines| lines[0].split(" · ").next().unwrap());
            assert_eq!(drawn_titles.collect::<Vec<_>>(), titles, "{}", case.title);
            let drawn: Vec<_> = tables.iter().map(|lines| lines[1..].join(" ")).collect();
            assert_eq!(words(&drawn.join(" ")), words(&body.join(" ")), "{}", case.title);
        }
    }
}
