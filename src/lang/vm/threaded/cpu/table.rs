//! What dispatch needs of the table of handlers.

#![forbid(unsafe_code)]

use super::{Completion, Cpu, Mode};

/// The safe body of a handler. A `Table` implements this for each of its entries.
pub(in crate::lang::vm::threaded) trait FastPath {
    #[cfg(test)]
    const NAME: &str;

    /// Returns `None`, having changed nothing that a script can see, if the case is not its own.
    fn run(cpu: &mut Cpu) -> Option<impl Completion + use<Self>>;
}

/// A numbered table of handlers. A value stands for all the handlers of one fast path.
pub(in crate::lang::vm::threaded) trait Table: Copy {
    const SLOW_PATH: Self;

    /// Returns the number of the handler that is specialised for operands in these modes.
    fn handler_number(self, modes: &[Mode]) -> u32;
    /// Passes the fast path of the handler with this number to `visitor`.
    fn visit<V: Visitor>(number: u32, visitor: V) -> V::Output;
}

/// What `Table::visit` does with the fast path of a handler. It calls `short` or `long`, by the
/// section of the table that lists the fast path.
pub(in crate::lang::vm::threaded) trait Visitor {
    type Output;

    /// Takes a fast path that is short, and that may have a fallback.
    fn short<F: FastPath>(self) -> Self::Output;
    /// Takes any other fast path. Every fallback is one of these.
    fn long<F: FastPath>(self) -> Self::Output;
    fn slow_path(self) -> Self::Output;
}
