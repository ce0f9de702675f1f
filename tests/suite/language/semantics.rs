//! What scripts compute.

use scanlang::{Color, RenderOptions, Script, Source};

use super::printed;
use crate::support::{art, render, try_render};

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (script, expected) in cases {
        assert_eq!(printed(script), *expected, "{script}");
    }
}

#[track_caller]
fn same_picture(a: &str, b: &str) {
    let [a, b] = [a, b].map(|script| render(&format!("canvas 40, 30\n{script}")));
    assert!(a.pixels().iter().any(|&color| color != Color::WHITE));
    assert!(a == b, "{:#?}\n{:#?}", art(&a), art(&b));
}

#[test]
fn operators_agree_with_and_without_constant_folding() {
    for (expression, expected) in [
        ("A + B * 2 - 1", "10"),
        ("A - B - 1", "4"),
        ("A / B / 2", "1.75"),
        ("-B ^ 2", "-4"),
        ("B ^ 3 ^ 2", "512"),
        ("B ^ -1 * 4", "2"),
        ("-A % 3, A % -3, A % 2.5, -A % 2.5", "2 -2 2 0.5"),
        ("not A < B and B < A or false", "true"),
        ("true or A / (B - 2 + frame) > 0", "true"),
        ("not A == B, A >= A, A <= B, A != B", "true true false true"),
        ("(A, B) * 2 - (1, 1), 2 * (A, B) / 4, -(A, B).y", "(13, 3) (3.5, 1) -2"),
        ("\"n\" + A + B, A + B + \"n\", \"\" + [A, \"s\", red]", "n72 9n [7, \"s\", #ff0000]"),
        ("[A] + [B] == [7, 2], [A, B][1], A == \"7\", \"a\" < \"b\"", "true 2 false true"),
        (
            "min(A, B), max([A, B]), lerp(black, white, 1 / B), hsl(-120 * B, 100, 25)",
            "2 7 #808080 #008000",
        ),
    ] {
        let constant = expression.replace('A', "7").replace('B', "2");
        assert_eq!(printed(&format!("print {constant}")), expected, "{constant}");
        assert_eq!(
            printed(&format!("let A = 7; let B = 2; print {expression}")),
            expected,
            "{expression}"
        );
    }
}

#[test]
fn loops_count_inclusively() {
    let counted =
        |header: &str| printed(&format!("let s = []; for i in {header} {{ s += [i] }}; print s"));
    assert_eq!(counted("0 to 10 step 5"), "[0, 5, 10]");
    assert_eq!(counted("3 to 1 step -1"), "[3, 2, 1]");
    assert_eq!(counted("0 to 0 - 1"), "[]");
    assert_eq!(counted("0 to 1 step 0.4"), "[0, 0.4, 0.8]");
    assert_eq!(counted("-1e308 to 1e308 step 1e308"), "[-1e308, 0, 1e308]");
    check(&[
        ("for t in 0 to 0.3 step 0.1 { if t == 0.3 { print \"reached\" } }", "reached"),
        ("for i in 1 to 2 { i *= 10; print i }", "10\n20"),
        ("let xs = [1, 2]; for x in xs { xs += [x] }; print xs", "[1, 2, 1, 2]"),
        ("let n = 0; while true { n += 1; if n < 3 { continue }; break }; print n", "3"),
        ("for i in 1 to 2 { for j in 1 to 9 { if j > i { break }; print i, j } }", "1 1\n2 1\n2 2"),
    ]);
}

