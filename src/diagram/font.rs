//! Draws the text of labels and of the window, in the bitmap font.

use super::viewport::Area;
use crate::render::text::font::bitmap::Face;

/// The heights of the faces that read best, each with its scale factor, shortest first.
const SIZES: [(u32, i64); 9] =
    [(12, 1), (13, 1), (15, 1), (20, 1), (13, 2), (14, 2), (20, 2), (20, 3), (20, 4)];

/// A monospaced bitmap face at a whole scale factor.
#[derive(Clone, Copy)]
pub(crate) struct Font {
    face: &'static Face,
    zoom: i64,
}

impl Font {
    /// Returns the largest font that is at most `height` dots high, or else the smallest.
    pub fn of_height(height: i64) -> Self {
        let fitting = SIZES.into_iter().rfind(|&(face, zoom)| i64::from(face) * zoom <= height);
        let (face, zoom) = fitting.unwrap_or(SIZES[0]);
        Self { face: Face::of_height(face), zoom }
    }

    pub fn width(self) -> i64 {
        i64::from(self.face.width) * self.zoom
    }

    pub fn height(self) -> i64 {
        i64::from(self.face.height) * self.zoom
    }

    /// Returns the width of a line of text, in dots.
    pub fn measure(self, text: &str) -> i64 {
        text.chars().count() as i64 * self.width()
    }

    /// Visits the rectangles of dots that make up a line of text.
    pub(super) fn rasterize(self, left: i64, top: i64, text: &str, visit: &mut dyn FnMut(Area)) {
        let small = Self { face: Face::of_height(self.face.height * 7 / 10), ..self };
        let eighth = self.height() / 8;
        let subscript_offset = self.height() - small.height() + self.zoom;
        for (left, character) in (left..).step_by(self.width() as usize).zip(text.chars()) {
            let mut put = |font: Self, character, down: i64| {
                font.glyph(left, top + down, character, visit);
            };
            // The font has few mathematical symbols, so they are composed from other glyphs.
            match character {
                '₀'..='₉' => put(
                    small,
                    char::from(b'0' + (character as u32 - '₀' as u32) as u8),
                    subscript_offset,
                ),
                'ⁿ' => put(small, 'n', -eighth),
                '⁻' => put(small, '-', -eighth),
                '≤' | '≥' => {
                    put(small, if character == '≤' { '<' } else { '>' }, 0);
                    put(self, '_', -eighth);
                }
                '≠' => ['=', '/'].into_iter().for_each(|part| put(self, part, 0)),
                '∞' => {
                    let half = small.width() * 2 / 3;
                    for left in [left - half / 3, left + half * 2 / 3] {
                        small.glyph(left, top + eighth / 2, 'o', visit);
                    }
                }
                '√' => self.radical(left, top, visit),
                _ => put(self, substitute(character), 0),
            }
        }
    }

    /// Draws a square root sign, with a bar over the next character.
    fn radical(self, left: i64, top: i64, visit: &mut dyn FnMut(Area)) {
        let (width, height, zoom) = (self.width(), self.height() * 3 / 4, self.zoom);
        for rise in 0..=height {
            let y = top + height - rise;
            visit(Area::new(left + width / 3 + rise * width / (2 * height), y, zoom, zoom));
            if rise < height / 2 {
                visit(Area::new(left + width / 3 - rise * width / (2 * height), y, zoom, zoom));
            }
        }
        visit(Area::new(left + width * 5 / 6, top, width * 7 / 6, zoom));
    }

    fn glyph(self, left: i64, top: i64, character: char, visit: &mut dyn FnMut(Area)) {
        let glyph = self.face.glyph(character);
        let zoom = self.zoom;
        for row in 0..self.face.height {
            for (first, last) in glyph.runs(row) {
                let (x, y) = (left + first * zoom, top + i64::from(row) * zoom);
                visit(Area::new(x, y, (last - first + 1) * zoom, zoom));
            }
        }
    }
}

/// Returns a similar character for one that the font lacks.
fn substitute(character: char) -> char {
    match character {
        '−' | '–' | '—' => '-',
        '“' | '”' => '"',
        '⌊' | '⌈' => '[',
        '⌋' | '⌉' => ']',
        '…' => '»',
        '\t' | '\n' | '\r' => ' ',
        _ => character,
    }
}
