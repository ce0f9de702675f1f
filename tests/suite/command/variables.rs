//! `scan trace` on a script's own loops and functions.

use serde_json::{Value, json};

use super::{Output, run};

const BRESENHAM: &str = "\
def bresenham(x, y, x1, y1) {
  let dx = x1 - x
  let dy = y1 - y
  let p = 2 * dy - dx
  point (x, y)
  while x < x1 {
    x += 1
    if p >= 0 { y += 1; p -= 2 * dx }
    p += 2 * dy
    point (x, y)
  }
}
bresenham(1, 1, 8, 5)
bresenham(0, 0, 2, 0)";

const NESTED: &str = "\
for y in 1 to 2 {
  for x in 1 to y {
    point (x, y)
  }
}";

fn trace(script: &str, options: &str) -> Output {
    run(&["trace", "-e", script].into_iter().chain(options.split_whitespace()).collect::<Vec<_>>())
}

fn runs(script: &str, options: &str) -> Vec<Value> {
    let ran = trace(script, &format!("--variables --format json {options}"));
    ran.succeeds().json().as_array().unwrap().clone()
}

fn each(run: &Value, pointer: &str) -> Value {
    let steps = run["steps"].as_array().unwrap().iter();
    steps.map(|step| step.pointer(pointer).cloned().unwrap_or_default()).collect()
}

#[test]
fn a_students_line_gives_the_exams_table_and_its_grid() {
    let expected = "\
Line 6: while x < x1

  Algorithm: script
  in bresenham(1, 1, 8, 5)
  x1 = 8, dx = 7, dy = 4
  pixels = (1, 1)

   x │ y │  p │ pixels
  ───┼───┼────┼────────
   1 │ 1 │  1 │ (2, 2)
   2 │ 2 │ -5 │ (3, 2)
   3 │ 2 │  3 │ (4, 3)
   4 │ 3 │ -3 │ (5, 3)
   5 │ 3 │  5 │ (6, 4)
   6 │ 4 │ -1 │ (7, 4)
   7 │ 4 │  7 │ (8, 5)

      1 2 3 4 5 6 7 8
    ┌──────────────── x
  1 │██ · · · · · · ·
  2 │ ·████ · · · · ·
  3 │ · · ·████ · · ·
  4 │ · · · · ·████ ·
  5 │ · · · · · · ·██
    y
";
    assert_eq!(trace(BRESENHAM, "--line 13").succeeds().out, expected);
    assert_eq!(trace(BRESENHAM, "").succeeds().out.matches("Line 6").count(), 2);
    trace(BRESENHAM, "--format markdown")
        .succeeds()
        .prints("| 2 | 2 | -5 | (3, 2) |")
        .prints("2 │ ·████");
    let latex = trace(BRESENHAM, "--format latex --line 13").succeeds();
    assert_eq!(latex.out.matches(r"\rule{12pt}{12pt}").count(), 8);
}

#[test]
fn points_in_3d_and_matrices_are_numbers_in_json() {
    let script = "let p = (1, 2, 3), m = scaling(2)
        for i in 1 to 2 { p *= 2; m *= m; point (p.x, p.y) }";
    let run = &runs(script, "")[0];
    assert_eq!(each(run, "/variables/p"), json!([[1, 2, 3], [2, 4, 6]]));
    assert_eq!(each(run, "/variables/m/1"), json!([[0, 2, 0], [0, 4, 0]]));
}

#[test]
fn json_and_csv_tabulate_a_scripts_loops_only_with_variables() {
    let released = trace(BRESENHAM, "--format json").succeeds().json();
    assert_eq!(
        (released.as_array().unwrap().len(), &released[0]["algorithm"]),
        (11, &json!("point"))
    );
    let expected = json!({
        "line": 6, "statement": "while", "algorithm": "script",
        "setup": {"x1": 2, "dx": 2, "dy": 0, "pixels": [[0, 0]]},
        "steps": [
            {"variables": {"x": 0, "y": 0, "p": -2}, "pixels": [[1, 0]]},
            {"variables": {"x": 1, "y": 0, "p": -2}, "pixels": [[2, 0]]},
        ],
    });
    assert_eq!(runs(BRESENHAM, "")[1..], [expected]);
    let csv = trace(BRESENHAM, "--format csv --show p,x").succeeds();
    csv.prints("run,line,statement,algorithm,p,x,pixels,setup\n")
        .prints("\n1,6,while,script,-5,2,\"(3, 2)\",\n");
}

