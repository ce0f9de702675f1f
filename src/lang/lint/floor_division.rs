//! Warns of `//` written for Python's floor division, since in Scan it starts a comment.

use super::Linter;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::ast::{Arithmetic, Expr, ExprKind, Operator, Statement, StatementKind};
use crate::lang::syntax::tree::{TokenKind, tokens_in};
use crate::lang::vocabulary::{self, Builtin};

impl Linter<'_> {
    /// Warns of `let half = w // 2`, where the comment is nothing but arithmetic.
    #[inline]
    pub(super) fn check_floor_division(&mut self, statement: &Statement) {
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
        let Some((value, (divisor, is_whole_comment))) = value.zip(self.divisor_in(comment)) else {
            return;
        };
        let dividend = last_term(value);
        let lexeme = self.source(divisor);
        let number = lexeme.parse::<f64>().ok();
        let last = match &dividend.kind {
            ExprKind::Chain(chain) => chain.rest.last().map_or(dividend, |it| &it.1),
            ExprKind::Negate(inner) => inner,
            _ => dividend,
        };
        // A comment often gives the value, or an earlier one, as in `let sides = 12 // 6`.
        let is_divided = match (&last.kind, number) {
            _ if lexeme.starts_with('0')
                || number.is_some_and(|it| it < 2.0 || Some(it) == self.estimate(value)) =>
            {
                false
            }
            (ExprKind::Number(whole), Some(divisor)) => {
                last.span == dividend.span
                    && *whole > divisor
                    && self.source(last.span).parse::<u32>().is_ok()
                    && (is_print || (divisor == 2.0 && is_whole_comment))
            }
            (ExprKind::Brackets(items), _) if items.len() > 1 => false,
            (
                ExprKind::Name | ExprKind::Access(_) | ExprKind::Call(_) | ExprKind::Brackets(_),
                _,
            ) => {
                let mut words = self
                    .source(statement.span)
                    .split(|it: char| !it.is_alphanumeric() && it != '_');
                !is_print && (number.is_some() || !words.any(|it| it == lexeme))
            }
            _ => false,
        };
        if is_divided {
            let warning = Diagnostic::warning("`//` starts a comment, and does not divide")
                .at(Span { start: comment.start - 2, ..divisor }, "this is a comment");
            let corrected = format!("floor({} / {lexeme})", self.source(dividend.span));
            self.warn(warning.with_correction(dividend.span.to(divisor), corrected));
        }
    }

    /// If a comment is only arithmetic, returns its first term, and whether that is all of it.
    fn divisor_in(&self, comment: Span) -> Option<(Span, bool)> {
        // A longer comment is prose.
        if comment.range().len() > 60 {
            return None;
        }
        let tokens = tokens_in(self.text, comment);
        let mut depth = 0_u32;
        let mut wants_value = true;
        let mut length = None;
        for (index, token) in tokens.iter().enumerate() {
            let is_called = tokens.get(index + 1).is_some_and(|next| next.is("("));
            match (token.kind, wants_value) {
                (TokenKind::Word, true) if is_called && is_arithmetic(token.text) => {}
                (TokenKind::Word, true) if self.variables.contains(token.text) => {
                    wants_value = false
                }
                (TokenKind::Number, true) => wants_value = false,
                (TokenKind::Open, true) if token.is("(") => depth += 1,
                (TokenKind::Close, false) => depth = depth.checked_sub(1)?,
                (TokenKind::Operator, false) if ["+", "-", "*", "%"].contains(&token.text) => {
                    wants_value = true;
                    if depth == 0 {
                        length.get_or_insert(index);
                    }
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

/// Returns whether a word before a bracket is a built-in function, and not as likely to be prose.
fn is_arithmetic(word: &str) -> bool {
    vocabulary::function(word)
        .is_some_and(|it| !matches!(it.builtin, Builtin::Read | Builtin::Number))
}

/// Returns the part of a value that a `/` after it would divide.
fn last_term(value: &Expr) -> &Expr {
    use Arithmetic::{Divide, Multiply, Power, Remainder};
    let ExprKind::Chain(chain) = &value.kind else { return value };
    match chain.rest.last() {
        Some((Operator::Arithmetic(Multiply | Divide | Remainder | Power), _)) | None => value,
        Some((_, last)) => last_term(last),
    }
}
