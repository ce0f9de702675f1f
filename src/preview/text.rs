//! Lines of coloured text, fitted to a width.

use super::layout::line_height;
use super::theme::HIGHLIGHT;
use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::diagram::{Area, DrawTarget, Font};

#[derive(Clone, Default)]
pub(crate) struct Line {
    spans: Vec<Span>,
    pub background: Option<Color>,
    /// Whether a rule runs on from the text to the edge.
    is_ruled: bool,
}

/// A run of text in one style.
#[derive(Clone)]
struct Span {
    text: String,
    color: Color,
    background: Option<Color>,
}

impl Line {
    pub fn new(text: impl Into<String>, color: Color) -> Self {
        Self::default().append(text, color)
    }

    pub fn append(mut self, text: impl Into<String>, color: Color) -> Self {
        self.spans.push(Span { text: text.into(), color, background: None });
        self
    }

    /// Creates a line whose background lies behind its text only.
    pub fn badge(text: String, color: Color, background: Color) -> Self {
        Self { spans: vec![Span { text, color, background: Some(background) }], ..Self::default() }
    }

    pub fn with_rule(self) -> Self {
        Self { is_ruled: true, ..self }
    }

    pub fn with_background(self, background: Color) -> Self {
        Self { background: Some(background), ..self }
    }

    pub fn with_highlight(self) -> Self {
        self.with_background(HIGHLIGHT)
    }

    /// Returns this line, followed by another that starts at a column.
    pub fn append_at(self, column: usize, other: Self) -> Self {
        let padding = " ".repeat(column.saturating_sub(self.columns()));
        let mut line = self.append(padding, Color::TRANSPARENT);
        line.spans.extend(other.spans);
        line
    }

    pub fn text(&self) -> String {
        self.spans.iter().map(|span| span.text.as_str()).collect()
    }

    pub fn columns(&self) -> usize {
        self.text().chars().count()
    }

    /// Writes as much as fits across `area`, in the middle of its height.
    pub fn draw(&self, screen: &mut Picture, area: Area, font: Font) {
        if let Some(background) = self.background {
            let margin = font.width() / 2;
            screen.fill(
                Area { left: area.left - margin, right: area.right + margin, ..area },
                background,
            );
        }
        let (mut left, top) = (area.left, area.top + (area.height() - font.height()) / 2);
        for Span { text, color, background } in &self.spans {
            let text = truncate(text, columns_in(Area { left, ..area }, font));
            if let Some(background) = *background {
                let margin = font.width() / 3;
                let width = font.measure(&text);
                screen.fill(
                    Area::new(left - margin, top, width + 2 * margin, font.height()),
                    background,
                );
            }
            screen.write(left, top, &text, font, *color);
            left += font.measure(&text);
        }
        if self.is_ruled {
            let (left, top) = (left + font.width(), area.top + area.height() / 2);
            screen
                .fill(Area { left: left.min(area.right), top, bottom: top + 1, ..area }, HIGHLIGHT);
        }
    }
}

pub(super) fn columns_in(area: Area, font: Font) -> usize {
    (area.width() / font.width()) as usize
}

/// Writes lines down from the top of `area`, for as long as they fit.
pub(super) fn draw_lines(screen: &mut Picture, area: Area, font: Font, lines: &[Line]) {
    let line_height = line_height(font);
    for (index, line) in (0..area.height() / line_height).zip(lines) {
        line.draw(
            screen,
            Area::new(area.left, area.top + index * line_height, area.width(), line_height),
            font,
        );
    }
}

/// Cuts a text to `columns` characters, and ends it with "..." if any are lost.
pub(super) fn truncate(text: &str, columns: usize) -> String {
    if text.chars().nth(columns).is_none() {
        return text.to_owned();
    }
    text.chars().take(columns.saturating_sub(3)).chain("...".chars()).take(columns).collect()
}

/// Lays out words with `gap` between them, on at most `max_lines` lines.
pub(super) fn wrap_words<'a>(
    words: impl IntoIterator<Item = &'a str>,
    gap: &str,
    (columns, max_lines): (usize, usize),
    color: Color,
) -> Vec<Line> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        // One character too many is enough to make `truncate` show that text is lost.
        let word: String = word.chars().take(columns + 1).collect();
        let used = lines.last().map(|line| line.chars().count());
        let fits = used.is_some_and(|used| used + gap.len() + word.chars().count() <= columns);
        if !fits && lines.len() < max_lines {
            lines.push(word);
        } else if let Some(line) = lines.last_mut().filter(|_| used <= Some(columns)) {
            *line += gap;
            *line += &word;
        } else {
            break;
        }
    }
    lines.iter().map(|line| Line::new(truncate(line, columns), color)).collect()
}

pub(super) fn wrap(text: &str, size: (usize, usize), color: Color) -> Vec<Line> {
    // The font has no ellipsis, and hints are full of them.
    wrap_words(text.replace('…', "...").split_whitespace(), " ", size, color)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_wraps_at_spaces_and_shows_where_it_is_cut() {
        let wrap =
            |text, size| wrap(text, size, Color::BLACK).iter().map(Line::text).collect::<Vec<_>>();
        assert_eq!(wrap("one two\n  three", (7, 5)), ["one two", "three"]);
        assert_eq!(wrap("one two three four five", (9, 2)), ["one two", "three ..."]);
        assert_eq!(wrap("unbreakable word", (6, 2)), ["unb...", "word"]);
        assert_eq!(wrap("P, P, …", (9, 1)), ["P, P, ..."]);
        assert_eq!(wrap("no room", (6, 0)), [""; 0]);
    }
}
