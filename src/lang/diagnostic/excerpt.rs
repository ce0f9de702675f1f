//! The few lines of a script that a diagnostic shows.
//!
//! miette prints lines whole and raw, and counts columns in bytes, so it gets this small, clean
//! copy in place of the script.

use std::collections::BTreeSet;
use std::ops::Range;

use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use super::Label;
use super::printable::{printable, visible_char};
use crate::base::span::Span;
use crate::lang::source::{FileLine, Source, is_invisible};

/// How many characters of a long line are shown before its label.
const MAX_BEFORE_LABEL: usize = 40;
/// How many characters of a line are shown in all.
const MAX_WIDTH: usize = 110;

pub(super) struct Excerpt {
    text: String,
    lines: Vec<Line>,
    pub labels: Vec<LabeledSpan>,
    /// The script's column for each label.
    columns: Vec<usize>,
}

struct Line {
    number: FileLine,
    file_name: String,
    /// The line's range in the excerpt's text, with its line end.
    bytes: Range<usize>,
}

impl Excerpt {
    pub fn new(source: &Source, labels: &[Label]) -> Self {
        let mut excerpt = Self {
            text: String::new(),
            lines: Vec::new(),
            labels: Vec::new(),
            columns: Vec::new(),
        };
        let line_of = |label: &Label| source.line_at(label.span.range().start);
        // The line above a label helps to find the place, unless it is empty.
        let above = labels
            .iter()
            .map(line_of)
            .map(|number| FileLine { line: number.line - 1, ..number })
            .filter(|&number| !source.line_span(number).range().is_empty());
        let numbers: BTreeSet<FileLine> = labels.iter().map(line_of).chain(above).collect();
        for number in numbers {
            let on_line: Vec<_> =
                labels.iter().enumerate().filter(|(_, label)| line_of(label) == number).collect();
            excerpt.add_line(source, number, &on_line);
        }
        excerpt
    }

    fn add_line(&mut self, source: &Source, number: FileLine, labels: &[(usize, &Label)]) {
        let line = source.line_span(number).range();
        let start = self.text.len();
        let part = |bytes| source.slice(Span::of(bytes));
        let focus = labels
            .first()
            .map_or(line.start, |(_, label)| source.boundary(label.span.range().start));
        let is_long = part(line.clone()).chars().nth(MAX_WIDTH).is_some();
        let lead = part(line.start..focus.min(line.end))
            .char_indices()
            .nth_back(MAX_BEFORE_LABEL)
            .filter(|_| is_long);
        let first = line.start + lead.map_or(0, |(offset, _)| offset);
        if first > line.start {
            self.text.push('…');
        }
        // For each character kept: its offset in the script, and in the excerpt.
        let mut offsets = Vec::new();
        let mut characters = part(first..line.end).char_indices();
        for (offset, character) in characters.by_ref().take(MAX_WIDTH) {
            offsets.push((first + offset, self.text.len()));
            match character {
                '\t' => self.text.push_str("    "),
                _ if is_invisible(character) => {}
                _ => self.text.push(visible_char(character)),
            }
        }
        let end = self.text.len();
        // A label at the very end of the line needs something to stand under.
        self.text.push_str(if characters.next().is_some() { "…\n" } else { " \n" });
        let file_name = printable(source.locate(line.start).0.name()).into_owned();
        self.lines.push(Line { number, file_name, bytes: start..self.text.len() });
        let excerpt_offset = |offset: usize| {
            offsets.iter().find(|&&(in_script, _)| in_script >= offset).map_or(end, |pair| pair.1)
        };
        for &(index, label) in labels {
            let from = excerpt_offset(label.span.range().start);
            let to = excerpt_offset(label.span.range().end);
            let text = Some(printable(&label.text).into_owned());
            let span = from..to.max(from);
            self.columns.push(source.position(label.span.range().start).column);
            self.labels.push(match index {
                0 => LabeledSpan::new_primary_with_span(text, span),
                _ => LabeledSpan::new_with_span(text, span),
            });
        }
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let line_holding = |offset: usize| {
            self.lines
                .iter()
                .position(|line| line.bytes.contains(&offset))
                .ok_or(MietteError::OutOfBounds)
        };
        let mut first = line_holding(span.offset())?;
        let last = line_holding(span.offset() + span.len())?;
        let is_next = |index: usize| {
            let above = self.lines[index - 1].number;
            self.lines[index].number == FileLine { line: above.line + 1, ..above }
        };
        if lines_before > 0 && first > 0 && is_next(first) {
            first -= 1;
        }
        // Lines that are apart in the script must not be shown as one run.
        if !(first + 1..=last).all(is_next) {
            return Err(MietteError::OutOfBounds);
        }
        let label = self.labels.iter().position(|label| label.offset() == span.offset());
        let column = label.filter(|_| lines_before == 0).map_or(0, |index| self.columns[index] - 1);
        let bytes = self.lines[first].bytes.start..self.lines[last].bytes.end;
        let data = self.text[bytes.clone()].as_bytes();
        let line = self.lines[first].number.line - 1;
        let count = last - first + 1;
        Ok(Box::new(MietteSpanContents::new_named(
            self.lines[first].file_name.clone(),
            data,
            bytes.into(),
            line,
            column,
            count,
        )))
    }
}
