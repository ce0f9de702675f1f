//! The trace as a terminal shows it.

use super::grid::Grid;
use super::tabular::{Column, Markup};
use super::wording::abridged;
use super::{Statement, Terminal};

const INDENT: &str = "  ";

const BOLD: &str = "1";
const FAINT: &str = "2";
const ACCENT: &str = "1;36";

pub(super) struct Table(pub Terminal);

impl Table {
    fn styled(&self, style: &str, text: &str) -> String {
        if self.0.colored { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
    }
}

impl Markup for Table {
    fn statement(&self, statement: &Statement<'_>) -> String {
        let place = self.styled(FAINT, &format!("Line {}:", statement.line));
        format!("{place} {}\n", self.styled(BOLD, &abridged(statement.text)))
    }

    fn run(&self, algorithm: &str, setup: &[String]) -> String {
        let label = self.styled(FAINT, "Algorithm:");
        let mut text = format!("\n{INDENT}{label} {}\n", self.styled(ACCENT, algorithm));
        text.extend(setup.iter().map(|line| format!("{INDENT}{line}\n")));
        text
    }

    fn table_start(&self, columns: &[Column], headings: &[String]) -> String {
        let mut headings = headings.to_vec();
        if let Some(last) = headings.last_mut() {
            last.truncate(last.trim_end().len());
        }
        let headings: Vec<String> = headings.iter().map(|text| self.styled(BOLD, text)).collect();
        let rules: Vec<String> =
            columns.iter().map(|column| "─".repeat(column.width() + 2)).collect();
        format!("\n{}{INDENT}{}\n", self.row(&headings), self.styled(FAINT, &rules.join("┼")))
    }

    fn row(&self, cells: &[String]) -> String {
        let cells = cells.join(&format!(" {} ", self.styled(FAINT, "│")));
        format!("{INDENT} {}\n", cells.trim_end())
    }

    fn pixels(&self, grid: &Grid) -> String {
        let width = self.0.columns.saturating_sub(INDENT.len());
        let Some(lines) = grid.lines(width, |text| self.styled(FAINT, text)) else {
            return String::new();
        };
        let indented =
            lines.iter().map(|line| format!("{INDENT}{line}").trim_end().to_owned() + "\n");
        format!("\n{}", indented.collect::<String>())
    }
}
