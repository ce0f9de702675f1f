//! A faster copy of a loop that does nothing but arithmetic.
//!
//! A kernel keeps its values in a small array of floats, so an instruction has no type or index to
//! check. Anything but a number is NaN there. When an instruction meets one, or gives a result that
//! is not finite, the kernel hands back to the machine at that very instruction, which then does
//! whatever is right. So a kernel changes the speed of a script, and nothing else.

use super::instruction::{Op, RANGE_STATE, Register};
use super::loops;
use super::registers::Registers;
use super::value::{Value, number_result};
use crate::base::halt::Halt;
use crate::lang::syntax::ast::{Arithmetic, Comparison};

/// An index into a kernel's floats, of which there are as many as it can tell apart.
type Slot = u8;
const SLOTS: usize = Slot::MAX as usize + 1;

pub(super) struct Kernel {
    /// One for each of the loop's instructions, which begin at `first` in the program.
    code: Vec<Step>,
    first: u32,
    /// The register behind each slot, and whether the loop changes it.
    slots: Vec<(Register, bool)>,
}

/// The floats of whichever kernel is running.
pub(super) struct Floats([f64; SLOTS]);

impl Default for Floats {
    fn default() -> Self {
        Self([0.0; SLOTS])
    }
}

/// Like `Op`, with targets counted from the start of the loop.
#[derive(Clone, Copy)]
enum Step {
    Move {
        to: Slot,
        from: Slot,
    },
    Negate {
        to: Slot,
        from: Slot,
    },
    Add {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    Subtract {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    Multiply {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    Arithmetic {
        operator: Arithmetic,
        to: Slot,
        a: Slot,
        b: Slot,
    },
    Jump {
        target: u16,
    },
    /// `outcomes` has a bit for each of less, equal and greater.
    JumpIfOrdered {
        outcomes: u8,
        a: Slot,
        b: Slot,
        target: u16,
    },
    /// Its state is in the first slots.
    NextInRange {
        target: u16,
    },
}

impl Kernel {
    /// The kernel for the loop that is `code[first..]`, if it can have one.
    pub fn of(code: &[Op], first: u32) -> Option<Self> {
        let mut kernel = Self { code: Vec::new(), first, slots: Vec::new() };
        if let Some(&Op::NextInRange { state, .. }) = code.last() {
            kernel
                .slots
                .extend((state..state + RANGE_STATE).map(|index| (Register::local(index), true)));
        }
        for &op in &code[first as usize..] {
            let step = kernel.translate(op)?;
            kernel.code.push(step);
        }
        Some(kernel)
    }

    fn translate(&mut self, op: Op) -> Option<Step> {
        let first = self.first;
        let within = |target: u32| u16::try_from(target.checked_sub(first)?).ok();
        Some(match op {
            Op::Move { to, from } => Step::Move { to: self.written(to)?, from: self.slot(from)? },
            Op::Negate { to, from } => {
                Step::Negate { to: self.written(to)?, from: self.slot(from)? }
            }
            Op::Arithmetic { operator, to, a, b } => {
                let (to, a, b) = (self.written(to)?, self.slot(a)?, self.slot(b)?);
                match operator {
                    Arithmetic::Add => Step::Add { to, a, b },
                    Arithmetic::Subtract => Step::Subtract { to, a, b },
                    Arithmetic::Multiply => Step::Multiply { to, a, b },
                    _ => Step::Arithmetic { operator, to, a, b },
                }
            }
            // Nothing is set aside in a sum of numbers.
            Op::Gather { to, a, b, .. } => {
                Step::Add { to: self.written(to)?, a: self.slot(a)?, b: self.slot(b)? }
            }
            Op::Jump { target } => Step::Jump { target: within(target)? },
            Op::JumpIfCompare { when, comparison, a, b, target } => Step::JumpIfOrdered {
                outcomes: outcomes(comparison, when),
                a: self.slot(a)?,
                b: self.slot(b)?,
                target: within(target)?,
            },
            Op::NextInRange { target, .. } => Step::NextInRange { target: within(target)? },
            _ => return None,
        })
    }

    fn slot(&mut self, register: Register) -> Option<Slot> {
        let known = self.slots.iter().position(|(other, _)| other.is_same_place(register));
        if known.is_none() {
            self.slots.push((register, false));
        }
        Slot::try_from(known.unwrap_or(self.slots.len() - 1)).ok()
    }

    fn written(&mut self, register: Register) -> Option<Slot> {
        self.slot(register).inspect(|&slot| self.slots[usize::from(slot)].1 = true)
    }

    /// Runs the loop as far as it can, and gives the index of the machine's next instruction.
    #[inline(never)]
    pub fn run(
        &self,
        registers: &mut Registers,
        Floats(floats): &mut Floats,
        halt: &Halt,
    ) -> usize {
        for (float, &(register, _)) in floats.iter_mut().zip(&self.slots) {
            *float = if let Value::Number(number) = *registers.get(register) {
                number
            } else {
                f64::NAN
            };
        }
        let mut at = 0;
        while let Some(next) = self.code.get(at).and_then(|step| step.take(floats, at + 1, halt)) {
            at = next;
        }
        for (&float, &(register, is_written)) in floats.iter().zip(&self.slots) {
            if is_written && !float.is_nan() {
                registers.set_number(register, float);
            }
        }
        self.first as usize + at
    }
}

impl Step {
    /// Gives the index of the step to take next, or `None` having changed nothing.
    #[inline(always)]
    fn take(&self, floats: &mut [f64; SLOTS], next: usize, halt: &Halt) -> Option<usize> {
        let get = |slot: Slot| floats[usize::from(slot)];
        let (to, result) = match *self {
            Self::Move { to, from } => (to, get(from)),
            Self::Negate { to, from } => (to, -get(from)),
            Self::Add { to, a, b } => (to, get(a) + get(b)),
            Self::Subtract { to, a, b } => (to, get(a) - get(b)),
            Self::Multiply { to, a, b } => (to, get(a) * get(b)),
            // A power can hide a NaN: anything to the power 0 is 1.
            Self::Arithmetic { a, b, .. } if get(a).is_nan() || get(b).is_nan() => return None,
            Self::Arithmetic { operator, to, a, b } => {
                (to, number_result(operator, get(a), get(b)))
            }
            Self::Jump { target } => return Some(target.into()),
            // Every turn of a loop ends with one of these two.
            Self::JumpIfOrdered { outcomes, a, b, target } => {
                let bit = get(a).partial_cmp(&get(b))? as i8 + 1;
                return if outcomes >> bit & 1 == 0 {
                    Some(next)
                } else {
                    (!halt.is_set()).then_some(target.into())
                };
            }
            Self::NextInRange { .. } if halt.is_set() => return None,
            Self::NextInRange { target } => {
                let [first, last, step, turn, turns, variable, ..] = floats;
                let Some(value) = loops::advance([*first, *last, *step, *turns], turn) else {
                    return Some(next);
                };
                *variable = value;
                return Some(target.into());
            }
        };
        result.is_finite().then(|| {
            floats[usize::from(to)] = result;
            next
        })
    }
}

fn outcomes(comparison: Comparison, when: bool) -> u8 {
    (0..3).map(|bit| u8::from(comparison.holds(bit, 1) == when) << bit).sum()
}
