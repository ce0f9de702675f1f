//! Checks that a command's values have the number and shape that its form asks for.

use super::Compiler;
use super::call::count_of_values;
use crate::base::color::Color;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, brief};
use crate::lang::draw::request::check_point_count;
use crate::lang::syntax::ast::{self, Expr, ExprKind};
use crate::lang::syntax::recovery;
use crate::lang::vocabulary::{StatementSpec, Values, Verb};

/// A command that names a known statement, split into its plain values and its clauses.
#[derive(Clone, Copy)]
pub(super) struct CommandParts<'c> {
    pub spec: &'static StatementSpec,
    pub word: Span,
    pub span: Span,
    pub values: &'c [ast::Argument],
    pub clauses: &'c [ast::Argument],
}

impl Compiler<'_> {
    /// Checks the number and shape of the values before a command's clauses.
    pub(super) fn check_values(&self, parts: CommandParts<'_>) -> Result<(), Diagnostic> {
        let CommandParts { spec, word, values, .. } = parts;
        let is_number = |value: &ast::Argument| matches!(value.value.kind, ExprKind::Number(_));
        let bracketed = values.iter().find_map(|value| match &value.value.kind {
            ExprKind::Brackets(items) if items.len() != 1 => Some(&items[..]),
            _ => None,
        });
        // `print (1, 2, 3)` shows a 3D point, but `print(x, y, z)` is a call as in Python.
        let is_printable = |only: &Expr, items: &[Expr]| {
            let is_vector = matches!(items.len(), 3 | 4)
                && spec.verb == Verb::Print
                && word.end < only.span.start;
            (items.len() == 2 || is_vector) && !items.iter().any(is_string)
        };
        // A 3D or homogeneous point has a message of its own, unless its values fit the statement's form.
        let is_call = |items: &[Expr]| match items.len() {
            2 => false,
            3 | 4 => {
                items.iter().any(|item| is_string(item) || self.is_color(item))
                    || recovery::wrong_argument_form(self.text, parts.span).is_some()
            }
            _ => true,
        };
        let wrong = |message: String| {
            let all = values.iter().map(|it| it.value.span).reduce(Span::to).unwrap_or(word);
            let label = format!("found {}", count_of_values(values.len()));
            Err(Diagnostic::error(message).at(all, label).with_hint(spec.usage()))
        };
        match (&spec.values, values) {
            (Values::Any, [only])
                if bracketed.is_some_and(|items| !is_printable(&only.value, items)) =>
            {
                // In an invalid statement, the bracket may never close.
                let inside = &self.source(only.value.span)[1..];
                let inside = inside.strip_suffix(')').unwrap_or(inside);
                Err(Diagnostic::error(format!(
                    "`{}` takes no brackets around its values",
                    spec.name
                ))
                .at(only.value.span, "this reads as a point")
                .with_correction(parts.span, format!("{} {inside}", spec.name)))
            }
            (Values::Any, [] | [_, _, _, ..]) if spec.verb == Verb::Assert => {
                wrong("`assert` takes a condition, and perhaps a message".to_owned())
            }
            (Values::Any, _) => Ok(()),
            (_, [only]) if spec.verb == Verb::Fill && self.is_color(&only.value) => {
                Err(self.fill_with_color(only.value.span))
            }
            (_, [only]) if spec.verb == Verb::Fill && matches!(only.value.unwrapped().kind, ExprKind::Number(_) | ExprKind::String(_)) => {
                Err(Diagnostic::error("`fill` on its own needs a point to start from")
                    .at(only.value.span, "not a point")
                    .with_hint("to colour a shape, give it the `fill` clause: `circle (50, 50) radius 20 fill silver`"))
            }
            // A call in the style of C, unless it is a point with decimal commas.
            (_, [only])
                if bracketed.is_some_and(is_call)
                    && recovery::with_decimal_points(self.text, only.value.span).is_none() =>
            {
                Err(Diagnostic::error(format!("`{}` is written `{}`", spec.name, spec.form))
                    .at(only.value.span, "not in that form")
                    .with_hint(spec.usage()))
            }
            (Values::Fixed(wanted), _) if wanted.len() != values.len() => {
                wrong(format!("`{}` takes {} before any clause", spec.name, count_of_values(wanted.len())))
            }
            (Values::Fixed(_), _) => Ok(()),
            (Values::Segment, [only])
                if !self.has_clause(parts, "to")
                    && (is_point(&only.value) || is_number(only)) =>
            {
                Err(missing_clause(spec, "to", parts.span))
            }
            (Values::Segment, [_]) => Ok(()),
            (Values::Segment, _) => {
                wrong(format!("`{}` takes two points with `to` between", spec.name))
            }
            (Values::Points { .. }, _) if values.is_empty() || values.iter().all(is_number) => {
                wrong(format!("`{}` takes points", spec.name))
            }
            (Values::Points { .. }, [only]) if !is_point(&only.value) => Ok(()),
            (Values::Points { .. }, _) => {
                check_point_count(spec, values.len()).map_err(|fault| fault.at(parts.span))
            }
        }
    }

    /// Returns an error that offers the command in its correct form if one is found, or else
    /// `error`.
    pub(super) fn with_corrected_form(
        &self,
        error: Diagnostic,
        parts: CommandParts<'_>,
    ) -> Diagnostic {
        let is_explained = parts.spec.verb == Verb::Fill
            && parts.values.iter().any(|value| self.is_color(&value.value));
        let corrected =
            recovery::wrong_argument_form(self.text, parts.span).filter(|_| !is_explained);
        let takes_one = matches!(parts.spec.values, Values::Fixed([_]));
        corrected
            .or_else(|| recovery::decimal_comma(self.text, parts.span).filter(|_| takes_one))
            .unwrap_or(error)
    }

    fn is_color(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Color(_) => true,
            ExprKind::Name => {
                let lexeme = self.source(value.span);
                self.names.variables.get(value.span).is_none()
                    && (Color::named(lexeme).is_some() || lexeme.eq_ignore_ascii_case("none"))
            }
            ExprKind::Call(call) => ["rgb", "rgba", "hsl"]
                .iter()
                .any(|name| self.source(call.name).eq_ignore_ascii_case(name)),
            _ => false,
        }
    }

    fn fill_with_color(&self, color: Span) -> Diagnostic {
        let lexeme = brief(self.source(color));
        Diagnostic::error("`fill` on its own needs a point to start from")
            .at(color, "this is a colour")
            .with_hint(format!("to colour a shape, give it the `fill` clause: `circle (50, 50) radius 20 fill {lexeme}`"))
            .with_note(format!("the `fill` statement floods a region from a point: `fill (50, 50) color {lexeme}`"))
    }
}

pub(super) fn missing_clause(spec: &StatementSpec, clause: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("`{}` needs `{clause}`", spec.name))
        .at(span, format!("`{clause}` is missing"))
        .with_hint(spec.usage())
}

/// Returns whether a value is written as a point, and so cannot be a list of points.
pub(super) fn is_point(value: &Expr) -> bool {
    matches!(value.unwrapped().kind, ExprKind::Point(_) | ExprKind::Brackets(_))
}

fn is_string(value: &Expr) -> bool {
    value.contains(&|part| matches!(part.kind, ExprKind::String(_)))
}
