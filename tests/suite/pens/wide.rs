//! Widths, caps, joins and dashes without anti-aliasing, pixel by pixel.

use std::collections::BTreeSet;

use crate::support::{art, ink, render};

fn pixels(statements: &str) -> BTreeSet<(i64, i64)> {
    ink(&render(&format!("canvas 140, 140\n{statements}")))
}

fn block(columns: std::ops::Range<i64>, rows: std::ops::Range<i64>) -> BTreeSet<(i64, i64)> {
    columns.flat_map(|x| rows.clone().map(move |y| (x, y))).collect()
}

#[test]
fn an_axis_aligned_line_is_exactly_its_width_thick_and_covers_both_ends() {
    for width in 2..10 {
        let across = 6 - width / 2..6 - width / 2 + width;
        for ends in ["(6, 2) to (6, 12)", "(6, 12) to (6, 2)"] {
            assert_eq!(pixels(&format!("line {ends} width {width}")), block(across.clone(), 2..13));
        }
        for ends in ["(2, 6) to (12, 6)", "(12, 6) to (2, 6)"] {
            assert_eq!(pixels(&format!("line {ends} width {width}")), block(2..13, across.clone()));
        }
    }
}

#[test]
fn a_line_is_equally_thick_in_every_direction() {
    for angle in (0..180).step_by(7) {
        let line = format!("line (70, 70) - polar(60, {angle}) to (70, 70) + polar(60, {angle})");
        let thickness = pixels(&format!("{line} width 9")).len() as f64 / 121.0;
        assert!((thickness - 9.0).abs() < 0.3, "{thickness} at {angle}°");
    }
}

#[test]
fn a_curve_snaps_its_control_points_so_that_its_caps_cover_its_end_pixels() {
    for curve in ["bezier", "bspline"] {
        let draw = |points| pixels(&format!("{curve} {points} width 2 snap floor"));
        let real = draw("(10.9, 10.9), (60.5, 50.2), (20.1, 90.7), (90.9, 70.9)");
        assert_eq!(real, draw("(10, 10), (60, 50), (20, 90), (90, 70)"), "{curve}");
        assert!(real.contains(&(10, 10)) && real.contains(&(90, 70)), "{curve}");
    }
}

#[test]
fn a_ring_is_every_pixel_between_two_circles() {
    for (radius, width) in [(44, 21), (10, 2), (25, 4), (5, 10), (3, 15)] {
        let in_ring = |&(x, y): &(i64, i64)| {
            let twice_squared = 4 * ((x - 70).pow(2) + (y - 70).pow(2));
            let (inner, outer): (i64, i64) = ((2 * radius - width).max(0), 2 * radius + width);
            (inner.pow(2)..outer.pow(2)).contains(&twice_squared)
        };
        let ring: BTreeSet<_> = block(0..140, 0..140).into_iter().filter(in_ring).collect();
        assert_eq!(pixels(&format!("circle (70, 70) radius {radius} width {width}")), ring);
        let halves = format!(
            "width {width}; for a in [0, 180] {{ arc (70, 70) radius {radius} from a to a + 180 }}"
        );
        assert!(pixels(&halves).is_superset(&ring), "{halves}");
    }
}

#[test]
fn butt_round_and_square_caps_have_the_expected_pixels() {
    let picture = render(
        "canvas 13, 17; width 5
         line (3, 2) to (9, 2); line (3, 8) to (9, 8) cap round; line (3, 14) to (9, 14) cap square",
    );
    let (butt, round, square, gap) =
        ("...#######...", "..#########..", ".###########.", ".............");
    let expected = [[butt; 5], [round, square, square, square, round], [square; 5]];
    assert_eq!(art(&picture), expected.map(Vec::from).join(&gap));
}

#[test]
fn miter_round_and_bevel_joins_have_the_expected_pixels() {
    let corner = |join| {
        art(&render(&format!("canvas 5, 4; polyline (3, 20), (3, 3), (20, 3) width 7 join {join}")))
    };
    assert_eq!(corner("miter"), ["#####", "#####", "#####", "#####"]);
    assert_eq!(corner("round"), ["..###", ".####", "#####", "#####"]);
    assert_eq!(corner("bevel"), ["...##", "..###", ".####", "#####"]);
}

#[test]
fn a_miter_longer_than_four_widths_is_bevelled() {
    let tip = |rise: i32, join: &str| {
        pixels(&format!(
            "polyline (0, 70 - {rise}), (100, 70), (0, 70 + {rise}) width 8 join {join}"
        ))
    };
    // The miters are 3.98 and 4.12 widths long.
    assert!(tip(26, "miter").contains(&(115, 70)));
    assert_eq!(tip(25, "miter"), tip(25, "bevel"));
}

#[test]
fn a_wide_point_is_a_disc() {
    let disc = art(&render("canvas 5, 5; point (2, 2) width 5"));
    assert_eq!(disc, [".###.", "#####", "#####", "#####", ".###."]);
    assert_eq!(art(&render("canvas 3, 3; point (1, 1) width 2")), [".#.", "###", ".#."]);
}

