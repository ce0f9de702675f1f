//! The machine's fast lane, for instructions that deal only in plain numbers.
//!
//! Inner loops stay in here, where everything that they need fits the processor's registers.

use super::loops;
use super::registers::Registers;
use crate::eval::program::{Op, Register};
use crate::eval::value::{Value, number_result};
use crate::halt::Halt;
use crate::syntax::ast::Arithmetic;

/// Runs from `at`, and gives the index of the first instruction that needs the whole machine.
#[inline(never)]
pub(super) fn run(code: &[Op], mut at: usize, registers: &mut Registers, halt: &Halt) -> usize {
    let mut numbers = Numbers { values: &mut registers.values, base: registers.base };
    while let Some(next) = numbers.step(&code[at], at + 1, halt) {
        at = next;
    }
    at
}

struct Numbers<'a> {
    values: &'a mut [Value],
    base: usize,
}

impl Numbers<'_> {
    /// Gives the index of the instruction to run next, or `None` having changed nothing.
    #[inline(always)]
    fn step(&mut self, op: &Op, next: usize, halt: &Halt) -> Option<usize> {
        match *op {
            Op::Add { to, a, b } => self.calculate(Arithmetic::Add, to, a, b)?,
            Op::Subtract { to, a, b } => self.calculate(Arithmetic::Subtract, to, a, b)?,
            Op::Multiply { to, a, b } => self.calculate(Arithmetic::Multiply, to, a, b)?,
            Op::Arithmetic { operator, to, a, b } => self.calculate(operator, to, a, b)?,
            Op::Move { to, from } => self.set(to, self.get(from)?)?,
            Op::Jump { target } => return Some(target as usize),
            // Every loop turns by one of these two, or by an instruction that leaves this lane.
            Op::JumpIfCompare { when, comparison, a, b, target } if !halt.is_set() => {
                if comparison.holds(self.get(a)?, self.get(b)?) == when {
                    return Some(target as usize);
                }
            }
            Op::NextInRange { state, target } if !halt.is_set() => {
                if loops::next_in_range(&mut self.values[self.base + state as usize..]) {
                    return Some(target as usize);
                }
            }
            _ => return None,
        }
        Some(next)
    }

    #[inline(always)]
    fn calculate(
        &mut self,
        operator: Arithmetic,
        to: Register,
        a: Register,
        b: Register,
    ) -> Option<()> {
        let result = number_result(operator, self.get(a)?, self.get(b)?);
        if result.is_finite() { self.set(to, result) } else { None }
    }

    #[inline(always)]
    fn get(&self, register: Register) -> Option<f64> {
        match *self.values.get(register.index(self.base))? {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    #[inline(always)]
    fn set(&mut self, register: Register, number: f64) -> Option<()> {
        match self.values.get_mut(register.index(self.base))? {
            Value::Number(old) => *old = number,
            Value::List(_) | Value::Text(_) => return None,
            // What was there holds no memory, so there is nothing to drop.
            plain => std::mem::forget(std::mem::replace(plain, Value::Number(number))),
        }
        Some(())
    }
}
