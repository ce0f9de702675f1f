//! An error, cut down to what the window shows.

use std::ops::Range;

use crate::lang::diagnostic::Report;
use crate::lang::source::Source;

/// The characters of a long line that are kept before a mistake, and from its start.
const BEFORE: usize = 40;
const AFTER: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ErrorSummary {
    pub message: String,
    pub hint: Option<String>,
    /// What the terminal writes under the place.
    pub(super) label: Option<String>,
    pub(super) place: Option<Box<Place>>,
    /// How many more errors the terminal shows.
    pub(super) others: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Place {
    /// As in "3", or "3 of lines.scan".
    pub line: String,
    pub excerpt: String,
    /// The characters of `excerpt` that are at fault.
    pub marked: Range<usize>,
}

impl ErrorSummary {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), hint: None, label: None, place: None, others: 0 }
    }

    /// Enough lines for its banner, allowing for labels and for breaks between words.
    pub(super) fn line_count(&self, columns: usize) -> usize {
        let lines = |text: &String| ((text.chars().count() + 20) * 9 / 8).div_ceil(columns).min(3);
        let others = 2 * usize::from(self.place.is_some()) + usize::from(self.others > 0);
        lines(&self.message) + self.hint.as_ref().map_or(0, lines) + others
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
            place: error.range().map(|range| Box::new(Place::new(report.script(), range))),
            others: errors.count(),
        }
    }
}

impl Place {
    fn new(source: &Source, range: Range<usize>) -> Self {
        let cited = source.cite_briefly(source.line_at(range.start));
        let (source, start) = source.locate(range.start);
        let range = start..start + range.len();
        let line = source.line_of(source.boundary(range.start));
        let whole = source.line_range(line);
        let within = |offset: usize| source.boundary(offset).clamp(whole.start, whole.end);
        let (text, start, end) = (source.text(), within(range.start), within(range.end));
        let before = text[whole.start..start].trim_start();
        let kept = before.chars().rev().take(BEFORE).count();
        let from = before.char_indices().rev().take(BEFORE).last().map_or(0, |(at, _)| at);
        let after = text[start..whole.end].chars().take(AFTER);
        let length = text[start..end].chars().take(AFTER).count().max(1);
        Self {
            line: cited,
            excerpt: before[from..].chars().chain(after).collect(),
            marked: kept..kept + length,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_is_shortened_around_its_mistake() {
        let text = format!("first\n  {}oops{}\nlast", "é".repeat(500), "!".repeat(500));
        let start = text.find("oops").unwrap();
        let place = Place::new(&Source::new("", text), start..start + 4);
        assert_eq!((&*place.line, place.marked), ("2", 40..44));
        assert_eq!(place.excerpt, format!("{}oops{}", "é".repeat(40), "!".repeat(196)));
    }
}
