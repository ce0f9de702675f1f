//! Converts errors, warnings and source locations to the form in which the page shows them.

use std::ops::Range;

use scanlang::{Diagnostic, HintAction, Report, Source};
use serde::Serialize;

/// An error or warning.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Problem {
    severity: Severity,
    message: String,
    hint: Option<String>,
    notes: Vec<String>,
    location: Option<SourceLocation>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
enum Severity {
    Error,
    Warning,
}

/// A piece of the script, or of a file that it imports.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SourceLocation {
    /// The location in words, such as "line 3" or "line 3 of lines.scan".
    label: String,
    /// The range in the editor, or null if the location is in an imported file.
    range: Option<TextRange>,
}

/// A range of the editor's text, in UTF-16 code units.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct TextRange {
    from: usize,
    to: usize,
}

impl Problem {
    pub fn new(script: &Source, diagnostic: &Diagnostic) -> Self {
        Self {
            severity: if is_error(diagnostic) { Severity::Error } else { Severity::Warning },
            message: diagnostic.message().to_owned(),
            hint: hint(diagnostic),
            notes: diagnostic.notes().to_vec(),
            location: diagnostic.range().map(|bytes| SourceLocation::new(script, &bytes)),
        }
    }

    /// Returns a warning of the playground's own, which has no location.
    pub fn warning(message: String) -> Self {
        Self { severity: Severity::Warning, message, hint: None, notes: Vec::new(), location: None }
    }

    /// Converts every diagnostic of a report.
    pub fn all_in(report: &Report) -> Vec<Self> {
        report.diagnostics().iter().map(|it| Self::new(report.script(), it)).collect()
    }
}

impl SourceLocation {
    /// Locates a range of byte offsets, which run on from the script through its imports.
    pub fn new(script: &Source, bytes: &Range<usize>) -> Self {
        let (file, start) = script.locate(bytes.start);
        let line = file.position(start).line;
        if !std::ptr::eq(file, script) {
            return Self { label: label(Some(file), line), range: None };
        }
        let utf16_offset = |offset| {
            let before = script.text().char_indices().take_while(|&(at, _)| at < offset);
            before.map(|(_, character)| character.len_utf16()).sum()
        };
        let range = TextRange { from: utf16_offset(bytes.start), to: utf16_offset(bytes.end) };
        Self { label: label(None, line), range: Some(range) }
    }
}

/// Returns "line 3" for a line of the script, which is file 0, or else "line 3 of lines.scan".
pub fn line_label(script: &Source, file: usize, line: usize) -> String {
    label(script.file(file).filter(|_| file > 0), line)
}

fn label(imported_file: Option<&Source>, line: usize) -> String {
    match imported_file {
        Some(file) => format!("line {line} of {}", file.name()),
        None => format!("line {line}"),
    }
}

/// Returns a diagnostic's hint in words that suit the page, which has no command line.
fn hint(diagnostic: &Diagnostic) -> Option<String> {
    if diagnostic.action() == Some(HintAction::AllowFolder) {
        return Some("drop the file on this page, and give its name alone".to_owned());
    }
    diagnostic.portable_hint().map(Into::into)
}

pub fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == scanlang::Severity::Error
}

/// Returns the message of a report's first error, passing over any warnings.
pub fn first_error_message(report: &Report) -> &str {
    report.diagnostics().iter().find(|it| is_error(it)).map_or("", Diagnostic::message)
}
