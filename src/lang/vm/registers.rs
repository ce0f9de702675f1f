//! The register file: the statics, then a window of local registers for each call in progress.

use crate::lang::bytecode::instruction::Register;
use crate::lang::fault::Fault;
use crate::lang::value::memory::MemoryReservation;
use crate::lang::value::{Constant, Value};

#[derive(Default)]
pub(super) struct Registers {
    pub values: Vec<Value>,
    /// Where the current call's registers begin.
    pub base: usize,
    reservation: MemoryReservation,
}

/// One call in progress, with what is needed to return from it.
#[derive(Clone, Copy)]
pub(super) struct CallFrame {
    /// The index of the `Call` instruction.
    pub site: usize,
    pub caller_base: usize,
}

impl Registers {
    pub fn load(&mut self, statics: &[Constant], locals: u32) -> Result<(), Fault> {
        self.enter(statics.len(), locals)?;
        for (register, constant) in self.values.iter_mut().zip(statics) {
            *register = constant.value()?;
        }
        Ok(())
    }

    /// Moves the window to `base`, and makes sure that it has `count` registers.
    #[inline(always)]
    pub fn enter(&mut self, base: usize, count: u32) -> Result<(), Fault> {
        let needed = base + count as usize;
        if needed > self.values.len() {
            self.grow(needed)?;
        }
        self.base = base;
        Ok(())
    }

    /// Makes sure that `count` registers exist from the base on, and returns whether they do.
    #[inline(always)]
    pub fn try_reserve(&mut self, count: usize) -> bool {
        self.base + count <= self.values.len() || self.grow(self.base + count).is_ok()
    }

    #[cold]
    fn grow(&mut self, needed: usize) -> Result<(), Fault> {
        let Self { values, reservation, .. } = self;
        let length = values.len();
        reservation.grow::<Value>(values.capacity(), needed, |target| {
            values.try_reserve_exact(target - length)
        })?;
        values.resize_with(needed, Value::default);
        Ok(())
    }

    #[inline(always)]
    pub fn get(&self, register: Register) -> &Value {
        &self.values[register.index(self.base)]
    }

    #[inline(always)]
    pub fn get_mut(&mut self, register: Register) -> &mut Value {
        &mut self.values[register.index(self.base)]
    }

    #[inline(always)]
    pub fn set(&mut self, register: Register, value: Value) {
        self.get_mut(register).set(value);
    }

    /// Moves the value out of a temporary, or copies that of any other register.
    #[inline(always)]
    pub fn take(&mut self, register: Register) -> Value {
        match self.get_mut(register) {
            Value::Number(number) => Value::Number(*number),
            value if register.is_temporary() => std::mem::take(value),
            value => value.clone_inline(),
        }
    }

    /// Returns the current call's registers from `first` on.
    #[inline(always)]
    pub fn locals(&mut self, first: u32) -> &mut [Value] {
        &mut self.values[self.base + first as usize..]
    }

    #[inline]
    pub fn release(&mut self, first: u32, end: u32) {
        release(&mut self.locals(first)[..(end - first) as usize]);
    }
}

/// Clears dead registers, so that what they held no longer counts as shared.
#[inline(always)]
pub(super) fn release(registers: &mut [Value]) {
    for value in registers {
        if !value.is_scalar() {
            value.clear();
        }
    }
}
