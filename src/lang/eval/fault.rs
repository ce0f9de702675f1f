//! Errors that do not yet know where in the script they are.

use crate::base::limits;
use crate::base::number::Number;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;

/// What a helper on values returns. The compiler or the machine adds the place.
#[derive(Clone, Debug)]
pub(super) struct Fault(Box<Parts>);

#[derive(Clone, Debug)]
struct Parts {
    message: String,
    label: String,
    hint: String,
}

impl Fault {
    #[cold]
    pub fn new(
        message: impl Into<String>,
        label: impl Into<String>,
        hint: impl Into<String>,
    ) -> Self {
        Self(Box::new(Parts { message: message.into(), label: label.into(), hint: hint.into() }))
    }

    #[cold]
    pub fn too_far(what: &str, found: impl std::fmt::Display) -> Self {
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
    pub fn miscounted(names: usize, values: usize, label: impl Into<String>) -> Self {
        let plural = if values == 1 { "" } else { "s" };
        Self::new(
            format!("{values} value{plural} cannot be unpacked into {names} names"),
            label,
            "there must be one name for each value, as in `let x, y = 3, 4`",
        )
    }

    /// For long work that gave up. The machine sees why, and reports that in its place.
    #[cold]
    pub fn halted() -> Self {
        Self::new("the script was stopped", "here", "run it again")
    }

    pub fn with_label(mut self, label: String) -> Self {
        self.0.label = label;
        self
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = hint.into();
        self
    }

    #[cold]
    pub fn at(self, span: Span) -> Diagnostic {
        let Parts { message, label, hint } = *self.0;
        Diagnostic::error(message).at(span, label).with_hint(hint)
    }
}
