//! Fits combining accents to their letters, as in N̂ and θ̇, which Unicode has in no composed form.

use unicode_normalization::char::canonical_combining_class;

use super::Typeface;
use crate::base::geometry::{Bounds, Point};

/// Unicode's combining classes.
const BELOW: u8 = 220;
const ABOVE: u8 = 230;
/// The least gap between an accent and its letter, as a fraction of the line's height.
const GAP: f64 = 1.0 / 24.0;

#[inline]
pub(super) fn is_accent(character: char) -> bool {
    character >= '\u{300}' && matches!(canonical_combining_class(character), BELOW | ABOVE)
}

/// Positions the combining accents of one line. Call `shift` for each character in turn.
pub(crate) struct Accents<'a> {
    face: &'a Typeface,
    /// The latest character that is no accent, and where it starts.
    letter: (char, u64),
    /// The bounding box of that letter's accents so far.
    stack: Bounds,
}

impl<'a> Accents<'a> {
    pub fn new(face: &'a Typeface) -> Self {
        Self { face, letter: (' ', 0), stack: Bounds::around([]) }
    }

    /// Returns the offset that centres an accent on its letter, clear of the letter and of earlier
    /// accents.
    #[inline]
    pub fn shift(&mut self, character: char, start: u64) -> Option<Point> {
        if !is_accent(character) || !self.face.has(character) {
            (self.letter, self.stack) = ((character, start), Bounds::around([]));
            return None;
        }
        let glyph_of = |it| self.face.glyph(it).ok().filter(|glyph| !glyph.contours.is_empty());
        let (letter, accent) = (glyph_of(self.letter.0)?.bounds, glyph_of(character)?.bounds);
        let taken = self.stack.union(letter);
        let gap = GAP * self.face.line_height;
        let to_centre = (letter.min.x + letter.max.x - accent.min.x - accent.max.x) / 2.0;
        let rise = match canonical_combining_class(character) {
            ABOVE => (taken.max.y + gap - accent.min.y).max(0.0),
            _ => (taken.min.y - gap - accent.max.y).min(0.0),
        };
        let shift = Point::new(to_centre - (start - self.letter.1) as f64, rise);
        let placed = accent.moved(shift);
        self.stack = self.stack.union(placed);
        // The layout culls by `max_bounds`, so the top of a tall stack stays where the font has it.
        (self.face.max_bounds.union(placed) == self.face.max_bounds).then_some(shift)
    }
}
