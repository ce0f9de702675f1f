//! The text of a script and of the files that it uses, and places in them.
//!
//! One offset says both which file and where: each used file's offsets follow those of the one
//! before, as if all were joined with a line end between.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::base::span::Span;
use crate::lang::files::{FileAccess, Files, ReadError, Store, path};

/// A script's text, the name by which messages call it, and any files that it may read.
/// Clones are cheap.
#[derive(Clone, Debug)]
pub struct Source {
    contents: Arc<Contents>,
    /// Its own path among its files.
    path: Arc<str>,
    store: Arc<Store>,
    links: Arc<Links>,
}

#[derive(Debug)]
struct Contents {
    name: String,
    text: String,
    guessed: Option<Span>,
    /// Built on demand, as a script without mistakes never needs it.
    line_starts: OnceLock<Vec<usize>>,
}

/// What came of the `use` statements of a script, and of the files that they name.
#[derive(Clone, Debug, Default)]
pub(super) struct Links {
    pub used: Vec<Used>,
    /// By path: the file's number, or why it has none.
    numbers: HashMap<String, Result<usize, ReadError>>,
}

#[derive(Clone, Debug)]
pub(super) struct Used {
    pub source: Source,
    pub start: usize,
    /// The name in the script's own `use` that first leads to it.
    reached_by: Span,
}

/// A place in a script. Both numbers start at 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

/// A line of one of a script's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FileLine {
    /// As for `Source::file`.
    pub file: usize,
    pub line: usize,
}

impl Links {
    pub fn count(&self) -> usize {
        self.numbers.len()
    }

    pub fn has(&self, path: &str) -> bool {
        self.numbers.contains_key(path)
    }

    pub fn next_start(&self, script: &Source) -> usize {
        1 + self.used.last().map_or(script.text().len(), |it| it.start + it.source.text().len())
    }

    pub fn add(&mut self, script: &Source, source: Source, named_at: Span) {
        let user = self.used.iter().rfind(|it| it.start <= named_at.range().start);
        let reached_by = user.map_or(named_at, |user| user.reached_by);
        self.numbers.insert(source.path.to_string(), Ok(self.used.len() + 1));
        self.used.push(Used { source, start: self.next_start(script), reached_by });
    }

    pub fn refuse(&mut self, path: String, refusal: ReadError) {
        self.numbers.insert(path, Err(refusal));
    }
}

