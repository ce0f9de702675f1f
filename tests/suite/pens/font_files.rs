//! `font file`: real fonts, and small ones made here to be damaged.

use std::sync::Arc;

use proptest::prelude::*;
use scanlang::{FileError, Files, Frame, RenderOptions, Report, Script, Source};

use crate::support::{art, ink, render, seeded};

struct OneFile(Vec<u8>);

impl Files for OneFile {
    fn read(&self, path: &str, _: usize) -> Result<Vec<u8>, FileError> {
        if path == "a.ttf" { Ok(self.0.clone()) } else { Err(FileError::NotFound) }
    }
}

fn run(font: &[u8], script: &str) -> Result<Frame, Report> {
    let source = Source::new("test.scan", script).with_files(Arc::new(OneFile(font.into())), "");
    Script::compile(source)?.render(&RenderOptions::default(), |_| {})
}

fn draw_text(font: &[u8], text: &str) -> Result<Frame, Report> {
    run(font, &format!("canvas 12, 5; text (0.5, 0), \"{text}\" font file(\"a.ttf\") size 5"))
}

#[track_caller]
fn assert_refused(font: &[u8], reason: &str) {
    let message = draw_text(font, "A").expect_err(reason).to_string();
    assert!(message.contains(reason), "{message}");
}

fn words(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u16).to_be_bytes()).collect()
}

/// A font with lines of 1,000 units, 800 of them above the baseline. Glyphs from 1 on are the
/// letters from `A`, each 800 wide, and `AA` is kerned by −200.
fn font(glyphs: usize, outlines: Vec<(&[u8; 4], Vec<u8>)>) -> Vec<u8> {
    let count = glyphs as i32;
    let map = [vec![0, 1, 0, 3, 0, 12, 6, 8 + 2 * count, 0, 65, count - 1], (1..count).collect()];
    let head = [&[1, 0][..], &[0; 7], &[1000], &[0; 8], &[0, 0, 600, 600], &[0; 5]];
    let mut tables = vec![
        (b"cmap", words(&map.concat())),
        (b"head", words(&head.concat())),
        (b"hhea", words(&[&[1, 0, 800, -200][..], &[0; 13], &[count]].concat())),
        (b"hmtx", words(&[800, 0].repeat(glyphs))),
        (b"kern", words(&[0, 1, 0, 20, 1, 1, 6, 0, 0, 1, 1, -200])),
        (b"maxp", words(&[0, 0x5000, count])),
    ];
    tables.extend(outlines);
    tables.sort();
    let mut file = words(&[1, 0, tables.len() as i32, 0, 0, 0]);
    let mut offset = 12 + 16 * tables.len();
    for (tag, table) in &tables {
        file.extend(*tag);
        file.extend([0, offset, table.len()].map(|it| (it as u32).to_be_bytes()).concat());
        offset += table.len();
    }
    file.extend(tables.into_iter().flat_map(|(_, table)| table));
    file
}

fn truetype(letters: &[Vec<u8>]) -> Vec<u8> {
    let mut places = vec![0, 0];
    letters.iter().for_each(|it| places.push(places[places.len() - 1] + it.len() as i32 / 2));
    font(letters.len() + 1, vec![(b"glyf", letters.concat()), (b"loca", words(&places))])
}

/// Returns a TrueType glyph that is a rectangle 400 units wide and 600 tall.
fn block() -> Vec<u8> {
    words(&[1, 0, 0, 400, 600, 3, 0, 0x0101, 0x0101, 0, 0, 400, 0, 0, 600, 0, -600])
}

fn composite(part: i32, times: usize) -> Vec<u8> {
    let parts = [[0x23, part, 0, 0].repeat(times - 1), vec![0x03, part, 0, 0]];
    words(&[vec![-1, 0, 0, 400, 600], parts.concat()].concat())
}

/// Returns a CFF font whose `A` runs the first subroutine.
fn cff(subroutines: &[Vec<u8>]) -> Vec<u8> {
    let index = |items: &[Vec<u8>]| {
        let mut offsets = vec![1];
        items.iter().for_each(|it| offsets.push(offsets[offsets.len() - 1] + it.len() as i32));
        [words(&[items.len() as i32]), vec![2], words(&offsets), items.concat()].concat()
    };
    let front = |offset: usize| {
        let top = [vec![28], words(&[offset as i32]), vec![17]].concat();
        [vec![1, 0, 4, 2], index(&[b"a".into()]), index(&[top]), vec![0, 0], index(subroutines)]
            .concat()
    };
    let glyphs = index(&[vec![14], [call(0), vec![14]].concat()]);
    font(2, vec![(b"CFF ", [front(front(0).len()), glyphs].concat())])
}

