//! Every way of painting a shape gives the same pixels, and those are the ones that it reports.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;

use super::recorder::Log;
use super::shapes::{
    any_axis_aligned_clip, any_geometry, any_placement, any_primitive, any_shape, any_spec, oval,
    seeded, shape,
};
use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::{Pixel, Point};
use crate::base::simd;

use crate::render::shape::{
    Antialias, CanvasSpec, Dash, FractalCurve, FractalKind, Geometry, Knots, OvalMethod, Part,
    Radius, Shape, Stopped, Style, Surface,
};
use crate::render::{Canvas, algorithm_name};

pub(crate) fn opened(spec: CanvasSpec) -> Canvas {
    let mut canvas = Canvas::new(CancelToken::default());
    canvas.open(spec).unwrap();
    canvas
}

fn painted_pixels(canvas: &mut Canvas) -> BTreeSet<Pixel> {
    let spec = canvas.spec();
    let cells = (0..).zip(canvas.picture().unwrap().pixels());
    let painted_pixels = cells.filter(|&(_, &color)| color != spec.background);
    let width = i64::from(spec.width);
    painted_pixels.map(|(index, _)| spec.pixel_at(index % width, index / width)).collect()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn observing_a_one_pixel_shape_changes_no_pixel(
        spec in any_spec(), geometry in any_geometry(), style in any_placement(), clip in any_axis_aligned_clip(),
        color in prop::option::weighted(0.8, Just(Color::rgba(0, 0, 255, 128))),
        fill in prop::option::of(Just(Color::rgba(255, 0, 0, 128))), dotted: bool, soft: bool,
    ) {
        let dash = if dotted { Dash::Dotted } else { Dash::Solid };
        let antialias = if soft { Antialias::Soft } else { Antialias::Off };
        let shape = shape(geometry, color, fill, Style { dash, antialias, clip, ..style });
        let (mut drawn, mut observed, mut log) = (opened(spec), opened(spec), Log::default());
        drawn.draw(shape.clone()).unwrap();
        observed.paint_observed(&shape, &mut log).unwrap();
        prop_assert_eq!(drawn.picture(), observed.picture());
        prop_assert_eq!(log.algorithms[0], algorithm_name(&shape));
        // An exact fill has steps only for its rows on the canvas.
        prop_assert!(log.steps > 0 || shape.is_exact_fill());
    }

    #[test]
    fn observing_a_shape_with_any_pen_or_paint_changes_no_pixel(spec in any_spec(), shape in any_shape()) {
        let (mut drawn, mut observed) = (opened(spec), opened(spec));
        drawn.draw(shape.clone()).unwrap();
        observed.paint_observed(&shape, &mut Log::default()).unwrap();
        prop_assert_eq!(drawn.picture(), observed.picture());
    }

    #[test]
    fn traced_pixels_are_drawn_pixels(spec in any_spec(), geometry in any_geometry(), style in any_placement()) {
        let shape = shape(geometry, Some(Color::BLACK), Some(Color::BLACK), style);
        let (mut drawn, mut log) = (opened(spec), Log::default());
        drawn.draw(shape.clone()).unwrap();
        opened(spec).paint_observed(&shape, &mut log).unwrap();
        log.chosen.retain(|&pixel| spec.window().contains(pixel));
        prop_assert!(log.chosen.iter().all(|pixel| log.plotted.contains(pixel)));
        log.plotted.retain(|&pixel| spec.window().contains(pixel));
        prop_assert_eq!(drawn.finish(), Ok(!log.plotted.is_empty() && shape.geometry != Geometry::Clear));
        prop_assert_eq!(painted_pixels(&mut drawn), log.plotted);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn batching_shapes_changes_no_pixel(
        spec in any_spec(), shapes in vec((any_primitive(false), any_axis_aligned_clip(), any_placement()), 1..30),
    ) {
        let (mut held, mut prompt) = (opened(spec), opened(spec));
        for (shape, clip, style) in shapes {
            let shape = Shape { style: Arc::new(Style { clip, ..style }), ..shape };
            prompt.paint_observed(&shape, &mut Log::default()).unwrap();
            held.draw(shape).unwrap();
        }
        prop_assert_eq!(held.picture(), prompt.picture());
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_simd_level_changes_no_pixel(spec in any_spec(), shapes in vec(any_shape(), 1..5), clear: bool) {
        let spec = CanvasSpec { background: if clear { Color::TRANSPARENT } else { Color::WHITE }, ..spec };
        let mut watched = opened(spec);
        shapes.iter().for_each(|shape| watched.paint_reporting_spans(shape, &mut |_, _, _| {}).unwrap());
        simd::at_every_level(|| {
            let mut drawn = opened(spec);
            shapes.iter().for_each(|shape| drawn.draw(shape.clone()).unwrap());
            assert!(drawn.picture() == watched.picture());
        });
    }
}

fn huge_shapes() -> Vec<Geometry> {
    let (from, to) = (Point::new(-1e9, -1e9), Point::new(1e9, 1e9));
    let oval = |radius| Geometry::Oval(oval(radius, Part::Whole, OvalMethod::Midpoint));
    let kind = FractalKind::Koch;
    vec![
        Geometry::Line { from, to, using: None },
        Geometry::Rect { from, to },
        oval(Radius::Circle(1e9)),
        oval(Radius::Ellipse(1e9, 9.0)),
        Geometry::Bezier { points: vec![from, Point::new(1e9, 0.0), to], using: None },
        Geometry::Fractal(FractalCurve { kind, from, to, depth: 12, using: None }),
        Geometry::Gasket { corners: [from, to, Point::new(1e9, 0.0)], depth: 15 },
    ]
}

#[test]
fn an_observer_that_is_done_stops_a_huge_shape() {
    for geometry in huge_shapes() {
        let shape = shape(geometry, Some(Color::BLACK), Some(Color::BLACK), Style::default());
        let mut log = Log { enough: Some(50), ..Log::default() };
        let result = opened(CanvasSpec::default()).paint_observed(&shape, &mut log);
        assert_eq!((result, log.steps), (Err(Stopped::EarlyExit), 50));
    }
}

#[test]
fn cancellation_names_the_statement_being_painted() {
    // Left to run, each of these curves would take hours.
    let points: Vec<_> =
        (0..1_000_000).map(|k| Point::new(f64::from(k % 600), f64::from(k % 7))).collect();
    let mut shapes = huge_shapes();
    shapes.push(Geometry::Bezier { points: points.clone(), using: None });
    shapes.push(Geometry::BSpline { points, degree: 900_000, knots: Knots::Clamped });
    for geometry in shapes {
        let shape = shape(geometry, Some(Color::BLACK), None, Style::default());
        let mut canvas = opened(CanvasSpec::default());
        canvas.cancel.cancel();
        let painted = canvas.draw(shape.clone()).and_then(|()| canvas.finish());
        assert_eq!(painted, Err(Stopped::Cancelled(shape.span)));
    }
}

#[test]
fn a_slow_shape_is_cancelled_before_the_script_goes_on() {
    let (kind, from, to) = (FractalKind::Koch, Point::new(0.0, 90.0), Point::new(400.0, 90.0));
    let koch = Geometry::Fractal(FractalCurve { kind, from, to, depth: 12, using: None });
    let shape = shape(koch, Some(Color::BLACK), None, Style::default());
    let mut canvas = opened(CanvasSpec::default());
    canvas.cancel.cancel();
    assert_eq!(canvas.draw(shape.clone()), Err(Stopped::Cancelled(shape.span)));
}

#[test]
fn a_batch_holds_only_a_few_large_dash_patterns() {
    let (mut canvas, mut patterns) = (opened(CanvasSpec::default()), Vec::new());
    for _ in 0..20 {
        let pattern = Arc::new(vec![1.0; 1 << 17]);
        patterns.push(Arc::downgrade(&pattern));
        let style = Style { dash: Dash::Pattern(pattern), ..Style::default() };
        canvas
            .draw(shape(Geometry::Point(Point::default()), Some(Color::BLACK), None, style))
            .unwrap();
        assert!(patterns.iter().filter(|it| it.strong_count() > 0).count() <= 4);
    }
}
