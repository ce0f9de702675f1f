//! Dashes, naive methods, arcs, fractals and transforms.

use super::{assert_draws, pixels};
use crate::support::{art, render, try_render};

#[test]
fn dashes_start_at_the_first_end_and_run_on_round_corners() {
    assert_draws("line (0,0) to (12,0) dash dashed", &["######....###"]);
    assert_draws("line (12,0) to (0,0) dash dashed", &["###....######"]);
    assert_draws("line (-1000,0) to (7,0) dash dotted", &["..#..#.."]);
    assert_draws("rect (0,0) to (4,3) dash [3, 2]", &["###..", "....#", "#...#", "##..#"]);
}

#[test]
fn a_fill_shows_between_dashes_and_extends_under_the_outline() {
    assert_draws("rect (0,0) to (3,2) dash [2, 3] fill red", &["##++.", "++++.", "++##."]);
    assert_draws("rect (1,0) to (3,1) color none fill black", &[".###.", ".###.", "....."]);
}

#[test]
fn polygons_without_an_outline_tile() {
    let upper = "triangle (0,0), (4,0), (0,4) color none fill black";
    let lower = "triangle (4,0), (4,4), (0,4) color none fill red";
    for both in [format!("{upper}; {lower}"), format!("{lower}; {upper}")] {
        assert_draws(&both, &["####.", "###+.", "##++.", "#+++.", "....."]);
    }
}

#[test]
fn the_naive_circle_and_ellipse_methods_leave_gaps() {
    let rows = ["...#...", ".#...#.", ".......", "#.....#", ".......", ".#...#.", "...#..."];
    assert_draws("circle (3,3) radius 3 using trigonometric step 45", &rows);
    assert_draws("circle (3,3) radius 3 using polynomial step 2", &rows);
    // y = 3·√(1 − 1/4) rounds to 3, and the next x is the tip.
    let rows = [".###.", ".....", ".....", "#...#", ".....", ".....", ".###."];
    assert_draws("ellipse (2,3) radius (2,3) using polynomial", &rows);
}

#[test]
fn the_dda_circle_follows_its_recurrence() {
    let (mut x, mut y, mut expected) = (0.0_f64, 20.0_f64, std::collections::BTreeSet::new());
    // ε = 1/32, so a turn is 201.05 steps.
    for _ in 0..202 {
        expected.insert((50 + (x + 0.5).floor() as i64, 50 + (y + 0.5).floor() as i64));
        x += y / 32.0;
        y -= x / 32.0;
    }
    assert_eq!(pixels("circle (50,50) radius 20 using dda"), expected);
}

#[test]
fn a_sector_joins_its_end_pixels_to_the_centre() {
    let rows = ["####.", "#++#.", "#+#..", "##...", "....."];
    assert_draws("sector (0,0) radius 3 from 0 to 90 fill red", &rows);
    assert_draws("arc (0,0) radius 3 from 30 to 35", &["....", "....", "..#.", "...."]);
}

#[test]
fn fractals_turn_the_right_way() {
    assert_draws("koch (0,2) to (6,2) depth 1", &["...#...", "..#.#..", "###.###"]);
    assert_draws("ccurve (0,0) to (4,0) depth 1", &["#...#", ".#.#.", "..#.."]);
    let triangle = pixels("triangle (3,4), (90,20), (40,77) fill black");
    assert_eq!(pixels("gasket (3,4), (90,20), (40,77) depth 0"), triangle);
}

#[test]
fn a_huge_deep_fractal_is_drawn_where_it_shows() {
    assert!(pixels("koch (0,100) to (1e9,100) depth 12").contains(&(150, 100)));
    assert!(pixels("gasket (0,0), (1e9,0), (0,1e9) depth 15").contains(&(199, 199)));
    assert!(pixels("ccurve (0,0) to (1e9,0) depth 24").contains(&(0, 0)));
}

#[test]
fn transforms_move_geometry_before_it_is_scan_converted() {
    for (transformed, plain) in [
        ("scale (3, 2); circle (0,0) radius 10", "ellipse (0,0) radius (30,20)"),
        ("rotate 37; circle (0,0) radius 20.5", "circle (0,0) radius 20.5"),
        ("rotate 90; ellipse (0,0) radius (30,7)", "ellipse (0,0) radius (7,30)"),
        ("rotate 30; arc (0,0) radius 20 from 15 to 60", "arc (0,0) radius 20 from 45 to 90"),
        ("scale (1, -1); arc (0,0) radius 20 from 10 to 80", "arc (0,0) radius 20 from 280 to 350"),
        ("scale (1, 0); circle (0,0) radius 9", "line (-9,0) to (9,0)"),
        ("shear (1, 1); circle (0,0) radius 7.1", "line (-10,-10) to (10,10)"),
        ("scale 0; sector (5,5) radius 9 from 0 to 90 fill red", "point (0,0)"),
    ] {
        let draw = |shape| pixels(&format!("translate (100,100); {shape}"));
        assert_eq!(draw(transformed), draw(plain), "{transformed}");
    }
}

#[test]
fn a_method_that_is_ruled_out_gets_one_warning() {
    let warnings = |script| try_render(script).unwrap().warnings.len();
    assert_eq!(warnings("scale (2, 1); circle (9,9) radius 5 using bresenham"), 1);
    assert_eq!(warnings("rotate 9; ellipse (9,9) radius (5,3) using polynomial"), 1);
    assert_eq!(warnings("arc (9,9) radius (0,5) from 0 to 30 using polynomial"), 1);
    assert_eq!(warnings("scale (1, 0); sector (9,9) radius 5 from 0 to 30 using dda"), 1);
    assert_eq!(warnings("arc (9,9) radius (0,5) from 0 to 30"), 0);
    assert_eq!(warnings("rotate 9; circle (9,9) radius 5 using bresenham"), 0);
}

#[test]
fn algorithms_run_in_the_scripts_coordinates() {
    let picture = render("canvas 3, 2 origin bottomleft; line (0,0) to (2,1)");
    assert_eq!(art(&picture), [".##", "#.."]);
}
