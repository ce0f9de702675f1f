//! An open script, and places in it as the protocol counts them: lines and UTF-16 units from 0.

use std::cell::OnceCell;

use lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit};
use serde_json::{Value, json};

use super::workspace::Workspace;
use crate::base::limits;
use crate::base::span::Span;
use crate::editor::format::format;
use crate::lang::compile::{self, index::Index};
use crate::lang::diagnostic::{Diagnostic, Report};
use crate::lang::script::Script;
use crate::lang::source::Source;
use crate::lang::syntax;

pub(super) struct Document {
    /// Opaque: editors send some that no strict parser takes, and expect the same text back.
    pub uri: String,
    pub version: i32,
    source: Source,
    workspace: Workspace,
    report: OnceCell<Report>,
    parsed_text: OnceCell<String>,
    index: OnceCell<Index>,
}

impl Document {
    /// The source's name is the URI.
    pub fn new(source: Source, version: i32, workspace: Workspace) -> Self {
        let (report, parsed_text, index) = Default::default();
        Self {
            uri: source.name().to_owned(),
            version,
            source,
            workspace,
            report,
            parsed_text,
            index,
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

    pub fn has_used_files(&self) -> bool {
        self.report.get().is_some_and(|report| report.script().uses_files())
    }

    /// Drops what was worked out from the files as they were.
    pub fn forget(&mut self) {
        *self = Self::new(self.source.clone(), self.version, self.workspace.clone());
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    fn report(&self) -> &Report {
        self.report.get_or_init(|| match Script::compile(self.source.clone()) {
            Ok(script) => Report::new(script.source().clone(), script.warnings().to_vec()),
            Err(report) => report,
        })
    }

    /// The script with the files that it uses.
    pub fn linked(&self) -> &Source {
        self.report().script()
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.report().diagnostics()
    }

    /// The script's own text, as the grammar is given it.
    pub fn parsed_text(&self) -> &str {
        let text = Some(self.text()).filter(|text| text.len() <= limits::SCRIPT_BYTES);
        self.parsed_text.get_or_init(|| syntax::rejoin_words(text.unwrap_or_default()).into_owned())
    }

    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| index_of(self.linked(), None))
    }

    /// `None` if the script has errors, which the editor is showing already.
    pub fn formatting(&self) -> Option<Vec<TextEdit>> {
        let formatted = format(&self.source).ok()?;
        let whole = self.range(Span::new(0, self.text().len()));
        Some(Vec::from_iter((formatted != self.text()).then(|| TextEdit::new(whole, formatted))))
    }

    /// A place past the end of its line or of the text is that end.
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
        self.text()[line.clone()].find(is_past).map_or(line.end, |at| line.start + at)
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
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

/// Empty for a script that is over the limit.
pub(super) fn index_of(script: &Source, cursor: Option<usize>) -> Index {
    let fits = script.text().len() <= limits::SCRIPT_BYTES;
    if fits { compile::index_of(script, cursor) } else { Index::default() }
}
