//! Anti-aliased shapes meeting backgrounds and fills.

use scanlang::Color;

use super::{alpha, cells, on_transparent, painted_area};
use crate::support::{art, render};

#[test]
fn antialiased_shapes_on_whole_pixels_stay_crisp() {
    for shape in ["line (2, 3) to (9, 3)", "rect (1, 1) to (9, 6) fill red", "text (1, 0) \"a\""] {
        let picture = |antialias| render(&format!("canvas 12, 14; {shape} antialias {antialias}"));
        assert_eq!(picture("on"), picture("off"), "{shape}");
    }
}

#[test]
fn antialiased_shapes_are_not_snapped() {
    let picture = on_transparent(8, 5, "line (0, 2.25) to (7, 2.25) antialias on");
    assert_eq!([1, 2, 3, 4].map(|y| alpha(&picture, 4, y)), [0, 191, 64, 0]);
}

#[test]
fn a_width_below_one_gives_a_lighter_line() {
    for width in [0.05, 0.2, 0.5] {
        for end in ["(105, 5.3)", "(65, 85.3)"] {
            let line = format!("line (5, 5.3) to {end} width {width} antialias on");
            let per_pixel = painted_area(&on_transparent(110, 110, &line)) / 101.0;
            assert!((per_pixel - width).abs() < 0.005, "{per_pixel} for {line}");
        }
    }
}

#[test]
fn going_over_a_line_again_does_not_darken_its_edges() {
    let picture = |points| {
        on_transparent(30, 20, &format!("antialias on join round cap round; polyline {points}"))
    };
    let (once, thrice) =
        (picture("(2, 3), (27, 15)"), picture("(2, 3), (27, 15), (2, 3), (27, 15)"));
    assert!(painted_area(&once) > 25.0);
    assert_eq!(once, thrice);
}

#[test]
fn edges_on_a_transparent_background_keep_their_colour() {
    for antialias in ["on", "soft"] {
        let circle =
            format!("circle (15, 15) radius 9.5 width 3 color #ff8000 antialias {antialias}");
        let picture = on_transparent(30, 30, &circle);
        let painted = || picture.pixels().iter().filter(|color| color.alpha() > 0);
        assert!(painted().any(|color| color.alpha() < 255));
        assert!(painted().all(|color| color.channels()[..3] == [255, 128, 0]));
    }
}

#[test]
fn no_background_shows_between_an_outline_and_its_inside() {
    let picture =
        on_transparent(40, 40, "circle (20.3, 19.6) radius 15 width 0.5 fill red antialias on");
    for (x, y) in cells(&picture) {
        if (f64::from(x) - 20.3).hypot(f64::from(y) - 19.6) < 14.5 {
            assert_eq!(alpha(&picture, x, y), 255, "({x}, {y})");
        }
    }
}

#[test]
fn the_soft_brush_softens_the_edge_of_a_wide_shape() {
    let picture = on_transparent(7, 7, "line (2, 3) to (4, 3) width 3 antialias soft");
    assert_eq!([0, 1, 2, 3].map(|y| alpha(&picture, 3, y)), [0, 171, 255, 255]);
    assert_eq!(alpha(&picture, 1, 1), 84);
}

#[test]
fn a_fill_with_tolerance_meets_an_antialiased_outline() {
    let ring = "canvas 60, 60; circle (30, 30) radius 22 width 2 antialias on";
    let outline = render(ring);
    let halo = |tolerance| {
        let picture = render(&format!("{ring}; fill (30, 30) color navy tolerance {tolerance}"));
        let mut pale = 0;
        for (x, y) in cells(&picture) {
            let color = picture.get(x, y).unwrap_or(Color::WHITE);
            if (f64::from(x) - 30.0).hypot(f64::from(y) - 30.0) > 22.0 {
                assert_eq!(Some(color), outline.get(x, y), "a leak at ({x}, {y})");
            } else if color.channels()[0] > 64 {
                pale += 1;
            }
        }
        pale
    };
    assert!(halo(0) > 50);
    assert_eq!(halo(200), 0);
}

#[test]
fn both_fill_rules_are_antialiased() {
    let star = |rule| {
        let points = "(20, 2), (31, 36), (2, 15), (38, 15), (9, 36)";
        art(&render(&format!(
            "canvas 40, 40; polygon {points} rule {rule} color none fill black antialias on"
        )))
    };
    assert_eq!(&star("evenodd")[20][19..22], "...");
    assert_eq!(&star("nonzero")[20][19..22], "###");
}
