//! Holds the clippers to each other, and to the inside test.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::base::geometry::{Transform, sides};
use crate::raster::FillRule;
use crate::raster::inside::inside;

/// Clips a segment with each line clipper.
fn clipped(a: Point, b: Point, bounds: Bounds) -> [Option<[Point; 2]>; 5] {
    let mut backwards = bounds.corners();
    backwards.reverse();
    let [forwards, backwards] =
        [bounds.corners(), backwards].map(|it| ConvexWindow::new(&it).unwrap());
    [
        liang_barsky(a, b, bounds, None),
        cohen_sutherland(a, b, bounds, None),
        midpoint_subdivision(a, b, bounds, None),
        cyrus_beck(a, b, &forwards, None),
        cyrus_beck(a, b, &backwards, None),
    ]
}

fn agree(a: Option<[Point; 2]>, b: Option<[Point; 2]>, within: f64) -> bool {
    a.is_some() == b.is_some()
        && a.iter().flatten().zip(b.iter().flatten()).all(|(&p, &q)| (p - q).length() <= within)
}

fn area(polygon: &[Point]) -> f64 {
    sides(polygon).map(|(a, b)| a.cross(b)).sum::<f64>() / 2.0
}

fn points(coordinates: &[(i32, i32)]) -> Vec<Point> {
    coordinates.iter().map(|&(x, y)| Point::new(x.into(), y.into())).collect()
}

fn any_point(limit: f64) -> impl Strategy<Value = Point> {
    (-limit..limit, -limit..limit).prop_map(|(x, y)| Point::new(x, y))
}

/// Generates convex polygons: points of a circle, in either order.
fn any_convex() -> impl Strategy<Value = Vec<Point>> {
    (vec(0.0..360.0, 3..9), any_point(5.0), any::<bool>()).prop_map(|(mut angles, center, back)| {
        angles.sort_by(|a: &f64, b| if back { b.total_cmp(a) } else { a.total_cmp(b) });
        angles.into_iter().map(|angle| center + Point::polar(10.0, angle)).collect()
    })
}

/// Small whole coordinates put many segments exactly on sides and through corners.
#[test]
fn every_line_clipper_keeps_exactly_what_is_inside() {
    let bounds = Bounds::around([Point::new(4.0, 1.0), Point::new(1.0, 3.0)]);
    let points = || (0..36).map(|i| Point::new(f64::from(i % 6), f64::from(i / 6) - 1.0));
    for (a, b) in points().flat_map(|a| points().map(move |b| (a, b))) {
        // Every crossing is at a multiple of 1/60 along the segment.
        let samples = (0..=60).map(|i| a + (b - a) * f64::from(i) / 60.0);
        let mut kept =
            samples.filter(|&p| Side::ALL.iter().all(|&side| side.distance(p, bounds) >= 0.0));
        let expected = kept.next().map(|first| [first, kept.next_back().unwrap_or(first)]);
        for found in clipped(a, b, bounds) {
            assert_eq!(found.is_some(), expected.is_some(), "{a} to {b}");
            let pairs = found.into_iter().flatten().zip(expected.into_iter().flatten());
            for (p, q) in pairs {
                assert!((p - q).length() < 1e-12, "{a} to {b}: {p}, not {q}");
            }
        }
    }
}

#[test]
fn midpoint_subdivision_accepts_a_window_that_is_a_line_or_a_point() {
    let [a, b, origin, up] = points(&[(-1, -2), (2, 4), (0, 0), (0, 5)])[..] else { panic!() };
    for max in [origin, up] {
        let window = Bounds { min: origin, max };
        assert_eq!(midpoint_subdivision(a, b, window, None), Some([origin; 2]));
        assert_eq!(midpoint_subdivision(a - up, b - up, window, None), None);
    }
}

