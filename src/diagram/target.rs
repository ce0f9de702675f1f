//! The target on which grids and labels are drawn: a picture, or an SVG document.

use super::font::Font;
use super::viewport::Area;
use crate::base::color::Color;
use crate::base::picture::Picture;

/// A target on which rectangles and text can be drawn, in dots.
pub(crate) trait DrawTarget {
    fn fill(&mut self, area: Area, color: Color);

    /// Draws one line of text, from its top left corner.
    fn write(&mut self, left: i64, top: i64, text: &str, font: Font, color: Color) {
        font.rasterize(left, top, text, &mut |dot| self.fill(dot, color));
    }

    /// Draws a border just inside `area`.
    fn border(&mut self, area: Area, thickness: i64, color: Color) {
        let inner = area.grown(-thickness);
        self.fill(Area { bottom: inner.top, ..area }, color);
        self.fill(Area { top: inner.bottom, ..area }, color);
        self.fill(Area { left: area.left, right: inner.left, ..inner }, color);
        self.fill(Area { left: inner.right, right: area.right, ..inner }, color);
    }
}

impl DrawTarget for Picture {
    fn fill(&mut self, area: Area, color: Color) {
        for row in rows_in(self, area) {
            if color.is_opaque() {
                row.fill(color);
            } else {
                row.iter_mut().for_each(|dot| *dot = color.over(*dot));
            }
        }
    }
}

/// Returns the rows of the part of `area` that lies on a picture.
pub(super) fn rows_in(target: &mut Picture, area: Area) -> impl Iterator<Item = &mut [Color]> {
    let area = Some(area.intersection(Area::of(target))).filter(|area| !area.is_empty());
    let area = area.unwrap_or_default();
    let width = target.width().max(1) as usize;
    let rows = target.pixels_mut().chunks_exact_mut(width).skip(area.top as usize);
    let rows = rows.take(area.height() as usize);
    rows.map(move |row| &mut row[area.left as usize..area.right as usize])
}
