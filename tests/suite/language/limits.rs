//! Each limit allows what is just below it, and names itself above.

use std::time::Duration;

use scanlang::{RenderOptions, Script, Source};

use super::printed;
use crate::support::{render, try_render};

#[track_caller]
fn assert_refused(script: &str, limit: &str) {
    let report = try_render(script).expect_err("it is past the limit");
    let message = report.diagnostics().last().unwrap().message();
    assert!(message.contains("limit") && message.contains(limit), "{report}");
}

#[test]
fn nesting_goes_200_deep() {
    let nestings: [fn(usize) -> String; 12] = [
        |n| format!("print {}frame{}", "(a: ".repeat(n), ")".repeat(n)),
        |n| format!("let r = 1; for i in 1 to {n} {{ r = (a: r, b: r) }}; print r == r"),
        |n| format!("print {}1{}", "true ? ".repeat(n), " : 0".repeat(n)),
        |n| format!("print {}1", "~".repeat(n)),
        |n| format!("{}print (1){}", "if true {".repeat(n), "}".repeat(n)),
        |n| format!("print {}1{}", "(frame + 0 * ".repeat(n), ")".repeat(n)),
        |n| format!("print {}1{}", "abs(".repeat(n), ")".repeat(n)),
        |n| format!("print {}frame{}", "[".repeat(n), "]".repeat(n)),
        |n| format!("print {}1", "- ".repeat(n)),
        |n| format!("print {}true", "not ".repeat(n)),
        |n| format!("print 1{}", " ^ frame".repeat(n)),
        |n| format!("let xs = 1; for i in 1 to {n} {{ xs = [xs, xs] }}; print len(xs)"),
    ];
    for nested in nestings {
        assert!(!printed(&nested(200)).is_empty());
        assert_refused(&nested(201), "200");
        assert_refused(&nested(20_000), "200");
    }
}

#[test]
fn operator_chains_do_not_count_as_nesting() {
    assert_eq!(printed(&format!("print {}1", "false ? 0 : ".repeat(20_000))), "1");
    assert_eq!(printed(&format!("print frame{}", " + 1".repeat(20_000))), "20000");
    assert_eq!(printed(&format!("print true{}", " and frame == 0".repeat(20_000))), "true");
    assert_eq!(printed(&format!("{}{{ print 1 }}", "if false {} else ".repeat(20_000))), "1");
}

#[test]
fn a_list_that_was_once_deep_may_be_nested_again() {
    assert_eq!(
        printed("let xs = [1]; for i in 1 to 999 { xs = [xs]; xs[0] = i }; print xs"),
        "[999]"
    );
}

#[test]
fn calls_go_100000_deep() {
    let sum = "def sum(n) { color red; if n == 1 { return 1 }; return n + sum(n - 1) }";
    assert_eq!(printed(&format!("{sum}; print sum(100000)")), "5000050000");
    assert_refused(&format!("{sum}; print sum(100001)"), "100000");
}

#[test]
fn values_hold_a_gibibyte_at_most() {
    assert_refused("let s = \"x\"; while true { s += s }", "1 GiB");
}

#[test]
fn a_huge_result_is_refused_before_it_is_made() {
    for huge in ["[0] * N", "N * [0, 1]", "[0] * N ^ 20", "pad(1, N)", "pad(1, N ^ 20, \"é\")"] {
        let constant =
            Script::compile(Source::new("", format!("print {}", huge.replace('N', "1e12"))));
        assert!(constant.unwrap_err().to_string().contains("limit of 1 GiB"), "{huge}");
        assert_refused(&format!("let N = 1e12; print {huge}"), "1 GiB");
    }
    assert_refused("let s = pad(1, 1e5); print replace(s, \" \", s)", "1 GiB");
    assert_refused("let s = \"x\"; for i in 1 to 24 { s += s }; print split(s, \"\")", "1 GiB");
}

/// Each script would take gigabytes, or far more, if the compiler evaluated it.
#[test]
fn compiling_makes_no_large_value() {
    let nested = format!("{}0{}", "[".repeat(9), "] * 99".repeat(9));
    let doubled = format!("{}\"a\"{}", "replace(".repeat(60), ", \"a\", \"aa\")".repeat(60));
    for large in ["[0] * 4e7", "pad(1, 1e9)", &nested, &doubled] {
        assert!(Script::compile(Source::new("", format!("print {large}\n").repeat(50))).is_ok());
    }
}

/// Each script would take hours if it were parsed again from every character.
#[test]
fn long_syntax_errors_are_not_parsed_repeatedly() {
    for (script, message) in [
        (format!("print \"{}", "\\\"".repeat(300_000)), "this string is never closed"),
        (format!("point (1, 1) color red{}", " width 2".repeat(50_000)), "`width` is given twice"),
    ] {
        let report = try_render(&script).unwrap_err();
        assert_eq!(
            report.diagnostics().iter().map(|one| one.message()).collect::<Vec<_>>(),
            [message]
        );
    }
}