#[test]
fn named_dashes_grow_with_the_width_and_lists_do_not() {
    let row =
        |style| art(&render(&format!("canvas 26, 1; line (0, 0) to (25, 0) {style}"))).remove(0);
    assert_eq!(row("width 2 dash dashed"), "############........######");
    assert_eq!(row("width 3 dash dotted"), "###......###......###.....");
    for style in ["width 1", "width 2", "antialias on"] {
        let pattern = format!("{style} dash [3, 1, 1, 2]");
        let seen = art(&render(&format!("canvas 15, 1; line (0, 0) to (14, 0) {pattern}")));
        assert_eq!(seen, ["###.#..###.#..#"], "{style}");
    }
}

#[test]
fn dashes_run_on_round_corners() {
    let picture = render("canvas 10, 10; polyline (0, 1), (8, 1), (8, 9) width 3 dash [4, 2]");
    let expected = [
        "####..####",
        "####..####",
        "####..####",
        "..........",
        "..........",
        ".......###",
        ".......###",
        ".......###",
        ".......###",
        "..........",
    ];
    assert_eq!(art(&picture), expected);
}

#[test]
fn with_color_none_a_wide_shape_fills_the_area_of_its_stroke() {
    let shapes = [
        "rect (20, 30) to (90, 70)",
        "circle (70, 70) radius 31",
        "ellipse (70, 70) radius (50, 12)",
        "sector (70, 70) radius 40 from 30 to 290",
    ];
    for shape in shapes {
        for style in ["width 6", "antialias on"] {
            let picture = |paint| render(&format!("canvas 140, 140; {style}; {shape} {paint}"));
            assert_eq!(picture("color none fill red"), picture("color red fill red"), "{shape}");
        }
    }
}

#[test]
fn with_no_colour_polygons_tile_whatever_the_width() {
    let fan = |style| {
        render(&format!(
            "canvas 60, 60; {style}; color none
             for a in 0 to 320 step 40 {{
               triangle (30, 30), (30, 30) + polar(28, a), (30, 30) + polar(28, a + 40) fill #f008
             }}"
        ))
    };
    assert!(ink(&fan("width 1")).len() > 2000);
    assert_eq!(fan("width 7"), fan("width 1"));
}

#[test]
fn shapes_with_no_area_are_still_drawn() {
    assert_eq!(pixels("rect (10, 10) to (20, 10) width 3"), block(9..22, 9..12));
    assert_eq!(pixels("rect (10, 10) to (10, 10) width 3"), block(9..12, 9..12));
    assert_eq!(pixels("line (10, 10) to (10, 10) width 3"), block(10..11, 9..12));
    assert_eq!(pixels("arc (10, 10) radius 8 from 90 to 90 width 3"), block(10..11, 17..20));
    assert_eq!(pixels("circle (10, 10) radius 0 width 5"), pixels("point (10, 10) width 5"));
    let capsule = pixels("line (4, 10) to (16, 10) width 5 cap round");
    assert_eq!(pixels("ellipse (10, 10) radius (6, 0) width 5"), capsule);
    assert_eq!(pixels("scale (1, 0) around (0, 10); circle (10, 40) radius 6 width 5"), capsule);
}

/// The pen's inner tip hardly moves where the bend is as tight as the pen is wide.
#[test]
fn a_pen_as_wide_as_its_bend_leaves_no_cracks() {
    for (radii, width) in [("(20, 20)", 41), ("(20, 15)", 40), ("(30, 20)", 44), ("(12, 9)", 26)] {
        let arc = format!("arc (70, 70) radius {radii} from 0 to 359.9 width {width} cap round");
        for antialias in ["off", "on"] {
            let rows = art(&render(&format!("canvas 140, 140; {arc} antialias {antialias}")));
            for row in &rows[55..86] {
                assert_eq!(row[55..86].replace('#', ""), "", "{arc} {antialias}");
            }
        }
    }
}

#[test]
fn an_ellipse_with_no_outline_has_the_pixels_of_one_outlined_in_its_fill_colour() {
    for pen in ["antialias on", "antialias on; width 0.3", "width 5", "antialias on; width 9"] {
        for turn in ["rotate 0", "rotate 30", "rotate 101; scale (-1, 1)"] {
            for radii in ["(25, 11)", "(40, 2)", "(3.3, 4)", "(30, 0.2)", "(400, 22)"] {
                let start = format!("canvas 64, 48; translate (30.2, 24); {pen}; {turn}");
                let ellipse = format!("{start}; ellipse (0, 0) radius {radii} fill navy");
                let [bare, outlined] =
                    ["none", "navy"].map(|color| render(&format!("{ellipse} color {color}")));
                assert!(bare == outlined, "{ellipse}");
            }
        }
    }
}
