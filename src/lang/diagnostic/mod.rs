//! Errors and warnings, and how they are shown.

mod excerpt;
mod phrases;
mod printable;
mod report;

use std::ops::Range;
use std::time::Duration;

use crate::base::number::Number;
use crate::base::span::Span;
use crate::lang::hint::{Hint, HintAction};

pub(crate) use phrases::{abridged, cannot_read, counted, io_reason};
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

/// The class of a diagnostic, for a caller that treats some classes differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The text cannot be parsed.
    Syntax,
    /// A variable is read or changed, but was never declared.
    UnknownVariable,
    /// There is no colour, function, statement or parameter of this name.
    UnknownName,
    /// A file is missing, forbidden, too large or of the wrong format.
    File,
    /// The run passed its time limit.
    TimeLimit,
    /// The run passed a memory limit, or the machine had no more memory.
    MemoryLimit,
    /// The host cancelled the run.
    Cancelled,
    /// Any other error or warning. A later version may give it a kind of its own.
    Other,
}

/// One error or warning. Its texts may quote the script, control characters and all.
// Boxed, so that a `Result` that may hold one stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    severity: Severity,
    kind: DiagnosticKind,
    message: String,
    /// The first label points at the mistake itself.
    labels: Vec<Label>,
    hint: Option<Hint>,
    fix: Option<Fix>,
    notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub span: Span,
    pub text: String,
}

/// A quick fix: an edit that probably corrects the mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub span: Span,
    pub replacement: String,
    /// The hint to go back to, if the fix is withheld.
    fallback: Option<Hint>,
}

impl Diagnostic {
    fn new(severity: Severity, message: String) -> Self {
        Self(Box::new(Details {
            severity,
            kind: DiagnosticKind::Other,
            message,
            labels: Vec::new(),
            hint: None,
            fix: None,
            notes: Vec::new(),
        }))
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
            .with_kind(DiagnosticKind::File)
            .with_hint("a loop can draw many shapes from a few lines")
    }

    pub(crate) fn out_of_time(limit: Duration) -> Self {
        let seconds = Number(limit.as_secs_f64());
        let advice = "look for a loop that never ends";
        let hint = format!("{advice}; `--timeout SECONDS` changes the limit, and 0 lifts it");
        Self::error(format!("the script ran past its time limit of {seconds} s"))
            .with_kind(DiagnosticKind::TimeLimit)
            .with_hint(Hint::with_action(hint, HintAction::RaiseTimeLimit, advice))
    }

    pub(crate) fn cancelled() -> Self {
        Self::error("the run was cancelled").with_kind(DiagnosticKind::Cancelled)
    }

    pub(crate) fn out_of_memory(message: impl Into<String>) -> Self {
        Self::error(message).with_kind(DiagnosticKind::MemoryLimit)
    }

    pub(crate) fn with_kind(mut self, kind: DiagnosticKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Adds a label that points at a part of the script.
    pub(crate) fn at(mut self, span: Span, text: impl Into<String>) -> Self {
        self.0.labels.push(Label { span, text: text.into() });
        self
    }

    /// Moves the labels and the fix to another text.
    pub(crate) fn with_spans(mut self, moved: impl Fn(Span) -> Span) -> Self {
        let labels = self.0.labels.iter_mut().map(|label| &mut label.span);
        for span in labels.chain(self.0.fix.as_mut().map(|fix| &mut fix.span)) {
            *span = moved(*span);
        }
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<Hint>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    pub(crate) fn with_fix(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.0.fix =
            Some(Fix { span, replacement: replacement.into(), fallback: self.0.hint.clone() });
        self
    }

    /// Adds a fix and a hint with the word that a misspelt one was probably meant to be.
    pub(crate) fn with_suggestion(self, span: Span, word: &str) -> Self {
        self.with_fix(span, word).with_hint(format!("did you mean `{word}`?"))
    }

    /// Adds a fix and a hint with the corrected text.
    pub(crate) fn with_correction(self, span: Span, corrected: impl Into<String>) -> Self {
        let corrected = corrected.into();
        let hint = format!("write `{}`", printable::shortened(&corrected, 200));
        self.with_fix(span, corrected).with_hint(hint)
    }

    pub(crate) fn without_fix(mut self) -> Self {
        self.0.fix = None;
        self
    }

    /// Removes the fix, and the hint that spells it out. The earlier hint, or else `general`,
    /// replaces that.
    pub(crate) fn withdraw_fix_and_hint(mut self, general: Hint) -> Self {
        let fallback = self.0.fix.take().and_then(|fix| fix.fallback);
        self.with_hint(fallback.unwrap_or(general))
    }

    pub(crate) fn with_note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Returns whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Returns the class of this diagnostic, such as a syntax error or a time limit.
    pub fn kind(&self) -> DiagnosticKind {
        self.0.kind
    }

    /// Returns what is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Returns advice on what to do, as the `scan` command words it. It may name a flag.
    pub fn hint(&self) -> Option<&str> {
        Some(&self.0.hint.as_ref()?.text)
    }

    /// Returns the hint in words that name no flag or command, for a host that has none. The host
    /// adds its own way to do the [`action`](Self::action), if there is one.
    pub fn portable_hint(&self) -> Option<&str> {
        let hint = self.0.hint.as_ref()?;
        Some(hint.portable_text.as_ref().unwrap_or(&hint.text))
    }

    /// Returns what the hint asks the user to do outside the script, if anything.
    pub fn action(&self) -> Option<HintAction> {
        self.0.hint.as_ref()?.action
    }

    /// Returns background notes, such as the calls that led here, innermost first.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// The bytes of the script's text that are at fault, unless it is the file as a whole.
    /// [`Source::position`](crate::Source::position) gives their line and column, and
    /// [`Source::locate`](crate::Source::locate) their file, if the script uses others.
    pub fn range(&self) -> Option<Range<usize>> {
        self.span().map(Span::range)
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
