//! Exercises that graphics courses set, with their decision values and pixels.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{ink, render, scan};

type Pixels<'a> = &'a [(i64, i64)];

/// Checks the trace of a script's statements, and that the picture has those pixels and `mirrors`.
#[track_caller]
fn check(
    script: &str,
    decisions: &[f64],
    pixels: Pixels<'_>,
    mirrors: fn(i64, i64) -> Vec<(i64, i64)>,
) {
    let script = format!("canvas 81, 81 origin center\n{script}");
    let output = scan().args(["trace", "--format", "json", "-e", &script]).assert().success();
    let runs: Vec<Value> = serde_json::from_slice(&output.get_output().stdout).unwrap();
    let steps: Vec<_> = runs.iter().flat_map(|run| run["steps"].as_array().unwrap()).collect();
    let traced: Vec<_> = steps.iter().filter_map(|step| step["p"].as_f64()).collect();
    assert_eq!(traced.len(), decisions.len());
    assert!(traced.iter().zip(decisions).all(|(a, b)| (a - b).abs() < 1e-9), "{traced:?}");
    let chosen =
        steps.iter().map(|step| (step["x"].as_i64().unwrap(), step["y"].as_i64().unwrap()));
    assert_eq!(chosen.collect::<Vec<_>>(), pixels);

    let all = pixels.iter().flat_map(|&(x, y)| mirrors(x, y));
    assert_eq!(ink(&render(&script)), all.map(|(x, y)| (40 + x, 40 - y)).collect::<BTreeSet<_>>());
}

fn once(x: i64, y: i64) -> Vec<(i64, i64)> {
    vec![(x, y)]
}

fn four_ways(x: i64, y: i64) -> Vec<(i64, i64)> {
    vec![(x, y), (-x, y), (x, -y), (-x, -y)]
}

fn eight_ways(x: i64, y: i64) -> Vec<(i64, i64)> {
    [four_ways(x, y), four_ways(y, x)].concat()
}

#[test]
fn bresenham_lines_match_the_textbook_tables() {
    let pixels = [(1, 1), (2, 2), (3, 2), (4, 3), (5, 3), (6, 4), (7, 4), (8, 5)];
    check("line (1,1) to (8,5)", &[1., -5., 3., -3., 5., -1., 7.], &pixels, once);
    let pixels = [(2, 2), (3, 3), (4, 3), (5, 4), (6, 4), (7, 5)];
    check("line (2,2) to (7,5)", &[1., -3., 3., -1., 5.], &pixels, once);
    let pixels: Vec<_> = (20..=30).zip([10, 11, 12, 12, 13, 14, 15, 16, 16, 17, 18]).collect();
    let decisions = [6., 2., -2., 14., 10., 6., 2., -2., 14., 10.];
    check("line (20,10) to (30,18)", &decisions, &pixels, once);
}

#[test]
fn dda_lines_match_the_textbook_tables() {
    let pixels: Vec<_> = (0..=8).zip([0, 0, 1, 1, 2, 2, 3, 3, 4]).collect();
    check("line (0,0) to (8,4) using dda snap floor", &[], &pixels, once);
    let pixels = [(0, 0), (1, 1), (1, 2), (2, 3), (3, 4), (3, 5), (4, 6)];
    check("line (0,0) to (4,6) using dda", &[], &pixels, once);
    check("line (0,0) to (4,4) using dda", &[], &[(0, 0), (1, 1), (2, 2), (3, 3), (4, 4)], once);
}

#[test]
fn circles_match_the_textbook_tables() {
    check("circle (0,0) radius 2.7", &[-1.45, 1.55], &[(0, 3), (1, 3), (2, 2)], eight_ways);
    assert_eq!(super::pixels("circle (9,9) radius 2.7").len(), 16);
    let pixels = [(0, 10), (1, 10), (2, 10), (3, 10), (4, 9), (5, 9), (6, 8), (7, 7)];
    check("circle (0,0) radius 10", &[-9., -6., -1., 6., -3., 8., 5.], &pixels, eight_ways);
    let decisions = [-17., -11., -1., 13., -5., 17., 11.];
    check("circle (0,0) radius 10 using bresenham", &decisions, &pixels, eight_ways);
}

#[test]
fn the_midpoint_ellipse_matches_the_textbook_table() {
    let decisions = [-332., -224., -44., 208., -108., 288., 244., -23., 361., 297.];
    let pixels =
        [(0, 6), (1, 6), (2, 6), (3, 6), (4, 5), (5, 5), (6, 4), (7, 3), (8, 2), (8, 1), (8, 0)];
    check("ellipse (0,0) radius (8,6)", &decisions, &pixels, four_ways);
}

#[test]
fn fractional_points_are_snapped_as_in_the_textbook() {
    let script = "snap floor; point (1.7,0.8); point (2.3,1.9); point (3.7,4.9); point (7.6,8.9)";
    check(script, &[], &[(1, 0), (2, 1), (3, 4), (7, 8)], once);
    check("point (2.3,2.6)", &[], &[(2, 3)], once);
}

#[test]
fn a_method_that_orders_the_ends_has_one_trace_for_both_directions() {
    let trace = |ends: &str, method| {
        let script = format!("line {ends} using {method}");
        let output = scan().args(["trace", "--format", "json", "-e", &script]).assert().success();
        let runs: Value = serde_json::from_slice(&output.get_output().stdout).unwrap();
        [runs[0]["setup"].clone(), runs[0]["steps"].clone()]
    };
    for method in ["bresenham", "midpoint", "wu"] {
        assert_eq!(trace("(8,5) to (1,1)", method), trace("(1,1) to (8,5)", method), "{method}");
        assert_eq!(trace("(2,9) to (5,1)", method), trace("(5,1) to (2,9)", method), "{method}");
    }
}
