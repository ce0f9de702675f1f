//! The fast paths of `Op::Hook`. In a loop that the monitor skips, they only count statements.

use crate::lang::vm::threaded::cpu::{Cpu, Flow};

#[inline(always)]
pub fn count_statement(cpu: &mut Cpu) -> Option<Flow> {
    cpu.count_skipped_statement().then_some(Flow::Jump)
}

/// Counts the start of an iteration, together with its first statement.
#[inline(always)]
pub fn count_iteration(cpu: &mut Cpu) -> Option<Flow> {
    if cpu.count_skipped_iteration() { count_statement(cpu) } else { None }
}

#[inline(always)]
pub fn ignore_return(cpu: &mut Cpu) -> Option<Flow> {
    cpu.skips_return().then_some(Flow::Next)
}

#[inline(always)]
pub fn ignore_store(cpu: &mut Cpu) -> Option<Flow> {
    cpu.skips_store().then_some(Flow::Next)
}

#[inline(always)]
pub fn ignore_hook(cpu: &mut Cpu) -> Option<Flow> {
    cpu.is_skipping_hooks().then_some(Flow::Next)
}

#[inline(always)]
pub fn report_hook(cpu: &mut Cpu) -> Option<Flow> {
    cpu.report_hook().map_err(|why| cpu.stop(why)).ok()?;
    Some(Flow::Next)
}
