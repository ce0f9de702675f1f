//! Errors that do not yet know where in the script they are.

use crate::base::cancel::CancelToken;
use crate::base::limits;
use crate::base::number::Number;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind};
use crate::lang::hint::Hint;
use crate::lang::syntax::literal;

/// An error without a place, as operations on values return. The compiler or the machine adds the
/// span.
#[derive(Clone, Debug)]
pub(super) struct Fault(Box<Parts>);

#[derive(Clone, Debug)]
struct Parts {
    kind: DiagnosticKind,
    message: String,
    label: String,
    hint: Hint,
    /// Which character of a string is at fault, from 0.
    character: Option<usize>,
}

impl Fault {
    #[cold]
    pub fn new(
        message: impl Into<String>,
        label: impl Into<String>,
        hint: impl Into<Hint>,
    ) -> Self {
        let (message, label, hint) = (message.into(), label.into(), hint.into());
        Self(Box::new(Parts { kind: DiagnosticKind::Other, message, label, hint, character: None }))
    }

    /// Makes the fault for a coordinate or size that is past `limits::MAGNITUDE`.
    #[cold]
    pub fn out_of_range(what: &str, found: impl std::fmt::Display) -> Self {
        Self::new(
            format!("{what} is past the limit of ±{}", Number(limits::MAGNITUDE)),
            format!("it reaches {found}"),
            "the limit holds for coordinates, radii, widths and sizes, before and after transforms",
        )
    }

    #[cold]
    pub fn too_large(label: String) -> Self {
        Self::new("this result is too large for a number", label, "numbers reach about 1e308")
    }

    #[cold]
    pub fn unpack_mismatch(names: usize, values: usize, label: impl Into<String>) -> Self {
        let plural = if values == 1 { "" } else { "s" };
        Self::new(
            format!("{values} value{plural} cannot be unpacked into {names} names"),
            label,
            "there must be one name for each value, as in `let x, y = 3, 4`",
        )
    }

    /// Makes the fault for long work that was cancelled. The machine replaces it with the reason.
    #[cold]
    pub fn cancelled() -> Self {
        Self::new("the script was stopped", "here", "run it again")
            .with_kind(DiagnosticKind::Cancelled)
    }

    /// Fails if the run has been cancelled. A long loop calls this in each iteration.
    #[inline]
    pub fn if_cancelled(cancel: &CancelToken) -> Result<(), Self> {
        if cancel.is_cancelled() { Err(Self::cancelled()) } else { Ok(()) }
    }

    pub fn with_kind(mut self, kind: DiagnosticKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub fn with_label(mut self, label: String) -> Self {
        self.0.label = label;
        self
    }

    pub fn with_hint(mut self, hint: impl Into<Hint>) -> Self {
        self.0.hint = hint.into();
        self
    }

    pub fn at_character(mut self, character: usize) -> Self {
        self.0.character = Some(character);
        self
    }

    /// Places the fault in a string literal, at the very character if that is known.
    #[cold]
    pub fn in_literal(self, typed: &str, span: Span) -> Diagnostic {
        match self.0.character {
            Some(character) => self
                .with_label("here".to_owned())
                .at(literal::character_span(character, typed, span)),
            None => self.at(span),
        }
    }

    #[cold]
    pub fn at(self, span: Span) -> Diagnostic {
        let Parts { kind, message, label, hint, .. } = *self.0;
        Diagnostic::error(message).with_kind(kind).at(span, label).with_hint(hint)
    }
}
