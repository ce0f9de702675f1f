//! What the machine does only for a monitor: reports hooks, and saves and resumes checkpoints.

use super::Machine;
use super::context::Interruption;
use super::monitor::{Checkpoint, DrawState, Reply, State};
use crate::lang::bytecode::instruction::Op;
use crate::lang::fault::Fault;
use crate::lang::value::{Constant, ValueRef};
use crate::render::shape::Stopped;

impl Machine<'_> {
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