impl Source {
    /// A script from its text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::decoded(name.into(), text.into(), None)
    }

    pub(super) fn decoded(name: String, text: String, guessed: Option<Span>) -> Self {
        let contents = Arc::new(Contents { name, text, guessed, line_starts: OnceLock::new() });
        Self { contents, path: "".into(), store: Arc::default(), links: Arc::default() }
    }

    /// Lets the script read `files`; without this it can read none. `path` is its own place among
    /// them, such as `lab/main.scan`, from which its names start. It may be empty.
    #[must_use]
    pub fn with_files(self, files: Arc<dyn Files>, path: &str) -> Self {
        self.with_file_access(Ok(files)).at_path(path)
    }

    /// The same script, with none of these files read yet.
    pub(crate) fn with_file_access(&self, files: FileAccess) -> Self {
        Self { store: Arc::new(Store::new(files)), links: Arc::default(), ..self.clone() }
    }

    pub(super) fn at_path(self, path: &str) -> Self {
        Self { path: path.into(), ..self }
    }

    pub(super) fn with_links(self, links: Links) -> Self {
        Self { links: Arc::new(links), ..self }
    }

    /// The same files, with another text for one of them.
    pub(crate) fn with_text(&self, number: usize, text: String) -> Self {
        let (mut script, mut links) = (self.clone(), (*self.links).clone());
        let file = number.checked_sub(1).map_or(&mut script, |at| &mut links.used[at].source);
        let (old, new) = (file.text().len(), text.len());
        file.contents = Self::new(file.name(), text).contents;
        links.used[number..].iter_mut().for_each(|later| later.start = later.start + new - old);
        script.with_links(links)
    }

    /// The name for messages, usually a path.
    pub fn name(&self) -> &str {
        &self.contents.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.contents.text
    }

    /// File 0 is the script itself. The source of a [`Script`](crate::Script) or a
    /// [`Report`](crate::Report) also has the files that it uses, from 1.
    pub fn file(&self, number: usize) -> Option<&Self> {
        number.checked_sub(1).map_or(Some(self), |at| Some(&self.links.used.get(at)?.source))
    }

    /// The file that holds a byte offset, and the offset into that file's text. Those past the
    /// script's own [`text`](Self::text) are in the files that it uses.
    pub fn locate(&self, offset: usize) -> (&Self, usize) {
        let used = self.links.used[..self.number_at(offset)].last();
        used.map_or((self, offset), |used| (&used.source, offset - used.start))
    }

    /// The line and column of a byte offset, in the file that holds it.
    pub fn position(&self, offset: usize) -> Position {
        let (file, offset) = self.locate(self.boundary(offset));
        let line = file.line_of(offset);
        let before = &file.text()[file.line_range(line).start..offset];
        Position { line, column: before.chars().count() + 1 }
    }

    pub(crate) fn store(&self) -> &Store {
        &self.store
    }

    pub(crate) fn path(&self) -> &str {
        &self.path
    }

    /// The path that a name means, in the file that holds `site`.
    pub(super) fn path_named(&self, name: &str, site: Span) -> Result<String, ReadError> {
        self.store.files()?;
        Ok(path::resolve(self.locate(site.range().start).0.path(), name)?)
    }

    /// The number of the file that holds a byte offset.
    pub(crate) fn number_at(&self, offset: usize) -> usize {
        self.links.used.partition_point(|used| used.start <= offset)
    }

    /// Each file in order, with the offset at which it starts.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&Self, usize)> {
        [(self, 0)].into_iter().chain(self.links.used.iter().map(|it| (&it.source, it.start)))
    }

    /// The number of the file that a `use` at `site` names.
    pub(super) fn file_named(&self, name: &str, site: Span) -> Result<usize, ReadError> {
        // Every path but the script's own has been looked for.
        self.links.numbers.get(&self.path_named(name, site)?).cloned().unwrap_or(Ok(0))
    }

    /// Whether any `use` has named a file, whatever came of it.
    pub(crate) fn uses_files(&self) -> bool {
        !self.links.numbers.is_empty()
    }

    /// For an offset in a used file: the name in the script's own `use` that leads there.
    pub(crate) fn reached_by(&self, offset: usize) -> Option<Span> {
        Some(self.links.used[..self.number_at(offset)].last()?.reached_by)
    }

    /// The text that offsets point into.
    pub(crate) fn joined(&self) -> Cow<'_, str> {
        if self.links.used.is_empty() {
            return self.text().into();
        }
        self.files().map(|(file, _)| file.text()).collect::<Vec<_>>().join("\n").into()
    }

    /// The first letter that was read as Windows-1252, if the file was not Unicode.
    pub(super) fn guessed(&self) -> Option<Span> {
        self.contents.guessed
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        let (file, start) = self.locate(span.range().start);
        &file.text()[file.own_boundary(start)..file.own_boundary(start + span.range().len())]
    }

    /// The line, from 1, that holds a byte offset, in its own file.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        let (file, offset) = self.locate(offset);
        file.line_starts().partition_point(|&start| start <= offset)
    }

    pub(crate) fn line_at(&self, offset: usize) -> FileLine {
        FileLine { file: self.number_at(offset), line: self.line_of(offset) }
    }

    /// As in "3", or in a used file "3 of lines.scan". It may hold control characters.
    pub(crate) fn cite(&self, FileLine { file, line }: FileLine) -> String {
        match self.file(file).filter(|_| file > 0) {
            Some(used) => format!("{line} of {}", used.name()),
            None => line.to_string(),
        }
    }

    /// Like `cite`, but without the folders that lead to the script's files.
    pub(crate) fn cite_briefly(&self, FileLine { file, line }: FileLine) -> String {
        let used = self.file(file).filter(|_| file > 0);
        used.map_or_else(|| line.to_string(), |used| format!("{line} of {}", used.path()))
    }

    /// The bytes of one of the script's own lines, counted from 1, without its line end.
    pub(crate) fn line_range(&self, line: usize) -> Range<usize> {
        let start = self.line_starts()[line - 1];
        let next = self.line_starts().get(line).copied().unwrap_or(self.text().len());
        start..start + self.text()[start..next].trim_end_matches(['\n', '\r']).len()
    }

    /// Like `line_range`, for any file. It is empty if there is no such line.
    pub(crate) fn line_span(&self, FileLine { file, line }: FileLine) -> Span {
        let found = self.files().nth(file);
        let found = found.filter(|(file, _)| (1..=file.line_starts().len()).contains(&line));
        found.map_or_else(Span::default, |(file, start)| {
            Span::of(file.line_range(line)).moved(start)
        })
    }

    /// The start of the character that holds a byte offset.
    pub(crate) fn boundary(&self, offset: usize) -> usize {
        let (file, within) = self.locate(offset);
        offset - within + file.own_boundary(within)
    }

    fn own_boundary(&self, offset: usize) -> usize {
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
