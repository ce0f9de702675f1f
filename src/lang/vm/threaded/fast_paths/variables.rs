//! The fast paths that move, check and release variables.

use std::mem;

use crate::lang::value::Value;
use crate::lang::vm::registers::release;
use crate::lang::vm::threaded::cpu::{ANY, Cpu, Flow, Mode};

/// `Op::Move`, where that frees no memory.
#[inline(always)]
pub fn move_value<const TO: Mode, const FROM: Mode>(cpu: &mut Cpu) -> Option<Flow> {
    if !cpu.needs_clearing::<FROM>(1) {
        return cpu.copy::<TO, FROM>().map(|()| Flow::Next);
    }
    if !cpu.register_mut::<TO>(0).drop_if_shared() {
        return None;
    }
    let value = mem::take(cpu.register_mut::<FROM>(1));
    cpu.put::<TO>(value).map(|()| Flow::Next)
}

/// The fallback of `Op::Move`, which drops the old value.
#[inline(always)]
pub fn move_and_free(cpu: &mut Cpu) -> Option<Flow> {
    let value = cpu.cloned::<ANY>(1);
    cpu.clear_temp(1);
    cpu.register_mut::<ANY>(0).set(value);
    Some(Flow::Next)
}

/// `Op::RequireSet`.
#[inline(always)]
pub fn require_set(cpu: &mut Cpu) -> Option<Flow> {
    (!matches!(cpu.get::<ANY>(0), Value::Unset)).then_some(Flow::Next)
}

/// `Op::Release`, for as long as that frees nothing.
#[inline(always)]
pub fn release_shared(cpu: &mut Cpu) -> Option<Flow> {
    for register in cpu.locals() {
        register.drop_if_shared().then_some(())?;
    }
    Some(Flow::Next)
}

/// The fallback of `Op::Release`, which may free memory.
#[inline(always)]
pub fn release_all(cpu: &mut Cpu) -> Option<Flow> {
    release(cpu.locals());
    Some(Flow::Next)
}

/// `Op::MoveOut` or `Op::MoveOutPart`, which has nothing to do for a scalar.
#[inline(always)]
pub fn move_out_scalar(cpu: &mut Cpu) -> Option<Flow> {
    cpu.get::<ANY>(0).is_scalar().then_some(Flow::Next)
}

/// The fallback of `Op::MoveOut`, where there is no monitor and no new start of a value to keep.
/// The immediate is whether the variable is a parameter.
#[inline(always)]
pub fn move_out(cpu: &mut Cpu) -> Option<Flow> {
    if cpu.context().target.monitor().is_some() {
        return None;
    }
    let (value, start) = (cpu.get::<ANY>(0), cpu.latest_start());
    let rest = match cpu.op().immediate {
        0 => Value::Unset,
        _ if !value.is_large() => return Some(Flow::Next),
        _ => value.truncates_to(start).then(|| start.clone_inline())?,
    };
    cpu.register_mut::<ANY>(0).set(rest);
    Some(Flow::Next)
}
