//! Leaves the handlers for the slow path.

#![forbid(unsafe_code)]

use super::{ACC, ANY, Cpu, TEMPORARY, ThreadedOp};
use crate::lang::value::Value;
use crate::lang::vm::Machine;

/// Takes a `Cpu` field by field, so that each gets a processor register, and the fuel that is left.
/// Returns the index of the instruction at which the handlers stopped.
pub(super) type Function = fn(
    &mut Machine<'_>,
    *mut Value,
    *mut Value,
    *const ThreadedOp,
    *const Value,
    u32,
    f64,
) -> usize;

/// Returns to `Machine::run_from`, after spilling a temporary that is only in the accumulator.
#[inline(never)]
pub(super) fn exit_to_slow_path(
    machine: &mut Machine<'_>,
    statics: *mut Value,
    locals: *mut Value,
    op: *const ThreadedOp,
    value: *const Value,
    _fuel: u32,
    number: f64,
) -> usize {
    let mut cpu = Cpu { machine, statics, locals, op, number, value };
    if let operand @ 1.. = cpu.op().accumulator_input.into()
        && cpu.op().register_modes[operand] == TEMPORARY
    {
        let value = cpu.cloned::<ACC>(operand);
        debug_assert!(!matches!(value, Value::Unset), "a fast path did not `restore` its operand");
        cpu.register_mut::<ANY>(operand).set(value);
    }
    cpu.op().index as usize
}

impl Cpu<'_, '_> {
    /// Stops running handlers, and returns the instruction for the slow path.
    #[inline(always)]
    pub(super) fn exit(self) -> usize {
        self.tail_call(exit_to_slow_path, 0)
    }

    #[inline(always)]
    pub(super) fn tail_call(self, function: Function, fuel: u32) -> usize {
        function(self.machine, self.statics, self.locals, self.op, self.value, fuel, self.number)
    }
}
