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
    /// Returns whether to skip `Op::MoveOut`. A value that stays is copied when the callee changes
    /// it, so only a small one may.
    pub(super) fn is_kept_for_monitor(&mut self, variable: Register) -> bool {
        let mut budget = MAX_KEPT_BYTES;
        self.context.target.monitor().is_some()
            && ValueRef(self.registers.get(variable)).charge_copy(&mut budget).is_some()
    }

    #[inline(never)]
    pub(super) fn hook(&mut self, hook: u32, at: usize) -> Result<(), Stopped> {
        let Self { program, registers, calls, context, .. } = self;
        let Some(monitor) = context.target.monitor() else { return Ok(()) };
        let kind = program.debug_info.hooks[hook as usize].kind;
        match monitor.on_hook(kind, &State { program, registers, calls, at }) {
            Reply::Continue => {}
            Reply::Stop => return Err(Stopped::EarlyExit),
            Reply::SaveDrawState => {
                let state = DrawState(context.save());
                if let Some(monitor) = context.target.monitor() {
                    monitor.on_draw_state(state);
                }
            }
            Reply::SaveCheckpoint(budget) => {
                if let Some(checkpoint) = self.checkpoint(at + 1, budget)
                    && let Some(monitor) = self.context.target.monitor()
                {
                    monitor.on_checkpoint(checkpoint);
                }
            }
        }
        Ok(())
    }

    pub(super) fn report_end(&mut self, at: usize, interruption: Option<&Interruption>) {
        let Self { program, registers, calls, context, .. } = self;
        let Some(monitor) = context.target.monitor() else { return };
        // A function that fails to return a value has been popped, and its call is at fault.
        let site = match (program.code[at], interruption) {
            (Op::Return { .. }, Some(Interruption::Error(error))) => {
                program.spans.iter().rposition(|&span| Some(span) == error.span())
            }
            _ => None,
        };
        monitor.on_end(&State { program, registers, calls, at: site.unwrap_or(at) });
    }

    fn checkpoint(&self, next: usize, budget: usize) -> Option<Checkpoint> {
        let values = &self.registers.values;
        let mut remaining =
            budget.checked_sub(size_of_val(&self.calls[..]) + self.context.bytes())?;
        values.iter().try_for_each(|value| ValueRef(value).charge_copy(&mut remaining))?;
        Some(Checkpoint {
            bytes: budget - remaining,
            next,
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
        Ok(checkpoint.next)
    }
}
