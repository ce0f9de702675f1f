//! Constant folding: evaluates operations on constants while compiling.

use super::{Compiler, Operand};
use crate::base::cancel::CancelToken;
use crate::base::span::Span;
use crate::lang::bytecode::instruction::Op;
use crate::lang::fault::Fault;
use crate::lang::value::Value;

pub(super) struct Folding {
    /// How many more list items and characters may be processed before the script runs.
    budget: usize,
    /// Set in a branch of `? :`, where a fault in constants counts only if that branch is taken.
    pub defers_faults: bool,
    /// Never set, since the budget and the size of the script bound the work.
    pub cancel: CancelToken,
}

impl Default for Folding {
    fn default() -> Self {
        Self { budget: 1 << 18, defers_faults: false, cancel: CancelToken::default() }
    }
}

impl Compiler<'_> {
    /// Charges these operands to the budget. If that is too small, the work is left for the run,
    /// which has a time limit.
    pub(super) fn can_fold<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> bool {
        let size = |value: &Value| match value {
            Value::List(list) => list.items().len(),
            Value::Text(text) => text.characters(),
            _ => 0,
        };
        let left = self.folding.budget.checked_sub(values.into_iter().map(size).sum());
        self.folding.budget = left.unwrap_or(self.folding.budget);
        left.is_some()
    }

    /// Returns the result of folding as an operand, or reports its fault.
    pub(super) fn folded(&mut self, result: Result<Value, Fault>, span: Span) -> Operand {
        match result {
            Ok(value) => Operand::Constant(value),
            Err(fault) if self.folding.defers_faults => {
                self.emit(Op::Fail { fault: self.program.faults.len() as u32 }, span);
                self.program.faults.push(fault);
                Operand::ERROR
            }
            Err(fault) => self.fail(fault.at(span)),
        }
    }
}
