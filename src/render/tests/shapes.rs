//! Random one-pixel shapes of every kind.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect, Point, Snap, Transform};
use crate::base::picture::Picture;
use crate::render::contour::{Contour, EllipticArc, Piece};
use crate::render::shape::{
    Align, Antialias, BezierMethod, CanvasSpec, Cap, Clip, ColorSource, Connectivity, Dash,
    Direction, FillMethod, FillRule, Font, FractalCurve, FractalKind, Geometry, HATCHES, Image,
    Join, Knots, LineMethod as L, Mode, Origin, Oval, OvalMethod as O, Paint, Part, PlacedImage,
    Radius, RoundedRect, SeedFill, Shape, Style, Sweep, Text, VerticalAlign,
};

pub(crate) const LINE_METHODS: [L; 5] = [L::Bresenham, L::Midpoint, L::Dda, L::Direct, L::Wu];
pub(crate) const OVAL_METHODS: [O; 5] =
    [O::Midpoint, O::Bresenham, O::Dda, O::Polynomial, O::Trigonometric];

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1965);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

pub(crate) fn any_pixel(reach: i64) -> impl Strategy<Value = Pixel> + Clone {
    (-reach..=reach, -reach..=reach).prop_map(|(x, y)| Pixel::new(x, y))
}

pub(crate) fn any_snap() -> impl Strategy<Value = Snap> {
    select(&[Snap::Round, Snap::Floor, Snap::Away, Snap::Truncate][..])
}

fn any_direction() -> impl Strategy<Value = Direction> {
    select(&[Direction::Ascending, Direction::Given][..])
}

pub(crate) fn any_window(reach: i64) -> impl Strategy<Value = PixelRect> {
    (any_pixel(reach), any_pixel(reach)).prop_map(|(a, b)| PixelRect::between(a, b))
}

pub(crate) fn shape(
    geometry: Geometry,
    color: Option<Color>,
    fill: Option<Color>,
    style: Style,
) -> Shape {
    let has_inside = matches!(
        geometry,
        Geometry::Rect { .. }
            | Geometry::RoundedRect(_)
            | Geometry::Polygon { .. }
            | Geometry::Path { .. }
            | Geometry::Bezier { .. }
            | Geometry::BSpline { .. }
            | Geometry::Oval(_)
    );
    let [color, fill] = [color, fill.filter(|_| has_inside)].map(|it| it.map(ColorSource::Color));
    let style = Arc::new(style);
    Shape { statement: "test", span: Default::default(), geometry, color, fill, style }
}

pub(crate) fn any_spec() -> impl Strategy<Value = CanvasSpec> {
    let origins = select(vec![Origin::TopLeft, Origin::BottomLeft, Origin::Center]);
    let spec = |(width, height, origin)| CanvasSpec { width, height, origin, ..Default::default() };
    (1..140_u32, 1..50_u32, origins).prop_map(spec)
}

fn any_point() -> impl Strategy<Value = Point> + Clone {
    any_pixel(160).prop_map(|quarters| Point::from(quarters) / 4.0 + Point::new(20.0, 10.0))
}

fn any_line_method() -> impl Strategy<Value = Option<L>> {
    select(&LINE_METHODS).prop_map(Some)
}

pub(crate) fn oval(radius: Radius, part: Part, using: O) -> Oval {
    Oval { center: Point::default(), radius, part, using: Some(using), step: None }
}

fn any_oval() -> impl Strategy<Value = Oval> {
    let length = || prop_oneof![0.0..3.0, 0.0..40.0];
    let radius = (length(), prop::option::of(length()))
        .prop_map(|(a, b)| b.map_or(Radius::Circle(a), |b| Radius::Ellipse(a, b)));
    let sweep = || (0.0..360.0, 0.0..400.0).prop_map(|(from, to)| Sweep { from, to });
    let part =
        prop_oneof![Just(Part::Whole), sweep().prop_map(Part::Arc), sweep().prop_map(Part::Sector)];
    let using = select(&OVAL_METHODS).prop_map(Some);
    (any_point(), radius, part, using, prop::option::of(0.2..200.0))
        .prop_map(|(center, radius, part, using, step)| Oval { center, radius, part, using, step })
}

fn any_contour() -> impl Strategy<Value = Contour> {
    let radius = || prop_oneof![0.0..30.0, (1..30).prop_map(f64::from)];
    let piece =
        (0..4, [any_point(), any_point(), any_point()], [radius(), radius()], any::<[bool; 3]>());
    (any_point(), vec(piece, 1..5), any::<bool>()).prop_map(|(start, pieces, is_closed)| {
        let mut contour = Contour { is_closed, ..Contour::new(start) };
        for (kind, [a, b, to], radii, [is_slanted, is_large, sweep]) in pieces {
            let slant = if is_slanted { a.x } else { 0.0 };
            let arc = EllipticArc::spanning(to - contour.end(), radii, slant, is_large, sweep);
            contour.pieces.push(match (kind, arc) {
                (0, _) => Piece::Quadratic([a, to]),
                (1, _) => Piece::Cubic([a, b, to]),
                (2, Some(arc)) => Piece::Arc(Box::new(arc), to),
                _ => Piece::Line(to),
            });
        }
        contour
    })
}

