//! What holds for every statement in every style.

use proptest::prelude::*;
use proptest::sample::select;
use scanlang::{Color, Picture};

use super::drawing::{CLOSED, OPEN, XY, any_drawing, drawing};
use super::{alpha, cells, on_transparent};
use crate::support::{ink, render, seeded};

const SIDE: u32 = 64;
const MIDDLE: i32 = 32;

fn in_black(statements: &str) -> Picture {
    on_transparent(SIDE, SIDE, &format!("{XY}; let ink = black\n{statements}"))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn one_statement_paints_a_pixel_at_most_once(drawing in any_drawing()) {
        let script = drawing.at(MIDDLE, MIDDLE);
        let opaque = in_black(&script);
        let faint = on_transparent(SIDE, SIDE, &format!("{XY}; let ink = #00000055\n{script}"));
        for (x, y) in cells(&opaque) {
            let third = f64::from(alpha(&opaque, x, y)) / 3.0;
            let seen = f64::from(alpha(&faint, x, y));
            prop_assert!((seen - third).abs() <= 1.0, "{seen} at ({x}, {y}) of\n{script}");
        }
    }

    #[test]
    fn a_clipped_shape_is_the_whole_shape_cropped(
        drawing in any_drawing(),
        (left, top, width, height) in (8..40_u32, 8..40_u32, 0..24_u32, 0..24_u32),
    ) {
        let (right, bottom) = (left + width, top + height);
        let script = drawing.at(MIDDLE, MIDDLE);
        let whole = in_black(&script);
        let script = format!("clip ({left}, {top}) to ({right}, {bottom})\n{script}");
        let clipped = in_black(&script);
        for (x, y) in cells(&whole) {
            let is_kept = (left..=right).contains(&x) && (top..=bottom).contains(&y);
            let expected = if is_kept { alpha(&whole, x, y) } else { 0 };
            prop_assert_eq!(alpha(&clipped, x, y), expected, "({}, {}) of\n{}", x, y, script);
        }
    }

    /// The shape also crosses the edges of the canvas, which must crop it like a clip.
    #[test]
    fn moving_by_whole_pixels_moves_the_pixels(
        drawing in any_drawing(),
        (dx, dy) in (-40..40, -40..40),
        by_translate: bool,
    ) {
        let still = in_black(&drawing.at(MIDDLE, MIDDLE));
        let script = match by_translate {
            true => format!("translate ({dx}, {dy})\n{}", drawing.at(MIDDLE, MIDDLE)),
            false => drawing.at(MIDDLE + dx, MIDDLE + dy),
        };
        let moved = in_black(&script);
        for (x, y) in cells(&still) {
            if let Some(seen) = moved.get(x.wrapping_add_signed(dx), y.wrapping_add_signed(dy)) {
                prop_assert_eq!(seen.alpha(), alpha(&still, x, y), "({}, {}) of\n{}", x, y, script);
            }
        }
    }

    #[test]
    fn a_closed_outline_holds_a_four_connected_fill(
        drawing in drawing(select(CLOSED).prop_map(String::from), &["solid"]),
    ) {
        let outline = format!("canvas 160, 160; {XY}; let ink = black\ngroup {{\n{}", drawing.at(80, 80));
        let filled = render(&format!("{} fill red }}", outline.trim_end()));
        let flooded = render(&format!("{outline} }}\nfill (0, 0) color blue"));
        let (red, blue) = (Color::rgb(255, 0, 0), Color::rgb(0, 0, 255));
        prop_assert_eq!(flooded.get(0, 0), Some(blue));
        for (x, y) in cells(&filled) {
            let leaked = filled.get(x, y) == Some(red) && flooded.get(x, y) == Some(blue);
            prop_assert!(!leaked, "({x}, {y}) of\n{outline}");
        }
    }
}

