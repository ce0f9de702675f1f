//! Runs the cases in `tests/messages/`: each is `=== title`, a script, `---`, and its messages.
//!
//! To add one, write the title and script, run with `SCAN_BLESS=1`, and read what was filled in.

use std::fs;
use std::path::PathBuf;

use scanlang::{RenderOptions, Report, Script, Source};

/// Everything that checking and running a script reports.
fn messages_for(script: &str) -> String {
    let run = || {
        let script = Script::compile(Source::new("test.scan", script))?;
        let frame = script.render(&RenderOptions::default(), |_| {})?;
        Ok(Report::new(script.source().clone(), [script.warnings(), &frame.warnings].concat()))
    };
    run().unwrap_or_else(|report: Report| report).to_string()
}

fn case_files() -> Vec<(PathBuf, String)> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/messages");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap().replace("\r\n", "\n")))
        .collect()
}

/// The title, script and expected messages of each case.
fn cases(file: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    file.strip_prefix("=== ").unwrap().split("\n=== ").map(|case| {
        let (title, rest) = case.split_once('\n').unwrap();
        let (script, expected) = rest.split_once("\n---\n").unwrap_or((rest, ""));
        (title, script.trim_end(), expected.trim_end())
    })
}

/// Every script that has a mistake, as a starting point for other tests.
pub fn mistaken_scripts() -> Vec<String> {
    let mut files = case_files();
    files.sort();
    files.iter().flat_map(|(_, file)| cases(file).map(|(_, script, _)| script.to_owned())).collect()
}

