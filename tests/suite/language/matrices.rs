//! 3D points, vectors, matrices and the `transform` statement.

use proptest::array::{uniform3, uniform4};
use proptest::prelude::*;
use scanlang::{Script, Source};

use super::printed;
use crate::support::{ink, render, seeded, try_render};

#[test]
fn matrix_results_agree_with_and_without_constant_folding() {
    for (expression, expected) in [
        (
            "(A, B, 1) + (1, 1, 1), (A, B, 1) - (1, 1, 1), -(A, B, 0)",
            "(8, 3, 2) (6, 1, 0) (-7, -2, 0)",
        ),
        ("B * (A, 0, 1), (A, 0, 1) * B, (A, 0, 1) / B", "(14, 0, 2) (14, 0, 2) (3.5, 0, 0.5)"),
        ("(1, B, A).z, (A,B,-1).y, (A, B, 0) == (7, 2, 0), (A, B, 0) == (7, 2)", "7 2 true false"),
        ("round((A, -A, 1) / B), int((A, -A, 3) / B)", "(4, -3, 1) (3, -3, 1)"),
        ("lerp((0, 0, 0), (A, B, 4), 0.5), sum([(A, B, 1), (1, 1, 1)])", "(3.5, 1, 2) (8, 3, 2)"),
        ("sort([(0, 0, A), (1, 1, B)], \"z\")", "[(1, 1, 2), (0, 0, 7)]"),
        ("length((B, 3, 6)) == A, distance((1, 1, 1), (3, 4, A)), length((3, B * B))", "true 7 5"),
        (
            "dot((A, B), (1, 3)), cross((A, B), (1, 3)), cross((A, B, 1), (1, 3, 5))",
            "13 19 (7, -34, 19)",
        ),
        ("normalize((0, 0, -A)), normalize((0, B * 5e-324, 0))", "(0, 0, -1) (0, 1, 0)"),
        ("length(normalize((8e307, 8e307, 8e307) * B)), length((B, 3, 6) * 1e-200)", "1 7e-200"),
        (
            "translation((A, B)) * scaling(B) * (1, 1), scaling(B) * translation((A, B)) * (1, 1)",
            "(9, 4) (16, 6)",
        ),
        (
            "translation((A, B, 1)) * scaling((1, B, 3)) * [(1, 1, 1)], scaling(A) * []",
            "[(8, 4, 4)] []",
        ),
        (
            "rotation(90) * (A, B) == (-2, 7), rotation(-270, \"Z\") * (A, B, 1) == (-2, 7, 1)",
            "true true",
        ),
        (
            "rotation(90, \"x\") * (A, B, 1), rotation(90, (0, A, 0)) * (A, B, 1)",
            "(7, -1, 2) (1, 2, -7)",
        ),
        ("rotation(120, (A, A, A)) * (1, B, 3), rotation(A, \"y\")[1]", "(3, 1, 2) [0, 1, 0, 0]"),
        (
            "perspective(A) * (3, 1, 1) == (3.5, 7 / 6, 0), perspective(A) * (B, B, -A)",
            "true (1, 1, 0)",
        ),
        ("matrix([[1, 0, 0], [0, 1, 0], (1, 0, 1)]) * (A, B)", "(0.875, 0.25)"),
        ("translation((A, B))[0][2], transpose(translation((A, B)))[2]", "7 [7, 2, 1]"),
        (
            "inverse(translation((1e15, A))) == translation((-1e15, -7)), scaling(A) == scaling(B)",
            "true false",
        ),
        (
            "inverse(scaling(B * 1e-30))[0][0], inverse(rotation(A) * scaling(0.3))[2]",
            "5e29 [0, 0, 1]",
        ),
        ("[scaling(B)]", "[matrix([[2, 0, 0], [0, 2, 0], [0, 0, 1]])]"),
        ("\"m\", translation((-A / B, 10))", "m [1  0  -3.5]\n  [0  1    10]\n  [0  0     1]"),
    ] {
        let constant = expression.replace('A', "7").replace('B', "2");
        assert_eq!(printed(&format!("print {constant}")), expected, "{constant}");
        let late = format!("let A = 7, B = 2; print {expression}");
        assert_eq!(printed(&late), expected, "{expression}");
    }
}

