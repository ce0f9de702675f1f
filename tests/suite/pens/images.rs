//! Images as values, and the `image` statement.

use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::sample::select;
use scanlang::inspect::{Event, TraceOptions};
use scanlang::{Color, RenderOptions, Script, Source};

use super::{on_transparent, painted_area};
use crate::support::{art, ink, render, seeded, try_render};

const FLAG: &str = "let flag = sprite([\"###\", \"#+\", \"#\"], \"#\", black, \"+\", red)";

fn drawn(canvas: &str, statements: &str) -> Vec<String> {
    art(&render(&format!("canvas {canvas}; {FLAG}; {statements}")))
}

#[test]
fn an_image_is_upright_with_its_top_left_at_the_point() {
    let expected = [".....", ".###.", ".#+..", ".#...", "....."];
    assert_eq!(drawn("5, 5", "image (1, 1), flag"), expected);
    assert_eq!(
        drawn("5, 5", "width 5 dash dotted antialias soft; image (0.5, 1.4), flag"),
        expected
    );
    assert_eq!(drawn("5, 5 origin bottomleft", "image (1, 3), flag"), expected);
    assert_eq!(drawn("5, 5 origin center", "image (-1, 1), flag antialias on"), expected);
    assert_eq!(drawn("2, 2", "image (-1, -1), flag"), ["+.", ".."]);
    assert_eq!(drawn("3, 2", "clip (1, 0) to (1, 9); image (0, 0), flag"), [".#.", ".+."]);
}

#[test]
fn a_transformed_image_draws_each_texel_as_a_parallelogram() {
    let doubled =
        ["........", "........", "..######", "..######", "..##++..", "..##++..", "..##...."];
    assert_eq!(drawn("8, 7", "scale 2; image (1, 1), flag"), doubled);
    assert_eq!(drawn("4, 3", "scale (-1, 1); image (-2, 0), flag"), ["###.", ".+#.", "..#."]);
    assert_eq!(drawn("4, 3", "rotate 90; image (0, -2), flag"), ["###.", ".+#.", "..#."]);
    assert_eq!(drawn("2, 2", "scale 0; image (0, 0), flag"), ["..", ".."]);
    assert_eq!(drawn("2, 2", "scale 1e8; image (0, 0), flag"), ["##", "##"]);
}

#[test]
fn an_antialiased_image_is_averaged() {
    let picture = on_transparent(
        3,
        1,
        "image (0.25, 0), sprite([\"ab\"], \"a\", red, \"b\", blue) antialias on",
    );
    let expected =
        [Color::rgba(255, 0, 0, 191), Color::rgb(64, 0, 191), Color::rgba(0, 0, 255, 64)];
    assert_eq!(picture.pixels(), expected);
    let turned = on_transparent(
        40,
        40,
        &format!("{FLAG}; translate (20, 9); rotate 31; scale 5; image (0, 0), flag antialias on"),
    );
    assert!((painted_area(&turned) - 6.0 * 25.0).abs() < 1.0);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_sprite_of_a_character_lands_where_the_character_does(
        origin in select(&["topleft", "bottomleft", "center"][..]), angle in prop_oneof![(0..4).prop_map(|n| 90 * n), 0..360],
        [sx, sy] in [select(&[1.5, 2.0, -2.5, 3.0][..]), select(&[1.5, -2.0, 2.25][..])], [x, y] in [-9..9, -9..9],
    ) {
        let rows = art(&render("canvas 7, 13; text (0, 0), \"R\""));
        let middle = if origin == "center" { 0 } else { 45 };
        let draw = |statement: &str, value: &str| render(&format!(
            "canvas 90, 90 origin {origin}; translate ({middle}, {middle}); rotate {angle}; scale ({sx}, {sy})
            {statement} ({x} / 4, {y} / 4), {value}"
        ));
        prop_assert_eq!(ink(&draw("image", &format!("sprite({rows:?}, \"#\", black)"))), ink(&draw("text", "\"R\"")));
    }
}