#[test]
fn pixels_from_a_called_function_belong_to_the_callers_loop() {
    let script = "
        def plot(x, y) { for s in [1, -1] { point (s * x, y); point (s * y, x) } }
        let x = 0; let y = 10; let p = -9
        plot(x, y)
        while x < y {
          x += 1
          if p >= 0 { y -= 1; p -= 2 * y }
          p += 2 * x + 1
          plot(x, y)
        }";
    let [run] = &runs(script, "")[..] else { panic!("one table") };
    assert_eq!(each(run, "/variables/p"), json!([-9, -6, -1, 6, -3, 8, 5]));
    assert_eq!(run["setup"]["pixels"], json!([[0, 10], [10, 0], [0, 10], [-10, 0]]));
    assert_eq!(run["steps"][3]["pixels"], json!([[4, 9], [9, 4], [-4, 9], [-9, 4]]));
}

#[test]
fn the_outermost_loop_is_traced_unless_a_line_picks_another() {
    assert_eq!(each(&runs(NESTED, "")[0], "/pixels"), json!([[[1, 1]], [[1, 2], [2, 2]]]));
    assert!(trace(NESTED, "").succeeds().err.contains("give `--line` 2"));
    for line in ["--line 2", "--line 3"] {
        let inner: Vec<_> = runs(NESTED, line)
            .iter()
            .map(|run| json!([run["setup"], each(run, "/variables/x")]))
            .collect();
        assert_eq!(inner, [json!([{"y": 1}, [1]]), json!([{"y": 2}, [1, 2]])]);
    }
}

#[test]
fn a_row_has_its_local_variables_however_its_iteration_ends() {
    let script = "
        let total = 0
        def add(n) { total += n }
        def f(last) {
          for i in 1 to 9 {
            let xs = [i]
            if i == 2 { continue }
            let late = i * 10
            add(i)
            if i == 3 and last { return }
            if i == 3 { break }
          }
          point (7, 7)
        }
        f(false); f(true)";
    let runs = runs(script, "");
    for run in &runs {
        assert_eq!(each(run, "/variables/xs"), json!([[1], [2], [3]]));
        assert_eq!(each(run, "/variables/late"), json!([10, null, 30]));
    }
    assert_eq!(each(&runs[1], "/variables/total"), json!([4, 5, 5]));
    assert_eq!(
        [&runs[0]["pixels_after"], &runs[1]["pixels_after"]],
        [&json!([[7, 7]]), &Value::Null]
    );
}

#[test]
fn a_call_has_one_row_with_what_it_paints_after_its_inner_calls() {
    let script = "
        def even(depth) { if depth > 0 { odd(depth - 1) }; point (depth, 0) }
        def odd(n) { point (n, 1); even(n - 1) }
        even(2)";
    let expected = json!([
        {"variables": {"call depth": 1, "function": "even", "depth": 2}, "pixels": [[2, 0]]},
        {"variables": {"call depth": 2, "function": "odd", "n": 1}, "pixels": [[1, 1]]},
        {"variables": {"call depth": 3, "function": "even", "depth": 0}, "pixels": [[0, 0]]},
    ]);
    assert_eq!(runs(script, "")[0]["steps"], expected);
}

#[test]
fn no_pixel_is_lost_when_the_row_buffer_overflows() {
    let count = |script: &str| -> usize {
        let pixels = each(&runs(script, "")[0], "/pixels");
        pixels.as_array().unwrap().iter().map(|row| row.as_array().unwrap().len()).sum()
    };
    assert_eq!(count("def f(n) { if n > 1 { f(n - 1) }; point (n, 0) }\nf(20000)"), 20_000);
    let long_iteration = "for y in 0 to 0 { for x in 1 to 70000 { point (x, x) } }";
    assert_eq!(count(long_iteration), 70_000);
    trace(long_iteration, "").succeeds().prints("(24, 24)").prints("… 70000 in all");
}

