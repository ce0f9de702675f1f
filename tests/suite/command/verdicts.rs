//! Whether `scan mark` passes right answers and fails wrong ones, and what it says of a failure.

use std::fs;
use std::path::Path;

use super::mark::{KEY, RIGHT, assert_score, mark, outcome};
use super::{Folder, run};
use crate::support::scan;

#[test]
fn in_each_usual_exercise_right_solutions_pass_and_wrong_ones_fail() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_to_string(root.join("docs/marking.md")).unwrap();
    let entries = fs::read_dir(root.join("tests/exercises")).unwrap();
    let folders: Vec<_> = entries.map(|it| it.unwrap().path()).filter(|it| it.is_dir()).collect();
    assert_eq!(folders.len(), 10);
    for folder in folders {
        let key = fs::read_to_string(folder.join("key.scan")).unwrap();
        let flags = key.lines().find_map(|line| line.strip_prefix("# scan mark: ")).unwrap();
        let command = format!("mark key.scan . --timeout 0 --format json {flags}");
        let output = scan().current_dir(&folder).args(command.split(' ')).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        let rows: Vec<serde_json::Value> = serde_json::from_slice(&output.stdout).unwrap();
        for row in &rows {
            let is_right = !row["submission"].as_str().unwrap().contains("wrong-");
            assert_eq!(row["passed"], is_right, "{}: {row}", folder.display());
        }
        let passed = rows.iter().filter(|row| row["passed"] == true).count();
        assert!(passed >= 4 && rows.len() - passed >= 4, "{}", folder.display());

        let body = key.lines().skip_while(|line| !line.starts_with("def my_")).skip(1);
        for line in body.take_while(|&line| line != "}") {
            assert!(manual.contains(line.trim()), "the manual's recipe lacks `{line}`");
        }
    }
}

#[test]
fn a_clipped_polygon_is_compared_as_a_shape() {
    let key = "def f() { return sutherland_hodgman([(0, 0), (8, 0), (8, 8), (0, 8)], (0, 0), (4, 2)) }; f()";
    let answer = |points: &str| format!("def f() {{ return [{points}] }}");
    for same in [
        "(4, 2), (0, 2), (0, 0), (4, 0)",
        "(0, 0), (0, 2), (4, 2), [4, 0]",
        "(0, 0), (0, 0), (1, 0), (4, 0), (4, 2), (0, 2 + 5e-7), (0, 0)",
        "(0, 0), (9, 0), (4, 0), (4, 2), (0, 2), (0, 7), (-1, 7), (0, 7)",
    ] {
        assert_score(key, answer(same), &[], 1, "");
        assert_score(key, answer(same), &["--exact"], 0, "f() returns");
        assert_score(key, answer(same), &["--exact", "--any-order"], 1, "");
    }
    for (other, words) in [
        ("(0, 0), (4, 0), (4, 2)", "it has a wrong edge from (0, 0) to (4, 2)"),
        ("(0, 0), (4, 0), (0, 2), (4, 2)", "edge"),
        ("(0, 0), (4, 0), (4, 2.00001), (0, 2)", "edge"),
        ("(0, 0), (4, 0), (4, 2), (0, 2), (0, 0), (4, 0), (4, 2), (0, 2)", "edge"),
        ("", "it lacks the edge from (0, 0) to (4, 0)"),
        ("0, 0, 4, 2", "f() returns"),
    ] {
        assert_score(key, answer(other), &[], 0, words);
    }
    let huge =
        "def f() { let ps = []; for i in 1 to 200000 { ps += [(i, i * i % 7)] }; return ps }";
    assert_score(key, huge, &[], 0, "a list of 200000");
}

