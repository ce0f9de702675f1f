use super::*;
use crate::lang::source::Source;
use Correctness::{Imprecise, Missing, Right, Wrong};

const LINE: &str = "line (1, 1) to (6, 5)";
const POLYGON: &str = "polygon (1, 1), (6, 2), (3, 5) fill red color none";
const COHEN: &str = "print cohen_sutherland((0, 3), (12, 9), (2, 2), (8, 8))";
const LIANG: &str = "print liang_barsky((0, 3), (12, 9), (2, 2), (8, 8))";
const HODGMAN: &str = "print sutherland_hodgman([(0, 3), (12, 9), (5, 0)], (2, 2), (8, 8))";
const FILL: &str = "canvas 8, 6\nrect (1, 1) to (5, 4)\nfill (3, 2) color red using recursive";
const TRANSFORM: &str = "rotate 90\ntranslate (2, 1)\npolygon (1, 1), (3, -1), (2, 2)";
const ELLIPSE: &str = "ellipse (9, 9) radius (4, 3)";

fn try_worksheet(text: &str) -> Result<Worksheet, Report> {
    Script::compile(Source::new("question", text))?.worksheet(&RenderOptions::default())
}

fn worksheet(text: &str) -> Worksheet {
    try_worksheet(text).unwrap_or_else(|report| panic!("{text}\n{}", report.to_text(false)))
}

fn blank(text: &str, label: &str) -> Blank {
    let blanks = worksheet(text).blanks;
    let labels: Vec<_> = blanks.iter().map(|it| it.label.clone()).collect();
    blanks.into_iter().find(|it| it.label == label).unwrap_or_else(|| panic!("{label}: {labels:?}"))
}

#[track_caller]
fn assert_checks(blank: &Blank, expected: Correctness, texts: &[&str]) {
    for typed in texts {
        assert_eq!(blank.check(typed), expected, "{typed:?} for {:?}", blank.answer);
    }
}

#[test]
fn a_question_asks_for_the_starting_values_and_every_cell_but_the_row_names() {
    let Worksheet { listing, tasks, blanks } = worksheet("let b = (4, 2)\nline (1, 1) to b");
    let answers: Vec<_> = blanks.iter().map(|it| &*it.answer).collect();
    assert_eq!(answers.join("|"), "3|1|-1|2|-4|1|1|-1|1|x+1|2|1|1|-3|x+1, y+1|3|2|-3|-1|x+1|4|2");
    assert_eq!(tasks[0].title.to_string(), "line (1, 1) to (4, 2)");
    assert!(listing.is_empty());
    assert_eq!(tasks[0].empty_grid.matches("<rect").count(), 0);
    assert_eq!(tasks[0].solved_grid.matches("<rect").count(), 4);
}

#[test]
fn a_number_is_accepted_as_students_type_it() {
    let minus_one = blank("line (1, 1) to (6, 3)", "p₀");
    assert_checks(
        &minus_one,
        Right,
        &["-1", " − 1 ", "–1", "-1.0", "(-1)", "p0 = 4 - 5 = -1", "－１"],
    );
    assert_checks(&minus_one, Wrong, &["1", "--1", "-1 2", "-1?", "-", "-1/0", "one", "-1.1"]);
    assert_checks(&minus_one, Missing, &["", " \t"]);
    let half = blank("line (0, 0) to (4, 2) using dda", "y increment");
    assert_checks(&half, Right, &["0.5", ".5", "1/2", "2 / 4", "+0.50", "0,5", "½"]);
    assert_checks(&half, Wrong, &["1", "0", "5", "0 5", "-1/2"]);
    let region_2 = blank(ELLIPSE, "Region 2 p₀");
    assert_checks(&region_2, Right, &["38.25", "153/4", "38 1/4", "38¼"]);
    assert_checks(&region_2, Wrong, &["38", "38 3/4"]);
}

#[test]
fn a_decimal_needs_two_places() {
    let two_thirds = blank(LIANG, "t (side = right)");
    assert_checks(&two_thirds, Right, &["2/3", "0.67", "0.66", "0.667", ".6666", "0.66666667"]);
    assert_checks(&two_thirds, Imprecise, &["0.7", "0.68", "0.670"]);
    assert_checks(&two_thirds, Wrong, &["1", "0.6"]);
    assert_checks(&blank(LIANG, "t₂ (side = left)"), Imprecise, &["0.99", "1.01"]);
}

