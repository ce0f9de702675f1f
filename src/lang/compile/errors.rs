//! Collects the compiler's errors, and keeps one mistake from causing many.

use super::{Compiler, Operand};
use crate::base::limits;
use crate::base::sort;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::syntax::ast::Expr;

#[derive(Default)]
pub(super) struct Errors {
    pub list: Vec<Diagnostic>,
    /// Set in a statement whose mistake has been reported, where more errors would only repeat it.
    pub is_muted: bool,
    /// Set inside an invalid statement, where it is not known what encloses a `break` or `return`.
    pub in_invalid_statement: bool,
}

impl Compiler<'_> {
    /// Returns whether a new error would be dropped, so that a search for suggestions is wasted.
    pub(super) fn drops_errors(&self) -> bool {
        self.errors.is_muted || self.errors.list.len() > limits::DIAGNOSTICS
    }

    pub(super) fn report(&mut self, error: Diagnostic) {
        if !self.drops_errors() {
            self.errors.list.push(error);
        }
    }

    /// Reports an error in an expression, and returns a placeholder for its value.
    pub(super) fn fail(&mut self, error: Diagnostic) -> Operand {
        self.report(error);
        Operand::ERROR
    }

    /// Records that an error keeps the node at `span` from being compiled. An editor still needs
    /// the names in `values` resolved.
    pub(super) fn skip<'e>(&mut self, span: Span, values: impl IntoIterator<Item = &'e Expr>) {
        self.annotations.skipped.insert(span);
        self.index_only(values);
    }
}

/// Sorts diagnostics by position. If there are too many, warnings are dropped before errors.
pub(super) fn sort_and_limit(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    sort::by_key(&mut diagnostics, |diagnostic| (!diagnostic.is_error(), diagnostic.span()));
    let is_cut = diagnostics.len() > limits::DIAGNOSTICS;
    diagnostics.truncate(limits::DIAGNOSTICS);
    sort::by_key(&mut diagnostics, Diagnostic::span);
    if let Some(last) = diagnostics.pop_if(|_| is_cut) {
        diagnostics.push(last.with_note(format!(
            "there are more; only the first {} are shown",
            limits::DIAGNOSTICS
        )));
    }
    diagnostics
}
