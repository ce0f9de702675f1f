//! The trace as a terminal shows it.

use unicode_width::UnicodeWidthStr;

use super::grid::Grid;
use super::tabular::{Column, Markup};
use crate::lang::diagnostic::abridged;

const INDENT: &str = "  ";
const MIN_ROOM: usize = 24;

const BOLD: &str = "1";
const FAINT: &str = "2";
const ACCENT: &str = "1;36";

pub(super) struct Terminal {
    pub columns: usize,
    pub colored: bool,
}

impl Terminal {
    fn styled(&self, style: &str, text: &str) -> String {
        if self.colored { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
    }

    fn line(&self, cells: &[String]) -> String {
        let cells = cells.join(&format!(" {} ", self.styled(FAINT, "│")));
        format!("{INDENT} {}\n", cells.trim_end())
    }

    /// In a terminal that is too narrow anyway, folding would only make the table long as well.
    fn room_after(&self, used: usize) -> usize {
        self.columns.saturating_sub(used + 1).max(MIN_ROOM)
    }
}

impl Markup for Terminal {
    fn statement(&self, line: &str, text: &str) -> String {
        let place = self.styled(FAINT, &format!("Line {line}:"));
        format!("{place} {}\n", self.styled(BOLD, &abridged(text)))
    }

    fn listing(&self, lines: &[String]) -> String {
        lines.join("\n") + "\n\n"
    }

    fn run(&self, algorithm: &str, setup: &[String]) -> String {
        let label = self.styled(FAINT, "Algorithm:");
        let mut text = format!("\n{INDENT}{label} {}\n", self.styled(ACCENT, algorithm));
        for line in setup {
            let parts = folded(line, self.room_after(3 * INDENT.len()));
            text += &format!("{INDENT}{}\n", parts.join(&format!("\n{}", INDENT.repeat(3))));
        }
        text
    }

    fn matrix(&self, rows: &[Vec<String>]) -> String {
        let lines = rows.iter().map(|row| format!("{INDENT} [ {} ]\n", row.join("  ")));
        format!("\n{}", lines.collect::<String>())
    }

    fn table_start(&self, columns: &[Column], headings: &[String]) -> String {
        let mut widths: Vec<usize> = columns.iter().map(Column::width).collect();
        if let Some((last, others)) = widths.split_last_mut() {
            *last = self.room_after(start_of_last(others.iter().copied())).min(*last);
        }
        let rules: Vec<String> = widths.iter().map(|width| "─".repeat(width + 2)).collect();
        let mut headings = headings.to_vec();
        if let Some(last) = headings.last_mut() {
            last.truncate(last.trim_end().len());
        }
        let headings: Vec<String> = headings.iter().map(|text| self.styled(BOLD, text)).collect();
        format!("\n{}{INDENT}{}\n", self.line(&headings), self.styled(FAINT, &rules.join("┼")))
    }

    /// A last cell that the terminal has no room for goes on in further lines.
    fn row(&self, cells: &[String]) -> String {
        let Some((last, others)) = cells.split_last() else { return String::new() };
        let room = self.room_after(start_of_last(others.iter().map(|cell| cell.width())));
        if last.trim_end().width() <= room {
            return self.line(cells);
        }
        let blanks: Vec<String> = others.iter().map(|cell| " ".repeat(cell.width())).collect();
        let starts = std::iter::once(others).chain(std::iter::repeat(&blanks[..]));
        let lines = starts.zip(folded_prose(last.trim_end(), room));
        lines.map(|(start, part)| self.line(&[start, &[part]].concat())).collect()
    }

    fn remark(&self, text: String) -> String {
        let lines = folded_prose(&text, self.room_after(3 * INDENT.len()));
        format!("\n{INDENT}{}\n", lines.join(&format!("\n{}", INDENT.repeat(3))))
    }

    fn pixels(&self, grid: &Grid) -> String {
        let width = self.columns.saturating_sub(INDENT.len());
        let Some(lines) = grid.lines(width, |text| self.styled(FAINT, text)) else {
            return String::new();
        };
        let indented =
            lines.iter().map(|line| format!("{INDENT}{line}").trim_end().to_owned() + "\n");
        format!("\n{}", indented.collect::<String>())
    }
}

/// The column at which a row's last cell starts, after cells of these widths.
fn start_of_last(widths: impl Iterator<Item = usize>) -> usize {
    INDENT.len() + 1 + widths.map(|width| width + 3).sum::<usize>()
}

/// Breaks a line of working before an equals sign, and prose after a sentence.
fn folded_prose(text: &str, room: usize) -> Vec<String> {
    let (mut lines, mut rest) = (Vec::new(), text);
    // Anything much longer is a list.
    while (room + 1..8 * room).contains(&rest.width()) {
        let equals = rest.match_indices(" = ").map(|(at, _)| at).skip(1);
        let spaces = equals.chain(rest.match_indices(". ").map(|(at, _)| at + 1));
        let Some(at) = spaces.filter(|&at| rest[..at].width() <= room).max() else { break };
        lines.push(rest[..at].to_owned());
        rest = &rest[at + 1..];
    }
    [lines, folded(rest, room)].concat()
}

/// Breaks a list into lines with equally many items, and never inside a point or a span.
fn folded(text: &str, room: usize) -> Vec<String> {
    if text.width() <= room {
        return vec![text.to_owned()];
    }
    let separator = [") ", ", "].into_iter().find(|separator| text.contains(separator));
    let items: Vec<&str> = text.split_inclusive(separator.unwrap_or(" ")).collect();
    let fits = |line: &[&str]| line.iter().map(|item| item.width()).sum::<usize>() <= room + 1;
    let most = (2..=room / 2).take_while(|&each| items.chunks(each).all(fits)).last().unwrap_or(1);
    let each = items.len().div_ceil(items.len().div_ceil(most));
    items.chunks(each).map(|line| line.concat().trim_end().to_owned()).collect()
}
