//! Lessons in the library: reading one, its HTML, checking it, and marking by parts.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use proptest::prelude::*;
use scanlang::grading::{Grade, Lesson, Role, Scheme, SchemeOptions};
use scanlang::raster::Pixel;
use scanlang::{Color, Folder, RenderOptions, Report, Script, Severity, Source};

use crate::language::generate::check_lesson;
use crate::support::seeded;

/// An exercise of 2 + 4 marks. Its parts have two and four cases.
pub const LESSON: &str = r#"# Dots & numbers

```scan starter
def dot_at(p) { }
def twice(n) { return 0 }
```

```scan key function=dot_at marks=2 name="A dot" timeout=5
param variant = 1
canvas 9, 9 origin bottomleft
def dot_at(p) { point p }
dot_at((1, 1)); dot_at((variant, 3))
```

```scan key function=twice marks=4 name=Doubling timeout=5
def twice(n) { return 2 * n }
for n in [0, 1, 2, 3] { twice(n) }
```

```scan solution
def dot_at(p) { point p }
def twice(n) { return n + n }
```
"#;
pub const DOT: &str = "def dot_at(p) { point p }\n";
pub const TWICE: &str = "def twice(n) { return n + n }\n";

fn parse(text: &str) -> Result<Lesson, Report> {
    Lesson::parse(Source::new("lesson.md", text))
}

/// Returns the line, the column and the message of each error that `scan check` would give.
fn errors(text: &str) -> Vec<(usize, usize, String)> {
    let report = parse(text).map_or_else(|it| it, |it| it.check(&RenderOptions::default()));
    let errors = report.diagnostics().iter().filter(|it| it.severity() == Severity::Error);
    let describe = |error: &scanlang::Diagnostic| {
        let position = report.script().position(error.range().unwrap_or_default().start);
        (position.line, position.column, error.message().to_owned())
    };
    errors.map(describe).collect()
}

fn html(text: &str) -> String {
    parse(text).unwrap().html()
}

fn scheme(text: &str) -> Scheme {
    Scheme::new(&parse(text).unwrap(), &SchemeOptions::default()).unwrap()
}

fn scores(grade: &Grade) -> Vec<f64> {
    grade.parts.iter().map(|part| part.score).collect()
}

#[test]
fn every_lesson_of_the_course_checks_without_a_warning_and_its_starter_can_be_debugged() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/lessons");
    let files = Arc::new(Folder::new(&folder).unwrap());
    let mut paths: Vec<_> = fs::read_dir(&folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| {
        path.extension().is_some_and(|it| it == "md") && !path.ends_with("README.md")
    });
    assert!(paths.len() >= 14, "{paths:?}");
    for path in paths {
        let source = Source::new(path.display().to_string(), fs::read_to_string(&path).unwrap());
        let lesson = Lesson::parse(source.with_files(files.clone(), ""));
        let lesson = lesson.unwrap_or_else(|report| panic!("{report}"));
        let report = lesson.check(&RenderOptions::default());
        assert!(report.diagnostics().is_empty(), "{report}");
        for role in [Role::Figure, Role::Starter, Role::Key, Role::Solution] {
            assert!(lesson.blocks().iter().any(|it| it.role == role), "{path:?} has no {role:?}");
        }
        let scheme = Scheme::new(&lesson, &SchemeOptions::default()).unwrap();
        let starter = lesson.blocks().iter().find(|it| it.role == Role::Starter).unwrap();
        let starter = Source::new("starter.scan", &starter.text);
        for (index, part) in scheme.mark(starter.clone()).parts.iter().enumerate() {
            let can_debug = scheme.reproduce(index, starter.clone()).is_some();
            assert_eq!(can_debug, !part.verdict.passed(), "{path:?}: {part:?}");
        }
    }
}

#[test]
fn a_lesson_reads_alike_however_it_was_saved() {
    let contents = |text: &str| {
        let lesson = parse(text).unwrap();
        let blocks = lesson.blocks().iter().map(|it| (it.role, it.text.clone(), it.line));
        let parts = lesson.parts().iter().map(|it| (it.name.clone(), it.marks));
        (lesson.title().to_owned(), Vec::from_iter(blocks), Vec::from_iter(parts))
    };
    let clean = contents(LESSON);
    assert_eq!(clean.0, "Dots & numbers");
    assert_eq!(clean.1[3], (Role::Solution, format!("{DOT}{TWICE}"), 20));
    assert_eq!(clean.2, [("A dot".to_owned(), 2.0), ("Doubling".to_owned(), 4.0)]);
    for text in [
        format!("\u{feff}{}", LESSON.replace('\n', "\r\n")),
        LESSON.replace('\n', "\r"),
        LESSON.replace("```", "~~~~"),
        LESSON.replace('\n', "\n   "),
        LESSON.replace('\n', "\n> "),
        LESSON.replacen("\n\n", "\n1.  Step\n", 1).replace('\n', "\n    ").replace("    1.", "1."),
        LESSON
            .replace("```scan key function", "``` Scan KEY Function")
            .replace("\"A dot\"", "“A dot”"),
        LESSON.trim_end().to_owned(),
    ] {
        assert_eq!(contents(&text), clean, "{text}");
        assert_eq!(errors(&text), [], "{text}");
    }
}

