//! `path`, filled curves and round corners, against the statements that their rules name.

use std::collections::BTreeSet;

use super::{on_transparent, painted_area};
use crate::support::{art, ink, render};

const PENS: [&str; 6] = [
    "width 1",
    "dash [3, 2]",
    "width 4 join round cap round",
    "width 3 dash dashed",
    "width 2.5 antialias on",
    "antialias soft",
];

fn pixels(statements: &str) -> BTreeSet<(i64, i64)> {
    ink(&render(&format!("canvas 64, 64\n{statements}")))
}

#[track_caller]
fn assert_same(one: &str, other: &str) {
    let [a, b] = [one, other].map(|it| render(&format!("canvas 64, 64\n{it}")));
    assert!(!ink(&a).is_empty(), "{one}");
    assert!(a == b, "{one}\n{}\n{other}\n{}", art(&a).join("\n"), art(&b).join("\n"));
}

#[test]
fn a_closed_subpath_of_no_length_is_a_disc_under_round_caps() {
    for data in ["M 8 8 z", "M 8 8 L 8 8 Z", "M 8 8 h 0"] {
        for style in ["width 9", "width 9 antialias on", "width 6 snap off"] {
            assert_same(
                &format!("path \"{data}\" cap round {style}"),
                &format!("point (8, 8) {style}"),
            );
        }
    }
    assert_same("path \"M 8 8 z\" width 9", "rect (4, 4) to (12, 12) fill black");
}

#[test]
fn each_path_piece_is_drawn_as_its_own_statement_draws_it() {
    let pairs = [
        ("\"M 3 5 L 50.5 20 V 44 h -31\"", "polyline (3, 5), (50.5, 20), (50.5, 44), (19.5, 44)"),
        (
            "\"M 30 4 l 18 50 -44 -32 52 0 -44 32 z\" fill red",
            "polygon (30, 4), (48, 54), (4, 22), (56, 22), (12, 54) fill red",
        ),
        ("\"M 4 50 Q 30 -20 60 44\" fill red", "bezier (4, 50), (30, -20), (60, 44) fill red"),
        ("\"M 4 50 c 60 -60 -10 -60 50 3\"", "bezier (4, 50), (64, -10), (-6, -10), (54, 53)"),
        ("\"M 50 30 A 20 20 0 1 1 30 10\"", "arc (30, 30) radius 20 from 0 to 270"),
        ("\"M 55 30 A 25 12 0 0 1 30 42\"", "arc (30, 30) radius (25, 12) from 0 to 90"),
    ];
    for pen in PENS {
        for (data, statement) in pairs {
            assert_same(&format!("{pen}; path {data}"), &format!("{pen}; {statement}"));
        }
    }
}

#[test]
fn path_numbers_are_spelt_as_in_svg_or_with_a_typeset_minus() {
    let plain = "path \"M 1.5 0.5 L 20 -1 L 3 40 l 9 -9 a 5 5 0 1 1 10 0\"";
    assert_same("path \"M1.5.5+2e1-1E0,3.,.4e+2l9-9a5 5 0 1110 0\"", plain);
    assert_same(&plain.replacen('-', "−", 1).replace('-', "–"), plain);
}

#[test]
fn two_half_circle_path_arcs_match_the_circle() {
    for pen in ["width 1", "width 5"] {
        assert_same(
            &format!("path \"M 50 30 a 20 20 0 0 1 -40 0 a 20 20 0 0 1 40 0 z\" fill red {pen}"),
            &format!("circle (30, 30) radius 20 fill red {pen}"),
        );
    }
}

#[test]
fn dashes_run_on_from_piece_to_piece_and_start_again_after_a_move() {
    let drawn =
        art(&render("canvas 12, 2; path \"M 0 0 H 4 Q 6 0 8 0 H 11 M 0 1 H 11\" dash [3, 2]"));
    assert_eq!(drawn, ["###..###..##"; 2]);
}

#[test]
fn the_fill_rule_decides_whether_a_path_has_a_hole() {
    let area = |inner: &str, rule: &str| {
        let path = format!("path \"M 2 2 h 20 v 20 h -20 z M 7 7 {inner} z\"");
        painted_area(&on_transparent(30, 30, &format!("{path} color none fill red rule {rule}")))
    };
    let (alike, opposed) = ("h 10 v 10 h -10", "v 10 h 10 v -10");
    assert_eq!([area(alike, "evenodd"), area(opposed, "evenodd")], [300.0, 300.0]);
    assert_eq!([area(alike, "nonzero"), area(opposed, "nonzero")], [400.0, 300.0]);
}

