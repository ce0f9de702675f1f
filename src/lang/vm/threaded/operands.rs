//! Safe helpers with which fast paths read their operands and write their results.
//!
//! A method that returns `None` has changed nothing.

use std::mem::ManuallyDrop;

use super::cpu::{ACC, ANY, Cpu, Flow, Mode, TEMPORARY, cold_path};
use crate::lang::value::Value;

impl Cpu<'_, '_> {
    #[inline(always)]
    pub fn number<const MODE: Mode>(&self, operand: usize) -> Option<f64> {
        if self.in_accumulator::<MODE>(operand) {
            return Some(self.accumulator()).filter(|number| !number.is_nan());
        }
        let number = self.register::<MODE>(operand).number();
        if number.is_none() {
            cold_path();
        }
        number
    }

    /// Returns an operand's number. For any other type it returns `None`, or NaN if the operand is
    /// in the accumulator. This saves a test where the result is checked for NaN anyway.
    #[inline(always)]
    pub fn number_or_nan<const MODE: Mode>(&self, operand: usize) -> Option<f64> {
        if MODE == ACC { Some(self.accumulator()) } else { self.number::<MODE>(operand) }
    }

    /// Returns a copy of an operand of any type.
    #[inline(always)]
    pub fn cloned<const MODE: Mode>(&self, operand: usize) -> Value {
        match self.number::<MODE>(operand) {
            Some(number) => Value::Number(number),
            None => self.get::<MODE>(operand).clone_inline(),
        }
    }

    /// Returns a copy of each of the operands from 1 to `COUNT`.
    #[inline(always)]
    pub fn cloned_operands<const COUNT: usize>(&self) -> [Value; COUNT] {
        let mut values = [const { Value::Unset }; COUNT];
        for (value, operand) in values.iter_mut().zip(1..) {
            value.overwrite(self.cloned::<ANY>(operand));
        }
        values
    }

    /// Puts a copy of an operand back into the accumulator, if it came from there. A fast path
    /// calls this when it gives up after `register_mut`.
    #[inline(always)]
    pub fn restore(&mut self, operand: usize, copy: Value) {
        if self.in_accumulator::<ANY>(operand) {
            self.register_mut::<ANY>(operand).set(copy);
            self.load_accumulator(operand);
        }
    }

    #[inline(always)]
    fn is_temporary<const MODE: Mode>(&self, operand: usize) -> bool {
        MODE == TEMPORARY
            || MODE == ANY
                && self.op().register_modes[operand] == TEMPORARY
                && !self.in_accumulator::<ANY>(operand)
    }

    /// Returns whether an operand is a temporary that owns memory, which its reader must clear.
    #[inline(always)]
    pub fn needs_clearing<const MODE: Mode>(&self, operand: usize) -> bool {
        self.is_temporary::<MODE>(operand) && !self.get::<MODE>(operand).is_scalar()
    }

    /// Clears an operand that has been read, if it is a temporary.
    #[inline(always)]
    pub fn clear_temp(&mut self, operand: usize) {
        if self.is_temporary::<ANY>(operand) {
            self.register_mut::<ANY>(operand).set(Value::Unset);
        }
    }

    /// Stores a value in operand 0, unless that would free what is there. The value then leaks,
    /// so a caller with anything but a scalar checks the register first.
    #[inline(always)]
    pub fn put<const TO: Mode>(&mut self, value: Value) -> Option<()> {
        let value = ManuallyDrop::new(value);
        if !self.register::<TO>(0).is_scalar() {
            return None;
        }
        self.register_mut::<TO>(0).overwrite(ManuallyDrop::into_inner(value));
        Some(())
    }

    /// Writes a number to operand 0, and leaves it in the accumulator.
    #[inline(always)]
    pub fn put_number<const TO: Mode>(&mut self, number: f64) -> Option<Flow> {
        if TO != ACC {
            self.put::<TO>(Value::Number(number))?;
        }
        self.set_accumulator(number);
        Some(Flow::Next)
    }

    /// Writes a scalar to operand 0, and leaves it in the accumulator.
    #[inline(always)]
    pub fn put_scalar(&mut self, value: Value) -> Option<Flow> {
        self.put::<ANY>(value)?;
        self.load_accumulator(0);
        Some(Flow::Next)
    }
}
