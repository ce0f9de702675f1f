//! Formats the report of `scan mark` as text, CSV or JSON, one row at a time.

use std::path::Path;

use serde_json::Value;

use crate::cli::console::{self, TextColor, escape_controls};
use crate::grading::Verdict;
use crate::lang::diagnostic::{Diagnostic, printable};
use crate::trace::write::csv_field;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Format {
    /// Lines to read
    Text,
    /// A row for each submission
    Csv,
    /// An array of objects, for a program
    Json,
}

/// One submission's name and verdict. Its texts may hold control characters.
pub(super) struct Row {
    submission: String,
    pub verdict: Verdict,
}

impl Row {
    /// Makes a row, whose reason ends with the command's hint for the verdict's error.
    pub fn new(submission: String, mut verdict: Verdict) -> Self {
        if let Some(hint) = verdict.error.as_ref().and_then(Diagnostic::hint) {
            verdict.reason.push(hint.to_owned());
        }
        Self { submission, verdict }
    }

    fn reason_on_one_line(&self) -> String {
        self.verdict.reason.iter().fold(String::new(), |text, line| match text.is_empty() {
            true => line.clone(),
            false if line.starts_with(' ') => format!("{text}, {}", line.trim_start()),
            false => format!("{}; {line}", text.trim_end_matches(':')),
        })
    }
}

impl Format {
    /// Formats one row, safe for a terminal. `panels` is where its panels were written.
    pub fn row(self, row: &Row, is_first: bool, panels: Option<&Path>) -> String {
        let Row { submission, verdict: Verdict { cases, cases_passed, reason, .. } } = row;
        let passed = row.verdict.passed();
        match self {
            Self::Text => {
                let (color, word) =
                    if passed { (TextColor::Green, "ok") } else { (TextColor::Red, "FAILED") };
                let score = if *cases > 1 {
                    format!(": {cases_passed} of {cases} cases")
                } else {
                    String::new()
                };
                let mut details = reason.clone();
                if let Some(path) = panels {
                    details.push(format!("see them side by side in {}", path.display()));
                }
                console::report_entry(color, word, &format!("{submission}{score}"), &details)
            }
            Self::Csv => {
                let header =
                    if is_first { "submission,passed,cases,cases_passed,reason\n" } else { "" };
                let [name, reason] = [submission, &row.reason_on_one_line()].map(|text| {
                    let text = printable(text).into_owned();
                    // A name such as `-1` is no number.
                    csv_field(if text.starts_with(['+', '-']) { format!("'{text}") } else { text })
                });
                format!("{header}{name},{passed},{cases},{cases_passed},{reason}\n")
            }
            Self::Json => {
                let [name, reason] =
                    [Some(submission.clone()), (!passed).then(|| row.reason_on_one_line())]
                        .map(|text| escape_controls(Value::from(text).to_string()));
                let before = if is_first { "[" } else { ",\n " };
                let counts = format!(r#""cases": {cases}, "cases_passed": {cases_passed}"#);
                format!(
                    r#"{before}{{"submission": {name}, "passed": {passed}, {counts}, "reason": {reason}}}"#
                )
            }
        }
    }

    /// Formats the end of a report that has at least one row.
    pub fn end(self, passed: usize, failed: usize) -> String {
        match self {
            Self::Text => format!("\n{passed} passed, {failed} failed\n"),
            Self::Csv => String::new(),
            Self::Json => "]\n".to_owned(),
        }
    }
}
