//! Dispatch by tail calls. Each handler ends by calling the next, which the optimiser makes a jump,
//! so the fields of `Cpu` stay in processor registers.
//!
//! The optimiser keeps the call if the handler has passed on the address of one of its variables,
//! as dropping a `Value` does. That is safe, but each such call costs a mispredicted return.

#![forbid(unsafe_code)]

use super::exit::{Function, exit_to_slow_path};
use super::{Cpu, FastPath, ThreadedOp, Visitor, cold_path};
use crate::lang::value::Value;
use crate::lang::vm::Machine;

/// How many handlers run before control returns to the slow path, which checks for cancellation.
/// Where tail calls do not become jumps, this also bounds the depth of the native stack.
pub(super) const FUEL: u32 = if cfg!(debug_assertions) { 16 } else { 1024 };

/// Makes the `Function` of a fast path.
pub(super) struct FunctionOf;

impl Visitor for FunctionOf {
    type Output = Function;

    #[inline(always)]
    fn short<F: FastPath>(self) -> Function {
        try_fast_path::<F, false>
    }

    #[inline(always)]
    fn long<F: FastPath>(self) -> Function {
        try_fast_path::<F, true>
    }

    fn slow_path(self) -> Function {
        exit_to_slow_path
    }
}

fn try_fast_path<F: FastPath, const IS_LAST: bool>(
    machine: &mut Machine<'_>,
    statics: *mut Value,
    locals: *mut Value,
    op: *const ThreadedOp,
    value: *const Value,
    fuel: u32,
    number: f64,
) -> usize {
    let mut cpu = Cpu { machine, statics, locals, op, number, value };
    let Some(flow) = cpu.attempt::<F>() else {
        cold_path();
        let next = if IS_LAST { exit_to_slow_path } else { cpu.op().fallback.function };
        return cpu.tail_call(next, fuel);
    };
    cpu.advance(flow);
    let fuel = fuel - 1;
    if fuel == 0 {
        cold_path();
        return cpu.exit();
    }
    let next = cpu.op().handler.function;
    cpu.tail_call(next, fuel)
}
