//! Warns of an angle that looks like radians, since Scan's angles are degrees.
//!
//! A value counts as radians if π is a factor of it exactly once. That power of π is tracked
//! through variables and one-line functions, as a unit is in dimensional analysis.

use std::f64::consts::{PI, TAU};
use std::mem;

use super::Linter;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::syntax::ast::{
    Argument, Arithmetic, Definition, Expr, ExprKind, ForLoop, Operator, Statement, StatementKind,
};
use crate::lang::vocabulary::{self, Role, StatementSpec, Verb};

impl Linter<'_> {
    /// Returns how many times π is a factor of a value: 1 for radians, and -1 for `180 / pi`.
    fn power_of_pi(&self, value: &Expr) -> i32 {
        let value = value.unwrapped();
        match &value.kind {
            ExprKind::Name if self.is_pi(value) => 1,
            ExprKind::Name => self.variables.get(value.span).map_or(0, |it| it.power_of_pi),
            ExprKind::Call(call) => (self.functions.get(call.name))
                .and_then(|function| self.result_powers_of_pi.get(&function.symbol.name))
                .map_or(0, |&power| power),
            ExprKind::Number(number) => {
                let is_near = |it: f64| (number / it - 1.0).abs() < 0.0006;
                i32::from([PI, TAU, PI / 180.0].into_iter().any(is_near))
                    - i32::from((number - 180.0 / PI).abs() < 0.3 && number.fract() != 0.0)
            }
            ExprKind::Negate(inner) => self.power_of_pi(inner),
            ExprKind::Chain(chain) => {
                let apply = |power, (operator, operand): &(Operator, Expr)| match *operator {
                    Operator::Arithmetic(it) => {
                        combine_powers(power, it, self.power_of_pi(operand))
                    }
                    _ => 0,
                };
                chain.rest.iter().fold(self.power_of_pi(&chain.first), apply)
            }
            _ => 0,
        }
    }

    /// Returns the power of π in a value, or 0 if the value is a length such as `2 * pi * r`.
    fn angular_power_of_pi(&self, value: &Expr) -> i32 {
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

    fn is_pi(&self, value: &Expr) -> bool {
        match value.kind {
            ExprKind::Name => self.source(value.span).eq_ignore_ascii_case("pi"),
            ExprKind::Number(number) => (number - PI).abs() < 0.002 || (number - TAU).abs() < 0.004,
            _ => false,
        }
    }

    fn contains_pi(&self, value: &Expr) -> bool {
        value.contains(&|part| self.is_pi(part))
    }

    /// Updates a variable's power of π after `name = value`, or `name += value` and the like.
    pub(super) fn track_unit(&mut self, name: Span, operator: Option<Arithmetic>, value: &Expr) {
        let Some(variable) = self.variables.get_mut(name) else { return };
        // Within `value`, the variable itself counts as having no unit.
        let old = mem::take(&mut variable.power_of_pi);
        let new = self.angular_power_of_pi(value);
        let power = operator.map_or(new, |operator| combine_powers(old, operator, new));
        if power != 0
            && let Some(variable) = self.variables.get_mut(name)
        {
            variable.power_of_pi = power;
        }
    }

    /// Records the power of π in the result of a function that is only `return VALUE`.
    pub(super) fn track_result_unit(&mut self, definition: &Definition) {
        if let [Statement { kind: StatementKind::Return(Some(value)), .. }] =
            &definition.body.statements[..]
            && let power @ (1 | -1) = self.angular_power_of_pi(value)
        {
            self.result_powers_of_pi.insert(definition.name, power);
        }
    }

    /// Gives the variable in `while a < 2 * pi` the unit of its limit.
    pub(super) fn track_while_unit(&mut self, condition: &Expr) {
        if let Some((Expr { kind: ExprKind::Name, span }, _, limit)) = condition.as_comparison()
            && self.contains_pi(limit)
        {
            self.track_unit(*span, Some(Arithmetic::Add), limit);
        }
    }

    /// Gives the counter of a `for` loop the unit of its bounds.
    pub(super) fn track_counter_unit(
        &mut self,
        ForLoop { names, first, last, step, .. }: &ForLoop,
    ) {
        // A loop in whole steps counts something, such as the pixels of a circumference.
        let is_integer =
            |step: &Expr| matches!(step.kind, ExprKind::Number(it) if it.fract() == 0.0);
        if let Some(last) = last
            && (!step.as_ref().is_none_or(is_integer) || self.contains_pi(last))
        {
            self.track_unit(names[0], Some(Arithmetic::Add), first);
            self.track_unit(names[0], Some(Arithmetic::Add), last);
        }
    }

    /// Warns of radians in an argument of a command, if that argument is an angle.
    pub(super) fn check_angle_argument(&mut self, spec: &StatementSpec, argument: &Argument) {
        let is_angle = match argument.clause {
            None => spec.verb == Verb::Rotate,
            Some(word) => spec.required.iter().any(|clause| {
                matches!(clause.role, Role::From | Role::To)
                    && vocabulary::spells(self.source(word), clause.name)
            }),
        };
        if is_angle {
            self.check_radians(&argument.value);
        }
    }

    /// Warns if an angle looks like radians.
    pub(super) fn check_radians(&mut self, angle: &Expr) {
        // As in `degrees(pi)` and `x * 180 / pi`.
        let converts_to_degrees = |part: &Expr| match &part.kind {
            ExprKind::Call(call) if self.source(call.name).eq_ignore_ascii_case("degrees") => true,
            ExprKind::Chain(chain) => chain.rest.iter().any(|(operator, operand)| {
                *operator == Operator::Arithmetic(Arithmetic::Divide)
                    && (self.power_of_pi(operand) > 0 || self.contains_pi(operand))
            }),
            _ => self.power_of_pi(part) < 0,
        };
        if self.power_of_pi(angle) == 1
            || (self.contains_pi(angle) && !angle.contains(&converts_to_degrees))
        {
            let corrected = format!("degrees({})", self.source(angle.unwrapped().span));
            self.warn(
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
}

/// Returns the power of π in the result of an operator, from the powers in its operands.
fn combine_powers(a: i32, operator: Arithmetic, b: i32) -> i32 {
    match operator {
        Arithmetic::Multiply => a.saturating_add(b),
        Arithmetic::Divide => a.saturating_sub(b),
        Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Remainder => a.max(b),
        Arithmetic::Power | Arithmetic::Bitwise(_) => 0,
    }
}
