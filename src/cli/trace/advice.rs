//! The note or error that follows a trace which showed nothing, or less than it could.

use std::collections::BTreeSet;

use super::line::list_lines;
use crate::cli::Failure;
use crate::lang::bytecode::debug_info::Routine;
use crate::lang::script::Script;
use crate::lang::source::FileLine;
use crate::trace::{Purpose, Subject, Trace};

/// Returns the note for a trace that has run, if any. Fails if the chosen line had no table.
pub(super) fn after(trace: &Trace<'_>, script: &Script) -> Result<Option<String>, Failure> {
    let Trace { options, summary, .. } = trace;
    let source = script.source();
    let note = match options.chosen_line() {
        Some(_) if summary.has_tables => return Ok(None),
        Some(FileLine { file, line }) if trace.traces_routines() => {
            let name = source.file(file).unwrap_or(source).name();
            let reason = "it did not run, or ran no loop";
            let message = format!("there is nothing to trace on line {line} of `{name}`: {reason}");
            return Err(Failure::new(message)
                .with_hint("without `--line`, the outermost loops and functions are traced"));
        }
        Some(line) => return Err(nothing_to_trace(line, script, &summary.skipped_lines)),
        None if !summary.has_tables && options.subject == Subject::Variables => {
            "this script ran no loop or recursive function"
        }
        None if options.subject == Subject::Both
            && !trace.traces_routines()
            && has_loop_to_trace(script) =>
        {
            "for the tables of the script's own loops and calls, give `--variables`"
        }
        None if !summary.has_tables => "this script ran no algorithm that has steps",
        None if trace.purpose == Purpose::Data => return Ok(None),
        None => {
            return Ok(list_lines(&summary.inner_lines, source)
                .map(|lines| format!("for the working inside these rows, give `--line` {lines}")));
        }
    };
    Ok(Some(note.to_owned()))
}

/// Returns whether a script has a recursive function, or a loop that changes a variable.
fn has_loop_to_trace(script: &Script) -> bool {
    let instrumented = script.instrumented();
    let debug_info = instrumented.debug_info();
    debug_info.routines.iter().enumerate().any(|(id, routine)| match routine.name {
        Some(_) => debug_info.is_recursive(id),
        None => !debug_info.effects(id).changes.is_empty(),
    })
}

fn nothing_to_trace(chosen: FileLine, script: &Script, others: &BTreeSet<FileLine>) -> Failure {
    let source = script.source();
    let file = source.file(chosen.file).unwrap_or(source);
    let line = chosen.line;
    let name = file.name();
    let last = file.line_of(file.text().trim_end().len());
    let failure = Failure::new(if line > last {
        format!("there is nothing to trace on line {line}: `{name}` ends at line {last}")
    } else {
        format!("there is nothing to trace on line {line} of `{name}`: no algorithm ran there")
    });
    let starts_here = |routine: &Routine| source.line_at(routine.span.range().start) == chosen;
    match list_lines(others, source) {
        _ if script.instrumented().debug_info().routines.iter().any(starts_here) => {
            failure.with_hint("`--variables` traces the loop or function there")
        }
        Some(lines) => failure.with_hint(format!("try line {lines}")),
        None => failure,
    }
}
