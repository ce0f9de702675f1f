//! `split`, `number`, homogeneous points, scaled colours and parts of images.

use proptest::array::uniform4;
use proptest::prelude::*;

use super::printed;
use crate::support::{art, render, seeded, try_render};

#[track_caller]
fn error_of(script: &str) -> String {
    try_render(script).err().unwrap_or_else(|| panic!("`{script}` ran")).to_string()
}

#[test]
fn split_with_no_separator_gives_words_and_with_one_keeps_empty_pieces() {
    for (call, expected) in [
        (r#"split("  v\t1.5   -2 \n x ")"#, r#"["v", "1.5", "-2", "x"]"#),
        (r#"split(""), split(" \t\n")"#, "[] []"),
        ("split(\"a\u{3000}é\")", r#"["a", "é"]"#),
        (r#"split("1//3", "/"), split("", "/")"#, r#"["1", "", "3"] [""]"#),
        (r#"split("añ", ""), split("", "")"#, r#"["a", "ñ"] []"#),
        (r#"split("añbñ", "ñ"), split("a---b", "--")"#, r#"["a", "b", ""] ["a", "-b"]"#),
    ] {
        assert_eq!(printed(&format!("print {call}")), expected);
    }
}

#[test]
fn number_takes_what_a_script_could_write_with_a_sign_and_spaces() {
    let strings =
        r#"[" -1.5e-3", "+1", ".5", "1.", "007", "1E+2\n", "0x1F", "-0b11", "−2e−1", "1e-400"]"#;
    let script = format!("let all = []; for s in {strings} {{ all += [number(s)] }}; print all");
    assert_eq!(printed(&script), "[-0.0015, 1, 0.5, 1, 7, 100, 31, -3, -0.2, 0]");
}

#[test]
fn number_refuses_any_other_string_and_shows_it() {
    let strings = "| |inf|-Infinity|nan|1e400|1,5|1 2|1/2|3px|1.5f|--1|+-1|- 1|.|-|e5|1e|0x|0x-1|1_000|1.2.3|٣";
    for string in strings.split('|') {
        let error = error_of(&format!("let s = \"{string}\"; print number(s)"));
        assert!(error.contains(&format!("\"{string}\" is not a number")), "{error}");
    }
    let long = error_of("print number(pad(\"\u{1b}[2J\", 9, \"x\") + pad(\"\", 100000, \"y\"))");
    assert!(
        long.len() < 1500 && long.contains("xxxxx␛[2Jyyy") && !long.contains('\u{1b}'),
        "{long}"
    );
}

#[test]
fn a_string_that_spells_a_number_gets_a_hint_wherever_a_number_is_needed() {
    let uses = "print sqrt(s)|print int(s)|print (1, s)|print (1, 2, s)|print [1][s]|print s < 1\
                |print 1 < s|print -s|circle (1, 1) radius s|rotate s|for i in 1 to s {}";
    for using in uses.split('|') {
        let has_hint = |s| error_of(&format!("let s = \"{s}\"; {using}")).contains("`number(s)`");
        assert_eq!((has_hint(" 1.5"), has_hint("red")), (true, false), "{using}");
    }
}

#[test]
fn a_homogeneous_point_has_the_arithmetic_and_functions_of_points() {
    for (expression, expected) in [
        ("P + (1, 1, 1, 1), P - P, -P", "(2, 3, 3, 5) (0, 0, 0, 0) (-1, -2, -2, -4)"),
        ("P * 2, 3 * P, P / P.w", "(2, 4, 4, 8) (3, 6, 6, 12) (0.25, 0.5, 0.5, 1)"),
        ("P.x, P.y, P.z, P.W, \"\" + P", "1 2 2 4 (1, 2, 2, 4)"),
        ("P == (1, 2, 2, 4), P == (1, 2, 2, 5), (1, 2, 2, 0) == (1, 2, 2)", "true false false"),
        ("dot(P, P), length(P), distance(P, 3 * P), normalize(P)", "25 5 10 (0.2, 0.4, 0.4, 0.8)"),
        (
            "lerp(P, 3 * P, 0.5), sum([P, P]), floor(P / 3)",
            "(2, 4, 4, 8) (2, 4, 4, 8) (0, 0, 0, 1)",
        ),
        ("sort([P, (9, 9, 9, 0)], \"w\")[0], length(P * 1e200)", "(9, 9, 9, 0) 5e200"),
        (
            "perspective(10) * P, translation((5, 6, 7)) * [P, (1, 0, 0, 0)]",
            "(10, 20, 0, 38) [(21, 26, 30, 4), (1, 0, 0, 0)]",
        ),
        ("perspective(2) * (P.x, 0, 2, 1), matrix([P, P, P, P])[3]", "(2, 0, 0, 0) [1, 2, 2, 4]"),
    ] {
        let folded = expression.replace('P', "(1, 2, 2, 4)");
        assert_eq!(printed(&format!("print {folded}")), expected);
        assert_eq!(printed(&format!("let k = 4, P = (1, 2, 2, k); print {expression}")), expected);
    }
    let changed = "let p = (1, 2, 3, 4), q = p; p.w += 1; p.x = 0; let x, y, z, w = p";
    assert_eq!(printed(&format!("{changed}; print p, q, w")), "(0, 2, 3, 5) (1, 2, 3, 4) 5");
}

#[test]
fn a_homogeneous_point_is_refused_where_its_w_would_be_lost() {
    for statement in [
        "point p",
        "polygon [p, p, p]",
        "print pixel(p)",
        "print cross(p, p)",
        "print translation(p)",
        "print scaling(p)",
        "print rotation(9, p)",
        "print rotation(9, \"w\")",
        "print rotation(9) * p",
        "print p + (1, 2, 3)",
        "print dot((1, 2, 3), p)",
        "print lerp(p, (1, 2), 0.5)",
        "print sum([(1, 2, 3), p])",
        "let x, y, z = p",
        "let q = (1, 2, 3); q.w = 1",
        "print scaling((1e300, 1, 1)) * (p * 1e300)",
    ] {
        assert!(error_of(&format!("let p = (1, 2, 3, 4)\n{statement}")).contains("test.scan:2:"));
    }
}

#[test]
fn a_field_named_w_of_a_record_is_not_a_coordinate() {
    let script = "let box = (w: 3, W: 4, h: 5); box.w += 1; box.W *= 2
        for it in [box, (0, 0, 0, 7)] { print it.w, it.W }";
    assert_eq!(printed(script), "4 8\n7 7");
}

#[test]
fn a_scaled_colour_is_rounded_and_clamped_and_keeps_its_alpha() {
    let script = "let c = #0165ff80; print c * 0.5, 2 * c, c * -1, c * 1e308; c *= 0; print c";
    assert_eq!(printed(script), "#01338080 #02caff80 #00000080 #ffffff80\n#00000080");
    assert_eq!(printed("clear #f80 * 0.5; print pixel((0, 0)), 0.5 * red"), "#804400 #800000");
    assert!(error_of("print pixel((-1, 0)) * 2").contains("c != none"));
}

const SHEET: &str = r###"let sheet = sprite(["#..#", ".##.", "##.."], "#", black)"###;

#[test]
fn a_slice_of_an_image_is_the_same_under_every_origin_and_order_of_corners() {
    for (origin, top_left) in
        [("topleft", "(0, 0)"), ("bottomleft", "(0, 1)"), ("center", "(-1, 1)")]
    {
        for corners in ["(1, 1), (3, 2)", "(3, 2), (1, 1)", "(1, 2), (3, 1)", "(3.4, 0.5), (1, 2)"]
        {
            let script = format!(
                "canvas 3, 2 origin {origin}; {SHEET}; image {top_left}, slice(sheet, {corners})"
            );
            assert_eq!(art(&render(&script)), ["##.", "#.."], "{script}");
        }
    }
    let ends = "print slice(sheet, (0, 0), (3, 2)) == sheet, slice(sheet, (3, 2), (3, 2))";
    assert_eq!(printed(&format!("{SHEET}; {ends}")), "true image(1×1)");
    for corner in ["(4, 0)", "(0, 3)", "(-1, 0)", "(0, -0.6)", "(1e300, 0)"] {
        let error = error_of(&format!("{SHEET}; print slice(sheet, (1, 1), {corner})"));
        assert!(error.contains("is outside the image") && error.contains("(3, 2)"), "{error}");
    }
}

#[test]
fn a_scripts_own_read_number_and_slice_hide_the_built_in_ones_without_a_warning() {
    let script = "def read(x) { point (x, 1) }; def number(s) { return s + 1 }
        def slice(a, b, c) { return a }; let w = 8
        read(number(2)); number(3)
        let half = w // number(2)
        let read = 1, number = 2; assert number(read + number) == 4 and slice(7, 0, 0) == 7";
    let compiled = scanlang::Script::compile(scanlang::Source::new("", script)).unwrap();
    assert_eq!([compiled.warnings(), &try_render(script).unwrap().warnings].concat(), []);
}

#[test]
fn handing_a_field_or_an_item_to_a_function_changes_no_result() {
    let start = "def push(list, item) { list += [item]; return list }
        def spy(list) { list += [len(m.xs)]; return list }
        def both(list, whole) { list += [len(whole.xs)]; return list }
        def next() { i += 1; return 7 }
        let m = (xs: [1] * 99, ys: [2]), rows = [[1] * 99, [2]], i = 0; m.ys += [3]; rows[1] += [3]";
    for (change, expected) in [
        ("let old = m; m.xs = push(m.xs, 5); print len(old.xs), len(m.xs)", "99 100"),
        ("let old = m.xs; m.xs = push(m.xs, 5); print len(old), len(m.xs)", "99 100"),
        ("m.xs = spy(m.xs); m.xs = both(m.xs, m); print m.xs[99], m.xs[100]", "99 100"),
        ("m.xs = push(m.xs, len(m.xs)); print m.xs[99]", "99"),
        ("m.ys = push(m.xs, 5); print len(m.xs), len(m.ys)", "99 100"),
        ("m.xs += push(m.xs, 5); print len(m.xs)", "199"),
        ("rows[i] = push(rows[i], next()); print len(rows[0]), rows[1]", "100 [2, 3]"),
    ] {
        assert_eq!(printed(&format!("{start}\n{change}")), expected, "{change}");
    }
    let error = error_of(&format!("{start}\nrows[\"a\" + i] = push(rows[0], 1)"));
    assert!(error.contains("the index is \"a0\""), "{error}");
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_matrix_times_a_homogeneous_point_is_the_plain_product(
        rows in uniform4(uniform4(-9..=9)),
        p in uniform4(-9..=9),
    ) {
        let [x, y, z, w]: [i32; 4] = rows.map(|row| row.iter().zip(p).map(|(a, b)| a * b).sum());
        let script = format!("print matrix({rows:?}) * {:?}", <(i32, i32, i32, i32)>::from(p));
        prop_assert_eq!(printed(&script), format!("({x}, {y}, {z}, {w})"));
    }
}
