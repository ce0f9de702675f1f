//! Stroke characters: each is a few polylines, so it can be drawn at any size and with any pen.
//!
//! Most are Roman Simplex from the Hershey Fonts, which Dr. A. V. Hershey created while working at
//! the U.S. National Bureau of Standards. `docs/text.md` has the full acknowledgement.

mod accents;
mod signs;

use std::collections::HashMap;
use std::sync::LazyLock;

use vector_text_core::Renderer;
use vector_text_hershey::{HersheyFont, HersheyRenderer};

use super::{Strokes, Vertex};

/// The units in a line of text. Brackets reach from 0 to 32, and capitals from 4 to 25.
pub(crate) const LINE_HEIGHT: u8 = 34;
pub(crate) const BASELINE: u8 = 25;
/// The greatest advance, which is that of `m`.
pub(crate) const MAX_ADVANCE: u8 = 30;
/// The y of Hershey's origin, which is the middle of a bracket.
const MIDDLE: i8 = 16;

static ASCII: LazyLock<Vec<Strokes>> = LazyLock::new(|| {
    (' '..='~')
        .map(|c| redesigned(c).unwrap_or_else(|| hershey(c, || HersheyFont::Romans)))
        .collect()
});

static BOX: LazyLock<Strokes> =
    LazyLock::new(|| Strokes::new(20, &[&[(4, 4), (16, 4), (16, 25), (4, 25), (4, 4)]]));

/// The glyphs beyond ASCII, which are built only when a text first needs one.
static OTHERS: LazyLock<HashMap<char, Strokes>> = LazyLock::new(|| {
    let blocks = ['¡'..='ʼ', 'Ά'..='ώ', 'Ḁ'..='ỳ', '‐'..='⌋', '✓'..='✓'];
    let design =
        |c| Some((c, signs::designed(c).or_else(|| accents::accented(c, signs::designed))?));
    blocks.into_iter().flatten().filter_map(design).collect()
});

const LOW_DOT: &[Vertex] = &[(5, 23), (6, 24), (5, 25), (4, 24), (5, 23)];

pub(crate) fn has(character: char) -> bool {
    find(character).is_some()
}

/// The strokes of a character, or a box if the font lacks it.
pub(crate) fn glyph(character: char) -> &'static Strokes {
    find(character).unwrap_or_else(|| &BOX)
}

fn find(character: char) -> Option<&'static Strokes> {
    match character {
        ' '..='~' => Some(ascii(character)),
        '¡'.. => OTHERS.get(&character),
        _ => None,
    }
}

fn ascii(character: char) -> &'static Strokes {
    &ASCII[character as usize - ' ' as usize]
}

fn hershey(character: char, font: fn() -> HersheyFont) -> Strokes {
    let render = |text: &str| HersheyRenderer::render_text(text, font());
    // The crate does not tell a character's width, but it shows in how far a second one moves.
    let bar = render("|");
    let mut points = render(&format!("{character}|"));
    let moved_bar = points.split_off(points.len() - bar.len());
    let strokes = points
        .chunk_by(|_, next| next.pen)
        .map(|stroke| stroke.iter().map(|point| (point.x as i8, point.y as i8 + MIDDLE)).collect());
    Strokes::linked((moved_bar[0].x - bar[0].x) as u8, strokes.collect())
}

/// Signs that the Hershey mapping lacks, or borrows from a smaller or a double-stroked face, and
/// an l that differs from I.
#[rustfmt::skip]
fn redesigned(character: char) -> Option<Strokes> {
    const HIGH_DOT: &[Vertex] = &[(5, 11), (6, 12), (5, 13), (4, 12), (5, 11)];
    const TAIL: &[Vertex] = &[(6, 24), (6, 26), (5, 28), (3, 30)];
    const BRACE: &[Vertex] = &[
        (11, 0), (9, 0), (7, 2), (7, 13), (6, 15), (3, 16), (6, 17), (7, 19), (7, 30), (9, 32),
        (11, 32),
    ];
    Some(match character {
        '.' => Strokes::new(10, &[LOW_DOT]),
        ',' => Strokes::new(10, &[LOW_DOT, TAIL]),
        ':' => Strokes::new(10, &[HIGH_DOT, LOW_DOT]),
        ';' => Strokes::new(10, &[HIGH_DOT, LOW_DOT, TAIL]),
        'l' => Strokes::new(10, &[&[(4, 4), (4, 22), (5, 24), (7, 25)]]),
        '\'' => Strokes::new(8, &[&[(4, 4), (4, 11)]]),
        '`' => Strokes::new(12, &[&[(4, 3), (8, 8)]]),
        '-' => Strokes::new(18, &[&[(4, 16), (14, 16)]]),
        '_' => Strokes::new(18, &[&[(0, 29), (18, 29)]]),
        '^' => Strokes::new(18, &[&[(3, 13), (9, 4), (15, 13)]]),
        '~' => Strokes::new(22, &[&[(3, 18), (5, 15), (8, 14), (14, 18), (17, 17), (19, 14)]]),
        '\\' => Strokes::new(22, &[&[(2, 0), (20, 32)]]),
        '[' => Strokes::new(14, &[&[(11, 0), (4, 0), (4, 32), (11, 32)]]),
        ']' => redesigned('[')?.mirrored(),
        '{' => Strokes::new(14, &[BRACE]),
        '}' => redesigned('{')?.mirrored(),
        '@' => Strokes::new(28, &[
            &[(18, 13), (16, 11), (13, 11), (10, 13), (9, 17), (10, 20), (13, 21), (16, 20), (18, 17)],
            &[
                (18, 11), (18, 19), (20, 21), (23, 20), (25, 16), (24, 11), (21, 7), (17, 5),
                (12, 5), (7, 7), (4, 11), (3, 16), (4, 21), (7, 25), (12, 27), (17, 27), (20, 26),
            ],
        ]),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_stroke_glyph_is_distinct_and_stays_in_its_cell() {
        for character in ('!'..='~').chain(OTHERS.keys().copied()) {
            let Strokes { advance, strokes } = glyph(character);
            assert!(*advance <= MAX_ADVANCE && !strokes.is_empty(), "{character}");
            for &(x, y) in strokes.iter().flatten() {
                assert!((0..=*advance as i8).contains(&x) && (0..=32).contains(&y), "{character}");
            }
        }
        let letters = ('À'..='ž').filter(|c| !matches!(c, 'Đ')).chain('Ș'..='ț');
        let distinct: Vec<char> = (' '..='~').chain(letters).collect();
        for (index, &character) in distinct.iter().enumerate() {
            let twin = distinct[..index].iter().find(|&&other| glyph(other) == glyph(character));
            assert_eq!(twin, None, "{character}");
        }
    }
}
