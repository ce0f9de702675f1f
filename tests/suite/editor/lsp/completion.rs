//! What is offered at the cursor, `|`.

use serde_json::Value;

use super::{at_cursors, range};

fn labels(items: &Value) -> Vec<&str> {
    items.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap()).collect()
}

#[test]
fn exactly_the_clauses_and_choices_that_fit_are_offered() {
    let cases = [
        ("point (1, 2) |", "color width antialias mode snap"),
        ("point (1, 2) COLOUR red wi| snap floor", "width antialias mode"),
        ("let color = 1\npoint (color, 2) width color + 1 |", "color antialias mode snap"),
        ("group { rotate 30 a| }", "around"),
        ("reflect (0,\n  0) |", "to"),
        ("snap |", "round floor away truncate off"),
        ("canvas 9, 9 origin |", "topleft bottomleft center"),
        ("line (0, 0) to (9, 9) using d|", "bresenham midpoint dda direct wu"),
        ("let m = \"dda\"\nbezier [] using |", "casteljau dda m"),
        ("print (1\ncap |", "butt round square"),
        (
            "font stroke color red width 2 cap butt join round dash solid |",
            "antialias mode snap direction size",
        ),
        ("param n = 3 |", "from to step in"),
        ("param n = 3 from 0 s|", "from to step in"),
        ("keep ra|", ""),
        ("param ra|", ""),
        ("for i |", "in"),
        ("for i in 1 |", "to"),
        ("for i in 1 to 9 s|", "step"),
        ("if true { } else |", "if"),
        ("if 1 < 2 |", "and or"),
        ("print canvas.|", "width height"),
        ("let p = (1, 2)\nprint p.|", "x y"),
        ("let p = (1, 2, 3)\nprint p.|", "x y z"),
        ("let c = gold\nprint c.|", "r g b a"),
        ("let ball = (x: 1, Speed: 2)\nball.|", "x Speed"),
        ("def f(b) { print b[0].| }\nf([(speed: 2)])", "speed x y z w r g b a"),
        ("let x = 1, ra| = 2", ""),
        ("print (x: 1, s|", ""),
        ("let ra|", ""),
        ("def f(a, |", ""),
        ("// ci|", ""),
        ("print \"ci|", ""),
        ("color #f|", ""),
        ("width 1|", ""),
    ];
    let results = at_cursors("completion", cases.map(|case| case.0));
    for ((script, expected), items) in cases.iter().zip(&results) {
        assert_eq!(labels(items).join(" "), *expected, "{script}");
    }
}

#[test]
fn statements_values_and_own_names_are_offered_where_they_fit() {
    let cases = [
        ("|", "circle let for", "red sin else radius and"),
        ("def tree(n) { }\nlet n = 1; ci|", "circle tree n", "red"),
        ("keep y = 0\nparam n = 3\n|", "keep param y n", ""),
        ("param n = 3\nkeep y = |", "n sin", "y keep"),
        ("if true { }\nel|", "else ellipse", ""),
        ("let c = red\ncircle (1, 2) radius 3 fill |", "c gold none rgb lerp", "sin pi circle"),
        ("clear |", "navy hsl", "sqrt"),
        ("line (0, 0) (5, 5) color |", "red rgb", "sin frame"),
        ("color rgb(1, |", "sin frame", "circle"),
        ("let r = 1\ncircle (1, 2) radius 2 * |", "r sqrt pi canvas.width", "red rgb true fill"),
        ("let a = 1\nlet b = |\nlet c = 3", "a red sin true not", "b c line"),
        ("let size = 1\nsize = |", "red size", ""),
        ("if true { let gone = 1 }\nprint |", "", "gone"),
        ("if true { let gone = 1 }|", "", "gone"),
        ("def f(a) {\n  for i in 1 to 2 {\n    line (a, |", "a i f", "red"),
        ("def f(a) { print | }\nlet later = 1\ndef g(b) { }", "a later g", "b"),
        ("polygon (1, 2),\n  po|", "polar", "polygon"),
    ];
    let results = at_cursors("completion", cases.map(|case| case.0));
    for ((script, wanted, unwanted), items) in cases.iter().zip(&results) {
        let labels = labels(items);
        wanted.split_whitespace().for_each(|it| assert!(labels.contains(&it), "{it}: {script}"));
        unwanted.split_whitespace().for_each(|it| assert!(!labels.contains(&it), "{it}: {script}"));
    }
}

#[test]
fn a_completion_replaces_the_whole_word_and_a_declared_name_shadows_a_built_in_one() {
    let results = at_cursors("completion", ["let red = 1\r\nprint \"😀\", r|e"]);
    let items = results[0].as_array().unwrap().iter().filter(|item| item["label"] == "red");
    let [item] = items.collect::<Vec<_>>()[..] else { panic!("{}", results[0]) };
    assert_eq!(item["detail"], "let red = 1");
    assert_eq!(item["textEdit"]["range"], range(1, 12, 14));
}
