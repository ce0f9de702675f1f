//! The stroke font's characters beyond ASCII that are not just a letter with an accent.

use unicode_normalization::UnicodeNormalization;
use vector_text_hershey::HersheyFont;

use super::accents::{above, dotless};
use super::{LOW_DOT, Strokes, Vertex, ascii, hershey};

/// The alphabet, and the keys at which Hershey's Greek Simplex has it.
const GREEK: (&str, &str) = (
    "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρστυφχψω",
    "ABGDEZHQIKLMNXOPRSTUFCYWabgdezhqiklmnxoprstufcyw",
);

#[rustfmt::skip]
const RING: &[Vertex] = &[
    (12, 3), (16, 3), (22, 6), (26, 12), (26, 17), (22, 23), (16, 26), (12, 26), (6, 23), (2, 17),
    (2, 12), (6, 6), (12, 3),
];

#[rustfmt::skip]
pub(super) fn designed(character: char) -> Option<Strokes> {
    let new = Strokes::new;
    let base = |letter| ascii(letter).clone();
    let with_strokes = |letter, strokes: &[&[Vertex]]| base(letter).with(new(0, strokes));
    let pair = |first: Strokes, x: i8, second: Strokes| {
        Strokes { advance: (x + second.advance as i8) as u8, ..first }.with(second.moved(x, 0))
    };
    let fraction = |over, under| Strokes { advance: 30, ..small(over, 3) }
        .with(new(0, &[&[(21, 4), (9, 25)]])).with(small(under, 12).moved(16, 0));
    let dot = |x: i8, y: i8| new(0, &[LOW_DOT]).moved(x - 5, y - 24);
    // Half a turn about the middle of the cell, which is at y = sum / 2.
    let turned = |glyph: Strokes, sum: i8| glyph.mirrored().mapped(|(x, y)| (x, sum - y));
    let alone = |accent| Some(new(12, &[]).with(above(accent)?.moved(6, 3)));

    Some(match character {
        'Æ' => new(28, &[&[(1, 25), (13, 4), (26, 4)], &[(15, 4), (15, 25), (26, 25)], &[(15, 14), (23, 14)], &[(5, 18), (15, 18)]]),
        'æ' => pair(base('a').mapped(|(x, y)| (x.min(15), y)), 12, base('e')),
        'Œ' => new(30, &[
            &[(28, 4), (10, 4), (6, 6), (4, 9), (3, 13), (3, 16), (4, 20), (6, 23), (10, 25), (28, 25)],
            &[(16, 4), (16, 25)], &[(16, 14), (25, 14)],
        ]),
        'œ' => pair(base('o').mapped(|(x, y)| (x.min(15), y)), 12, base('e')),
        'Ĳ' => pair(base('I'), 6, base('J')),
        'ĳ' => pair(base('i'), 7, base('j')),
        'Ø' => with_strokes('O', &[&[(19, 3), (3, 26)]]),
        'ø' => with_strokes('o', &[&[(16, 9), (3, 27)]]),
        'Ð' | 'Đ' => with_strokes('D', &[&[(1, 14), (10, 14)]]),
        'đ' => with_strokes('d', &[&[(10, 7), (19, 7)]]),
        'ð' => with_strokes('o', &[&[(16, 17), (15, 12), (12, 7), (7, 4)], &[(7, 9), (15, 4)]]),
        'Ħ' => with_strokes('H', &[&[(1, 8), (21, 8)]]),
        'ħ' => with_strokes('h', &[&[(1, 7), (10, 7)]]),
        'Ł' => with_strokes('L', &[&[(1, 18), (10, 11)]]),
        'ł' => with_strokes('l', &[&[(0, 17), (9, 11)]]),
        'Ŀ' => base('L').with(dot(11, 14)),
        'ŀ' => Strokes { advance: 13, ..base('l') }.with(dot(10, 15)),
        'Ŧ' => with_strokes('T', &[&[(3, 15), (13, 15)]]),
        'ŧ' => with_strokes('t', &[&[(2, 17), (9, 17)]]),
        'Ŋ' => with_strokes('N', &[&[(18, 25), (18, 28), (16, 31), (12, 32)]]),
        'ŋ' => with_strokes('n', &[&[(15, 25), (15, 28), (13, 31), (10, 32)]]),
        'ŉ' => pair(designed('’')?, 5, base('n')),
        'ı' => dotless('i'),
        'ſ' => new(12, &[&[(10, 4), (8, 4), (6, 5), (5, 8), (5, 25)]]),
        'Ə' => new(22, &[&[(4, 8), (7, 5), (11, 4), (15, 5), (18, 9), (19, 15), (18, 20), (15, 24), (11, 25), (7, 24), (4, 20), (3, 15), (19, 15)]]),
        'ə' => turned(base('e'), 36),
        'Þ' => new(20, &[&[(4, 4), (4, 25)], &[(4, 9), (12, 9), (16, 11), (17, 14), (16, 18), (12, 20), (4, 20)]]),
        'þ' => with_strokes('p', &[&[(4, 4), (4, 11)]]),
        'ß' => new(20, &[&[(4, 25), (4, 9), (6, 5), (10, 4), (13, 5), (15, 8), (13, 12), (10, 13)], &[(10, 13), (15, 15), (17, 19), (16, 23), (12, 25), (9, 24)]]),
        'ς' => new(17, &[&[(14, 12), (10, 11), (6, 12), (3, 16), (4, 21), (8, 24), (12, 26), (12, 29), (8, 30)]]),
        // Hershey's is the curly kind, which does not look like an angle.
        'θ' => new(18, &[&[(8, 4), (10, 4), (13, 6), (15, 12), (15, 17), (13, 23), (10, 25), (8, 25), (5, 23), (3, 17), (3, 12), (5, 6), (8, 4)], &[(3, 14), (15, 14)]]),
        'µ' => designed('μ')?,
        'ĸ' => designed('κ')?,
        '∆' => designed('Δ')?,
        '∇' => turned(designed('Δ')?, 29),
        '∑' => designed('Σ')?,
        '∏' => designed('Π')?,

        '‐' | '‑' | '\u{ad}' => base('-'),
        '‒' | '–' => new(20, &[&[(2, 16), (18, 16)]]),
        '—' | '―' => new(30, &[&[(1, 16), (29, 16)]]),
        '’' | 'ʼ' => new(8, &[&[(5, 4), (5, 7), (3, 11)]]),
        '‘' => turned(designed('’')?, 15),
        '‚' => designed('’')?.moved(0, 19),
        '”' => pair(designed('’')?, 6, designed('’')?),
        '“' => turned(designed('”')?, 15),
        '„' => designed('”')?.moved(0, 19),
        '′' => new(8, &[&[(6, 4), (3, 11)]]),
        '″' => pair(designed('′')?, 6, designed('′')?),
        '‹' => new(12, &[&[(9, 12), (3, 17), (9, 22)]]),
        '›' => designed('‹')?.mirrored(),
        '«' => pair(designed('‹')?, 7, designed('‹')?),
        '»' => designed('«')?.mirrored(),
        '…' => new(28, &[]).with(dot(5, 24)).with(dot(14, 24)).with(dot(23, 24)),
        '·' | '⋅' | '∙' => new(10, &[]).with(dot(5, 16)),
        '•' => new(14, &[&[(6, 13), (8, 13), (10, 15), (10, 17), (8, 19), (6, 19), (4, 17), (4, 15), (6, 13)], &[(7, 14), (9, 16), (7, 18), (5, 16), (7, 14)]]).with(dot(7, 16)),
        '¡' => turned(base('!'), 35),
        '¿' => turned(base('?'), 35),
        '¦' => new(8, &[&[(4, 2), (4, 13)], &[(4, 19), (4, 30)]]),
        '†' => new(16, &[&[(8, 4), (8, 29)], &[(2, 11), (14, 11)]]),
        '‡' => designed('†')?.with(new(0, &[&[(2, 22), (14, 22)]])),
        '§' => {
            let half = new(18, &[&[(14, 6), (11, 4), (7, 4), (4, 7), (6, 10), (13, 14), (15, 17), (14, 20), (12, 21)]]);
            turned(half.clone(), 32).with(half)
        }
        '¶' => new(20, &[&[(17, 4), (8, 4), (4, 6), (3, 9), (4, 13), (8, 15), (10, 15)], &[(10, 4), (10, 29)], &[(15, 4), (15, 29)]]),
        '¨' => alone('\u{308}')?,
        '¯' => alone('\u{304}')?,
        '´' => alone('\u{301}')?,
        '¸' => new(10, &[&[(5, 25), (5, 28), (8, 29), (7, 31), (3, 32)]]),

        '°' => new(14, &[&[(6, 4), (8, 4), (11, 7), (11, 9), (8, 12), (6, 12), (3, 9), (3, 7), (6, 4)]]),
        '©' => new(28, &[RING]).with(small('C', 8).moved(7, 0)),
        '®' => new(28, &[RING]).with(small('R', 8).moved(8, 0)),
        '™' => pair(small('T', 4), 10, small('M', 4)),
        '№' => pair(base('N'), 18, small('o', 6).with(new(0, &[&[(3, 23), (10, 23)]]))),
        '‰' => [(0, -1), (9, 12), (18, 12)].into_iter()
            .fold(new(30, &[&[(17, 4), (3, 25)]]), |all, (x, top)| all.with(small('o', top).moved(x, 0))),
        '½' => fraction('1', '2'),
        '¼' => fraction('1', '4'),
        '¾' => fraction('3', '4'),
        '⅓' => fraction('1', '3'),
        '⅔' => fraction('2', '3'),
        'ª' | 'º' | '¹' | '²' | '³' | '⁰' | 'ⁱ' | '⁴'..='ⁿ' => small(character.nfkd().next()?, 1),
        '₀'..='₎' => small(character.nfkd().next()?, 17),
        '€' => base('C').moved(2, 0).with(new(0, &[&[(1, 12), (14, 12)], &[(1, 17), (13, 17)]])),
        '£' => new(20, &[&[(16, 7), (14, 4), (10, 4), (7, 7), (7, 21), (3, 25), (17, 25)], &[(3, 15), (13, 15)]]),
        '¥' => with_strokes('Y', &[&[(3, 15), (15, 15)], &[(3, 20), (15, 20)]]),
        '¢' => with_strokes('c', &[&[(10, 7), (10, 29)]]),
        '¤' => with_strokes('o', &[&[(2, 10), (5, 13)], &[(17, 10), (14, 13)], &[(2, 26), (5, 23)], &[(17, 26), (14, 23)]]),

        '−' => new(26, &[&[(4, 16), (22, 16)]]),
        '±' => new(26, &[&[(13, 6), (13, 20)], &[(5, 13), (21, 13)], &[(5, 25), (21, 25)]]),
        '∓' => turned(designed('±')?, 31),
        '×' => new(22, &[&[(4, 9), (18, 23)], &[(18, 9), (4, 23)]]),
        '÷' => designed('−')?.with(dot(13, 9)).with(dot(13, 23)),
        '¬' => new(22, &[&[(4, 13), (18, 13), (18, 20)]]),
        '≠' => with_strokes('=', &[&[(18, 7), (8, 25)]]),
        '≡' => new(26, &[&[(4, 10), (22, 10)], &[(4, 16), (22, 16)], &[(4, 22), (22, 22)]]),
        '≈' => base('~').moved(0, -4).with(base('~').moved(0, 4)),
        '≤' => new(24, &[&[(20, 6), (4, 13), (20, 20)], &[(4, 25), (20, 25)]]),
        '≥' => designed('≤')?.mirrored(),
        '∞' => new(28, &[&[(14, 16), (10, 12), (6, 11), (3, 14), (3, 18), (6, 21), (10, 20), (18, 12), (22, 11), (25, 14), (25, 18), (22, 21), (18, 20), (14, 16)]]),
        '√' => new(22, &[&[(2, 16), (5, 15), (10, 25), (17, 2), (22, 2)]]),
        '∫' => new(16, &[&[(14, 2), (12, 1), (9, 3), (7, 29), (4, 31), (2, 30)]]),
        '∂' => with_strokes('o', &[&[(16, 17), (16, 11), (14, 6), (10, 4), (6, 5)]]),
        '∈' => new(22, &[&[(18, 9), (10, 9), (6, 11), (4, 16), (6, 21), (10, 23), (18, 23)], &[(4, 16), (16, 16)]]),
        '∠' => new(24, &[&[(18, 8), (3, 25), (21, 25)]]),
        '⊥' => new(22, &[&[(11, 6), (11, 25)], &[(3, 25), (19, 25)]]),
        '∥' => pair(base('|'), 6, base('|')),
        '⌊' => new(14, &[&[(4, 0), (4, 32), (11, 32)]]),
        '⌋' => designed('⌊')?.mirrored(),
        '⌈' => turned(designed('⌋')?, 32),
        '⌉' => turned(designed('⌊')?, 32),
        '✓' => new(22, &[&[(3, 17), (8, 25), (19, 6)]]),

        '→' => new(28, &[&[(3, 16), (25, 16)], &[(18, 10), (25, 16), (18, 22)]]),
        '←' => designed('→')?.mirrored(),
        '↔' => designed('→')?.with(new(0, &[&[(10, 10), (3, 16), (10, 22)]])),
        '↑' => new(18, &[&[(9, 26), (9, 4)], &[(3, 11), (9, 4), (15, 11)]]),
        '↓' => turned(designed('↑')?, 30),
        '↕' => designed('↑')?.with(new(0, &[&[(3, 19), (9, 26), (15, 19)]])),
        '↗' => new(24, &[&[(4, 24), (20, 8)], &[(11, 8), (20, 8), (20, 17)]]),
        '↖' => designed('↗')?.mirrored(),
        '↙' => turned(designed('↗')?, 32),
        '↘' => turned(designed('↖')?, 32),
        '⇒' => new(28, &[&[(3, 13), (22, 13)], &[(3, 19), (22, 19)], &[(17, 8), (25, 16), (17, 24)]]),
        '⇐' => designed('⇒')?.mirrored(),
        '⇔' => new(30, &[&[(5, 13), (25, 13)], &[(5, 19), (25, 19)], &[(20, 8), (28, 16), (20, 24)], &[(10, 8), (2, 16), (10, 24)]]),
        _ => {
            let (_, key) = GREEK.0.chars().zip(GREEK.1.chars()).find(|&(it, _)| it == character)?;
            hershey(key, || HersheyFont::Greeks)
        }
    })
}

/// A character at three fifths of its size, with the top of a capital at `top`.
fn small(character: char, top: i8) -> Strokes {
    let glyph = designed(character).unwrap_or_else(|| ascii(character).clone());
    let shrunk = |units: i8| ((i16::from(units) * 3 + 2).div_euclid(5)) as i8;
    let advance = shrunk(glyph.advance as i8) as u8 + 1;
    Strokes { advance, ..glyph.mapped(|(x, y)| (shrunk(x), (top + shrunk(y - 4)).clamp(0, 32))) }
}
