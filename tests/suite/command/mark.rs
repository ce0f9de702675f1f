//! `scan mark`.

use serde_json::{Value, json};

use super::{Folder, Output, decode_png};
use crate::support::scan;

/// A key with four cases, of which the third has a tie.
pub(super) const KEY: &str = "canvas 11, 11 origin center
def f(a, b) { line a to b }
for end in [(-3, 1), (0, 0), (2, 1), (1, 0)] { f((0, 0), end) }";
pub(super) const RIGHT: &str = "def f(a, b) {
  let n = max(abs(b.x - a.x), abs(b.y - a.y), 1)
  for i in 0 to n { point lerp(a, b, i / n) }
}\n";

pub(super) fn mark(key: &str, submission: impl AsRef<[u8]>, options: &[&str]) -> Output {
    let folder = Folder::with(&[("key.scan", key)]);
    folder.write("a.scan", submission);
    folder.scan(&[&["mark", "key.scan", "a.scan", "--format", "json"], options].concat())
}

/// Returns the number of cases passed and the reason, from a JSON report.
pub(super) fn outcome(ran: Output) -> (u64, String) {
    let row = &ran.json()[0];
    assert_eq!(row["passed"], row["cases"] == row["cases_passed"]);
    assert_eq!([row["passed"] == true, row["reason"].is_null()], [ran.status == Some(0); 2]);
    (row["cases_passed"].as_u64().unwrap(), row["reason"].as_str().unwrap_or_default().to_owned())
}

#[track_caller]
pub(super) fn assert_score(
    key: &str,
    submission: impl AsRef<[u8]>,
    options: &[&str],
    passed: u64,
    words: &str,
) {
    let (found, reason) = outcome(mark(key, submission, &[&["--function", "f"], options].concat()));
    assert!(found == passed && reason.contains(words), "{found} passed: {reason}");
    assert_eq!(reason.is_empty(), words.is_empty(), "{reason}");
}

#[test]
fn the_sample_class_gets_the_marks_that_the_manual_shows() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let run = |command: &str| {
        scan().current_dir(root.join("examples/class")).args(command.split(' ')).output().unwrap()
    };
    let manual =
        std::fs::read_to_string(root.join("docs/marking.md")).unwrap().replace("\r\n", "\n");
    let (command, rest) = manual.split_once("$ scan ").unwrap().1.split_once('\n').unwrap();
    let shown = String::from_utf8(run(command).stdout).unwrap();
    assert_eq!(shown, rest.split("```").next().unwrap());
    let output = run("mark key.scan submissions --function my_line --timeout 2");
    let out = String::from_utf8(output.stdout).unwrap().replace('\\', "/");
    for line in out.lines().filter(|line| line.contains(" of 300 cases")) {
        assert_eq!(line.starts_with("ok"), line.contains("/right-"), "{line}");
    }
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(1), &[][..]));
}

#[test]
fn what_a_submission_does_outside_its_function_does_not_count() {
    for extra in [
        "canvas 3, 3 background black origin bottomleft; color white; f((0, 0), (2, 2))",
        "circle (5, 5) radius 3; clear red; print \"hello\"; animate 9",
        "translate (4, 4); scale 3; width 5; clip (0, 0) to (1, 1); color none",
        "def unused() { line (0, 0) to (1, 1) }",
        "def line(a, b) { f(a, b) }; line((0, 0), (1, 1)); let red = 3",
        "f(1, 2)",
        "f((0, 0), (2, 0)); assert pixel((1, 0)) == black",
        "line (0, 0) to (2, 0); assert pixel((1, 0)) == black",
    ] {
        assert_score(KEY, format!("{RIGHT}{extra}"), &[], 4, "");
    }
    let text = format!("\u{feff}// é\r\n{}", RIGHT.replace('\n', "\r\n"));
    assert_score(
        KEY,
        text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        &[],
        4,
        "",
    );
    assert_score(KEY, [b"// \xe9\n", RIGHT.as_bytes()].concat(), &[], 4, "");
}

