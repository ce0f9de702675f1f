//! Direct-threaded handlers for the common case of each opcode.
//!
//! A *handler* tries the *fast path* of one instruction, and then dispatches straight to the next
//! instruction's handler. In any other case, and for every error, it changes nothing and leaves
//! that instruction to the *slow path*, `Machine::execute`. So handlers change only the speed of a
//! script, and a new opcode or kind of value needs none.
//!
//! A result that the next instruction reads is passed to it in the *accumulator*, which lives in
//! processor registers. A *superinstruction* is one handler for a common pair of ops.
//!
//! To follow an opcode, search `vm/` for its name, such as `Op::Item`. It has an arm in
//! `Machine::execute`, which defines its meaning, an arm in `select`, which picks its handlers, and
//! one or two functions in `fast_paths`, which `table` lists. Those are safe code, written with
//! `operands` on `cpu`.

mod cpu;
mod fast_paths;
mod operands;
mod select;
mod table;
#[cfg(test)]
mod tests;

use super::Machine;
use super::context::Interruption;

impl Machine<'_> {
    /// Runs from instruction `pc` until the run ends. Returns the last instruction's index too.
    pub(super) fn run_from(&mut self, mut pc: usize) -> (usize, Result<(), Interruption>) {
        let is_threaded = self.program.debug_info.hooks.is_empty()
            || self.context.target.monitor().is_some_and(|it| it.wants_threaded_code());
        let code =
            if is_threaded { select::threaded_code(self.program) } else { Default::default() };
        loop {
            pc = code.run::<table::FastPathId>(self, pc);
            if let Some(stopped) = self.stopped.take() {
                return (pc, Err(stopped.into()));
            }
            match self.execute(pc) {
                Ok(Some(next)) => pc = next,
                ended => return (pc, ended.map(drop)),
            }
        }
    }
}
