//! Shapes far larger or far finer than the canvas. Walking the whole of one would hit the time
//! limit.

use super::{alpha, cells, on_transparent, painted_area};
use crate::support::{art, ink, render};

#[test]
fn a_huge_line_or_curve_is_right_where_it_crosses_the_canvas() {
    let shapes = [
        "line (-900000000, 30) to (900000000, 30)",
        "circle (50, 500000030) radius 500000000",
        "ellipse (50, 400000030) radius (900000000, 400000000)",
        "arc (50, 500000030) radius 500000000 from 200 to 300",
        "bezier (-900000000, 900000000), (50, -899999940), (900000000, 900000000)",
    ];
    for style in ["width 5", "width 5 antialias on"] {
        let level = on_transparent(100, 60, &format!("line (-9, 30) to (109, 30) {style}"));
        for shape in shapes {
            assert_eq!(
                on_transparent(100, 60, &format!("{shape} {style}")),
                level,
                "{shape} {style}"
            );
        }
    }
}

#[test]
fn tiny_dashes_on_a_huge_shape_keep_their_lengths() {
    for shape in ["circle (50, 500000030) radius 500000000", "line (-1e9, 30) to (1e9, 30)"] {
        let picture = render(&format!("canvas 100, 60; {shape} width 3 dash [3, 2]"));
        let row = &art(&picture)[30];
        assert!("###..".repeat(21).contains(row.as_str()), "{row}");
    }
}

#[test]
fn a_huge_pen_covers_the_canvas() {
    let shapes = [
        "point (9, 9)",
        "line (0, 9) to (19, 9)",
        "line (-1e9, 9) to (1e9, 9) dash [1, 1] cap round",
        "circle (9, 9) radius 3",
        "ellipse (9, 9) radius (7, 2)",
        "rect (3, 3) to (9, 9)",
        "bezier (0, 0), (30, 0), (9, 19) cap round",
    ];
    for shape in shapes {
        for antialias in ["off", "on"] {
            let picture =
                on_transparent(20, 20, &format!("{shape} width 1e9 antialias {antialias}"));
            assert_eq!(painted_area(&picture), 400.0, "{shape} {antialias}");
        }
    }
}

#[test]
fn a_huge_shape_fills_the_canvas_that_it_surrounds() {
    let shapes = ["circle (0, 0) radius 1e9", "triangle (-1e9, -1e9), (1e9, -1e9), (0, 1e9)"];
    for shape in shapes {
        let picture = render(&format!("canvas 20, 20; {shape} color red fill black antialias on"));
        assert_eq!(art(&picture), vec!["#".repeat(20); 20]);
    }
}

#[test]
fn only_the_visible_part_of_a_deep_fractal_is_built() {
    // At these sizes the last level's pieces are 100 and 128 pixels long.
    let first_segment = on_transparent(40, 20, "line (5, 9) to (99, 9) width 3 antialias on");
    let koch = "koch (5, 9) to (5 + 100 * 3^12, 9) depth 12 width 3 antialias on";
    assert_eq!(on_transparent(40, 20, koch), first_segment);
    let gasket = "gasket (5, 5), (5 + 2^22, 5), (5, 5 + 2^22) depth 15 width 3";
    let corner = "triangle (5, 5), (133, 5), (5, 133) fill black width 3";
    assert_eq!(on_transparent(40, 20, gasket), on_transparent(40, 20, corner));
}

/// Dashes turn culling off, and a dash longer than the path draws all of it.
#[test]
fn culling_invisible_fractal_levels_keeps_the_coverage() {
    let fractals = [
        "koch (8.3, 12) to (8.9, 12.2) depth 7",
        "ccurve (8.3, 8) to (8.34, 8.02) depth 15",
        "gasket (4, 4), (20, 6), (9, 17) depth 6",
    ];
    for fractal in fractals {
        for join in ["miter", "round", "bevel"] {
            let picture = |dash| {
                on_transparent(
                    24,
                    22,
                    &format!("{fractal} antialias on width 1.5 join {join} dash {dash}"),
                )
            };
            let (quick, full) = (picture("solid"), picture("[1e9, 1]"));
            for (x, y) in cells(&quick) {
                let error = alpha(&quick, x, y).abs_diff(alpha(&full, x, y));
                assert!(error <= 8, "{error} at ({x}, {y}) of {fractal} {join}");
            }
        }
    }
}

/// These stripes cut the sample lines into more runs than are kept at once.
#[test]
fn an_intricate_shape_is_drawn_in_parts() {
    let stripes = "line (0, 50) to (599, 50) width 120 dash [0.5, 0.5] antialias on";
    let picture = on_transparent(600, 100, stripes);
    assert!(picture.pixels().iter().all(|color| color.alpha() == 128));
}

#[test]
fn huge_text_and_long_text_cost_what_is_visible() {
    let stem = render("canvas 30, 30; text (-2e8, -5e8) \"|\" size 1e9");
    assert_eq!(ink(&stem).len(), 900);
    for font in ["bitmap", "stroke", "starburst"] {
        let repeated = |doublings: u32| {
            render(&format!(
                "canvas 60, 30; let s = \"Ab\"; for i in 1 to {doublings} {{ s = s + s }}
                 width 2 antialias on; text (0, 4), s font {font}"
            ))
        };
        assert!(!ink(&repeated(4)).is_empty());
        assert_eq!(repeated(21), repeated(4), "{font}");
    }
}