#[test]
fn each_mistake_gets_its_message() {
    let mut wrong = Vec::new();
    for (path, file) in case_files() {
        let mut blessed = Vec::new();
        for (title, script, expected) in cases(&file) {
            let actual = messages_for(script);
            assert!(!actual.is_empty(), "{title}: there is no message");
            if actual.trim_end() != expected {
                wrong.push(format!(
                    "=== {title}\n{script}\n--- expected\n{expected}\n--- actual\n{actual}"
                ));
            }
            blessed.push(format!("=== {title}\n{script}\n---\n{actual}"));
        }
        if std::env::var_os("SCAN_BLESS").is_some() {
            fs::write(path, blessed.join("\n")).unwrap();
            wrong.clear();
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    for script in [
        "print \"\x1b[2J\" +",
        "\x07\x1b]0;x\x07",
        "assert false, \"\x1b[31m\u{9b}\u{202e}\"",
        "text (0, 0), \"\x1b\"",
    ] {
        let text = messages_for(script);
        assert!(text.contains('␛'), "{text}");
        assert!(
            !text.contains(|sign: char| (sign.is_control() && sign != '\n') || sign == '\u{202e}'),
            "{text:?}"
        );
    }
}

#[test]
fn a_huge_line_is_shortened_around_its_label() {
    let text = messages_for(&format!(
        "print \"é\", {}oops{}",
        "1 + ".repeat(50_000),
        " + 1".repeat(50_000)
    ));
    assert!(text.contains("test.scan:1:200012"), "{text}");
    let line = text.lines().find(|line| line.contains("+ oops +")).unwrap();
    assert!(line.contains("│ …") && line.ends_with('…') && text.len() < 1000, "{text}");
    let label = text.lines().find(|line| line.contains('┬')).unwrap();
    assert_eq!(
        label.chars().position(|sign| sign == '─'),
        line.chars().position(|sign| sign == 'o')
    );
}

#[test]
fn the_number_of_diagnostics_is_capped() {
    for mistake in ["cirlce (1, 1)\n", "point (1 1)\n", ")\n", "point (1, 1) color \"red\"\n"] {
        let report = crate::support::try_render(&mistake.repeat(5000)).unwrap_err();
        assert_eq!(report.diagnostics().len(), 20);
        assert!(report.to_string().contains("test.scan:20:"));
        assert!(report.to_string().ends_with("only the first 20 are shown\n"));
    }
}

#[test]
fn the_warnings_that_are_shown_are_the_first_in_the_text() {
    let script = format!("def f() {{ return sin(pi) }}\n{}", "print cos(pi)\n".repeat(30));
    let messages = messages_for(&script);
    assert!(messages.contains("test.scan:1:") && messages.contains("test.scan:20:"), "{messages}");
    assert!(messages.ends_with("only the first 20 are shown\n"), "{messages}");
}

#[test]
fn correct_scripts_that_resemble_a_lint_get_no_warning() {
    for script in [
        "def f(a) { a[0] = 9; return a }",
        "def f(p) { p.x += 1; point p }",
        "def f(p) { for i in 1 to 3 { point p; p.x += 1 } }",
        "def f(p) { while p.x < 9 { print 1; p.x += 1 } }",
        "let kept = []; def f(a) { a[0] = 9; kept = a }",
        "def f(x, last) { while x < last { point (x, 0); x += 1 } }",
        "def f(x) { point (x, 0); x += 1 }",
        "let xs = [1]; def f(i) { xs[i] = 9 }",
        "let w = 9\nlet a = w // 2 pixels spare\nlet b = w   // 9\nlet c = w + 1 // 10\nprint w // 9",
        "let top = 8 // 1000\nlet left = 1 // 0001\nlet size = top // size\nlet p = (top, 1) // 2",
        "let p = (1, 1)\npoint p // 2",
        "let n = 8 // 2 per side\nlet sides = 12 // 6\nlet size = 64 // 2 * 32\nlet a = sqrt(16) // 4",
        "let dx = 8, dy = 5, xs = [1, 2, 3]\nlet p = 2 * dy - dx // 2\nlet n = len(xs) // 3\nlet q = p // (1)",
        "def f(a, i) { a[i] = 1; g(a); a[i] = 0 }; def g(a) { print a }",
        "def f(a) { pop(a); return a }; def g(a) { while len(a) > 0 { print pop(a) } }",
        "let xs = [1]; def f(a) { pop(xs); pop(a); print a }",
        "def f() { color red; point (1, 1); color black }",
        "def f() { for i in 1 to 3 { point (i, 1); rotate 30 } }",
        "def f() { color red; g() }; def g() { width 3; print h() }; def h() { point (1, 1); return 1 }",
        "def f() { size 16; return measure(1) }; def g() { translate (1, 1); return pixel((0, 0)) }",
        "def rotate(a) { print a }; def f() { rotate(30) }",
        "let n = 1; animate n; point (1, 1)",
        "def deg(a) { return a * 180 / pi }; print sin(deg(pi / 2))",
        "let k = 9, half = pi * k / 2; for s in 0 to half { print sin(s * 5) }",
        "scale 9; for p in [(1, 1), (2, 1), (2, 2), (3, 4), (5, 5)] { point p }",
        "line (0, 0) to (50, 0); scale 9; for x in 0 to 3 { for y in 0 to 3 { point (x, y) } }",
        "animate 9; point (at(), 0); def at() { return frame }",
        "animate 1; point (0, 0)",
        "group { clip (1, 1) to (5, 1); clear red }; fill (2, 1) color blue boundary red",
        "let a = pi / 6; print sin(degrees(a)), sin(a * 180 / pi), sin(a * 57.3)",
        "let a = pi / 6; a = degrees(a); print sin(a)",
        "let a = pi / 6, k = 180 / pi; print sin(a * k); a *= k; print sin(a)",
        "let r = 9, around = 2 * pi * r; for s in 0 to around { print sin(s * 5), cos(360 * s / around) }",
        "let a = pi; if true { let a = 30; print sin(a) }",
        "print rgb(0, 0, 0), rgb(1, 1, 1), rgba(0, 0, 0, 0.5), rgb(200, 0.5, 0), hsl(0.5, 0, 50)",
        "canvas 9, 9 background black; circle (4, 4) radius 3 fill red",
        "canvas 9, 9 background black; clear white; point (4, 4)",
        "point (4, 4); point (4, 4) color white",
        "group { clip (0, 0) to (4, 4); clear black }; point (9, 9)",
        "clear black",
        "canvas 9, 9 background black; animate 9; point (4, 4) color rgb(frame, 0, 0)",
        "canvas 9, 9 background rgb(frame, 0, 0); animate 9; point (4, 4)",
        "animate 9; text (0, 0), 1 size 21 + frame",
        "scale 4; for x in 0 to 9 { point (x, x * x) }",
        "scale 4; width 4; for x in 0 to 3 { for y in 0 to 3 { point (x, y) } }",
        "scale 9; for x in 0 to 3 { for y in 0 to 3 { point (x, y) } }; line (0, 0) to (3, 2)",
        "text (0, 0), 1 size 21 font stroke",
        "text (0, 0), 1 size 16; text (0, 0), 1 size 24; text (0, 0), 1 size 32",
        "for n in 21 to 23 { text (0, 0), 1 size n }",
    ] {
        assert_eq!(messages_for(script), "", "{script}");
    }
}

#[test]
fn the_clauses_of_a_param_get_warnings_only_up_to_its_error() {
    assert!(messages_for("param a = 1 from sin(pi) to red").contains("radians"));
    for script in ["param a = 1 foo sin(pi)", "param a = 1 from red to sin(pi)"] {
        let messages = messages_for(script);
        assert!(messages.contains("error") && !messages.contains("radians"), "{messages}");
    }
}

#[test]
fn a_warning_does_not_depend_on_the_case_of_a_built_in_word() {
    for (script, word) in [
        ("def drop(a) { pop(a) }; drop([1])", "pop"),
        ("let a = 8\ncircle (9, 9) radius a // 2", "radius"),
    ] {
        let shouted = messages_for(&script.replace(word, &word.to_uppercase()));
        assert!(shouted.contains("warning"), "{script}");
        assert_eq!(shouted.to_lowercase(), messages_for(script).to_lowercase());
    }
}
