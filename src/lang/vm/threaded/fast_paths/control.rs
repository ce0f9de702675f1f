//! The fast paths of jumps, loops, calls and returns.

use std::mem::{self, ManuallyDrop};

use super::variables::{release_all, release_shared};
use crate::base::limits;
use crate::lang::bytecode::instruction::LIST_STATE;
use crate::lang::syntax::ast::Comparison::{self, Equal, Less, LessOrEqual, NotEqual};
use crate::lang::value::Value;
use crate::lang::vm::loops;
use crate::lang::vm::registers::release;
use crate::lang::vm::threaded::cpu::{ANY, Completion, Cpu, Flow, LOCAL, Mode, Then};

// A const generic cannot be an enum, so a handler's comparison is an index into this table.
const COMPARISONS: [Comparison; 4] = [Less, LessOrEqual, Equal, NotEqual];
pub const LESS: usize = 0;
pub const LESS_OR_EQUAL: usize = 1;
pub const EQUAL: usize = 2;
pub const NOT_EQUAL: usize = 3;

#[inline(always)]
fn jump_if(is_taken: bool) -> Option<Flow> {
    Some(if is_taken { Flow::Jump } else { Flow::Next })
}

/// `Op::Jump`.
#[inline(always)]
pub fn jump(_: &mut Cpu) -> Option<Flow> {
    Some(Flow::Jump)
}

/// `Op::JumpIf`. The immediate is whether to jump on `true`.
#[inline(always)]
pub fn jump_on_boolean<const _TO: Mode, const FROM: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let Value::Boolean(condition) = *cpu.get::<FROM>(1) else { return None };
    jump_if(u32::from(condition) == cpu.op().immediate)
}

/// `Op::JumpIfCompare`, on numbers.
#[inline(always)]
pub fn branch<const COMPARISON: usize, const _TO: Mode, const A: Mode, const B: Mode>(
    cpu: &mut Cpu,
) -> Option<Flow> {
    jump_if(COMPARISONS[COMPARISON].holds(cpu.number::<A>(1)?, cpu.number::<B>(2)?))
}

/// `Op::JumpIfCompare`, on other small values. The immediate is whether to jump if they are equal.
#[inline(always)]
pub fn branch_on_equality<const _TO: Mode, const A: Mode, const B: Mode>(
    cpu: &mut Cpu,
) -> Option<Flow> {
    if cpu.needs_clearing::<A>(1) || cpu.needs_clearing::<B>(2) {
        return None;
    }
    jump_if(u32::from(cpu.get::<A>(1).fast_eq(cpu.get::<B>(2))?) == cpu.op().immediate)
}

/// `Op::StartRange` in integers and in steps of 1, with the moves before it and the jump to the
/// loop's test after it.
#[inline(always)]
pub fn start_integer_range<const _TO: Mode, const FIRST: Mode, const LAST: Mode>(
    cpu: &mut Cpu,
) -> Option<Flow> {
    let numbers = [cpu.number::<FIRST>(1)?, cpu.number::<LAST>(2)?, 1.0];
    loops::start_integer_range(load_range(cpu, numbers)?).map(|()| Flow::Jump)
}

/// The fallback of `Op::StartRange`, for any range.
#[inline(always)]
pub fn start_range(cpu: &mut Cpu) -> Option<Flow> {
    let numbers = [cpu.number::<ANY>(1)?, cpu.number::<ANY>(2)?, cpu.number::<ANY>(3)?];
    loops::start_range(load_range(cpu, numbers)?).ok().map(|()| Flow::Jump)
}

/// Stores a loop's first value, last value and step in its registers, and returns those.
#[inline(always)]
fn load_range<'c>(cpu: &'c mut Cpu, numbers: [f64; 3]) -> Option<&'c mut [Value]> {
    let state = cpu.range_state();
    for (register, number) in state.iter_mut().zip(numbers) {
        register.is_scalar().then(|| register.set(Value::Number(number)))?;
    }
    Some(state)
}

/// `Op::NextInRange`, which leaves the loop's variable in the accumulator.
#[inline(always)]
pub fn next_in_range<const IN_INTEGERS: bool>(cpu: &mut Cpu) -> Option<Flow> {
    let state = cpu.range_state();
    let goes_on = if IN_INTEGERS {
        matches!(state, [.., variable] if variable.is_scalar()).then_some(())?;
        loops::next_in_integer_range(state)?
    } else {
        loops::next_in_range(state)
    };
    if !goes_on {
        return Some(Flow::Next);
    }
    if let [.., Value::Number(variable)] = *state {
        cpu.set_accumulator(variable);
    }
    Some(Flow::Jump)
}

/// `Op::NextInList`.
#[inline(always)]
pub fn next_in_list(cpu: &mut Cpu) -> Option<Flow> {
    let state = cpu.locals();
    jump_if(loops::next_in_list(state, state.len() as u32 + 1 - LIST_STATE).ok()?)
}

/// `Op::Call`. The immediate is how many values the caller takes. If the next instruction unpacks
/// several, the operands from 1 on are the registers that it fills.
#[inline(always)]
pub fn call(cpu: &mut Cpu) -> Option<Flow> {
    cpu.call()
}

/// `Op::Return` of a number. An unused result goes to a temporary, where a number does no harm.
#[inline(always)]
pub fn return_number<const _TO: Mode, const FROM: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    let number = cpu.number::<FROM>(1)?;
    release_shared(cpu)?;
    cpu.end_call(|cpu| cpu.put::<ANY>(Value::Number(number)))
}

/// The fallback of `Op::Return`, for any value.
#[inline(always)]
pub fn return_value(cpu: &mut Cpu) -> Option<Flow> {
    let is_used = cpu.call_site()?.immediate != 0;
    let value = ManuallyDrop::new(if is_used { cpu.cloned::<ANY>(1) } else { Value::Unset });
    cpu.clear_temp(1);
    release(cpu.locals());
    cpu.end_call(move |cpu| {
        if is_used {
            cpu.register_mut::<ANY>(0).set(ManuallyDrop::into_inner(value));
        }
        Some(())
    })
}

/// `Op::MakeList` and `Op::Return`, for `return a, b` to a caller that unpacks the values. It makes
/// no list, and so skips the caller's `Op::Unpack`.
#[inline(always)]
pub fn return_several<const COUNT: usize>(cpu: &mut Cpu) -> Option<impl Completion + use<COUNT>> {
    cpu.call_site().filter(|call| call.immediate as usize == COUNT)?;
    if (1..COUNT + 1).any(|operand| cpu.get::<ANY>(operand).depth() >= limits::NESTING) {
        return None;
    }
    let mut values = ManuallyDrop::new(cpu.cloned_operands::<COUNT>());
    for operand in 1..COUNT + 1 {
        cpu.clear_temp(operand);
    }
    release(cpu.locals());
    let flow = cpu.end_call(|cpu| {
        for index in 0..COUNT {
            cpu.register_mut::<LOCAL>(index + 1).set(mem::take(&mut values[index]));
        }
        Some(())
    })?;
    Some(Then(flow, |_: &mut Cpu| Some(Flow::Next)))
}

/// `Op::Return` without a value, to a caller that needs none.
#[inline(always)]
pub fn return_nothing<const MAY_FREE: bool>(cpu: &mut Cpu) -> Option<Flow> {
    if MAY_FREE { release_all(cpu) } else { release_shared(cpu) }?;
    cpu.end_call(|cpu| (cpu.op().immediate == 0).then_some(()))
}
