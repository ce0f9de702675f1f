//! Turns whatever ended a run into an error message with a stack trace.

use super::Machine;
use super::context::Interruption;
use crate::base::number::Number;
use crate::base::span::Span;
use crate::lang::bytecode::instruction::{Op, Register, Slice};
use crate::lang::diagnostic::{Diagnostic, brief, shortened};
use crate::lang::fault::Fault;
use crate::lang::syntax::ast::Comparison;
use crate::lang::value::Value;
use crate::render::shape::Stopped;

/// How many of the innermost and of the outermost calls a deep stack shows.
const INNER_CALLS: usize = 3;
const OUTER_CALLS: usize = 2;

impl Machine<'_> {
    /// Returns the error for an interruption at an instruction, unless the run was ended on
    /// purpose.
    pub(super) fn diagnose(
        &self,
        interruption: Interruption,
        pc: usize,
        frame: u32,
    ) -> Option<Diagnostic> {
        let running = self.program.spans[pc];
        let (mut error, is_running) = match interruption {
            Interruption::Stopped(Stopped::EarlyExit) => return None,
            // The canvas may have been painting a shape from some time before.
            Interruption::Stopped(Stopped::Cancelled(span)) => {
                (self.out_of_time(span)?, span == running)
            }
            _ if self.cancel.is_cancelled() => (self.out_of_time(self.statement_around(pc))?, true),
            Interruption::Stopped(Stopped::OutOfMemory) => {
                let error = Diagnostic::out_of_memory("this machine lacks the memory to draw this");
                (error.at(running, "out of memory").with_hint("try a smaller canvas"), true)
            }
            Interruption::Fault(fault) => (fault.at(running), true),
            Interruption::Error(error) => (error, true),
        };
        if is_running {
            error = self.stack_trace().into_iter().fold(error, Diagnostic::with_note);
        }
        Some(if self.is_animated() { error.with_note(format!("in frame {frame}")) } else { error })
    }

    /// Returns the span of an instruction's whole line, since which part of it was running when
    /// time ran out is a matter of chance.
    fn statement_around(&self, pc: usize) -> Span {
        let line = self.source.line_span(self.source.line_at(self.program.spans[pc].range().start));
        let text = self.source.slice(line);
        let line = line.range();
        // A script on one line is better served by the exact place.
        if text.contains([';', '}']) {
            return self.program.spans[pc];
        }
        Span::new(line.end - text.trim_start().len(), line.start + text.trim_end().len())
    }

    fn out_of_time(&self, running: Span) -> Option<Diagnostic> {
        Some(Diagnostic::out_of_time(self.cancel.exceeded()?).at(running, "this was running"))
    }

    fn stack_trace(&self) -> Vec<String> {
        let count = self.calls.len();
        let hidden = count.saturating_sub(INNER_CALLS + OUTER_CALLS);
        let note = |depth: usize| match count - 1 - depth {
            rank if hidden > 1 && rank == INNER_CALLS => Some(format!("… {hidden} more calls …")),
            rank if hidden > 1 && rank > INNER_CALLS && depth >= OUTER_CALLS => None,
            _ => self.call_note(depth),
        };
        (0..count).rev().filter_map(note).collect()
    }

    /// Describes one call of the stack trace, with the values that its parameters hold now.
    fn call_note(&self, depth: usize) -> Option<String> {
        let site = self.calls[depth].site;
        let Op::Call { function, .. } = self.program.code[site] else { return None };
        let function = &self.program.functions[function as usize];
        let base = self.calls.get(depth + 1).map_or(self.registers.base, |inner| inner.caller_base);
        let parameters =
            self.registers.values[base..].iter().take(function.parameters.min(12) as usize);
        let values = parameters.map(|value| {
            if matches!(value, Value::Unset) { "…".to_owned() } else { value.quoted() }
        });
        let values = values.collect::<Vec<_>>().join(", ");
        let site = self.program.spans[site].range().start;
        let line = match (self.source.line_of(site), self.source.file(1)) {
            // The error above may be in another file, so even the script is named.
            (line, Some(_)) => format!("{line} of {}", self.source.locate(site).0.name()),
            (line, None) => line.to_string(),
        };
        Some(format!(
            "in `{}({})`, called on line {line}",
            brief(self.source.slice(function.name)),
            shortened(&values, 80)
        ))
    }

    pub(super) fn returned_nothing(&self, name: Span, site: usize) -> Diagnostic {
        Diagnostic::error(format!(
            "`{}` ended without returning a value",
            brief(self.source.slice(name))
        ))
        .at(self.program.spans[site], "a value is needed here")
        .with_hint("end every path through the function with `return VALUE`")
    }

    pub(super) fn used_too_early(&self, variable: Register, pc: usize) -> Fault {
        let is_keep_variable =
            self.program.keep_variables.iter().any(|&(register, _)| register == variable);
        let word = if is_keep_variable { "keep" } else { "let" };
        let name = brief(self.source.slice(self.program.spans[pc]));
        let is_in_import = self.source.number_at(self.program.spans[pc].range().start) > 0;
        let also = if is_in_import { ", and the `use` of this file," } else { "" };
        Fault::new(
            format!("`{name}` is used before its `{word}` has run"),
            "it has no value yet",
            format!("move `{word} {name}`{also} above the first call of this function"),
        )
    }

    pub(super) fn failed_assertion(&self, message: Option<Register>, compared: Slice) -> Fault {
        let message = match message.map(|message| self.registers.get(message)) {
            Some(Value::Text(text)) => {
                format!("assertion failed: {}", shortened(text.as_str(), 200))
            }
            Some(other) => format!("assertion failed: {}", other.quoted()),
            None => "assertion failed".to_owned(),
        };
        let mut hint = "either the script or what it expects is wrong";
        let label = match self.program.registers[compared.range()] {
            [a, b] => match (self.registers.get(a), self.registers.get(b)) {
                (Value::Number(a), Value::Number(b))
                    if a != b && Number(*a).to_string() == Number(*b).to_string() =>
                {
                    hint = "rounding makes these differ: compare them as in `abs(a - b) < 1e-9`";
                    format!("the left is {a}, and the right is {b}")
                }
                (a @ (Value::Point(_) | Value::Vector(_) | Value::Matrix(_)), b)
                    if a.kind() == b.kind()
                        && a.to_string() == b.to_string()
                        && matches!(a.compare(Comparison::Equal, b, self.cancel), Ok(false)) =>
                {
                    hint =
                        "rounding makes these differ: compare points as in `distance(a, b) < 1e-9`";
                    format!("both are nearly {}", a.quoted())
                }
                (a, b) => format!("the left is {}, and the right is {}", a.quoted(), b.quoted()),
            },
            _ => "this is false".to_owned(),
        };
        Fault::new(message, label, hint)
    }
}