#[test]
fn a_segment_may_run_either_way_if_the_key_clips_or_any_order_is_given() {
    let clipper = "def f() { return liang_barsky((0, 1), (9, 1), (2, 0), (5, 5)) }; f()";
    let by_hand = "def f() { return [(2, 1), (5, 1)] }; f()";
    let reversed = "def f() { return [(5, 1), (2, 1)] }";
    assert_score(clipper, reversed, &[], 1, "");
    assert_score(by_hand, reversed, &[], 0, "returns");
    assert_score(by_hand, reversed, &["--any-order"], 1, "");
    // A segment has no area, but it is not a sliver.
    for wrong in ["[]", "[(2, 1)]", "[(2, 1), (6, 1)]"] {
        let wrong = format!("def f() {{ return {wrong} }}");
        assert_score(clipper, &wrong, &[], 0, "returns");
        assert_score(by_hand, &wrong, &["--any-order"], 0, "returns");
    }
}

#[test]
fn a_string_that_holds_an_ellipsis_is_shown_whole() {
    let key = "def f() { return [\"…\", 1] }; f()";
    assert_score(key, key.replace('1', "2"), &[], 0, "returns [\"…\", 2], not [\"…\", 1]");
}

#[test]
fn a_key_that_covers_its_canvas_is_judged_by_colour() {
    let key = "canvas 2, 1; point (0, 0) color red; point (1, 0) color blue";
    let black = mark(key, "P3 2 1 255 0 0 0 0 0 0", &[]).fails(1, "`--exact`");
    assert!(outcome(black).1.contains("it has black at (0, 0), but the key has red"));
    mark(key, "P3 2 1 255 255 0 0 0 0 255", &[]).succeeds();
    let near = "P3 2 1 255 253 0 0 0 2 255";
    mark(key, near, &[]).fails(1, "`--tolerance N`");
    assert_eq!(mark(key, near, &["--tolerance", "2"]).succeeds().err, "");
    assert!(outcome(mark(key, "0 0\n1 0", &[])).1.contains("the key needs colours"));
}

#[test]
fn where_a_border_or_a_tie_lies_over_another_shape_either_colour_is_right() {
    let script = |body: &str| {
        format!(
            "canvas 12, 12; def f() {{ rect (0, 0) to (11, 11) color gold fill gold; {body} }}; f()"
        )
    };
    let triangle = "triangle (1, 1), (9, 1), (1, 9)";
    let optional = format!("{triangle} color transparent");
    let [bare, bordered, blue] =
        ["none", "red", "blue"].map(|it| format!("{triangle} color {it} fill red"));
    let line = "line (0, 0) to (8, 4) color red";
    for (key, answer, passed) in [
        (format!("{bare}; {optional}"), bordered.clone(), 1),
        (format!("{bordered}; {optional}"), bare.clone(), 1),
        (format!("{bare}; {optional}"), blue, 0),
        (bare, bordered, 0),
        (line.to_owned(), format!("{line} using midpoint"), 1),
        (line.to_owned(), format!("{line}; {line} using midpoint"), 0),
        (line.to_owned(), format!("{line}; point (1, 0) color blue"), 0),
    ] {
        for mode in [&["--function=f"][..], &[]] {
            let flags = [&["--tolerance=0", "--allow=rect,triangle,line"], mode].concat();
            let (found, reason) = outcome(mark(&script(&key), script(&answer), &flags));
            assert_eq!(found, passed, "{key} / {answer} {mode:?}: {reason}");
        }
    }
}

#[test]
fn a_few_cases_that_nearly_share_a_property_are_not_described_by_it() {
    let key = "def f(n) { return n }; for n in [1, 3, 5, 7, 9, 11, 13, 2, 4, 6, 8] { f(n) }";
    let answer = "def f(n) { return n % 2 == 1 and n < 13 ? n : 0 }";
    let (passed, reason) = outcome(mark(key, answer, &["--function=f"]));
    assert!(passed == 6 && !reason.contains("only where"), "{reason}");
}

