//! The fonts, and how text is laid out.

use std::collections::BTreeSet;

use super::{on_transparent, painted_area};
use crate::support::{art, ink, render, try_render};

const FONTS: [&str; 3] = ["bitmap", "stroke", "starburst"];

fn pixels(statements: &str) -> BTreeSet<(i64, i64)> {
    ink(&render(&format!("canvas 200, 100\n{statements}")))
}

fn moved(pixels: BTreeSet<(i64, i64)>, dx: i64, dy: i64) -> BTreeSet<(i64, i64)> {
    pixels.into_iter().map(|(x, y)| (x + dx, y + dy)).collect()
}

fn quoted(character: char) -> String {
    let escape = if matches!(character, '"' | '\\') { "\\" } else { "" };
    format!("\"{escape}{character}\"")
}

#[test]
fn the_smallest_bitmap_face_is_five_by_seven() {
    let expected = [
        "#..#.####.",
        "#..#.#....",
        "####.###..",
        "#..#.#....",
        "#..#.#....",
        "#..#.####.",
        "..........",
    ];
    for size in [1, 7] {
        assert_eq!(
            art(&render(&format!("canvas 10, 7; text (0, 0) \"HE\" size {size}"))),
            expected
        );
    }
}

#[test]
fn a_larger_size_enlarges_the_dots_of_bitmap_text() {
    let dots = pixels("text (0, 0) \"Hé\" size 7");
    let blocks =
        dots.iter().flat_map(|&(x, y)| (0..9).map(move |n| (3 * x + n % 3, 3 * y + n / 3)));
    assert_eq!(pixels("text (0, 0) \"Hé\" size 21"), blocks.collect());
}

#[test]
fn a_starburst_character_is_its_lit_segments() {
    let segments =
        "line (1, 1) to (1, 13); line (1, 7) to (5, 7); polyline (9, 1), (5, 7), (9, 13)";
    assert_eq!(pixels("text (0, 0) \"K\" font starburst size 16"), pixels(segments));
}

#[test]
fn stroke_text_uses_the_pen_and_joins_its_corners() {
    for style in
        ["width 1", "width 3", "width 4 join round cap square", "dash dotted", "antialias on"]
    {
        let letter = pixels(&format!("{style}; text (10, 10) \"L\" font stroke size 34"));
        assert_eq!(
            letter,
            pixels(&format!("{style}; polyline (14, 14), (14, 35), (26, 35)")),
            "{style}"
        );
    }
}

#[test]
fn every_promised_character_is_drawn_within_its_line() {
    let ascii = || '!'..='~';
    let greek = ('Α'..='Ρ').chain('Σ'..='ώ');
    let bitmap: Vec<char> =
        ascii().chain('¡'..='¬').chain('®'..='ÿ').chain(greek).chain('А'..='я').collect();
    for (font, characters) in FONTS.into_iter().zip([bitmap, ascii().collect(), ascii().collect()])
    {
        for character in characters {
            let script =
                format!("canvas 40, 40; text (4, 8), {} font {font} size 20", quoted(character));
            let frame = try_render(&script).unwrap();
            let ink = ink(&frame.picture);
            assert!(frame.warnings.is_empty() && !ink.is_empty(), "{script}");
            assert!(ink.iter().all(|&(x, y)| x >= 4 && (8..28).contains(&y)), "{script}");
        }
    }
}

#[test]
fn a_missing_character_is_a_box_and_a_warning() {
    for font in FONTS {
        let frame = try_render(&format!("text (0, 0) \"☃\\t☃\\n\" font {font}")).unwrap();
        assert_eq!(frame.warnings.len(), 1);
        assert!(format!("{:?}", frame.warnings[0]).contains('☃'));
        let drawn = |text: &str| pixels(&format!("text (0, 0) \"{text}\" font {font}"));
        assert_eq!(drawn("☃"), drawn("字"));
        assert!(!drawn("☃").is_empty() && drawn("☃") != drawn("?"));
    }
    let small_box = art(&render("canvas 5, 7; text (0, 0) \"☃\" size 7"));
    assert_eq!(small_box, [".....", "####.", "#..#.", "#..#.", "#..#.", "####.", "....."]);
}

#[test]
fn lines_of_text_are_a_size_apart_and_each_is_aligned() {
    // At size 34 a unit of the stroke font is a pixel, and an H takes 22.
    for (font, size, advance) in [("bitmap", 11, 6), ("stroke", 34, 22), ("starburst", 32, 24)] {
        let text = |x: i64, y: i64, rest: &str| {
            pixels(&format!("font {font} size {size}; text ({x}, {y}) {rest}"))
        };
        for (align, share) in [("left", 0), ("center", advance / 2), ("right", advance)] {
            let lines = &text(90 - 3 * share, 5, "\"HHH\"") | &text(90 - share, 5 + size, "\"H\"");
            assert_eq!(text(90, 5, &format!("\"HHH\\nH\" align {align}")), lines, "{font} {align}");
        }
    }
}

