//! Starburst characters: one fixed pattern of 24 segments, and for each character a 24-bit code
//! that says which of them are lit. Segment `a` is the lowest bit and `x` the highest.
//!
//! ```text
//!   frame and cross      diagonals      diamond        punctuation
//!    +-a-+-b-+           \     /          / \            x
//!    h   k   c            m   n          q   r           v
//!    +-i-+-j-+              +           +     +
//!    g   l   d            o   p          t   s           u
//!    +-f-+-e-+           /     \          \ /           w
//! ```

use unicode_normalization::UnicodeNormalization;

use super::{Strokes, Vertex};

pub(crate) const LINE_HEIGHT: u8 = 16;
pub(crate) const BASELINE: u8 = 13;
/// The width of every character, spacing included.
pub(crate) const ADVANCE: u8 = 12;

#[rustfmt::skip]
const SEGMENTS: [[Vertex; 2]; 24] = [
    [(1, 1), (5, 1)], [(5, 1), (9, 1)], [(9, 1), (9, 7)], [(9, 7), (9, 13)],
    [(9, 13), (5, 13)], [(5, 13), (1, 13)], [(1, 13), (1, 7)], [(1, 7), (1, 1)],
    [(1, 7), (5, 7)], [(5, 7), (9, 7)], [(5, 1), (5, 7)], [(5, 7), (5, 13)],
    [(1, 1), (5, 7)], [(9, 1), (5, 7)], [(5, 7), (1, 13)], [(5, 7), (9, 13)],
    [(1, 7), (5, 1)], [(5, 1), (9, 7)], [(9, 7), (5, 13)], [(5, 13), (1, 7)],
    [(5, 12), (5, 13)], [(5, 5), (5, 6)], [(5, 13), (3, 15)], [(5, 1), (5, 4)],
];

/// Which segments a character lights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Code(pub u32);

impl Code {
    /// The code of a character, or of a crossed box if the font lacks it, since O is a plain one.
    pub fn of(character: char) -> Self {
        let letters = lit_segments(character).unwrap_or("abcdefghmnop");
        Self(letters.bytes().map(|letter| 1 << (letter - b'a')).sum())
    }

    /// The letter and the ends of each lit segment.
    pub fn segments(self) -> impl Iterator<Item = (char, [Vertex; 2])> {
        let lit = (0..SEGMENTS.len()).filter(move |bit| self.0 >> bit & 1 == 1);
        lit.map(|bit| (char::from(b'a' + bit as u8), SEGMENTS[bit]))
    }

    pub fn strokes(self) -> Strokes {
        Strokes::linked(ADVANCE, self.segments().map(|(_, ends)| ends.to_vec()).collect())
    }
}

pub(crate) fn has(character: char) -> bool {
    lit_segments(character).is_some()
}

/// Returns the letters of a character's segments. Small letters are drawn as capitals, and accents
/// are left off, since no segment lies above a letter.
#[rustfmt::skip]
fn lit_segments(character: char) -> Option<&'static str> {
    Some(match character.to_ascii_uppercase() {
        '0' => "abcdefghno", '1' => "efklq",      '2' => "abcefgij",   '3' => "abcdefj",
        '4' => "cdhij",      '5' => "abfhijs",    '6' => "abdefghij",  '7' => "abln",
        '8' => "abcdefghij", '9' => "abcdefhij",

        'A' => "dgijqr",     'B' => "abcdefjkl",  'C' => "abefgh",     'D' => "afghrs",
        'E' => "abefghi",    'F' => "abghi",      'G' => "abdefghj",   'H' => "cdghij",
        'I' => "abefkl",     'J' => "cdefg",      'K' => "ghinp",      'L' => "efgh",
        'M' => "cdghmn",     'N' => "cdghmp",     'O' => "abcdefgh",   'P' => "abcghij",
        'Q' => "abcdefghp",  'R' => "abcghijp",   'S' => "abdefhij",   'T' => "abkl",
        'U' => "cdefgh",     'V' => "chst",       'W' => "cdghop",     'X' => "mnop",
        'Y' => "lmn",        'Z' => "abefno",

        ' ' => "",           '!' => "ku",         '"' => "ck",         '#' => "cdefijkl",
        '$' => "abdefhijkl", '%' => "adehijklno", '&' => "afgikmps",   '\'' => "x",
        '(' => "qt",         ')' => "rs",         '*' => "ijklmnop",   '+' => "ijkl",
        ',' => "uw",         '-' => "ij",         '.' => "u",          '/' => "no",
        ':' => "uv",         ';' => "uvw",        '<' => "np",         '=' => "efij",
        '>' => "mo",         '?' => "abcju",      '@' => "abcefghjk",  '[' => "bekl",
        '\\' => "mp",        ']' => "afkl",       '^' => "qr",         '_' => "ef",
        '`' => "m",          '{' => "beikl",      '|' => "kl",         '}' => "afjkl",
        '~' => "cqr",        '°' => "ahik",

        'Æ' | 'æ' => "abeghijkl",  'Œ' | 'œ' => "abefghjkl",  'Ø' | 'ø' => "abcdefghno",
        'ß' => "abdeghjn",         'Ð' | 'ð' | 'Đ' | 'đ' => "afghirs",
        'Ł' | 'ł' => "efghq",      'Ħ' | 'ħ' => "cdghij",     'Ŧ' | 'ŧ' => "abijkl",
        'Ŋ' | 'ŋ' => "cdeghmp",    'Ŀ' | 'ŀ' => "efghv",      'ı' => "abefkl",
        'Þ' | 'þ' => "ghmo",

        '←' => "ijqt",       '→' => "ijrs",       '↑' => "klqr",       '↓' => "klst",
        '↖' => "ahmp",       '↗' => "bcno",       '↘' => "demp",       '↙' => "fgno",
        '↔' => "ijqrst",     '±' => "efijkl",     '×' => "mnop",       '÷' => "ijux",
        '≤' => "efiq",       '≥' => "efjr",       '≠' => "efijno",     '≡' => "abefij",
        '€' => "beijqt",     '£' => "befijkl",    '¥' => "ijlmn",      '·' | '•' => "v",
        '¡' => "lv",         '¿' => "efgiv",      'µ' | 'μ' => "ghik", 'π' => "dgij",
        'Σ' | '∑' => "abefmo",     '√' => "bklt",  'θ' => "afghikl",     'Δ' | '∆' => "efop",
        '‐'..='―' | '−' => "ij",   '‘' | '’' | '′' => "x",    '“' | '”' | '„' | '″' => "ck",
        '«' | '‹' => "np",         '»' | '›' => "mo",
        'À'..='ɏ' | 'Ḁ'..='ỹ' => {
            return lit_segments(character.nfd().next().filter(char::is_ascii_alphabetic)?);
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn starburst_codes_are_distinct_and_use_every_segment() {
        let characters = (' '..='~').filter(|c| !c.is_ascii_lowercase()).chain(['°', '☃']);
        let mut codes: Vec<u32> = characters.map(|c| Code::of(c).0).collect();
        assert_eq!(codes.iter().fold(0, |all, code| all | code), (1 << 24) - 1);
        codes.sort_unstable();
        assert!(codes.windows(2).all(|pair| pair[0] != pair[1]));
        assert_eq!(Code::of('L'), Code(0b1111_0000));
    }
}
