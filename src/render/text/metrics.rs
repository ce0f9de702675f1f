//! Font metrics: advances, line heights and baselines at a size, before any transform.

use super::font::bitmap::Face;
use super::font::{starburst, stroke};
use crate::base::geometry::{Bounds, Point};
use crate::render::shape::{Font, Style};
use crate::render::typeface::Typeface;

/// A tab goes on to the next multiple of this many spaces.
pub(super) const TAB_STOP: u64 = 4;

/// Returns whether a character advances but draws nothing, in every font.
pub(super) fn is_blank(character: char) -> bool {
    is_space(character) || matches!(character, '\t' | '\n')
}

/// Returns whether a character is laid out as a space. Word processors put no-break and thin spaces
/// before units.
fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\u{a0}' | '\u{2002}'..='\u{200a}' | '\u{202f}')
}

#[derive(Clone, Copy)]
enum Spacing<'a> {
    Fixed(u64),
    Stroke,
    Kerned(&'a Typeface),
}

pub(super) struct Metrics<'a> {
    font: Font,
    size: f64,
    spacing: Spacing<'a>,
    /// The pixels in one of the font's units, which for the bitmap font are dots.
    pub scale: f64,
    /// The height of a character's cell, in the font's units.
    cell_height: f64,
}

impl<'a> Metrics<'a> {
    pub fn of(style: &'a Style) -> Self {
        let Style { font, size, .. } = *style;
        let by_height = |spacing, units: f64| (spacing, size / units, units);
        let (spacing, scale, cell_height) = match (style.typeface(), font) {
            (Some(face), _) => by_height(Spacing::Kerned(face), face.line_height),
            (None, Font::Stroke) => by_height(Spacing::Stroke, stroke::LINE_HEIGHT.into()),
            (None, Font::Starburst) => {
                by_height(Spacing::Fixed(starburst::ADVANCE.into()), starburst::LINE_HEIGHT.into())
            }
            (None, Font::Bitmap | Font::Outline) => {
                let (face, enlargement) = Face::fitting(size);
                (Spacing::Fixed(face.width.into()), enlargement.into(), face.height.into())
            }
        };
        Self { font, size, spacing, scale, cell_height }
    }

    /// Returns the y of a line's top, in pixels. Bitmap lines start on whole pixels, and never
    /// overlap.
    pub fn top_of(&self, line: usize) -> f64 {
        if self.font == Font::Outline {
            return line as f64 * self.size;
        }
        let top = line as f64 * self.size.max(self.cell_height * self.scale);
        if self.font == Font::Bitmap { (top + 0.5).floor() } else { top }
    }

    /// Returns the distance from the top of a line to its baseline, in pixels.
    pub fn baseline(&self) -> f64 {
        let units = match self.spacing {
            Spacing::Kerned(face) => face.ascent,
            Spacing::Stroke => stroke::BASELINE.into(),
            Spacing::Fixed(_) if self.font == Font::Starburst => starburst::BASELINE.into(),
            Spacing::Fixed(_) => Face::fitting(self.size).0.baseline().into(),
        };
        units * self.scale
    }

    /// Returns a line's width in pixels.
    pub fn width_of(&self, line: &str) -> f64 {
        self.ends(line).last().map_or(0, |(_, end)| end) as f64 * self.scale
    }

    /// Returns the height of all a text's lines, in pixels.
    pub fn height_of(&self, text: &str) -> f64 {
        self.top_of(text.split('\n').count())
    }

    /// Each character of a line, with where the next one starts in the font's units.
    pub fn ends(&self, line: &str) -> impl Iterator<Item = (char, u64)> {
        let mut rest = line.chars();
        let mut units = 0_u64;
        std::iter::from_fn(move || {
            let character = rest.next()?;
            units = match character {
                '\t' => (units + 1).next_multiple_of(TAB_STOP * self.advance(' ', "").max(1)),
                _ if is_space(character) => units + self.advance(' ', rest.as_str()),
                _ => units + self.advance(character, rest.as_str()),
            };
            Some((character, units))
        })
    }

    /// Returns a character's advance in the font's units. `rest` is what follows on the line, for
    /// kerning.
    #[inline]
    fn advance(&self, character: char, rest: &str) -> u64 {
        match self.spacing {
            Spacing::Fixed(advance) => advance,
            Spacing::Stroke => stroke::glyph(character).advance.into(),
            Spacing::Kerned(face) => face.advance(character, rest.chars().next()),
        }
    }

    /// Returns a box that contains any character, in the font's units with y downwards. It is
    /// measured from the baseline for an outline font, and otherwise from the top.
    pub fn cell(&self) -> Bounds {
        let widest = match self.spacing {
            Spacing::Fixed(advance) => advance as f64,
            Spacing::Stroke => stroke::MAX_ADVANCE.into(),
            Spacing::Kerned(face) => {
                return Bounds::around(face.max_bounds.corners().map(|p| Point::new(p.x, -p.y)));
            }
        };
        Bounds { min: Point::default(), max: Point::new(widest, self.cell_height) }
    }
}
