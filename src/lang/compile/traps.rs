//! Warns of an animation that stands still, and of Python's `//`.

use std::collections::HashSet;

use super::Compiler;
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::builtins::Call;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::ast::{Arithmetic, Expr, ExprKind, Operator, Statement, StatementKind};
use crate::lang::syntax::tree::{Kind, tokens_in};
use crate::lang::value::{Value, number_result};
use crate::lang::vocabulary::{self, Builtin, Role};

/// What tells whether a script's frames can differ.
#[derive(Default)]
pub(super) struct Motion {
    pub animated_by: Option<Span>,
    pub draws: bool,
    /// Whether it reads `frame`, or a `keep` calls a function, which only frame 0 then does.
    pub tells_frames_apart: bool,
    /// The variables outside any block that are changed, by the name that made each.
    pub changed: HashSet<Span>,
}

impl Compiler<'_> {
    /// Once the whole script is compiled.
    pub(super) fn check_motion(&mut self) {
        if let Motion { animated_by: Some(span), draws: true, tells_frames_apart: false, .. } =
            self.motion
            && !self
                .program
                .keep_variables
                .iter()
                .any(|(_, name)| self.motion.changed.contains(name))
            && !self.diagnostics.iter().any(Diagnostic::is_error)
        {
            let warning = Diagnostic::warning("every frame is the same");
            self.report(match self.program.keep_variables.first() {
                Some(&(_, name)) => warning
                    .at(name, "this is kept, but nothing changes it")
                    .with_hint(format!("change it in each frame, as in `{} = …`", self.source(name))),
                None => warning.at(span, "nothing uses `frame`").with_hint(
                    "each frame runs the script afresh, so remember what moves, as in `keep y = 0`, \
                     or work it out from `frame`, as in `let y = 2 * frame` or `seed frame`",
                ),
            });
        }
    }

    /// Any choice of colour counts, since even a constant one may be made in only some frames.
    pub(super) fn note_variety(&mut self, role: Role, value: &Expr) {
        let is_plain = || match value.kind {
            ExprKind::Name => {
                self.scopes.variable(value.span).is_none()
                    && Color::named(self.source(value.span)).is_some()
            }
            _ => matches!(value.kind, ExprKind::Number(_) | ExprKind::Color(_)),
        };
        match role {
            Role::Color | Role::Fill | Role::CornerFill => {
                self.program.variation.color_varies = true
            }
            Role::Background if !is_plain() => self.program.variation.color_varies = true,
            Role::Size if !is_plain() => self.program.variation.size_varies = true,
            _ => {}
        }
    }

    /// Keeps the first value of a variable, by which to tell a result from a divisor.
    pub(super) fn note_first_value(&mut self, name: Span, value: &Expr) {
        if let Some((made, number)) = self.made_at(name).zip(self.estimate(value)) {
            self.first_values.insert(made, number);
        }
    }

    /// A value as it would be if no variable had changed. A list counts as its length.
    /// It is a guess, so it may decide a warning but never an error.
    pub(super) fn estimate(&self, value: &Expr) -> Option<f64> {
        let value = value.unwrapped();
        match &value.kind {
            ExprKind::Number(number) => Some(*number),
            ExprKind::Name => self.first_values.get(&self.made_at(value.span)?).copied(),
            ExprKind::List(items) => Some(items.len() as f64),
            ExprKind::Negate(inner) => Some(-self.estimate(inner)?),
            ExprKind::Chain(chain) => {
                chain.1.iter().try_fold(self.estimate(&chain.0)?, |a, (sign, b)| match sign {
                    Operator::Arithmetic(sign) => Some(number_result(*sign, a, self.estimate(b)?)),
                    _ => None,
                })
            }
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
                    _ => Call { function, values: &values, halt: &self.halt }
                        .evaluate(None)
                        .ok()?
                        .number(),
                }
            }
            _ => None,
        }
    }

    /// Warns of `let half = w // 2`, where the comment is nothing but arithmetic.
    #[inline]
    pub(super) fn check_commented_divisor(&mut self, statement: &Statement) {
        let after = &self.text[statement.span.range().end..];
        // More spaces than one set a real comment apart.
        let slashes = after.strip_prefix(' ').unwrap_or(after);
        let Some(rest) = slashes.strip_prefix("//") else { return };
        let (value, is_print) = match &statement.kind {
            StatementKind::Let(_)
            | StatementKind::Keep(_)
            | StatementKind::Assign(_)
            | StatementKind::Return(_) => (statement.kind.values().pop(), false),
            StatementKind::Command(command) => {
                let is_print = vocabulary::spells(self.source(command.word), "print");
                let is_length = |word| {
                    ["radius", "width", "size"]
                        .iter()
                        .any(|it| vocabulary::spells(self.source(word), it))
                };
                let last = command.arguments.last();
                let last = last.filter(|it| is_print || it.clause.is_some_and(is_length));
                (last.map(|it| &it.value), is_print)
            }
            _ => return,
        };
        let start = self.text.len() - rest.len();
        let comment =
            Span::new(start, start + rest.find(['\n', '\r', ';', '#']).unwrap_or(rest.len()));
        let Some((value, (divisor, is_all))) = value.zip(self.divisor_in(comment)) else { return };
        let (dividend, typed) = (last_term(value), self.source(divisor));
        let number = typed.parse::<f64>().ok();
        let last = match &dividend.kind {
            ExprKind::Chain(chain) => chain.1.last().map_or(dividend, |it| &it.1),
            ExprKind::Negate(inner) => inner,
            _ => dividend,
        };
        // A comment often gives the value, or an earlier one, as in `let sides = 12 // 6`.
        let is_divided = match (&last.kind, number) {
            _ if typed.starts_with('0')
                || number.is_some_and(|it| it < 2.0 || Some(it) == self.estimate(value)) =>
            {
                false
            }
            (ExprKind::Number(whole), Some(divisor)) => {
                last.span == dividend.span
                    && *whole > divisor
                    && self.source(last.span).parse::<u32>().is_ok()
                    && (is_print || (divisor == 2.0 && is_all))
            }
            (ExprKind::Brackets(items), _) if items.len() > 1 => false,
            (
                ExprKind::Name | ExprKind::Access(_) | ExprKind::Call(_) | ExprKind::Brackets(_),
                _,
            ) => {
                let mut words = self
                    .source(statement.span)
                    .split(|it: char| !it.is_alphanumeric() && it != '_');
                !is_print && (number.is_some() || !words.any(|it| it == typed))
            }
            _ => false,
        };
        if is_divided {
            let warning = Diagnostic::warning("`//` starts a comment, and does not divide")
                .at(Span { start: comment.start - 2, ..divisor }, "this is a comment");
            let corrected = format!("floor({} / {typed})", self.source(dividend.span));
            self.report(warning.offering(dividend.span.to(divisor), corrected));
        }
    }

    /// The first term of a comment that is nothing but arithmetic, and whether that is all of it.
    fn divisor_in(&self, comment: Span) -> Option<(Span, bool)> {
        // A longer comment is prose.
        let tokens = (comment.range().len() <= 60).then(|| tokens_in(self.text, comment))?;
        let (mut depth, mut wants_value, mut length) = (0_u32, true, None);
        for (at, token) in tokens.iter().enumerate() {
            let is_called = tokens.get(at + 1).is_some_and(|next| next.is("("));
            match (token.kind, wants_value) {
                (Kind::Word, true) if is_called && vocabulary::function(token.text).is_some() => {}
                (Kind::Word, true) if self.scopes.has_variable(token.text) => wants_value = false,
                (Kind::Number, true) => wants_value = false,
                (Kind::Open, true) if token.is("(") => depth += 1,
                (Kind::Close, false) => depth = depth.checked_sub(1)?,
                (Kind::Sign, false) if ["+", "-", "*", "%"].contains(&token.text) => {
                    (wants_value, length) = (true, length.or((depth == 0).then_some(at)));
                }
                _ => return None,
            }
        }
        // `(3)` numbers an equation.
        let is_label = tokens.len() == 3 && tokens[0].is("(");
        (depth == 0 && !wants_value && !is_label).then(|| {
            (tokens[0].span.to(tokens[length.unwrap_or(tokens.len()) - 1].span), length.is_none())
        })
    }
}

/// What a `/` after this value would divide.
fn last_term(value: &Expr) -> &Expr {
    use Arithmetic::{Divide, Multiply, Power, Remainder};
    let ExprKind::Chain(chain) = &value.kind else { return value };
    match chain.1.last() {
        Some((Operator::Arithmetic(Multiply | Divide | Remainder | Power), _)) | None => value,
        Some((_, last)) => last_term(last),
    }
}
