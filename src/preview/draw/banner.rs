//! An error, above the canvas.

use super::FAULT;
use super::text::{self, Line};
use crate::base::color::Color;
use crate::base::picture::Picture;
use crate::diagram::Page;
use crate::preview::ErrorSummary;
use crate::preview::layout::Layout;

const MESSAGE: Color = Color::WHITE;
const DETAIL: Color = Color::rgb(255, 214, 210);
const MISTAKE: Color = Color::rgb(255, 225, 90);

pub(super) fn draw(screen: &mut Picture, layout: &Layout, problem: &ErrorSummary) {
    let (lettering, margin) = (layout.lettering, layout.lettering.width());
    let banner = layout.banner;
    let lines = lines(problem, text::columns_in(banner.grown(-margin), lettering));
    screen.fill(banner, FAULT);
    text::draw_lines(screen, banner.grown(-margin), lettering, &lines);
}

fn lines(problem: &ErrorSummary, columns: usize) -> Vec<Line> {
    let heading = match &problem.place {
        Some(place) => format!("Error on line {}: {}", place.line, problem.message),
        None => format!("Error: {}", problem.message),
    };
    let mut lines = text::wrapped(&heading, (columns, 3), MESSAGE);
    if let Some(place) = &problem.place {
        // In a narrow window the start of the line gives way to the mistake.
        let hidden = place.marked.end.min(place.marked.start + 12).saturating_sub(columns * 3 / 4);
        let part = |from: usize, to: usize| {
            place.excerpt.chars().take(to).skip(from.max(hidden)).collect::<String>()
        };
        let (start, end) = (place.marked.start, place.marked.end);
        let before = Line::new("  ", DETAIL).and(part(0, start), DETAIL);
        let carets = " ".repeat(before.columns()) + &"^".repeat(end - start);
        lines.push(before.and(part(start, end), MISTAKE).and(part(end, usize::MAX), DETAIL));
        lines.push(Line::new(carets, MISTAKE));
    }
    if let Some(hint) = &problem.hint {
        lines.extend(text::wrapped(&format!("Hint: {hint}"), (columns, 3), DETAIL));
    }
    if problem.others > 0 {
        lines.push(Line::new(format!("The terminal shows {} more.", problem.others), DETAIL));
    }
    lines
}
