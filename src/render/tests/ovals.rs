use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;

use super::recorder::{fast, is_hairline, sent, textbook};
use super::shapes::{OVAL_METHODS, any_snap, any_window, oval, seeded};
use crate::base::geometry::{Pixel, PixelRect, Point, Snap, Transform, atan2_degrees};
use crate::raster::{Mirror, circle, ellipse};
use crate::render::fast::circle::Octant;
use crate::render::fast::ellipse::Quadrant;
use crate::render::fast::perimeter::Perimeter;
use crate::render::hairline::{DashPattern, HairlineOval};
use crate::render::shape::OvalMethod::Midpoint;
use crate::render::shape::{Dash, Oval, Part, Radius, Sweep};

const ALL: PixelRect = PixelRect::EVERYTHING;
const ORIGIN: Pixel = Pixel::new(0, 0);
const MIRROR: Mirror<'_> = Mirror { center: ORIGIN, filter: None };

fn outline(oval: &Oval, transform: Transform, window: PixelRect) -> BTreeSet<Pixel> {
    fast(window, |sink| _ = HairlineOval::new(oval, &transform, Snap::Round).draw(None, sink))
}

fn pixels_of(perimeter: &Perimeter) -> BTreeSet<Pixel> {
    (0..perimeter.count()).map(|index| perimeter.at(index)).collect()
}

/// Every pixel between two of the outline's in the same row.
fn filled(outline: &BTreeSet<Pixel>) -> BTreeSet<Pixel> {
    let widest: std::collections::BTreeMap<_, _> = outline.iter().map(|p| (p.y, p.x)).collect();
    widest.into_iter().flat_map(|(y, x)| (-x..=x).map(move |x| Pixel::new(x, y))).collect()
}

#[test]
fn the_fast_circle_is_the_textbook_circle() {
    for radius in (0..800).map(|twentieths| f64::from(twentieths) / 20.0) {
        let expected = fast(ALL, |sink| circle::midpoint::draw(radius, &MIRROR, sink));
        let octant = Octant::new(radius);
        assert_eq!(fast(ALL, |sink| octant.outline(ORIGIN, sink)), expected, "{radius}");
        assert_eq!(pixels_of(&octant.perimeter()), expected, "{radius}");
        assert_eq!(fast(ALL, |sink| octant.disc(ORIGIN, sink)), filled(&expected), "{radius}");
        if radius.fract() == 0.0 {
            let drawn = fast(ALL, |sink| circle::bresenham::draw(radius as i64, &MIRROR, sink));
            assert_eq!(drawn, expected, "{radius}");
        }
    }
}

#[test]
fn the_fast_ellipse_is_the_textbook_ellipse() {
    let radii = || (0..=24).chain([37, 70, 161]);
    for (a, b) in radii().flat_map(|a| radii().map(move |b| (a, b))) {
        let expected = fast(ALL, |sink| ellipse::draw(a.into(), b.into(), &MIRROR, sink));
        let quadrant = Quadrant::new(a, b);
        assert_eq!(fast(ALL, |sink| quadrant.outline(ORIGIN, sink)), expected, "{a} {b}");
        let perimeter = quadrant.perimeter();
        assert_eq!(pixels_of(&perimeter), expected, "{a} {b}");
        let is_numbered = |k| quadrant.path_distance_to(perimeter.at(k)) == k;
        assert!((0..perimeter.count() / 4).all(is_numbered), "{a} {b}");
        if a * b < 600 {
            assert_eq!(fast(ALL, |sink| quadrant.disc(ORIGIN, sink)), filled(&expected), "{a} {b}");
        }
    }
}