#[test]
fn each_case_starts_from_fresh_state_with_the_keys_pen() {
    let stateful = "let seen = [], shift = twice(0)
        def twice(n) { return 2 * n }
        def f(a, b) { seen += [b]; translate (len(seen) - 1 + shift, 0); g(a, b) }
        f((1, 1), (2, 2))\n";
    assert_score(KEY, stateful.to_owned() + &RIGHT.replace("def f", "def g"), &[], 4, "");
    let key =
        KEY.replace("for end", "color red; translate (1, 2); clip (-2, 0) to (3, 3); for end");
    assert_score(&key, RIGHT, &["--exact"], 4, "");
    assert_score(
        "def f() { return canvas.width + frame }; canvas 7, 7; animate 3; f()",
        "def f() { return 7 + frame }",
        &[],
        3,
        "",
    );
}

#[test]
fn a_failure_names_the_smallest_case_with_its_pixel_line_and_variables() {
    let beyond =
        RIGHT.replace("}\n}", "}\n  if n > 1 { plot(b.x, 5) }\n}\ndef plot(x, y) { point (x, y) }");
    let words = "f((0, 0), (2, 1)) wrongly paints (2, 5); (2, 5) is from line 6: point (x, y), with x = 2, y = 5; \
        called from line 4: plot(b.x, 5), with a = (0, 0), b = (2, 1), n = 2";
    assert_score(KEY, beyond, &[], 2, words);
    assert_score(
        KEY,
        "def f(a, b) {}",
        &[],
        0,
        "f((0, 0), (0, 0)) misses (0, 0), and paints nothing",
    );
    assert_score(KEY, RIGHT.replace(", 1)", ")"), &[], 3, "f((0, 0), (0, 0)) fails on line 3");
}

#[test]
fn a_fill_that_misses_pixels_gets_no_backtrace_and_a_csv_gets_no_stack() {
    let key = "canvas 3, 3; def f(p) { fill p color red }; line (2, 0) to (2, 2); f((0, 0))";
    let fill = |test: &str| {
        format!("def f(p) {{ if {test} {{ point p color red; f(p + (1, 0)); f(p + (0, 1)) }} }}")
    };
    let short = fill("p.y < 2 and pixel(p) == white");
    assert_score(key, short, &[], 0, "f((0, 0)) misses (0, 2); it gets 4 of the 6");
    let leaking = fill("p.x < 3 and p.y < 3");
    assert_score(key, &leaking, &[], 0, "called from line 1");
    let folder = Folder::with(&[("key.scan", key), ("a.scan", &leaking)]);
    let csv = folder.scan(&["mark", "key.scan", "a.scan", "--function=f", "--format=csv"]).out;
    assert!(csv.contains("is from line 1: point p color red; it gets 6 of the 6"), "{csv}");
}

#[test]
fn ties_and_colours_affect_a_mark_only_under_exact() {
    let other = RIGHT.replace("i / n)", "i / n) - (0, 0.01)");
    let red = RIGHT.replace("i / n)", "i / n) color red");
    assert_score(KEY, &other, &[], 4, "");
    assert_score(KEY, &red, &[], 4, "");
    assert_score(KEY, &other, &["--exact"], 3, "wrongly paints (1, 0) and misses (1, 1)");
    assert_score(KEY, &red, &["--exact"], 0, "paints (0, 0) red, not black");
    let both = RIGHT.replace("i / n)", "i / n); point lerp(a, b, i / n) - (0, 0.01)");
    assert_score(KEY, both, &[], 3, "wrongly paints (1, 0), where the line passes exactly between");
    let neither = RIGHT.replace("{ point", "{ if n == 2 and i == 1 { continue }; point");
    assert_score(KEY, neither, &[], 3, "misses (1, 1), where the line passes exactly between");
    // The key may be written by hand too.
    assert_score(&KEY.replace("def f(a, b) { line a to b }", RIGHT), &other, &[], 4, "");
}

