//! Gradients, patterns, hatches, shaded triangles and `mode xor`.

use std::ops::ControlFlow;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use scanlang::inspect::{Event, TraceOptions};
use scanlang::{Color, Picture, Script, Source};

use super::drawing::{XY, any_drawing};
use super::{cells, on_transparent};
use crate::support::{art, render, seeded};

fn any_color() -> impl Strategy<Value = Color> {
    let alpha = prop_oneof![3 => Just(255), 1 => Just(0), 2 => any::<u8>()];
    (any::<[u8; 3]>(), alpha).prop_map(|([r, g, b], a)| Color::rgba(r, g, b, a))
}

/// Mixes colours by the manual's formula, in integers.
fn mixture(parts: &[(Color, i64)]) -> Color {
    let sum = |term: &dyn Fn([i64; 4]) -> i64| -> i64 {
        parts.iter().map(|(color, weight)| weight * term(color.channels().map(i64::from))).sum()
    };
    let rounded = |top: i64, bottom: i64| ((2 * top + bottom) / (2 * bottom)) as u8;
    match rounded(sum(&|it| it[3]), sum(&|_| 1)) {
        0 => Color::TRANSPARENT,
        alpha => {
            let [r, g, b] = [0, 1, 2].map(|i| rounded(sum(&|it| it[i] * it[3]), sum(&|it| it[3])));
            Color::rgba(r, g, b, alpha)
        }
    }
}

fn reds(picture: &Picture) -> Vec<u8> {
    picture.pixels().iter().map(|color| color.channels()[0]).collect()
}

