//! The diagnostics of one script, ready to show.

use std::fmt;

use miette::{GraphicalReportHandler, GraphicalTheme, ThemeStyles};

use super::excerpt::Excerpt;
use super::{Diagnostic, printable};
use crate::lang::source::Source;

/// Errors and warnings with the script they are about. It displays as the `scan` command shows it.
#[derive(Clone, Debug)]
pub struct Report {
    source: Source,
    diagnostics: Vec<Diagnostic>,
}

impl Report {
    /// Makes a report of these diagnostics, such as the warnings of a script or frame.
    pub fn new(source: Source, diagnostics: Vec<Diagnostic>) -> Self {
        Self { source, diagnostics }
    }

    /// Returns the script that the diagnostics are about.
    pub fn script(&self) -> &Source {
        &self.source
    }

    /// Returns the errors and warnings, in order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Returns every diagnostic with its excerpt, safe for a terminal. Each ends with a line end.
    pub(crate) fn to_text(&self, colored: bool) -> String {
        let theme =
            if colored { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
        let styles = if colored { ThemeStyles::ansi() } else { ThemeStyles::none() };
        let handler = GraphicalReportHandler::new_themed(GraphicalTheme { styles, ..theme })
            .with_links(false)
            .with_wrap_lines(false);
        let mut text = String::new();
        for diagnostic in &self.diagnostics {
            let shown = MietteDiagnostic::new(&self.source, diagnostic);
            let mut block = String::new();
            if handler.render_report(&mut block, &shown).is_err() {
                block = shown.to_string();
            }
            if !text.is_empty() {
                text.push('\n');
            }
            text.extend(block.trim_matches('\n').lines().flat_map(|line| [line.trim_end(), "\n"]));
            text.extend(
                diagnostic.notes().iter().map(|note| format!("  note: {}\n", printable(note))),
            );
        }
        text
    }
}

/// Adapts a diagnostic to miette's trait.
struct MietteDiagnostic<'a> {
    source: &'a Source,
    diagnostic: &'a Diagnostic,
    excerpt: Excerpt,
}

impl<'a> MietteDiagnostic<'a> {
    fn new(source: &'a Source, diagnostic: &'a Diagnostic) -> Self {
        Self { source, diagnostic, excerpt: Excerpt::new(source, diagnostic.labels()) }
    }
}

impl fmt::Display for MietteDiagnostic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.diagnostic.is_error() { "error: " } else { "warning: " })?;
        // Otherwise the excerpt's heading names the file.
        if self.diagnostic.labels().is_empty() {
            write!(f, "{}: ", printable(self.source.name()))?;
        }
        f.write_str(&printable(self.diagnostic.message()))
    }
}

impl fmt::Debug for MietteDiagnostic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic.fmt(f)
    }
}

impl std::error::Error for MietteDiagnostic<'_> {}

impl miette::Diagnostic for MietteDiagnostic<'_> {
    fn severity(&self) -> Option<miette::Severity> {
        Some(if self.diagnostic.is_error() {
            miette::Severity::Error
        } else {
            miette::Severity::Warning
        })
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(printable(self.diagnostic.hint()?)))
    }

    fn source_code(&self) -> Option<&dyn miette::SourceCode> {
        Some(&self.excerpt)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.labels.iter().cloned()))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(false))
    }
}

impl std::error::Error for Report {}