#[test]
fn one_edge_of_a_shape_may_need_a_pixel_of_another_edges_tie() {
    let key = "canvas 21, 21 origin center; def f(c) { triangle (0, 0), c, (6, -3) }
        for x in -6 to 6 { for y in -6 to 6 { f((x, y)) } }";
    let edges = RIGHT.replace("def f", "def g")
        + "def f(c) { g((0, 0), c); g(c, (6, -3)); g((6, -3), (0, 0)) }";
    for nudge in ["+ (0.01, 0.01)", "- (0.01, 0.01)"] {
        assert_score(key, edges.replace("i / n)", &format!("i / n) {nudge}")), &[], 169, "");
    }
    // The long edge may take (5, -2) or (5, -3), but the edge from (1, -1) must have (5, -3).
    let key = "canvas 21, 21 origin center; def f() { triangle (0, 0), (1, -1), (6, -3) }; f()";
    let gap = "def f() { for p in [(0, 0), (1, -1), (2, -1), (3, -2), (4, -2), (5, -2), (6, -3)] { point p } }";
    assert_score(key, gap, &[], 0, "misses (5, -3)");
}

#[test]
fn returned_values_are_compared_to_a_millionth() {
    let key = "def f(n) { if n > 2 { return f(n - 2) }; return [n / 3, (n, 1), (k: n, ok: true)] }; f(1); f(4)";
    let submission = |error| {
        format!("def f(n) {{ n = 2 - n % 2; return [n / 3 + {error}, (n, 1), (ok: true, k: n)] }}")
    };
    assert_score(key, submission("9e-7") + "; assert len(f(1)) == 3", &[], 2, "");
    assert_score(key, submission("2e-6"), &[], 0, "f(1) returns [0.333335333333, ");
    let key = "def f(t) { return rotation(t), (t, 0, 1) }; f(0)";
    assert_score(key, "def f(t) { return scaling((1 + 1e-7, 1)), (1e-7, 0, 1) }", &[], 1, "");
    assert_score(key, "def f(t) { return scaling((1, 1.01)), (0, 0, 1) }", &[], 0, "returns");
    assert_score(key, "def f(t) { return scaling((1, 1)), (0, 0, 1.01) }", &[], 0, "returns");
    let key = "def f(n) { return n / 3 }; f(1)";
    assert_score(key, "def f(n) { print n }", &[], 0, "f(1) returns nothing, not 0.3333");
}

#[test]
fn a_returned_list_is_accepted_for_a_point_or_a_matrix() {
    let key = "def f(n) { return (n, 1), [n, 2], (n, 0, 3), translation((n, 4)) }; f(5)";
    let lists = "def f(n) { return [n, 1], (n, 2), [n, 0, 3], [[1, 0, n], (0, 1, 4), [0, 0, 1]] }";
    assert_score(key, lists, &[], 1, "");
    for (right, wrong) in
        [("[n, 1]", "[1, n]"), ("[n, 1]", "[n, 1, 0]"), ("(n, 2)", "(x: n, y: 2)")]
    {
        assert_score(key, lists.replace(right, wrong), &[], 0, "f(5) returns");
    }
}

#[test]
fn long_returned_values_are_reported_by_their_first_difference() {
    let key = "def f(n) { return (k: n, all: [(n, n)] * 40 + [(n, 1)]) }; f(5)";
    let reason = "(5, 2), not (5, 1), in item 40 of field `all` (counting from 0)";
    assert_score(key, key.replace("(n, 1)", "(n, 2)"), &[], 0, reason);
    assert_score(key, key.replace("40", "41"), &[], 0, "42, not a list of 41, in field `all`");
    let key = "def f(n) { return translation((n, 2)) * rotation(30) }; f(5)";
    let reason = "returns 6, not 5, in column 2 of row 0 (counting from 0)";
    assert_score(key, key.replace("(n, 2)", "(6, 2)"), &[], 0, reason);
}