/// A tall shape is scan-converted in parts, which must not show.
#[test]
fn a_tall_canvas_has_the_same_pixels_in_every_part() {
    let scene = |shift: u32| {
        format!(
            "translate (0, -{shift}); width 3 dash dashed antialias on
             for i in 0 to 99 {{ bezier (i, 0), (90, 900), (-40, 1700), (40, 2600 - i) color #0002 }}"
        )
    };
    let whole = on_transparent(48, 2600, &scene(0));
    for shift in [600, 1270, 2030] {
        let part = on_transparent(48, 60, &scene(shift));
        assert!(part.pixels().iter().any(|color| color.alpha() > 0));
        assert_eq!(part.pixels(), &whole.pixels()[48 * shift as usize..][..48 * 60]);
    }
}

/// Each statement drawn under a transform, against the same one with its points moved by hand.
#[test]
fn transforms_move_the_geometry_of_every_statement() {
    let points = "[(3, 4), (21, 9), (12, 19), (1, 15), (20, 22)]";
    let transforms = [
        ("translate (7, 30)", "p + (7, 30)"),
        ("scale 2 around (1, 2)", "p * 2 - (1, 2)"),
        ("translate (40, 9); rotate 90", "(40 - p.y, 9 + p.x)"),
        ("shear (1, 0)", "(p.x + p.y, p.y)"),
        ("reflect (0, 0) to (1, 1)", "(p.y, p.x)"),
    ];
    let by_points_alone = |statement: &&&str| {
        !["radius", "text", "koch", "ccurve", "rect", "path"]
            .iter()
            .any(|word| statement.contains(word))
    };
    for statement in OPEN.iter().chain(CLOSED).filter(by_points_alone) {
        for style in ["width 1", "width 4 dash dashed", "width 2 antialias on"] {
            for (transform, by_hand) in transforms {
                let picture = |transform: &str, formula: &str| {
                    render(&format!(
                        "canvas 64, 64; def f(p) {{ return {formula} }}; let ps = {points}
                         let A = f(ps[0]); let B = f(ps[1]); let C = f(ps[2])
                         let D = f(ps[3]); let E = f(ps[4])
                         {style}; {transform}; {statement}"
                    ))
                };
                let (moved, expected) = (picture(transform, "p"), picture("scale 1", by_hand));
                assert!(!ink(&moved).is_empty());
                assert_eq!(moved, expected, "{style}; {transform}; {statement}");
            }
        }
    }
}

#[test]
fn transforms_move_ovals_rects_paths_and_text() {
    let pairs = [
        ("scale (2, 1); circle (15, 30) radius 9", "ellipse (30, 30) radius (18, 9)"),
        (
            "rotate 90 around (30, 30); ellipse (30, 30) radius (9, 20)",
            "ellipse (30, 30) radius (20, 9)",
        ),
        ("rotate 37 around (30, 30); circle (30, 30) radius 20", "circle (30, 30) radius 20"),
        ("scale 2; arc (15, 15) radius 10 from 20 to 200", "arc (30, 30) radius 20 from 20 to 200"),
        (
            "rotate 90; sector (30, -30) radius 20 from 0 to 90",
            "sector (30, 30) radius 20 from 90 to 180",
        ),
        ("shear (1, 0); rect (5, 5) to (25, 20)", "polygon (10, 5), (30, 5), (45, 20), (25, 20)"),
        ("scale 2; rect (3, 4) to (25, 20) radius 5", "rect (6, 8) to (50, 40) radius 10"),
        (
            "scale (2, -1); path \"M 3 -9 q 9 -40 20 -9 a 5 8 0 0 0 0 -16 z\" fill red",
            "path \"M 6 9 q 18 40 40 9 a 10 8 0 0 1 0 16 z\" fill red",
        ),
        (
            "scale 2; text (2, 4) \"Ay\" font outline size 17",
            "text (4, 8) \"Ay\" font outline size 34",
        ),
        ("scale 2; koch (2, 20) to (29, 20) depth 2", "koch (4, 40) to (58, 40) depth 2"),
        (
            "scale 2^24; koch (2^-22, 2^-19) to (58 / 2^24, 2^-19) depth 2",
            "koch (4, 32) to (58, 32) depth 2",
        ),
        ("rotate 90; ccurve (16, -40) to (48, -40) depth 4", "ccurve (40, 16) to (40, 48) depth 4"),
        (
            "scale 2; text (2, 4) \"Ay\" font stroke size 17",
            "text (4, 8) \"Ay\" font stroke size 34",
        ),
        (
            "scale 2; text (2, 4) \"Ay\" font starburst size 16",
            "text (4, 8) \"Ay\" font starburst size 32",
        ),
        ("scale 2; text (2, 4) \"Ay\" size 13", "text (4, 8) \"Ay\" size 26"),
    ];
    for style in ["width 1", "width 3", "width 2 antialias on"] {
        for (transformed, plain) in pairs {
            let picture = |statement| render(&format!("canvas 64, 64; {style}; {statement}"));
            assert!(!ink(&picture(plain)).is_empty());
            assert_eq!(picture(transformed), picture(plain), "{style}; {transformed}");
        }
    }
}
