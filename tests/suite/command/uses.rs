//! `use`: what it means, and that every report names the right file.

use super::Folder;

const LINES: &str = "\
let ink = red
def row(y) {
    for x in 0 to 2 {
        point (x, y) color ink
    }
}
def slope() { line (0, 0) to (3, 1) }
def pick(xs, i) { return xs[i] }
";

fn printed(files: &[(&str, &str)]) -> String {
    let ran = Folder::with(files).scan(&["check", files[0].0]).succeeds();
    assert_eq!(ran.err, "");
    ran.out
}

fn refused(files: &[(&str, &str)], words: &[&str]) {
    let ran = Folder::with(files).scan(&["check", files[0].0]).fails(1, "");
    assert_eq!(ran.err.matches("error:").count(), 1, "{}", ran.err);
    words.iter().for_each(|it| assert!(ran.err.contains(it), "no `{it}` in:\n{}", ran.err));
}

#[test]
fn a_used_file_initialises_only_the_variables_that_its_functions_need() {
    let library = "canvas 9, 9; animate 5; color blue; param base = 10 from 0 to 20
        let step_size = twice(base), spare = 0
        let trial = loud()
        def twice(x) { return 2 * x }
        def loud() { print \"demo\"; point (0, 0); return 1 }
        def size() { return step_size }
        print \"top\"; assert false; for i in 0 to 3 { point (i, 0) }";
    let main = "use \"lib.scan\"; canvas 4, 2; let base = 1; point (3, 1)
        print size(), base, pixel((0, 0)) == white, pixel((3, 1)) == black";
    let files = [("main.scan", main), ("lib.scan", library)];
    assert_eq!(printed(&files), "20 1 true true\n");
    Folder::with(&files)
        .scan(&["check", "main.scan", "--set", "base=3"])
        .fails(1, "no parameter `base`");
}

#[test]
fn a_used_file_has_one_set_of_variables_however_it_is_reached() {
    let files = [
        (
            "main.scan",
            "use \"a/left.scan\"\nUSE \"a\\right.scan\"; use \"./a/left.scan\"\nanimate 2; print left(), right(), left()",
        ),
        ("a/left.scan", "use \"../new.scan\"; def left() { return next() }"),
        ("a/right.scan", "def right() { return next() }; use \"..\\\\new.scan\""),
        (
            "new.scan",
            "let n = 0; keep all = 0; keep idle = 0\ndef next() { n += 1; all += 10; return all + n }",
        ),
    ];
    assert_eq!(printed(&files), "11 22 33\n41 52 63\n");
}

#[test]
fn each_file_calls_its_own_function_and_only_an_ambiguous_call_is_an_error() {
    let a = ("a.scan", "def name() { return \"a\" }; def of_a() { return name() }");
    let b = ("b.scan", "def name() { return \"b\" }; def of_b() { return name() }");
    let own =
        "print of_a(), of_b(), name(); use \"a.scan\"; use \"b.scan\"; def name() { return 0 }";
    assert_eq!(printed(&[("main.scan", own), a, b]), "a b 0\n");
    let doubtful = ("main.scan", "use \"a.scan\"; use \"b.scan\"\nprint name()");
    refused(&[doubtful, a, b], &["two used files", "main.scan:2:7", "a.scan:1:5", "b.scan:1:5"]);
}

#[test]
fn use_and_load_are_not_reserved_words() {
    let script = "let use = 1, load = 2; use += load; def use(x) { print x }; use(use); use (\"a\")
        def load(x) { return x }; print load(\"b\")";
    assert_eq!(printed(&[("main.scan", script)]), "3\na\nb\n");
}

#[test]
fn mistakes_of_use_are_explained_once() {
    let lines = ("lines.scan", LINES);
    let main = |text| ("main.scan", text);
    refused(&[main("use \"line.scan\"; row(1)"), lines], &["no such file", "mean `lines.scan`"]);
    refused(&[main("use \"lines\""), lines], &["mean `lines.scan`"]);
    refused(&[main("use \"lines.scan\"; rows(1)"), lines], &["mean `row`"]);
    refused(&[main("use \"lines.scan\"; print ink"), lines], &["keeps its variables"]);
    refused(&[main("use \"lines.scan\"\nrow()"), lines], &["main.scan:2:1", "lines.scan:2:5"]);
    refused(&[main("#include \"lines.scan\"\nrow(1)"), lines], &["write `use \"lines.scan\"`"]);
    refused(&[main("if true { use \"lines.scan\" }; row(1)"), lines], &["inside a block"]);
    for faulty in ["use lines\nrow(1)", "use 'lines.scan'\nrow(1)", "use(\"lines.scan\"); row(1)"] {
        refused(&[main(faulty), lines], &["quotes"]);
    }
    let upwards = [main("use \"a.scan\"; def g() { }"), ("a.scan", "def f() { g() }")];
    refused(&upwards, &["it is in `main.scan`, which uses this file"]);
    refused(&[main("use \"main.scan\"")], &["`main.scan` uses itself"]);
    let indirect = [main("use \"a.scan\"; row(1)"), ("a.scan", "use \"lines.scan\""), lines];
    refused(&indirect, &["it is in `lines.scan`"]);
    let cycle =
        [main("use \"a.scan\""), ("a.scan", "use \"b.scan\""), ("b.scan", "\nuse \"a.scan\"")];
    refused(&cycle, &["`a.scan` uses `b.scan`, which uses `a.scan`", "b.scan:2:5"]);
    refused(
        &[main("use \"a.scan\"; f()"), ("a.scan", "\ndef f() { color gren }")],
        &["a.scan:2:17", "`green`"],
    );
    refused(&[main("use \"a.scan\"; f()"), ("a.scan", "\ndef f() {")], &["a.scan:2:9"]);
    refused(&[main("use \"a.scan\"; f()"), ("a.scan", "def f() { print n }")], &["a.scan:1:17"]);
    refused(
        &[main("f(); use \"a.scan\""), ("a.scan", "let n = 1; def f() { print n }")],
        &["and the `use`"],
    );
    let run_time = [main("use \"lines.scan\"\n\nprint pick([1], 4)"), lines];
    refused(&run_time, &["lines.scan:8:", "called on line 3 of main.scan"]);
}

#[test]
fn a_skipped_assignment_in_a_used_file_gets_a_warning() {
    let library = "let xs = [], unseen = 0\nfor i in 1 to 3 { xs += [i]; unseen = i }\ndef all() { return xs }";
    let folder = Folder::with(&[("main.scan", "use \"a.scan\"; print all()"), ("a.scan", library)]);
    let ran = folder.scan(&["check", "main.scan", "--format", "json"]).succeeds();
    let found = ran.json();
    assert_eq!((found.as_array().unwrap().len(), &*ran.err), (1, "[]\n"));
    assert_eq!([&found[0]["file"], &found[0]["severity"]], ["a.scan", "warning"]);
    assert_eq!([&found[0]["line"], &found[0]["column"]], [2, 19]);
}

#[test]
fn a_skipped_setup_call_in_a_used_file_gets_a_warning_but_a_trial_call_does_not() {
    let functions = "let xs = [1]\ndef add(x) { xs += [x] }\ndef set_up() { xs += [2] }\n";
    let run = |call: &str| {
        let library = format!("{functions}{call}");
        let folder = Folder::with(&[("main.scan", "use \"a.scan\""), ("a.scan", &library)]);
        folder.scan(&["check", "main.scan"]).succeeds().err
    };
    for call in ["set_up()", "pop(xs)"] {
        let told = run(call);
        assert!(told.contains("this change to `xs`") && told.contains("a.scan:4:"), "{told}");
    }
    assert_eq!(run("add(3)"), "");
}

#[test]
fn a_used_file_may_have_any_encoding_that_a_script_may() {
    let text = "// é\r\ndef f() { return \"é\" }\r\ndef g() { return [][0] }\r\n";
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = text.chars().map(|it| it as u8).collect();
    for bytes in [utf16, latin, format!("\u{feff}{text}").into_bytes()] {
        let folder = Folder::with(&[("main.scan", "use \"a.scan\"; print f(); g()\r")]);
        folder.write("a.scan", bytes);
        folder.scan(&["check", "main.scan"]).fails(1, "a.scan:3:");
    }
}

#[test]
fn traces_name_the_used_file_and_the_line_flag_can_choose_it() {
    let main = "use \"lines.scan\"; canvas 4, 4\nrow(3); slope()\n\n\n\n\nline (0, 2) to (3, 2)";
    let folder = Folder::with(&[("lab/main.scan", main), ("lab/lines.scan", LINES)]);
    let trace = |more: &[&str]| folder.scan(&[&["trace", "lab/main.scan"], more].concat());
    let places = |more: &[&str]| -> Vec<String> {
        let runs = trace(&[more, &["--format", "json"]].concat()).succeeds().json();
        let file = |run: &serde_json::Value| run["file"].as_str().unwrap().replace('\\', "/");
        runs.as_array()
            .unwrap()
            .iter()
            .map(|run| format!("{}:{}", file(run), run["line"]))
            .collect()
    };
    assert_eq!(places(&["--line", "7"]), ["lab/main.scan:7"]);
    assert_eq!(places(&["--line", "lines.scan:7"]), ["lab/lines.scan:7"]);
    assert_eq!(places(&["--variables"]), ["lab/lines.scan:3"]);
    assert_eq!(places(&["--variables", "--line", "lab/lines.scan:4"]), ["lab/lines.scan:3"]);
    assert_eq!(places(&["--variables", "--line", "2"]), ["lab/lines.scan:3"]);
    trace(&[]).succeeds().prints("lines.scan: for x in 0 to 2").prints("Line 7: line (0, 2)");
    trace(&["--blank"]).succeeds().prints("def slope()");
    trace(&["--format", "csv", "--line", "7"]).succeeds().prints("bresenham,lab/main.scan,");
    trace(&["--line", "4"]).fails(1, "lines.scan:7");
    trace(&["--line", "nes.scan:4"]).fails(1, "does not use `nes.scan`");
}

#[test]
fn diff_names_the_used_file_that_painted_a_pixel() {
    let main = "use \"lines.scan\"; canvas 4, 4; row(1)";
    let folder =
        Folder::with(&[("a.scan", main), ("b.scan", "canvas 4, 4"), ("lines.scan", LINES)]);
    folder.scan(&["diff", "a.scan", "b.scan"]).prints("painted by line 4 of lines.scan: point");
    let found = folder.scan(&["diff", "a.scan", "b.scan", "--format", "json"]).json();
    assert_eq!(found["a"]["painted"]["file"], "lines.scan");
}

#[test]
fn a_library_is_valid_alone_and_its_user_is_tested_and_formatted() {
    let library = "def speed_of(ball) { return ball.speed }\n";
    let main = "USE  \"a.scan\"\ncanvas 2,2;point (speed_of ((speed:1)),0)";
    let folder = Folder::with(&[("main.scan", main), ("a.scan", library)]);
    folder.scan(&["test", "--update"]).succeeds();
    folder.write("a.scan", library.replace("ball.speed", "ball.speed - 1"));
    folder.scan(&["test"]).fails(1, "").prints("1 passed, 1 failed");
    folder.scan(&["fmt", "main.scan", "a.scan"]).succeeds();
    assert_eq!(
        folder.read("main.scan"),
        b"use \"a.scan\"\ncanvas 2, 2; point (speed_of((speed: 1)), 0)\n"
    );
}
