//! `scan diff` with `--shape`, `--ties` and `--format json`.

use std::collections::BTreeSet;

use proptest::prelude::*;
use serde_json::json;

use super::{Folder, Output, run};
use crate::support::seeded;

/// A line that passes exactly between (1, 0) and (1, 1), and takes the second.
const LINE: &str = "canvas 5, 5; line (0, 0) to (2, 1)";

fn diff(a: &str, b: &str, options: &[&str]) -> Output {
    run(&[&["diff", "-e", a, "-e", b], options].concat())
}

fn points(canvas: &str, points: &str) -> String {
    format!("{canvas}; for p in [{points}] {{ point p }}")
}

#[test]
fn either_pixel_of_a_tie_is_right_but_not_both_or_neither() {
    let other = points("canvas 5, 5", "(0, 0), (1, 0), (2, 1)");
    diff(LINE, &other, &[])
        .fails(1, "only ties")
        .fails(1, "`--ties`")
        .fails(1, "`direction given`");
    diff(LINE, &other, &["--ties"]).succeeds().prints("but for 2 pixels at ties");
    diff(&other, LINE, &["--ties"]).succeeds();
    diff(LINE, &format!("{other}; point (1, 0) color red"), &["--ties"]).fails(1, "");
    for wrong in [
        points("canvas 5, 5", "(0, 0), (1, 0), (1, 1), (2, 1)"),
        points("canvas 5, 5", "(0, 0), (2, 1)"),
        format!("{LINE}; line (0, 0) to (2, 1) using midpoint"),
        format!("{other}; point (4, 4)"),
    ] {
        diff(LINE, &wrong, &["--ties"]).fails(1, "").prints("1 pixel differs");
        assert_eq!(diff(&wrong, LINE, &[]).fails(1, "").err, "");
    }
}

#[test]
fn a_tie_uncovers_what_lies_beneath_and_may_be_covered_or_cut_off() {
    for scene in [
        "canvas 9, 9; rect (0, 0) to (4, 8) color red fill gold; line (0, 0) to (8, 4) USING",
        "canvas 9, 9; line (0, 0) to (8, 4) color rgba(0, 0, 0, 0.5) USING; line (0, 1) to (8, 1) color red",
        "canvas 9, 2; translate (0, -1); line (0, 0) to (8, 4) USING",
        "canvas 9, 9 origin center; polygon (-4, -4), (4, 0), (-2, 4) fill gold USING",
        "canvas 9, 9; line (0, 0) to (8, 4) dash dotted USING",
    ] {
        let [a, b] = ["using bresenham", "using midpoint"].map(|it| scene.replace("USING", it));
        diff(&a, &b, &[]).fails(1, "only ties");
        diff(&a, &b, &["--ties"]).succeeds();
        diff(&a, &b, &["--ties", "--shape"]).succeeds();
    }
}

#[test]
fn the_lines_of_a_fractal_have_ties() {
    let koch = "koch (2, 9) to (14, 15) depth 1";
    let ccurve = "ccurve (2, 2) to (14, 6) depth 1";
    let triangles = "for p in [(2, 2), (10, 2), (6, 10)] { \
        polygon p, p + (8, 0), p + (4, 8) fill black using midpoint }";
    for (fractal, other) in [
        (koch, &*format!("{koch} using midpoint")),
        (ccurve, &format!("{ccurve} using midpoint")),
        ("gasket (2, 2), (18, 2), (10, 18) depth 1", triangles),
    ] {
        let [a, b] = [fractal, other].map(|it| format!("canvas 22, 22; {it}"));
        diff(&a, &b, &[]).fails(1, "only ties");
        diff(&a, &b, &["--ties"]).succeeds();
        diff(&a, &format!("{b}; point (21, 0)"), &["--ties"])
            .fails(1, "")
            .prints("1 pixel differs");
    }
    let key = format!("canvas 22, 22; {koch}");
    diff(&key, &format!("{key}; {koch} using midpoint"), &["--ties"]).fails(1, "");
}

#[test]
fn a_line_drawn_point_by_point_has_ties() {
    let [a, b] = [1, 0].map(|y| {
        points("canvas 9, 9", &format!("(0, 0), (1, {y}), (2, 1), (5, 5), (6, 5), (7, 5)"))
    });
    diff(&a, &b, &["--ties"]).succeeds();
    let folder =
        Folder::with(&[("a", "P1 3 2 100 011"), ("b", "P1 3 2 110 001"), ("c", "0 0\n2 1\n1 0")]);
    folder.scan(&["diff", "a", "b", "--ties"]).succeeds();
    folder.scan(&["diff", "a", "c", "--ties"]).succeeds();
}

