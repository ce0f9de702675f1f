//! Formats the report of `scan mark` as text, CSV or JSON, one row at a time.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::base::number::{Number, to_four_places};
use crate::cli::Failure;
use crate::cli::console::{self, TextColor, escape_controls};
use crate::grading::mark::is_stack_detail;
use crate::grading::{Grade, Part, PartGrade, Verdict};
use crate::lang::diagnostic::{Diagnostic, counted, printable};
use crate::trace::write::csv_field;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Format {
    /// Lines to read
    Text,
    /// A row for each submission, or with a lesson for each student
    Csv,
    /// An array of objects, for a program
    Json,
}

/// A row of the report, formatted and safe for a terminal.
pub(super) struct FormattedRow {
    pub text: String,
    pub passed: bool,
    /// The notes for the teacher.
    pub notes: Vec<String>,
    /// Why the row's picture or feedback could not be written.
    pub write_failure: Option<Failure>,
}

/// The result for one submission or one student. Its texts may hold control characters.
pub(super) trait Row {
    fn verdicts(&self) -> Vec<&Verdict>;

    /// Returns the heading and the lines of details. `written` is the file that `-o` made.
    fn text(&self, written: Option<&Path>) -> (String, Vec<String>);

    fn csv(&self) -> String;

    fn json(&self) -> String;

    fn marked(&self, format: Format, written: Result<Option<PathBuf>, Failure>) -> FormattedRow {
        let verdicts = self.verdicts();
        let passed = verdicts.iter().all(|verdict| verdict.passed());
        let text = match format {
            Format::Text => {
                let (color, word) =
                    if passed { (TextColor::Green, "ok") } else { (TextColor::Red, "FAILED") };
                let (heading, details) =
                    self.text(written.as_ref().ok().and_then(Option::as_deref));
                console::report_entry(color, word, &heading, &details)
            }
            Format::Csv => self.csv() + "\n",
            Format::Json => escape_controls(self.json()),
        };
        let notes = verdicts.iter().filter_map(|verdict| verdict.note.clone()).collect();
        FormattedRow { text, passed, notes, write_failure: written.err() }
    }
}