#[test]
fn every_method_draws_the_top_of_a_huge_circle() {
    let window = PixelRect::between(Pixel::new(-5, 499_999_990), Pixel::new(5, 500_000_010));
    let expected: BTreeSet<_> = (-5..=5).map(|x| Pixel::new(x, 500_000_000)).collect();
    for radius in [Radius::Circle(5e8), Radius::Ellipse(1e9, 5e8)] {
        for using in OVAL_METHODS {
            for part in [Part::Whole, Part::Arc(Sweep { from: 10.0, to: 100.0 })] {
                let drawn = outline(&oval(radius, part, using), Transform::IDENTITY, window);
                assert_eq!(drawn, expected);
            }
        }
    }
}

#[test]
fn dashes_count_the_pixels_of_a_circle() {
    for radius in [Radius::Circle(9.0), Radius::Circle(10.0), Radius::Ellipse(17.0, 6.0)] {
        let whole = oval(radius, Part::Whole, Midpoint);
        let mut in_order: Vec<_> = outline(&whole, Transform::IDENTITY, ALL).into_iter().collect();
        let angle = |p: &Pixel| atan2_degrees(p.y as f64, p.x as f64).rem_euclid(360.0);
        in_order.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
        let placed = HairlineOval::new(&whole, &Transform::IDENTITY, Snap::Round);
        let dotted =
            fast(ALL, |sink| _ = placed.draw(DashPattern::new(&Dash::Dotted).as_ref(), sink));
        assert_eq!(dotted, in_order.into_iter().step_by(3).collect());
    }
}

#[test]
fn a_sector_filled_by_rows_is_the_polygon_of_its_pixels() {
    let circles = (1..60).map(|quarters| Radius::Circle(f64::from(quarters) / 4.0 + 0.25));
    let radii = [1.0, 2.0, 3.0, 5.0, 8.0, 14.0, 40.0];
    let ellipses = radii.into_iter().flat_map(|a| radii.map(|b| Radius::Ellipse(a, b)));
    for (radius, turn) in circles.chain(ellipses).flat_map(|it| (0..24).map(move |turn| (it, turn)))
    {
        let from = f64::from(turn * 15 + turn % 2 * 4);
        let sweep = Sweep {
            from,
            to: from + [0.0, 3.0, 90.0, 170.0, 180.0, 271.0, 359.0][turn as usize % 7],
        };
        let sector = HairlineOval::new(
            &oval(radius, Part::Sector(sweep), Midpoint),
            &Transform::IDENTITY,
            Snap::Round,
        );
        let by_rows = fast(ALL, |sink| sector.fill(sink));
        assert_eq!(by_rows, textbook(ALL, |sink| sector.fill(sink)), "{radius:?} {sweep:?}");
    }
}

