//! An open script, and places in it as the protocol counts them: lines and UTF-16 units from 0.

use std::cell::OnceCell;

use lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit};
use serde_json::{Value, json};

use super::workspace::Workspace;
use crate::base::limits;
use crate::base::span::Span;
use crate::editor::format::format;
use crate::lang::compile::{self, index::SemanticIndex};
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::script::Script;
use crate::lang::source::Source;
use crate::lang::syntax;

pub(super) struct Document {
    /// The URI, unparsed: editors send some that no strict parser takes, and expect the same text
    /// back.
    pub uri: String,
    pub version: i32,
    source: Source,
    workspace: Workspace,
    report: OnceCell<Report>,
    parsed_text: OnceCell<String>,
    index: OnceCell<SemanticIndex>,
}

impl Document {
    /// Makes a document. The source's name is its URI.
    pub fn new(source: Source, version: i32, workspace: Workspace) -> Self {
        Self {
            uri: source.name().to_owned(),
            version,
            source,
            workspace,
            report: OnceCell::new(),
            parsed_text: OnceCell::new(),
            index: OnceCell::new(),
        }
    }

    pub fn changed(self, version: i32, change: TextDocumentContentChangeEvent) -> Self {
        let text = match change.range.map(|range| self.span(range).range()) {
            Some(old) => {
                [&self.text()[..old.start], &change.text, &self.text()[old.end..]].concat()
            }
            None => change.text,
        };
        Self::new(self.source.with_text(0, text), version, self.workspace)
    }

    pub fn has_imports(&self) -> bool {
        self.report.get().is_some_and(|report| report.script().has_imports())
    }

    /// Drops the cached results, which may depend on files that have changed.
    pub fn invalidate(&mut self) {
        *self = Self::new(self.source.clone(), self.version, self.workspace.clone());
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    fn report(&self) -> &Report {
        self.report.get_or_init(|| match Script::compile(self.source.clone()) {
            Ok(script) => {
                let mut warnings = script.warnings().to_vec();
                if is_too_long(self.text()) {
                    let message = "this script is too long for completion, hover and formatting";
                    warnings.push(Diagnostic::warning(message));
                }
                Report::new(script.source().clone(), warnings)
            }
            Err(report) => report,
        })
    }

    /// Returns the script with the files that it uses.
    pub fn linked(&self) -> &Source {
        self.report().script()
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.report().diagnostics()
    }

    /// Returns the script's own text, as the parser is given it, or nothing if it is too long.
    pub fn parsed_text(&self) -> &str {
        let text = || if is_too_long(self.text()) { "" } else { self.text() };
        self.parsed_text.get_or_init(|| syntax::rejoin_words(text()).into_owned())
    }

    pub fn index(&self) -> &SemanticIndex {
        self.index.get_or_init(|| semantic_index(self.linked(), None))
    }

    /// Returns the edits that format the script, or `None` if it has errors.
    pub fn formatting(&self) -> Option<Vec<TextEdit>> {
        let formatted = format(&self.source).ok()?;
        let whole = self.range(Span::new(0, self.text().len()));
        Some(if formatted == self.text() {
            Vec::new()
        } else {
            vec![TextEdit::new(whole, formatted)]
        })
    }

    /// Converts a position to a byte offset. One past the end of its line or of the text is that
    /// end.
    pub fn offset(&self, position: Position) -> usize {
        if position.line as usize >= self.source.line_of(self.source.text().len()) {
            return self.text().len();
        }
        let line = self.source.line_range(position.line as usize + 1);
        let mut units = 0;
        let is_past = |character: char| {
            units += character.len_utf16();
            units > position.character as usize
        };
        self.text()[line.clone()].find(is_past).map_or(line.end, |length| line.start + length)
    }

    pub fn span(&self, range: Range) -> Span {
        let start = self.offset(range.start);
        let end = self.offset(range.end);
        Span::new(start.min(end), start.max(end))
    }

    pub fn location(&self, span: Span) -> Value {
        let uri = match self.linked().number_at(span.range().start) {
            0 => self.uri.clone(),
            _ => self.workspace.uri_of(self.linked().locate(span.range().start).0),
        };
        json!({ "uri": uri, "range": self.range(span) })
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.range().start), self.position(span.range().end))
    }

    fn position(&self, offset: usize) -> Position {
        let (file, offset) = self.linked().locate(self.linked().boundary(offset));
        let line = file.line_of(offset);
        let bytes = file.line_range(line);
        let before = &file.text()[bytes.start..offset.min(bytes.end)];
        let units = if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
        Position::new(line as u32 - 1, units as u32)
    }
}

/// Returns the index of a script, which is empty if the script is over the size limit.
pub(super) fn semantic_index(script: &Source, cursor: Option<usize>) -> SemanticIndex {
    if is_too_long(script.text()) {
        return SemanticIndex::default();
    }
    compile::semantic_index(script, cursor)
}

/// Returns whether a script gets only diagnostics, since all else holds its whole tree or index.
fn is_too_long(text: &str) -> bool {
    text.len() > limits::SCRIPT_BYTES || syntax::oversized_script(text, "a script").is_some()
}
