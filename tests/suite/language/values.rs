//! Bits, choices, several values, records, and the helpers on lists, strings and colours.

use proptest::prelude::*;
use scanlang::{Script, Source};

use super::printed;
use crate::support::{seeded, try_render};

#[test]
fn xor_may_be_the_first_value_of_a_variable() {
    assert_eq!(printed("let code = xor(6, 3); print code"), "5");
}

#[test]
fn values_agree_with_and_without_constant_folding() {
    for (expression, expected) in [
        ("A & B, A | 8, xor(A, B), ~A, A << B, A >> 1", "2 15 5 -8 28 3"),
        ("-A & 0xFF, -A >> 1, -A | B, ~-A, -A >> 999, 0 << A * 99", "249 -4 -5 6 -1 0"),
        ("0xff + 0Xc, 0b1000 * B, 0x1e+B", "267 16 32"),
        ("A & B != 0, 8 | A & B, 1 << B + 1, A & 1 << B, ~B ^ 2, ~B * 2", "true 10 8 4 -5 -6"),
        ("B << 52 == 2 ^ 53, -B << 52 >> 53, (B ^ 53 - 1) & 0xFFFFFFFFF", "true -1 68719476735"),
        ("int(A / B), int(-A / B), int(-B / A), int((A / B, -A / B))", "3 -3 0 (3, -3)"),
        ("A > B ? 1 : 2, A < B ? 1 : A == 7 ? 2 : 3, true ? A < B ? 1 : 2 : 3", "1 2 2"),
        (
            "false or A > B ? A + 1 : B + 1, B == 2 ? #f00 : #00f, A > B ? 0 : A / (B - 2)",
            "8 #ff0000 0",
        ),
        (
            "(x: A, next: (to: [B, \"s\"])), (x: A).x, (X: A, x: B).X",
            "(x: 7, next: (to: [2, \"s\"])) 7 7",
        ),
        (
            "(x: A, y: B) == (y: 2, x: 7), (x: A) == (x: B), (x: A) == (y: A), (x: A, y: B) == (A, B)",
            "true false false false",
        ),
        ("[0] * B, B * [A, 1], [A] * 0, [] * 1e300", "[0, 0] [7, 1, 7, 1] [] []"),
        (
            "sort([A, -1, B, 10]), sort([\"b\", \"Z\", \"a\" + A]), sort([])",
            "[-1, 2, 7, 10] [\"Z\", \"a7\", \"b\"] []",
        ),
        (
            "sort([(A, 1), (B, 1), (9, 0)], \"y\"), sort([(n: A), (n: B)], \"n\")",
            "[(9, 0), (7, 1), (2, 1)] [(n: 2), (n: 7)]",
        ),
        (
            "reverse([A, B]), reverse(\"añ\" + A), sum([A, B]), sum([]), sum([(A, B), (1, 1)])",
            "[2, 7] 7ña 9 0 (8, 3)",
        ),
        (
            "slice([4, 5, 6, A], 1, B), slice(\"añb☃\", B, 3), slice([A], 1, 0), slice([A], 0, -1)",
            "[5, 6] b☃ [] []",
        ),
        (
            "\"añb\"[B], replace(\"aaa\" + A, \"aa\", \"b\"), split(\",a,\" + B, \",\"), split(\"ñ\" + A, \"\")",
            "b ba7 [\"\", \"a\", \"2\"] [\"ñ\", \"7\"]",
        ),
        ("split(\"\", \"\" + A), split(\"\", \"\")", "[\"\"] []"),
        (
            "fixed(A * 3, 1), fixed(B / 3, B), fixed(-B / 1000, 1), fixed(B + 0.5, 0)",
            "21.0 0.67 0.0 2",
        ),
        (
            "pad(A, B, \"0\"), pad(-A, 3, \"0\"), pad(\"ñ\", B) + \"|\", pad(A * 100, B), pad(A, 3, \"·\")",
            "07 -07  ñ| 700 ··7",
        ),
        (
            "rgb(A, B, 9).r, rgb(A, B, 9).G, rgb(A, B, 9).b, red.a, rgba(#f008, 1 / B)",
            "7 2 9 1 #ff000080",
        ),
    ] {
        let constant = expression.replace('A', "7").replace('B', "2");
        assert_eq!(printed(&format!("print {constant}")), expected, "{constant}");
        assert_eq!(
            printed(&format!("let A = 7, B = 2; print {expression}")),
            expected,
            "{expression}"
        );
    }
}

