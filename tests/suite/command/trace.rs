//! `scan trace`: its formats, and choosing what to trace.

use serde_json::json;

use super::{Output, run};

const SHOWCASE: &str = "line (1,1) to (8,5)";

fn trace(script: &str, format: &str) -> Output {
    run(&["trace", "-e", script, "--format", format])
}

#[test]
fn a_line_has_starting_values_a_table_and_a_grid() {
    let expected = "\
Line 1: line (1,1) to (8,5)

  Algorithm: bresenham
  dx = 7, dy = 4
  p₀ = 2dy − dx = 1
  straight = 2dy = 8
  diagonal = 2dy − 2dx = -6

   k │  p │ next p │ choice   │ x │ y
  ───┼────┼────────┼──────────┼───┼───
     │    │        │          │ 1 │ 1
   0 │  1 │     -5 │ x+1, y+1 │ 2 │ 2
   1 │ -5 │      3 │ x+1      │ 3 │ 2
   2 │  3 │     -3 │ x+1, y+1 │ 4 │ 3
   3 │ -3 │      5 │ x+1      │ 5 │ 3
   4 │  5 │     -1 │ x+1, y+1 │ 6 │ 4
   5 │ -1 │      7 │ x+1      │ 7 │ 4
   6 │  7 │      1 │ x+1, y+1 │ 8 │ 5

      1 2 3 4 5 6 7 8
    ┌──────────────── x
  1 │██ · · · · · · ·
  2 │ ·████ · · · · ·
  3 │ · · ·████ · · ·
  4 │ · · · · ·████ ·
  5 │ · · · · · · ·██
    y
";
    assert_eq!(trace(SHOWCASE, "table").succeeds().out, expected);
}

#[test]
fn the_grid_is_the_right_way_up_and_only_there_if_it_fits() {
    let upwards = trace("canvas 9, 9 origin center; line (0, -1) to (1, 0)", "table").succeeds();
    upwards.prints("     y\n   0 │ ·██\n  -1 │██ ·\n     └──── x\n       0 1\n");
    assert!(!trace("line (0, 0) to (60, 1)", "table").succeeds().out.contains('█'));
}

#[test]
fn a_long_last_cell_wraps_to_fit_the_terminal() {
    let table = trace("circle (100, 100) radius 10", "table").succeeds();
    assert!(table.out.lines().all(|line| line.chars().count() <= 80), "{}", table.out);
    table.prints(
        "│ (101, 110) (99, 110) (99, 90) (101, 90)\n     │    │        │        │   │    │ (110, 101) ",
    );
}

#[test]
fn json_has_an_object_for_each_run_and_no_empty_cells() {
    let runs = trace(&format!("\n{SHOWCASE}; print 5"), "json").succeeds();
    let (first, printed) = (&runs.json()[0], &runs.err);
    let keys: Vec<_> = first.as_object().unwrap().keys().collect();
    assert_eq!(keys, ["algorithm", "line", "setup", "statement", "steps"]);
    let head = json!([first["line"], first["statement"], first["algorithm"], first["setup"]["dx"]]);
    assert_eq!(head, json!([2, "line", "bresenham", 7]));
    assert_eq!(first["steps"][0], json!({"x": 1, "y": 1}));
    assert_eq!(
        first["steps"][2],
        json!({"k": 1, "p": -5, "next_p": 3, "choice": "x+1", "x": 3, "y": 2})
    );
    assert_eq!(printed, "5\n");
}

#[test]
fn a_trace_stays_well_formed_when_the_script_fails() {
    let failing = format!("{SHOWCASE}; assert false, \"stop\"");
    assert_eq!(trace(&failing, "json").fails(1, "stop").json(), trace(SHOWCASE, "json").json());
    assert!(trace(&failing, "latex").fails(1, "stop").out.ends_with("\\end{document}\n"));
    let endless =
        ["trace", "-e", "line (0, 0) to (1e9, 1)", "--format", "json", "--timeout", "0.05"];
    assert_eq!(run(&endless).fails(1, "--timeout").json()[0]["algorithm"], "bresenham");
}

