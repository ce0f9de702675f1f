//! Small inputs of kinds that go wrong in other drawing libraries.

use std::collections::BTreeSet;

use scanlang::Color;

use super::pixels;
use crate::support::{ink, render};

const LINE_METHODS: [&str; 5] = ["bresenham", "midpoint", "dda", "direct", "wu"];

#[test]
fn swapping_a_lines_ends_changes_nothing() {
    for method in LINE_METHODS {
        let [forth, back] = ["(0,0) to (10,3)", "(10,3) to (0,0)"]
            .map(|ends| render(&format!("canvas 12, 6; line {ends} using {method}")));
        assert_eq!(forth, back, "{method}");
    }
}

#[test]
fn four_lines_make_all_four_corners_of_a_square() {
    for method in LINE_METHODS {
        for corners in ["[(1,1), (6,1), (6,6), (1,6)]", "[(1,1), (1,6), (6,6), (6,1)]"] {
            let lines = format!("for i in 0 to 3 {{ line c[i] to c[(i + 1) % 4] using {method} }}");
            let square = pixels(&format!("let c = {corners}\n{lines}"));
            let on_edge = |&(x, y): &(i64, i64)| [x, y].iter().any(|v| [1, 6].contains(v));
            let all = (1..=6).flat_map(|x| (1..=6).map(move |y| (x, y)));
            assert_eq!(square, all.filter(on_edge).collect());
        }
    }
}

#[test]
fn a_transposed_wu_line_is_the_transposed_picture() {
    let steep = render("canvas 13, 13; line (2,1) to (4,11) using wu");
    let gentle = render("canvas 13, 13; line (1,2) to (11,4) using wu");
    assert!((0..13).all(|x| (0..13).all(|y| steep.get(x, y) == gentle.get(y, x))));
    // One step on, the line is a fifth of the way to the next pixel.
    let greys = [2, 3].map(|y| gentle.get(2, y).unwrap().channels()[0]);
    assert_eq!(greys, [51, 204]);
}

#[test]
fn a_huge_line_and_a_huge_circle_have_the_right_pixels() {
    // The line has y = 17.5 at x = 0, and rises from there.
    let row = |y| (0..200).map(|x| (x, y)).collect::<BTreeSet<_>>();
    assert_eq!(pixels("line (-900000000,-5) to (900000000,40)"), row(18));
    assert_eq!(pixels("circle (50,500000030) radius 500000000"), row(30));
    assert_eq!(pixels("circle (50,500000030) radius 500000000 fill red").len(), 200 * 170);
}

#[test]
fn a_large_filled_ellipse_has_its_area() {
    let picture = render("canvas 2000, 1200; ellipse (1000,600) radius (990,580) fill red");
    let area = picture.pixels().iter().filter(|&&color| color != Color::WHITE).count() as f64;
    assert!((area / (std::f64::consts::PI * 990.5 * 580.5) - 1.0).abs() < 0.001);
}

#[test]
fn thin_ellipses_are_closed_and_reach_their_tips() {
    for (a, b) in [(70, 1), (1, 50), (85, 3)] {
        let ellipse = format!("ellipse (90,70) radius ({a},{b})");
        let outline = pixels(&ellipse);
        let tips = [(90 - a, 70), (90 + a, 70), (90, 70 - b), (90, 70 + b)];
        assert!(tips.iter().all(|tip| outline.contains(tip)));
        assert!(!pixels(&format!("{ellipse}; fill (90,70)")).contains(&(0, 0)));
    }
}

#[test]
fn ellipses_without_a_radius_are_a_pixel_or_a_line() {
    assert_eq!(pixels("ellipse (4,4) radius (0,0)"), BTreeSet::from([(4, 4)]));
    assert_eq!(pixels("ellipse (9,4) radius (6,0)"), (3..=15).map(|x| (x, 4)).collect());
    assert_eq!(pixels("arc (9,4) radius (6,0) from 0 to 90"), (9..=15).map(|x| (x, 4)).collect());
}

#[test]
fn an_arc_sweeps_through_zero() {
    let arc = pixels("arc (60,60) radius 50 from 340 to 30");
    assert_eq!(arc, pixels("arc (60,60) radius 50 from -20 to 30"));
    assert!(arc.contains(&(110, 60)) && arc.iter().all(|&(x, _)| x > 100));
}

#[test]
fn a_translucent_disc_is_one_even_colour() {
    let picture = render("canvas 100, 100; circle (50,50) radius 35 color none fill #ff000080");
    let even = [Color::WHITE, Color::rgb(255, 127, 127)];
    assert!(picture.pixels().iter().all(|color| even.contains(color)));
    assert_eq!(ink(&picture), pixels("circle (50,50) radius 35 fill black"));
}

#[test]
fn the_fill_clause_matches_a_flood_of_the_outline() {
    for shape in [
        "circle (0,0) radius 31",
        "circle (0,0) radius 17.6",
        "circle (0,0) radius 31 using dda",
        "circle (0,0) radius 31 using trigonometric",
        "ellipse (0,0) radius (40,9)",
        "rotate 25; ellipse (0,0) radius (40,9)",
        "rotate 25; rect (-20,-9) to (20,9)",
        "sector (-9,0) radius (40,30) from 300 to 80",
        "shear (0.4,0); sector (9,0) radius 30 from 40 to 310",
    ] {
        let [filled, flooded] = [" fill red", "; fill (0,0) color red"]
            .map(|rest| render(&format!("canvas 99, 99 origin center; {shape}{rest}")));
        assert_eq!(filled, flooded, "{shape}");
    }
}

#[test]
fn a_polygon_of_two_points_is_their_line() {
    let picture = render("canvas 8, 6; polygon (2,3), (5,3) fill red");
    assert_eq!(picture, render("canvas 8, 6; line (2,3) to (5,3)"));
}

#[test]
fn a_flood_fill_of_white_with_white_terminates() {
    assert!(pixels("fill (0,0) color white; fill (0,0) color white using recursive").is_empty());
}

#[test]
fn a_fill_follows_a_spiral_to_its_centre() {
    let spiral = "canvas 1024, 1024
        for i in 1 to 509 step 2 {
          polyline (i - 2, i), (1023 - i, i), (1023 - i, 1023 - i), (i, 1023 - i), (i, i + 2)
        }";
    for method in ["span", "recursive"] {
        let picture = render(&format!("{spiral}\nfill (0,0) color red using {method}"));
        assert!(!picture.pixels().contains(&Color::WHITE), "{method}");
    }
}

#[test]
fn a_fill_winds_across_a_wide_canvas() {
    let walls = "canvas 2200, 6; for x in 50 to 2150 step 100 { line (x, 0) to (x, 4); line (x + 49, 1) to (x + 49, 5) }";
    let flooded = render(&format!("{walls}; fill (0, 0) color red"));
    assert!(flooded == render(&walls.replace("2200, 6", "2200, 6 background red")));
}
