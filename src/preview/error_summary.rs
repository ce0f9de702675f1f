//! An error, cut down to what the window shows.

use std::ops::Range;

use crate::lang::diagnostic::Report;
use crate::lang::source::Source;

/// How many characters of a long line are kept before an error, and from its start on.
const CHARACTERS_BEFORE: usize = 40;
const CHARACTERS_AFTER: usize = 200;

/// A report's first error, with as much as the window shows of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ErrorSummary {
    pub message: String,
    pub hint: Option<String>,
    /// The text that the terminal writes under the place of the error.
    pub(super) label: Option<String>,
    pub(super) excerpt: Option<Box<Excerpt>>,
    /// How many more errors the terminal shows.
    pub(super) other_errors: usize,
}

/// The part of a source line that holds an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Excerpt {
    /// The line number, as in "3" or "3 of lines.scan".
    pub line: String,
    pub text: String,
    /// The characters of `text` that are at fault.
    pub highlight: Range<usize>,
}

impl ErrorSummary {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), hint: None, label: None, excerpt: None, other_errors: 0 }
    }
}

impl From<&Report> for ErrorSummary {
    fn from(report: &Report) -> Self {
        let mut errors = report.diagnostics().iter().filter(|diagnostic| diagnostic.is_error());
        let Some(error) = errors.next() else { return Self::new("the script did not run") };
        Self {
            message: error.message().to_owned(),
            hint: error.hint().map(str::to_owned),
            label: error.labels().first().map(|label| label.text.clone()),
            excerpt: error.range().map(|range| Box::new(Excerpt::new(report.script(), range))),
            other_errors: errors.count(),
        }
    }
}

impl Excerpt {
    fn new(source: &Source, range: Range<usize>) -> Self {
        let cited = source.cite_briefly(source.line_at(range.start));
        let (source, start) = source.locate(range.start);
        let range = start..start + range.len();
        let line = source.line_of(source.boundary(range.start));
        let line = source.line_range(line);
        let [start, end] =
            [range.start, range.end].map(|it| source.boundary(it).clamp(line.start, line.end));
        let before = source.text()[line.start..start].trim_start().chars();
        let count_before = before.clone().count();
        let kept = count_before.min(CHARACTERS_BEFORE);
        let after = source.text()[start..line.end].chars().take(CHARACTERS_AFTER);
        let length = source.text()[start..end].chars().take(CHARACTERS_AFTER).count().max(1);
        Self {
            line: cited,
            text: before.skip(count_before - kept).chain(after).collect(),
            highlight: kept..kept + length,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_is_shortened_around_its_mistake() {
        let source_text = format!("first\n  {}oops{}\nlast", "é".repeat(500), "!".repeat(500));
        let start = source_text.find("oops").unwrap();
        let excerpt = Excerpt::new(&Source::new("", source_text), start..start + 4);
        assert_eq!((&*excerpt.line, excerpt.highlight), ("2", 40..44));
        assert_eq!(excerpt.text, format!("{}oops{}", "é".repeat(40), "!".repeat(196)));
    }
}