#[test]
fn pixel_reads_an_image_whatever_its_variables_first_held() {
    let image = r##"sprite(["#"], "#", red)"##;
    for script in [
        format!("let a = 0, p = 0; a = {image}; p = (0, 0); assert pixel(a, p) == red"),
        format!("let a = [], p = []; let a = {image}, p = (0, 0); assert pixel(a, p) == red"),
        format!(
            "def abs(n) {{ return {image} }}; def sign(n) {{ return (0, 0) }}
            assert pixel(abs(1), sign(1)) == red"
        ),
    ] {
        render(&script);
    }
}

#[test]
fn images_and_paints_are_values() {
    render(&format!(
        r##"canvas 1, 1 origin bottomleft; {FLAG}; scale 9
        assert flag.width == 3 and sprite(["a", "a"], "a", red).height == 2
        assert pixel(flag, (1, 1)) == red and pixel(flag, (1.5, -0.5)) == black
        assert pixel(flag, (2, 2)) == transparent and pixel(flag, (3, 0)) == none and pixel(flag, (0, -1)) == none
        assert flag == sprite(["ééé", "éb ", "é"], "é", black, "b", red, " ", none)
        assert sprite(["aa"], "a", red) != sprite(["a", "a"], "a", red)
        assert pattern(flag) == pattern(flag) and pattern(flag) != flag
        assert hatch("dots", red) == hatch("dots", red, transparent) and hatch("dots", red) != hatch("cross", red)
        assert "" + [flag, pattern(flag)] == "[image(3×3), pattern(image(3×3))]"
        assert "" + gradient((0, 0), (1, 2), [red, blue]) == "gradient((0, 0), (1, 2), [#ff0000, #0000ff])"
        assert "" + radial((0, 0), 2.5, [red, none]) == "radial((0, 0), 2.5, [#ff0000, #00000000])"
        let image = flag, mode = "xor", pattern = [1]
        mode += ""; pattern[0] = 2; image (0, 0), image mode mode"##
    ));
}

#[test]
fn images_count_towards_the_memory_limit_once_each() {
    let start = "canvas 1, 1; let rows = [pad(\"\", 16384, \"#\")] + [\"\"] * 63\n";
    render(&format!(
        "{start}let one = sprite(rows, \"#\", red); let all = []; for i in 1 to 999 {{ all += [pattern(one)] }}"
    ));
    render(&format!(
        "{start}let two = [sprite(rows, \"#\", red), sprite(rows, \"#\", blue)]
        def nest(n) {{ if n > 0 {{ color pattern(two[n % 2]); group {{ nest(n - 1) }} }} }}
        nest(500)"
    ));
    let report =
        try_render(&format!("{start}rows = rows * 256; let all = sprite(rows, \"#\", red)"))
            .unwrap_err();
    assert!(report.to_string().contains("memory limit"), "{report}");
}

#[test]
fn a_pixel_under_a_transparent_texel_keeps_its_painter() {
    let text = "canvas 4, 1; line (0, 0) to (3, 0)
        rect (0, 0) to (3, 0) color none fill hatch(\"checker\", red)
        image (1, 0), sprite([\"a.a\"], \"a\", #00f8)";
    let script = Script::compile(Source::new("", text)).unwrap();
    let painters = script.painters(&RenderOptions::default()).unwrap();
    assert_eq!([0, 1, 2, 3].map(|x| painters.at(x, 0).unwrap().line), [2, 3, 1, 3]);
}

#[test]
fn an_image_trace_names_only_texels_inside_the_image() {
    let text = "image (0.5, 0.5), sprite([\"##\"], \"#\", red) antialias on";
    let mut rows = Vec::new();
    let visit = |event| {
        if let Event::Row(row) = event {
            rows.push(row.cells.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "));
        }
        ControlFlow::Continue(())
    };
    Script::compile(Source::new("", text)).unwrap().trace(&TraceOptions::default(), visit).unwrap();
    assert_eq!(rows, ["0 (0, 0) (1, 0) 0 to 2", "1 (0, 0) (1, 0) 0 to 2"]);
}
