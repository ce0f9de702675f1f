//! The intermediate values that exams ask for, in each format of `scan trace`.

use serde_json::{Value, json};

use super::{Output, run};

const ELLIPSE: &str = "ellipse (0, 0) radius (8, 6)";
const POLYGON: &str =
    "polygon (2, 3), (7, 1), (13, 5), (13, 11), (7, 7), (2, 9) color none fill red";
const OUTCODES: &str = "print cohen_sutherland((7, 9), (11, 4), (4, 4), (10, 8))";
const CASES: &str = "print sutherland_hodgman([(1, 1), (9, 1), (9, 3), (1, 5)], (0, 0), (5, 9))";
const TURNED: &str = "rotate 90 around (1, 1); scale 2; triangle (1, 1), (3, 1), (1, 2)";
const BEZIER: &str = "print bezier_at([(0, 0), (0, 8), (8, 8), (8, 0)], 0.25)";
const NORMALS: &str = "print cyrus_beck((-2, 2), (10, 2), [(0, 0), (8, 0), (4, 8)])";
const HALVES: &str = "print midpoint_subdivision((-8, 0), (8, 8), (-2, 0), (9, 9))";
const BACKWARDS: &str = "line (8, 5) to (1, 1)";

fn trace(script: &str, format: &str) -> Output {
    run(&["trace", "-e", script, "--format", format]).succeeds()
}

fn first_run(script: &str) -> Value {
    trace(script, "json").json()[0].take()
}

/// The values of one field, in those rows that have it.
fn column(rows: &Value, name: &str) -> Value {
    rows.as_array().unwrap().iter().filter_map(|row| row.get(name).cloned()).collect()
}

#[test]
fn each_step_has_the_next_decision_value() {
    for (script, expected) in [
        ("line (20, 10) to (30, 18)", json!([2, -2, 14, 10, 6, 2, -2, 14, 10, 6])),
        ("line (0, 0) to (4, 2) using midpoint", json!([4, 0, 4, 0])),
        ("circle (0, 0) radius 10", json!([-6, -1, 6, -3, 8, 5, 6])),
        ("circle (0, 0) radius 10 using bresenham", json!([-11, -1, 13, -5, 17, 11, 13])),
        ("circle (0, 0) radius 2.7", json!([1.55, 2.55])),
        (ELLIPSE, json!([-224, -44, 208, -108, 288, 244, 400, 361, 297, 361])),
    ] {
        assert_eq!(column(&first_run(script)["steps"], "next_p"), expected, "{script}");
    }
}

#[test]
fn an_ellipse_shows_what_ends_region_1_and_what_starts_region_2() {
    let steps = &first_run(ELLIPSE)["steps"];
    assert_eq!(
        column(steps, "two_b2_x"),
        json!([0, 72, 144, 216, 288, 360, 432, 504, 576, 576, 576])
    );
    assert_eq!(
        column(steps, "two_a2_y"),
        json!([768, 768, 768, 768, 640, 640, 512, 384, 256, 128, 0])
    );
    assert_eq!([&steps[8]["region_2_p0"], &steps[8]["p"]], [-23, -23]);
    assert_eq!(
        column(&first_run("ellipse (0, 0) radius (8, 0)")["steps"], "region_2_p0"),
        json!([])
    );
}

#[test]
fn the_edge_table_is_sorted_by_row_and_then_from_the_left() {
    let edges = &first_run(POLYGON)["edge_table"];
    assert_eq!(column(edges, "edge"), json!(["e1", "e2", "e6", "e3", "e5", "e4"]));
    assert_eq!(column(edges, "ymin"), json!([1, 1, 3, 5, 7, 7]));
    assert_eq!(column(edges, "ymax"), json!([3, 5, 9, 11, 9, 11]));
    assert_eq!(column(edges, "x"), json!([7, 7, 2, 13, 7, 7]));
    assert_eq!(column(edges, "inverse_slope"), json!([-2.5, 1.5, 0, 0, -2.5, 1.5]));
    let table = trace(POLYGON, "table").out;
    assert!(table.find("Edge table:").unwrap() < table.find("active edges").unwrap());
}

#[test]
fn the_clippers_show_each_intersection_and_each_case() {
    let working = "y = y₁ + (x − x₁)·dy/dx = 9 + (10 − 7)·(-5)/4 = 5.25";
    let expected = json!([{"side": "right", "point": [10, 5.25], "working": working}]);
    assert_eq!(first_run(OUTCODES)["steps"][1]["intersections"], expected);
    let edges = &first_run(CASES)["steps"][1]["edges"];
    assert_eq!(column(edges, "case"), json!(["in → out", "out → out", "out → in", "in → in"]));
    assert_eq!(column(edges, "output"), json!([[[5, 1]], [], [[5, 4], [1, 5]], [[1, 1]]]));
}

#[test]
fn a_bezier_point_has_its_weights_and_each_level() {
    let run = first_run(BEZIER);
    let weights = [27.0, 27.0, 9.0, 1.0].map(|weight| weight / 64.0);
    assert_eq!(column(&run["bernstein_weights"], "weight"), json!(weights));
    let levels = json!([[[0, 2], [2, 8], [8, 6]], [[0.5, 3.5], [3.5, 7.5]], [[1.25, 4.5]]]);
    assert_eq!(
        column(&run["steps"], "points").as_array().unwrap()[1..],
        levels.as_array().unwrap()[..]
    );
}

