//! Errors and warnings, and how they are shown.

mod excerpt;
mod phrases;
mod printable;
mod report;

use std::ops::Range;
use std::time::Duration;

use crate::base::number::Number;
use crate::base::span::Span;

pub(crate) use phrases::{abridged, counted};
pub(crate) use printable::{brief, printable, shortened};
pub use report::Report;

/// Whether a diagnostic stops the script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// There is no picture.
    Error,
    /// There is a picture, but perhaps not the one that was meant.
    Warning,
}

/// One error or warning. Its texts may quote the script, control characters and all.
// Boxed, so that a `Result` that may hold one stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    severity: Severity,
    message: String,
    /// The first marks the mistake itself.
    labels: Vec<Label>,
    hint: Option<String>,
    fix: Option<Fix>,
    notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub span: Span,
    pub text: String,
}

/// An edit that probably mends the mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub span: Span,
    pub replacement: String,
    /// The hint to go back to, if the fix is withheld.
    fallback: Option<String>,
}

const OUT_OF_TIME: &str = "the script ran past its time limit";

impl Diagnostic {
    fn new(severity: Severity, message: String) -> Self {
        let (labels, notes) = (Vec::new(), Vec::new());
        Self(Box::new(Details { severity, message, labels, hint: None, fix: None, notes }))
    }

    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message.into())
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    pub(crate) fn script_too_large() -> Self {
        let limit = crate::base::limits::SCRIPT_BYTES >> 20;
        Self::error(format!("this script is larger than the limit of {limit} MiB"))
            .with_hint("a loop can draw many shapes from a few lines")
    }

    pub(crate) fn out_of_time(limit: Duration) -> Self {
        Self::error(format!("{OUT_OF_TIME} of {} s", Number(limit.as_secs_f64())))
            .with_hint("look for a loop that never ends; `--timeout SECONDS` changes the limit, and 0 lifts it")
    }

    pub(crate) fn at(mut self, span: Span, text: impl Into<String>) -> Self {
        self.0.labels.push(Label { span, text: text.into() });
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    pub(crate) fn with_fix(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.0.fix =
            Some(Fix { span, replacement: replacement.into(), fallback: self.0.hint.clone() });
        self
    }

    /// Offers the word that a misspelt one was probably meant to be.
    pub(crate) fn suggesting(self, span: Span, word: &str) -> Self {
        self.with_fix(span, word).with_hint(format!("did you mean `{word}`?"))
    }

    /// Offers the corrected text.
    pub(crate) fn offering(self, span: Span, corrected: impl Into<String>) -> Self {
        let corrected = corrected.into();
        let hint = format!("write `{}`", printable::shortened(&corrected, 200));
        self.with_fix(span, corrected).with_hint(hint)
    }

    pub(crate) fn without_fix(mut self) -> Self {
        self.0.fix = None;
        self
    }

    /// Also takes back a hint that spells the fix out, for the one before it or else `general`.
    pub(crate) fn without_advice(mut self, general: String) -> Self {
        let fallback = self.0.fix.take().and_then(|fix| fix.fallback);
        self.with_hint(fallback.unwrap_or(general))
    }

    pub(crate) fn with_note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// Background, such as the calls that led here, innermost first.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// The bytes of the script's text that are at fault, unless it is the file as a whole.
    /// [`Source::position`](crate::Source::position) gives their line and column, and
    /// [`Source::locate`](crate::Source::locate) their file, if the script uses others.
    pub fn range(&self) -> Option<Range<usize>> {
        self.span().map(Span::range)
    }

    pub(crate) fn is_out_of_time(&self) -> bool {
        self.message().starts_with(OUT_OF_TIME)
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }

    pub(crate) fn span(&self) -> Option<Span> {
        self.labels().first().map(|label| label.span)
    }

    pub(crate) fn labels(&self) -> &[Label] {
        &self.0.labels
    }

    pub(crate) fn fix(&self) -> Option<&Fix> {
        self.0.fix.as_ref()
    }
}
