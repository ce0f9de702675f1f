//! The text of a script and of the files that it uses, and places in them.
//!
//! One offset says both which file and where: each imported file's offsets follow those of the one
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
    /// The script's own path among its files.
    path: Arc<str>,
    store: Arc<Store>,
    links: Arc<Links>,
}

#[derive(Debug)]
struct Contents {
    name: String,
    text: String,
    /// The first character that was read as Windows-1252, if the file was not Unicode.
    first_guessed_char: Option<Span>,
    /// The offset of each line. It is built on demand, as only messages and tools need it.
    line_starts: OnceLock<Vec<usize>>,
}

/// The files that a script's `use` statements name, directly or not.
#[derive(Clone, Debug, Default)]
pub(super) struct Links {
    pub imports: Vec<ImportedFile>,
    /// For each path, the file's number, or why it could not be read.
    numbers: HashMap<String, Result<usize, ReadError>>,
}

#[derive(Clone, Debug)]
pub(super) struct ImportedFile {
    pub source: Source,
    pub start: usize,
    /// The name in the script's own `use` that first leads to this file.
    import_site: Span,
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
    /// The file's number, as for `Source::file`.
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
        1 + self.imports.last().map_or(script.text().len(), |it| it.start + it.source.text().len())
    }

    pub fn add(&mut self, script: &Source, source: Source, named_at: Span) {
        let importer = self.imports.iter().rfind(|it| it.start <= named_at.range().start);
        let import_site = importer.map_or(named_at, |importer| importer.import_site);
        self.numbers.insert(source.path.to_string(), Ok(self.imports.len() + 1));
        self.imports.push(ImportedFile { source, start: self.next_start(script), import_site });
    }

    pub fn refuse(&mut self, path: String, refusal: ReadError) {
        self.numbers.insert(path, Err(refusal));
    }
}