#[test]
fn points_keep_their_order_unless_it_has_no_meaning() {
    let point = blank(COHEN, "a (row 2)");
    assert_checks(&point, Right, &["(2,4)", "2, 4", "2 4", "[2; 4]", "x=2, y=4", "a = (2, 4)"]);
    assert_checks(&point, Wrong, &["(4, 2)", "24", "2.4", "2", "(2, 4, 0)"]);
    let polygon = blank(HODGMAN, "polygon (side = left)");
    assert_checks(&polygon, Right, &["(12,9),(5,0),(2,9/5),(2,4)", "(2;4) (12;9) (5;0) (2;1,8)"]);
    assert_checks(&polygon, Wrong, &["(12,9) (2,4) (5,0) (2,1.8)", "4 12 9 5 0 2 1.8 2"]);
    let mirrors = blank(ELLIPSE, "mirrors (row 1)");
    assert!(mirrors.is_optional);
    assert_checks(&mirrors, Right, &["(9, 6) and (9, 12)", "(9,12) (9,12) (9,6) (9,6)"]);
    assert_checks(&mirrors, Wrong, &["(9, 6) (9, 6)", "(6, 9) (12, 9)", "(9,6) (9,12) (9,9)"]);
}

#[test]
fn a_segment_may_be_typed_with_to() {
    let ends = blank(LIANG, "ends (side = top)");
    assert_checks(&ends, Right, &["(2,4) to (8,7)", "(2, 4) (8, 7)"]);
    assert_checks(&ends, Wrong, &["(8,7) to (2,4)", "(2,4) to"]);
}

#[test]
fn a_loop_asks_for_the_pixels_of_every_iteration_as_a_run_or_one_by_one() {
    let points: String = (2..=6).map(|x| format!("point ({x}, y)\n")).collect();
    let text = &format!("for y in 0 to 1 {{ if y > 0 {{ {points} }} }}");
    let nothing = blank(text, "pixels (row 1)");
    assert_checks(&nothing, Right, &["", "none"]);
    assert_checks(&nothing, Wrong, &["(2, 0)"]);
    let run = blank(text, "pixels (row 2)");
    assert_checks(&run, Right, &["(2 to 6, 1)", "(2,1) (3,1) (4,1) (5,1) (6,1)"]);
    assert_checks(&run, Wrong, &["(2 to 5, 1)", "(2,1) (6,1)", "(-2147483648 to 2147483647, 1)"]);
}

#[test]
fn words_codes_and_spans_are_accepted_as_students_type_them() {
    assert_checks(&blank(ELLIPSE, "choice (k = 2)"), Right, &["se", " SE"]);
    assert_checks(&blank(ELLIPSE, "choice (k = 2)"), Wrong, &["S", "E"]);
    assert_checks(&blank(LINE, "choice (k = 0)"), Right, &["X+1 Y+1"]);
    assert_checks(&blank(COHEN, "code b (row 1)"), Right, &["1010", "1 0 1 0"]);
    assert_checks(&blank(COHEN, "code b (row 1)"), Wrong, &["0101", "10"]);
    assert_checks(&blank(POLYGON, "active edges (y = 2)"), Right, &["E2, E3"]);
    let span = blank(POLYGON, "spans (y = 2)");
    assert_checks(&span, Right, &["2 to 5", "2-5", "2 – 5", "2..5", "[2, 5]", "2,3,4,5"]);
    assert_checks(&span, Wrong, &["2 to 6", "5 to 2", "2", "2 to", "none", "2, 3, 5"]);
    assert_checks(&blank(POLYGON, "spans (y = 4)"), Right, &["3", "3 to 3"]);
    assert_checks(&blank(POLYGON, "spans (y = 1)"), Right, &["", "None", "—"]);
    assert_checks(&blank(POLYGON, "spans (y = 1)"), Wrong, &["1", "1 to 1"]);
}

