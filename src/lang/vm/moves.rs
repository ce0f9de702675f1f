//! Drops a reference before a call, so that the callee can change the value without copying it.

use super::Machine;
use crate::lang::bytecode::instruction::Register;
use crate::lang::bytecode::program::PathSegment;
use crate::lang::value::{Key, Value, ValueRef};

/// The largest value that stays in its variable after its last use, for a monitor to show.
const MAX_KEPT_BYTES: usize = 64 * size_of::<Value>();

impl Machine<'_> {
    /// Clears a variable, or the part of it that `segments` lead to, at its last use.
    ///
    /// A stack trace shows parameters during the call, and a monitor also shows globals. A value
    /// that stays is copied when the callee changes it. So a large one stays whole only if the
    /// monitor needs it, and otherwise as far as a message or the debugger quotes it.
    pub(super) fn move_out(
        &mut self,
        variable: Register,
        segments: &[PathSegment],
        is_parameter: bool,
    ) {
        let Self { program, registers, context, keys, latest_start, .. } = self;
        keys.clear();
        keys.extend(segments.iter().map(|&segment| match segment {
            PathSegment::Register(index) => Key::Index(registers.get(index).clone()),
            PathSegment::Field(field) => Key::Field(&program.fields[field as usize]),
        }));
        // A path that leads nowhere is left for the assignment to report.
        let Some(value) = keys.iter().try_fold(registers.get_mut(variable), Value::unshared_part)
        else {
            return;
        };
        let mut is_visible = is_parameter;
        if let Some(monitor) = context.target.monitor() {
            let is_needed = || {
                let global = program.debug_info.variables.iter().find(|it| it.register == variable);
                global.is_some_and(|it| monitor.needs_whole_global(&it.name))
            };
            let is_small = ValueRef(value).charge_copy(&mut { MAX_KEPT_BYTES }).is_some();
            if is_small || (variable.is_static() && is_needed()) {
                return;
            }
            is_visible |= variable.is_static() || !segments.is_empty();
        } else if is_parameter && !value.is_large() {
            return;
        }
        if is_visible && !value.truncates_to(latest_start) {
            *latest_start = value.truncated().unwrap_or_default();
        }
        value.set(if is_visible { latest_start.clone_inline() } else { Value::Unset });
    }
}
