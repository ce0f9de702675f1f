//! Carries the variables of `keep` from one frame to the next.

use super::Machine;
use super::history::Snapshot;
use crate::base::limits;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::fault::Fault;
use crate::lang::value::{Constant, ValueRef};

impl Machine<'_> {
    pub(super) fn recall(&mut self, kept: &Snapshot) -> Result<(), Fault> {
        for (&(register, _), value) in self.program.keep_variables.iter().zip(&kept.values) {
            self.registers.set(register, value.value()?);
        }
        Ok(())
    }

    pub(super) fn hand_on(&self, ended: u32) -> Result<Option<Snapshot>, Diagnostic> {
        let is_wanted = self.has_finished && self.program.has_keep();
        let Some(frame) = ended.checked_add(1).filter(|_| is_wanted) else { return Ok(None) };
        let (mut left, mut values) = (limits::KEPT_BYTES, Vec::new());
        for &(register, name) in &self.program.keep_variables {
            let value = self.registers.get(register);
            ValueRef(value).charge(&mut left).ok_or_else(|| {
                let limit = limits::KEPT_BYTES >> 20;
                Diagnostic::out_of_memory(format!(
                    "the kept values have passed the limit of {limit} MiB"
                ))
                .at(name, "too large to keep")
                .with_hint("look for a list or string that grows in every frame")
                .with_note(format!("in frame {ended}"))
            })?;
            values.push(Constant::of(value));
        }
        Ok(Some(Snapshot { frame, values, bytes: limits::KEPT_BYTES - left }))
    }
}