fn any_rounded_rect() -> impl Strategy<Value = RoundedRect> {
    let rounded = |(from, size, share): (Point, (f64, f64), f64)| RoundedRect {
        from,
        to: from + Point::new(size.0, -size.1),
        radius: size.0.min(size.1) / 2.0 * share,
    };
    (any_point(), (0.1..50.0, 0.1..50.0), prop_oneof![0.01..1.0, Just(1.0)]).prop_map(rounded)
}

pub(crate) fn any_geometry() -> impl Strategy<Value = Geometry> {
    let points = || vec(any_point(), 3..7);
    let fractal = |kind, deepest: u32| {
        (any_point(), any_point(), 0..=deepest, any_line_method())
            .prop_map(move |(from, to, depth, using)| FractalCurve { kind, from, to, depth, using })
            .prop_map(Geometry::Fractal)
    };
    let rules = select(vec![FillRule::EvenOdd, FillRule::NonZero]);
    let beziers = select(vec![BezierMethod::Casteljau, BezierMethod::Dda]).prop_map(Some);
    let fills = select(vec![FillMethod::Span, FillMethod::Recursive]);
    prop_oneof![
        1 => Just(Geometry::Clear),
        1 => any_point().prop_map(Geometry::Point),
        3 => (any_point(), any_point(), any_line_method())
            .prop_map(|(from, to, using)| Geometry::Line { from, to, using }),
        2 => (points(), any_line_method()).prop_map(|(points, using)| Geometry::Polyline { points, using }),
        2 => (any_point(), any_point()).prop_map(|(from, to)| Geometry::Rect { from, to }),
        2 => any_rounded_rect().prop_map(Geometry::RoundedRect),
        5 => (vec(any_contour(), 1..3), rules.clone())
            .prop_map(|(contours, rule)| Geometry::Path { contours: contours.into(), rule }),
        3 => (points(), rules, any_line_method())
            .prop_map(|(points, rule, using)| Geometry::Polygon { points, rule, using }),
        12 => any_oval().prop_map(Geometry::Oval),
        2 => (points(), beziers).prop_map(|(points, using)| Geometry::Bezier { points, using }),
        1 => points().prop_map(|points| Geometry::BSpline { points, degree: 2, knots: Knots::Uniform }),
        1 => (any_point(), fills).prop_map(|(seed, using)| {
            let connect = Connectivity::Four;
            Geometry::Fill(SeedFill { seed, boundary: None, connect, tolerance: 0, using })
        }),
        2 => fractal(FractalKind::Koch, 4),
        2 => fractal(FractalKind::C, 12),
        2 => ([any_point(), any_point(), any_point()], 0..7_u32)
            .prop_map(|(corners, depth)| Geometry::Gasket { corners, depth }),
    ]
}

/// Generates a solid, aliased style with any transform, snapping and direction.
pub(crate) fn any_placement() -> impl Strategy<Value = Style> {
    let transform = prop_oneof![
        4 => Just(Transform::IDENTITY),
        2 => (0.0..360.0).prop_map(Transform::rotation),
        1 => (-2.0..2.0, -2.0..2.0).prop_map(|(x, y)| Transform::scaling(x, y)),
        1 => Just(Transform::scaling(1.0, 0.0)),
        1 => Just(Transform::shearing(1.0, 1.0)),
    ];
    let snap_or_off = prop::option::weighted(0.7, any_snap());
    (transform, snap_or_off, any_direction()).prop_map(|(transform, snap, direction)| Style {
        transform,
        snap: snap.unwrap_or(Snap::Round),
        is_exact: snap.is_none(),
        direction,
        ..Style::default()
    })
}

/// Any geometry, with any pen, and any colours, paints and mode.
pub(crate) fn any_shape() -> impl Strategy<Value = Shape> {
    let painted = (
        any_solid_color_shape(),
        any_paint(),
        any_paint(),
        any_image(),
        any_point(),
        0..6,
        any::<bool>(),
    );
    let painted = painted.prop_map(|(mut shape, outline, inside, image, at, kind, is_xor)| {
        Arc::make_mut(&mut shape.style).mode = if is_xor { Mode::Xor } else { Mode::Normal };
        let ink = |paint| Some(ColorSource::Paint(Arc::new(paint)));
        match kind {
            0 => Shape {
                geometry: Geometry::Image(PlacedImage { at, image }),
                color: None,
                fill: None,
                ..shape
            },
            1 => {
                let points = vec![at, Point::new(3.25, 1.5), Point::new(50.0, 30.5)];
                let geometry = Geometry::Polygon { points, rule: FillRule::EvenOdd, using: None };
                Shape {
                    geometry,
                    fill: ink(Paint::Gouraud([
                        Color::BLACK,
                        Color::rgba(255, 9, 0, 99),
                        Color::WHITE,
                    ])),
                    ..shape
                }
            }
            2 => shape,
            3 => Shape { fill: shape.fill.and(ink(inside)), ..shape },
            _ => Shape { color: ink(outline), fill: shape.fill.and(ink(inside)), ..shape },
        }
    });
    prop_oneof![3 => any_solid_color_shape(), 2 => painted]
}

