//! `direction` and `snap`, against the loops and the casts that students write.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{ink, render, scan};

type Pixels = BTreeSet<(i64, i64)>;

/// Returns the pixels that statements paint, in the script's coordinates, with the origin in the
/// middle.
#[track_caller]
fn drawn(statements: &str) -> Pixels {
    let picture = render(&format!("canvas 61, 61 origin center\n{statements}"));
    ink(&picture).into_iter().map(|(column, row)| (column - 30, 30 - row)).collect()
}

/// The generalised Bresenham of course notes, from (0, 0): p, the next p, x and y of each step.
fn by_signs(to: (i64, i64), least_diagonal: i64) -> Vec<[i64; 4]> {
    let (sx, sy, swap) = (to.0.signum(), to.1.signum(), to.1.abs() > to.0.abs());
    let (dx, dy) = if swap { (to.1.abs(), to.0.abs()) } else { (to.0.abs(), to.1.abs()) };
    let (mut x, mut y, mut p) = (0, 0, 2 * dy - dx);
    let step = |_| {
        let before = p;
        if p >= least_diagonal {
            *if swap { &mut x } else { &mut y } += if swap { sx } else { sy };
            p -= 2 * dx;
        }
        *if swap { &mut y } else { &mut x } += if swap { sy } else { sx };
        p += 2 * dy;
        [before, p, x, y]
    };
    (0..dx).map(step).collect()
}

#[test]
fn direction_given_is_the_students_line_in_every_direction() {
    let ends = (-10..=10).flat_map(|x| (-10..=10).map(move |y| (x, y)));
    let ends: Vec<_> = ends.filter(|&end| end != (0, 0)).collect();
    for (method, least_diagonal) in [("bresenham", 0), ("midpoint", 1)] {
        let line = |end: &(i64, i64)| format!("line (0, 0) to {end:?} using {method}\n");
        let script = format!("direction given\n{}", ends.iter().map(line).collect::<String>());
        let output = scan().args(["trace", "--format", "json", "-"]).write_stdin(script).unwrap();
        let runs: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(runs.len(), 440);
        let mut differing = 0;
        for (end, run) in ends.iter().zip(&runs) {
            let expected = by_signs(*end, least_diagonal);
            let row = |step: &Value| ["p", "next_p", "x", "y"].map(|it| step[it].as_i64().unwrap());
            let rows: Vec<_> = run["steps"].as_array().unwrap()[1..].iter().map(row).collect();
            assert_eq!((rows, run.get("note")), (expected.clone(), None), "{end:?}");
            let pixels: Pixels =
                expected.iter().map(|row| (row[2], row[3])).chain([(0, 0)]).collect();
            // After the first shape, the commonest ones are painted in batches.
            assert_eq!(drawn(&format!("point (0, 0); direction given; {}", line(end))), pixels);
            differing += usize::from(drawn(&line(end)) != pixels);
        }
        assert_eq!(differing, 76, "{method}");
    }
}

#[test]
fn direction_applies_to_every_shape_that_is_made_of_lines() {
    let sides = "line (8, 4) to (0, 0); line (0, 0) to (-2, 4); line (-2, 4) to (8, 4)";
    let expected = drawn(&format!("direction given; {sides}"));
    assert_ne!(expected, drawn(sides));
    for shape in ["triangle", "polygon", "polyline (-2, 4),"] {
        let script = format!("point (0, 0); {shape} (8, 4), (0, 0), (-2, 4) direction given");
        assert_eq!(drawn(&script), expected, "{shape}");
    }
    for shape in [
        "shear (0.5, 0); rect (0, 0) to (8, 8)",
        "koch (8, 4) to (0, 0) depth 0",
        "gasket (8, 4), (0, 0), (-2, 4) depth 0",
        "sector (0, 0) radius 9 from 0 to 27",
        "text (-25, 20), \"S8g&\" font stroke size 20",
    ] {
        assert_ne!(drawn(&format!("{shape} direction given")), drawn(shape), "{shape}");
    }
    let dotted = drawn("line (8, 4) to (0, 0) dash [1, 2] direction given");
    assert_eq!(dotted, Pixels::from([(8, 4), (5, 2), (2, 1)]));
}

#[test]
fn direction_is_still_a_name_for_a_scripts_own_use() {
    let script = "def turn(direction) { direction += 1; direction.x = 2 }
        let direction = [(1, 1)], given = 2, away = 3, truncate = 4
        direction[0].x = given; direction += [(away, truncate)]
        for p in direction { point p }";
    assert_eq!(drawn(script), Pixels::from([(2, 1), (3, 4)]));
    assert_eq!(drawn("def direction(p) { point p }\ndirection((1, 2))"), Pixels::from([(1, 2)]));
}

/// Above zero, `away` and `truncate` are `round` and `floor`; below it, they are the mirror image
/// of those.
#[test]
fn snap_away_and_truncate_mirror_about_zero_in_every_algorithm() {
    for (snap, uniform) in [("away", "round"), ("truncate", "floor")] {
        for shape in [
            "point (2.5, 3.5)",
            "line (1.5, 2.5) to (9.5, 6.5) using dda",
            "line (1, 2) to (81, 42) using direct",
            "rect (1.5, 2.5) to (7.5, 9.7) fill red",
            "circle (9.5, 9.5) radius 5",
            "bezier (1.5, 2.5), (9, 25), (20.5, 3.5)",
            "bezier (1, 2.5), (9, 2.5), (20, 2.5) using dda",
            "bspline (1.5, 2.5), (9, 25), (20.5, 3.5), (25.5, 20.5)",
            "koch (1.5, 12.5) to (28.5, 12.5) depth 2 using dda",
            "ccurve (8.5, 8.5) to (16.5, 8.5) depth 2 width 3 cap square",
            "clip (1.5, 2.5) to (7.5, 9.7); clear red",
        ] {
            let expected = drawn(&format!("snap {uniform}; {shape}"));
            assert_eq!(drawn(&format!("snap {snap}; {shape}")), expected, "{snap} {shape}");
            let mirrored = drawn(&format!("snap {snap}; scale -1; {shape}"));
            assert_eq!(
                mirrored,
                expected.iter().map(|&(x, y)| (-x, -y)).collect(),
                "{snap} {shape}"
            );
        }
    }
}

#[test]
fn a_shape_across_an_axis_snaps_each_side_its_own_way() {
    let rows = |script: &str| drawn(script).into_iter().map(|(_, y)| y).collect::<Vec<_>>();
    for shape in ["line (-2, -1) to (2, 1) using dda", "bezier (-2, -1), (2, 1)"] {
        assert_eq!(rows(&format!("{shape} snap away")), [-1, -1, 0, 1, 1]);
        assert_eq!(rows(&format!("{shape} snap truncate")), [-1, 0, 0, 0, 1]);
    }
    assert_eq!(ink(&render("canvas 3, 3; point (-0.9, -0.9) snap truncate")).len(), 1);
    let text = |at| drawn(&format!("text {at}, \"R\" font stroke snap truncate align right"));
    assert_eq!(
        text("(3, 4)"),
        text("(-9.5, -9.5)").iter().map(|(x, y)| (x + 12, y + 13)).collect()
    );
}
