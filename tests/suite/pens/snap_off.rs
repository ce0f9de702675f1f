//! `snap off` as a style: its scope, and how it meets pens, text, paints and traces.

use std::ops::ControlFlow;

use scanlang::inspect::{IdealOptions, Mark, Move, Stepper};
use scanlang::raster::{Pixel, Point};
use scanlang::{Color, Picture, RenderOptions, Script, Source};

use super::drawing::{CLOSED, OPEN, XY};
use super::{alpha, cells, on_transparent, painted_area};
use crate::support::{art, ink, render, scan, try_render};

const POINTS: &str = "let A = (9.5, 8.25); let B = (30.4, 12.6); let C = (22, 31.5)
    let D = (4.7, 26); let E = (17.5, 3.5); let R = 7.6; let Q = 4.4; let S = 20; let T = 250";

/// The mean column and row of a picture's coverage.
fn centroid(picture: &Picture) -> (f64, f64) {
    let mean = |pick: fn((u32, u32)) -> u32| {
        let moments =
            cells(picture).map(|it| f64::from(pick(it) * u32::from(alpha(picture, it.0, it.1))));
        moments.sum::<f64>() / 255.0 / painted_area(picture)
    };
    (mean(|it| it.0), mean(|it| it.1))
}

#[test]
fn snap_off_is_scoped_like_any_style() {
    let count = |before: &str, clause: &str| {
        let rect = "rect (1, 1) to (4, 4) color none fill red";
        ink(&render(&format!("canvas 9, 9; {before}; {rect} {clause}"))).len()
    };
    assert_eq!(count("snap off", ""), 9);
    assert_eq!(count("snap floor", "snap off"), 9);
    assert_eq!(count("let how = \"off\"; snap how", ""), 9);
    assert_eq!(count("snap off", "snap round"), 16);
    assert_eq!(count("group { snap off }", ""), 16);
    assert_eq!(count("def f() { snap off }; f()", ""), 16);
    assert_eq!(count("let off = \"floor\"; snap off", ""), 16);
}

#[test]
fn hairlines_with_their_fills_and_bitmap_text_snap_as_by_round() {
    let filled = CLOSED.iter().map(|it| format!("{it} fill red"));
    let others = ["triangle A, B, C fill [red, lime, blue]", "point A; fill A color red"];
    let open = OPEN.iter().filter(|it| !it.contains("outline")).chain(&others);
    for statement in open.map(ToString::to_string).chain(filled) {
        let [off, round] = ["off", "round"].map(|snap| {
            render(&format!(
                "canvas 50, 50; {XY}; {POINTS}; snap floor; snap {snap}; scale 1.3; {statement}"
            ))
        });
        assert!(!ink(&off).is_empty());
        assert_eq!(off, round, "{statement}");
    }
}

#[test]
fn a_curved_path_fills_exactly_the_centres_inside_it() {
    let assert_fills = |data: &str, is_inside: fn(f64, f64) -> bool| {
        let path = format!("path \"{data}\" color none fill black");
        let picture = render(&format!("canvas 100, 100; snap off; scale 10; {path}"));
        for (column, row) in cells(&picture) {
            let (x, y) = (f64::from(column) / 10.0, f64::from(row) / 10.0);
            let is_filled = picture.get(column, row) == Some(Color::BLACK);
            assert_eq!(is_filled, is_inside(x, y), "{data} at ({column}, {row})");
        }
    };
    assert_fills("M 1 5.02 a 4.03 4.03 0 1 1 8.06 0 a 4.03 4.03 0 1 1 -8.06 0", |x, y| {
        (x - 5.03).hypot(y - 5.02) < 4.03
    });
    assert_fills("M 1 9.0225 Q 5 -6.9775 9 9.0225 z", |x, y| {
        y < 9.0225 && y > 1.0225 + (x - 5.0).powi(2) / 2.0
    });
}

#[test]
fn a_wide_pen_follows_the_true_points() {
    let line = render("canvas 8, 6; line (1.4, 2.4) to (5.6, 2.4) width 2 cap square snap off");
    assert_eq!(
        art(&line),
        ["........", "........", ".######.", ".######.", "........", "........"]
    );
    let ring = render("canvas 40, 40; circle (20.3, 19.6) radius 12.2 width 3 fill red snap off");
    for (x, y) in cells(&ring) {
        let square = (10 * i64::from(x) - 203).pow(2) + (10 * i64::from(y) - 196).pow(2);
        let expected = match square.isqrt() {
            ..107 => Color::rgb(255, 0, 0),
            107..137 => Color::BLACK,
            _ => Color::WHITE,
        };
        assert_eq!(ring.get(x, y), Some(expected), "({x}, {y})");
    }
}

