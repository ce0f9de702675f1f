//! Threaded code: one op for each instruction, with its handlers and its operands' offsets.
//!
//! This file has no unsafe code, but it sets up the bounds that `Cpu` relies on.

#![forbid(unsafe_code)]

use super::{ACC, Cpu, Handler, LOCAL, MAX_ADVANCES, Mode, STATIC, TEMPORARY, Table, UNSET};
use crate::lang::bytecode::instruction::{RANGE_STATE, Register};
use crate::lang::value::Value;
use crate::lang::vm::Machine;

const MAX_OPERANDS: usize = 5;

/// The description from which a `ThreadedOp` is built. No `OpSpec` can make `Cpu` unsound.
#[derive(Clone, Copy)]
pub(in crate::lang::vm::threaded) struct OpSpec<T> {
    pub fast_path: T,
    /// The fast path to try when the first one does not apply.
    pub fallback: T,
    /// Operand 0 receives the result, or is changed in place. The others are read.
    pub operands: [Register; MAX_OPERANDS],
    /// One bit for each operand that is in the accumulator.
    pub accumulator_mask: u8,
    /// The instruction that `Flow::Jump` goes to.
    pub target: Option<u32>,
    /// The length of `Cpu::locals`, or how far `Cpu::call` moves the base.
    pub count: u32,
    /// An opcode-specific immediate; see each fast path.
    pub immediate: u32,
    /// The immediate of `numeric_function`.
    pub function: fn(f64, f64) -> f64,
}

impl<T: Table> OpSpec<T> {
    /// The op of an instruction that has no fast path.
    pub const SLOW_PATH: Self = Self {
        fast_path: T::SLOW_PATH,
        fallback: T::SLOW_PATH,
        operands: [Register::FRAME; MAX_OPERANDS],
        accumulator_mask: 0,
        target: None,
        count: 0,
        immediate: 0,
        function: |a, _| a,
    };

    /// Returns the mode of each operand's register, even if its value is in the accumulator.
    fn register_modes(&self) -> [Mode; MAX_OPERANDS] {
        self.operands.map(|register| match register {
            _ if register.is_static() => STATIC,
            _ if register.is_temporary() => TEMPORARY,
            _ => LOCAL,
        })
    }

    /// Returns the mode of each operand.
    pub fn modes(&self) -> [Mode; MAX_OPERANDS] {
        let mut modes = self.register_modes();
        for (operand, mode) in modes.iter_mut().enumerate() {
            if self.accumulator_mask >> operand & 1 != 0 {
                *mode = ACC;
            }
        }
        modes
    }
}

/// One instruction, decoded for its handlers. Fields that are not described are as in `OpSpec`.
pub(in crate::lang::vm::threaded) struct ThreadedOp {
    pub(super) handler: Handler,
    pub(super) fallback: Handler,
    /// The distance in bytes to the op that `Flow::Jump` goes to.
    pub(super) target: isize,
    /// The distance in bytes to each operand's register, from the first static or local.
    pub(super) offsets: [u32; MAX_OPERANDS],
    /// The mode of each operand's register, even if its value is in the accumulator.
    pub register_modes: [Mode; MAX_OPERANDS],
    pub accumulator_mask: u8,
    /// The first operand that is read from the accumulator, or 0 if none is.
    pub(super) accumulator_input: u8,
    /// The index of the instruction, which is also that of this op.
    pub index: u32,
    pub(super) count: u32,
    pub immediate: u32,
    pub function: fn(f64, f64) -> f64,
}

impl ThreadedOp {
    fn new<T: Table>(spec: OpSpec<T>, index: usize) -> Self {
        let modes = spec.modes();
        let target = spec.target.map_or(index, |target| target as usize);
        Self {
            handler: Handler::new::<T>(spec.fast_path.handler_number(&modes)),
            fallback: Handler::new::<T>(spec.fallback.handler_number(&modes)),
            target: (target as isize - index as isize) * size_of::<Self>() as isize,
            offsets: spec.operands.map(|register| {
                let bytes = register.index(0).checked_mul(size_of::<Value>());
                bytes.and_then(|it| it.try_into().ok()).expect("a script's size is limited")
            }),
            register_modes: spec.register_modes(),
            accumulator_mask: spec.accumulator_mask,
            accumulator_input: (1..MAX_OPERANDS).find(|&it| modes[it] == ACC).unwrap_or(0) as u8,
            index: index as u32,
            count: spec.count,
            immediate: spec.immediate,
            function: spec.function,
        }
    }
}

/// A program's ops. The default has none, and leaves every instruction to the slow path.
#[derive(Default)]
pub(in crate::lang::vm::threaded) struct ThreadedCode {
    /// One for each instruction, and then the sentinels, which go no further.
    ops: Vec<ThreadedOp>,
    has_fast_path: Vec<bool>,
    /// How many registers must exist from a call's base on, to cover every operand of every op.
    frame_size: usize,
}

impl ThreadedCode {
    /// Builds an op from each instruction's spec. `max_registers` is the most that any function
    /// needs: a call must leave that many, since the slow path may use some that no op does.
    pub fn new<T: Table>(specs: &[Option<OpSpec<T>>], max_registers: usize) -> Self {
        let mut ops = Vec::with_capacity(specs.len() + MAX_ADVANCES);
        let mut max_operand = 0;
        let mut max_count = RANGE_STATE as usize;
        for (index, spec) in specs.iter().chain(&[None; MAX_ADVANCES]).enumerate() {
            let spec = spec.unwrap_or(OpSpec::SLOW_PATH);
            assert!(spec.target.is_none_or(|target| target as usize <= specs.len()));
            max_operand = spec.operands.iter().map(|it| it.index(0)).fold(max_operand, usize::max);
            max_count = max_count.max(spec.count as usize);
            ops.push(ThreadedOp::new(spec, index));
        }
        Self {
            ops,
            has_fast_path: specs.iter().map(Option::is_some).collect(),
            frame_size: max_registers.max(max_operand + max_count),
        }
    }

    /// Runs handlers from instruction `pc` on, and returns the instruction for the slow path.
    #[inline(always)]
    pub fn run<T: Table>(&self, machine: &mut Machine<'_>, pc: usize) -> usize {
        let registers = &mut machine.registers;
        if self.has_fast_path.get(pc) != Some(&true)
            || self.has_fast_path.len() < machine.program.code.len()
            || !registers.try_reserve(self.frame_size)
        {
            return pc;
        }
        machine.max_base = registers.values.len() - self.frame_size;
        let statics = registers.values.as_mut_ptr();
        let locals = statics.wrapping_add(registers.base);
        let op = self.ops.as_ptr().wrapping_add(pc);
        Cpu { machine, statics, locals, op, number: f64::NAN, value: UNSET }.enter::<T>()
    }
}