#[test]
fn a_malformed_lesson_gets_an_error_at_its_own_line() {
    for (old, new, line, message) in [
        ("scan starter", "scan stater", 3, "there is no role `stater`"),
        ("scan starter", "scan starter marks=1", 3, "a `starter` has no options"),
        ("scan solution", "scan starter", 20, "only one `starter`"),
        ("marks=2", "mark=2", 8, "there is no option `mark`"),
        ("marks=2", "marks=two", 8, "`marks=two` is not a valid option"),
        ("marks=2", "marks=NaN", 8, "not a valid option"),
        ("marks=2", "marks = 2", 8, "not a valid option"),
        ("marks=2", "marks=2 marks=3", 8, "`marks` is given twice"),
        ("marks=2", "tolerance=256", 8, "not a valid option"),
        ("marks=2", "allow=lien", 8, "not a valid option"),
        ("marks=2", "exact=no", 8, "not a valid option"),
        ("marks=2", "data=none.obj", 8, "cannot share `none.obj`"),
        ("function=dot_at", "any-order", 8, "`any-order` needs `function`"),
        ("function=dot_at", "function=dot", 8, "has no function `dot`"),
        ("\"A dot\"", "\"A dot", 8, "quote on this line is not closed"),
        ("Doubling", "\"A dot\"", 15, "two parts have the name"),
        ("function=twice", "", 15, "draws nothing"),
        ("0 }\n```", "0 }", 3, "not closed"),
        ("n + n }\n```", "n + n }", 20, "not closed"),
        ("```scan starter", "```text\n```scan starter", 3, "not closed"),
        (
            "```scan solution",
            "<details>\n```scan solution",
            21,
            "does not take this line as a fence",
        ),
        ("```scan solution", "    ```scan solution", 20, "does not take this line as a fence"),
        ("scan solution", "solution", 20, "shown as plain code"),
        ("scan solution", "{scan solution}", 20, "shown as plain code"),
        ("scan key", "scan-key", 8, "shown as plain code"),
        ("```scan solution", "``scan solution", 20, "does not take this line as a fence"),
        ("2 * n", "2 * m", 16, "there is no variable `m`"),
        ("2 * n", "2 / n", 16, "division by zero"),
        ("n + n", "n * n", 20, "fails the part `Doubling`: it passes 2 of 4 cases"),
        (
            "{ }\ndef twice(n) { return 0",
            "{ point p }\ndef twice(n) { return 2 * n",
            3,
            "passes every part",
        ),
    ] {
        let found = errors(&LESSON.replacen(old, new, 1));
        let is_expected =
            matches!(&found[..], [only] if only.0 == line && only.2.contains(message));
        assert!(is_expected, "{new}: {found:?}");
    }
}

#[test]
fn an_error_in_a_quoted_block_has_the_lessons_own_column() {
    let found =
        errors("\u{feff}é\r\n\r\n> ```scan figure\r\n> point (1, 1)\r\n> point π1\r\n> ```\r\n");
    assert_eq!(Vec::from_iter(found.iter().map(|it| (it.0, it.1))), [(5, 9)]);
}

#[test]
fn a_lesson_past_a_limit_is_refused() {
    for (text, limit) in [
        ("a".repeat((1 << 20) + 1), "1 MiB"),
        ("\n".repeat(10_001), "10000 lines"),
        ("```scan\n```\n".repeat(101), "100 blocks"),
        (">".repeat(100_000), "32 deep"),
    ] {
        let report = parse(&text).unwrap_err();
        assert!(report.diagnostics()[0].message().contains(limit), "{report}");
    }
}

