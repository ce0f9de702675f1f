//! The handlers of `Op::Hook`. In a loop that the monitor skips, they only count statements.

use super::cpu::{Completion, Cpu, FastPath, Flow, Handler, Modes, OpSpec};
use crate::lang::bytecode::debug_info::HookKind;
use crate::lang::bytecode::program::Program;

/// Describes the op for the hook at `pc`.
pub(super) fn select(program: &Program, hook: u32, pc: usize) -> OpSpec {
    const REPORT: Handler = handler!(without_fallback report);
    let next = program.debug_info.hooks.get(hook as usize + 1).filter(|it| it.pc == pc + 1);
    let kinds = (program.debug_info.hooks[hook as usize].kind, next.map(|it| it.kind));
    let count: fn(Modes) -> Handler = |_| handler!(with_fallback count_statement);
    // A statement's hook is counted together with any other hook just before it.
    let (handler, target): (fn(Modes) -> Handler, _) = match kinds {
        (HookKind::LoopEnd(_), _) => (|_| REPORT, None),
        (HookKind::Statement, _) => (count, Some(pc as u32 + 1)),
        (_, Some(HookKind::Statement)) => (count, Some(pc as u32 + 2)),
        _ => (|_| handler!(with_fallback ignore), None),
    };
    OpSpec { handler, fallback: REPORT, target, immediate: hook, ..OpSpec::SLOW_PATH }
}

#[inline(always)]
fn count_statement(cpu: &mut Cpu) -> Option<Flow> {
    cpu.count_skipped_statement().then_some(Flow::Jump)
}

#[inline(always)]
fn ignore(cpu: &mut Cpu) -> Option<Flow> {
    cpu.is_skipping_hooks().then_some(Flow::Next)
}

#[inline(always)]
fn report(cpu: &mut Cpu) -> Option<Flow> {
    cpu.report_hook().map_err(|why| cpu.stop(why)).ok()?;
    Some(Flow::Next)
}