/// A pixel that is nearly all covered has its centre covered, and one that nearly is not has not.
#[test]
fn every_wide_shape_lies_where_its_antialiased_twin_does() {
    for statement in
        OPEN.iter().chain(CLOSED).filter(|it| !it.contains("bitmap") && !it.contains("size 9"))
    {
        let [aliased, smooth] = ["off", "on"].map(|antialias| {
            let style = format!("snap off; width 3 join round antialias {antialias}");
            on_transparent(50, 50, &format!("{XY}; {POINTS}; {style}; {statement}"))
        });
        assert!(painted_area(&aliased) > 0.0);
        for (x, y) in cells(&aliased) {
            let error = alpha(&aliased, x, y).abs_diff(alpha(&smooth, x, y));
            assert!(error < 230, "{error} at ({x}, {y}) of {statement}");
        }
    }
}

#[test]
fn a_wide_pen_on_whole_pixels_is_as_without_snap_off() {
    let shapes = [
        "line (3, 4) to (30, 17)",
        "rect (5, 5) to (30, 20) fill red",
        "circle (20, 20) radius 10",
        "ellipse (20, 20) radius (13, 6)",
        "path \"M 5 20 a 10 10 0 0 1 20 0\"",
    ];
    for shape in shapes {
        let picture = |snap| render(&format!("canvas 40, 40; {shape} width 4 snap {snap}"));
        assert_eq!(picture("off"), picture("round"), "{shape}");
    }
}

#[test]
fn outline_text_moves_by_any_fraction_of_a_pixel() {
    let text = |dx: f64, dy: f64| {
        let at = format!("(4 + {dx}, 30 + {dy})");
        on_transparent(
            60,
            40,
            &format!("text {at}, \"Hog\" font outline size 26 valign baseline snap off"),
        )
    };
    let (x, y) = centroid(&text(0.0, 0.0));
    for (dx, dy) in [(0.1, 0.0), (0.0, 0.3), (0.62, -0.4)] {
        let moved = centroid(&text(dx, dy));
        assert!((moved.0 - x - dx).abs() < 0.03 && (moved.1 - y - dy).abs() < 0.03, "{moved:?}");
    }
    // The baseline passes through P, and so halves the pixels at the foot of the H.
    assert_eq!([29, 30, 31].map(|row| alpha(&text(0.0, 0.0), 7, row)), [255, 128, 0]);
}

#[test]
fn an_antialiased_exact_fill_or_image_has_its_true_area() {
    let shapes = [
        ("rect (3, 3) to (13.5, 8) fill black", 52.5),
        ("circle (10.2, 10) radius 6 fill black width 5", 36.0 * std::f64::consts::PI),
        ("scale 1.5; image (2, 2), sprite([\"####\"] * 2, \"#\", black)", 18.0),
    ];
    for (shape, area) in shapes {
        let picture =
            on_transparent(20, 20, &format!("snap off; antialias on; color none; {shape}"));
        assert!((painted_area(&picture) - area).abs() < 0.3, "{shape}");
    }
}

#[test]
fn the_pen_changes_no_coverage_of_an_antialiased_exact_fill() {
    for shape in CLOSED {
        let [plain, thin, wide] = ["width 1", "width 0.1", "width 6 dash dotted"].map(|pen| {
            let style = format!("snap off; antialias on; color none; {pen}");
            on_transparent(40, 40, &format!("{XY}; {POINTS}; {style}; {shape} fill black"))
        });
        assert!(painted_area(&plain) > 0.0);
        assert!(plain == thin && plain == wide, "{shape}");
    }
}

#[test]
fn an_exact_shaded_triangle_mixes_by_its_true_corners() {
    let picture = render(
        "canvas 9, 9; triangle (0.5, 0), (8.5, 0), (0.5, 8) color none fill [black, red, black] snap off",
    );
    // Column 3 is 2.5/8 of the way to the red corner, and 255 × 2.5/8 is 79.7.
    assert_eq!(picture.get(3, 1), Some(Color::rgb(80, 0, 0)));
}

#[test]
fn huge_and_degenerate_exact_shapes_are_quick() {
    let cases = [
        ("circle (0, 0) radius 1e9 fill black", 400),
        ("circle (10, 5e8 + 9.5) radius 5e8 fill black", 200),
        ("bezier (-9e8, 9e8), (10, -9e8 + 19), (9e8, 9e8) fill black", 200),
        ("bezier (-9e8, -9e8), (9e8, 9e8), (-5e8, -5e8), (7, 7) fill black", 0),
        ("scale 1e8; image (-1, -1), sprite([\"##\", \"##\"], \"#\", black)", 400),
        ("rotate 30; clip (-5e8, -5e8) to (5e8, 5e8); clear black", 400),
        ("circle (5, 5) radius 0 fill black", 0),
        ("circle (5, 5) radius 1e-4 fill black", 1),
        ("ellipse (5, 5) radius (4, 0) fill black", 0),
        ("rect (5, 5) to (5, 9) fill black", 0),
        (
            "scale 0; rect (0, 0) to (9, 9) radius 2 fill black; image (0, 0), sprite([\"#\"], \"#\", red)",
            0,
        ),
        ("scale 1e-200; path \"M 0 0 a 5 9 20 1 1 4 4 c 9 9 -9 9 0 0\" fill black", 0),
        ("shear (1, 1); clip (0, 0) to (9, 9); clear black", 0),
    ];
    for (shape, count) in cases {
        let picture = render(&format!("canvas 20, 20; snap off; color none; {shape}"));
        assert_eq!(ink(&picture).len(), count, "{shape}");
    }
}

