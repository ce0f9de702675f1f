//! The solutions of the lessons and labs agree with Scan's own algorithms, and a typical bug in each
//! shows in the right row of its trace.

use std::fs;

use serde_json::{Value, json};

use super::Folder;
use crate::support::render;

const DDA: &str = "lessons/03-dda.md";
const BRESENHAM: &str = "lessons/04-bresenham.md";
const CIRCLE: &str = "lessons/05-circle.md";
const ELLIPSE: &str = "lessons/06-ellipse.md";
const SEED_FILLS: &str = "lessons/07-seed-fills.md";
const SCAN_LINE_FILL: &str = "lessons/08-scan-line-fill.md";
const LINE_CLIPPING: &str = "lessons/10-line-clipping.md";
const Z_BUFFER: &str = "lessons/14-z-buffer.md";
const HILBERT: &str = "labs/hilbert-curve.scan";

/// Returns a lesson's solution, or the whole of a lab.
fn solution(name: &str) -> String {
    let path = format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"));
    let text = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    match text.split_once("```scan solution\n") {
        Some((_, rest)) => rest.split_once("```").unwrap().0.to_owned(),
        None => text,
    }
}

/// Returns a solution's variables and functions on a large canvas, without what it goes on to draw.
fn definitions(name: &str) -> String {
    let text = solution(name);
    let lines = text[..text.rfind("\n}\n").unwrap() + 2].lines();
    let lines: Vec<_> = lines.filter(|line| !line.starts_with("canvas")).collect();
    format!("canvas 41, 41 origin bottomleft\n{}\n", lines.join("\n"))
}

/// Checks a solution against the built-in algorithm. Each frame is a case, with new numbers from `any`.
fn assert_matches_built_in(name: &str, [case, own, built_in]: [&str; 3], options: &[&str]) {
    let start = definitions(name)
        + "animate 150; seed frame
        def any(first, last) { return floor(random(first, last + 1)) }\n";
    let [own, built_in] = [own, built_in].map(|call| format!("{start}{case}\n{call}"));
    let folder = Folder::with(&[("own.scan", &own), ("built-in.scan", &built_in)]);
    folder.scan(&[&["diff", "own.scan", "built-in.scan"], options].concat()).succeeds();
}

#[test]
fn the_line_solutions_match_the_built_in_lines_in_every_direction() {
    let ends = "let a = (any(0, 40), any(0, 40)), b = frame == 0 ? a : (any(0, 40), any(0, 40))";
    assert_matches_built_in(DDA, [ends, "dda(a, b)", "line a to b using dda"], &["--ties"]);
    let built_in = "line a to b direction given";
    assert_matches_built_in(BRESENHAM, [ends, "bresenham(a, b)", built_in], &[]);
}

#[test]
fn the_circle_and_ellipse_solutions_match_the_built_in_shapes() {
    let calls = ["midpoint_circle((20, 19), r)", "circle (20, 19) radius r"];
    assert_matches_built_in(CIRCLE, ["let r = frame % 25", calls[0], calls[1]], &[]);
    let radii = "let a = any(1, 20), b = any(1, 20)";
    let calls = ["midpoint_ellipse((20, 19), a, b)", "ellipse (20, 19) radius (a, b)"];
    assert_matches_built_in(ELLIPSE, [radii, calls[0], calls[1]], &[]);
}

#[test]
fn the_fill_solutions_match_the_built_in_fills() {
    let corners =
        "let corners = []; for i in 0 to any(2, 7) { corners += [(any(0, 24), any(0, 24))] }";
    let calls = ["scan_fill(corners)", "polygon corners color none fill black"];
    assert_matches_built_in(SCAN_LINE_FILL, [corners, calls[0], calls[1]], &[]);
    let walls = "line (any(0, 12), 0) to (any(0, 12), 12) color red; rect (0, 0) to (12, 12)
        line (0, any(0, 12)) to (12, any(0, 12)); let x = any(1, 11), y = any(1, 11)";
    let calls = ["boundary_fill(x, y, gold, black)", "fill (x, y) color gold boundary black"];
    assert_matches_built_in(SEED_FILLS, [walls, calls[0], calls[1]], &[]);
}

