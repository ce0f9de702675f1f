//! Switch dispatch, for WebAssembly. Not every browser has tail calls, and a call for each op costs
//! more than the op. So the short fast paths are the arms of one `match` in a loop.

#![forbid(unsafe_code)]

use super::{Cpu, FastPath, Flow};
use crate::lang::vm::threaded::table::{self, Visitor};

/// How many jumps are taken before control returns to the slow path, which checks for cancellation.
/// A browser also needs the return, to put its optimised code for the loop to use.
const MAX_JUMPS: u32 = 128;

/// What became of one handler.
enum Step {
    Done,
    NotApplicable,
    /// It has yet to be called. All such calls share one place, which keeps the loop small.
    Call(fn(&mut Cpu) -> bool),
}

struct Run<'c, 'm, 'a>(&'c mut Cpu<'m, 'a>);

impl Visitor for Run<'_, '_, '_> {
    type Output = Step;

    #[inline(always)]
    fn short<F: FastPath>(self) -> Step {
        if self.0.step::<F>() { Step::Done } else { Step::NotApplicable }
    }

    #[inline(always)]
    fn long<F: FastPath>(self) -> Step {
        Step::Call(|cpu| cpu.step::<F>())
    }

    #[inline(always)]
    fn slow_path(self) -> Step {
        Step::NotApplicable
    }
}

impl Cpu<'_, '_> {
    /// Runs handlers, and returns the instruction for the slow path.
    #[inline(always)]
    pub(super) fn run_switch(self) -> usize {
        let mut cpu = Cpu { fuel: MAX_JUMPS, ..self };
        let mut number = cpu.op().handler.number;
        loop {
            let is_done = match table::visit(number, Run(&mut cpu)) {
                Step::Done => true,
                Step::NotApplicable => false,
                Step::Call(handler) => cpu.call_on_copy(handler),
            };
            if is_done && cpu.fuel > 0 {
                number = cpu.op().handler.number;
            } else if !is_done && number != cpu.op().fallback.number {
                number = cpu.op().fallback.number;
            } else {
                return cpu.exit();
            }
        }
    }

    /// Tries a fast path, and moves on to the next op if it applies.
    #[inline(always)]
    fn step<F: FastPath>(&mut self) -> bool {
        let Some(flow) = self.attempt::<F>() else { return false };
        if let Flow::Jump = flow {
            self.fuel -= 1;
        }
        self.advance(flow);
        true
    }

    /// Calls a handler without taking the address of `self`, whose fields can then stay in
    /// processor registers.
    #[inline(always)]
    fn call_on_copy(&mut self, handler: fn(&mut Cpu) -> bool) -> bool {
        let mut copy = Cpu { machine: &mut *self.machine, ..*self };
        let is_done = handler(&mut copy);
        Cpu {
            locals: self.locals,
            op: self.op,
            fuel: self.fuel,
            number: self.number,
            value: self.value,
            ..
        } = copy;
        is_done
    }
}