const EVERYWHERE: &str = "rect (-99, -99) to (199, 199) color none fill";

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_gradient_follows_its_rule_exactly(
        colors in vec(any_color(), 2..7), [ax, ay] in [0..30_i64, 0..9], [dx, dy] in [-20..20_i64, -2..3],
    ) {
        prop_assume!((dx, dy) != (0, 0));
        let paint = format!("gradient(({ax}, {ay}), ({}, {}), {colors:?})", ax + dx, ay + dy);
        let (picture, whole) = (on_transparent(37, 9, &format!("{EVERYWHERE} {paint}")), dx * dx + dy * dy);
        for (x, y) in cells(&picture) {
            let along = ((i64::from(x) - ax) * dx + (i64::from(y) - ay) * dy).clamp(0, whole);
            let place = along * (colors.len() as i64 - 1);
            let (index, part) = ((place / whole) as usize, place % whole);
            let next = colors.get(index + 1).copied().unwrap_or(Color::BLACK);
            let expected = mixture(&[(colors[index], whole - part), (next, part)]);
            prop_assert_eq!(picture.get(x, y), Some(expected), "({}, {}) of {}", x, y, paint);
        }
    }

    #[test]
    fn a_shaded_triangle_has_the_polygons_pixels_and_its_weights(
        colors in [any_color(), any_color(), any_color()], corners in [[-5..45_i64, -5..25], [-5..45, -5..25], [-5..45, -5..25]],
    ) {
        let points = corners.map(|[x, y]| format!("({x}, {y})")).join(", ");
        let draw = |fill: &str| on_transparent(40, 20, &format!("triangle {points} color none fill {fill}"));
        let (plain, shaded) = (draw("black"), draw(&format!("{colors:?}")));
        for (x, y) in cells(&plain) {
            let [a, b, c] = corners.map(|[cx, cy]| (cx - i64::from(x), cy - i64::from(y)));
            let area = |p: (i64, i64), q: (i64, i64)| (p.0 * q.1 - p.1 * q.0).abs();
            let expected = match plain.get(x, y) == Some(Color::BLACK) {
                true => mixture(&[(colors[0], area(b, c)), (colors[1], area(c, a)), (colors[2], area(a, b))]),
                false => Color::TRANSPARENT,
            };
            prop_assert_eq!(shaded.get(x, y), Some(expected), "({}, {})", x, y);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// This shows that a paint works with every pen, transform and clip, and paints each pixel once.
    #[test]
    fn a_paint_of_one_colour_draws_what_that_colour_does(
        drawing in any_drawing(), color in select(&["navy", "#40a0c055"][..]),
        paint in select(&["gradient((1, 2), (30, 9), [c, c, c])", "radial((9, 9), 20, [c, c])", "hatch(\"dots\", c, c)"][..]),
    ) {
        let draw = |ink: &str| render(&format!("canvas 64, 64; {XY}; let c = {color}; let ink = {ink}\n{}", drawing.at(32, 32)));
        prop_assert!(draw(paint) == draw("c"), "{}", drawing.at(32, 32));
    }

    #[test]
    fn xor_twice_restores_the_picture_and_once_on_black_is_plain_painting(
        drawing in any_drawing(),
        ink in select(&["white", "#c08040", "#40a0c055", "radial((30, 30), 20, [red, #00f5, lime])", "hatch(\"cross\", gold)"][..]),
    ) {
        let shape = format!("group {{ let ink = {ink}\n{} }}\n", drawing.at(32, 32));
        let under = &format!("canvas 64, 64; {XY}; clear gradient((9, 0), (50, 20), [teal, transparent, transparent, #fa08, plum])\n");
        prop_assert!(render(&format!("{under}mode xor\n{shape}{shape}")) == render(under), "{shape}");
        let on_black = |mode: &str| render(&format!("canvas 64, 64 background black; {XY}; mode {mode}\n{shape}"));
        prop_assert!(on_black("xor") == on_black("normal"), "{shape}");
    }
}

#[test]
fn xor_combines_bits_and_leaves_alpha_and_clear_alone() {
    let after = |background: &str, statement: &str| {
        render(&format!("canvas 1, 1 background {background}; mode xor; {statement}")).pixels()[0]
    };
    assert_eq!(after("#0ff033", "point (0, 0) color #ff3c55"), Color::rgb(0xf0, 0xcc, 0x66));
    assert_eq!(
        after("#ffffff40", "point (0, 0) color #ff000080"),
        Color::rgba(127, 255, 255, 0x40)
    );
    assert_eq!(after("transparent", "point (0, 0) color red"), Color::TRANSPARENT);
    assert_eq!(after("white", "clear red"), Color::rgb(255, 0, 0));
    assert_eq!(after("white", "fill (0, 0) color red"), Color::rgb(0, 255, 255));
}

#[test]
fn a_radial_gradient_goes_by_distance_and_follows_the_transform() {
    let paint = "radial((0, 0), 10, [black, rgb(200, 0, 0), black])";
    let picture = render(&format!("canvas 12, 5; {EVERYWHERE} {paint}"));
    assert_eq!(reds(&picture)[..12], [0, 40, 80, 120, 160, 200, 160, 120, 80, 40, 0, 0]);
    // 40·√2 = 56.6 and 40·√17 = 164.9
    assert_eq!([(1, 1), (1, 4), (3, 4)].map(|(x, y)| reds(&picture)[12 * y + x]), [57, 165, 200]);
    let turned = render(&format!(
        "canvas 4, 1; translate (1, 0); rotate 90; scale (1, 2); {EVERYWHERE} {paint}"
    ));
    assert_eq!(reds(&turned), [20, 0, 20, 40]);
}

#[test]
fn a_gradient_of_no_size_is_its_last_colour() {
    for paint in ["gradient((1, 0), (1, 0), [red, black])", "radial((1, 0), 0, [red, black])"] {
        assert_eq!(art(&render(&format!("canvas 3, 1; clear {paint}"))), ["###"]);
    }
}

#[test]
fn a_pattern_repeats_the_image_drawn_at_the_origin() {
    let tile = "let tile = sprite([\"ab.\", \"c.d\"], \"a\", red, \"b\", lime, \"c\", #00f8, \"d\", black)";
    for origin in ["topleft", "center"] {
        let down = if origin == "topleft" { 2 } else { -2 };
        for transform in ["", "translate (5, -3)", "scale 2", "rotate 90", "scale (-3, 3)"] {
            let start = format!("canvas 21, 13 origin {origin}; {tile}; {transform}\n");
            let copies = format!(
                "for i in -9 to 9 {{ for j in -12 to 12 {{ image (3 * i, {down} * j), tile }} }}"
            );
            let filled = render(&format!("{start}{EVERYWHERE} pattern(tile)"));
            assert!(filled == render(&(start + &copies)), "{origin} {transform}");
        }
    }
}

#[test]
fn a_hatch_looks_the_same_under_every_origin_and_transform() {
    let expected = [
        ".......#..",
        "......#...",
        ".....#....",
        "....#.....",
        "...#......",
        "..#.......",
        ".#.......#",
        "#.......#.",
        ".......#..",
    ];
    let fill = format!("{EVERYWHERE} hatch(\"diagonal\", black)");
    for start in ["", "origin bottomleft", "; rotate 30; scale 3"] {
        assert_eq!(art(&render(&format!("canvas 10, 9 {start}; {fill}"))), expected, "{start}");
    }
}

#[test]
fn a_seed_fill_finds_its_region_whatever_colours_its_paint_has() {
    let scene = "canvas 1500, 24; polygon (2, 2), (1490, 2), (1400, 21), (700, 6), (20, 21)\n";
    for paint in
        ["hatch(\"checker\", black, white)", "gradient((0, 0), (1400, 0), [white, black, white])"]
    {
        let whole = render(&format!("canvas 1500, 24; clear {paint}"));
        for clauses in ["", "boundary black", "using recursive", "boundary black using recursive"] {
            let fill = |ink| render(&format!("{scene}fill (30, 5) color {ink} {clauses}"));
            let (plain, painted) = (fill("red"), fill(paint));
            for (x, y) in cells(&plain) {
                let is_filled = plain.get(x, y) == Some(Color::rgb(255, 0, 0));
                assert_eq!(painted.get(x, y), if is_filled { &whole } else { &plain }.get(x, y));
            }
        }
    }
}

#[test]
fn the_trace_of_a_shaded_triangle_has_each_pixels_weights() {
    let text = "triangle (0, 0), (4, 0), (0, 4) color none fill [red, lime, blue]";
    let (mut names, mut rows) = (Vec::new(), Vec::new());
    let script = Script::compile(Source::new("", text)).unwrap();
    let visit = |event| {
        match event {
            Event::Table(table) => (_, rows) = (names.push(table.algorithm), Vec::new()),
            Event::Row(row) => {
                rows.push(row.cells.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))
            }
            _ => {}
        }
        ControlFlow::Continue(())
    };
    script.trace(&TraceOptions::default(), visit).unwrap();
    assert_eq!(names, ["scanline", "barycentric"]);
    assert_eq!(
        (rows.len(), &*rows[0], &*rows[6]),
        (10, "0 0 1 0 0 #ff0000", "2 1 0.25 0.5 0.25 #408040")
    );
}

#[test]
fn a_fade_leaves_no_hidden_colour_where_nothing_shows() {
    // The alphas are 1, 0.75, 0.5, 0.25 and 0 in 255.
    let picture = render("canvas 5, 1; clear gradient((0, 0), (4, 0), [#ff800001, transparent])");
    let (faint, nothing) = (Color::rgba(255, 128, 0, 1), Color::TRANSPARENT);
    assert_eq!(picture.pixels(), [faint, faint, faint, nothing, nothing]);
}
