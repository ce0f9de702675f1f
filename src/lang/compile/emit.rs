//! Appends instructions to the program, and allocates registers.

use super::{Compiler, Operand};
use crate::base::span::Span;
use crate::lang::bytecode::instruction::{Op, Register, Slice};
use crate::lang::value::{Constant, Value};

impl Compiler<'_> {
    /// Returns the index that the next instruction will have.
    pub(super) fn next_address(&self) -> u32 {
        self.program.code.len() as u32
    }

    /// Appends an instruction, and returns its index so that a jump can be patched later.
    pub(super) fn emit(&mut self, op: Op, span: Span) -> usize {
        self.record_instruction(op, span);
        self.program.code.push(op);
        self.program.spans.push(span);
        self.program.code.len() - 1
    }

    /// Sets the target of each jump to `address`.
    pub(super) fn patch_jumps(&mut self, jumps: impl IntoIterator<Item = usize>, address: u32) {
        for jump in jumps {
            if let Op::Jump { target }
            | Op::JumpIf { target, .. }
            | Op::JumpIfCompare { target, .. } = &mut self.program.code[jump]
            {
                *target = address;
            }
        }
    }

    /// Allocates `count` consecutive local registers, and returns the first.
    pub(super) fn allocate_locals(&mut self, count: u32) -> u32 {
        self.function.next_local += count;
        self.function.max_locals = self.function.max_locals.max(self.function.next_local);
        self.function.next_local - count
    }

    /// Allocates a static register, which has `value` when the script starts.
    pub(super) fn new_static(&mut self, value: &Value) -> Register {
        self.program.statics.push(Constant::of(value));
        Register::new_static(self.program.statics.len() as u32 - 1)
    }

    /// Returns the register that holds an operand. A constant gets a static register.
    pub(super) fn register_of(&mut self, operand: Operand) -> Register {
        match operand {
            Operand::Register(register) => register,
            Operand::Constant(Value::Number(number)) => {
                let known = self.number_registers.get(&number.to_bits()).copied();
                let register = known.unwrap_or_else(|| self.new_static(&Value::Number(number)));
                self.number_registers.insert(number.to_bits(), register);
                register
            }
            Operand::Constant(value) => self.new_static(&value),
        }
    }

    pub(super) fn register_list(&mut self, values: Vec<Operand>) -> Slice {
        let registers: Vec<_> = values.into_iter().map(|value| self.register_of(value)).collect();
        Slice::appended(&mut self.program.registers, registers)
    }
}