#[test]
fn matrices_are_values_and_their_functions_shadow_no_names_of_the_script() {
    for (script, expected) in [
        ("let p = (1, 2, 3), q = p; q.z += 1; q.x = 9; q *= 2; print p, q", "(1, 2, 3) (18, 4, 8)"),
        ("let x, y, z = (1, 2, 3); for a, b, c in [(z, y, x)] { print a, b, c }", "3 2 1"),
        (
            "let m = scaling(1), n = m; n[0][2] += 5; n[1] = [0, 2, 0]; print m * (1, 1), n * (1, 1)",
            "(1, 1) (6, 2)",
        ),
        ("let p = (0, 0, 0); for i in 1 to 3 { p += (i, 1, 0) }; print p", "(6, 3, 0)"),
        ("let n = 1; def f() { n += 1; return n }; print (n, f(), n)", "(1, 2, 2)"),
        ("def f(a, b, c) { print a + b + c }; f(1, 2, 3); f (1, 2, 3)", "6\n6"),
        (
            "def length(x) { return 1 }; def dot(x, y) { print 2 }; dot(3, 4); print length([])",
            "2\n1",
        ),
        ("def transform(p) { print p }; transform(1); transform (2)", "1\n2"),
        ("def transform(x, y, z) { print z }; transform (1, 2, 3)", "3"),
        ("let matrix = [[1]], transform = 2; transform += matrix[0][0]; print transform", "3"),
    ] {
        assert_eq!(printed(script), expected, "{script}");
    }
}

#[test]
fn a_wrong_matrix_operand_is_an_error_at_compile_time_and_at_run_time() {
    for statement in [
        "print (A, 1, 1) + (1, 1)",
        "print (A, 1, 1) / 0",
        "print (A, 1, 1) * 1e308",
        "print (A, 1).z",
        "print dot((A, 1), (1, 1, 1))",
        "print cross((A, 1e308, 0), (1e308, 1, 0))",
        "print normalize((0, 0) * A)",
        "print scaling(A) * scaling((1, 1, 1))",
        "print scaling(A) * (1, 1, 1)",
        "print scaling(A) * [(1, 1), 2]",
        "print scaling(A) * (1e308, 0)",
        "print scaling(A) * scaling(1e308)",
        "print scaling(A)[3]",
        "print inverse(perspective(A))",
        "print inverse(matrix([[0.1, 0.2, 0.3], [0.4, 0.5, 0.6], [A / 10, 0.8, 0.9]]))",
        "print inverse(scaling((A * 1e-320, 1, 1)))",
        "print perspective(A) * (1, 1, 7)",
        "print matrix([[1, 0, 0], [0, 1, 0], [-1 / 49, 0, 1]]) * (A * 7, 0)",
        "print matrix([[A, 0, 0], [0, 1, 0], [0, 0]])",
        "print rotation(A, (0, 0, 0))",
        "transform transpose(translation((A, 0)))",
        "transform scaling((A, 1, 1))",
        "line [(A, 1, 1), (2, 2, 2)]",
    ] {
        let constant = statement.replace('A', "7");
        assert!(Script::compile(Source::new("", &constant)).is_err(), "{constant}");
        assert!(try_render(&format!("let A = 7; {statement}")).is_err(), "{statement}");
    }
}

