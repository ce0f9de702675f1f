//! Compiles conditions to jumps, so that `and` and `or` stop as soon as they know.

use super::expression::Destination;
use super::{Compiler, Computed};
use crate::lang::bytecode::instruction::Op;
use crate::lang::syntax::ast::{Conditional, Expr, ExprKind, Operator};
use crate::lang::value::Value;

impl Compiler<'_> {
    /// Jumps if the condition is `when`, and otherwise goes on. The caller aims the jumps.
    pub(super) fn jump_when(&mut self, when: bool, condition: &Expr) -> Vec<usize> {
        let condition = condition.unwrapped();
        let floor = self.function.next_local;
        let span = condition.span;
        let jumps = match (&condition.kind, condition.as_comparison()) {
            (ExprKind::Not(inner), _) => self.jump_when(!when, inner),
            (ExprKind::Chain(chain), _) if matches!(chain.1[0].0, Operator::And | Operator::Or) => {
                // One true part settles an `or`, and one false part an `and`.
                let settling = chain.1[0].0 == Operator::Or;
                let mut settled = Vec::new();
                let mut last = &chain.0;
                for (_, next) in &chain.1 {
                    settled.extend(self.jump_when(settling, last));
                    last = next;
                }
                let mut jumps = self.jump_when(when, last);
                if settling == when {
                    jumps.append(&mut settled);
                }
                self.aim(settled, self.here());
                jumps
            }
            (_, Some((a, comparison, b))) => {
                let first = self.expression(a);
                let (a, b) = self.then(first, b);
                if let (Computed::Known(a), Computed::Known(b)) = (&a, &b) {
                    self.folded(
                        a.compare(comparison, b, &self.folding.halt).map(Value::Boolean),
                        span,
                    );
                }
                let (a, b) = (self.register(a), self.register(b));
                vec![self.emit(Op::JumpIfCompare { when, comparison, a, b, target: 0 }, span)]
            }
            _ => {
                let value = self.expression(condition);
                if let Computed::Known(known) = &value {
                    self.folded(known.condition().map(Value::Boolean), span);
                }
                let register = self.register(value);
                vec![self.emit(Op::JumpIf { when, condition: register, target: 0 }, span)]
            }
        };
        self.function.next_local = floor;
        jumps
    }

    /// `c ? a : b`.
    pub(super) fn conditional(
        &mut self,
        choice: &Conditional,
        destination: Destination,
    ) -> Computed {
        let to = self.result_register(destination);
        let was_deferring = self.folding.defers_faults;
        let mut done = Vec::new();
        for (condition, value) in &choice.branches {
            let skips = self.jump_when(false, condition);
            self.folding.defers_faults = true;
            self.expression_into(value, to);
            done.push(self.emit(Op::Jump { target: 0 }, condition.span));
            self.aim(skips, self.here());
        }
        self.expression_into(&choice.otherwise, to);
        self.aim(done, self.here());
        self.folding.defers_faults = was_deferring;
        Computed::At(to)
    }

    /// A condition whose `true` or `false` is wanted as a value.
    pub(super) fn truth_value(&mut self, condition: &Expr, destination: Destination) -> Computed {
        let if_false = self.jump_when(false, condition);
        let [yes, no] =
            [true, false].map(|truth| self.register(Computed::Known(Value::Boolean(truth))));
        let to = self.result_register(destination);
        self.emit(Op::Move { to, from: yes }, condition.span);
        let done = self.emit(Op::Jump { target: 0 }, condition.span);
        self.aim(if_false, self.here());
        self.emit(Op::Move { to, from: no }, condition.span);
        self.aim([done], self.here());
        Computed::At(to)
    }
}
