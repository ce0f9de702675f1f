//! Errors and warnings for the editor, and their quick fixes.

use lsp_types::{CodeActionKind, CodeActionParams, DiagnosticSeverity, TextEdit};
use serde_json::{Value, json};

use super::client::Client;
use super::document::Document;
use crate::base::span::Span;
use crate::lang::diagnostic::{Diagnostic, printable, shortened};

pub(super) fn all(document: &Document, client: &Client) -> Vec<Value> {
    // An imported file's warnings are for when it is open itself.
    let is_wanted = |it: &&Diagnostic| it.is_error() || import_site(document, it).is_none();
    document
        .diagnostics()
        .iter()
        .filter(is_wanted)
        .map(|diagnostic| convert(document, diagnostic, client))
        .collect()
}

/// Returns the `use` at which to show a diagnostic that is in another file.
fn import_site(document: &Document, diagnostic: &Diagnostic) -> Option<Span> {
    document.linked().import_site(diagnostic.range()?.start)
}

fn convert(document: &Document, diagnostic: &Diagnostic, client: &Client) -> Value {
    let mut message = printable(diagnostic.message()).into_owned();
    let site = import_site(document, diagnostic);
    if let Some(range) = site.and(diagnostic.range()) {
        let (file, offset) = document.linked().locate(range.start);
        message =
            format!("on line {} of {}: {message}", file.line_of(offset), printable(file.path()));
    }
    let hint = if client.has_command { diagnostic.hint() } else { diagnostic.portable_hint() };
    if let Some(hint) = hint {
        message += &format!("\nhelp: {}", printable(hint));
    }
    message.extend(diagnostic.notes().iter().map(|note| format!("\nnote: {}", printable(note))));
    let severity =
        if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    let range = document.range(site.or(diagnostic.span()).unwrap_or_default());
    let mut shown =
        json!({ "range": range, "severity": severity, "source": "scan", "message": message });
    let shown_here = usize::from(site.is_none());
    if diagnostic.labels().len() > shown_here
        && client.has("/publishDiagnostics/relatedInformation")
    {
        let related = diagnostic.labels().iter().skip(shown_here).map(|label| {
            json!({ "location": document.location(label.span), "message": printable(&label.text) })
        });
        shown["relatedInformation"] = related.collect();
    }
    shown
}

/// Returns the fixes on the requested lines, so that the cursor need not be on the very word.
pub(super) fn quick_fixes(
    document: &Document,
    CodeActionParams { range: asked, context, .. }: CodeActionParams,
    client: &Client,
) -> Vec<Value> {
    // The empty kind holds every other.
    let kinds = [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY];
    let is_wanted = context.only.is_none_or(|only| only.iter().any(|kind| kinds.contains(kind)));
    if !is_wanted || !client.takes_quick_fixes() {
        return Vec::new();
    }
    let action = |diagnostic: &Diagnostic| {
        let fix = diagnostic.fix()?;
        let range = document.range(diagnostic.span().unwrap_or_default());
        if range.end.line < asked.start.line || asked.end.line < range.start.line {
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
        let mut action = json!({
            "title": title,
            "kind": CodeActionKind::QUICKFIX,
            "diagnostics": [convert(document, diagnostic, client)],
            "edit": { "changes": { &document.uri: [edit] } },
        });
        if client.has("/codeAction/isPreferredSupport") {
            action["isPreferred"] = true.into();
        }
        Some(action)
    };
    let in_document =
        document.diagnostics().iter().filter(|it| import_site(document, it).is_none());
    in_document.filter_map(action).collect()
}