#[test]
fn lists_are_values() {
    check(&[
        ("let a = [1]; let b = a; b[0] = 2; b += [3]; print a, b", "[1] [2, 3]"),
        ("let a = [1]; def f(xs) { xs[0] = 9; return xs }; print f(a), a", "[9] [1]"),
        ("let g = [[0, 0]]; g += g; g[1][0] += 5; print g", "[[0, 0], [5, 0]]"),
        ("let a = [(1, 2)]; a[0].y -= 5; print a, pop(a), a", "[(1, -3)] (1, -3) []"),
        ("for i in 1 to 2 { let a = [0]; a[0] += i; print a }", "[1]\n[2]"),
        ("let a = [[1, 2]]; print pop(a[0]), a; a[0] = a; print a", "2 [[1]]\n[[[1]]]"),
    ]);
}

/// Copying on each change would take hours, and so run into the time limit.
#[test]
fn changing_a_list_does_not_copy_it() {
    let script = "
        let xs = []; let grid = [[]]; let s = \"\"
        def push(v) { xs += [v] }
        def last(list) { return list[len(list) - 1] }
        for i in 0 to 99999 {
          push(i); xs = xs + [i]; grid[0] += [last(xs)]; s += \"word\"
          if true { let row = grid[0]; assert xs != [] }
          for x in xs { break }
          xs[i] = xs[0] + len(xs); grid[0][i] = pop(xs)
        }
        print len(xs), len(grid[0]), len(s)";
    assert_eq!(printed(script), "100000 100000 400000");
}

#[test]
fn values_are_evaluated_from_the_left() {
    let bump = "let n = 1; def bump() { n += 1; return n };";
    check(&[
        (&format!("{bump} print n + bump(), n"), "3 2"),
        (&format!("{bump} print [n, bump()], (n, bump()), n < bump()"), "[1, 2] (2, 3) true"),
        (&format!("{bump} let a = [0, 0, 0]; a[n] = bump(); print a"), "[0, 2, 0]"),
        ("let n = 2; n = 1 + n * n + n; print n", "7"),
        ("let b = true; b = not b or b; print b", "true"),
    ]);
    same_picture(&format!("{bump} line (n, n) to (bump(), 9)"), "line (1, 1) to (2, 9)");
}

#[test]
fn functions_and_blocks_follow_the_rules_of_scope() {
    check(&[
        (
            "print fib(15); def fib(n) { if n < 2 { return n }; return fib(n - 1) + fib(n - 2) }",
            "610",
        ),
        ("def f() { return late }; let late = 3; print f()", "3"),
        ("let x = 1; if true { let x = x + 1; print x }; let x = x + 5; print x", "2\n6"),
        ("let r = 1; let R = 2; let é = 3; let длина = 4; print r, R, e\u{301}, длина", "1 2 3 4"),
        (
            "let red = 1; let pi = 3; def sin(x) { return x }; print red, pi, sin(9), SIN(90), RED",
            "1 3 9 1 #ff0000",
        ),
        ("def koch(a, b, n) { print n }; koch((0, 0), (1, 1), 3)", "3"),
        (
            "def point(x, y) { print x + y }; point(1, 2); point (3, 4); point (1, 1) color red",
            "3\n7",
        ),
        (
            "let size = 1; size += 1; let line = [0]; line[0] = size; let to = 4; print line, to",
            "[2] 4",
        ),
        (
            "let breaks = 1; let returns = [0]; breaks += 1; returns[0] = breaks; print returns",
            "[2]",
        ),
    ]);
}

#[test]
fn statement_and_clause_words_are_not_reserved() {
    same_picture(
        "let radius = 5; let circle = (9, 9); circle circle radius radius",
        "circle (9, 9) radius 5",
    );
    same_picture(
        "def koch(a, b, n) {}; koch (0, 20) to (39, 20) depth 2",
        "koch (0, 20) to (39, 20) depth 2",
    );
    same_picture(
        "let right = (39, 0); text right, 1 align right",
        "text (39, 0), \"1\" align right",
    );
    same_picture(
        "let to = (1, 1); let color = (9, 5); polyline to, color color red",
        "line (1, 1) to (9, 5) color red",
    );
}

