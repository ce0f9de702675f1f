//! The handlers of `Op::Hook`. In a loop that the monitor skips, they only count statements.

use super::cpu::{Cpu, Flow};

#[inline(always)]
pub(super) fn count_statement(cpu: &mut Cpu) -> Option<Flow> {
    cpu.count_skipped_statement().then_some(Flow::Jump)
}

#[inline(always)]
pub(super) fn ignore_hook(cpu: &mut Cpu) -> Option<Flow> {
    cpu.is_skipping_hooks().then_some(Flow::Next)
}

#[inline(always)]
pub(super) fn report_hook(cpu: &mut Cpu) -> Option<Flow> {
    cpu.report_hook().map_err(|why| cpu.stop(why)).ok()?;
    Some(Flow::Next)
}
