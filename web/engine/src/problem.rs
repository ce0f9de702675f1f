//! Errors, warnings and places in the script, as the page shows them.

use std::ops::Range;

use scanlang::{Diagnostic, Report, Severity, Source};
use serde_json::{Value, json};

/// As in "line 3" or "line 3 of lines.scan".
pub fn cite(script: &Source, file: usize, line: usize) -> String {
    line_in(script.file(file).filter(|_| file > 0), line)
}

fn line_in(used: Option<&Source>, line: usize) -> String {
    match used {
        Some(used) => format!("line {line} of {}", used.name()),
        None => format!("line {line}"),
    }
}

/// In the script's own text it has a range, which the editor counts in UTF-16.
pub fn place(script: &Source, bytes: &Range<usize>) -> Value {
    let (file, start) = script.locate(bytes.start);
    let line = file.position(start).line;
    if !std::ptr::eq(file, script) {
        return json!({ "name": line_in(Some(file), line), "range": null });
    }
    let units = |offset| {
        let before = script.text().char_indices().take_while(|&(at, _)| at < offset);
        before.map(|(_, character)| character.len_utf16()).sum::<usize>()
    };
    let range = json!({ "from": units(bytes.start), "to": units(bytes.end) });
    json!({ "name": line_in(None, line), "range": range })
}

/// The page has no command line, so a hint must not send its reader to one.
fn for_the_page(hint: &str) -> String {
    if hint.contains("`--root") {
        return "drop the file on this page, and give its name alone".to_owned();
    }
    let (advice, _) = hint.split_once("; `--").unwrap_or((hint, ""));
    advice.replace("`scan doc`", "the Reference")
}

pub fn problem(script: &Source, diagnostic: &Diagnostic) -> Value {
    json!({
        "severity": if diagnostic.severity() == Severity::Error { "error" } else { "warning" },
        "message": diagnostic.message(),
        "hint": diagnostic.hint().map(for_the_page),
        "notes": diagnostic.notes(),
        "place": diagnostic.range().map(|bytes| place(script, &bytes)),
    })
}

pub fn problems(report: &Report) -> Vec<Value> {
    report.diagnostics().iter().map(|it| problem(report.script(), it)).collect()
}

pub fn first_message(report: &Report) -> &str {
    let error = report.diagnostics().iter().find(|it| it.severity() == Severity::Error);
    error.map_or("", Diagnostic::message)
}
