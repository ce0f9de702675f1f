//! A script means the same however long it is, and however it is spaced.

use proptest::prelude::*;
use proptest::sample::select;
use scanlang::{Picture, RenderOptions, Script, Source};

use super::printed;
use crate::support::{seeded, try_render};

/// The picture and what is printed, or `None` after a mistake.
fn effect(lines: &str) -> Option<(Picture, Vec<String>)> {
    let names = "canvas 24, 24; let to = (20, 3); let n = 4; def arc(x, y) { print x, y }";
    let script = Script::compile(Source::new("", format!("{names}\n{lines}"))).ok()?;
    let mut printed = Vec::new();
    let frame = script.render(&RenderOptions::default(), |text| printed.push(text.to_owned()));
    Some((frame.ok()?.picture, printed))
}

/// Laid out as the grammar's fast paths want, or nearly.
fn plain_line() -> impl Strategy<Value = String> {
    let start = select(
        &[
            "line (-1,2.) to (9, 7)",
            "line (3, 3) to to",
            "circle (12, 9.5) radius 6.5",
            "triangle (1, 9), (9, 9), (5, 20)",
            "point (-0, 007)",
            "arc (1, -2)",
            "polygon [(1, 9), (9,9), (-5, 20.5)]",
            "bspline [(1, 9), (9, 9), (5, 20), (0, 0)]",
            "bezier [(1, 9), (9, 9)][0]",
            "point [(1, 9)]",
            "fill (5, 5)",
            "to (1, 1)",
            "text (1, 2), \"a\\\"#B\" size 12 valign top",
            "text (9, 2), n align right",
            "text (1, 2), not",
            "text (1, 2), \"a\" + \"b\"",
            "image (1, 2), n",
            "size (1, 2)",
        ][..],
    );
    let sound =
        select(&[" color red", " color #0f08", " width 2", " width n", " antialias on"][..]);
    let odd = select(
        &[
            " color not",
            " width not\ntrue",
            " width 1e0",
            " width 2.",
            " width 2 +\n1",
            " width -1",
            " color #fade #note",
            " color # note",
            " width n\n(1)",
            " widths 2",
            " width and",
            " to (1, 1)",
        ][..],
    );
    let clauses = prop::collection::vec(prop_oneof![4 => sound, 1 => odd], 0..3);
    (start, clauses, select(&["\n", "\r\n", "\r"][..]))
        .prop_map(|(start, clauses, end)| format!("{start}{}{end}", clauses.concat()))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_fast_paths_of_the_grammar_agree_with_its_general_rules(lines in prop::collection::vec(plain_line(), 1..3)) {
        let plain = lines.concat();
        let spaced = plain.replace(' ', "  ").replace('(', "( ");
        prop_assert!(effect(&plain) == effect(&spaced), "{plain}");
    }
}

#[test]
fn a_trailing_not_continues_a_plain_line() {
    for script in ["point (1, 1) color not\ntrue\n", "point (1, 1) color  not\ntrue\n"] {
        let report = try_render(script).unwrap_err();
        let messages = Vec::from_iter(report.diagnostics().iter().map(|it| it.message()));
        assert_eq!(messages, ["`color` must be a colour"]);
    }
}

#[test]
fn a_comment_after_else_does_not_split_an_if_between_batches() {
    let unit = "if false {\n} else // or {}\nif true { n += 1 }\n";
    assert_eq!(printed(&format!("let n = 0\n{}print n", unit.repeat(3000))), "3000");
}

#[test]
fn a_long_script_reads_the_same_wherever_it_is_cut() {
    let unit = "if n < 0 { n = 0 }\nelse\nif true\n{ n += 1 +\nlen([\nn]) }\n/* n = 0\nn = 0 */ n -= 1 #(\n";
    assert_eq!(printed(&format!("let n = 0\n{}print n", unit.repeat(3000))), "3000");
}

#[test]
fn functions_and_mistakes_are_found_among_thousands_of_plain_lines() {
    let lines = "point (1, 1) color #fade\n".repeat(2000);
    let carried_on =
        "point (1, 1) color rgb(\n0, 0, 0)\npoint (1, 1) #note(\npolyline (1, 1), #\n(2, 2)\n";
    assert_eq!(
        printed(&format!("f()\n{lines}{carried_on}{lines}def f() {{ print 1 }}\n{lines}")),
        "1"
    );
    let report = try_render(&format!(
        "{lines}point (1 1)\n{lines}line (0, 0\n{lines}point (1, 1) color gren\n{lines}"
    ))
    .unwrap_err();
    let line = |mistake: &scanlang::Diagnostic| {
        report.script().position(mistake.range().unwrap().start).line
    };
    assert_eq!(report.diagnostics().iter().map(line).collect::<Vec<_>>(), [2001, 4002, 6003]);
}