#[test]
fn statements_declare_unpack_and_assign_values() {
    for (script, expected) in [
        ("let n = 13; n %= 8; n |= 8; n &= ~1; n <<= 2; n >>= 1; print n", "24"),
        ("let xs = [1]; xs[0] <<= 3; xs[0] |= 1; xs *= 2; print xs", "[9, 9]"),
        ("def f(n) { print n; return n }; print f(0) > 0 ? f(1) : f(2)", "0\n2\n2"),
        ("let x = 1; x = x > 0 ? x + 1 : x; x += x > 1 ?\n 10 :\n 20; print x", "12"),
        ("let x = 1, y = x + 1, p, q = y, x, z = 5; print x, y, p, q, z", "1 2 2 1 5"),
        ("let a = 1, b = 2; a, b = b, a + b; print a, b", "2 3"),
        (
            "let a = 1, b = 2; if true { let a, b = b, a; print a, b }; let a, b = b, a; print a, b",
            "2 1\n2 1",
        ),
        (
            "let xs = [1, 2], p = (3, 4); xs[0], xs[1], p.y = xs[1], p.y, xs[0]; print xs, p",
            "[2, 4] (3, 1)",
        ),
        ("let i = 0, xs = [0, 0]; i, xs[i] = 1, 9; print xs", "[0, 9]"),
        (
            "def f() { return 1, (2, 3) }; let n, p = f(); let x, y = p; print f(), n, x, y",
            "[1, (2, 3)] 1 2 3",
        ),
        ("let xs = 1, 2; let _, _, z = xs + [3]; print xs, z", "[1, 2] 3"),
        ("for x, y in [(1, 2), [3, 4]] { if x == 1 { continue }; print y, x }", "4 3"),
        ("for c in \"añ☃\" { print c + c }", "aa\nññ\n☃☃"),
        (
            "let a = (n: [1]), b = a; b.n[0] += 1; b.n += [pop(a.n)]; print a, b",
            "(n: []) (n: [2, 1])",
        ),
        ("def f(r) { r.n = 2; return r }; let a = (n: 1); print f(a), a", "(n: 2) (n: 1)"),
        ("let rows = [[0] * 2] * 2; rows[0][1] = 5; print rows", "[[0, 5], [0, 0]]"),
        ("let c = red; c.g += 136; c.b = 999; c.a = 0.5; print c", "#ff88ff80"),
        ("let r = (\n  x: 1, // first\n  y: 2,\n); print r", "(x: 1, y: 2)"),
        ("let r = (é: 1); print r.é", "1"),
        (
            "def sort(x) { return 1 }; def int(x) { return 2 }; def xor(a, b) { return 3 }; print sort(0), int(0), xor(0, 0)",
            "1 2 3",
        ),
        (
            "let sum = 1, pad = 2, group = 3; group, sum = sum, group; print sum([sum, pad]), group",
            "5 1",
        ),
    ] {
        assert_eq!(printed(script), expected, "{script}");
    }
}

#[test]
fn a_wrong_value_is_an_error_at_compile_time_and_at_run_time() {
    for expression in [
        "A / 2 & 1",
        "A | true",
        "~(A / 2)",
        "A << -1",
        "A << 51",
        "A << 64",
        "~(2 ^ 53 + A - 7)",
        "A * 1e16 & 1",
        "xor(A, red)",
        "[0] * -A",
        "[0] * (A / 2)",
        "sort([A, \"a\"])",
        "sort([(n: A)], \"m\")",
        "sum([A, (1, 1)])",
        "slice([A], 0, 1)",
        "slice([A, A], 1, -1)",
        "\"ab\"[A]",
        "replace(\"a\" + A, \"\", \"b\")",
        "split(A, \"\")",
        "fixed(A, 1e12)",
        "pad(A, -1)",
        "pad(A, 2, \"ab\")",
        "rgba(none, A)",
        "rgb(A, 0, 0).x",
        "(n: A).x",
        "(A ? 1 : 2)",
    ] {
        let constant = format!("print {}", expression.replace('A', "7"));
        assert!(Script::compile(Source::new("", &constant)).is_err(), "{constant}");
        assert!(try_render(&format!("let A = 7; print {expression}")).is_err(), "{expression}");
    }
}

