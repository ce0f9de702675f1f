//! Switch dispatch, for WebAssembly. Not every browser has tail calls, and a call for each op costs
//! more than the op. So the short fast paths are the arms of one `match` in a loop.

#![forbid(unsafe_code)]

use super::{Cpu, FastPath, Flow, Table, Visitor};

/// How many jumps are taken before control returns to the slow path, which checks for cancellation.
const MAX_JUMPS: u32 = 128;

/// What became of one handler.
enum Step {
    Done,
    OutOfFuel,
    NotApplicable,
    /// It has yet to be called. All such calls share one place, which keeps the loop small.
    Call(fn(&mut Cpu) -> Step),
}

struct Run<'c, 'm, 'a>(&'c mut Cpu<'m, 'a>);

impl Visitor for Run<'_, '_, '_> {
    type Output = Step;

    #[inline(always)]
    fn short<F: FastPath>(self) -> Step {
        self.0.step::<F>()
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
    // A browser optimises a function while it runs, but uses the result only from the next call.
    #[inline(never)]
    pub(super) fn run_switch<T: Table>(self) -> usize {
        let mut cpu = Cpu { fuel: MAX_JUMPS, ..self };
        let mut number = cpu.op().handler.number;
        loop {
            let step = match T::visit(number, Run(&mut cpu)) {
                Step::Call(handler) => cpu.call_on_copy(handler),
                step => step,
            };
            number = match step {
                Step::Done => cpu.op().handler.number,
                Step::NotApplicable if number != cpu.op().fallback.number => {
                    cpu.op().fallback.number
                }
                _ => return cpu.exit(),
            };
        }
    }

    /// Tries a fast path, and moves on to the next op if it applies.
    #[inline(always)]
    fn step<F: FastPath>(&mut self) -> Step {
        let Some(flow) = self.attempt::<F>() else { return Step::NotApplicable };
        if let Flow::Next = flow {
            self.advance(Flow::Next);
            return Step::Done;
        }
        self.advance(Flow::Jump);
        self.fuel -= 1;
        if self.fuel == 0 { Step::OutOfFuel } else { Step::Done }
    }

    /// Calls a handler without taking the address of `self`, whose fields can then stay in
    /// processor registers.
    #[inline(always)]
    fn call_on_copy(&mut self, handler: fn(&mut Cpu) -> Step) -> Step {
        let mut copy = Cpu { machine: &mut *self.machine, ..*self };
        let step = handler(&mut copy);
        Cpu {
            locals: self.locals,
            op: self.op,
            fuel: self.fuel,
            number: self.number,
            value: self.value,
            ..
        } = copy;
        step
    }
}
