//! Fits combining accents to their letters, as in N̂ and θ̇, which Unicode has in no composed form.

use unicode_normalization::char::canonical_combining_class;

use super::Typeface;
use crate::base::geometry::{Bounds, Point};

/// Unicode's combining classes.
const BELOW: u8 = 220;
const ABOVE: u8 = 230;
/// The least room between an accent and its letter, as a part of the line's height.
const GAP: f64 = 1.0 / 24.0;

#[inline]
pub(super) fn is_accent(character: char) -> bool {
    character >= '\u{300}' && matches!(canonical_combining_class(character), BELOW | ABOVE)
}

/// Is shown each character of a line in turn.
pub(crate) struct Accents<'a> {
    face: &'a Typeface,
    /// The latest character that is no accent, and where it starts.
    letter: (char, u64),
    /// Holds that letter's accents so far.
    pile: Bounds,
}

impl<'a> Accents<'a> {
    pub fn new(face: &'a Typeface) -> Self {
        Self { face, letter: (' ', 0), pile: Bounds::around([]) }
    }

    /// The move that centres an accent on its letter, clear of that and of the accents before it.
    #[inline]
    pub fn shift(&mut self, character: char, start: u64) -> Option<Point> {
        if !is_accent(character) || !self.face.has(character) {
            (self.letter, self.pile) = ((character, start), Bounds::around([]));
            return None;
        }
        let ink = |it| self.face.glyph(it).ok().filter(|glyph| !glyph.contours.is_empty());
        let (letter, accent) = (ink(self.letter.0)?.bounds, ink(character)?.bounds);
        let (taken, gap) = (self.pile.union(letter), GAP * self.face.line_height);
        let to_centre = (letter.min.x + letter.max.x - accent.min.x - accent.max.x) / 2.0;
        let rise = match canonical_combining_class(character) {
            ABOVE => (taken.max.y + gap - accent.min.y).max(0.0),
            _ => (taken.min.y - gap - accent.max.y).min(0.0),
        };
        let shift = Point::new(to_centre - (start - self.letter.1) as f64, rise);
        let placed = accent.moved(shift);
        self.pile = self.pile.union(placed);
        // The layout culls by `reach`, so the top of a tall pile stays where the font has it.
        (self.face.reach.union(placed) == self.face.reach).then_some(shift)
    }
}
