//! Compiles points, and tells them from the slips that look like them.

use super::expression::Destination;
use super::{Compiler, Computed};
use crate::base::span::Span;
use crate::lang::bytecode::instruction::Op;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::draw::argument;
use crate::lang::syntax::ast::{Expr, ExprKind};
use crate::lang::syntax::recovery;
use crate::lang::value::{Value, Vector};
use crate::lang::vocabulary::Parameter;

impl Compiler<'_> {
    pub(super) fn point(
        &mut self,
        items: &[Expr],
        span: Span,
        destination: Destination,
    ) -> Computed {
        let operands = self.operands(items);
        let zero = Value::Number(0.0);
        let (x, y) = (operands[0].known(), operands[1].known());
        let point = Value::point(x.unwrap_or(&zero), y.unwrap_or(&zero));
        if point.is_err() || x.and(y).is_some() {
            return self.folded(point, span);
        }
        let [x, y] = [0, 1].map(|index| self.register(operands[index].clone()));
        self.produce(destination, span, |to| Op::MakePoint { to, x, y })
    }

    pub(super) fn point3(
        &mut self,
        items: &[Expr],
        span: Span,
        destination: Destination,
    ) -> Computed {
        let operands = self.operands(items);
        let zero = Value::Number(0.0);
        let point = Value::point3([0, 1, 2].map(|at| operands[at].known().unwrap_or(&zero)));
        if point.is_err() || operands.iter().all(|operand| operand.known().is_some()) {
            return self.folded(point, span);
        }
        let coordinates = self.register_list(operands);
        self.produce(destination, span, |to| Op::MakePoint3 { to, coordinates })
    }

    /// For three values in brackets that a statement cannot take, whatever they turn out to be.
    pub(super) fn misplaced_point3(
        &self,
        parameter: &Parameter,
        value: &Expr,
    ) -> Option<Diagnostic> {
        let span = value.span;
        let items = match &value.kind {
            ExprKind::Brackets(items) if items.len() == 3 => items,
            _ => return None,
        };
        let any = Vector::from_fn(3, |_| 0.0).value().ok()?;
        let fault = argument::convert(parameter, &any, &self.folding.halt).err()?;
        Some(match recovery::with_decimal_points(self.text, span).filter(|it| it.contains(", ")) {
            Some(_) => self.not_a_point(items, span),
            None => fault.with_label("three values in brackets are a 3D point".to_owned()).at(span),
        })
    }

    pub(super) fn not_a_point(&self, items: &[Expr], span: Span) -> Diagnostic {
        let error = Diagnostic::error("a point has two or three coordinates")
            .at(span, format!("this has {}", items.len()));
        match recovery::with_decimal_points(self.text, span).filter(|_| items.len() <= 4) {
            Some(corrected) => Diagnostic::error("decimals take a point, not a comma")
                .at(span, format!("this reads as {} numbers", items.len()))
                .offering(span, corrected),
            None => error.with_hint("a point is written `(10, 20)` or `(10, 20, 30)`, a list `[1, 2, 3]`, and a colour `rgb(255, 136, 0)`"),
        }
    }
}
