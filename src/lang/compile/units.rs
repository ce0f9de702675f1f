//! Warns of values in the units of other languages: radians, and colours from 0 to 1.

use std::f64::consts::{PI, TAU};

use super::{Compiler, Computed};
use crate::base::number::Number;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::syntax::ast::{Arithmetic, Expr, ExprKind, Operator};
use crate::lang::value::Value;
use crate::lang::vocabulary::{Builtin, Function};

impl Compiler<'_> {
    /// How many times π is a factor of a value: 1 in radians, and -1 in `180 / pi`.
    fn power_of_pi(&self, value: &Expr) -> i32 {
        let noted =
            |made: Option<Span>| made.and_then(|it| self.powers_of_pi.get(&it)).map_or(0, |&it| it);
        match &value.unwrapped().kind {
            ExprKind::Name if self.source(value.unwrapped().span).eq_ignore_ascii_case("pi") => 1,
            ExprKind::Name if self.powers_of_pi.is_empty() => 0,
            ExprKind::Name => noted(self.made_at(value.unwrapped().span)),
            ExprKind::Call(call) => noted(self.scopes.function(call.name).map(|it| it.symbol.name)),
            ExprKind::Number(number) => {
                let is_near = |it: f64| (number / it - 1.0).abs() < 0.0006;
                i32::from([PI, TAU, PI / 180.0].into_iter().any(is_near))
                    - i32::from((number - 180.0 / PI).abs() < 0.3 && number.fract() != 0.0)
            }
            ExprKind::Negate(inner) => self.power_of_pi(inner),
            ExprKind::Chain(chain) => {
                chain.1.iter().fold(self.power_of_pi(&chain.0), |power, (sign, next)| match sign {
                    Operator::Arithmetic(sign) => combined(power, *sign, self.power_of_pi(next)),
                    _ => 0,
                })
            }
            _ => 0,
        }
    }

    pub(super) fn made_at(&self, name: Span) -> Option<Span> {
        self.scopes.variable(name).map(|variable| variable.symbol.name)
    }

    /// Notes whether a variable holds radians, after `name = value` or the like of `name += value`.
    pub(super) fn note_unit(&mut self, name: Span, sign: Option<Arithmetic>, value: &Expr) {
        let Some(made) = self.made_at(name) else { return };
        let (old, new) = (self.powers_of_pi.remove(&made).unwrap_or(0), self.unit_of(value));
        match sign.map_or(new, |sign| combined(old, sign, new)) {
            0 => {}
            power => drop(self.powers_of_pi.insert(made, power)),
        }
    }

    /// Like `power_of_pi`, but 0 for a length such as `2 * pi * r`.
    pub(super) fn unit_of(&self, value: &Expr) -> i32 {
        let is_radius = |part: &Expr| {
            matches!(part.kind, ExprKind::Name)
                && (self.source(part.span).eq_ignore_ascii_case("r")
                    || self.source(part.span).contains("radius"))
        };
        match self.power_of_pi(value) {
            1 if value.contains(&is_radius) => 0,
            power => power,
        }
    }

    pub(super) fn is_pi(&self, value: &Expr) -> bool {
        match value.kind {
            ExprKind::Name => self.source(value.span).eq_ignore_ascii_case("pi"),
            ExprKind::Number(number) => (number - PI).abs() < 0.002 || (number - TAU).abs() < 0.004,
            _ => false,
        }
    }

    /// Warns of an angle that looks like radians.
    pub(super) fn check_degrees(&mut self, angle: &Expr) {
        // `degrees(pi)` and `x * 180 / pi` turn radians into degrees.
        let converts = |part: &Expr| match &part.kind {
            ExprKind::Call(call) if self.source(call.name).eq_ignore_ascii_case("degrees") => true,
            ExprKind::Chain(chain) => chain.1.iter().any(|it| {
                it.0 == DIVIDE
                    && (self.power_of_pi(&it.1) > 0 || it.1.contains(&|it| self.is_pi(it)))
            }),
            _ => self.power_of_pi(part) < 0,
        };
        if self.power_of_pi(angle) == 1
            || (angle.contains(&|it| self.is_pi(it)) && !angle.contains(&converts))
        {
            let corrected = format!("degrees({})", self.source(angle.unwrapped().span));
            self.report(
                Diagnostic::warning("angles are degrees, and this looks like radians")
                    .at(angle.span, "read as degrees")
                    .with_hint(format!(
                        "write the angle in degrees, such as 90 for a right angle, or `{}`",
                        brief(&corrected)
                    ))
                    .with_fix(angle.span, corrected),
            );
        }
    }

    /// Warns of `rgb(1, 0.5, 0)` and `hsl(200, 0.8, 0.5)`.
    pub(super) fn check_channels(
        &mut self,
        function: &Function,
        values: &[Expr],
        operands: &[Computed],
    ) {
        let (first, full, message) = match (function.builtin, values.len()) {
            (Builtin::Rgb | Builtin::Rgba, 3..) => {
                (0, 255.0, "red, green and blue run from 0 to 255")
            }
            (Builtin::Hsl, _) => (1, 100.0, "saturation and lightness run from 0 to 100"),
            _ => return,
        };
        let (values, operands) = (&values[first..3], &operands[first..3]);
        let share = |operand: &Computed| match operand.known() {
            Some(&Value::Number(share @ 0.0..=1.0)) => Some(share),
            _ => None,
        };
        // `rgb(1, 1, 1)` may be meant as it is, but nobody writes that with decimals.
        let is_decimal = |(value, operand): (&Expr, &Computed)| {
            share(operand).is_some_and(|it| {
                it.fract() != 0.0 || (it == 1.0 && self.source(value.span).contains('.'))
            })
        };
        if !values.iter().zip(operands).any(is_decimal)
            || operands.iter().any(|it| it.known().is_some() && share(it).is_none())
        {
            return;
        }
        let span = values[0].span.to(values[values.len() - 1].span);
        let scaled = |it| Some(Number(libm::round(share(it)? * full)).to_string());
        let warning = Diagnostic::warning(message);
        self.report(match operands.iter().map(scaled).collect::<Option<Vec<_>>>() {
            Some(all) => warning.at(span, "this is nearly black").offering(span, all.join(", ")),
            None => (warning.at(span, "this looks like a share of 1"))
                .with_hint(format!("multiply each share by {full}")),
        });
    }

    pub(super) fn check_alpha(&mut self, alpha: &Expr) {
        if let ExprKind::Number(number) = alpha.kind
            && number > 1.0
        {
            let warning =
                Diagnostic::warning("opacity runs from 0 to 1").at(alpha.span, "this counts as 1");
            self.report(warning.with_hint(format!(
                "for a value out of 255, write `{} / 255`",
                Value::Number(number)
            )));
        }
    }
}

const DIVIDE: Operator = Operator::Arithmetic(Arithmetic::Divide);

/// The power of π in a result, from those in its operands.
fn combined(a: i32, sign: Arithmetic, b: i32) -> i32 {
    match sign {
        Arithmetic::Multiply => a.saturating_add(b),
        Arithmetic::Divide => a.saturating_sub(b),
        Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Remainder => a.max(b),
        Arithmetic::Power | Arithmetic::Bitwise(_) => 0,
    }
}
