//! Errors and warnings for the editor, and their quick fixes.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, DiagnosticRelatedInformation,
    DiagnosticSeverity, Location, Range, TextEdit, WorkspaceEdit,
};

use super::document::Document;
use crate::lang::diagnostic::{Diagnostic, printable, shortened};

pub(super) fn all(document: &Document) -> Vec<lsp_types::Diagnostic> {
    document.diagnostics().iter().map(|diagnostic| convert(document, diagnostic)).collect()
}

fn convert(document: &Document, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
    let mut message = printable(diagnostic.message()).into_owned();
    message.extend(diagnostic.hint().map(|hint| format!("\nhelp: {}", printable(hint))));
    message.extend(diagnostic.notes().iter().map(|note| format!("\nnote: {}", printable(note))));
    let related = diagnostic.labels().iter().skip(1).map(|label| DiagnosticRelatedInformation {
        location: Location::new(document.uri.clone(), document.range(label.span)),
        message: printable(&label.text).into_owned(),
    });
    let is_error = diagnostic.is_error();
    lsp_types::Diagnostic {
        range: document.range(diagnostic.span().unwrap_or_default()),
        severity: Some(if is_error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        source: Some("scan".to_owned()),
        message,
        related_information: Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty()),
        ..lsp_types::Diagnostic::default()
    }
}

/// The fixes for the mistakes on these lines, so that the cursor need not be on the very word.
pub(super) fn quick_fixes(document: &Document, asked: Range) -> Vec<CodeActionOrCommand> {
    let action = |diagnostic: &Diagnostic| {
        let (fix, shown) = (diagnostic.fix()?, convert(document, diagnostic));
        if shown.range.end.line < asked.start.line || asked.end.line < shown.range.start.line {
            return None;
        }
        let quoted = |text: &str| format!("`{}`", printable(&shortened(text.trim(), 60)));
        let old = document.text().get(fix.span.range()).unwrap_or_default();
        let title = match (old, &*fix.replacement) {
            (old, "") => format!("Remove {}", quoted(old)),
            ("", new) => format!("Insert {}", quoted(new)),
            (_, new) => format!("Change to {}", quoted(new)),
        };
        let edit = TextEdit::new(document.range(fix.span), fix.replacement.clone());
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![shown]),
            edit: Some(WorkspaceEdit::new([(document.uri.clone(), vec![edit])].into())),
            is_preferred: Some(true),
            ..CodeAction::default()
        }))
    };
    document.diagnostics().iter().filter_map(action).collect()
}
