//! Compiles conditions to jumps, with short-circuit evaluation of `and` and `or`.

use super::expression::Destination;
use super::{Compiler, Operand};
use crate::lang::bytecode::instruction::Op;
use crate::lang::syntax::ast::{Conditional, Expr, ExprKind, Operator};
use crate::lang::value::Value;

impl Compiler<'_> {
    /// Emits jumps that are taken if the condition equals `when`, and returns them for patching.
    pub(super) fn jump_when(&mut self, when: bool, condition: &Expr) -> Vec<usize> {
        let condition = condition.unwrapped();
        let first_free = self.function.next_local;
        let span = condition.span;
        let jumps = match (&condition.kind, condition.as_comparison()) {
            (ExprKind::Not(inner), _) => self.jump_when(!when, inner),
            (ExprKind::Chain(chain), _)
                if matches!(chain.rest[0].0, Operator::And | Operator::Or) =>
            {
                // One true part settles an `or`, and one false part an `and`.
                let short_circuit_on = chain.rest[0].0 == Operator::Or;
                let mut short_circuits = Vec::new();
                let mut last = &chain.first;
                for (_, next) in &chain.rest {
                    short_circuits.extend(self.jump_when(short_circuit_on, last));
                    last = next;
                }
                let mut jumps = self.jump_when(when, last);
                if short_circuit_on == when {
                    jumps.append(&mut short_circuits);
                }
                self.patch_jumps(short_circuits, self.next_address());
                jumps
            }
            (_, Some((a, comparison, b))) => {
                let first = self.expression(a);
                let (a, b) = self.right_operand(first, b);
                if let (Operand::Constant(a), Operand::Constant(b)) = (&a, &b) {
                    self.folded(
                        a.compare(comparison, b, &self.folding.cancel).map(Value::Boolean),
                        span,
                    );
                }
                let (a, b) = (self.register_of(a), self.register_of(b));
                vec![self.emit(Op::JumpIfCompare { when, comparison, a, b, target: 0 }, span)]
            }
            _ => {
                let value = self.expression(condition);
                if let Operand::Constant(constant) = &value {
                    self.folded(constant.condition().map(Value::Boolean), span);
                }
                let register = self.register_of(value);
                vec![self.emit(Op::JumpIf { when, condition: register, target: 0 }, span)]
            }
        };
        self.function.next_local = first_free;
        jumps
    }

    /// Compiles `c ? a : b`.
    pub(super) fn conditional(
        &mut self,
        choice: &Conditional,
        destination: Destination,
    ) -> Operand {
        let to = self.result_register(destination);
        let was_deferring = self.folding.defers_faults;
        let mut done = Vec::new();
        for (condition, value) in &choice.branches {
            let skips = self.jump_when(false, condition);
            self.folding.defers_faults = true;
            self.expression_into(value, to);
            done.push(self.emit(Op::Jump { target: 0 }, condition.span));
            self.patch_jumps(skips, self.next_address());
        }
        self.expression_into(&choice.otherwise, to);
        self.patch_jumps(done, self.next_address());
        self.folding.defers_faults = was_deferring;
        Operand::Register(to)
    }

    /// Compiles a condition whose `true` or `false` is needed as a value.
    pub(super) fn truth_value(&mut self, condition: &Expr, destination: Destination) -> Operand {
        let if_false = self.jump_when(false, condition);
        let [yes, no] =
            [true, false].map(|truth| self.register_of(Operand::Constant(Value::Boolean(truth))));
        let to = self.result_register(destination);
        self.emit(Op::Move { to, from: yes }, condition.span);
        let done = self.emit(Op::Jump { target: 0 }, condition.span);
        self.patch_jumps(if_false, self.next_address());
        self.emit(Op::Move { to, from: no }, condition.span);
        self.patch_jumps([done], self.next_address());
        Operand::Register(to)
    }
}
