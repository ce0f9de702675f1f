//! `scan check`: runs scripts or lessons and reports their errors and warnings, as text or JSON.

use serde_json::{Value, json};

use super::input::{Input, ManyScripts};
use super::options::{Overrides, Timeout};
use super::printer::Stream;
use super::runner::Runner;
use super::{Failure, console, progress};
use crate::base::span::Span;
use crate::grading::Lesson;
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::source::Source;

const EXAMPLES: &str = "\
Examples:
  scan check house.scan              Run every frame, and report what is wrong
  scan check lab --format json       The same for a folder, and for a program to read
  scan check lesson.md               Run a lesson's blocks, and mark its solution";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    scripts: ManyScripts,
    /// Text on standard error, or JSON on standard output
    #[arg(long, default_value = "text", ignore_case = true)]
    format: Format,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    timeout: Timeout,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let inputs = args.scripts.inputs();
    let print_stream = if args.format == Format::Json { Stream::Stderr } else { Stream::Stdout };
    let mut objects = Vec::new();
    let mut failed = false;
    let bar = progress::start(inputs.len());
    for input in &inputs {
        let checked = check(input, &args.overrides, args.timeout, print_stream);
        progress::advance();
        failed |= checked.is_err();
        match (checked, args.format) {
            (Ok(report) | Err(Failure::Script(report)), Format::Text) => {
                console::write_stderr(&report.to_text(console::stderr_is_colored()));
            }
            (Ok(report) | Err(Failure::Script(report)), Format::Json) => {
                let diagnostics = report.diagnostics().iter();
                objects.extend(
                    diagnostics.map(|diagnostic| diagnostic_json(report.script(), diagnostic)),
                );
            }
            (Err(Failure::Message { message, hint, .. }), Format::Json) => {
                let error =
                    hint.into_iter().fold(Diagnostic::error(message), Diagnostic::with_hint);
                objects.push(diagnostic_json(&Source::new(input.name(), ""), &error));
            }
            (Err(failure), _) => failure.show(),
        }
    }
    drop(bar);
    if args.format == Format::Json {
        let lines: Vec<String> =
            objects.iter().map(|object| console::escape_controls(object.to_string())).collect();
        console::write_verdict(&format!("[{}]\n", lines.join(",\n ")))?;
    }
    if failed { Err(Failure::Reported(1)) } else { Ok(()) }
}

/// Runs every frame, and returns the warnings.
fn check(
    input: &Input,
    overrides: &Overrides,
    timeout: Timeout,
    print_stream: Stream,
) -> Result<Report, Failure> {
    let source = input.read(&overrides.access)?;
    if input.is_lesson() {
        let lesson = Lesson::parse(source)?;
        let report = lesson.check_with(&overrides.for_lesson(&lesson, |_| true, timeout)?);
        let has_error = report.diagnostics().iter().any(Diagnostic::is_error);
        return if has_error { Err(report.into()) } else { Ok(report) };
    }
    let mut runner = Runner::new(source, overrides, timeout, print_stream)?.ignore_closed_pipe();
    let first = runner.render(0)?.picture;
    runner.play(first, |_, _| Ok(()))?;
    Ok(runner.take_warnings())
}

fn diagnostic_json(source: &Source, diagnostic: &Diagnostic) -> Value {
    let mut object = location_json(source, diagnostic.span());
    let (file, _) = source.locate(diagnostic.range().unwrap_or_default().start);
    object["file"] = file.name().into();
    object["severity"] = if diagnostic.is_error() { "error" } else { "warning" }.into();
    object["message"] = diagnostic.message().into();
    object["label"] = diagnostic.labels().first().map(|label| label.text.as_str()).into();
    object["hint"] = diagnostic.hint().into();
    object["notes"] = diagnostic.notes().into();
    let fix = diagnostic.fix().map(|fix| {
        let mut edit = location_json(source, Some(fix.span));
        edit["replacement"] = fix.replacement.as_str().into();
        edit
    });
    object["fix"] = fix.into();
    object
}

fn location_json(source: &Source, span: Option<Span>) -> Value {
    let start = span.map(|span| source.position(span.range().start));
    let end = span.map(|span| source.position(span.range().end));
    json!({
        "line": start.map(|start| start.line),
        "column": start.map(|start| start.column),
        "end_line": end.map(|end| end.line),
        "end_column": end.map(|end| end.column),
    })
}
