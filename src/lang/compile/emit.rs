//! Appends instructions to the program, and allocates registers.

use super::{Compiler, Computed};
use crate::base::span::Span;
use crate::lang::bytecode::instruction::{Op, Register, Slice};
use crate::lang::value::{Constant, Value};

impl Compiler<'_> {
    pub(super) fn here(&self) -> u32 {
        self.program.code.len() as u32
    }

    /// Gives the instruction's index, for a jump that is aimed later.
    pub(super) fn emit(&mut self, op: Op, span: Span) -> usize {
        self.note_instruction(op, span);
        self.program.code.push(op);
        self.program.spans.push(span);
        self.program.code.len() - 1
    }

    pub(super) fn aim(&mut self, jumps: impl IntoIterator<Item = usize>, at: u32) {
        for jump in jumps {
            if let Op::Jump { target }
            | Op::JumpIf { target, .. }
            | Op::JumpIfCompare { target, .. } = &mut self.program.code[jump]
            {
                *target = at;
            }
        }
    }

    /// The first of `count` new local registers.
    pub(super) fn reserve(&mut self, count: u32) -> u32 {
        self.function.next_local += count;
        self.function.max_locals = self.function.max_locals.max(self.function.next_local);
        self.function.next_local - count
    }

    pub(super) fn new_static(&mut self, value: &Value) -> Register {
        self.program.statics.push(Constant::of(value));
        Register::new_static(self.program.statics.len() as u32 - 1)
    }

    pub(super) fn register(&mut self, computed: Computed) -> Register {
        match computed {
            Computed::At(register) => register,
            Computed::Known(Value::Number(number)) => {
                let known = self.number_registers.get(&number.to_bits()).copied();
                let register = known.unwrap_or_else(|| self.new_static(&Value::Number(number)));
                self.number_registers.insert(number.to_bits(), register);
                register
            }
            Computed::Known(value) => self.new_static(&value),
        }
    }

    pub(super) fn register_list(&mut self, values: Vec<Computed>) -> Slice {
        let registers: Vec<_> = values.into_iter().map(|value| self.register(value)).collect();
        Slice::appended(&mut self.program.registers, registers)
    }
}