#[test]
fn cyrus_beck_has_a_row_for_each_edge_and_subdivision_one_for_each_half() {
    let steps = &first_run(NORMALS)["steps"];
    assert_eq!(column(steps, "normal"), json!([[0, -8], [8, 4], [-8, 4]]));
    assert_eq!(column(steps, "t"), json!([0.75, 0.25]));
    assert_eq!(column(steps, "choice"), json!(["parallel", "leaving", "entering", "accept"]));
    let steps = &first_run(HALVES)["steps"];
    assert_eq!(column(steps, "midpoint"), json!([[0, 4], [-4, 2], [-2, 3]]));
    assert_eq!(column(steps, "choice"), json!(["move b", "move a", "found a", "accept"]));
}

#[test]
fn a_transformed_shape_starts_with_its_matrix_and_its_vertices() {
    let runs = trace(&format!("group {{ {TURNED} }}; point (0, 0)"), "json").json();
    assert_eq!(column(&runs, "composite_matrix"), json!([[[0, -2, 2], [2, 0, 0], [0, 0, 1]]]));
    let vertices = &runs[0]["transformed_vertices"];
    assert_eq!(column(vertices, "before"), json!([[1, 1], [3, 1], [1, 2]]));
    assert_eq!(column(vertices, "after"), json!([[0, 2], [0, 6], [-2, 2]]));
}

#[test]
fn only_a_line_whose_ends_were_swapped_says_so() {
    let note = "The ends were swapped, so that x grows. `direction given` starts at (8, 5).";
    assert_eq!(first_run(BACKWARDS)["note"], note);
    assert_eq!(first_run(&format!("{BACKWARDS} using wu"))["note"], note);
    for clause in ["direction given", "using dda", "using wu direction given"] {
        let run = first_run(&format!("{BACKWARDS} {clause}"));
        assert_eq!((run.get("note"), &run["steps"][0]["x"]), (None, &json!(8)));
    }
}

#[test]
fn every_format_has_the_side_tables_and_a_terminals_lines_fit_its_width() {
    for (script, words) in [
        (ELLIPSE, "7.5"),
        ("ellipse (100, 100) radius (8, 6)", "7.5"),
        (POLYGON, "2.5"),
        (OUTCODES, "4/("),
        (CASES, "in "),
        (TURNED, "after"),
        (BACKWARDS, "direction given"),
        (BEZIER, "0.421"),
        ("print bspline_at([(0, 0), (0, 8), (4, 0), (8, 8), (8, 0)], 0.3)", "0.6"),
        (NORMALS, "entering"),
        (HALVES, "found a"),
    ] {
        for format in ["table", "markdown", "latex", "csv", "json"] {
            trace(script, format).prints(words);
        }
        let (table, latex) = (trace(script, "table").out, trace(script, "latex").out);
        assert!(table.lines().skip(1).all(|line| line.chars().count() <= 80), "{table}");
        assert!(latex.is_ascii() && !latex.contains("U+"), "{latex}");
        assert_eq!(latex.matches("\\begin{").count(), latex.matches("\\end{").count());
    }
}

#[test]
fn a_long_side_table_keeps_every_row() {
    let script = "let ps = []; for i in 1 to 700 { ps += [(i, i % 2)] }
                  let kept = sutherland_hodgman(ps, (0, 0), (999, 9))";
    assert_eq!(trace(script, "markdown").out.matches("in → in").count(), 4 * 700);
}

#[test]
fn csv_keeps_a_note_that_first_appears_after_its_header() {
    let csv = trace("line (0, 0) to (9000, 0) using dda\nline (1, 0) to (0, 0)", "csv");
    assert!(csv.out.lines().next().unwrap().ends_with(",setup,other,other_working"));
    csv.prints(",\"note = The ends were swapped").prints(",next_p = -1\n");
}

#[test]
fn a_worksheet_has_the_rows_of_its_key_and_none_of_the_answers() {
    let own = "let n = 3 * 7\nfor i in 1 to 3 { point (i, n + i) }";
    for script in [ELLIPSE, POLYGON, OUTCODES, CASES, BEZIER, NORMALS, HALVES, BACKWARDS, own] {
        let sheet = run(&["trace", "-e", script, "--blank", "--format", "markdown"]).succeeds();
        let (key, text) = (trace(script, "markdown").out, sheet.out);
        let rows = |text: &str| text.lines().filter(|line| line.starts_with("| ")).count();
        let tables = text.lines().filter(|line| line.starts_with("|:")).count();
        let empty = text.lines().filter(|line| line.starts_with("| \u{2007}")).count();
        assert_eq!((rows(&text), empty + tables), (rows(&key), rows(&key)), "{text}");
        assert!(sheet.err.is_empty() && !text.contains('█') && !text.contains("= 21"), "{text}");
    }
    let sheet = |script| run(&["trace", "-e", script, "--blank"]).succeeds().out;
    assert!(sheet(BACKWARDS).contains("p₀ = 2dy − dx = __________\n"));
    assert!(sheet(ELLIPSE).contains("a = 8, b = 6"));
    let turned = sheet(TURNED);
    assert!(
        turned.contains("rotate 90") && turned.contains("(3, 1)  ") && !turned.contains("(0, 2)")
    );
}