/// Each of these would pass the time limit if an iteration took time in proportion to the whole.
#[test]
fn items_and_fields_are_accessed_in_constant_time() {
    let text = "let s = \"ñb\"; for i in 1 to 16 { s += s }; let n = 0";
    let both_ends = "for i in 0 to len(s) - 1 { if s[i] != s[len(s) - 1 - i] { n += 1 } }";
    assert_eq!(
        printed(&format!("{text}; {both_ends}; for c in s {{ n += len(c) }}; print n")),
        "262144"
    );
    let balls = "let balls = [(speed: 0, trail: [0] * 1e5)] * 1e5";
    let turn = "balls[i].speed += 1; balls[0].trail[i] = balls[0].speed";
    assert_eq!(
        printed(&format!("{balls}; for i in 0 to 99999 {{ {turn} }}; print sum(balls[0].trail)")),
        "100000"
    );
}

/// Each script would pass the time limit if an iteration copied its list or string.
#[test]
fn lists_and_strings_are_not_copied_in_the_usual_idioms() {
    let start = "let xs = [0] * 1e5, s = \"a\", g = [xs], r = (list: xs), n = 0
        def size() { return len(xs) }
        def with(list, item) { return list + [item] }
        def put(list, at) { list[at] = 1; return list }
        def pass(list, at) { return put(list, at) }
        def both(list, at) { list = put(list, at); return list, at }
        def first(list) { for item in list { return item } }";
    for turn in [
        "xs += [i]; n = pop(xs)",
        "xs = with(xs, i); n = size()",
        "xs = pass(xs, i)",
        "xs, n = both(xs, i)",
        "xs[i] = first(xs)",
        "g[0][i] = g[0][i + 1]",
        "r.list[i] = len(r.list)",
        "g[0][i] = 1; let row = g[0]; if i > 0 { continue }",
        "s = s + (i < 23 ? s : s[i])",
    ] {
        assert_eq!(printed(&format!("{start}; for i in 0 to 29999 {{ {turn} }}; print 1")), "1");
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn bitwise_operators_match_those_of_integers(a in -99_999..99_999_i64, b in -99_999..99_999_i64, n in 0..20_u8) {
        let expected = format!("{} {}", (a & b) | (!a << n), if a < b { (a ^ b) >> n } else { b });
        let turn = format!("a, b = a & b | ~a << {n}, a < b ? xor(a, b) >> {n} : b");
        // Only a script with a loop takes the threaded handlers.
        for statement in [format!("for i in 1 to 1 {{ {turn} }}"), turn] {
            let script = format!("let a = {a}, b = {b}; {statement}; print a, b");
            prop_assert_eq!(&printed(&script), &expected);
        }
    }

    #[test]
    fn sorting_is_stable(keys in prop::collection::vec(0..5_u8, 0..40)) {
        let mut records: Vec<_> = keys.into_iter().zip(0..).collect();
        let written = |records: &[(u8, u8)]| {
            let each = records.iter().map(|(key, at)| format!("(key: {key}, at: {at})"));
            format!("[{}]", each.collect::<Vec<_>>().join(", "))
        };
        let sorted = printed(&format!("print sort({}, \"key\")", written(&records)));
        records.sort_by_key(|&(key, _)| key);
        prop_assert_eq!(sorted, written(&records));
    }

    #[test]
    fn a_growing_string_is_indexed_by_character(text in "[añ☃𝄞]{1,99}") {
        let copy = "let s = \"\", t = \"\"; for c in text { s += c; t += s[len(s) - 1] }";
        let script = format!("let text = \"{text}\"; {copy}; print t + slice(s, 1, len(s) - 1)");
        prop_assert_eq!(printed(&script), text.chars().chain(text.chars().skip(1)).collect::<String>());
    }
}
