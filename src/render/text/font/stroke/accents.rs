//! Builds accented letters from the base letter and combining accent into which Unicode decomposes
//! them.

use unicode_normalization::UnicodeNormalization;

use super::{Strokes, Vertex, ascii};

/// The tops of capitals and of small letters, and the line on which both stand.
const CAPITAL: i8 = 4;
const SMALL: i8 = 11;
const BASELINE: i8 = 25;
/// A tall letter is lowered to this, so that its accent stays within the line.
const LOWERED: i8 = 8;

const COMMA: &[Vertex] = &[(1, 28), (1, 30), (-1, 32)];

/// Builds an accented letter. `base_glyph` supplies the base letters beyond ASCII.
pub(super) fn accented(
    character: char,
    base_glyph: fn(char) -> Option<Strokes>,
) -> Option<Strokes> {
    let [letter, accent] = character.nfd().collect::<Vec<_>>()[..] else { return None };
    let is_below = matches!(accent, '\u{326}'..='\u{328}');
    let mut glyph = match letter {
        'i' | 'j' if !is_below => dotless(letter),
        'A'..='Z' | 'a'..='z' => ascii(letter).clone(),
        'Α'..='ω' => base_glyph(letter)?,
        _ => return None,
    };
    let (middle, right) = (glyph.advance as i8 / 2, glyph.advance as i8);
    let accent_strokes = match (letter, accent) {
        // Czech and Slovak write the caron of a tall letter as an apostrophe.
        ('d' | 'l' | 't' | 'L', '\u{30c}') => {
            let (x, wider) = match letter {
                'd' => (20, 4),
                'l' => (9, 2),
                _ => (11, 0),
            };
            glyph.advance += wider;
            Strokes::new(0, &[&[(x, 3), (x, 6), (x - 1, 8)]])
        }
        // Latvian writes its cedilla as a comma, which goes above a g.
        ('g', '\u{327}') => Strokes::new(0, &[&[(1, 3), (-1, 6), (-1, 8)]]).moved(middle, 0),
        ('G' | 'K' | 'L' | 'N' | 'R' | 'k' | 'l' | 'n' | 'r', '\u{327}') | (_, '\u{326}') => {
            Strokes::new(0, &[COMMA]).moved(if letter == 'r' { 4 } else { middle }, 0)
        }
        (_, '\u{327}') => {
            Strokes::new(0, &[&[(0, 25), (0, 28), (3, 29), (2, 31), (-2, 32)]]).moved(middle + 1, 0)
        }
        (_, '\u{328}') => {
            let x = if matches!(letter, 'U' | 'e' | 'O' | 'o') { middle + 1 } else { right - 4 };
            let x = if letter == 'A' { 16 } else { x };
            Strokes::new(0, &[&[(0, 25), (-3, 28), (-2, 31), (2, 31)]]).moved(x, 0)
        }
        _ if glyph.strokes.iter().flatten().any(|&(_, y)| y < SMALL - 1) => {
            let lowered = |y: i8| {
                let height = i32::from(BASELINE - y) * i32::from(BASELINE - LOWERED);
                let whole = i32::from(BASELINE - CAPITAL);
                if y < BASELINE { BASELINE - ((height + whole / 2) / whole) as i8 } else { y }
            };
            glyph = glyph.mapped(|(x, y)| (x, lowered(y)));
            above(accent)?.moved(if letter == 'L' { 6 } else { middle }, 0)
        }
        _ => above(accent)?.moved(middle, SMALL - LOWERED),
    };
    Some(glyph.with(accent_strokes))
}

/// An `i` or a `j` without its dot.
pub(super) fn dotless(letter: char) -> Strokes {
    let mut glyph = ascii(letter).clone();
    glyph.strokes.retain(|stroke| stroke.iter().all(|&(_, y)| y >= SMALL));
    glyph
}

/// Returns an accent that goes above a letter, centred on x = 0 at the top of the line.
#[rustfmt::skip]
pub(super) fn above(accent: char) -> Option<Strokes> {
    Some(Strokes::new(0, match accent {
        '\u{300}' => &[&[(-3, 0), (2, 4)]],
        '\u{301}' => &[&[(3, 0), (-2, 4)]],
        '\u{302}' => &[&[(-4, 4), (0, 0), (4, 4)]],
        '\u{303}' => &[&[(-4, 4), (-2, 1), (2, 4), (4, 1)]],
        '\u{304}' => &[&[(-4, 3), (4, 3)]],
        '\u{306}' => &[&[(-4, 0), (-3, 3), (0, 4), (3, 3), (4, 0)]],
        '\u{307}' => &[&[(0, 2), (1, 3), (0, 4), (-1, 3), (0, 2)]],
        '\u{308}' => &[&[(-3, 2), (-2, 3), (-3, 4), (-4, 3), (-3, 2)], &[(3, 2), (4, 3), (3, 4), (2, 3), (3, 2)]],
        '\u{30a}' => &[&[(-1, 0), (1, 0), (3, 2), (3, 3), (1, 5), (-1, 5), (-3, 3), (-3, 2), (-1, 0)]],
        '\u{30b}' => &[&[(-1, 0), (-4, 4)], &[(5, 0), (2, 4)]],
        '\u{30c}' => &[&[(-4, 0), (0, 4), (4, 0)]],
        _ => return None,
    }))
}
