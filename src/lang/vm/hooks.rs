//! What the machine does only for a monitor: reports hooks, and saves and resumes checkpoints.

use super::Machine;
use super::context::Interruption;
use super::monitor::{Checkpoint, DrawState, Reply, SkippedIterations, State};
use crate::lang::bytecode::debug_info::HookKind;
use crate::lang::bytecode::instruction::Op;
use crate::lang::fault::Fault;
use crate::lang::value::Constant;
use crate::render::shape::Stopped;

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn hook(&mut self, hook: u32, pc: usize) -> Result<(), Stopped> {
        let kind = self.program.debug_info.hooks[hook as usize].kind;
        if let Some(SkippedIterations { routine, depth, .. }) = self.skipped {
            let is_skipped = match kind {
                HookKind::Statement => self.count_skipped_statement(),
                HookKind::Iteration(_) => self.count_skipped_iteration(hook),
                HookKind::LoopEnd(ended) => (ended, self.calls.len()) != (routine, depth),
                HookKind::Return => self.skips_return(),
                HookKind::Store(_) => self.skips_store(),
                HookKind::LoopStart(_) | HookKind::ScopeEnd(_) | HookKind::Call(_) => true,
            };
            if is_skipped {
                return Ok(());
            }
            if !matches!(kind, HookKind::Store(_)) {
                self.report_skipped_iterations();
            }
        }
        let Self { program, registers, calls, context, .. } = self;
        let Some(monitor) = context.target.monitor() else { return Ok(()) };
        match monitor.on_hook(kind, &State { program, registers, calls, pc }) {
            Reply::Continue => {}
            Reply::Stop => return Err(Stopped::EarlyExit),
            Reply::SkipIterations { statements, reports_stores } => {
                let HookKind::Iteration(routine) = kind else { return Ok(()) };
                self.skipped = Some(SkippedIterations {
                    routine,
                    hook,
                    depth: calls.len(),
                    min_statements: statements.into(),
                    reports_stores,
                    iterations: 0,
                    statements: 0,
                    recent_statements: [None; 2],
                });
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
        let Some(skipped) = &mut self.skipped else { return false };
        if skipped.depth == self.calls.len() {
            skipped.recent_statements = [Some(skipped.statements), skipped.recent_statements[0]];
        }
        skipped.statements += 1;
        true
    }

    /// Returns whether an iteration's hook is skipped, and counts one of the skipped loop.
    #[inline(always)]
    pub(super) fn count_skipped_iteration(&mut self, hook: u32) -> bool {
        let Some(skipped) = &mut self.skipped else { return false };
        if skipped.hook == hook && skipped.depth == self.calls.len() {
            if skipped.statements >= skipped.min_statements {
                return false;
            }
            skipped.iterations += 1;
        }
        true
    }

    #[inline(always)]
    pub(super) fn skips_return(&self) -> bool {
        self.skipped.as_ref().is_some_and(|it| it.depth < self.calls.len())
    }

    #[inline(always)]
    pub(super) fn skips_store(&self) -> bool {
        self.skipped.as_ref().is_some_and(|it| !it.reports_stores)
    }

    fn report_skipped_iterations(&mut self) {
        if let Some(skipped) = self.skipped.take()
            && let Some(monitor) = self.context.target.monitor()
        {
            monitor.on_skipped_iterations(skipped);
        }
    }

    pub(super) fn report_end(&mut self, pc: usize, interruption: Option<&Interruption>) {
        self.report_skipped_iterations();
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
        let registers = values.iter().map(|value| Constant::packed(value, &mut remaining));
        let registers = registers.collect::<Option<_>>()?;
        Some(Checkpoint {
            bytes: budget - remaining,
            next_pc,
            registers,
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
