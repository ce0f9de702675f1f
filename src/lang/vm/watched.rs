//! What the machine does only for a watcher: reports marks, and saves and resumes runs.

use super::Machine;
use super::context::Interruption;
use super::watch::{Audience, Checkpoint, Reply, State};
use crate::lang::bytecode::instruction::Op;
use crate::lang::fault::Fault;
use crate::lang::value::{Constant, ValueRef};
use crate::render::shape::Stopped;

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn mark(&mut self, mark: u32, at: usize) -> Result<(), Stopped> {
        let Self { program, registers, calls, context, .. } = self;
        let Audience::Watcher(watcher, _) = &mut context.audience else { return Ok(()) };
        let kind = program.outline.marks[mark as usize].kind;
        match watcher.mark(kind, &State { program, registers, calls, at }) {
            Reply::Continue => {}
            Reply::Stop => return Err(Stopped::Satisfied),
            Reply::Describe => {
                let setting = crate::lang::vm::watch::Setting(context.save());
                if let Audience::Watcher(watcher, _) = &mut context.audience {
                    watcher.described(setting);
                }
            }
            Reply::Save(budget) => {
                if let Some(checkpoint) = self.checkpoint(at + 1, budget)
                    && let Audience::Watcher(watcher, _) = &mut self.context.audience
                {
                    watcher.saved(checkpoint);
                }
            }
        }
        Ok(())
    }

    pub(super) fn report_end(&mut self, at: usize, interruption: Option<&Interruption>) {
        let Self { program, registers, calls, context, .. } = self;
        let Audience::Watcher(watcher, _) = &mut context.audience else { return };
        // A function that fails to give a value has been left already, and its call is at fault.
        let site = match (program.code[at], interruption) {
            (Op::Return { .. }, Some(Interruption::Error(error))) => {
                program.spans.iter().rposition(|&span| Some(span) == error.span())
            }
            _ => None,
        };
        watcher.ended(&State { program, registers, calls, at: site.unwrap_or(at) });
    }

    fn checkpoint(&self, next: usize, budget: usize) -> Option<Checkpoint> {
        let values = &self.registers.values;
        let mut left = budget.checked_sub(size_of_val(&self.calls[..]) + self.context.bytes())?;
        values.iter().try_for_each(|value| ValueRef(value).charge(&mut left))?;
        Some(Checkpoint {
            bytes: budget - left,
            next,
            registers: values.iter().map(Constant::of).collect(),
            base: self.registers.base,
            calls: self.calls.clone(),
            context: self.context.save(),
        })
    }

    /// Gives the index of the next instruction.
    pub(super) fn resume(&mut self, checkpoint: &Checkpoint) -> Result<usize, Fault> {
        self.registers.load(&checkpoint.registers, 0)?;
        self.registers.base = checkpoint.base;
        self.calls.clone_from(&checkpoint.calls);
        self.context.restore(&checkpoint.context)?;
        Ok(checkpoint.next)
    }
}
