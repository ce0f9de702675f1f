//! Draws the banner above the canvas, for an error that keeps the picture out of date.

use super::ErrorSummary;
use super::layout::Layout;
use super::text::{self, Line};
use super::theme::ERROR;
use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::diagram::DrawTarget;

const MESSAGE: Color = Color::WHITE;
const DETAIL: Color = Color::rgb(255, 214, 210);
const MISTAKE: Color = Color::rgb(255, 225, 90);

pub(super) fn draw(screen: &mut Picture, layout: &Layout, error: &ErrorSummary) {
    screen.fill(layout.banner, ERROR);
    let inside = layout.banner.grown(-layout.font.width());
    text::draw_lines(screen, inside, layout.font, &lines(error, layout.banner_columns()));
}

pub(super) fn lines(error: &ErrorSummary, columns: usize) -> Vec<Line> {
    let heading = match &error.excerpt {
        Some(excerpt) => format!("Error on line {}: {}", excerpt.line, error.message),
        None => format!("Error: {}", error.message),
    };
    let mut lines = text::wrap(&heading, (columns, 3), MESSAGE);
    if let Some(excerpt) = &error.excerpt {
        // In a narrow window the start of the line is cut off, so that the error shows.
        let hidden =
            excerpt.highlight.end.min(excerpt.highlight.start + 12).saturating_sub(columns * 3 / 4);
        let slice = |from: usize, to: usize| {
            excerpt.text.chars().take(to).skip(from.max(hidden)).collect::<String>()
        };
        let (start, end) = (excerpt.highlight.start, excerpt.highlight.end);
        let before = Line::new("  ", DETAIL).append(slice(0, start), DETAIL);
        let carets = " ".repeat(before.columns()) + &"^".repeat(end - start);
        lines
            .push(before.append(slice(start, end), MISTAKE).append(slice(end, usize::MAX), DETAIL));
        lines.push(Line::new(carets, MISTAKE));
    }
    if let Some(hint) = &error.hint {
        lines.extend(text::wrap(&format!("Hint: {hint}"), (columns, 3), DETAIL));
    }
    if error.other_errors > 0 {
        lines.push(Line::new(format!("The terminal shows {} more.", error.other_errors), DETAIL));
    }
    lines
}
