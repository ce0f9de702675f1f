//! Warns of colour channels in the wrong range: 0 to 1 for 0 to 255, or the reverse. Also warns
//! of a colour that is taken for the one of `graphics.h`.

use super::Linter;
use crate::base::color::Color;
use crate::base::number::Number;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::ast::{Chain, Expr, ExprKind, Operator};
use crate::lang::value::Value;
use crate::lang::vocabulary::{Builtin, PALETTE, PALETTE_NOTE};

impl Linter<'_> {
    /// Warns of `rgb(1, 0.5, 0)` and `hsl(200, 0.8, 0.5)`.
    pub(super) fn check_channels(&mut self, function: Builtin, arguments: &[Expr]) {
        let (channels, maximum, message) = match (function, arguments.len()) {
            (Builtin::Rgb | Builtin::Rgba, 3..) => {
                (&arguments[..3], 255.0, "red, green and blue run from 0 to 255")
            }
            (Builtin::Hsl, 3) => {
                (&arguments[1..], 100.0, "saturation and lightness run from 0 to 100")
            }
            _ => return,
        };
        let constant = |channel: &Expr| match channel.kind {
            ExprKind::Number(number) => Some(Value::Number(number)),
            _ => self.annotations.folded_channels.get(&channel.span).cloned(),
        };
        let fraction = |channel: &Expr| match constant(channel) {
            Some(Value::Number(fraction @ 0.0..=1.0)) => Some(fraction),
            _ => None,
        };
        // `rgb(1, 1, 1)` may be meant as it is, but nobody writes that with decimals.
        let is_decimal = |channel: &Expr| {
            fraction(channel).is_some_and(|it| {
                it.fract() != 0.0 || (it == 1.0 && self.source(channel.span).contains('.'))
            })
        };
        if !channels.iter().any(is_decimal)
            || channels.iter().any(|it| constant(it).is_some() && fraction(it).is_none())
        {
            return;
        }
        let span = channels[0].span.to(channels[channels.len() - 1].span);
        let scaled = |channel| Some(Number(libm::round(fraction(channel)? * maximum)).to_string());
        let warning = Diagnostic::warning(message);
        self.warn(match channels.iter().map(scaled).collect::<Option<Vec<_>>>() {
            Some(all) => {
                warning.at(span, "this is nearly black").with_correction(span, all.join(", "))
            }
            None => (warning.at(span, "this looks like a share of 1"))
                .with_hint(format!("multiply each share by {maximum}")),
        });
    }

    /// Warns of `RED` in a script that also has the red of `graphics.h`. A fill that looks for one
    /// would run through the other.
    pub(super) fn check_palette_name(&mut self, name: Span) {
        let lexeme = self.source(name);
        if lexeme.starts_with(|it: char| it.is_ascii_uppercase())
            && let Some(hex) = PALETTE.translate(lexeme).filter(|it| it.starts_with('#'))
            && Color::named(lexeme).is_some()
            && self.variables.get(name).is_none()
            && *self.has_palette_color.entry(hex).or_insert_with(|| self.text.contains(hex))
        {
            let message = format!("`{lexeme}` is not the `{hex}` that this script also uses");
            let warning = Diagnostic::warning(message).at(name, "a CSS colour");
            self.warn(warning.with_correction(name, hex).with_note(PALETTE_NOTE));
        }
    }

    /// Warns of `pixel(p) != 15`, which always holds.
    pub(super) fn check_pixel_number(&mut self, chain: &Chain) {
        if let ExprKind::Call(call) = &chain.first.kind
            && let [(Operator::Compare(_), number)] = &chain.rest[..]
            && let Some(color) = PALETTE.translate(self.source(number.span))
            && matches!(number.kind, ExprKind::Number(_))
            && self.source(call.name).eq_ignore_ascii_case("pixel")
            && self.functions.get(call.name).is_none()
        {
            let warning = Diagnostic::warning("a pixel's colour never equals a number")
                .at(number.span, "not a colour");
            self.warn(warning.with_correction(number.span, color).with_note(PALETTE_NOTE));
        }
    }

    /// Warns of an opacity above 1.
    pub(super) fn check_alpha(&mut self, alpha: &Expr) {
        if let ExprKind::Number(number) = alpha.kind
            && number > 1.0
        {
            let warning =
                Diagnostic::warning("opacity runs from 0 to 1").at(alpha.span, "this counts as 1");
            self.warn(warning.with_hint(format!(
                "for a value out of 255, write `{} / 255`",
                Value::Number(number)
            )));
        }
    }
}
