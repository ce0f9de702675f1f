use proptest::collection::vec;
use proptest::prelude::*;

use super::recorder::{Recorder, fast, is_hairline, sent, textbook};
use super::shapes::{any_pixel, any_snap, any_window, seeded, shape};
use crate::base::geometry::{Pixel, PixelRect, Point, Snap};
use crate::raster::Sink;
use crate::raster::curve::bspline::{BSpline, Knots};
use crate::raster::curve::casteljau;
use crate::render::hairline;
use crate::render::shape::{BezierMethod, Dash, Geometry, Style};

const METHODS: [BezierMethod; 2] = [BezierMethod::Casteljau, BezierMethod::Dda];

fn bezier(points: &[Point], method: BezierMethod, style: &Style, sink: &mut dyn Sink) {
    hairline::bezier(points, method, &shape(Geometry::Clear, None, None, style.clone()), sink);
}

fn bspline(spline: BSpline<'_>, style: &Style, sink: &mut dyn Sink) {
    hairline::bspline(spline, &shape(Geometry::Clear, None, None, style.clone()), sink);
}

fn any_points(reach: i64, most: usize) -> impl Strategy<Value = Vec<Point>> {
    vec(any_pixel(4 * reach).prop_map(|quarters| Point::from(quarters) / 4.0), 2..=most)
}

/// The largest distance from a pixel to the curve, and from the curve to a pixel.
fn deviations(pixels: &[Pixel], point_at: impl Fn(f64) -> Option<Point>) -> (f64, f64) {
    let curve: Vec<_> = (0..=2000).map(|k| point_at(f64::from(k) / 2000.0).unwrap()).collect();
    let pixels: Vec<_> = pixels.iter().map(|&pixel| Point::from(pixel)).collect();
    let farthest = |from: &[Point], to: &[Point]| {
        let nearest = |&a: &Point| to.iter().map(|&b| (a - b).dot(a - b)).fold(f64::MAX, f64::min);
        from.iter().map(nearest).fold(0.0, f64::max).sqrt()
    };
    (farthest(&pixels, &curve), farthest(&curve, &pixels))
}

/// The Cox–de Boor recursion.
fn basis(spline: BSpline<'_>, i: usize, degree: usize, t: f64) -> f64 {
    let knot = |j| spline.knot(i + j);
    if degree == 0 {
        return f64::from(knot(0) <= t && t < knot(1));
    }
    let ratio = |part: f64, whole: f64| if whole == 0.0 { 0.0 } else { part / whole };
    ratio(t - knot(0), knot(degree) - knot(0)) * basis(spline, i, degree - 1, t)
        + ratio(knot(degree + 1) - t, knot(degree + 1) - knot(1))
            * basis(spline, i + 1, degree - 1, t)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_bezier_is_a_hairline_along_the_curve(points in any_points(20, 6), snap in any_snap()) {
        for method in METHODS {
            let pixels = sent(|sink| bezier(&points, method, &Style { snap, ..Style::default() }, sink));
            prop_assert!(pixels.windows(2).all(is_hairline));
            let corners = pixels.windows(3).filter(|three| !is_hairline(three)).count();
            prop_assert!(corners <= 1, "only a hairpin may have a corner");
            prop_assert_eq!(pixels[0], snap.pixel(points[0]));
            prop_assert_eq!(pixels[pixels.len() - 1], snap.pixel(points[points.len() - 1]));
            let (off_curve, missed) = deviations(&pixels, |t| casteljau::point_at(&points, t, &|| false));
            prop_assert!(snap.uniform() == Snap::Floor || (off_curve < 0.8 && missed < 1.5), "{off_curve} {missed}");
        }
    }

    #[test]
    fn clipping_a_curve_moves_no_pixel_and_no_dash(points in any_points(300, 5), window in any_window(150)) {
        for (method, dash) in METHODS.into_iter().flat_map(|m| [(m, Dash::Solid), (m, Dash::Dotted)]) {
            let style = Style { dash, ..Style::default() };
            let draw = |sink: &mut Recorder| bezier(&points, method, &style, sink);
            prop_assert_eq!(fast(window, draw), textbook(window, draw));
            let spline = BSpline { points: &points, degree: points.len().min(3) - 1, knots: Knots::Clamped };
            let draw = |sink: &mut Recorder| bspline(spline, &style, sink);
            prop_assert_eq!(fast(window, draw), textbook(window, draw));
        }
    }

    #[test]
    fn a_bspline_is_the_sum_of_its_basis_functions(points in any_points(20, 8), degree in 1..6_usize, ratio in 0.0..1.0) {
        for knots in [Knots::Clamped, Knots::Uniform] {
            let spline = BSpline { points: &points, degree: degree.min(points.len() - 1), knots };
            let t = ratio * spline.piece_count() as f64;
            let terms = points.iter().enumerate().map(|(i, &p)| p * basis(spline, i, spline.degree, t));
            let expected = terms.fold(Point::default(), |sum, term| sum + term);
            prop_assert!((spline.point_at(t, &|| false).unwrap() - expected).length() < 1e-9);

            let pixels = sent(|sink| bspline(spline, &Style::default(), sink));
            prop_assert!(pixels.windows(2).all(is_hairline));
            prop_assert!(deviations(&pixels, |t| spline.point_at(t * spline.piece_count() as f64, &|| false)).0 < 0.8);
            if knots == Knots::Clamped {
                let ends = [points[0], points[points.len() - 1]].map(|end| Snap::Round.pixel(end));
                prop_assert_eq!([pixels[0], pixels[pixels.len() - 1]], ends);
            }
        }
    }
}

#[test]
fn forward_differences_hold_up_at_a_high_degree() {
    let zigzag = |k: i32| Point::new(f64::from(k) / 2.0, f64::from(k * k * 37 % 41));
    let points: Vec<_> = (0..100).map(zigzag).collect();
    let pixels = sent(|sink| bezier(&points, BezierMethod::Dda, &Style::default(), sink));
    assert!(deviations(&pixels, |t| casteljau::point_at(&points, t, &|| false)).0 < 0.8);
}

#[test]
fn a_huge_parabola_passes_through_its_apex() {
    let points = [(-1e9, -1e9), (0.0, 1e9), (1e9, -1e9)].map(|(x, y)| Point::new(x, y));
    for method in METHODS {
        let window = PixelRect::around_origin(5);
        let drawn = fast(window, |sink| bezier(&points, method, &Style::default(), sink));
        assert_eq!(drawn, (-5..=5).map(|x| Pixel::new(x, 0)).collect());
    }
}