#[test]
fn tolerance_makes_colours_count_and_a_ramp_judged_by_shape_gets_a_note() {
    let ramp = |color: &str| {
        format!("canvas 9, 2; def f() {{ for x in 0 to 8 {{ point (x, 0) color {color} }} }}; f()")
    };
    let key = ramp("rgb(round(x * 255 / 8), 0, 0)");
    let truncated = ramp("rgb(floor(x * 255 / 8), 0, 0)");
    for mode in [&["--function", "f"][..], &[]] {
        let with =
            |submission: &str, flags: &[&str]| mark(&key, submission, &[mode, flags].concat());
        assert!(with(&ramp("blue"), &[]).succeeds().err.contains("only its shape is judged"));
        with(&ramp("blue"), &["--tolerance", "1"]).fails(1, "");
        assert_eq!(with(&truncated, &["--tolerance", "1"]).succeeds().err, "");
        with(&truncated, &["--tolerance", "0"]).fails(1, "");
        with(&truncated, &["--exact"]).fails(1, "");
        with(&truncated, &["--exact", "--tolerance", "1"]).succeeds();
        with(&truncated, &["--tolerance", "256"]).fails(2, "256");
    }
    run(&["diff", "-e", &key, "-e", &truncated]).fails(1, "");
    run(&["diff", "-e", &key, "-e", &truncated, "--tolerance", "1"]).succeeds();
    run(&["diff", "-e", &key, "-e", &ramp("blue"), "--tolerance", "254"]).fails(1, "");
    run(&["diff", "-e", &key, "-e", &key, "--tolerance", "1", "--shape"]).fails(2, "--shape");
    let other_tie = RIGHT.replace("i / n)", "i / n) - (0, 0.01)");
    assert_score(KEY, other_tie, &["--tolerance", "0"], 4, "");
}

#[test]
fn paint_that_leaves_no_mark_does_not_count() {
    let inked = |clauses: &str| RIGHT.replace("i / n)", &format!("i / n) {clauses}"));
    let twice = "color red mode xor; point lerp(a, b, i / n) color red mode xor";
    for clauses in ["color transparent", "color black mode xor", "color white"] {
        assert_score(KEY, inked(clauses), &[], 0, "fails, it paints nothing that can be seen");
    }
    assert_score(KEY, inked(twice), &[], 0, "paints nothing that can be seen");
    assert_score(KEY, inked("color rgba(0, 0, 0, 0.5)"), &[], 4, "");
    assert_score(KEY, inked("; point (5, 5) color transparent"), &[], 4, "");
    for own_canvas in ["canvas 9, 9 background black", "clear navy"] {
        assert_score(KEY, inked("color white") + own_canvas, &[], 4, "");
    }
    assert_score(&KEY.replace("to b", "to b color white"), inked("color white"), &[], 4, "");
}

#[test]
fn only_what_the_function_reaches_is_restricted() {
    let key = "def f(p) { return inside(p, [(0, 0), (9, 0), (0, 9)]) }; f((1, 1))";
    let test = "inside((1, 1), [(0, 0), (9, 0), (0, 9)])";
    for cheat in [
        "def f(p) { return TEST }",
        "def g() { return TEST }; def f(p) { return g() }",
        "let a = TEST; let b = a; def f(p) { return b }",
        "let a = false; if TEST { a = true }; def f(p) { return a }",
        "let a = false; def prepare() { a = TEST }; prepare(); def f(p) { return a }",
    ] {
        let cheat = cheat.replace("TEST", test);
        assert_score(key, &cheat, &[], 0, "uses `inside` on line 1");
        assert_score(key, &cheat, &["--allow", "inside"], 1, "");
    }
    for check in [
        "assert f((1, 1)) == TEST",
        "def check() { print TEST }; check()",
        "let more = 0, want = TEST; limit += more",
        "for i in 1 to 2 { limit = 9; if f((1, 1)) != TEST { print i } }",
        "def inside(p, ps) { return true }; limit = TEST ? 9 : 0",
    ] {
        let honest = "let limit = 9; def f(p) { return p.x + p.y < limit }\n";
        assert_score(key, honest.to_owned() + &check.replace("TEST", test), &[], 1, "");
    }
}