fn call(subroutine: u8) -> Vec<u8> {
    vec![32 + subroutine, 29]
}

fn cff_block() -> Vec<u8> {
    let number = |value| [vec![28], words(&[value])].concat();
    [number(0), vec![22], number(400), number(600), number(-400), vec![6, 11]].concat()
}

fn small_fonts() -> [Vec<u8>; 3] {
    [truetype(&[block()]), truetype(&[composite(2, 2), block()]), cff(&[cff_block()])]
}

#[test]
fn truetype_and_cff_outlines_are_filled_spaced_and_kerned() {
    let blocks = ".##.##......";
    for font in small_fonts() {
        let drawn = art(&draw_text(&font, "AA").unwrap().picture);
        assert_eq!(drawn, ["............", blocks, blocks, blocks, "............"]);
        let measured = "font file(\"a.ttf\") size 10; assert measure(\"AA\\nA\") == (14, 20)";
        run(&font, measured).unwrap();
    }
}

#[test]
fn half_the_line_gap_goes_above_a_line() {
    let mut font = truetype(&[block()]);
    let heights = font.windows(4).position(|it| it == words(&[800, -200])).unwrap();
    font[heights + 4..][..2].copy_from_slice(&words(&[400]));
    // A pixel is 200 units, so each baseline is 5 pixels down its line of 7.
    let script = "canvas 4, 14; text (0.5, 0), \"A\\nA\" font file(\"a.ttf\") size 7";
    let drawn = art(&run(&font, script).unwrap().picture);
    assert_eq!(drawn, ["....", "....", ".##.", ".##.", ".##.", "....", "...."].repeat(2));
}

#[test]
fn a_font_file_replaces_the_built_in_face_until_the_next_font() {
    let scene = |font: &str| {
        format!("canvas 90, 30; let name = \"a\"; {font}; text (2, 2), \"Tág\" size 22")
    };
    let drawn = |file: &[u8], font: &str| run(file, &scene(font)).unwrap().picture;
    let (built_in, serif) = (render(&scene("font outline")), dejavu::serif::regular());
    assert!(drawn(dejavu::sans::regular(), "font file(name + \".ttf\")") == built_in);
    let in_serif = drawn(serif, "font file(\"a.ttf\")");
    assert!(in_serif != built_in && !ink(&in_serif).is_empty());
    assert!(drawn(serif, "font file(\"a.ttf\"); font outline") == built_in);
    assert!(drawn(serif, "font outline; group { font file(\"a.ttf\") }") == built_in);
    assert!(drawn(serif, "def file(n) { return \"outline\" }; font file(1)") == built_in);
}

#[test]
fn a_combining_accent_has_no_advance_even_in_a_monospaced_font() {
    let script = "font file(\"a.ttf\"); assert measure(\"N\u{302}x\") == measure(\"Nx\")";
    run(dejavu::sans_mono::regular(), script).unwrap();
}

#[test]
fn a_glyph_that_never_ends_is_refused() {
    let reason = "outline of U+0041 cannot be read";
    assert_refused(&truetype(&[composite(1, 1)]), reason);
    assert_refused(&truetype(&[composite(2, 2), composite(1, 2)]), reason);
    assert_refused(&cff(&[call(0)]), reason);
    // Eight levels that each use the next 50 times come to 4 × 10¹³ blocks.
    let levels = (0..8).map(|level| composite(level + 2, 50));
    assert_refused(&truetype(&levels.chain([block()]).collect::<Vec<_>>()), reason);
    let levels = (0..8).map(|level| [call(level + 1).repeat(50), vec![11]].concat());
    assert_refused(&cff(&levels.chain([cff_block()]).collect::<Vec<_>>()), reason);
}