#[test]
fn feedback_names_the_colours_inside_lists_and_records() {
    let key = "def f(cs) { return (first: cs[0], rest: [#123456]) }; f([red, blue])";
    let reason = "f([red, blue]) returns (first: blue, rest: [#123456]), not (first: red,";
    assert_score(key, key.replace("cs[0]", "cs[1]"), &[], 0, reason);
    assert_score(key, key.replace("cs[0]", "cs[1]"), &[], 0, "with cs = [red, blue]");
}

#[test]
fn mark_notes_any_shape_of_the_key_that_leaves_the_canvas() {
    for (body, leaves) in [
        ("circle p radius 2", false),
        ("circle p radius 3", true),
        ("ellipse p radius (1, 3) fill red", true),
        ("point p; point p + (3, 0)", true),
        ("clip p to p; circle p radius 3 fill red", false),
        ("fill p color red", false),
    ] {
        let key = format!("canvas 5, 5; def f(p) {{ {body} }}; f((2, 2))");
        let ran = mark(&key, "", &["--function", "f"]);
        assert_eq!(ran.err.contains("off its canvas in 1 case"), leaves, "{body}");
    }
}

#[test]
fn an_empty_folder_or_file_costs_only_its_own_mark() {
    let folder = Folder::with(&[
        ("key.scan", "canvas 2, 2; point (1, 1)"),
        ("a/main.c", "int main() {}"),
        ("b/out.txt", "\r\n"),
        ("c/out.txt", "1 1"),
    ]);
    let ran = folder.scan(&["mark", "key.scan", "a", "b", "c"]).fails(1, "");
    ran.prints("no submission in this folder").prints("it is empty").prints("1 passed, 2 failed");
    assert_eq!(folder.scan(&["mark", "key.scan", "a"]).fails(1, "no submission in `a`").out, "");
}

#[test]
fn a_submitted_fill_sees_the_border_that_the_key_drew() {
    let key = "canvas 12, 9; def f(p) { fill p color red }
        rect (0, 0) to (4, 4); f((2, 2)); circle (8, 4) radius 3; f((8, 4))";
    let flood = "def f(p) {
          if pixel(p) != white { return }
          point p color red
          for d in [(1, 0), (-1, 0), (0, 1), (0, -1)] { f(p + d) }
        }
        rect (0, 0) to (9, 9); f((5, 5))";
    assert_score(key, flood, &["--exact"], 2, "");
    assert_score(key, flood.replace("(0, 1), ", ""), &[], 0, "f((2, 2)) misses");
    // To fill a region with the colour that it has is to do nothing.
    assert_score(&format!("{key}; f((2, 2))"), flood, &["--exact"], 3, "");
}

#[test]
fn submissions_that_cheat_fail() {
    for (cheat, words) in [
        ("def f(a, b) { line a to b }", "uses `line` on line 1"),
        (
            "def f(a, b) { point(a, b) }\ndef point(a, b) { POLYLINE a, b }",
            "uses `polyline` on line 2",
        ),
        ("def f(a, b) { clip a to b; clear black }", "uses `clear`"),
        ("def f(a, b) { point a width 3 }", "uses `width`"),
        ("def f(a, b) { clip a to a; point a }", "uses `clip`"),
        (
            "let c = liang_barsky((0, 0), (1, 1), (0, 0), (1, 1))\ndef f(a, b) { point c[0] }",
            "uses `liang_barsky` on line 1",
        ),
    ] {
        assert_score(KEY, cheat, &[], 0, words);
    }
    assert_score(KEY, "def f(a, b) { line a to b }", &["--allow", "circle,LINE"], 4, "");
    mark(KEY, RIGHT, &["--allow", "lin"]).fails(2, "give some of");

    // Neither what the key has drawn nor what the top level draws can be copied.
    let copy = "def f(a, b) { for x in -5 to 5 { for y in -5 to 5 { if pixel((x, y)) != white { point (x, y) } } } }";
    assert_score(
        &KEY.replace("{ f(", "{ line (0, 0) to end color gray; f("),
        copy,
        &[],
        0,
        "paints nothing",
    );
    let table = "let known = []
        def f(a, b) { for p in known { point p } }
        line (0, 0) to (2, 1)
        for x in 0 to 2 { for y in 0 to 1 { if pixel((x, y)) == black { known += [(x, y)] } } }";
    assert_score(KEY, table, &[], 0, "its top level was stopped");
    assert_score(KEY, "def f(a, b) { point end }", &[], 0, "no variable `end`");
}

