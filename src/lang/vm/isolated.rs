//! Calls one function of an instrumented program from outside its script.
//!
//! Grading uses this to give a student's function the calls recorded from the teacher's script.

use super::context::Interruption;
use super::monitor::{CanvasOpener, Monitor, RunTarget, SavedContext};
use super::recorded::RecordedCall;
use super::registers::CallFrame;
use super::{Machine, Start};
use crate::base::cancel::CancelToken;
use crate::lang::bytecode::debug_info::RoutineId;
use crate::lang::bytecode::instruction::Op;
use crate::lang::bytecode::program::{Function, Program};
use crate::lang::diagnostic::Diagnostic;
use crate::lang::fault::Fault;
use crate::lang::input::Recording;
use crate::lang::source::Source;
use crate::lang::value::{Value, ValueRef, memory};
use crate::render::shape::Stopped;

/// A script's function, with the globals that it needs to be called from outside.
pub(crate) struct IsolatedFunction<'a> {
    program: &'a Program,
    source: &'a Source,
    recording: Recording,
    function: Function,
    /// The static registers as the top level left them. Each call starts from these.
    statics: Vec<Value>,
}

/// What becomes of the top level's own calls of the function.
#[derive(Clone, Copy)]
pub(crate) enum TrialCalls {
    /// Each is skipped unless its result is needed. To skip more than `limit` is an error.
    Skip {
        limit: u64,
    },
    Run,
}

pub(crate) struct ReturnValue(Value);

/// Why a call of an `IsolatedFunction` failed.
pub(crate) struct CallError {
    pub error: Diagnostic,
    /// Whether the call used up its time or much memory, so that another would be costly.
    pub hit_limit: bool,
}

impl ReturnValue {
    pub fn value(&self) -> ValueRef<'_> {
        ValueRef(&self.0)
    }
}

impl<'a> IsolatedFunction<'a> {
    /// Runs the top level until it ends or the monitor stops it.
    ///
    /// The monitor must reply `Stop` on entry to the function, and `trial_calls` then decides
    /// whether that call runs. The globals that the function changes are put back as they were
    /// before its first call.
    pub fn new(
        program: &'a Program,
        source: &'a Source,
        start: Start<'_>,
        function: RoutineId,
        mut trial_calls: TrialCalls,
        cancel: &CancelToken,
        monitor: &mut dyn Monitor,
    ) -> Result<Self, Diagnostic> {
        let changed = program.debug_info.effects(function).changes.iter();
        let changed = changed.map(|&id| program.debug_info.variables[id].register);
        let changed_globals = changed.filter(|register| register.is_static());
        let mut saved_globals = None;
        let index = program.debug_info.functions.iter().position(|&routine| routine == function);
        let index = index.expect("the routine is a function");
        let function = program.functions[index];
        let print = &mut |_: &str| {};
        let mut machine =
            Machine::new(program, source, cancel, RunTarget::Monitor(monitor, None), print);
        let needs_result = |call: &CallFrame| match program.code[call.site] {
            Op::Call { is_used, function, .. } => is_used && function as usize == index,
            _ => false,
        };
        let mut next_pc = machine.start(start).map_err(Interruption::from);
        let (pc, outcome) = loop {
            let (pc, outcome) = match next_pc {
                Ok(pc) => machine.run_from(pc),
                Err(interruption) => (0, Err(interruption)),
            };
            let is_stopped = matches!(outcome, Err(Interruption::Stopped(Stopped::EarlyExit)));
            if !is_stopped || pc != function.entry as usize {
                break (pc, outcome);
            }
            saved_globals.get_or_insert_with(|| {
                let save = |register| (register, machine.registers.get(register).clone());
                changed_globals.clone().map(save).collect::<Vec<_>>()
            });
            next_pc = match &mut trial_calls {
                TrialCalls::Skip { limit } if !machine.calls.iter().any(needs_result) => {
                    let exceeded = || Diagnostic::error("too many calls were skipped");
                    *limit = limit.checked_sub(1).ok_or_else(exceeded)?;
                    machine.return_from_call(None)
                }
                _ => Ok(pc + 1),
            };
        };
        if let Some(error) = outcome.err().and_then(|stop| machine.diagnose(stop, pc, 0)) {
            return Err(error);
        }
        for (register, value) in saved_globals.into_iter().flatten() {
            if !matches!(value, Value::Unset) {
                machine.registers.set(register, value);
            }
        }
        let mut statics = machine.registers.values;
        statics.truncate(program.statics.len());
        Ok(Self { program, source, recording: start.recording.clone(), function, statics })
    }

    /// Calls the function. `call` must have an argument for each parameter.
    pub fn call(
        &self,
        call: &RecordedCall,
        cancel: &CancelToken,
        target: RunTarget<'_>,
    ) -> Result<Option<ReturnValue>, CallError> {
        // This shortens the target's lifetime to that of `print`.
        let target = match target {
            RunTarget::Surface(surface) => RunTarget::Surface(surface),
            RunTarget::Monitor(monitor, _) => RunTarget::Monitor(monitor, None),
        };
        let print = &mut |_: &str| {};
        let mut machine = Machine::new(self.program, self.source, cancel, target, print);
        let first = self.enter(&mut machine, call);
        match machine.run(first, call.frame) {
            Some(error) => Err(CallError {
                error,
                hit_limit: cancel.is_cancelled() || memory::is_usage_high(),
            }),
            None => Ok(machine.values.pop().map(ReturnValue)),
        }
    }

    fn enter(&self, machine: &mut Machine<'_>, call: &RecordedCall) -> Result<usize, Fault> {
        let Machine { registers, context, .. } = machine;
        registers.enter(self.statics.len(), self.function.registers)?;
        registers.values[..self.statics.len()].clone_from_slice(&self.statics);
        for (register, argument) in registers.locals(0).iter_mut().zip(&call.arguments) {
            *register = argument.0.value()?;
        }
        // The recorded spans refer to the other script, so the function's name replaces them.
        let saved = &call.draw_state.0;
        let name = self.function.name;
        context.restore(&SavedContext {
            graphics_stack: saved.graphics_stack.last().cloned().into_iter().collect(),
            canvas_opened_by: saved.canvas_opened_by.map(|_| CanvasOpener::FirstUse(name)),
            animated_by: name,
            ..*saved
        })?;
        machine.set_frame(call.frame, &self.recording);
        Ok(self.function.entry as usize)
    }
}