#[test]
fn csv_has_one_header_for_a_mix_of_algorithms() {
    assert_eq!(
        trace("line (0, 0) to (1, 0)\nline (0, 0) to (0, 0) using dda", "csv").succeeds().out,
        "run,line,statement,algorithm,k,p,choice,x,y,real_x,real_y,setup,next_p\n\
         1,1,line,bresenham,,,,0,0,,,\"dx = 1; dy = 0; p0 = -1; straight = 0; diagonal = -2\",\n\
         1,1,line,bresenham,0,-1,x+1,1,0,,,,-1\n\
         2,2,line,dda,0,,,0,0,0,0,\"dx = 0; dy = 0; steps = 0; x_increment = 0; y_increment = 0\",\n"
    );
    let long = trace("line (0, 0) to (9000, 0)\nline (0, 0) to (2, 1) using dda", "csv").succeeds();
    assert!(long.out.starts_with(
        "run,line,statement,algorithm,k,p,choice,x,y,setup,other,next_p,other_working\n"
    ));
    long.prints("\n2,2,line,dda,1,,,1,1,,\"real_x = 1; real_y = 0.5\",,\n");
}

#[test]
fn a_long_table_keeps_every_row() {
    let table = trace("line (0, 0) to (1500, 0)", "markdown").succeeds();
    assert_eq!(table.out.lines().filter(|line| line.starts_with('|')).count(), 2 + 1501);
    table.prints("| 1499 | -1500 |  -1500 | x+1    | 1500 | 0 |\n");
}

#[test]
fn a_scripts_text_stays_text() {
    let script = r#"text (0, 0), "`|\\é$%Ж""#;
    trace(script, "markdown").succeeds().prints(&format!("`` {script} ``")).prints(r" \| ");
    let latex = trace(script, "latex").succeeds();
    assert!(latex.out.is_ascii());
    latex.prints(r"\texttt{\char92}\'{e}\texttt{\char36}\%{\footnotesize U+0416}");
}

#[test]
fn the_line_flag_picks_one_statement_or_call() {
    let script = "circle (9, 9) radius 3\n\npolyline (0, 0),\n  (4, 2)\n\
                  print liang_barsky((-1, 7), (11, 1), (0, 2), (8, 6))\n";
    let on = |line| run(&["trace", "-e", script, "--format", "json", "--line", line]);
    for (line, statement) in [("1", "circle"), ("4", "polyline"), ("5", "liang_barsky")] {
        let runs = on(line).succeeds().json();
        assert!(runs.as_array().unwrap().iter().all(|run| run["statement"] == statement));
        assert_ne!(runs, json!([]));
    }
    assert_eq!(on("2").fails(1, "try line 1, 3 or 5").json(), json!([]));
    on("9").fails(1, "ends at line 5");
}

#[test]
fn the_frame_flag_picks_one_frame() {
    let script = "animate 3; line (0, 0) to (frame + 1, 0)";
    let frame = |n| run(&["trace", "-e", script, "--format", "json", "--frame", n]);
    assert_eq!(frame("2").succeeds().json()[0]["setup"]["dx"], 3);
    frame("3").fails(1, "no frame 3");
}

#[test]
fn csv_is_ascii_but_for_the_text_of_the_script() {
    let mut script = "canvas 30, 30
        line (5, 1) to (1, 3); line (0, 0) to (2, 9) using direct
        ellipse (9, 9) radius (8, 6); fill (9, 9) color red tolerance 3 using recursive
        circle (9, 9) radius 5 using dda; circle (9, 9) radius 5 using polynomial
        bezier (0, 0), (9, 0), (9, 9), (20, 9) using dda
        rotate 30 around (1, 1); triangle (0, 0), (9, 0), (4, 7) fill red
        let points = [(0, 0), (9, 20), (20, 3), (25, 9)]
        let a = bezier_at(points, 0.5), b = bspline_at(points, 0.5)
        let d = cyrus_beck((0, 5), (20, 5), [(2, 2), (9, 2), (9, 9), (2, 9)])
        let c = sutherland_hodgman(points, (2, 2), (12, 12))"
        .to_owned();
    for clipper in ["cohen_sutherland", "liang_barsky", "midpoint_subdivision"] {
        script += &format!("\nc = {clipper}((0, 5), (20, 5), (2, 2), (12, 12))");
        script += &format!("\nc = {clipper}((0, 0), (20, 25), (2, 2), (12, 12))");
    }
    let csv = |script| run(&["trace", "-e", script, "--format", "csv"]).succeeds();
    let working = csv(&script).prints("x+1, y-1").prints("in -> out").out;
    assert_eq!(working.lines().find(|line| !line.is_ascii()), None);
    csv("text (0, 0), \"−\"").prints(",bitmap,−,");
}

#[path = "../../tables/mod.rs"]
mod expected;

#[test]
fn the_command_prints_the_tables_that_every_front_end_is_held_to() {
    for case in expected::cases() {
        assert_eq!(trace(case.script, "markdown").succeeds().out, case.markdown, "{}", case.title);
    }
}
