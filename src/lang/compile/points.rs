//! Compiles points, and tells them from the slips that look like them.

use super::expression::Destination;
use super::{Compiler, Computed};
use crate::base::span::Span;
use crate::lang::bytecode::instruction::Op;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::draw::argument;
use crate::lang::syntax::ast::{Expr, ExprKind};
use crate::lang::syntax::recovery;
use crate::lang::syntax::tree::tokens_in;
use crate::lang::value::{Value, Vector};
use crate::lang::vocabulary::Parameter;

impl Compiler<'_> {
    pub(super) fn point(
        &mut self,
        items: &[Expr],
        span: Span,
        destination: Destination,
    ) -> Computed {
        let (operands, zero) = (self.operands(items), Value::Number(0.0));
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
        // `(0,0,-1)` is only terse, but `(1,5, 2)` has two kinds of comma.
        if let Some(corrected) = self.with_decimal_points(span).filter(|it| it.contains(", ")) {
            let warning = Diagnostic::warning("this is a 3D point, but looks like a decimal comma");
            self.report(warning.at(span, "this reads as 3 numbers").with_hint(format!(
                "write `{}`, or put a space after each comma",
                brief(&corrected)
            )));
        }
        let (operands, zero) = (self.operands(items), Value::Number(0.0));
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
        let (span, ExprKind::Brackets(items)) = (value.span, &value.kind) else { return None };
        let any = (items.len() == 3).then(|| Vector::from_fn(3, |_| 0.0).value().ok())??;
        let fault = argument::convert(parameter, &any, &self.halt).err()?;
        Some(match self.with_decimal_points(span).filter(|it| it.contains(", ")) {
            Some(_) => self.not_a_point(items, span),
            None => fault.with_label("three values in brackets are a 3D point".to_owned()).at(span),
        })
    }

    pub(super) fn not_a_point(&self, items: &[Expr], span: Span) -> Diagnostic {
        let error = Diagnostic::error("a point has two or three coordinates")
            .at(span, format!("this has {}", items.len()));
        match self.with_decimal_points(span).filter(|_| items.len() <= 4) {
            Some(corrected) => Diagnostic::error("decimals take a point, not a comma")
                .at(span, format!("this reads as {} numbers", items.len()))
                .offering(span, corrected),
            None => error.with_hint("a point is written `(10, 20)` or `(10, 20, 30)`, a list `[1, 2, 3]`, and a colour `rgb(255, 136, 0)`"),
        }
    }

    /// `(1,5, 2,5)` as `(1.5, 2.5)`, if that leaves two coordinates.
    pub(super) fn with_decimal_points(&self, span: Span) -> Option<String> {
        let tokens = tokens_in(self.text, span);
        let mut corrected = self.source(span).to_owned();
        for three in tokens.windows(3) {
            if recovery::is_decimal_comma(three) {
                let at = (three[1].span.start - span.start) as usize;
                corrected.replace_range(at..=at, ".");
            }
        }
        (corrected.matches(',').count() == 1 && corrected != self.source(span)).then_some(corrected)
    }
}