#[test]
fn a_loop_that_paints_no_points_is_traced_only_with_variables() {
    let script = "let n = 8\nwhile n > 1 { n /= 2 }\nline (0, 0) to (n, 0)";
    let plain = trace(script, "").succeeds().prints("bresenham");
    assert!(!plain.out.contains("while") && plain.err.contains("give `--variables`"));
    assert_eq!(trace("for x in 1 to 2 { line (0, 0) to (x, 0) }", "").succeeds().err, "");
    trace(script, "--line 2").fails(1, "`--variables`");
    assert!(
        trace(script, "--variables").succeeds().out.ends_with("   n\n  ───\n   8\n   4\n   2\n")
    );
}

#[test]
fn a_loop_with_no_iteration_says_so() {
    trace("for x in 5 to 1 { point (x, 0) }", "").succeeds().prints("The loop made no iteration.");
    assert!(!trace(NESTED, "").succeeds().out.contains("no iteration"));
}

#[test]
fn a_chosen_loop_does_not_start_with_the_pixels_of_the_loop_before() {
    let loops = "for x in 1 to 3 { point (x, 0) }\npoint (9, 9)\nfor y in 1 to 2 { point (0, y) }";
    for script in [loops.to_owned(), format!("def f() {{ {loops} }}; f()")] {
        assert_eq!(runs(&script, "--line 3")[0]["setup"], json!({"pixels": [[9, 9]]}));
    }
}

#[test]
fn an_error_leaves_a_well_formed_trace_with_the_failed_iteration() {
    let script = "for i in 2 to 0 step -1 { let d = i; point (i, 0); d = 1 / d }";
    let failed = trace(script, "--variables --format json").fails(1, "division by zero");
    assert_eq!(each(&failed.json()[0], "/variables/d"), json!([0.5, 1, 0]));
}

#[test]
fn an_unknown_line_or_variable_is_refused_with_the_known_ones() {
    trace(BRESENHAM, "--variables --line 99").fails(1, "line 6 (`while x < x1`)");
    trace(BRESENHAM, "--show p,q").fails(1, "no variable `q`").fails(1, "`dx`, `dy`, `p`, `x`");
    trace(BRESENHAM, "--show p,,x").fails(2, "commas between");
    trace("if false {\nfor i in 1 to 2 { }\n}", "--variables --line 2").fails(1, "did not run");
}

#[test]
fn a_scripts_text_stays_text_and_long_values_are_cut_short() {
    let script = "let xs = []; for n in 1 to 30 { xs += [n] }\nfor run in [\"=A1|<b>\\\\x\u{1b}\"] { xs += [0] }";
    let shown =
        |format: &str| trace(script, &format!("--variables --line 2 --format {format}")).succeeds();
    shown("table").prints("=A1|<b>\\x␛").prints("11, 12, … 18 more]");
    shown("csv").prints("algorithm,variable run,xs,").prints(",'=A1|<b>");
    shown("markdown").prints(r"=A1\|\<b\>\\x");
    shown("latex").prints(r"=A1$|{}<$b$>$\texttt{\char92}x");
    assert_eq!(shown("json").json()[0]["steps"][0]["variables"]["xs"][29], 30);
}

#[test]
fn records_and_unpacked_variables_have_their_columns() {
    let script = "let ball = (x: 0, name: \"b\"); for dx, _ in [(1, 0), (2, 0)] { ball.x += dx }";
    assert_eq!(
        runs(script, "")[0]["steps"][1]["variables"],
        json!({"dx": 2, "_": 0, "ball": {"x": 1, "name": "b"}})
    );
    trace(script, "--variables").succeeds().prints("(x: 1, name: \"b\")");
}