#[test]
fn a_top_level_may_wait_for_its_own_calls_and_they_leave_no_state() {
    let counting =
        RIGHT.replace("{\n  let n", "{\n  drawn += 1; if drawn > 1 { point (5, 5) }\n  let n");
    for trial in [
        "while drawn < 3 { f((0, 0), (1, 1)) }",
        "while true { f((0, 0), (1, 1)); if drawn == 3 { break } }",
        "while pixel((1, 1)) == white { f((0, 0), (1, 1)) }",
        "f((0, 0), (1, 1)); assert drawn == 1",
        "for i in 1 to 10001 { f(\"no\", i) }",
    ] {
        assert_score(KEY, format!("let drawn = 0\n{counting}{trial}"), &[], 4, "");
    }
}

#[test]
fn a_returned_sum_leaves_its_variable_as_it_was_for_the_backtrace() {
    let wrong = "def f(xs) {\n  return xs + [3]\n}";
    assert_score("def f(xs) { return xs }; f([1])", wrong, &[], 0, "with xs = [1]");
}

#[test]
fn a_trace_shows_a_long_global_list_during_the_call_that_it_was_moved_into() {
    let script = "def push(list) { for k in 1 to 1 { list += [k] }; return list }
        let stack = [7] * 500
        stack = push(stack)";
    let tables = run(&["trace", "-e", script, "--show", "stack", "--format", "json"]).json();
    assert_eq!(tables[0]["steps"][0]["variables"]["stack"], serde_json::json!(vec![7; 500]));
}

#[test]
fn feedback_says_what_the_failing_cases_share() {
    let key = "canvas 21, 21 origin center; def f(a, b) { line a to b }
        for x in -4 to 4 { for y in -4 to 4 { f((0, 0), (x, y)) } }";
    let blank_if = |test: &str| RIGHT.replace("let n", &format!("if {test} {{ return }}; let n"));
    let line = "only where the line from a to b is";
    for (test, passed, words) in [
        ("abs(b.y) > abs(b.x)", 49, format!("fails {line} steep, in all 32 such cases")),
        ("b.x < 0", 45, format!("fails {line} drawn towards smaller x, in all 36")),
        ("b.x == 0 and b.y != 0", 73, format!("fails {line} vertical, in all 8")),
        ("b.x * b.y == 0", 64, format!("fails {line} horizontal, vertical or a single point, in")),
        ("b.x * b.y < 0", 49, "from a to b has a negative slope, in all 32".to_owned()),
        ("b.x < 0 and b.y < b.x", 75, "is steep".to_owned()),
        ("b.x < 0 and b.y < b.x", 75, "in all 6 such cases".to_owned()),
        ("b.x < 0 and b != (-2, 1)", 46, "in 35 of the 36 such cases".to_owned()),
        ("not (0 <= b.y and b.y <= b.x)", 15, format!("passes {line} not")),
        ("b.x < 0", 45, "in every case that fails, it paints nothing".to_owned()),
    ] {
        assert_score(key, blank_if(test), &[], passed, &words);
    }
    let scattered = mark(key, blank_if("(b.x * 3 + b.y + 20) % 5 == 0"), &["--function", "f"]);
    assert!(!outcome(scattered).1.contains("only where"));

    // A line of n steps has n + 1 pixels, and there are 8n lines of n steps: 320 pixels in all.
    let short = RIGHT.replace("0 to n", "0 to n - 1");
    assert_score(
        key,
        &short,
        &[],
        1,
        "in every case that fails, it misses only the last pixel, at b",
    );
    assert_score(key, &short, &[], 1, "it gets 240 of the 320 expected pixels right");
    let mixed = short.replace("let n", "if b == (4, 4) { point (9, 9) }; let n");
    assert!(!outcome(mark(key, mixed, &["--function", "f"])).1.contains("in every case"));
    let moved = "def f(a, b) { line a + (1, 0) to b + (1, 0) }";
    assert_score(key, moved, &["--allow", "line"], 0, "the right shape, but moved by (1, 0)");

    let turn = "def f(p, c, t) { return c + rotation(t) * (p - c) }
        for t in [15, 30, 90, -45] { f((3, 4), (0, 0), t); f((3, 4), (1, 7), t) }";
    let no_pivot = "def f(p, c, t) { return rotation(t) * p }";
    assert_score(turn, no_pivot, &[], 4, "passes only where c is (0, 0)");

    let by_numbers = "canvas 9, 9; def f(x1, y1, x2, y2) { line (x1, y1) to (x2, y2) }
        for x in 0 to 8 { f(4, 4, x, 6) }";
    let forwards = "def f(x1, y1, x2, y2) { if x1 <= x2 { line (x1, y1) to (x2, y2) } }";
    let words = "fails only where the line from (x1, y1) to (x2, y2) has a negative slope";
    assert_score(by_numbers, forwards, &["--allow", "line"], 5, words);
}