impl Source {
    /// Makes a script from its text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::decoded(name.into(), text.into(), None)
    }

    pub(super) fn decoded(name: String, text: String, first_guessed_char: Option<Span>) -> Self {
        let contents =
            Arc::new(Contents { name, text, first_guessed_char, line_starts: OnceLock::new() });
        Self { contents, path: "".into(), store: Arc::default(), links: Arc::default() }
    }

    /// Lets the script read `files`; without this it can read none. `path` is its own place among
    /// them, such as `lab/main.scan`, from which its names start. It may be empty.
    #[must_use]
    pub fn with_files(self, files: Arc<dyn Files>, path: &str) -> Self {
        self.with_file_access(Ok(files)).at_path(path)
    }

    /// Returns the same script with other files, none of them read yet.
    pub(crate) fn with_file_access(&self, files: FileAccess) -> Self {
        Self { store: Arc::new(Store::new(files)), links: Arc::default(), ..self.clone() }
    }

    pub(super) fn at_path(self, path: &str) -> Self {
        Self { path: path.into(), ..self }
    }

    pub(super) fn with_links(self, links: Links) -> Self {
        Self { links: Arc::new(links), ..self }
    }

    /// Returns the same script, with another text for one of its files.
    pub(crate) fn with_text(&self, number: usize, text: String) -> Self {
        let mut script = self.clone();
        let mut links = (*self.links).clone();
        let file =
            number.checked_sub(1).map_or(&mut script, |index| &mut links.imports[index].source);
        let old = file.text().len();
        let new = text.len();
        file.contents = Self::new(file.name(), text).contents;
        links.imports[number..].iter_mut().for_each(|later| later.start = later.start + new - old);
        script.with_links(links)
    }

    /// Returns the name for messages, usually a path.
    pub fn name(&self) -> &str {
        &self.contents.name
    }

    /// Returns the decoded text.
    pub fn text(&self) -> &str {
        &self.contents.text
    }

    /// Returns a file by its number. File 0 is the script itself. The source of a
    /// [`Script`](crate::Script) or a [`Report`](crate::Report) also has the files that it uses,
    /// from 1.
    pub fn file(&self, number: usize) -> Option<&Self> {
        number
            .checked_sub(1)
            .map_or(Some(self), |index| Some(&self.links.imports.get(index)?.source))
    }

    /// Returns the file that holds a byte offset, and the offset into that file's text. Offsets
    /// past the script's own [`text`](Self::text) are in the files that it uses.
    pub fn locate(&self, offset: usize) -> (&Self, usize) {
        let imported = self.links.imports[..self.number_at(offset)].last();
        imported.map_or((self, offset), |imported| (&imported.source, offset - imported.start))
    }

    /// Returns the line and column of a byte offset, in the file that holds it.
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

    /// Resolves a file name that is written at `site` to a path.
    pub(super) fn path_named(&self, name: &str, site: Span) -> Result<String, ReadError> {
        self.store.files()?;
        Ok(path::resolve(self.locate(site.range().start).0.path(), name)?)
    }

    /// Returns the number of the file that holds a byte offset.
    pub(crate) fn number_at(&self, offset: usize) -> usize {
        self.links.imports.partition_point(|imported| imported.start <= offset)
    }

    /// Returns each file in order, with the offset at which it starts.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&Self, usize)> {
        [(self, 0)].into_iter().chain(self.links.imports.iter().map(|it| (&it.source, it.start)))
    }

    /// Returns the number of the file that a `use` at `site` names.
    pub(super) fn file_named(&self, name: &str, site: Span) -> Result<usize, ReadError> {
        // Every path but the script's own has been looked for.
        self.links.numbers.get(&self.path_named(name, site)?).cloned().unwrap_or(Ok(0))
    }

    /// Returns whether any `use` has named a file, even one that could not be read.
    pub(crate) fn has_imports(&self) -> bool {
        !self.links.numbers.is_empty()
    }

    /// Returns the name in the script's own `use` that leads to an offset in an imported file.
    pub(crate) fn import_site(&self, offset: usize) -> Option<Span> {
        Some(self.links.imports[..self.number_at(offset)].last()?.import_site)
    }

    /// Returns the text of all the files, which is what offsets point into.
    pub(crate) fn joined(&self) -> Cow<'_, str> {
        if self.links.imports.is_empty() {
            return self.text().into();
        }
        self.files().map(|(file, _)| file.text()).collect::<Vec<_>>().join("\n").into()
    }

    /// Returns the first character that was read as Windows-1252, if the file was not Unicode.
    pub(super) fn first_guessed_char(&self) -> Option<Span> {
        self.contents.first_guessed_char
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        let (file, start) = self.locate(span.range().start);
        &file.text()[file.own_boundary(start)..file.own_boundary(start + span.range().len())]
    }

    /// Returns the line, from 1, that holds a byte offset, in its own file.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        let (file, offset) = self.locate(offset);
        file.line_starts().partition_point(|&start| start <= offset)
    }

    pub(crate) fn line_at(&self, offset: usize) -> FileLine {
        FileLine { file: self.number_at(offset), line: self.line_of(offset) }
    }

    /// Names a line as "3", or in an imported file as "3 of lab/lines.scan". The result may hold
    /// control characters.
    pub(crate) fn cite(&self, FileLine { file, line }: FileLine) -> String {
        match self.file(file).filter(|_| file > 0) {
            Some(imported) => format!("{line} of {}", imported.name()),
            None => line.to_string(),
        }
    }

    /// Names a line as "3" or "3 of lines.scan", without the folders that lead to the script's
    /// files.
    pub(crate) fn cite_briefly(&self, FileLine { file, line }: FileLine) -> String {
        let imported = self.file(file).filter(|_| file > 0);
        imported
            .map_or_else(|| line.to_string(), |imported| format!("{line} of {}", imported.path()))
    }

    /// Returns the bytes of one of the script's own lines, counted from 1, without its line end.
    pub(crate) fn line_range(&self, line: usize) -> Range<usize> {
        let start = self.line_starts()[line - 1];
        let next = self.line_starts().get(line).copied().unwrap_or(self.text().len());
        start..start + self.text()[start..next].trim_end_matches(['\n', '\r']).len()
    }

    /// Returns the span of a line in any file, without its line end. It is empty if there is no
    /// such line.
    pub(crate) fn line_span(&self, FileLine { file, line }: FileLine) -> Span {
        let found = self.files().nth(file);
        let found = found.filter(|(file, _)| (1..=file.line_starts().len()).contains(&line));
        found.map_or_else(Span::default, |(file, start)| {
            Span::of(file.line_range(line)).moved(start)
        })
    }

    /// Returns the start of the character that holds a byte offset.
    pub(crate) fn boundary(&self, offset: usize) -> usize {
        let (file, within) = self.locate(offset);
        offset - within + file.own_boundary(within)
    }

    fn own_boundary(&self, offset: usize) -> usize {
        let text = self.text();
        (0..=offset.min(text.len())).rfind(|&byte| text.is_char_boundary(byte)).unwrap_or(0)
    }

    fn line_starts(&self) -> &[usize] {
        self.contents.line_starts.get_or_init(|| {
            let bytes = self.text().as_bytes();
            let ends_line = |&byte: &usize| {
                bytes[byte] == b'\n'
                    || (bytes[byte] == b'\r' && bytes.get(byte + 1) != Some(&b'\n'))
            };
            let later = (0..bytes.len()).filter(ends_line).map(|byte| byte + 1);
            std::iter::once(0).chain(later).collect()
        })
    }
}

/// Returns whether a character is a zero-width space or joiner, a direction mark or a soft hyphen.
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