fn any_sweep() -> impl Strategy<Value = Sweep> {
    let angle = || prop_oneof![(-8..16).prop_map(|k| f64::from(k) * 45.0), -360.0..720.0];
    let close = (angle(), 0.0..3.0).prop_map(|(from, extent)| (from, from + extent));
    prop_oneof![3 => (angle(), angle()), 1 => close].prop_map(|(from, to)| Sweep { from, to })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_clipped_circle_is_the_whole_circle_cropped(radius in 0.0..40.0, window in any_window(42)) {
        let expected = fast(window, |sink| circle::midpoint::draw(radius, &MIRROR, sink));
        prop_assert_eq!(fast(window, |sink| Octant::new(radius).outline(ORIGIN, sink)), expected);
    }

    #[test]
    fn a_clipped_ellipse_is_the_whole_ellipse_cropped(a in 0..40_i64, b in 0..40_i64, window in any_window(42)) {
        let expected = fast(window, |sink| ellipse::draw(a.into(), b.into(), &MIRROR, sink));
        prop_assert_eq!(fast(window, |sink| Quadrant::new(a, b).outline(ORIGIN, sink)), expected);
    }

    #[test]
    fn a_large_arc_is_the_textbook_arc(
        a in 700.0..1500.0, b in prop::option::of(1.0..1500.0), sweep in any_sweep(),
        using in select(&OVAL_METHODS), snap in any_snap(), window in any_window(1500), dotted: bool,
    ) {
        let radius = b.map_or(Radius::Circle(a), |b| Radius::Ellipse(a, b));
        let placed = HairlineOval::new(&oval(radius, Part::Arc(sweep), using), &Transform::IDENTITY, snap);
        let dashes = DashPattern::new(&Dash::Dotted).filter(|_| dotted);
        prop_assert_eq!(
            fast(window, |sink| _ = placed.draw(dashes.as_ref(), sink)),
            textbook(window, |sink| _ = placed.draw(dashes.as_ref(), sink))
        );
    }

    #[test]
    fn an_arc_is_the_pixels_whose_angle_is_in_the_sweep(
        a in 1..30, b in prop::option::of(1..30), sweep in any_sweep(), using in select(&OVAL_METHODS),
    ) {
        let (a, b) = (f64::from(a), b.map(f64::from));
        let radius = b.map_or(Radius::Circle(a), |b| Radius::Ellipse(a, b));
        let draw = |part| outline(&oval(radius, part, using), Transform::IDENTITY, ALL);
        let miss = |p: &Pixel| {
            let angle = atan2_degrees(p.y as f64 * a, p.x as f64 * b.unwrap_or(a));
            let past = (angle - sweep.start()).rem_euclid(360.0);
            (past - sweep.extent()).min(360.0 - past).max(0.0)
        };
        let (whole, arc) = (draw(Part::Whole), draw(Part::Arc(sweep)));
        let least = whole.iter().map(miss).fold(f64::MAX, f64::min);
        if least < 1e-9 {
            prop_assert_eq!(arc, whole.into_iter().filter(|p| miss(p) < 1e-9).collect());
        } else {
            prop_assert!(arc.len() == 1 && arc.is_subset(&whole));
            prop_assert!(arc.iter().all(|p| miss(p) < least + 1e-9));
        }
    }

    #[test]
    fn a_rotated_ellipse_is_one_closed_hairline(a in 5.0..60.0, b in 5.0..20.0, angle in 1.0..89.0) {
        let (whole, turn) = (oval(Radius::Ellipse(a, b), Part::Whole, Midpoint), Transform::rotation(angle));
        let mut pixels = sent(|sink| _ = HairlineOval::new(&whole, &turn, Snap::Round).draw(None, sink));
        pixels.extend([pixels[0], pixels[1]]);
        prop_assert!(pixels.windows(2).all(is_hairline));
        prop_assert!(b * b < 2.0 * a || is_hairline(&pixels));
        let curve: Vec<_> = (0..1440).map(|k| Point::polar(1.0, f64::from(k) / 4.0))
            .map(|p| turn.apply(Point::new(a * p.x, b * p.y))).collect();
        for pixel in pixels.into_iter().map(Point::from) {
            prop_assert!(curve.iter().any(|&p| (p - pixel).dot(p - pixel) < 0.64));
        }
    }

    #[test]
    fn a_rotated_arc_is_part_of_its_ellipse_however_it_is_clipped(
        a in 0.0..200.0, b in 0.0..200.0, angle in 1.0..89.0, sweep in any_sweep(), window in any_window(150),
    ) {
        let (radius, turn) = (Radius::Ellipse(a, b), Transform::rotation(angle));
        let arc = oval(radius, Part::Arc(sweep), Midpoint);
        prop_assert!(outline(&arc, turn, ALL).is_subset(&outline(&oval(radius, Part::Whole, Midpoint), turn, ALL)));
        let placed = HairlineOval::new(&arc, &turn, Snap::Round);
        for dashes in [None, DashPattern::new(&Dash::Dotted)] {
            let mut ends = [None; 2];
            let clipped = fast(window, |sink| ends[0] = placed.draw(dashes.as_ref(), sink));
            prop_assert_eq!(clipped, textbook(window, |sink| ends[1] = placed.draw(dashes.as_ref(), sink)));
            let [clipped, whole] = ends.map(|ends| ends.map(|ends| (ends.first, ends.last)));
            prop_assert_eq!(clipped, whole);
        }
    }
}