#[test]
fn a_missing_pixel_is_called_unpainted_whatever_the_background() {
    let key = "canvas 3, 2; line (0, 0) to (2, 0)";
    let short = "canvas 3, 2 background black; color white; point (0, 0); point (1, 0)";
    let reason = outcome(mark(key, short, &[])).1;
    assert!(reason.contains("it misses (2, 0)"), "{reason}");
    assert!(reason.contains("it gets 2 of the 3 expected pixels right"), "{reason}");
    let long = format!("{short}; point (2, 0); point (2, 1)");
    assert!(outcome(mark(key, long, &[])).1.contains("it wrongly paints (2, 1)"));
}

#[test]
fn optional_pixels_may_differ_but_a_curve_keeps_its_ends_and_has_no_gap() {
    let key = "canvas 5, 5
        def f() { line (0, 2) to (4, 2); line (0, 2) to (4, 2) color transparent width 3 cap square }
        f()";
    for (points, passes) in [
        ("(0, 2), (1, 2), (2, 2), (3, 2), (4, 2)", true),
        ("(0, 2), (1, 2), (2, 1), (3, 2), (4, 2)", true),
        ("(0, 2), (1, 2), (2, 2), (2, 3), (3, 2), (4, 2)", true),
        ("(0, 2), (1, 2), (3, 2), (4, 2)", false),
        ("(0, 2), (1, 1), (3, 1), (4, 2)", false),
        ("(0, 2), (1, 1), (2, 1), (3, 3), (4, 2)", false),
        ("(0, 2), (1, 2), (2, 2), (3, 2)", false),
        ("(0, 2), (1, 2), (2, 2), (2, 0), (3, 2), (4, 2)", false),
        ("", false),
    ] {
        let submission =
            format!("canvas 5, 5; def f() {{ for p in [{points}] {{ point p }} }}; f()");
        for mode in [&["--function", "f"][..], &[]] {
            assert_eq!(outcome(mark(key, &submission, mode)).0 == 1, passes, "{points} {mode:?}");
        }
    }
    let key = "canvas 5, 5; def f() { rect (0, 0) to (4, 4) fill red color transparent }; f()";
    let fill =
        |corners| format!("canvas 5, 5; def f() {{ rect {corners} fill red color red }}; f()");
    for mode in [&["--function", "f", "--allow", "rect"][..], &["--allow", "rect", "--exact"]] {
        mark(key, fill("(0, 0) to (4, 4)"), mode).succeeds();
        mark(key, fill("(1, 1) to (3, 3)"), mode).succeeds();
        mark(key, fill("(1, 1) to (3, 2)"), mode).fails(1, "");
    }
}

