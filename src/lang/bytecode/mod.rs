//! What the compiler emits and the virtual machine runs.

pub(crate) mod debug_info;
pub(super) mod instruction;
pub(crate) mod program;
mod slice;
