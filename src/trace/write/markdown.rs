//! Writes a trace as Markdown, with GitHub's tables.

use super::document::{Column, Markup};
use crate::trace::layout::PixelGrid;

pub(crate) struct Markdown;

impl Markup for Markdown {
    fn statement(&self, line: &str, text: &str) -> String {
        let line = self.escape(line.to_owned());
        let longest_ticks = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_ticks + 1);
        let gap = if longest_ticks > 0 { " " } else { "" };
        format!("### Line {line}: {fence}{gap}{text}{gap}{fence}\n")
    }

    fn listing(&self, lines: &[String]) -> String {
        // Each line starts with its number, so none can close the fence.
        format!("```text\n{}\n```\n\n", lines.join("\n"))
    }

    fn algorithm(&self, algorithm: &str, setup: &[String]) -> String {
        let gap = if setup.is_empty() { "" } else { "\n" };
        let mut text = format!("\nAlgorithm: **{algorithm}**\n{gap}");
        text.extend(setup.iter().map(|line| format!("- {}\n", self.escape(line.clone()))));
        text
    }

    fn escape(&self, text: String) -> String {
        let mut safe = String::with_capacity(text.len());
        for character in text.chars() {
            if r"\`*_[]<>|&~$".contains(character) {
                safe.push('\\');
            }
            safe.push(character);
        }
        safe
    }

    fn matrix(&self, rows: &[Vec<String>]) -> String {
        let lines = rows.iter().map(|row| format!("[ {} ]\n", row.join("  ")));
        format!("\n```text\n{}```\n", lines.collect::<String>())
    }

    fn table_start(&mut self, columns: &[Column], headings: &[String], _: usize) -> String {
        let rule = |column: &Column| {
            let dashes = "-".repeat(column.width() + 1);
            if column.has_text { format!(":{dashes}") } else { format!("{dashes}:") }
        };
        let rules: Vec<String> = columns.iter().map(rule).collect();
        format!("\n{}|{}|\n", self.row(headings), rules.join("|"))
    }

    fn row(&self, cells: &[String]) -> String {
        // A page would shrink a column of plain spaces to nothing.
        let is_blank = cells.iter().all(|cell| cell.trim().is_empty() && cell.len() >= 8);
        let widen =
            |cell: &String| if is_blank { cell.replace(' ', "\u{2007}") } else { cell.clone() };
        format!("| {} |\n", Vec::from_iter(cells.iter().map(widen)).join(" | "))
    }

    fn pixels(&self, grid: &PixelGrid) -> String {
        let lines =
            grid.lines(usize::MAX, str::to_owned).filter(|_| grid.is_script || grid.is_worksheet);
        lines.map_or_else(String::new, |lines| format!("\n```text\n{}\n```\n", lines.join("\n")))
    }
}