#[test]
fn sizes_are_limited() {
    for (within, past, limit) in [
        ("canvas 16384, 1", "canvas 16385, 1", "16384"),
        ("animate 10000", "animate 10001", "10000"),
        ("point (-1e9, 1e9)", "point (0, 1e9 + 1 + frame)", "1000000000"),
        ("circle (0, 0) radius 1e9", "circle (0, 0) radius 1.1e9", "1000000000"),
        (
            "scale 1e3; circle (0, 0) radius 1e6",
            "scale 1e4; circle (0, 0) radius 1e6",
            "1000000000",
        ),
        ("translate (1e9, 0); point (0, 0)", "translate (1e9, 0); point (1, 0)", "1000000000"),
        ("width 1e9 size 1e9", "width 1e300", "1000000000"),
        ("scale 1e9", "while true { scale 2 }", "1000000000"),
        ("koch (-9, -9) to (-99, -9) depth 12", "koch (0, 0) to (9, 0) depth 13", "12"),
        (
            "gasket (-9, -9), (-99, -9), (-9, -99) depth 15",
            "gasket (0, 0), (9, 0), (0, 9) depth 16",
            "15",
        ),
        (
            "ccurve (-999, -999) to (-900, -999) depth 24",
            "ccurve (0, 0) to (9, 0) depth 1e18",
            "24",
        ),
    ] {
        render(within);
        assert_refused(past, limit);
    }
    let too_long = Source::from_bytes("big.scan", vec![b' '; (64 << 20) + 1]).unwrap_err();
    assert!(too_long.to_string().contains("limit of 64 MiB"));
}

#[test]
fn the_time_limit_stops_loops_and_single_statements() {
    let doubled = "let a = [1]; let b = [1]; for i in 1 to 99 { a = [a, a]; b = [b, b] }";
    let quoted = format!("print {}\"\\n\"{}", "\"\" + [".repeat(60), "]".repeat(60));
    for (before, endless) in [
        ("", &*quoted),
        ("", "while true { }"),
        ("", "for i in 0 to 1e300 { }"),
        ("def f(n) { return n < 1 or f(n - 1) == f(n - 1) }", "print f(99)"),
        (doubled, "print a == b"),
        (
            "let a = 1, b = 1; for i in 1 to 99 { a = (l: a, r: a); b = (l: b, r: b) }",
            "print a == b",
        ),
        (
            "let s = \"x\"; for i in 1 to 22 { s += s }; let xs = [s + 1, s + 2] * 5e4",
            "print len(sort(xs))",
        ),
        ("", "print len(pad(1, 1e9))"),
        ("", "print bezier_at([(1, 2)] * 1e5, 0.5)"),
        (
            "let w = []; for i in 1 to 3000 { w += [polar(9, i * 0.12)] }",
            "print len(sutherland_hodgman([(1, 2)] * 1e5, w))",
        ),
        ("", "ccurve (200, 200) to (400, 200) depth 24 antialias on"),
    ] {
        let mut options = RenderOptions::default();
        options.time_limit = Some(Duration::from_millis(50));
        let script = Script::compile(Source::new("", format!("{before}\n{endless}"))).unwrap();
        let report = script.render(&options, |_| {}).expect_err(endless);
        assert_eq!(
            report.diagnostics()[0].message(),
            "the script ran past its time limit of 0.05 s"
        );
    }
}

#[test]
fn a_statement_has_8_million_tokens_at_most() {
    for (start, repeated, end) in [
        ("let xs = [", "1,", "1]"),
        ("print ", "1+", "1"),
        ("polygon ", "a,\n", "a"),
        ("def f() {\n", "f()\n", "}"),
        ("g()\nlet xs = [", "a,\n", "a]\ndef g() { }"),
        ("print #12345", ",1", ""),
    ] {
        let script = [start, &repeated.repeat(4_000_000), end].concat();
        assert_refused(&script, "8 million");
        assert_eq!(try_render(&script).err().unwrap().diagnostics().len(), 1);
    }
    assert_eq!(printed(&format!("print len(\"{}\")", "1,".repeat(4_100_000))), "8200000");
}

#[test]
fn a_script_of_over_4_million_tokens_is_not_formatted() {
    let report = scanlang::format(&Source::new("", "seed 1\n".repeat(1_333_334))).unwrap_err();
    assert!(report.diagnostics()[0].message().contains("at most 4 million"));
}

#[test]
fn a_kept_matrix_counts_160_bytes_as_it_was_released() {
    let script = |count| format!("animate 2\nkeep xs = [rotation(frame)] * {count}");
    render(&script(419_000));
    assert_refused(&script(420_000), "64 MiB");
}