#[test]
fn a_submission_that_cannot_be_run_is_told_why() {
    for (submission, words) in [
        (&b"def F(a, b) {}"[..], "it has no function `f(a, b)`, only `F`"),
        (b"", "it has no function `f(a, b)`"),
        (b"def f(x1, y1, x2, y2) {}", "has 4 parameters, but it should be `f(a, b)`"),
        (b"def f(a, b) {\n  pont a\n}", "it has an error on line 2"),
        (b"def f(a, b) {}\nassert 1 == 2", "its top level fails on line 2"),
        (b"%PDF-1.4", "a PDF document"),
    ] {
        assert_score(KEY, submission, &[], 0, words);
    }
}

#[test]
fn a_submission_that_loops_or_fills_memory_costs_only_its_own_mark() {
    let folder = Folder::with(&[
        ("key.scan", KEY),
        ("class/a.scan", "def f(a, b) { point a; while a != b { print a } }"),
        ("class/b.scan", &format!("{RIGHT}while true {{}}")),
        ("class/c.scan", "def f(a, b) { f(a, b) }"),
        ("class/d.scan", RIGHT),
    ]);
    let marks = folder
        .scan(&[
            "mark",
            "key.scan",
            "class",
            "--function",
            "f",
            "--timeout",
            "2",
            "--format",
            "json",
        ])
        .json();
    let passed: Vec<_> = (0..4).map(|row| &marks[row]["cases_passed"]).collect();
    assert_eq!(passed, [1, 0, 0, 4]);
    for (row, words) in
        ["time limit of 2 s; 2 more cases could not be tried", "top level fails", "nested deeper"]
            .iter()
            .enumerate()
    {
        assert!(marks[row]["reason"].as_str().unwrap().contains(words), "{}", marks[row]);
    }
    assert_score(
        KEY,
        "def f(a, b) { let s = \"x\"; while true { s += s } }",
        &["--timeout", "60"],
        0,
        "3 more cases could not be tried",
    );
}

#[test]
fn a_key_that_could_judge_nothing_is_refused() {
    for (key, words) in [
        ("def g() {}", "has no function `f`, only `g`"),
        ("def f(a, b) { line a to b }", "never calls `f`"),
        ("def f(a, b) { line a to b }; f((-1, -1), (-5, -1))", "every submission would pass"),
        ("def f(a, b) { point a }; f((1, 1), 0); assert false", "assertion failed"),
    ] {
        assert_eq!(mark(key, RIGHT, &["--function", "f"]).fails(1, words).out, "");
    }
    mark("def f() {}", RIGHT, &[]).fails(1, "draws nothing");
    let ran = mark(&KEY.replace(" origin center", ""), RIGHT, &["--function", "f"]).succeeds();
    assert!(ran.err.contains("off its canvas in 1 case"), "{}", ran.err);
}

