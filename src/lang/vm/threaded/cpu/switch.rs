//! Switch dispatch, for WebAssembly. Not every browser has tail calls, and a call for each op costs
//! more than the op. So the short fast paths are the arms of one `match` in a loop.

#![forbid(unsafe_code)]

use super::{Cpu, FastPath, Flow, Table, Visitor};

/// How many jumps are taken before control returns to the slow path, which checks for cancellation.
const MAX_JUMPS: u32 = 128;

/// What became of one handler.
pub(super) enum Step {
    Advanced,
    Jumped,
    NotApplicable,
    /// It is long, and has yet to be called.
    Call,
}

/// A handler that is called from the loop.
pub(super) type Callee = fn(&mut Cpu) -> Step;

/// Makes the `Callee` of a long fast path.
pub(super) struct CalleeOf;

impl Visitor for CalleeOf {
    type Output = Callee;

    #[inline(always)]
    fn short<F: FastPath>(self) -> Callee {
        self.slow_path()
    }

    #[inline(always)]
    fn long<F: FastPath>(self) -> Callee {
        |cpu| cpu.step::<F>()
    }

    fn slow_path(self) -> Callee {
        |_| Step::NotApplicable
    }
}

/// Runs a short fast path.
struct Run<'c, 'm, 'a>(&'c mut Cpu<'m, 'a>);

impl Visitor for Run<'_, '_, '_> {
    type Output = Step;

    #[inline(always)]
    fn short<F: FastPath>(self) -> Step {
        self.0.step::<F>()
    }

    #[inline(always)]
    fn long<F: FastPath>(self) -> Step {
        Step::Call
    }

    #[inline(always)]
    fn slow_path(self) -> Step {
        Step::Call
    }
}

impl Cpu<'_, '_> {
    /// Runs handlers, and returns the instruction for the slow path.
    // A browser optimises a function while it runs, but uses the result only from the next call.
    #[inline(never)]
    pub(super) fn run_switch<T: Table>(self) -> usize {
        // A copy of its own can stay in processor registers.
        let mut cpu = Cpu { ..self };
        let mut jumps_left = MAX_JUMPS;
        loop {
            let step = match T::visit(cpu.op().handler.number, Run(&mut cpu)) {
                step @ (Step::Advanced | Step::Jumped) => step,
                // A browser guesses the callee of each place, and compiles the whole function again
                // after a wrong guess. So all calls share one place, where it soon stops guessing.
                step => {
                    let op = cpu.op();
                    let handler = if let Step::Call = step { &op.handler } else { &op.fallback };
                    cpu.call_on_copy(handler.callee)
                }
            };
            match step {
                Step::Advanced => {}
                Step::Jumped if jumps_left > 0 => jumps_left -= 1,
                _ => return cpu.exit(),
            }
        }
    }

    /// Tries a fast path, and moves on to the next op if it applies.
    #[inline(always)]
    fn step<F: FastPath>(&mut self) -> Step {
        match self.attempt::<F>() {
            None => Step::NotApplicable,
            Some(Flow::Next) => {
                self.advance(Flow::Next);
                Step::Advanced
            }
            Some(Flow::Jump) => {
                self.advance(Flow::Jump);
                Step::Jumped
            }
        }
    }

    /// Calls a handler without taking the address of `self`, whose fields can then stay in
    /// processor registers.
    #[inline(always)]
    fn call_on_copy(&mut self, callee: Callee) -> Step {
        let mut copy = Cpu { machine: &mut *self.machine, ..*self };
        let step = callee(&mut copy);
        Cpu { locals: self.locals, op: self.op, number: self.number, value: self.value, .. } = copy;
        step
    }
}