#[test]
fn tabs_stop_every_four_spaces() {
    assert_eq!(
        pixels("text (0, 0) \"a\\tb\\n\\tc\\nwxyz\\td\""),
        pixels("text (0, 0) \"a   b\\n    c\\nwxyz    d\"")
    );
    let stroke = |text| pixels(&format!("text (0, 0) \"{text}\" font stroke size 34"));
    assert_eq!(stroke("i\\tb"), &stroke("i") | &stroke("    b"));
}

#[test]
fn text_is_upright_under_every_origin() {
    for font in FONTS.into_iter().chain(["outline"]) {
        for style in ["width 1", "width 2", "antialias on", "antialias off"] {
            let picture = |origin, at| {
                let text = format!("text {at} \"Fg\\n7\" font {font} size 24");
                render(&format!("canvas 60, 60 origin {origin}; {style}; {text}"))
            };
            let upright = picture("topleft", "(5, 3)");
            assert_eq!(picture("bottomleft", "(5, 56)"), upright, "{font} {style}");
            assert_eq!(picture("center", "(-25, 27)"), upright, "{font} {style}");
        }
    }
}

#[test]
fn a_quarter_turn_or_a_mirror_moves_bitmap_dots_exactly() {
    let plain = pixels("text (0, 0) \"Turn\\nme\"");
    let turned = plain.iter().map(|&(x, y)| (-y, x)).collect();
    assert_eq!(
        pixels("translate (50, 9); rotate 90; text (0, 0) \"Turn\\nme\""),
        moved(turned, 50, 9)
    );
    let mirrored = plain.iter().map(|&(x, y)| (-x, y)).collect();
    assert_eq!(
        pixels("translate (50, 9); scale (-1, 1); text (0, 0) \"Turn\\nme\""),
        moved(mirrored, 50, 9)
    );
}

#[test]
fn turned_bitmap_text_has_no_holes_and_loses_no_dots() {
    for angle in (5..360).step_by(20) {
        let turn = format!("translate (50, 50); rotate {angle}");
        let large = format!("{turn}; scale 3; text (0, 0) \"H\" size 20");
        let ink = pixels(&large);
        for (x, y) in moved(ink.clone(), 1, 0).difference(&ink) {
            assert!(
                ![(1, 0), (0, 1), (0, -1)].iter().all(|(dx, dy)| ink.contains(&(x + dx, y + dy)))
            );
        }
        let dots = pixels("text (0, 0) \"H\" size 20").len() as f64;
        let area = painted_area(&on_transparent(
            200,
            200,
            &format!("translate (50, 50); antialias on; {large}"),
        ));
        assert!((area - 9.0 * dots).abs() < 1.0, "{area} at {angle}°");

        let small = pixels(&format!("{turn}; text (0, 0) \"x:\""));
        let (sin, cos) = f64::from(angle).to_radians().sin_cos();
        for (x, y) in pixels("text (0, 0) \"x:\"").into_iter().map(|(x, y)| (x as f64, y as f64)) {
            let (x, y) = (50.0 + x * cos - y * sin, 50.0 + x * sin + y * cos);
            let is_near =
                |&(px, py): &(i64, i64)| (px as f64 - x).abs().max((py as f64 - y).abs()) < 0.501;
            assert!(small.iter().any(is_near), "{angle}°");
        }
    }
}

#[test]
fn european_letters_and_the_signs_of_labels_are_drawn() {
    let latin: String = ('¡'..='ž').filter(|&c| c != '\u{ad}').chain('Ș'..='ț').collect();
    let signs = "–—‘’‚“”„…•′″‰€™−≤≥≠≈∞√←↑→↓↔⇒₀₉⁴ⁿπθΔΩ\u{202f}";
    let words = "Kraków Łeba Şile Győr Ærø Þór 21°C θ Δ ≥ ← ↖↗↘↙ — ’";
    for (font, text) in [
        ("bitmap", &*latin),
        ("bitmap", signs),
        ("stroke", &latin),
        ("stroke", signs),
        ("starburst", words),
    ] {
        let frame = try_render(&format!("text (0, 0), \"{text}\" font {font}")).unwrap();
        assert!(frame.warnings.is_empty(), "{font}: {:?}", frame.warnings);
    }
    let arrow = art(&render("canvas 6, 10; text (0, 0), \"←\" size 10"));
    assert_eq!(arrow[3..8], ["..#...", ".#....", "######", ".#....", "..#..."]);

    let stroke = |text| pixels(&format!("text (0, 0), \"{text}\" font stroke size 34"));
    let accent: Vec<_> = stroke("é").difference(&stroke("e")).copied().collect();
    assert!(stroke("é").is_superset(&stroke("e")));
    assert!(accent.len() > 3 && accent.iter().all(|&(_, y)| y < 10), "{accent:?}");
}

