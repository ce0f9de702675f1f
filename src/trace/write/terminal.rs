//! Writes a trace as text for a terminal, with ruled columns and wrapped lines.

use unicode_width::UnicodeWidthStr;

use super::document::{Column, Markup};
use crate::trace::layout::PixelGrid;

const INDENT: &str = "  ";
const MIN_WRAP_WIDTH: usize = 24;

const BOLD: &str = "1";
const FAINT: &str = "2";
const ACCENT: &str = "1;36";

pub(crate) struct Terminal {
    /// The terminal's width in characters.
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

    /// Returns the width left after `used` columns. It has a minimum, since in a terminal that is
    /// too narrow anyway, wrapping would only make the table long as well.
    fn width_after(&self, used: usize) -> usize {
        self.columns.saturating_sub(used + 1).max(MIN_WRAP_WIDTH)
    }
}

impl Markup for Terminal {
    fn statement(&self, line: &str, text: &str) -> String {
        let label = self.styled(FAINT, &format!("Line {line}:"));
        format!("{label} {}\n", self.styled(BOLD, text))
    }

    fn listing(&self, lines: &[String]) -> String {
        lines.join("\n") + "\n\n"
    }

    fn algorithm(&self, algorithm: &str, setup: &[String]) -> String {
        let label = self.styled(FAINT, "Algorithm:");
        let mut text = format!("\n{INDENT}{label} {}\n", self.styled(ACCENT, algorithm));
        for line in setup {
            let parts = wrap_list(line, self.width_after(3 * INDENT.len()));
            text += &format!("{INDENT}{}\n", parts.join(&format!("\n{}", INDENT.repeat(3))));
        }
        text
    }

    fn matrix(&self, rows: &[Vec<String>]) -> String {
        let lines = rows.iter().map(|row| format!("{INDENT} [ {} ]\n", row.join("  ")));
        format!("\n{}", lines.collect::<String>())
    }

    fn table_start(&mut self, columns: &[Column], headings: &[String], _: usize) -> String {
        let mut widths: Vec<usize> = columns.iter().map(Column::width).collect();
        if let Some((last, others)) = widths.split_last_mut() {
            *last = self.width_after(start_of_last(others.iter().copied())).min(*last);
        }
        let rules: Vec<String> = widths.iter().map(|width| "─".repeat(width + 2)).collect();
        let mut headings = headings.to_vec();
        if let Some(last) = headings.last_mut() {
            last.truncate(last.trim_end().len());
        }
        let headings: Vec<String> = headings.iter().map(|text| self.styled(BOLD, text)).collect();
        format!("\n{}{INDENT}{}\n", self.line(&headings), self.styled(FAINT, &rules.join("┼")))
    }

    /// Formats a row, whose last cell wraps if the terminal is too narrow for it.
    fn row(&self, cells: &[String]) -> String {
        let Some((last, others)) = cells.split_last() else { return String::new() };
        let max_width = self.width_after(start_of_last(others.iter().map(|cell| cell.width())));
        if last.trim_end().width() <= max_width {
            return self.line(cells);
        }
        let blanks: Vec<String> = others.iter().map(|cell| " ".repeat(cell.width())).collect();
        let starts = std::iter::once(others).chain(std::iter::repeat(&blanks[..]));
        let lines = starts.zip(wrap_prose(last.trim_end(), max_width));
        lines.map(|(start, part)| self.line(&[start, &[part]].concat())).collect()
    }

    fn sentence(&self, text: String) -> String {
        let lines = wrap_prose(&text, self.width_after(3 * INDENT.len()));
        format!("\n{INDENT}{}\n", lines.join(&format!("\n{}", INDENT.repeat(3))))
    }

    fn pixels(&self, grid: &PixelGrid) -> String {
        let width = self.columns.saturating_sub(INDENT.len());
        let Some(lines) = grid.lines(width, |text| self.styled(FAINT, text)) else {
            return String::new();
        };
        let indented =
            lines.iter().map(|line| format!("{INDENT}{line}").trim_end().to_owned() + "\n");
        format!("\n{}", indented.collect::<String>())
    }
}

/// Returns the column at which a row's last cell starts, after cells of these widths.
fn start_of_last(widths: impl Iterator<Item = usize>) -> usize {
    INDENT.len() + 1 + widths.map(|width| width + 3).sum::<usize>()
}

/// Breaks a calculation before an equals sign, and prose after a sentence.
fn wrap_prose(text: &str, max_width: usize) -> Vec<String> {
    let (mut lines, mut rest) = (Vec::new(), text);
    // Anything much longer is a list.
    while (max_width + 1..8 * max_width).contains(&rest.width()) {
        let equals = rest.match_indices(" = ").map(|(index, _)| index).skip(1);
        let spaces = equals.chain(rest.match_indices(". ").map(|(index, _)| index + 1));
        let Some(index) = spaces.filter(|&index| rest[..index].width() <= max_width).max() else {
            break;
        };
        lines.push(rest[..index].to_owned());
        rest = &rest[index + 1..];
    }
    [lines, wrap_list(rest, max_width)].concat()
}

/// Breaks a list into lines with equally many items, and never inside a point or a span.
fn wrap_list(text: &str, max_width: usize) -> Vec<String> {
    if text.width() <= max_width {
        return vec![text.to_owned()];
    }
    let separator = [") ", ", "].into_iter().find(|separator| text.contains(separator));
    let items: Vec<&str> = text.split_inclusive(separator.unwrap_or(" ")).collect();
    let fits = |line: &[&str]| line.iter().map(|item| item.width()).sum::<usize>() <= max_width + 1;
    let max_per_line = (2..=max_width / 2)
        .take_while(|&per_line| items.chunks(per_line).all(fits))
        .last()
        .unwrap_or(1);
    let per_line = items.len().div_ceil(items.len().div_ceil(max_per_line));
    items.chunks(per_line).map(|line| line.concat().trim_end().to_owned()).collect()
}
