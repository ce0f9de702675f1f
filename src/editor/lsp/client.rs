//! What the editor can show.

use lsp_types::{CompletionItemKind, Documentation, MarkupContent, MarkupKind};
use serde_json::{Value, json};

#[derive(Default)]
pub(super) struct Client {
    /// The editor's `textDocument` capabilities. One that declares none is sent everything.
    pub capabilities: Value,
    /// Whether the user has the `scan` command, so that a hint may name it and its flags.
    pub has_command: bool,
}

impl Client {
    /// Returns whether the capability at this JSON pointer is declared.
    pub fn has(&self, pointer: &str) -> bool {
        self.capabilities.is_null()
            || self.capabilities.pointer(pointer).is_some_and(|it| !it.is_null() && *it != false)
    }

    pub fn takes_quick_fixes(&self) -> bool {
        self.has("/codeAction/codeActionLiteralSupport")
    }

    pub fn hover(&self, markdown: String) -> MarkupContent {
        self.markup("/hover/contentFormat", markdown)
    }

    pub fn documentation(&self, markdown: String) -> Documentation {
        match self.markup("/completion/completionItem/documentationFormat", markdown) {
            MarkupContent { kind: MarkupKind::PlainText, value } => Documentation::String(value),
            content => Documentation::MarkupContent(content),
        }
    }

    /// Returns a completion kind that the client knows. One that lists no kinds knows only those of
    /// the protocol's first version.
    pub fn item_kind(&self, kind: CompletionItemKind) -> CompletionItemKind {
        let is_later =
            [CompletionItemKind::ENUM_MEMBER, CompletionItemKind::CONSTANT].contains(&kind);
        let is_known = !is_later || self.has("/completion/completionItemKind/valueSet");
        if is_known { kind } else { CompletionItemKind::VALUE }
    }

    fn markup(&self, formats: &str, markdown: String) -> MarkupContent {
        let formats = self.capabilities.pointer(formats).and_then(Value::as_array);
        if self.capabilities.is_null()
            || formats.and_then(|formats| formats.first()) == Some(&json!("markdown"))
        {
            return MarkupContent { kind: MarkupKind::Markdown, value: markdown };
        }
        let lines: Vec<_> = markdown.lines().filter(|line| !line.starts_with("```")).collect();
        MarkupContent { kind: MarkupKind::PlainText, value: lines.join("\n") }
    }
}
