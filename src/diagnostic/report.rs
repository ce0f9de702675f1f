//! The diagnostics of one script, ready to show.

use std::fmt;

use super::Diagnostic;
use crate::source::Source;

/// Errors and warnings with the script they are about. It displays as the `scan` command shows it.
#[derive(Clone, Debug)]
pub struct Report {
    source: Source,
    diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub(crate) fn new(source: Source, diagnostics: Vec<Diagnostic>) -> Self {
        Self { source, diagnostics }
    }

    /// The script.
    pub fn script(&self) -> &Source {
        &self.source
    }

    /// The errors and warnings, in order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Every diagnostic with its excerpt, safe for a terminal. Each ends with a line end.
    pub(crate) fn to_text(&self, _colored: bool) -> String {
        todo!()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(false))
    }
}

impl std::error::Error for Report {}
