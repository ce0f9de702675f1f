//! Draws the list of keys.

use crate::base::picture::Picture;
use crate::diagram::{Area, DrawTarget, Font};
use crate::preview::action::KEYS;
use crate::preview::layout::{Layout, line_height};
use crate::preview::text::{self, Line};
use crate::preview::theme::{ACCENT, BRIGHT, CHROME, DIM};

pub(super) fn draw(screen: &mut Picture, layout: &Layout) {
    let entry = |&(keys, action): &(&str, &str)| {
        Line::new(format!("{keys:>12}  "), ACCENT).append(action, BRIGHT)
    };
    let mut lines =
        KEYS.map(|group| group.iter().map(entry).collect::<Vec<_>>()).join(&Line::default());
    let columns = lines.iter().map(Line::columns).max().unwrap_or(0) as i64;

    let window = Area::of(screen);
    let tallest = (window.height() * 8 / 9 / (lines.len() as i64 + 2)).min(layout.font.height());
    let font = Font::of_height(tallest);
    let line_height = line_height(font);
    if (lines.len() as i64 + 2) * line_height > window.height() {
        lines.retain(|line| line.columns() > 0);
    }
    let (width, height) = (columns * font.width(), lines.len() as i64 * line_height);
    let (left, top) = ((window.right - width) / 2, (window.bottom - height) / 2);
    let list = Area::new(left.max(0), top.max(0), width, height);
    screen.fill(list.grown(line_height), CHROME);
    screen.border(list.grown(line_height), 1, DIM);
    text::draw_lines(screen, list, font, &lines);
}
