//! Warns of small mistakes that can be seen in one expression or loop header.

use super::Linter;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::syntax::ast::{Arithmetic, Bitwise, Chain, Expr, ExprKind, ForLoop, Operator};
use crate::lang::syntax::{literal, recovery};
use crate::lang::vocabulary::{Builtin, Function};

impl Linter<'_> {
    /// Warns of a call statement whose function only returns a value.
    pub(super) fn check_unused_result(&mut self, function: &Function, span: Span) {
        if function.builtin.is_foldable()
            || function.builtin.has_large_result()
            || matches!(
                function.builtin,
                Builtin::Pixel | Builtin::Measure | Builtin::Load | Builtin::Read
            )
        {
            let warning =
                Diagnostic::warning(format!("the result of `{}` is not used", function.name));
            let hint = match function.builtin {
                Builtin::Pixel => "`pixel` reads a colour; `point` paints one",
                Builtin::Load | Builtin::Sprite => {
                    "it gives an image, which `image (0, 0), …` draws"
                }
                Builtin::Gradient | Builtin::Radial | Builtin::Pattern | Builtin::Hatch => {
                    "it gives a paint, for the `fill` clause of a shape"
                }
                Builtin::Sort | Builtin::Reverse | Builtin::Replace => {
                    "it gives a new value, which you can keep, as in `xs = sort(xs)`"
                }
                _ => "keep it with `let`, or show it with `print`",
            };
            self.warn(warning.at(span, "this changes nothing").with_hint(hint));
        }
    }

    /// Warns of a `^` whose exponent looks like a mask of bits.
    pub(super) fn check_power_as_xor(&mut self, Chain { first: base, rest }: &Chain) {
        let [(Operator::Arithmetic(Arithmetic::Power), exponent), ..] = &rest[..] else { return };
        let is_mask = match exponent.unwrapped() {
            Expr { kind: ExprKind::Number(_), span } => {
                literal::radix(self.source(*span)).is_some()
            }
            other => {
                other.top_operator()
                    == Some(Operator::Arithmetic(Arithmetic::Bitwise(Bitwise::ShiftLeft)))
                    && !matches!(base.kind, ExprKind::Number(_))
            }
        };
        if is_mask {
            let span = base.span.to(exponent.span);
            let call = format!(
                "xor({}, {})",
                self.source(base.span),
                self.source(exponent.unwrapped().span)
            );
            let warning = Diagnostic::warning("`^` is the power, and this looks like exclusive or");
            self.warn(warning.at(span, "read as a power").with_correction(span, call));
        }
    }

    /// Warns of three or four values in brackets that look like two, with decimal commas.
    pub(super) fn check_decimal_comma(&mut self, count: usize, span: Span) {
        // `(0,0,-1)` is only terse, but `(1,5, 2)` has two kinds of comma.
        if let Some(corrected) =
            recovery::with_decimal_points(self.text, span).filter(|it| it.contains(", "))
        {
            let kind = if count == 3 { "3D" } else { "homogeneous" };
            let warning = Diagnostic::warning(format!(
                "this is a {kind} point, but looks like a decimal comma"
            ));
            self.warn(warning.at(span, format!("this reads as {count} numbers")).with_hint(
                format!("write `{}`, or put a space after each comma", brief(&corrected)),
            ));
        }
    }

    /// Warns of `for i in 9 to 0`, which needs a negative step.
    pub(super) fn check_empty_range(&mut self, for_loop: &ForLoop) {
        if let (ExprKind::Number(first), Some(last), None) =
            (&for_loop.first.kind, &for_loop.last, &for_loop.step)
            && matches!(last.kind, ExprKind::Number(last) if last < *first)
        {
            let span = for_loop.first.span.to(last.span);
            let warning = Diagnostic::warning("this loop never runs").at(span, "it counts upwards");
            self.warn(warning.with_correction(span, format!("{} step -1", self.source(span))));
        }
    }
}
