//! Compiles 2D, 3D and homogeneous points, and explains brackets that are none of them.

use super::expression::Destination;
use super::{Compiler, Operand};
use crate::base::span::Span;
use crate::lang::bytecode::instruction::Op;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::draw::argument;
use crate::lang::syntax::ast::{Expr, ExprKind};
use crate::lang::syntax::recovery;
use crate::lang::value::{Value, Vector};
use crate::lang::vocabulary::Parameter;

impl Compiler<'_> {
    /// Compiles two, three or four values in brackets.
    pub(super) fn point(
        &mut self,
        items: &[Expr],
        span: Span,
        destination: Destination,
    ) -> Operand {
        let operands = self.operands(items);
        // With 0 for each unknown coordinate, the known ones can be checked now.
        let zero = Value::Number(0.0);
        let coordinate = |axis: usize| operands[axis].as_constant().unwrap_or(&zero);
        let point = match operands.len() {
            2 => Value::point(coordinate(0), coordinate(1)),
            size => Value::vector_of((0..size).map(coordinate)),
        };
        if point.is_err() || operands.iter().all(|operand| operand.as_constant().is_some()) {
            return self.folded(point, span);
        }
        if let [x, y] = &operands[..] {
            let [x, y] = [x, y].map(|operand| self.register_of(operand.clone()));
            return self.emit_with_result(destination, span, |to| Op::MakePoint { to, x, y });
        }
        let coordinates = self.register_list(operands);
        self.emit_with_result(destination, span, |to| Op::MakeVector { to, coordinates })
    }

    /// Returns the error for three or four values in brackets, if a parameter takes no such point.
    pub(super) fn misplaced_vector(
        &self,
        parameter: &Parameter,
        value: &Expr,
    ) -> Option<Diagnostic> {
        let span = value.span;
        let items = match &value.kind {
            ExprKind::Brackets(items) if matches!(items.len(), 3 | 4) => items,
            _ => return None,
        };
        let any = Vector::from_fn(items.len(), |_| 0.0).value().ok()?;
        let fault = argument::convert(parameter, &any, &self.folding.cancel).err()?;
        let count = if items.len() == 3 { "three" } else { "four" };
        Some(match recovery::with_decimal_points(self.text, span).filter(|it| it.contains(", ")) {
            Some(_) => self.not_a_point(items, span),
            None => {
                fault.with_label(format!("{count} values in brackets are {}", any.kind())).at(span)
            }
        })
    }

    pub(super) fn not_a_point(&self, items: &[Expr], span: Span) -> Diagnostic {
        let error = Diagnostic::error("a point has two, three or four coordinates")
            .at(span, format!("this has {}", items.len()));
        match recovery::with_decimal_points(self.text, span).filter(|_| items.len() <= 4) {
            Some(corrected) => Diagnostic::error("decimals take a point, not a comma")
                .at(span, format!("this reads as {} numbers", items.len()))
                .with_correction(span, corrected),
            None => error.with_hint("a point is written `(10, 20)` or `(10, 20, 30)`, a list `[1, 2, 3]`, and a colour `rgb(255, 136, 0)`"),
        }
    }
}
