//! The text of labels and of the window, in the bitmap font.

use super::viewport::Area;
use crate::raster::font::bitmap::Face;

const SMALLEST: i64 = 12;
const TALLEST_FACE: i64 = 20;

/// A face and its enlargement. Every character is equally wide.
#[derive(Clone, Copy)]
pub(crate) struct Lettering {
    face: &'static Face,
    zoom: i64,
}

impl Lettering {
    /// The best-looking letters that are at most `height` dots high, unless those are unreadable.
    pub fn of_height(height: i64) -> Self {
        let zoom = ((height + 14) / TALLEST_FACE).max(1);
        Self { face: Face::of_height((height / zoom).max(SMALLEST) as u32), zoom }
    }

    pub fn width(self) -> i64 {
        i64::from(self.face.width) * self.zoom
    }

    pub fn height(self) -> i64 {
        i64::from(self.face.height) * self.zoom
    }

    pub fn measure(self, text: &str) -> i64 {
        text.chars().count() as i64 * self.width()
    }

    /// Visits the ink of a line of text.
    pub(super) fn dots(self, left: i64, top: i64, text: &str, visit: &mut dyn FnMut(Area)) {
        let small = Self { face: Face::of_height(self.face.height * 3 / 4), ..self };
        let (eighth, low) = (self.height() / 8, self.height() - small.height() + self.zoom);
        for (left, character) in (left..).step_by(self.width() as usize).zip(text.chars()) {
            let mut put = |lettering: Self, character, down: i64| {
                lettering.glyph(left, top + down, character, visit);
            };
            // The font has few signs of mathematics, so they are made from what it has.
            match character {
                '₀'..='₉' => {
                    put(small, char::from(b'0' + (character as u32 - '₀' as u32) as u8), low)
                }
                'ⁿ' => put(small, 'n', -eighth),
                '⁻' => put(small, '-', -eighth),
                '≤' | '≥' => {
                    put(small, if character == '≤' { '<' } else { '>' }, 0);
                    put(self, '_', -eighth);
                }
                '≠' => ['=', '/'].into_iter().for_each(|part| put(self, part, 0)),
                '→' => ['-', '>'].into_iter().for_each(|part| put(self, part, 0)),
                _ => put(self, stand_in(character), 0),
            }
        }
    }

    fn glyph(self, left: i64, top: i64, character: char, visit: &mut dyn FnMut(Area)) {
        let (glyph, zoom) = (self.face.glyph(character), self.zoom);
        for row in 0..self.face.height {
            for run in glyph.runs(row) {
                let (x, y) = (left + i64::from(run.start) * zoom, top + i64::from(row) * zoom);
                visit(Area::new(x, y, run.len() as i64 * zoom, zoom));
            }
        }
    }
}

fn stand_in(character: char) -> char {
    match character {
        '−' | '–' | '—' => '-',
        '“' | '”' => '"',
        '⌊' | '⌈' => '[',
        '⌋' | '⌉' => ']',
        '…' => '»',
        '√' => 'V',
        '\t' | '\n' | '\r' => ' ',
        _ => character,
    }
}
