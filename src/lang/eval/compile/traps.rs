//! Warns of an animation that stands still, and of Python's `//`.

use super::Compiler;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::ast::{Arithmetic, Expr, ExprKind, Operator, Statement, StatementKind};
use crate::lang::vocabulary;

/// What tells whether a script's frames can differ.
#[derive(Default)]
pub(super) struct Motion {
    pub animated_by: Option<Span>,
    pub draws: bool,
    pub reads_frame: bool,
}

impl Compiler<'_> {
    /// Once the whole script is compiled.
    pub(super) fn check_motion(&mut self) {
        if let Motion { animated_by: Some(span), draws: true, reads_frame: false } = self.motion
            && !self.diagnostics.iter().any(Diagnostic::is_error)
        {
            let warning =
                Diagnostic::warning("every frame is the same").at(span, "nothing uses `frame`");
            self.report(warning.with_hint(
                "each frame runs the script afresh, so work out what moves from `frame`, as in \
                 `let y = 2 * frame` or `seed frame`",
            ));
        }
    }

    /// Warns of `let half = w // 2`, where the comment is nothing but arithmetic.
    #[inline]
    pub(super) fn check_commented_divisor(&mut self, statement: &Statement) {
        let after = &self.text[statement.span.range().end..];
        // More spaces than one set a real comment apart.
        let Some(rest) = after.strip_prefix(" // ").or_else(|| after.strip_prefix("//")) else {
            return;
        };
        let comment =
            rest.split(['\n', '\r']).next().unwrap_or_default().trim_end_matches([' ', ';']);
        let (value, may_show_result) = match &statement.kind {
            StatementKind::Let(_) | StatementKind::Assign(_) | StatementKind::Return(_) => {
                (statement.kind.values().pop(), false)
            }
            StatementKind::Command(command) => {
                let is_print = vocabulary::spells(self.source(command.word), "print");
                let is_length = |word| ["radius", "width", "size"].contains(&self.source(word));
                let last = command.arguments.last();
                (
                    last.filter(|it| is_print || it.clause.is_some_and(is_length))
                        .map(|it| &it.value),
                    is_print,
                )
            }
            _ => return,
        };
        let Some(dividend) = value.map(last_term) else { return };
        let terms: Vec<_> = comment.split(['+', '-', '*']).map(str::trim).collect();
        let number = |term: &str| term.parse::<u32>().ok().filter(|_| !term.starts_with('0'));
        let last = if let ExprKind::Chain(chain) = &dividend.kind {
            chain.1.last().map_or(dividend, |it| &it.1)
        } else {
            dividend
        };
        // Otherwise the comment may well give the value, as in `let top = 8 // 1000`.
        let is_divided = match (&last.kind, number(terms[0])) {
            (ExprKind::Number(whole), Some(divisor @ 2..)) => {
                last.span == dividend.span
                    && *whole > f64::from(divisor)
                    && number(self.source(last.span)).is_some()
            }
            (
                ExprKind::Name | ExprKind::Access(_) | ExprKind::Call(_) | ExprKind::Brackets(_),
                divisor,
            ) => {
                let is_point = matches!(&last.kind, ExprKind::Brackets(items) if items.len() > 1);
                let is_named = self
                    .source(statement.span)
                    .split(|it: char| !it.is_alphanumeric() && it != '_')
                    .any(|it| it == terms[0]);
                !may_show_result && !is_point && divisor.map_or(!is_named, |it| it > 1)
            }
            _ => false,
        };
        if is_divided
            && terms.iter().all(|term| number(term).is_some() || self.scopes.has_variable(term))
        {
            let start = self.text.len() - rest.trim_start().len();
            let span = dividend.span.to(Span::new(start, start + terms[0].len()));
            let warning = Diagnostic::warning("`//` starts a comment, and does not divide").at(
                Span { start: self.text.len() as u32 - after.trim_start().len() as u32, ..span },
                "this is a comment",
            );
            self.report(
                warning.offering(
                    span,
                    format!("floor({} / {})", self.source(dividend.span), terms[0]),
                ),
            );
        }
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
