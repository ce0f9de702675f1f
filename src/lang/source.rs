//! The text of a script, and places in it.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::base::span::Span;
use crate::lang::files::{Files, Store};

/// A script's text, the name by which messages call it, and any files that it may read.
/// Clones are cheap.
#[derive(Clone, Debug)]
pub struct Source {
    contents: Arc<Contents>,
    /// Its own path among its files.
    path: Arc<str>,
    store: Arc<Store>,
}

#[derive(Debug)]
struct Contents {
    name: String,
    text: String,
    guessed: Option<Span>,
    /// Built on demand, as a script without mistakes never needs it.
    line_starts: OnceLock<Vec<usize>>,
}

/// A place in a script. Both numbers start at 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Source {
    /// A script from its text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::decoded(name.into(), text.into(), None)
    }

    pub(super) fn decoded(name: String, text: String, guessed: Option<Span>) -> Self {
        let contents = Arc::new(Contents { name, text, guessed, line_starts: OnceLock::new() });
        Self { contents, path: "".into(), store: Arc::default() }
    }

    /// Lets the script read `files`; without this it can read none. `path` is its own place among
    /// them, such as `lab/main.scan`, from which its names start. It may be empty.
    #[must_use]
    pub fn with_files(self, files: Arc<dyn Files>, path: &str) -> Self {
        Self { path: path.into(), store: Arc::new(Store::new(Some(files))), ..self }
    }

    /// The same script, with none of its files read yet.
    pub(super) fn afresh(self) -> Self {
        Self { store: Arc::new(Store::new(self.store.files())), ..self }
    }

    pub(super) fn store(&self) -> &Store {
        &self.store
    }

    /// The path of the file that holds a span.
    pub(super) fn path_at(&self, _: Span) -> &str {
        &self.path
    }

    /// The name for messages, usually a path.
    pub fn name(&self) -> &str {
        &self.contents.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.contents.text
    }

    /// The line and column of a byte offset into [`text`](Self::text).
    pub fn position(&self, offset: usize) -> Position {
        let offset = self.boundary(offset);
        let line = self.line_of(offset);
        let before = &self.text()[self.line_range(line).start..offset];
        Position { line, column: before.chars().count() + 1 }
    }

    /// The first letter that was read as Windows-1252, if the file was not Unicode.
    pub(super) fn guessed(&self) -> Option<Span> {
        self.contents.guessed
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text()[self.boundary(span.range().start)..self.boundary(span.range().end)]
    }

    /// The line, from 1, that holds a byte offset.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// The bytes of one of the lines, counted from 1, without its line end.
    pub(crate) fn line_range(&self, line: usize) -> Range<usize> {
        let start = self.line_starts()[line - 1];
        let next = self.line_starts().get(line).copied().unwrap_or(self.text().len());
        start..start + self.text()[start..next].trim_end_matches(['\n', '\r']).len()
    }

    /// The start of the character that holds a byte offset.
    pub(crate) fn boundary(&self, offset: usize) -> usize {
        let text = self.text();
        (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
    }

    fn line_starts(&self) -> &[usize] {
        self.contents.line_starts.get_or_init(|| {
            let bytes = self.text().as_bytes();
            let ends_line = |&at: &usize| {
                bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
            };
            let later = (0..bytes.len()).filter(ends_line).map(|at| at + 1);
            std::iter::once(0).chain(later).collect()
        })
    }
}

/// Zero-width spaces and their kin, and the soft hyphen.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_under_every_line_end() {
        let source = Source::new("", "a\r\nb\rπé x\n");
        assert_eq!(source.position(10), Position { line: 3, column: 4 });
        assert_eq!(source.position(12), Position { line: 4, column: 1 });
        assert_eq!([1, 2, 3].map(|line| source.line_range(line)), [0..1, 3..4, 5..11]);
    }
}