#[test]
fn the_clipping_solution_matches_the_built_in_clipper() {
    let cases = r#"
        def any() { return floor((random(0, 100), random(0, 80))) }
        for case in 1 to 2000 {
          let a = any(), b = any()
          let own = clip_line(a, b, (20, 20), (80, 60))
          let built_in = cohen_sutherland(a, b, (20, 20), (80, 60))
          assert len(own) == len(built_in), "" + a + b
          for i in 0 to len(own) - 1 { assert distance(own[i], built_in[i]) < 1e-9, "" + a + b }
        }"#;
    render(&(definitions(LINE_CLIPPING) + cases));
}

#[test]
fn the_z_buffer_solution_puts_each_triangle_over_one_other() {
    let checks = r#"
        assert pixel((47, 11)) == tomato, "red is over gold"
        assert pixel((30, 39)) == gold, "gold is over blue"
        assert pixel((13, 12)) == steelblue, "blue is over red"
        assert pixel((2, 25)) == white, "nothing is here""#;
    render(&(solution(Z_BUFFER) + checks));
}

#[test]
fn hilberts_curve_walks_through_every_cell_and_finishes_each_block_before_the_next() {
    let cases = "
        for n in 1 to 5 {
          let side = 2 ^ n, seen = [[false] * side] * side
          path = []
          hilbert((0, 0), (side, 0), (0, side), n)
          assert len(path) == 4 ^ n and path[0] == (0.5, 0.5) and path[4 ^ n - 1] == (side - 0.5, 0.5)
          for i in 0 to 4 ^ n - 1 {
            let x, y = floor(path[i])
            assert not seen[y][x] and (i == 0 or distance(path[i], path[i - 1]) == 1)
            seen[y][x] = true
            for k in 1 to n { assert floor(path[i] / 2 ^ k) == floor(path[i - i % 4 ^ k] / 2 ^ k) }
          }
        }";
    render(&(definitions(HILBERT) + cases));
}

fn with_bug(name: &str, right: &str, wrong: &str) -> Folder {
    let text = solution(name);
    assert_eq!(text.matches(right).count(), 1, "{right}");
    Folder::with(&[("right.scan", &text), ("wrong.scan", &text.replace(right, wrong))])
}

#[test]
fn a_circle_or_an_ellipse_whose_p_lacks_a_term_fails_its_lesson() {
    for (name, right, wrong) in [
        (CIRCLE, "(x - y) + 1", "(x - y)"),
        (ELLIPSE, " + a2 / 4", ""),
        (ELLIPSE, "x + b2\n", "x\n"),
        (ELLIPSE, "y + b2\n", "y\n"),
        (ELLIPSE, "p2 += a2 - 2", "p2 -= 2"),
        (ELLIPSE, "y + a2\n", "y\n"),
    ] {
        let lesson = format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"));
        let marked = with_bug(name, right, wrong).scan(&["mark", &lesson, "wrong.scan"]);
        assert_eq!(marked.prints("wrongly paints").status, Some(1), "{right}");
    }
}

fn tables(folder: &Folder, file: &str) -> Vec<Value> {
    let ran = folder.scan(&["trace", "--variables", "--format", "json", file]).succeeds();
    ran.json().as_array().unwrap().clone()
}

/// Checks that `diff` names `pixel`, and returns the indices of the first wrong table and row, and
/// that row.
fn first_wrong_row(name: &str, [right, wrong]: [&str; 2], pixel: &str) -> (usize, usize, Value) {
    let folder = with_bug(name, right, wrong);
    let diff = folder.scan(&["diff", "wrong.scan", "right.scan"]);
    assert_eq!(diff.prints(&format!("the first is {pixel}")).status, Some(1));
    let [right, wrong] = ["right.scan", "wrong.scan"].map(|file| tables(&folder, file));
    let table = (0..right.len()).find(|&it| right[it]["steps"] != wrong[it]["steps"]).unwrap();
    let [right, wrong] = [&right[table]["steps"], &wrong[table]["steps"]];
    let row = (0..).find(|&it: &usize| right[it] != wrong[it]).unwrap();
    (table, row, wrong[row].clone())
}