#[test]
fn a_lessons_html_has_a_place_for_each_shown_block_and_no_answers() {
    let quoted = "````markdown\n```scan key\n```\n````\n\n| a |\n|---|\n| 1 |\n";
    let html = html(&format!("{LESSON}\n```scan\npoint (1, 1)\n```\n{quoted}"));
    let start = "<h1>Dots &amp; numbers</h1>\n<div data-block=\"0\"></div>\n<div data-block=\"4\"></div>\n<pre>";
    assert!(
        html.starts_with(start) && html.contains("<td>1</td>") && !html.contains("twice"),
        "{html}"
    );
    let shared = parse(LESSON).unwrap().without_solution();
    assert_eq!(shared.trim_end(), LESSON.split("```scan solution").next().unwrap().trim_end());
}

#[test]
fn a_lessons_html_runs_nothing_and_loads_nothing() {
    let link = r#"<a href="https://example.org/a" target="_blank" rel="noopener noreferrer">a</a>"#;
    for (markdown, expected) in [
        ("<script>a()</script>", "&lt;script&gt;a()&lt;/script&gt;"),
        ("a <b onclick=b>", "a &lt;b onclick=b&gt;"),
        ("[a](JavaScript:a) [b](//example.org) [c](data:text/html,c)", "a b c"),
        ("<javascript:a>", "javascript:a"),
        ("[a](https://example.org/a)", link),
        ("![a](https://example.org/a)", link),
        ("[a](https://example.org/\"b)", &link.replace("/a\"", "/&quot;b\"")),
        ("![a](a.png) ![b](data:image/svg+xml;b)", "a b"),
        ("![a](data:image/png;base64,AA)", r#"<img src="data:image/png;base64,AA" alt="a" />"#),
    ] {
        assert_eq!(html(markdown), format!("<p>{expected}</p>\n"));
    }
}

#[test]
fn inline_code_at_the_start_of_a_line_is_no_fence() {
    assert_eq!(html("``scan key`` is a part"), "<p><code>scan key</code> is a part</p>\n");
}

#[test]
fn a_hint_is_folded_and_its_summary_gives_nothing_away() {
    let folded = |title: &str, text: &str| {
        format!("<details class=\"hint\"><summary>{title}</summary>\n<p>{text}</p>\n</details>\n")
    };
    assert_eq!(html("> **Hint for part 1**\n>\n> Add."), folded("Hint for part 1", "Add."));
    assert_eq!(html("> Hint: add."), folded("Hint", "Hint: add."));
    assert_eq!(html("> Hint: add\n>\n> Twice."), folded("Hint", "Hint: add</p>\n<p>Twice."));
    assert!(html("> Hinterland").starts_with("<blockquote>"));
}

#[test]
fn a_mistake_costs_only_the_parts_that_reach_it() {
    let scheme = scheme(LESSON);
    for (script, expected, reason) in [
        // 0 × 0 and 2 × 2 are right.
        (format!("{DOT}def twice(n) {{ return n * n }}"), [2.0, 2.0], "twice(1) returns 1, not 2"),
        (
            format!("{DOT}def twice(n) {{ return 2 * n * n / n }}\nprint twice(0)"),
            [2.0, 3.0],
            "on line 2",
        ),
        (format!("{DOT}{TWICE}let a = twice(1) / 0\nwhile true {{ }}"), [2.0, 4.0], ""),
        (
            format!("def twice(n) {{ return n + }}\n{DOT}print twice(1)"),
            [2.0, 0.0],
            "error on line 1",
        ),
        (
            format!("def f() {{ return m }}\ndef twice(n) {{ return f() }}\n{DOT}"),
            [2.0, 0.0],
            "`m`",
        ),
        ("def dot_at(p) { point q }\ndef twice(n) { return m }".into(), [0.0, 0.0], "`m`"),
        (format!("{DOT}{TWICE}}}\ncolour gren"), [2.0, 4.0], ""),
        (
            format!("def twice(n) {{\n  if n > 0 {{ return n + n\n}}\n{DOT}"),
            [2.0, 0.0],
            "never closed",
        ),
        (format!("def dot_at(p) {{\r\n{TWICE}print twice(1)"), [0.0, 4.0], ""),
        (format!("{DOT}{TWICE}let twice = twice(1) / 0, dot_at = 1"), [2.0, 4.0], ""),
        (DOT.to_owned(), [2.0, 0.0], "it has no function `twice(n)`, only `dot_at`"),
    ] {
        let grade = scheme.mark(Source::new("a.scan", &script));
        assert_eq!(scores(&grade), expected, "{script}");
        assert!(grade.parts[1].verdict.reason.concat().contains(reason), "{grade:?}");
        assert_eq!((grade.score, grade.out_of), (expected[0] + expected[1], 6.0));
    }
}

#[test]
fn a_statement_with_an_error_costs_the_parts_whose_variables_it_would_set() {
    let scheme = scheme(LESSON);
    for (statement, score) in [
        ("k = 1 / 0", 0.0),
        ("k = 1 +", 0.0),
        ("let k = unknown", 0.0),
        ("for i in 1 to 2 { k += 0; pont (i, i) }", 0.0),
        ("let a = 1 / 0\nk = a", 0.0),
        ("def prepare() { k = 1 / 0 }\nprepare()", 0.0),
        ("base = 1 / 0\nk = base", 0.0),
        ("def unused() { k = 1 / 0 }", 4.0),
        ("print k / unknown", 4.0),
        ("base = 1 / 0", 4.0),
        ("if true { let k = 1; k = 1 / 0 }", 4.0),
        ("print twice(1 / 0)", 4.0),
        ("if true {", 4.0),
    ] {
        let script = format!(
            "let k = 2, base = 2\n{statement}\ndef twice(n) {{ k += 0; return k * n }}
            def dot_at(p) {{ point p }}"
        );
        let grade = scheme.mark(Source::new("a.scan", script));
        assert_eq!(scores(&grade), [2.0, score], "{statement}: {grade:?}");
    }
}

#[test]
fn a_hang_costs_only_the_parts_that_reach_it() {
    let scheme = scheme(&LESSON.replace("Doubling timeout=5", "Doubling timeout=0.2"));
    let script =
        format!("{DOT}def twice(n) {{ while true {{ }}; return 0 }}\ndot_at((twice(1), 1))");
    let grade = scheme.mark(Source::new("a.scan", script));
    assert_eq!(scores(&grade), [2.0, 0.0]);
    assert!(grade.parts[1].verdict.reason[0].contains("time limit of 0.2 s"), "{grade:?}");
}

#[test]
fn a_top_level_that_has_hung_runs_again_only_with_more_time_or_less_work() {
    let key = |function: &str, seconds: f64| {
        let text = "def f() { return 1 }; def g() { return 1 }; f(); g(); point (1, 1)";
        format!("```scan key {function} timeout={seconds}\n{text}\n```\n")
    };
    let reasons = |keys: &[String], script: &str| {
        let grade = scheme(&keys.concat()).mark(Source::new("a.scan", script));
        Vec::from_iter(grade.parts.iter().map(|part| part.verdict.reason.concat()))
    };
    let script = "let n = 0, own = 1\nwhile true { n = 1 }\ndef f() { return n }\n";
    for [f, g] in [["function=f", "function=g"], ["", ""]] {
        let script = format!("{script}let other = 1\ndef g() {{ return n * other }}");
        let found = reasons(&[key(f, 0.6), key(g, 0.5), key(g, 0.7)], &script);
        // The second part quotes the first one's limit, so it did not run.
        for (reason, limit) in found.iter().zip(["0.6 s", "0.6 s", "0.7 s"]) {
            assert!(reason.ends_with(limit), "{found:?}");
        }
    }
    let keys = [key("function=f", 0.6), key("function=g", 0.5)];
    assert_eq!(reasons(&keys, &format!("{script}def g() {{ return own }}"))[1], "");
}

#[test]
fn white_paint_counts_if_the_script_paints_a_background_in_any_way() {
    let scheme = scheme(LESSON);
    for (background, score) in [
        ("", 0.0),
        ("line (0, 0) to (8, 8)", 0.0),
        ("rect (0, 0) to (639, 479) fill black", 2.0),
        ("def night() { clear black }\nnight()", 2.0),
        ("let a = 0\nprint 1 / a\nfill (0, 0) color black", 2.0),
    ] {
        let script = format!("{background}\ndef dot_at(p) {{ point p color white }}");
        assert_eq!(scores(&scheme.mark(Source::new("a.scan", script)))[0], score, "{background}");
    }
}

#[test]
fn a_failing_trial_does_not_make_white_paint_cost_marks() {
    let script = "def dot_at(p) { point (1, 1); point (5, 5) color white }\nassert false";
    assert_eq!(scores(&scheme(LESSON).mark(Source::new("a.scan", script)))[0], 1.0);
}

#[test]
fn a_keys_note_spells_an_option_as_the_lesson_does() {
    let scheme = scheme("```scan key\npoint (1, 1); point (2, 2) color red\n```");
    assert!(scheme.warnings()[0].message().contains("; `tolerance=N` or `exact` makes"));
}

#[test]
fn a_part_keeps_the_statements_that_set_its_variables() {
    let script = "param size = 9
        canvas size, size
        let table = [], count = 4, gap = 2
        def add(n) { table += [n * gap] }
        for n in 0 to count { add(n) }
        def twice(n) { return table[n] }
        print table[99]";
    assert_eq!(scores(&scheme(LESSON).mark(Source::new("a.scan", script))), [0.0, 4.0]);
}

#[test]
fn a_trial_that_shares_a_variable_with_a_part_runs_only_if_the_part_then_does_better() {
    let scheme = scheme(LESSON);
    let mark = |script: &str| scores(&scheme.mark(Source::new("a.scan", script)));
    let failing = "let calls = 0
        def dot_at(p) { calls += 1; point p }
        def twice(n) { calls += 1; return 2 * n * n / n }
        let result = twice(0)";
    assert_eq!(mark(failing), [2.0, 3.0]);
    let spoiling = "let sum = 0
        def dot_at(p) { sum += 1; point p }
        def twice(n) { sum += 2 * n; return sum }
        dot_at((1, 1))";
    assert_eq!(mark(spoiling), [2.0, 4.0]);
    let preparing = "let table = []
        def dot_at(p) { table = [0, 2, 4, 7]; point p }
        def twice(n) { return table[n] }
        dot_at((1, 1))";
    assert_eq!(mark(preparing), [2.0, 3.0]);
    let case = scheme.reproduce(1, Source::new("a.scan", preparing)).unwrap();
    assert!(case.source.text().contains("dot_at((1, 1))"), "{case:?}");
}

#[test]
fn a_reproduction_runs_the_smallest_failing_case_on_the_students_own_lines() {
    let script =
        format!("canvas 99, 99\n{TWICE}def dot_at(p) {{ point p + (1, 0) }}\ndot_at((5, 5))");
    let scheme = scheme(LESSON);
    assert!(scheme.reproduce(1, Source::new("a.scan", &script)).is_none());
    let case = scheme.reproduce(0, Source::new("a.scan", &script)).unwrap();
    assert_eq!(case.pixel, Some(Pixel::new(2, 1)));
    assert_eq!(case.source.text().lines().nth(2), script.lines().nth(2));
    let frame = Script::compile(case.source).unwrap().render(&RenderOptions::default(), |_| {});
    // The key's canvas is 9 pixels high, and its origin is at the bottom.
    assert_eq!(Vec::from_iter(crate::support::ink(&frame.unwrap().picture)), [(2, 7)]);
}

#[test]
fn a_reproduction_has_the_keys_canvas_style_and_exact_arguments() {
    let lesson = "```scan key function=f
        canvas 3, 2
        def f(n) { fill (0, 1); return n }
        line (1, 0) to (2, 0) color red; point (2, 1) color red
        color blue; translate (1, 0); f(1 / 3)\n```";
    let script = "let unused = 1\ndef f(n) { point (0, 1); return n == 1 / 3 }";
    let case = scheme(lesson).reproduce(0, Source::new("a.scan", script)).unwrap();
    let mut printed = String::new();
    let script = Script::compile(case.source).unwrap();
    let frame = script.render(&RenderOptions::default(), |line| printed += line).unwrap();
    let [white, red, blue] = [Color::WHITE, Color::rgb(255, 0, 0), Color::rgb(0, 0, 255)];
    assert_eq!(frame.picture.pixels(), [white, red, red, white, blue, red]);
    assert_eq!(printed, "true");
}

#[test]
fn a_key_without_a_function_marks_the_whole_picture() {
    let scheme = scheme("```scan key marks=3\ncanvas 4, 4; point (1, 2)\n```");
    let answer = |at: &str| Source::new("a.scan", format!("canvas 4, 4; point {at}"));
    assert_eq!(
        [scheme.mark(answer("(1, 2)")).score, scheme.mark(answer("(1, 1)")).score],
        [3.0, 0.0]
    );
    assert_eq!(scheme.reproduce(0, answer("(1, 1)")).unwrap().pixel, Some(Pixel::new(1, 1)));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_damaged_lesson_gives_safe_html_or_a_clear_error(
        edits in prop::collection::vec((0..LESSON.len(), 0..6usize, 0..PIECES.len()), 1..5),
    ) {
        let mut bytes = LESSON.as_bytes().to_vec();
        for (start, length, piece) in edits {
            let start = start.min(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), PIECES[piece].bytes());
        }
        check_lesson(&bytes);
    }
}

const PIECES: [&str; 14] = [
    "",
    "\n",
    "\r",
    "\t",
    "é",
    "\0",
    "{",
    "\"",
    "\n```\n",
    "\n> Hint ",
    "\n- ",
    "<i>",
    "![a](b)",
    "[a](c:d)",
];
