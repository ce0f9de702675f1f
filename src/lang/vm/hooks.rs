//! What the machine does only for a monitor: reports hooks, and saves and resumes checkpoints.

use super::Machine;
use super::context::Interruption;
use super::monitor::{Checkpoint, DrawState, Reply, State};
use crate::lang::bytecode::instruction::{Op, Register};
use crate::lang::fault::Fault;
use crate::lang::value::{Constant, Value, ValueRef};
use crate::render::shape::Stopped;

/// The largest value that stays in its variable after its last use, for a monitor to show.
const MAX_KEPT_BYTES: usize = 64 * size_of::<Value>();

impl Machine<'_> {
    /// Runs `Op::MoveOut` for a monitor, which can see parameters and globals during the call.
    ///
    /// A value that stays is copied when the callee changes it. So a large one stays whole only if
    /// the monitor needs it, and otherwise as far as a message or the debugger quotes it.
    pub(super) fn move_out_monitored(&mut self, variable: Register, is_parameter: bool) {
        let mut budget = MAX_KEPT_BYTES;
        let value = self.registers.get(variable);
        if ValueRef(value).charge_copy(&mut budget).is_some() {
            return;
        }
        let variables = &self.program.debug_info.variables;
        if variable.is_static()
            && let Some(global) = variables.iter().find(|it| it.register == variable)
            && self.context.target.monitor().is_some_and(|it| it.needs_whole_global(&global.name))
        {
            return;
        }
        let is_visible = is_parameter || variable.is_static();
        let rest = is_visible.then(|| value.truncated().ok()).flatten();
        self.registers.set(variable, rest.unwrap_or(Value::Unset));
    }

    #[inline(never)]
    pub(super) fn hook(&mut self, hook: u32, pc: usize) -> Result<(), Stopped> {
        let Self { program, registers, calls, context, .. } = self;
        let Some(monitor) = context.target.monitor() else { return Ok(()) };
        let kind = program.debug_info.hooks[hook as usize].kind;
        match monitor.on_hook(kind, &State { program, registers, calls, pc }) {
            Reply::Continue => {}
            Reply::Stop => return Err(Stopped::EarlyExit),
            Reply::SaveDrawState => {
                let state = DrawState(context.save());
                if let Some(monitor) = context.target.monitor() {
                    monitor.on_draw_state(state);
                }
            }
            Reply::SaveCheckpoint(budget) => {
                if let Some(checkpoint) = self.checkpoint(pc + 1, budget)
                    && let Some(monitor) = self.context.target.monitor()
                {
                    monitor.on_checkpoint(checkpoint);
                }
            }
        }
        Ok(())
    }

    pub(super) fn report_end(&mut self, pc: usize, interruption: Option<&Interruption>) {
        let Self { program, registers, calls, context, .. } = self;
        let Some(monitor) = context.target.monitor() else { return };
        // A function that fails to return a value has been popped, and its call is at fault.
        let site = match (program.code[pc], interruption) {
            (Op::Return { .. }, Some(Interruption::Error(error))) => {
                program.spans.iter().rposition(|&span| Some(span) == error.span())
            }
            _ => None,
        };
        monitor.on_end(&State { program, registers, calls, pc: site.unwrap_or(pc) });
    }

    fn checkpoint(&self, next_pc: usize, budget: usize) -> Option<Checkpoint> {
        let values = &self.registers.values;
        let mut remaining =
            budget.checked_sub(size_of_val(&self.calls[..]) + self.context.bytes())?;
        values.iter().try_for_each(|value| ValueRef(value).charge_copy(&mut remaining))?;
        Some(Checkpoint {
            bytes: budget - remaining,
            next_pc,
            registers: values.iter().map(Constant::of).collect(),
            base: self.registers.base,
            calls: self.calls.clone(),
            context: self.context.save(),
        })
    }

    /// Restores a checkpoint, and returns the index of the next instruction.
    pub(super) fn resume(&mut self, checkpoint: &Checkpoint) -> Result<usize, Fault> {
        self.registers.load(&checkpoint.registers, 0)?;
        self.registers.base = checkpoint.base;
        self.calls.clone_from(&checkpoint.calls);
        self.context.restore(&checkpoint.context)?;
        Ok(checkpoint.next_pc)
    }
}
