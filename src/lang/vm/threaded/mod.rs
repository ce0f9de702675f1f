//! The short cuts in which a script spends its time.
//!
//! Each instruction has a step, at the same index. A step does the usual case of its instruction,
//! and goes straight on to the next step. In any other case, and for every error, it changes
//! nothing and leaves that one instruction to `Machine::execute`. So steps change the speed of a
//! script and nothing else, and a new instruction or kind of value needs none.
//!
//! `actions` says what steps do, `choose` picks one for each instruction, and `cpu` runs them.

#[macro_use]
mod cpu;
mod actions;
mod choose;
#[cfg(test)]
mod tests;

use super::Machine;
use crate::lang::vm::context::Interruption;

impl Machine<'_> {
    /// Also gives the index of the last instruction to run.
    pub(super) fn run_from(&mut self, mut at: usize) -> (usize, Result<(), Interruption>) {
        let steps = choose::steps(self.program);
        loop {
            at = steps.run(self, at);
            if let Some(stopped) = self.stopped.take() {
                return (at, Err(stopped.into()));
            }
            match self.execute(at) {
                Ok(Some(next)) => at = next,
                ended => return (at, ended.map(drop)),
            }
        }
    }
}