#[test]
fn a_dda_without_abs_makes_no_iteration_on_a_backward_line() {
    let bug = ["max(abs(dx), abs(dy))", "max(dx, dy)"];
    assert_eq!(first_wrong_row(DDA, bug, "(5, 13)"), (1, 0, Value::Null));
    let trace = with_bug(DDA, bug[0], bug[1]).scan(&["trace", "wrong.scan"]);
    trace.prints("steps = -4").prints("The loop made no iteration.");
}

#[test]
fn a_wrong_bresenham_increment_shows_in_the_second_decision_value() {
    let (table, row, step) = first_wrong_row(BRESENHAM, ["- 2 * dx", "- dx"], "(20, 12)");
    assert_eq!((table, row, &step["variables"]["p"]), (0, 1, &json!(6 + 16 - 10)));
}

#[test]
fn a_circle_increment_from_the_old_x_shows_in_the_second_decision_value() {
    let (table, row, step) = first_wrong_row(CIRCLE, ["2 * x + 1", "2 * x + 3"], "(-3, 10)");
    assert_eq!((table, row, &step["variables"]["p"]), (0, 1, &json!(-9 + 2 + 3)));
}

#[test]
fn an_ellipse_with_the_wrong_test_in_region_2_shows_in_that_regions_first_pixel() {
    let (table, row, step) = first_wrong_row(ELLIPSE, ["p2 > 0", "p2 < 0"], "(-8, 2)");
    assert_eq!((table, row), (1, 0));
    assert_eq!((&step["variables"]["p2"], &step["pixels"][0]), (&json!(-23), &json!([7, 2])));
}

#[test]
fn a_logical_and_of_outcodes_rejects_a_line_in_the_first_iteration() {
    let bug = ["(code_a & code_b) != 0", "code_a != 0 and code_b != 0"];
    let (table, row, step) = first_wrong_row(LINE_CLIPPING, bug, "(80, 55)");
    let variables =
        json!({"a": [5, 5], "b": [95, 65], "code_a": 0b0101, "code_b": 0b1010, "choice": "reject"});
    assert_eq!((table, row, &step["variables"]), (0, 0, &variables));
}

#[test]
fn a_scan_line_fill_that_counts_a_vertex_twice_shows_three_crossings() {
    let (table, row, step) = first_wrong_row(SCAN_LINE_FILL, ["y < max", "y <= max"], "(2, 3)");
    let expected = json!({"variables": {"y": 3, "xs": [2, 2, 12]}, "pixels": []});
    assert_eq!((table, row, step), (0, 3, expected));
}

#[test]
fn a_seed_fill_that_ignores_its_own_colour_revisits_pixels() {
    let folder = with_bug(SEED_FILLS, " or here == ink", "");
    let ran = folder.scan(&["render", "wrong.scan"]).fails(1, "nested deeper");
    let calls = ran.err.lines().filter_map(|line| line.split("in `boundary_fill").nth(1)?.get(..6));
    assert_eq!(calls.take(3).collect::<Vec<_>>(), ["(10, 6", "(10, 7", "(10, 6"]);
}

#[test]
fn a_quarter_of_hilberts_curve_that_is_not_turned_shows_in_the_second_call() {
    let bug = ["hilbert(p, v / 2, u / 2", "hilbert(p, u / 2, v / 2"];
    let (table, row, step) = first_wrong_row(HILBERT, bug, "(4, 50)");
    assert_eq!((table, row, &step["variables"]["u"]), (0, 1, &json!([32, 0])));
}