impl Format {
    /// Returns what goes before a row.
    pub fn before_row(self, is_first: bool, csv_header: &str) -> String {
        match (self, is_first) {
            (Self::Csv, true) => format!("{csv_header}\n"),
            (Self::Json, true) => "[".to_owned(),
            (Self::Json, false) => ",\n ".to_owned(),
            _ => String::new(),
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

/// One submission's verdict against a key.
pub(super) struct SubmissionRow {
    pub submission: String,
    pub verdict: Verdict,
}

impl SubmissionRow {
    pub const CSV_HEADER: &str = "submission,passed,cases,cases_passed,reason";
}

impl Row for SubmissionRow {
    fn verdicts(&self) -> Vec<&Verdict> {
        vec![&self.verdict]
    }

    fn text(&self, panels: Option<&Path>) -> (String, Vec<String>) {
        let Self { submission, verdict: Verdict { cases, cases_passed, .. } } = self;
        let heading = match cases {
            2.. => format!("{submission}: {cases_passed} of {cases} cases"),
            _ => submission.clone(),
        };
        let mut details = reason_lines(&self.verdict);
        if let Some(path) = panels {
            details.push(format!("see them side by side in {}", path.display()));
        }
        (heading, details)
    }

    fn csv(&self) -> String {
        let Self { submission, verdict } = self;
        let Verdict { cases, cases_passed, .. } = verdict;
        let (name, reason) = (csv_text(submission), csv_text(&short_reason(verdict)));
        format!("{name},{},{cases},{cases_passed},{reason}", verdict.passed())
    }

    fn json(&self) -> String {
        let (name, passed) = (Value::from(&*self.submission), self.verdict.passed());
        format!(r#"{{"submission": {name}, "passed": {passed}, {}}}"#, json_fields(&self.verdict))
    }
}

/// One student's grade for a lesson.
pub(super) struct StudentRow {
    pub name: String,
    pub id: Option<String>,
    /// The path of the script that was taken, or else of what the student handed in.
    pub submission: String,
    pub grade: Grade,
    /// What the marker did: which of their scripts it took, and what it left out.
    pub remarks: Vec<String>,
}

impl StudentRow {
    pub fn csv_header(parts: &[Part]) -> String {
        let (before, after) = ("student,id,submission,score,out_of,passed", "reason");
        let mut taken: HashSet<_> = before.split(',').chain([after]).map(str::to_owned).collect();
        let heading = |part: &Part| {
            let mut name = part.name.clone();
            // A spreadsheet finds a column by its heading, whatever the case.
            while !taken.insert(csv_text(&name).to_lowercase()) {
                name += " (part)";
            }
            csv_text(&name)
        };
        format!("{before},{},{after}", Vec::from_iter(parts.iter().map(heading)).join(","))
    }

    /// Returns the student's name, with their id if they have one.
    pub fn student(&self) -> String {
        self.id.as_ref().map_or_else(|| self.name.clone(), |id| format!("{} ({id})", self.name))
    }

    /// Returns the verdict of the first part, if every part fails alike, as when there is no script.
    fn common_failure(&self) -> Option<&Verdict> {
        let [first, rest @ ..] = &self.verdicts()[..] else { return None };
        let is_common = !rest.is_empty() && rest.iter().all(|it| it.reason == first.reason);
        (is_common && self.grade.score == 0.0 && !first.passed()).then_some(first)
    }

    fn failed_parts(&self) -> impl Iterator<Item = &PartGrade> {
        self.grade.parts.iter().filter(|part| !part.verdict.passed())
    }
}

impl Row for StudentRow {
    fn verdicts(&self) -> Vec<&Verdict> {
        self.grade.parts.iter().map(|part| &part.verdict).collect()
    }

    fn text(&self, _feedback: Option<&Path>) -> (String, Vec<String>) {
        let [score, out_of] = [self.grade.score, self.grade.out_of].map(rounded);
        let heading = format!("{}: {score} of {out_of}, for {}", self.student(), self.submission);
        let mut details = self.remarks.clone();
        if let Some(verdict) = self.common_failure() {
            return (heading, [details, reason_lines(verdict)].concat());
        }
        for PartGrade { name, marks, score, verdict } in self.failed_parts() {
            let (score, marks) = (rounded(*score), rounded(*marks));
            let cases =
                format!("{} of {}", verdict.cases_passed, counted(verdict.cases as u64, "case"));
            details.push(format!("{name}: {score} of {marks}, with {cases}"));
            details.extend(reason_lines(verdict).iter().map(|line| format!("  {line}")));
        }
        (heading, details)
    }

    fn csv(&self) -> String {
        let Grade { score, out_of, parts, .. } = &self.grade;
        let number = |value: f64| Number(to_four_places(value)).to_string();
        let describe = |it: &PartGrade| format!("{}: {}", it.name, short_reason(&it.verdict));
        let mut reasons = self.remarks.clone();
        match self.common_failure() {
            Some(verdict) => reasons.push(short_reason(verdict)),
            None => reasons.extend(self.failed_parts().map(describe)),
        }
        let id = self.id.as_deref().unwrap_or_default();
        let mut fields = Vec::from([&self.name, id, &self.submission].map(csv_text));
        fields.extend([number(*score), number(*out_of), self.grade.passed().to_string()]);
        fields.extend(parts.iter().map(|part| number(part.score)));
        fields.push(csv_text(&reasons.join(" | ")));
        fields.join(",")
    }

    fn json(&self) -> String {
        let part_json = |PartGrade { name, marks, score, verdict }: &PartGrade| {
            let (name, marks, score) = (Value::from(&**name), Number(*marks), Number(*score));
            let cases = json_fields(verdict);
            format!(r#"{{"name": {name}, "marks": {marks}, "score": {score}, {cases}}}"#)
        };
        let parts = self.grade.parts.iter().map(part_json).collect::<Vec<_>>().join(", ");
        let [name, id, submission] = [Some(&self.name), self.id.as_ref(), Some(&self.submission)]
            .map(|text| Value::from(text.cloned()));
        let student = format!(r#""student": {name}, "id": {id}, "submission": {submission}"#);
        let [score, out_of] = [self.grade.score, self.grade.out_of].map(Number);
        let passed = self.grade.passed();
        let grade = format!(r#""score": {score}, "out_of": {out_of}, "passed": {passed}"#);
        let remarks = Value::from(self.remarks.clone());
        format!(r#"{{{student}, {grade}, "parts": [{parts}], "remarks": {remarks}}}"#)
    }
}

/// Rounds a score to two decimal places, as the playground shows it.
pub(super) fn rounded(score: f64) -> Number {
    Number((score * 100.0).round() / 100.0)
}

/// Returns a verdict's reason, followed by the command's hint for its error.
fn reason_lines(verdict: &Verdict) -> Vec<String> {
    let hint = verdict.error.as_ref().and_then(Diagnostic::hint);
    verdict.reason.iter().cloned().chain(hint.map(str::to_owned)).collect()
}

/// Returns a reason that is short enough for a cell of a spreadsheet.
fn short_reason(verdict: &Verdict) -> String {
    on_one_line(reason_lines(verdict).into_iter().filter(|line| !is_stack_detail(line)))
}

fn on_one_line(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().fold(String::new(), |text, line| match text.is_empty() {
        true => line,
        false if line.starts_with(' ') => format!("{text}, {}", line.trim_start()),
        false => format!("{}; {line}", text.trim_end_matches(':')),
    })
}

fn json_fields(verdict: &Verdict) -> String {
    let Verdict { cases, cases_passed, .. } = verdict;
    let reason = Value::from((!verdict.passed()).then(|| on_one_line(reason_lines(verdict))));
    format!(r#""cases": {cases}, "cases_passed": {cases_passed}, "reason": {reason}"#)
}

fn csv_text(text: &str) -> String {
    let text = printable(text).into_owned();
    // A name such as `-1` is no number.
    csv_field(if text.starts_with(['+', '-']) { format!("'{text}") } else { text })
}