#[test]
fn measure_gives_the_size_that_text_alignment_uses() {
    for font in FONTS.into_iter().chain(["outline"]) {
        let drawn = |rest: &str| {
            let style = format!(
                "font {font} size 34 antialias on; let s = \"HAV\\nHAV\"; let m = measure(s)"
            );
            render(&format!("canvas 200, 100; {style}; assert m.y == 68; text {rest}"))
        };
        assert!(
            drawn("(150, 90), s align right valign bottom") == drawn("(150, 90) - m, s"),
            "{font}"
        );
        assert!(drawn("(90, 50), s valign middle") == drawn("(90, 16), s valign top"), "{font}");
    }
    render("size 20; scale 3; assert measure(12.5) == (40, 20) and measure(\"\") == (0, 20)");
}

#[test]
fn capitals_stand_on_the_baseline_in_every_font() {
    for font in FONTS.into_iter().chain(["outline"]) {
        for size in [9, 13, 20, 32, 47] {
            let ink =
                pixels(&format!("text (5, 60), \"HE\" font {font} size {size} valign baseline"));
            assert_eq!(ink.iter().map(|&(_, y)| y).max(), Some(60), "{font} {size}");
        }
    }
}

#[test]
fn outline_text_is_anti_aliased_unless_the_script_says_otherwise() {
    let has_greys = |before: &str, after: &str| {
        let script =
            format!("canvas 40, 30; font outline; {before}; text (2, 2), \"Og\" size 24 {after}");
        art(&render(&script)).concat().contains('+')
    };
    assert!(has_greys("width 1", "") && has_greys("group { antialias off }", ""));
    assert!(!has_greys("antialias off", "") && !has_greys("width 1", "antialias off"));
    let line = "line (0, 0) to (9, 5)";
    assert_eq!(pixels(&format!("font outline; text (0, 0), \" \"; {line}")), pixels(line));
}

#[test]
fn outline_text_grows_evenly_with_its_size() {
    // In DejaVu Sans an H is two stems of 202 by 1493 units and a bar of 734 by 170.
    let units = 2.0 * 202.0 * 1493.0 + 734.0 * 170.0;
    for size in (9..=72).map(f64::from).chain([12.3, 400.0, 700.0]) {
        let side = size as u32 + 4;
        let drawn =
            on_transparent(side, side, &format!("text (1, 1), \"H\" font outline size {size}"));
        let ratio = painted_area(&drawn) / (units * (size / 2384.0).powi(2));
        assert!((ratio - 1.0).abs() < 0.02, "{ratio} at {size}");
    }
}

#[test]
fn a_huge_outline_glyph_is_the_same_through_any_window() {
    let text = |at| format!("text {at}, \"Sg\" font outline size 1100 color #0008");
    let (whole, part) =
        (on_transparent(1200, 1000, &text("(0, 0)")), on_transparent(1200, 40, &text("(0, -850)")));
    assert!(
        painted_area(&part) > 1000.0 && part.pixels() == &whole.pixels()[1200 * 850..][..1200 * 40]
    );
    let stem = on_transparent(9, 9, "text (-12e7, -5e8), \"H\" font outline size 1e9");
    assert_eq!(painted_area(&stem), 81.0);
}

#[test]
fn aliased_outline_text_loses_no_stem_however_small() {
    for size in 6..20 {
        for sign in ["-", "|", "l", "."] {
            let text = format!("text (5, 5), \"{sign}\" font outline size {size} antialias off");
            assert!(!pixels(&text).is_empty(), "{text}");
        }
    }
}

#[test]
fn a_combining_accent_is_centred_on_its_letter_and_clear_of_it() {
    let drawn = |text: &str| pixels(&format!("text (20, 25), \"{text}\" font outline size 40"));
    let cases = [
        ("N", '\u{302}', -1),
        ("x", '\u{304}', -1),
        ("θ", '\u{307}', -1),
        ("l", '\u{20d7}', -1),
        ("W\u{305}", '\u{30c}', -1),
        ("g", '\u{331}', 1),
    ];
    for (letter, accent, side) in cases {
        let alone = drawn(letter);
        let added = &drawn(&format!("{letter}{accent}")) - &alone;
        let edge = alone.iter().map(|&(_, y)| y * side).max().unwrap();
        let nearest = added.iter().map(|&(_, y)| y * side).min().unwrap();
        assert!((1..=6).contains(&(nearest - edge)), "{letter}{accent}: {edge} and {nearest}");
        let [a, b] = [alone, added].map(|it| it.first().unwrap().0 + it.last().unwrap().0);
        assert!((a - b).abs() <= 2, "{letter}{accent}: {a} and {b}");
    }
}