#[test]
fn a_path_that_only_moves_draws_nothing() {
    assert!(
        pixels("path \"\"; path \"M 5 5\"; path \" M 1 1 m 2 2 \" fill red width 4").is_empty()
    );
    assert_same("path \"M 5 5 Z\"", "point (5, 5)");
}

#[test]
fn a_filled_curve_is_closed_by_a_line_that_is_not_outlined() {
    // Archimedes: a parabola's segment is two thirds of the triangle of its tangents.
    let cases = [
        ("bezier (2, 60), (30, 0), (62, 60)", 1200.0),
        ("bspline (2, 60), (30, 0), (62, 60) degree 2", 1200.0),
        ("arc (30, 30) radius 20 from 0 to 90", 400.0 * (std::f64::consts::FRAC_PI_4 - 0.5)),
    ];
    for (curve, area) in cases {
        let script = format!("{curve} fill red color none antialias on width 0.001");
        assert!((painted_area(&on_transparent(64, 64, &script)) - area).abs() < 1.0, "{curve}");
        for pen in ["width 1", "width 3"] {
            assert_eq!(
                pixels(&format!("{curve} fill white {pen}")),
                pixels(&format!("{curve} {pen}"))
            );
        }
    }
    let dome = art(&render("canvas 7, 4; arc (3, 3) radius 3 from 180 to 360 fill red"));
    assert_eq!(dome, ["..###..", ".#+++#.", "#+++++#", "#+++++#"]);
}

#[test]
fn round_corners_are_quarters_of_the_midpoint_circle() {
    // Pulls the circle's quarters apart, and repeats its middle row and column in the gaps.
    let pulled = |v: i64, gap: i64| match v {
        ..20 => v..=v,
        20 => v..=v + gap,
        _ => v + gap..=v + gap,
    };
    let spread =
        |(x, y): (i64, i64)| pulled(x, 19).flat_map(move |x| pulled(y, 6).map(move |y| (x, y)));
    let thin = (&["", "fill red", "fill red color none"][..], &[1.0, 2.0, 3.0, 4.4, 7.0, 11.5][..]);
    let wide = (&["width 3", "width 5 fill red"][..], &[3.0, 7.0, 12.0][..]);
    for (pens, radii) in [thin, wide] {
        for (pen, radius) in pens.iter().flat_map(|pen| radii.iter().map(move |it| (pen, it))) {
            let circle = pixels(&format!("circle (20, 20) radius {radius} {pen}"));
            let rect = format!(
                "let r = round({radius}); rect (20 - r, 20 - r) to (39 + r, 26 + r) radius {radius} {pen}"
            );
            assert!(pixels(&rect) == circle.into_iter().flat_map(spread).collect(), "{rect}");
        }
    }
}

#[test]
fn a_corner_radius_is_clamped_to_the_rectangle() {
    for pen in ["width 1", "width 3"] {
        let rect = |rest: &str| format!("{pen}; rect (10, 10) to (50, 50) fill red {rest}");
        assert_same(&rect("radius 0"), &rect(""));
        assert_same(&rect("radius 1e9"), &format!("{pen}; circle (30, 30) radius 20 fill red"));
    }
    let area = painted_area(&on_transparent(
        64,
        64,
        "rect (5, 5) to (55, 45) radius 10 width 2 antialias on",
    ));
    assert!((area - 2.0 * (100.0 + 20.0 * std::f64::consts::PI)).abs() < 0.5, "{area}");
}

#[test]
fn huge_path_pieces_cost_only_what_is_visible() {
    for pen in ["width 1", "width 5", "width 5 antialias on"] {
        let level = format!("line (-9, 30) to (99, 30) {pen}");
        for shape in [
            "path \"M -4e8 400000030 a 4e8 4e8 0 0 1 8e8 0\"",
            "path \"M -399999999.7 400000030 a 4e8 4e8 0 0 1 8e8 0\"",
            "path \"M -9e8 9e8 Q 50 -899999940 9e8 9e8 Z\"",
            "rect (-9e8, 30) to (9e8, 9e8) radius 4e8",
        ] {
            assert_same(&format!("{shape} fill white {pen}"), &level);
        }
    }
}