#[test]
fn an_explanation_has_the_rule_with_the_numbers_of_its_row() {
    for (text, label, expected) in [
        (LINE, "p₀", "Work out 2dy − dx, where dx = 5 and dy = 4."),
        (LINE, "next p (k = 2)", "p was −1, which is below 0, so the next p is p + 2dy = −1 + 8."),
        (LINE, "next p (k = 0)", "above 0, so the next p is p + 2dy − 2dx = 3 + (−2)."),
        ("line (1, 1) to (4, 6)", "next p (k = 1)", "p + 2dx = −3 + 6."),
        ("line (0, 0) to (4, 2)", "y (k = 0)", "p was 0, which counts as above 0 here"),
        ("line (0, 0) to (4, 2) using midpoint", "y (k = 0)", "which counts as below 0 here"),
        ("line (0, 3) to (5, 1) using dda", "real y (k = 2)", "row above: 2.6 + (−0.4)."),
        ("circle (0, 0) radius 4", "next p (k = 1)", "p + 2(x − y) + 5 = 0 + 2·(1 − 4) + 5."),
        (ELLIPSE, "next p (k = 2)", "p + 2b²x − 2a²y + b² = 37 + 54 − 64 + 3²."),
        (ELLIPSE, "Region 2 p₀", "3²·(4 + ½)² + 4²·(1 − 1)² − 4²·3²."),
        (ELLIPSE, "p (k = 4)", "Region 2 starts from its own p₀, which is 38.25."),
        (FILL, "move (k = 3)", "The latest pixel that still has an open neighbour is (4, 3)."),
        (POLYGON, "x (Edge table, row 1)", "e3 runs from (3, 5) to (1, 1). Take its x at y = 1."),
        (POLYGON, "crossings (y = 2)", "e3 moves by its inverse slope: 1 + 0.5. e2 is new"),
        (COHEN, "b (row 3)", "where y = 8. Then x = x₁ + (y − y₁)·dx/dy = 0 + (8 − 3)·12/6."),
        (LIANG, "q (side = left)", "q = x₁ − xmin = 0 − 2."),
        ("print liang_barsky((-1, -3), (4, 4), (-2, -4), (8, 8))", "q (side = top)", "8 − (−3)."),
        ("line (1, 2) to (5, 4) using direct", "b", "y₁ − m·x₁ = 2 − 0.5·1."),
        ("koch (0, 0) to (9, 0) depth 1", "to (k = 1)", "becomes four of ⅓ its length"),
        ("ccurve (0, 0) to (8, 0) depth 1", "to (k = 1)", "becomes two of 1/√2 its length"),
        ("print bezier_at([(0, 0), (4, 8), (8, 0)], 0.25)", "weight (i = 2)", "0.25²·(1 − 0.25)⁰."),
        (POLYGON, "spans (y = 2)", "Take them in pairs"),
        ("polygon (1, 1), (6, 2), (3, 5) fill red color none rule nonzero", "spans (y = 2)", "sum"),
        (LIANG, "t₂ (side = top)", "the smaller of 0.6667 and t = 0.8333."),
        (HODGMAN, "polygon (side = left)", "(5, 0) to (0, 3) is in → out, and gives its crossing."),
        (TRANSFORM, "after (Transformed vertices, row 2)", "x is 0·3 + (−1)·(−1) + (−1), and"),
        ("print bezier_at([(0, 0), (4, 8)], 0.25)", "points (level = 1)", "·(0, 0) + 0.25·(4, 8)."),
        ("for x in 1 to 3 { point (x, x * x) }", "pixels (row 2)", "Follow the script by hand."),
    ] {
        let explanation = blank(text, label).explanation;
        assert!(explanation.contains(expected), "{text}, {label}: {explanation}");
    }
}

#[test]
fn every_blank_of_the_textbook_algorithms_has_a_rule_and_accepts_its_own_answer() {
    let mut scripts: Vec<String> = [POLYGON, COHEN, LIANG, HODGMAN, FILL, TRANSFORM, ELLIPSE]
        .into_iter()
        .chain([
            "ellipse (0, 0) radius (9, 1)",
            "ellipse (0, 0) radius (3, 7)",
            "canvas 8, 6\nrect (1, 1) to (5, 4)\nfill (3, 2) color red connect 8",
            "polygon (0, 0), (6, 4), (0, 4), (6, 0) fill red color none rule nonzero",
            "print inside((2, 2), [(0, 0), (6, 1), (3, 5)])",
            "print liang_barsky((0, 9), (12, 9), (2, 2), (8, 8))",
            "print cyrus_beck((0, 3), (12, 9), [(2, 2), (8, 2), (5, 9)])",
            "print midpoint_subdivision((0, 3), (12, 9), (2, 2), (8, 8))",
            "print sutherland_hodgman([(0, 3), (12, 9), (5, 0)], [(2, 2), (8, 2), (5, 9)])",
            "print bezier_at([(0, 0), (4, 8), (8, 0)], 0.25)",
            "print bspline_at([(0, 0), (4, 8), (8, 0), (9, 5), (12, 0)], 0.25)",
            "triangle (0, 0), (3, 0), (0, 3) fill [red, lime, blue] color none",
            "koch (0, 0) to (9, 0) depth 1",
        ])
        .map(str::to_owned)
        .collect();
    for method in ["direct", "dda", "bresenham", "midpoint", "wu"] {
        for end in ["(7, 3)", "(-2, 6)", "(4, -5)", "(-6, -3)"] {
            scripts.push(format!("line (1, 0) to {end} using {method}"));
        }
    }
    for method in ["polynomial", "trigonometric", "dda", "bresenham", "midpoint"] {
        scripts.push(format!("circle (3, -2) radius 6 using {method}"));
    }
    for text in scripts {
        for blank in worksheet(&text).blanks {
            let Blank { label, answer, explanation, .. } = &blank;
            let context = format!("{text}, {label}: {explanation}");
            // A value that a rule names and the table lacks comes out as "none".
            let rule = explanation.replace("“none”", "").replace("gives none", "");
            for fault in ["from your answers above", "none", "NaN", "{", "}"] {
                assert!(!rule.contains(fault), "{context}");
            }
            assert_eq!(blank.check(answer), Right, "{context}");
            assert_eq!(blank.check("77.7"), Wrong, "{context}");
            assert!(
                blank.choices().is_empty() || blank.choices().contains(&&**answer),
                "{context}"
            );
        }
    }
}