#[test]
fn diff_shape_ignores_colours_and_finds_a_files_background() {
    let cleared = "canvas 5, 5; clear navy; line (0, 0) to (2, 1) color white";
    diff(LINE, cleared, &[]).fails(1, "").prints("25 pixels differ");
    diff(LINE, cleared, &["--shape"]).succeeds();
    // Most of this file is foreground.
    let folder = Folder::with(&[("a", "P2 4 1 9 7 8 7 0")]);
    folder.scan(&["diff", "--shape", "a", "-e", "canvas 4, 1; line (0, 0) to (2, 0)"]).succeeds();
    let short = folder.scan(&["diff", "--shape", "a", "-e", "canvas 4, 1; point (0, 0)"]);
    short.fails(1, "").prints("differ");
}

#[test]
fn diff_notes_a_picture_that_is_upside_down() {
    diff(LINE, &LINE.replace("5, 5", "5, 5 origin bottomleft"), &[]).fails(1, "upside down");
}

#[test]
fn diff_json_reports_the_difference_and_its_ties() {
    let found = diff(LINE, &format!("print 1\n{LINE} using midpoint"), &["--format", "json"])
        .fails(1, "1")
        .json();
    assert_eq!([&found["same"], &found["only_ties"]], [false, true]);
    assert_eq!([&found["differing_pixels"], &found["first"]], [&json!(2), &json!([1, 0])]);
    assert_eq!([&found["a"]["color"], &found["b"]["color"]], ["#ffffff", "#000000"]);
    assert_eq!(found["b"]["painted"]["line"], 2);
    assert_eq!(diff(LINE, LINE, &["--format", "json"]).succeeds().json()["same"], true);
}

type Pixels = BTreeSet<(i32, i32)>;

/// Returns, for each step of a line, the one or two pixels that are nearest to it.
fn nearest([x0, y0, x1, y1]: [i32; 4]) -> Vec<Vec<(i32, i32)>> {
    let steps = (x1 - x0).abs().max((y1 - y0).abs()).max(1);
    let near = |from: i32, to: i32, k: i32| {
        (0..5).filter(move |at| (2 * ((at - from) * steps - (to - from) * k)).abs() <= steps)
    };
    let at = |k| near(x0, x1, k).flat_map(|x| near(y0, y1, k).map(move |y| (x, y))).collect();
    (0..=steps).map(at).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn crossing_lines_pass_exactly_if_some_choice_at_each_tie_gives_the_picture(
        lines in prop::collection::vec(prop::array::uniform4(prop::sample::select(vec![0, 1, 2, 2, 4])), 1..5),
        (choice, slip) in (any::<usize>(), any::<usize>()),
        is_one_shape in any::<bool>(),
    ) {
        let mut lines = lines;
        for at in (1..lines.len()).filter(|_| is_one_shape) {
            [lines[at][0], lines[at][1]] = [lines[at - 1][2], lines[at - 1][3]];
        }
        let steps: Vec<_> = lines.iter().flat_map(|&line| nearest(line)).collect();
        let right = steps.iter().fold(vec![Pixels::new()], |pictures, pixels| {
            pictures.iter().flat_map(|it| pixels.iter().map(move |&pixel| it | &[pixel].into())).collect()
        });
        let mut drawn = right[choice % right.len()].clone();
        let tied: Vec<_> = steps.iter().filter(|pixels| pixels.len() == 2).flatten().collect();
        if let Some(&&pixel) = tied.get(slip % (tied.len() + 2)) {
            drawn = &drawn ^ &[pixel].into();
        }
        let script: String = (0..).zip(&lines).map(|(at, [a, b, c, d])| match (is_one_shape, at) {
            (false, _) => format!("; line ({a}, {b}) to ({c}, {d})"),
            (true, 0) => format!("; polyline ({a}, {b}), ({c}, {d})"),
            (true, _) => format!(", ({c}, {d})"),
        }).collect();
        let bits: String = (0..25).map(|at| if drawn.contains(&(at % 5, at / 5)) { '1' } else { '0' }).collect();
        let args = ["diff", "--ties", "-e", &format!("canvas 5, 5{script}"), "-"];
        let ran = Folder::with(&[]).scan_with_input(&args, format!("P1 5 5 {bits}"));
        prop_assert_eq!(ran.status == Some(0), right.contains(&drawn), "{}{}", ran.out, ran.err);
    }
}