#[test]
fn naming_a_hairline_algorithm_for_an_exact_fill_gets_a_warning() {
    let script = "circle (9, 9) radius 5 using bresenham color none fill red snap off";
    let warnings = format!("{:?}", try_render(script).unwrap().warnings);
    assert!(warnings.contains("`snap off` rules out the algorithm named here"), "{warnings}");
    assert!(warnings.contains("drawn by `area` instead"), "{warnings}");
}

#[test]
fn the_trace_of_an_exact_fill_has_the_spans_of_each_row() {
    let folder = tempfile::tempdir().unwrap();
    let script =
        "canvas 9, 9\ntriangle (0.5, 0.5), (6.5, 0.5), (0.5, 3.5) color none fill red snap off";
    std::fs::write(folder.path().join("a.scan"), script).unwrap();
    let run = scan().current_dir(&folder).args(["trace", "a.scan", "--blank"]).assert().success();
    let sheet = String::from_utf8_lossy(&run.get_output().stdout).into_owned();
    assert!(sheet.contains("snap off") && sheet.contains("Algorithm: area"), "{sheet}");
    let run = scan().current_dir(&folder).args(["trace", "a.scan"]).assert().success();
    let table = String::from_utf8_lossy(&run.get_output().stdout).into_owned();
    assert!(table.contains("1 to 5") && table.contains("1 to 3"), "{table}");
}

/// A rect on columns 1 and 2 of rows 1 and 2, and an image on columns 3 to 5 of row 1.
fn rect_and_image() -> Script {
    let text = "canvas 7, 4; snap off; scale 1.3
        rect (0.5, 0.5) to (2, 1.6) color none fill red
        image (2, 0.5), sprite([\"##\"], \"#\", blue)";
    Script::compile(Source::new("a.scan", text)).unwrap()
}

#[test]
fn each_pixel_of_an_exact_area_names_its_painter() {
    let painters = rect_and_image().painters(&RenderOptions::default()).unwrap();
    let row = |y| [0, 1, 2, 3, 5, 6].map(|x| painters.at(x, y).map(|it| (it.line, it.algorithm)));
    let (rect, image) = (Some((2, "area")), Some((3, "image")));
    assert_eq!(row(1), [None, rect, rect, image, image, None]);
    assert_eq!(row(2), [None, rect, rect, None, None, None]);
}

#[test]
fn the_debugger_paints_exact_areas_row_by_row() {
    let mut stepper = Stepper::new(&rect_and_image(), &RenderOptions::default()).unwrap();
    let counts = [Move::Start, Move::NextStep, Move::NextStep, Move::NextStep]
        .map(|next| ink(&stepper.go(&[next]).unwrap().unwrap().picture).len());
    assert_eq!(counts, [0, 2, 4, 7]);
}

#[test]
fn the_ideal_shapes_of_exact_areas_have_the_true_corners() {
    let mut corners = Vec::new();
    let keep = |mark| {
        let Mark::Segment(Point { x, y }, _) = mark else { panic!("{mark:?}") };
        corners.push([x, y].map(|it| (100.0 * it).round() as i64));
        ControlFlow::Continue(())
    };
    let view = IdealOptions::between(Pixel::new(0, 0), Pixel::new(6, 3));
    rect_and_image().ideal_shapes(&RenderOptions::default(), view, keep).unwrap();
    let rect = [[65, 65], [260, 65], [260, 208], [65, 208]];
    let image = [[260, 65], [520, 65], [520, 195], [260, 195]];
    assert_eq!(corners, [rect, image].concat());
}

#[test]
fn the_marker_holds_a_submission_to_the_half_open_rule() {
    let folder = tempfile::tempdir().unwrap();
    let key = "canvas 9, 9; def box(a, b) { rect a to b color none fill black snap off }
        box((1, 0.4), (5, 6.5))";
    std::fs::write(folder.path().join("key.scan"), key).unwrap();
    for (last_x, is_right) in [("ceil(b.x) - 1", true), ("floor(b.x)", false)] {
        let answer = format!(
            "def box(a, b) {{ for y in ceil(a.y) to ceil(b.y) - 1 {{
               for x in ceil(a.x) to {last_x} {{ point (x, y) }}
             }} }}"
        );
        std::fs::write(folder.path().join("ada.scan"), answer).unwrap();
        let arguments = ["mark", "key.scan", "ada.scan", "--function", "box"];
        let output = scan().current_dir(&folder).args(arguments).output().unwrap();
        let verdict = String::from_utf8_lossy(&output.stdout);
        assert!(
            verdict.contains(if is_right { "1 passed" } else { "wrongly paints (5, " }),
            "{verdict}"
        );
    }
}
