//! Compiles calls, of the script's own functions and of the built-in ones.

use std::f64::consts::PI;

use super::expression::{Destination, all_known};
use super::scopes::Signature;
use super::{Compiler, Computed};
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::eval::builtins::Call;
use crate::lang::eval::program::{Op, Register};
use crate::lang::eval::value::Value;
use crate::lang::syntax::ast::{Arithmetic, Expr, ExprKind, Operator};
use crate::lang::syntax::mistakes;
use crate::lang::vocabulary::{self, Builtin, FUNCTIONS, Function};

impl Compiler<'_> {
    /// A call that is a statement of its own has no destination.
    pub(super) fn call(
        &mut self,
        name: Span,
        values: &[Expr],
        span: Span,
        destination: Option<Destination>,
    ) -> Computed {
        if let Some(signature) = self.scopes.function(name) {
            return self.own_call(signature, values, span, destination);
        }
        let typed = self.source(name);
        let Some(index) =
            FUNCTIONS.iter().position(|function| vocabulary::spells(typed, function.name))
        else {
            if !self.scopes.is_excused(name) && !self.is_swamped() {
                self.report(self.unknown_function(name, span, destination.is_none()));
            }
            return Computed::UNKNOWN;
        };
        let function = &FUNCTIONS[index];
        if !function.count.contains(&values.len()) {
            return self.fail(self.wrong_count(function, values, span));
        }
        if destination.is_none()
            && function.builtin != Builtin::Pop
            && (function.builtin.is_foldable() || function.builtin == Builtin::Pixel)
        {
            let warning =
                Diagnostic::warning(format!("the result of `{}` is not used", function.name));
            let hint = if function.builtin == Builtin::Pixel {
                "`pixel` reads a colour; `point` paints one"
            } else {
                "keep it with `let`, or show it with `print`"
            };
            self.report(warning.at(span, "this changes nothing").with_hint(hint));
        }
        let destination = destination.unwrap_or(self.temporary_destination());
        match (function.builtin, values) {
            (Builtin::Pop, [list]) => return self.pop(list, span, destination),
            (Builtin::Sin | Builtin::Cos | Builtin::Tan, [angle])
            | (Builtin::Polar, [_, angle]) => self.check_degrees(angle),
            (Builtin::Rgba, [.., alpha]) => self.check_alpha(alpha),
            _ => {}
        }
        let operands = self.operands(values);
        if let Some(values) = all_known(&operands).filter(|_| function.builtin.is_foldable()) {
            return self.folded(Call { function, values: &values }.evaluate(None), span);
        }
        let values = self.register_list(operands);
        self.produce(destination, span, |to| Op::Builtin { function: index as u8, to, values })
    }

    fn own_call(
        &mut self,
        signature: Signature,
        values: &[Expr],
        span: Span,
        destination: Option<Destination>,
    ) -> Computed {
        if values.len() != signature.parameters {
            let name = brief(self.source(signature.name));
            self.report(
                Diagnostic::error(format!("`{name}` takes {}", counted(signature.parameters)))
                    .at(span, format!("this gives it {}", values.len()))
                    .at(signature.name, "defined here")
                    .with_hint(
                        "give one value for each parameter; a point such as `(1, 2)` is one value",
                    ),
            );
        }
        let (is_used, destination) =
            (destination.is_some(), destination.unwrap_or(self.temporary_destination()));
        let first = self.next_local;
        for value in values {
            let register = Register::temporary(self.reserve(1));
            self.expression_into(value, register);
        }
        self.has_called = true;
        self.produce(destination, span, |to| Op::Call {
            is_used,
            function: signature.index,
            first,
            to,
        })
    }

    fn pop(&mut self, list: &Expr, span: Span, destination: Destination) -> Computed {
        let (base, path) = match &list.unwrapped().kind {
            ExprKind::Access(access) => (&access.0, &access.1[..]),
            _ => (list.unwrapped(), &[][..]),
        };
        let is_name = matches!(base.kind, ExprKind::Name);
        match is_name.then(|| self.variable(base.span)).flatten() {
            Some(variable) => {
                let path = self.path(variable, path, false);
                self.produce(destination, span, |to| Op::Pop { to, path })
            }
            None if is_name => {
                self.undeclared(base.span, None);
                Computed::UNKNOWN
            }
            None => self.fail(
                Diagnostic::error("`pop` changes a list, so it needs a variable that holds one")
                    .at(list.span, "not a variable")
                    .with_hint("keep the list with `let xs = …`, and then write `pop(xs)`"),
            ),
        }
    }

    /// A command such as `point(3, 4)` is a call, if the script has a function of that name.
    pub(super) fn call_written_as_command(&mut self, name: Span, value: &Expr, span: Span) -> bool {
        let Some(signature) = self.scopes.function(name) else { return false };
        let number = |number| Expr { span: value.span, kind: ExprKind::Number(number) };
        let values = match &value.kind {
            ExprKind::Point(point) => &[number(point.x), number(point.y)],
            ExprKind::Brackets(items) => &items[..],
            _ => return false,
        };
        let is_call = values.len() == signature.parameters || name.end == value.span.start;
        if is_call {
            self.own_call(signature, values, span, None);
        }
        is_call
    }

    fn unknown_function(&self, name: Span, call: Span, is_statement: bool) -> Diagnostic {
        if let Some(mistake) = mistakes::foreign_call(self.text, call)
            .filter(|_| vocabulary::statement(self.source(name)).is_none())
        {
            return mistake;
        }
        let typed = self.source(name);
        let kind = if is_statement { "statement or function" } else { "function" };
        let error = Diagnostic::error(format!("there is no {kind} `{}`", brief(typed)))
            .at(name, "unknown name");
        let own = vocabulary::closest(typed, self.scopes.function_names());
        let statement = mistakes::intended_statement(typed).filter(|_| is_statement);
        let built_in = vocabulary::closest(typed, FUNCTIONS.iter().map(|known| known.name));
        if self.scopes.variable(name).is_some() {
            error.with_hint(format!(
                "`{0}` is a variable: multiply with `{0} * (…)`, or pick an item with `{0}[…]`",
                brief(typed)
            ))
        } else if let Some(statement) = vocabulary::statement(typed) {
            error.with_hint(format!(
                "`{}` is a statement, and gives no value: {}",
                statement.name,
                statement.usage()
            ))
        } else if let Some(meant) = own.or(statement).or(built_in) {
            error.suggesting(name, meant)
        } else if typed == "range" {
            error.with_hint("count with `for i in 0 to 9`, which includes both ends")
        } else {
            error.with_hint(format!(
                "define it with `def {}(…) {{ … }}`; `scan doc` lists the built-in ones",
                brief(typed)
            ))
        }
    }

    fn wrong_count(&self, function: &Function, values: &[Expr], span: Span) -> Diagnostic {
        let takes = match (*function.count.start(), *function.count.end()) {
            (least, most) if least == most => counted(least),
            (least, usize::MAX) => format!("at least {}", counted(least)),
            (least, most) => format!("{least} or {most} values"),
        };
        let error = Diagnostic::error(format!("`{}` takes {takes}", function.name))
            .at(span, format!("this gives it {}", values.len()));
        match (function.builtin, values) {
            (Builtin::Pixel, [x, y]) => error.offering(
                span,
                format!("pixel(({}, {}))", self.source(x.span), self.source(y.span)),
            ),
            _ => error.with_hint(function.usage()),
        }
    }

    /// Warns of an angle that looks like radians.
    pub(super) fn check_degrees(&mut self, angle: &Expr) {
        let is_pi = |part: &Expr| match part.kind {
            ExprKind::Name => self.source(part.span).eq_ignore_ascii_case("pi"),
            ExprKind::Number(number) => (number - PI).abs() < 0.002,
            _ => false,
        };
        // `degrees(pi)` and `x * 180 / pi` turn radians into degrees.
        let converts = |part: &Expr| match &part.kind {
            ExprKind::Call(call) => self.source(call.name).eq_ignore_ascii_case("degrees"),
            ExprKind::Chain(chain) => chain.1.iter().any(|(operator, next)| {
                *operator == Operator::Arithmetic(Arithmetic::Divide) && next.contains(&is_pi)
            }),
            _ => false,
        };
        if angle.contains(&is_pi) && !angle.contains(&converts) {
            let corrected = format!("degrees({})", self.source(angle.span));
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

    fn check_alpha(&mut self, alpha: &Expr) {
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

pub(super) fn counted(values: usize) -> String {
    match values {
        0 => "no values".to_owned(),
        1 => "1 value".to_owned(),
        _ => format!("{values} values"),
    }
}