/// Works out a sum of products, such as "3² − 2·(1 − 4)". It stops at a closing bracket.
fn value_of(rest: &mut std::iter::Peekable<std::str::Chars<'_>>) -> Option<f64> {
    let (mut sum, mut term, mut operator) = (0.0, 0.0, '+');
    loop {
        let sign = if rest.next_if_eq(&'−').is_some() { -1.0 } else { 1.0 };
        let mut factor = if rest.next_if_eq(&'(').is_some() {
            value_of(rest)?
        } else {
            let digits =
                std::iter::from_fn(|| rest.next_if(|&it| it.is_ascii_digit() || it == '.'));
            digits.collect::<String>().parse().ok()?
        };
        if rest.next_if_eq(&'²').is_some() {
            factor *= factor;
        }
        factor *= sign;
        match operator {
            '+' => (sum, term) = (sum + term, factor),
            '−' => (sum, term) = (sum + term, -factor),
            '·' => term *= factor,
            '/' => term /= factor,
            _ => return None,
        }
        match rest.next() {
            None | Some(')') => return Some(sum + term),
            Some(next) => operator = next,
        }
    }
}

#[test]
fn the_sum_in_an_explanation_gives_its_cell_in_every_octant_and_region() {
    let mut scripts = Vec::new();
    for (x, y) in (-3..=3).flat_map(|x| (-3..=3).map(move |y| (x, y))) {
        for method in ["direct", "dda", "bresenham", "midpoint", "wu"] {
            scripts.push(format!("line (1, -1) to ({x}, {y}) using {method}"));
        }
        scripts.push(format!("ellipse (0, 0) radius ({}, {})", x + 4, y + 4));
        scripts.push(format!("print liang_barsky(({x}, {y}), (2, -3), (-2, -1), (1, 2))"));
    }
    for method in ["dda", "bresenham", "midpoint"] {
        scripts.extend((1..=9).map(|r| format!("circle (0, 0) radius {r} using {method}")));
    }
    let mut count = 0;
    for text in scripts {
        for Blank { label, answer, explanation, .. } in worksheet(&text).blanks {
            let sum = explanation.rsplit(['=', ':']).next().unwrap().split(". ").next().unwrap();
            let sum = sum.trim_end_matches('.').replace(' ', "").replace('½', "0.5");
            let has_sum = sum.chars().skip(1).any(|it| "+−·/".contains(it));
            if let Some(value) = value_of(&mut sum.chars().peekable()).filter(|_| has_sum) {
                let error = (value - answer.parse::<f64>().unwrap()).abs();
                assert!(error < 0.001, "{text}, {label} is {answer}: {explanation}");
                count += 1;
            }
        }
    }
    assert!(count > 3000, "{count}");
}

#[test]
fn what_is_drawn_before_a_fill_is_given_as_its_picture() {
    let Worksheet { tasks, .. } = worksheet(FILL);
    let [task] = &tasks[..] else { panic!("{tasks:?}") };
    assert!(task.is_fill);
    // The border of a 5 by 4 rectangle, and then the 3 by 2 pixels inside it.
    assert_eq!(task.empty_grid.matches("<rect").count(), 14);
    assert_eq!(task.solved_grid.matches("<rect").count(), 14 + 6);
}

#[test]
fn a_transformed_shape_is_asked_as_far_as_its_vertices_and_has_its_script_listed() {
    let Worksheet { listing, blanks, .. } = worksheet(&("\n".repeat(2000) + TRANSFORM));
    let answers: Vec<_> = blanks.iter().map(|it| &*it.answer).collect();
    assert_eq!(answers.join(" "), "0 -1 -1 1 0 2 0 0 1 (-2, 3) (0, 5) (-3, 4)");
    assert_eq!(listing.join("\n"), TRANSFORM);
}

#[test]
fn a_loop_that_paints_nothing_is_a_question_too() {
    let text = "let sum = 0\nfor i in 1 to 3 { sum = sum + i }";
    assert_eq!(blank(text, "sum (row 3)").answer, "3");
}

#[test]
fn a_question_with_no_cells_or_too_many_is_refused() {
    for (text, expected) in [
        ("print 1", "has no table to fill in"),
        ("line (0, 0) to (300, 1)", "too large"),
        ("while true { line (0, 0) to (3, 1) }", "too large"),
        ("line (0, 0) to (3, 1)\nprint [1][5]", "5"),
    ] {
        let report = try_worksheet(text).unwrap_err();
        assert!(report.diagnostics()[0].message().contains(expected), "{}", report.to_text(false));
    }
}