#[test]
fn only_a_convex_polygon_is_a_window() {
    let check = |coordinates| ConvexWindow::new(&points(coordinates)).map(|window| window.corners);
    let redundant = [(2, 0), (4, 0), (4, 0), (4, 4), (2, 2), (0, 0), (1, 0), (2, 0)];
    assert_eq!(check(&redundant), Ok(points(&[(4, 0), (4, 4), (0, 0)])));
    for flat in [&[][..], &[(1, 1); 4], &[(0, 0), (1, 1)], &[(0, 0), (2, 2), (1, 1)]] {
        assert_eq!(check(flat), Err(NotConvex::NoArea));
    }
    let dent = |x, y| Err(NotConvex::Dent(Point::new(x, y)));
    assert_eq!(check(&[(0, 0), (4, 0), (1, 1), (0, 4)]), dent(1.0, 1.0));
    assert_eq!(check(&[(0, 4), (1, 1), (4, 0), (0, 0)]), dent(1.0, 1.0));
    assert_eq!(check(&[(0, 0), (6, 0), (4, 0), (0, 4)]), dent(6.0, 0.0));
    assert_eq!(check(&[(0, 0), (4, 4), (4, 0), (0, 4)]), Err(NotConvex::CrossesItself));
    let pentagram = [(0, 10), (6, -8), (-10, 3), (10, 3), (-6, -8)];
    assert_eq!(check(&pentagram), Err(NotConvex::CrossesItself));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000, rng_seed: RngSeed::Fixed(1978), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn line_clippers_agree_at_any_size(
        [a, b, min, max] in [any_point(1.0), any_point(1.0), any_point(1.0), any_point(1.0)], power in -6..10,
    ) {
        let size = 10_f64.powi(power);
        let all = clipped(a * size, b * size, Bounds::around([min * size, max * size]));
        prop_assert!(all.iter().all(|&found| agree(found, all[0], 1e-11 * size)), "{all:?}");
    }

    /// The window gains vertices that are only nearly on its sides.
    #[test]
    fn clipping_to_a_rotated_rectangle_equals_rotating_the_clipped_shape(
        polygon in vec(any_point(20.0), 3..8), min in any_point(10.0), max in any_point(10.0),
        angle in 0.0..360.0,
    ) {
        let (bounds, turn) = (Bounds::around([min, max]), Transform::rotation(angle));
        let turned = |points: &[Point]| Vec::from_iter(points.iter().map(|&p| turn.apply(p)));
        let corners = turned(&bounds.corners());
        let redundant = Vec::from_iter(sides(&corners).flat_map(|(a, b)| [a, a + (b - a) / 3.0, a + (b - a)]));
        let (window, moved) = (ConvexWindow::new(&redundant).unwrap(), turned(&polygon));
        let expected = liang_barsky(polygon[0], polygon[1], bounds, None);
        let expected = expected.map(|ends| ends.map(|end| turn.apply(end)));
        prop_assert!(agree(cyrus_beck(moved[0], moved[1], &window, None), expected, 1e-8));
        let found = sutherland_hodgman_convex(moved, &window, &|| false, None).unwrap();
        prop_assert!((area(&found) - area(&sutherland_hodgman(polygon, bounds, None))).abs() < 1e-8);
    }

    #[test]
    fn convex_clippers_keep_the_points_inside_both_shape_and_window(
        corners in any_convex(), polygon in vec(any_point(20.0), 3..8), probe in any_point(8.0), t in 0.0..1.0,
    ) {
        let holds = |polygon: &[Point], point| inside(point, polygon, FillRule::EvenOdd, None);
        let (window, a, b) = (ConvexWindow::new(&corners).unwrap(), polygon[0], polygon[1]);
        let on_line = a + (b - a) * t;
        let is_kept = cyrus_beck(a, b, &window, None).is_some_and(|[p, q]| (p - on_line).dot(q - on_line) <= 0.0);
        prop_assert_eq!(is_kept, holds(&corners, on_line));
        let kept = sutherland_hodgman_convex(polygon.clone(), &window, &|| false, None).unwrap();
        prop_assert_eq!(holds(&kept, probe), holds(&polygon, probe) && holds(&corners, probe));
    }
}
