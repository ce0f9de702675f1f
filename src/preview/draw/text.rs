//! Lines of coloured text, fitted to a width.

use super::HIGHLIGHT;
use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::diagram::{Area, DrawTarget, Font};
use crate::preview::layout::line_height;

#[derive(Clone, Default)]
pub(crate) struct Line {
    /// The runs of text, each with its colour and perhaps a background.
    spans: Vec<(String, Color, Option<Color>)>,
    pub background: Option<Color>,
    /// Whether a rule runs on from the text to the edge.
    is_ruled: bool,
}

impl Line {
    pub fn new(text: impl Into<String>, color: Color) -> Self {
        Self::default().and(text, color)
    }

    pub fn and(mut self, text: impl Into<String>, color: Color) -> Self {
        self.spans.push((text.into(), color, None));
        self
    }

    pub fn with_background(mut self, text: String, color: Color, behind: Color) -> Self {
        self.spans.push((text, color, Some(behind)));
        self
    }

    pub fn ruled(self) -> Self {
        Self { is_ruled: true, ..self }
    }

    pub fn on(self, background: Color) -> Self {
        Self { background: Some(background), ..self }
    }

    pub fn highlighted(self) -> Self {
        self.on(HIGHLIGHT)
    }

    /// Returns this line, followed by another that starts at a column.
    pub fn beside(&self, column: usize, other: Self) -> Self {
        let mut line =
            self.clone().and(" ".repeat(column.saturating_sub(self.columns())), HIGHLIGHT);
        line.spans.extend(other.spans);
        line
    }

    pub fn text(&self) -> String {
        self.spans.iter().map(|(text, ..)| text.as_str()).collect()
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
        for (text, color, behind) in &self.spans {
            let text = shortened(text, columns_in(Area { left, ..area }, font));
            if let Some(behind) = *behind {
                let margin = font.width() / 3;
                let width = font.measure(&text);
                screen
                    .fill(Area::new(left - margin, top, width + 2 * margin, font.height()), behind);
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
pub(super) fn shortened(text: &str, columns: usize) -> String {
    if text.chars().nth(columns).is_none() {
        return text.to_owned();
    }
    text.chars().take(columns.saturating_sub(3)).chain("...".chars()).take(columns).collect()
}

/// Lays out words with `gap` between them, on at most `max_lines` lines.
pub(super) fn flowed<'a>(
    words: impl IntoIterator<Item = &'a str>,
    gap: &str,
    (columns, max_lines): (usize, usize),
    color: Color,
) -> Vec<Line> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        let is_last = lines.len() >= max_lines;
        let length = word.chars().take(columns + 1).count();
        match lines.last_mut() {
            Some(line) if line.chars().nth(columns).is_some() && is_last => break,
            Some(line) if is_last || line.chars().count() + gap.len() + length <= columns => {
                line.extend(gap.chars().chain(word.chars().take(columns + 1)));
            }
            _ if is_last => break,
            _ => lines.push(word.chars().take(columns + 1).collect()),
        }
    }
    lines.iter().map(|line| Line::new(shortened(line, columns), color)).collect()
}

pub(super) fn wrapped(text: &str, size: (usize, usize), color: Color) -> Vec<Line> {
    // The font has no ellipsis, and hints are full of them.
    flowed(text.replace('…', "...").split_whitespace(), " ", size, color)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_wraps_at_spaces_and_shows_where_it_is_cut() {
        let wrap = |text, size| {
            wrapped(text, size, Color::BLACK).iter().map(Line::text).collect::<Vec<_>>()
        };
        assert_eq!(wrap("one two\n  three", (7, 5)), ["one two", "three"]);
        assert_eq!(wrap("one two three four five", (9, 2)), ["one two", "three ..."]);
        assert_eq!(wrap("unbreakable word", (6, 2)), ["unb...", "word"]);
        assert_eq!(wrap("P, P, …", (9, 1)), ["P, P, ..."]);
        assert_eq!(wrap("no room", (6, 0)), [""; 0]);
    }
}