#[test]
fn a_closed_curve_may_not_have_even_one_gap() {
    let key = "canvas 13, 13
        def f() { rect (2, 2) to (10, 10); rect (2, 2) to (10, 10) color transparent width 3 }
        f()";
    for (top, passes) in [
        ("(4, 2), (5, 1), (6, 1), (7, 2), (8, 2)", true),
        ("(4, 2), (5, 1), (6, 1), (7, 3), (8, 2)", false),
        ("(4, 2), (5, 1), (7, 1), (8, 2)", false),
    ] {
        let submission = format!(
            "canvas 13, 13; f()
            def f() {{
              polyline (3, 2), (2, 2), (2, 10), (10, 10), (10, 2), (9, 2)
              for p in [{top}] {{ point p }}
            }}"
        );
        for mode in [&["--function", "f", "--allow", "polyline"][..], &["--allow", "polyline"]] {
            assert_eq!(outcome(mark(key, &submission, mode)).0 == 1, passes, "{top} {mode:?}");
        }
    }
}

#[test]
fn a_teacher_whose_plain_key_fails_another_method_is_told_what_to_add() {
    let script = |body: &str| format!("canvas 21, 21 origin center; def f() {{ {body} }}; f()");
    let ellipse = "for x in -3 to 3 { for s in [-1, 1] {
        point (x, s * round(2 * sqrt(1 - x * x / 9))); point (s * 3, sign(x)) } }";
    let half_open = "for x in 0 to 3 { for y in 0 to 3 - x { point (x, y) } }";
    let triangle = "polygon (0, 0), (4, 0), (0, 4)";
    for (shape, paint, answer) in
        [("ellipse (0, 0) radius (3, 2)", "", ellipse), (triangle, "fill black", half_open)]
    {
        let (key, answer) = (script(&format!("{shape} {paint}")), script(answer));
        for mode in [&["--function", "f"][..], &[]] {
            let note = mark(&key, &answer, mode).fails(1, "draw it a second time with `").err;
            assert_eq!(note.contains("give the first `color none`"), shape == triangle);
            let clauses = note.split('`').nth(3).unwrap();
            let lenient = script(&format!("{shape} {paint}; {shape} {clauses}"));
            assert_eq!(mark(&lenient, &answer, mode).succeeds().err, "");
            assert_eq!(mark(&lenient, script("point (0, 0)"), mode).err, "");
            assert_eq!(mark(&key, &answer, &[mode, &["--exact"]].concat()).err, "");
        }
    }
}

#[test]
fn optional_pixels_that_are_left_out_do_not_count_as_right() {
    let key = "canvas 6, 6; def f() { rect (0, 0) to (4, 4) fill black
        rect (0, 0) to (4, 4) color transparent }; f()";
    for mode in [&["--function", "f"][..], &[]] {
        let reason = outcome(mark(key, "canvas 6, 6; def f() { point (2, 2) }; f()", mode)).1;
        assert!(reason.contains("it gets 1 of the "), "{reason}");
    }
}

#[test]
fn the_end_of_a_gradient_that_has_the_backgrounds_colour_may_be_painted() {
    let key = "canvas 7, 1
        def f() { line (0, 0) to (5, 0) color gradient((0, 0), (5, 0), [black, white]) }; f()";
    let ramp = |last: u32| {
        format!(
            "canvas 7, 1 background navy
            def f() {{ for x in 0 to {last} {{ point (x, 0) color rgb(51 * x, 51 * x, 51 * x) }} }}"
        )
    };
    assert_score(key, ramp(5), &["--exact"], 1, "");
    assert_score(key, ramp(6), &["--exact"], 0, "wrongly paints (6, 0)");
}

#[test]
fn a_key_with_another_colour_in_each_case_gets_the_note_on_colours() {
    let key = "canvas 2, 1; def f(x, ink) { point (x, 0) color ink }; f(0, red); f(1, blue)";
    let ran = mark(key, "def f(x, ink) { point (x, 0) }", &["--function", "f"]).succeeds();
    assert!(ran.err.contains("only its shape is judged"));
}

#[test]
fn diff_says_that_an_empty_file_is_empty() {
    let folder = Folder::with(&[("key.scan", KEY), ("empty.txt", " \r\n")]);
    folder.scan(&["diff", "key.scan", "empty.txt"]).fails(1, "it is empty");
}