/// A script's test that two points differ only by rounding.
const NEAR: &str = "def near(a, b) { return distance(a, b) < 1e-6 }";

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn transform_gives_the_pixels_of_the_other_statements(
        [x, y, angle, factor] in uniform4(-40..40_i32),
        pen in prop::sample::select(vec!["", "antialias on", "width 3"]),
    ) {
        let (offset, angle, factors) = (format!("({x} / 4, {y} / 3)"), angle * 15, format!("({factor} / 10, 2)"));
        let drawn = |transforms: &str| render(&format!(
            "canvas 64, 64 origin center; {pen}; {transforms}; clip (-9, -9) to (12, 12)
             circle (1, 2) radius 6; rect (-4, -3) to (5, 1) fill red; text (0, 0), \"F\""
        ));
        let expected = drawn(&format!("translate {offset}; rotate {angle}; scale {factors}"));
        let matrices = [format!("translation({offset})"), format!("rotation({angle})"), format!("scaling({factors})")];
        prop_assert!(!ink(&expected).is_empty());
        for between in [" * ", "; transform "] {
            let picture = drawn(&format!("transform {}", matrices.join(between)));
            prop_assert!(picture.pixels() == expected.pixels());
        }
    }

    #[test]
    fn matrix_products_match_integer_arithmetic(a in uniform4(uniform4(-9..9_i32)), b in uniform4(uniform4(-9..9_i32))) {
        let product = a.map(|row| [0, 1, 2, 3].map(|j| (0..4).map(|k| row[k] * b[k][j]).sum::<i32>()));
        let script = format!("print [matrix({a:?}) * matrix({b:?})]");
        prop_assert_eq!(printed(&script), format!("[matrix({product:?})]"));
    }

    /// A matrix whose diagonal outweighs the rest has an inverse; one with a row twice has none.
    #[test]
    fn an_inverse_undoes_its_matrix(cells in uniform4(uniform4(-9.0..9.0_f64)), size in 3..=4_usize) {
        let mut rows: Vec<_> = cells[..size].iter().map(|row| row[..size].to_vec()).collect();
        (0..size).for_each(|at| rows[at][at] += 50.0);
        let point = ["(0.1, 0.2)", "(0.1, 0.2, -0.3)"][size - 3];
        let script = format!("{NEAR}; let m = matrix({rows:?}); print near(inverse(m) * (m * {point}), {point})");
        prop_assert_eq!(printed(&script), "true");
        rows[size - 1] = rows[0].iter().map(|cell| cell * 0.3).collect();
        let report = try_render(&format!("print inverse(matrix({rows:?}))")).unwrap_err();
        prop_assert!(report.to_string().contains("singular"));
    }

    #[test]
    fn a_rotation_is_right_handed_about_its_axis([x, y, z] in uniform3(-9.0..9.0_f64), angle in -720.0..720.0_f64) {
        let script = format!(
            "{NEAR}; let axis = ({x}, {y}, {z}), m = rotation({angle}, axis)
             let u = normalize(cross(axis, (1, 2, 3))), v = cross(normalize(axis), u)
             print near(m * axis, axis), near(m * u, u * cos({angle}) + v * sin({angle}))"
        );
        prop_assert_eq!(printed(&script), "true true");
    }
}

#[test]
fn a_very_small_or_large_scaling_matrix_has_an_inverse() {
    for power in [-600, 600] {
        let script = format!("print inverse(scaling(2 ^ {power})) == scaling(2 ^ -({power}))");
        assert_eq!(printed(&script), "true");
    }
}

#[test]
fn a_point_behind_the_eye_keeps_its_value_and_gets_one_warning() {
    let warnings = |script: &str| try_render(script).unwrap().warnings;
    for script in [
        "print perspective(60) * (20, 10, 90)",
        "print perspective(-60) * (20, 10, -90)",
        "for z in 0 to 900 step 7 { print perspective(60) * (20, 10, z) }",
        "let m = perspective(60) * translation((0, 0, 70)); print m * [(0, 0, -20), (1, 1, 0)]",
        "let m = scaling((2, -2, 1)) * perspective(60); m *= (1, 1, 61)",
    ] {
        let [warning] = &warnings(script)[..] else { panic!("{script}") };
        assert!(warning.message().contains("behind the eye"), "{script}");
    }
    assert_eq!(printed("print perspective(60) * (20, 10, 90)"), "(-40, -20, 0)");
    for script in [
        "print perspective(60) * (20, 10, 59)",
        "print perspective(-60) * rotation(10, \"y\") * (20, 10, 90)",
        "print perspective(60) * (20, 10, 90, 1)",
        "print matrix([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0.2, 0]]) * (1, 1, -9)",
        "let m = perspective(-60); m[0][0] = 2; print m * (1, 1, 0)",
        "print transpose(transpose(perspective(-60))) * (1, 1, 0)",
        "print matrix([[1, 0, 0], [0, 1, 0], [-1, 0, 1]]) * (5, 5)",
        "print matrix([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, -1]]) * (1, 2, 3)",
    ] {
        assert_eq!(warnings(script), [], "{script}");
    }
}
