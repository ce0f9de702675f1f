//! Saves and restores the `keep` variables, which last from one frame to the next.

use super::Machine;
use super::history::Snapshot;
use crate::base::limits;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::fault::Fault;
use crate::lang::value::{Constant, ValueRef};

impl Machine<'_> {
    pub(super) fn restore_keep_variables(&mut self, snapshot: &Snapshot) -> Result<(), Fault> {
        for (&(register, _), value) in self.program.keep_variables.iter().zip(&snapshot.values) {
            self.registers.set(register, value.value()?);
        }
        Ok(())
    }

    /// Returns the snapshot for the frame after `ended`, if that ran to its end and has any `keep`.
    pub(super) fn snapshot_keep_variables(
        &self,
        ended: u32,
    ) -> Result<Option<Snapshot>, Diagnostic> {
        if !self.has_finished || !self.program.has_keep() {
            return Ok(None);
        }
        let Some(frame) = ended.checked_add(1) else { return Ok(None) };
        let mut budget = limits::KEPT_BYTES;
        let mut values = Vec::new();
        for &(register, name) in &self.program.keep_variables {
            let value = self.registers.get(register);
            ValueRef(value).charge_copy(&mut budget).ok_or_else(|| {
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
        Ok(Some(Snapshot { frame, values, bytes: limits::KEPT_BYTES - budget }))
    }
}