#[test]
fn many_heavy_glyphs_are_refused_together() {
    let mut letters = vec![composite(101, 90); 100];
    letters.extend([composite(102, 100), block()]);
    let script = "font file(\"a.ttf\"); let m = measure(\"A\" + pad(\"\", 99, \"A\"))";
    let message = run(&truetype(&letters), script).unwrap_err().to_string();
    assert!(message.contains("this text's outlines are past the limit"), "{message}");
}

#[test]
fn a_file_that_is_not_a_usable_font_gets_a_specific_error() {
    assert_refused(b"", "it is not a TrueType or OpenType font");
    assert_refused(b"\x89PNG\r\n\x1a\n", "it is not a TrueType or OpenType font");
    assert_refused(b"wOF2\0\x01\0\0", "a compressed web font");
    assert_refused(&dejavu::sans::regular()[..200], "cut short");
    assert_refused(&dejavu::sans::regular()[..300_000], "cut short");
    assert_refused(dejavu::sans::regular().split_last_chunk::<100>().unwrap().0, "cut short");
    assert_refused(&vec![0; (64 << 20) + 1], "larger than the limit of 64 MiB");
    let outside = run(&truetype(&[block()]), "font file(\"../a.ttf\")").unwrap_err().to_string();
    assert!(outside.contains("outside the script's folder"), "{outside}");
}

/// Returns the warnings for a text, which is drawn twice beside a visible point.
fn warnings(font: &[u8], text: &str) -> Vec<String> {
    let statement = format!("text (0, 0), \"{text}\" font file(\"a.ttf\")\n");
    let frame = run(font, &format!("point (0, 0)\n{statement}{statement}")).unwrap();
    frame.warnings.iter().map(|warning| warning.message().to_owned()).collect()
}

#[test]
fn a_font_that_draws_blank_letters_says_so() {
    assert_refused(&font(2, vec![(b"EBDT", vec![0; 4])]), "it has only bitmaps");
    let half_blank = truetype(&[block(), Vec::new()]);
    assert_eq!(warnings(&half_blank, "AB"), ["the font has no outline for B (U+0042)"]);
    assert_eq!(warnings(&half_blank, "A A"), [""; 0]);
    let invisible = "a \u{a0}\u{2000}\u{200b}\u{200d}\u{2060}\u{2800}\u{fe0f}\u{fff9}\u{fffc}";
    assert_eq!(warnings(dejavu::sans::regular(), invisible), [""; 0]);
}

#[test]
fn a_variable_font_with_a_thin_default_says_so() {
    let variable = |weight| {
        let axis =
            |name: &[u8], default| [name, &words(&[1, 0, default, 0, 900, 0, 0, 0])].concat();
        let axes = [words(&[1, 0, 16, 2, 2, 20, 0, 0]), axis(b"wdth", 100), axis(b"wght", weight)];
        let places = words(&[0, 0, block().len() as i32 / 2]);
        font(2, vec![(b"glyf", block()), (b"loca", places), (b"fvar", axes.concat())])
    };
    let thin = "the font's default weight is 100, so its letters are very thin";
    assert_eq!(warnings(&variable(100), "A"), [thin]);
    assert_eq!(warnings(&variable(400), "A"), [""; 0]);
    assert!(
        draw_text(&variable(100), "A").unwrap().picture
            == draw_text(&truetype(&[block()]), "A").unwrap().picture
    );
}

/// A damaged font may still draw something. If it does not, the error is about the font.
fn assert_survives(font: &[u8], text: &str) {
    if let Err(report) = draw_text(font, text) {
        let message = report.to_string();
        assert!(
            message.contains("cannot read `a.ttf`") || message.contains("outline"),
            "{message}"
        );
    }
}

#[test]
fn a_truncated_or_corrupted_small_font_draws_or_fails_cleanly() {
    for font in small_fonts() {
        for at in 0..font.len() {
            assert!(draw_text(&font[..at], "AA").is_err(), "cut at {at}");
            for byte in [0, 0x7f, 0xff] {
                let mut changed = font.clone();
                changed[at] = byte;
                assert_survives(&changed, "AA\\tB");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_corrupted_real_font_draws_or_fails_cleanly(stride in 7..3000_usize, start in 0..400_usize, noise: u8) {
        let mut font = dejavu::serif::regular().to_vec();
        font.iter_mut().skip(start).step_by(stride).for_each(|byte| *byte ^= noise);
        assert_survives(&font, "AVé To Жǖ½ ά");
    }
}
