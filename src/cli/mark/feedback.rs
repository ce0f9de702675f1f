//! Writes a student's feedback on a lesson as one HTML page, with its pictures inside and no script.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::report::{StudentRow, rounded};
use crate::export::Format;
use crate::grading::PartGrade;
use crate::lang::diagnostic::{Diagnostic, counted, printable, shortened};
use crate::lang::source::Source;
use crate::trace::write::escape_html;

/// The most characters of the student's script that are listed.
const MAX_LISTED: usize = 100_000;

pub(super) fn page(title: &str, row: &StudentRow, script: Option<&Source>) -> String {
    let (title, student) = (text(title), text(&row.student()));
    let style = include_str!("feedback.css");
    let [score, out_of] = [row.grade.score, row.grade.out_of].map(rounded);
    let mut html = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{title}: {student}</title>\n<style>\n{style}</style>\n</head>\n<body>\n\
         <h1>{title}</h1>\n<p class=\"total\">{student}: <b>{score} of {out_of}</b></p>\n"
    );
    html.extend(row.remarks.iter().map(|remark| format!("<p>The marker {}.</p>\n", text(remark))));
    html.extend(row.grade.parts.iter().map(section));
    if let Some(script) = script {
        let name = script.name().rsplit(['/', '\\']).next().unwrap_or_default();
        html += &format!("<h2>Your script, {}</h2>\n<ol>\n", text(name));
        for line in shortened(script.text(), MAX_LISTED)
            .replace("\r\n", "\n")
            .split_terminator(['\n', '\r'])
        {
            html += &format!("<li>{}</li>\n", text(&line.replace('\t', "    ")));
        }
        html += "</ol>\n";
    }
    html + "</body>\n</html>\n"
}

fn section(PartGrade { name, marks, score, verdict }: &PartGrade) -> String {
    let class = if verdict.passed() { "passed" } else { "failed" };
    let (score, marks) = (rounded(*score), rounded(*marks));
    let cases = counted(verdict.cases as u64, "case");
    let mut html = format!(
        "<section class=\"{class}\">\n<h2>{}: {score} of {marks}</h2>\n\
         <p>It passes {} of {cases}.</p>\n",
        text(name),
        verdict.cases_passed
    );
    if !verdict.passed() {
        let hint = verdict.error.as_ref().and_then(Diagnostic::portable_hint);
        let lines: Vec<_> =
            verdict.reason.iter().map(String::as_str).chain(hint).map(text).collect();
        html += &format!("<pre>{}</pre>\n", lines.join("\n"));
    }
    let mut png = Vec::new();
    if verdict.panels.as_ref().is_some_and(|it| it.encode(Format::Png, &mut png).is_ok()) {
        html += &format!(
            "<img alt=\"The expected pixels, the difference, and your pixels\" \
             src=\"data:image/png;base64,{}\">\n",
            BASE64_STANDARD.encode(png)
        );
    }
    html + "</section>\n"
}

fn text(text: &str) -> String {
    escape_html(&printable(text))
}