#[test]
fn a_string_or_a_list_can_stand_for_words_and_points() {
    same_picture(
        "for dda in [\"MidPoint\"] { line (0, 0) to (8, 4) using dda }",
        "line (0, 0) to (8, 4) using midpoint",
    );
    same_picture(
        "let ps = [(1, 1), (20, 3), (9, 20)]; triangle ps fill red",
        "triangle (1, 1), (20, 3), (9, 20) fill red",
    );
    same_picture("line [(1, 1), (9, 5)]; line []; polygon [] fill red", "line (1, 1) to (9, 5)");
    same_picture(
        "TEXT (1, 1) \"a\" COLOUR Red ALIGN Centre",
        "text (1, 1), \"a\" color red align center",
    );
}

#[test]
fn style_ends_with_its_group_or_call() {
    let plain = "line (1, 1) to (9, 1)";
    for before in [
        "group { color red width 3; translate (5, 5); clip (0, 0) to (1, 1) }",
        "def f() { if true { color red; return 1 } }; let x = f()",
        "def f() { group { rotate 90; return } }; f()",
        "for i in 1 to 2 { group { scale 2; if i == 1 { continue }; break } }",
    ] {
        same_picture(&format!("{before}; {plain}"), plain);
    }
    same_picture(
        "if true { color red }; for i in 1 to 2 { translate (1, 0) }; point (0, 0)",
        "point (2, 0) color red",
    );
    same_picture("color red; def f() { point (1, 1) }; f()", "point (1, 1) color red");
}

#[test]
fn the_last_transform_applies_first() {
    same_picture("translate (20, 10); rotate 90; scale 2; point (3, 1)", "point (18, 16)");
    same_picture("rotate 180 around (10, 10); shear (1, 0); point (1, 2)", "point (17, 18)");
    same_picture("reflect (0, 1) to (5, 6); point (9, 2)", "point (1, 10)");
    check(&[(
        "translate (5, 5); point (1, 1) color red; print pixel((1, 1)), pixel((-6, 0))",
        "#ff0000 none",
    )]);
}

#[test]
fn a_rounding_error_does_not_change_the_sweep_of_an_arc() {
    for width in [1, 3] {
        let shape =
            |word: &str, sweep: &str| format!("{word} (15, 15) radius 10 {sweep} width {width}");
        same_picture(&shape("sector", "from 152.3 to 152.3 + 360"), &shape("circle", ""));
        same_picture(&shape("arc", "from 0.1 * 3 to 0.3"), &shape("arc", "from 0.3 to 0.3"));
    }
}

#[test]
fn statements_continue_across_lines() {
    check(&[
        ("print 1 +\n 2,\n (3\n - 1, // x\n 4), [\n5, # five\n]", "3 (2, 4) [5]"),
        ("if false\n{ print 1 }\nelse\nif true\n{\nprint 2 }\n\nelse { print 3 }", "2"),
        ("print /* a\nb */ #fade #fade\n#print 1\nprint 2 #note; print 3", "#ffaaddee\n2"),
        (";; print .5, 1e3, 2.50, 1E-2;", "0.5 1000 2.5 0.01"),
        ("print \"a\\\"b\\\\ // #c\", \"say “hi”\"", "a\"b\\ // #c say “hi”"),
    ]);
}

#[test]
fn arithmetic_in_a_loop_handles_other_types_and_errors() {
    let outcome = |script: &str| match try_render(script) {
        Ok(_) => printed(script),
        Err(report) => report.diagnostics()[0].message().to_owned(),
    };
    for (body, expected) in [
        ("a = -a * 2 + i % 3 - 2 ^ i / 4", "49"),
        ("if i == 2 { continue }; if i >= 4 or a != a { break }; a += i", "7"),
        ("if i <= 2 { a = p }; a = a * 2", "(8, 16)"),
        ("p = i; a = a + p", "13"),
        ("if i > 2 { a = a + s }", "3ss"),
        ("if p == p and s < \"t\" { a -= 1 }", "-1"),
        ("a = p ^ 0", "`^` does not work on a point and a number"),
        ("a = a / (i - 3)", "division by zero"),
        ("a = a ^ 9", "this result is too large for a number"),
    ] {
        let start = "let a = 3; let p = (1, 2); let s = \"s\"";
        let counting = format!("{start}; for i in 1 to 4 {{ {body} }}; print a");
        let testing = format!("{start}; let i = 0; while i < 4 {{ i += 1; {body} }}; print a");
        assert_eq!([outcome(&counting), outcome(&testing)], [expected; 2], "{counting}");
    }
}