#[test]
fn whole_pictures_may_be_scripts_files_or_lists() {
    let folder = Folder::with(&[
        ("class/key.scan", "canvas 3, 2; line (0, 0) to (2, 1)"),
        ("class/a/out.ppm", "P2 3 2 1\n1 1 0\n0 0 1"),
        ("class/b.scan", "canvas 3, 2; color red; for p in [(0, 0), (1, 0), (2, 1)] { point p }"),
        ("class/c.pixels", "x,y\n0,0\n1,1\n2,1"),
        ("class/d.scan", "canvas 3, 2; line (0, 0) to (2, 1)"),
        ("class/e.scan", "canvas 3, 2\nfor x in 0 to 2 { point (x, 0) }"),
        ("class/f.txt", "0 0\n1 0\n1 1\n2 1"),
        ("class/g.bmp", "BM\0"),
        ("class/h.scan", "point (0, 0)"),
        ("class/main.c", "int main() {}"),
    ]);
    let args = ["mark", "class/key.scan", "class", "--format", "json"];
    let marks = folder.scan(&args).fails(1, "passed over 1 other file").json();
    let passed = |marks: &Value| {
        marks.as_array().unwrap().iter().map(|row| row["passed"] == true).collect::<Vec<_>>()
    };
    assert_eq!(passed(&marks), [true, true, true, false, false, false, false, false]);
    let reasons = [
        "uses `line`",
        "the wrong pixel (2, 0) is from line 2: point (x, 0), with x = 2",
        "wrongly paints (1, 0)",
        "cut short",
        "640 by 480",
    ];
    for (row, words) in (3..).zip(reasons) {
        assert!(marks[row]["reason"].as_str().unwrap().contains(words), "{}", marks[row]);
    }
    let exact = folder.scan(&[&args[..], &["--exact", "--allow", "line"]].concat()).json();
    assert_eq!(passed(&exact)[..4], [false, false, true, true]);
}

#[test]
fn panels_are_written_for_wrong_pictures_and_removed_once_they_are_right() {
    let wrong = "def f(a, b) { point a }";
    let folder = Folder::with(&[("key.scan", KEY), ("x/lab.scan", wrong), ("y/lab.scan", wrong)]);
    let args = ["mark", "key.scan", "x", "y", "x/lab.scan", "--function", "f", "-o", "panels"];
    folder.scan(&args).fails(1, "").prints("lab-2.diff.png").prints("0 passed, 2 failed");
    let (_, rgba) = decode_png(&folder.read("panels/lab.diff.png"));
    // The one missing pixel, in a part that is 4 pixels wide and enlarged to 400.
    assert_eq!(rgba.chunks(4).filter(|pixel| *pixel == [255, 0, 64, 255]).count(), 100 * 100);
    folder.write("x/lab.scan", RIGHT);
    folder.scan(&args).fails(1, "").prints("1 passed, 1 failed");
    assert!(!folder.path("panels/lab.diff.png").exists());
}

#[cfg(unix)]
#[test]
fn submission_names_stay_plain_text_in_every_report_format() {
    let names = ["+1", "=SUM(A1),\"x\".scan", "a\x1b[2J\n.scan"];
    let folder = Folder::with(&[("key.scan", KEY)]);
    names.iter().for_each(|name| folder.write(name, RIGHT));
    let run = |format| {
        folder
            .scan(
                &[&["mark", "key.scan", "--function", "f", "--format", format], &names[..]]
                    .concat(),
            )
            .succeeds()
    };
    let rows = "'+1,true,4,4,\n\"'=SUM(A1),\"\"x\"\".scan\",true,4,4,\na␛[2J␊.scan,true,4,4,\n";
    assert_eq!(run("csv").out, format!("submission,passed,cases,cases_passed,reason\n{rows}"));
    assert!(!run("text").out.contains('\x1b'));
    let row = json!({"submission": names[2], "passed": true, "cases": 4, "cases_passed": 4, "reason": null});
    assert_eq!(run("json").json()[2], row);

    std::os::unix::fs::symlink("key.scan", folder.path("link.scan")).unwrap();
    folder
        .scan(&["mark", "key.scan", "link.scan", "--function", "f", "--allow", "line"])
        .fails(1, "")
        .prints("a link to the key");
}
