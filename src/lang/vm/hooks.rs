//! What the machine does only for a monitor: reports hooks, and saves and resumes checkpoints.

use super::Machine;
use super::context::Interruption;
use super::monitor::{Checkpoint, DrawState, Reply, SkippedLoop, State};
use crate::lang::bytecode::debug_info::HookKind;
use crate::lang::bytecode::instruction::Op;
use crate::lang::fault::Fault;
use crate::lang::value::{Constant, ValueRef};
use crate::render::shape::Stopped;

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn hook(&mut self, hook: u32, pc: usize) -> Result<(), Stopped> {
        let kind = self.program.debug_info.hooks[hook as usize].kind;
        if let Some(skipped) = &self.skipped_loop {
            if skipped.end != (kind, self.calls.len()) {
                if kind == HookKind::Statement {
                    self.count_skipped_statement();
                }
                return Ok(());
            }
            self.report_skipped_loop();
        }
        let Self { program, registers, calls, context, .. } = self;
        let Some(monitor) = context.target.monitor() else { return Ok(()) };
        match monitor.on_hook(kind, &State { program, registers, calls, pc }) {
            Reply::Continue => {}
            Reply::Stop => return Err(Stopped::EarlyExit),
            Reply::SkipLoop => {
                if let HookKind::LoopStart(routine) = kind {
                    let end = (HookKind::LoopEnd(routine), calls.len());
                    self.skipped_loop =
                        Some(SkippedLoop { end, statements: 0, recent_statements: [None; 2] });
                }
            }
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

    /// Counts a statement if a loop is being skipped, and returns whether one is.
    #[inline(always)]
    pub(super) fn count_skipped_statement(&mut self) -> bool {
        let Some(skipped) = &mut self.skipped_loop else { return false };
        if skipped.end.1 == self.calls.len() {
            skipped.recent_statements = [Some(skipped.statements), skipped.recent_statements[0]];
        }
        skipped.statements += 1;
        true
    }

    fn report_skipped_loop(&mut self) {
        if let Some(skipped) = self.skipped_loop.take()
            && let Some(monitor) = self.context.target.monitor()
        {
            monitor.on_skipped_loop(skipped);
        }
    }

    pub(super) fn report_end(&mut self, pc: usize, interruption: Option<&Interruption>) {
        self.report_skipped_loop();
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