#[test]
fn random_numbers_are_fixed_by_the_seed() {
    // The first output of SplitMix64 from a state of 0 is 0xe220a8397b1dcdaf.
    check(&[
        ("print random(0, 1)", "0.883310808214"),
        ("seed 0; print random(10, 20)", "18.8331080821"),
    ]);
    assert_ne!(printed("seed 1; print random(0, 1)"), printed("seed 2; print random(0, 1)"));
}

#[test]
fn the_clipping_exercises_come_out_exactly() {
    check(&[
        ("print cohen_sutherland((7,9), (11,4), (4,4), (10,8)) == [(7.8, 8), (10, 5.25)]", "true"),
        ("print cohen_sutherland((1,5), (4,1), (4,4), (10,8))", "[]"),
        ("print liang_barsky((-1,7), (11,1), (0,2), (8,6)) == [(1, 6), (8, 2.5)]", "true"),
        (
            "print sutherland_hodgman([(-2, 1), (2, -3), (2, 5)], (0, 0), (9, 2))",
            "[(2, 0), (2, 2), (0, 2), (0, 0)]",
        ),
    ]);
}

#[test]
fn inside_agrees_with_the_polygon_fill() {
    for rule in ["evenodd", "nonzero"] {
        let star = format!(
            "let star = [(20, 1), (30, 28), (4, 10), (36, 10), (9, 28)]; let rule = \"{rule}\""
        );
        same_picture(
            &format!(
                "{star}; for y in 0 to 29 {{ for x in 0 to 39 {{ if inside((x, y), star, rule) {{ point (x, y) }} }} }}"
            ),
            &format!("{star}; polygon star color none fill black rule rule"),
        );
    }
}

#[test]
fn each_frame_of_an_animation_runs_afresh() {
    let script = Script::compile(Source::new(
        "",
        "canvas 3, 1; animate canvas.width fps 12; point (frame, 0)",
    ))
    .unwrap();
    let mut options = RenderOptions::default();
    options.frame = 2;
    let frame = script.render(&options, |_| {}).unwrap();
    assert_eq!(art(&frame.picture), ["..#"]);
    assert_eq!(frame.animation.map(|animation| (animation.frames, animation.fps)), Some((3, 12.0)));
}

#[test]
fn colours_mix_by_their_opacity() {
    check(&[
        ("print lerp(cyan, transparent, 0.5), lerp(transparent, red, 0.25)", "#00ffff80 #ff000040"),
        // Red weighs 255 and blue 51, so they share 5 to 1.
        ("print lerp(#ff0000, #0000fc33, 0.5)", "#d5002a99"),
        ("print lerp(cyan, transparent, 1), lerp(#f000, blue, 0)", "#00000000 #ff000000"),
        ("print lerp(#ff000080, #0000ff80, 0.5), lerp(#f000, #00f0, 0.5)", "#80008080 #80008000"),
    ]);
}

