//! Guesses the value of an expression. A guess may decide a warning, but never an error.

use super::Linter;
use crate::base::cancel::CancelToken;
use crate::base::span::Span;
use crate::lang::builtins::Call;
use crate::lang::syntax::ast::{Expr, ExprKind, Operator};
use crate::lang::value::{Value, number_result};
use crate::lang::vocabulary::{self, Builtin};

impl Linter<'_> {
    /// Records an estimate of the value in a variable's `let`.
    pub(super) fn track_initial_value(&mut self, name: Span, value: &Expr) {
        if let Some(estimate) = self.estimate(value)
            && let Some(variable) = self.variables.get_mut(name)
        {
            variable.initial_value = Some(estimate);
        }
    }

    /// Returns the value of an expression if no variable had changed. A list counts as its length.
    pub(super) fn estimate(&self, value: &Expr) -> Option<f64> {
        let value = value.unwrapped();
        match &value.kind {
            ExprKind::Number(number) => Some(*number),
            ExprKind::Name => self.variables.get(value.span)?.initial_value,
            ExprKind::List(items) => Some(items.len() as f64),
            ExprKind::Negate(inner) => Some(-self.estimate(inner)?),
            ExprKind::Chain(chain) => chain.rest.iter().try_fold(
                self.estimate(&chain.first)?,
                |a, (sign, b)| match sign {
                    Operator::Arithmetic(sign) => Some(number_result(*sign, a, self.estimate(b)?)),
                    _ => None,
                },
            ),
            ExprKind::Call(call) => {
                let function = vocabulary::function(self.source(call.name))
                    .filter(|it| it.builtin.is_foldable() && it.takes(call.arguments.len()))?;
                let values = call
                    .arguments
                    .iter()
                    .map(|it| self.estimate(it).filter(|it| it.is_finite()).map(Value::Number));
                let values: Vec<_> = values.collect::<Option<_>>()?;
                match function.builtin {
                    Builtin::Len => values[0].number(),
                    _ => Call { function, values: &values, cancel: &CancelToken::default() }
                        .evaluate(None)
                        .ok()?
                        .number(),
                }
            }
            _ => None,
        }
    }
}