fn any_colors(count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Color>> {
    (vec(any::<[u8; 4]>(), count), select(vec![0, 255])).prop_map(|(all, least)| {
        all.into_iter().map(|[r, g, b, a]| Color::rgba(r, g, b, a.max(least))).collect()
    })
}

fn any_image() -> impl Strategy<Value = Arc<Image>> {
    (any_colors(60..61), select(vec![1, 3, 20])).prop_map(|(pixels, width)| {
        Arc::new(Image::new(Picture::from_pixels(width, 60 / width, pixels)))
    })
}

fn any_paint() -> impl Strategy<Value = Paint> {
    let colors = || any_colors(2..9).prop_map(Vec::into_boxed_slice);
    prop_oneof![
        (any_point(), any_point(), colors()).prop_map(|(from, to, colors)| Paint::Gradient {
            from,
            to,
            colors
        }),
        (any_point(), 0.0..60.0, colors()).prop_map(|(center, radius, colors)| Paint::Radial {
            center,
            radius,
            colors
        }),
        any_image().prop_map(Paint::Pattern),
        (0..HATCHES.len(), colors()).prop_map(|(at, it)| Paint::Hatch {
            hatch: &HATCHES[at],
            color: it[0],
            background: it[1]
        }),
    ]
}

fn any_solid_color_shape() -> impl Strategy<Value = Shape> {
    let text = (any_point(), "[gjÅÉÇ_|(}@W\n]{1,4}");
    let valign = select(vec![VerticalAlign::Top, VerticalAlign::Baseline, VerticalAlign::Bottom]);
    let text = (text, valign).prop_map(|((at, text), valign)| {
        Geometry::Text(Text { at, text, align: Align::Center, valign })
    });
    let pen = (
        select(vec![0.2, 1.0, 1.0, 2.0, 7.5]),
        select(vec![Cap::Butt, Cap::Round, Cap::Square]),
        select(vec![Join::Miter, Join::Round, Join::Bevel]),
        select(vec![Dash::Solid, Dash::Solid, Dash::Dashed]),
        select(vec![Antialias::Off, Antialias::Off, Antialias::On, Antialias::Soft]),
        (select(vec![Font::Bitmap, Font::Stroke, Font::Starburst, Font::Outline]), 5.0..150.0),
    );
    let style = (any_placement(), any_axis_aligned_clip(), pen).prop_map(
        |(style, clip, (width, cap, join, dash, antialias, (font, size)))| Style {
            clip,
            width,
            cap,
            join,
            dash,
            antialias,
            font,
            size,
            ..style
        },
    );
    let color = |red| {
        prop::option::weighted(
            0.7,
            select(vec![255, 100]).prop_map(move |a| Color::rgba(red, 90, 7, a)),
        )
    };
    (prop_oneof![6 => any_geometry(), 1 => text], color(0), color(200), style)
        .prop_map(|(geometry, color, fill, style)| shape(geometry, color, fill, style))
}

/// A shape that a batch takes as a primitive.
pub(crate) fn any_primitive(opaque: bool) -> impl Strategy<Value = Shape> {
    let rule = FillRule::EvenOdd;
    let geometry = prop_oneof![
        any_point().prop_map(Geometry::Point),
        (any_point(), any_point()).prop_map(|(from, to)| Geometry::Line { from, to, using: None }),
        (any_point(), any_point()).prop_map(|(from, to)| Geometry::Rect { from, to }),
        vec(any_point(), 3).prop_map(move |points| Geometry::Polygon { points, rule, using: None }),
        any_oval().prop_map(|oval| Geometry::Oval(Oval { part: Part::Whole, using: None, ..oval })),
    ];
    let alpha = || select(if opaque { vec![255] } else { vec![255, 100] });
    let color = || {
        let channels = (any::<[u8; 3]>(), alpha());
        prop::option::of(channels.prop_map(|([r, g, b], alpha)| Color::rgba(r, g, b, alpha)))
    };
    (geometry, color(), color())
        .prop_map(|(geometry, color, fill)| shape(geometry, color, fill, Style::default()))
}

pub(crate) fn any_axis_aligned_clip() -> impl Strategy<Value = Clip> {
    let narrowed = |(a, b)| Clip::NONE.intersect_rect(a, b, &Transform::IDENTITY, Snap::Round);
    prop_oneof![Just(Clip::NONE), (any_point(), any_point()).prop_map(narrowed)]
}
