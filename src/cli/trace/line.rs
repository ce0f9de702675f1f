//! Parses `--line`, which may name an imported file, and lists lines in the same form.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;

use crate::cli::Failure;
use crate::lang::source::{FileLine, Source};
use crate::lang::vocabulary::list_of;
use crate::trace::MAX_OTHER_LINES;

/// The value of `--line`, as it was typed.
#[derive(Clone)]
pub(super) struct ChosenLine {
    file: Option<String>,
    line: usize,
}

impl ChosenLine {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let (file, line) = text.rsplit_once(':').map_or((None, text), |(a, b)| (Some(a), b));
        let line = line.parse().map(NonZeroUsize::get);
        let line = line.map_err(|_| "give a line's number; the first line is 1")?;
        Ok(Self { file: file.map(|name| name.replace('\\', "/")), line })
    }

    /// Finds the line among a script's files. A file is matched by its whole name, or else its last
    /// parts.
    pub fn resolve(&self, source: &Source) -> Result<FileLine, Failure> {
        let Some(typed) = &self.file else { return Ok(FileLine { file: 0, line: self.line }) };
        let names = || source.files().map(|(file, _)| file.name().replace('\\', "/"));
        let ending = format!("/{}", typed.trim_start_matches("./"));
        let file = (names().position(|name| name == *typed))
            .or_else(|| names().position(|name| format!("/{name}").ends_with(&ending)));
        file.map(|file| FileLine { file, line: self.line }).ok_or_else(|| {
            let all = list_of(source.files().map(|(file, _)| file.name()), "or");
            Failure::new(format!("`{}` does not use `{typed}`", source.name()))
                .with_hint(format!("`--line` can name {all}"))
        })
    }
}

/// Lists lines as in "2, 5 or lines.scan:7". Returns `None` if there are none.
pub(super) fn list_lines(lines: &BTreeSet<FileLine>, source: &Source) -> Option<String> {
    let typed = |&FileLine { file, line }: &FileLine| match source.file(file).filter(|_| file > 0) {
        Some(file) => format!("{}:{line}", file.name()),
        None => line.to_string(),
    };
    let mut lines: Vec<_> = lines.iter().take(MAX_OTHER_LINES).map(typed).collect();
    let last = lines.pop()?;
    Some(if lines.is_empty() { last } else { format!("{} or {last}", lines.join(", ")) })
}