#[test]
fn counting_loops_reach_zero_and_their_last_value_exactly() {
    for (range, turn, expected) in [
        ("-0.6 to 0.6 step 0.2", 3, "7 0 true"),
        ("0.3 to -0.3 step -0.1", 3, "7 0 true"),
        ("-10000.3 to 1 step 0.1", 100_004, "100014 0.1 true"),
        ("100000 to 100000.003 step 0.001", 1, "4 100000.001 true"),
        ("-5000000.1 to -5000000.4 step -0.1", 1, "4 -5000000.2 true"),
        ("100000 to 100000.0029 step 0.001", 1, "3 100000.001 false"),
        ("4e15 to 4e15 + 9 step 10", 9, "1 -1 false"),
        ("7 to -5 step -3", 2, "5 1 true"),
        ("-4 to 3 step 2", 2, "4 0 false"),
    ] {
        let last = range.split(" to ").nth(1).unwrap().split(" step").next().unwrap();
        let script = format!(
            "let n = 0, seen = -1, end = 0
                for v in {range} {{ if n == {turn} {{ seen = v }}; n += 1; end = v }}
                print n, seen, end == {last}"
        );
        assert_eq!(printed(&script), expected, "{script}");
    }
    // Elsewhere a value is first + k · step to the last bit.
    check(&[("for v in 0 to 0.4 step 0.1 { if v == 3 * 0.1 { print v == 0.3 } }", "false")]);
}

#[test]
fn a_sum_that_grows_its_own_variable_is_evaluated_from_the_left() {
    let spoil = "let xs = [1]; def f() { xs += [7]; return len(xs) }";
    check(&[
        (&format!("{spoil}; xs = xs + [f()] + [f()] + xs; print xs"), "[1, 2, 3, 1, 7, 7]"),
        ("let xs = [1]; let ys = xs; xs = xs + [2] + [len(xs)]; print xs, ys", "[1, 2, 1] [1]"),
        ("let s = \"a\"; s = s + 1 + 2 + [3] + s; print s", "a12[3]a"),
        ("let xs = [1]; xs = xs + [2] + \"!\" + 3; print xs", "[1, 2]!3"),
        ("let n = 1; for i in 1 to 2 { n = n + i + 1 + \"a\" + i }; print n", "3a121a2"),
        ("let n = 1; for i in 1 to 3 { n = n + i + n }; print n", "19"),
        (
            "let r = (xs: [[1]]); let q = r; r.xs[0] = r.xs[0] + [2]; print r.xs, q.xs",
            "[[1, 2]] [[1]]",
        ),
        ("let g = [[1], [2]]; g[0] = g[1] + [3]; print g", "[[2, 3], [2]]"),
    ]);
    let report =
        try_render("def f() { assert false }\nlet xs = []; xs = xs + 1 + f()").unwrap_err();
    assert!(report.to_string().contains("`+` does not work on a list and a number"), "{report}");
    let report = try_render("let p = (1, 2); p.x = p.x + \"a\" + 3").unwrap_err();
    assert!(report.to_string().contains("the string \"1a3\""), "{report}");
}

#[test]
fn a_sum_that_grows_its_own_variable_copies_nothing() {
    // With a copy in each iteration, this would run into the time limit many times over.
    let script = "def f(i) { return i }
        let xs = [0] * 1e6, r = (xs: [0] * 1e6), s = pad(\"\", 1e7)
        for i in 1 to 20000 {
          xs = xs + [f(i)]; xs = xs + [len(xs)] + [f(i)]; r.xs = r.xs + [i]; s = s + f(1) + \",\"
        }
        print len(xs), len(r.xs), len(s)";
    assert_eq!(printed(script), "1060000 1020000 10040000");
}

#[test]
fn constants_past_the_folding_budget_are_evaluated_at_run_time() {
    let list = format!("[{}1]", "0, ".repeat(5000));
    let nested = |depth| format!("{}{list}{}", "reverse(".repeat(depth), ")".repeat(depth));
    let compiles = |depth| {
        Script::compile(Source::new("test.scan", format!("print {}[-1]", nested(depth)))).is_ok()
    };
    assert!(!compiles(2) && compiles(101));
    assert_eq!(printed(&format!("print {}[0]", nested(101))), "1");
}
