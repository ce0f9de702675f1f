//! Chooses the algorithm that draws a shape, for drawing, traces and warnings alike. In an untraced
//! run, `batch::Primitive` paints the same pixels for the commonest shapes.

use super::area::Pen;
use super::contour::Contour;
use super::hairline::{self, HairlineContour, HairlineOval};
use super::paint::{Band, Blitter, Listener, Overdraw, Scratch, ShapePart};
use super::shape::{
    Antialias, BezierMethod, CanvasSpec, FillMethod, Font, FractalCurve, Geometry, LineMethod,
    PlacedImage, RoundedRect, SeedFill, Shape, Stopped, Text,
};
use super::{image, paint_trace, seed_fill, stroke, text};
use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::{Bounds, Pixel, PixelRect, Point};
use crate::raster::curve::bspline::BSpline;
use crate::raster::{FillRule, Sink, answer, begin, polygon};

/// The algorithm that draws a shape, with its inputs. The variants after `Area` are one pixel wide,
/// and aliased unless by `LineMethod::Wu`.
#[expect(clippy::large_enum_variant, reason = "a box would cost an allocation for each oval")]
pub(crate) enum Rasterizer<'a> {
    Clear,
    Fill(&'a SeedFill),
    Text(&'a Text),
    Image(&'a PlacedImage),
    /// A wide or anti-aliased shape or an exact fill, drawn by area coverage. The text names the
    /// setting that caused this, for a warning.
    Area(&'static str),
    Point(Point),
    Line(Point, Point, LineMethod),
    Polyline(&'a [Point], LineMethod),
    Rect(Point, Point),
    RoundedRect(&'a RoundedRect),
    /// A polygon, with the method for its outline, or `None` if it is only filled.
    Polygon(&'a [Point], FillRule, Option<LineMethod>),
    Oval(HairlineOval),
    Bezier(&'a [Point], BezierMethod),
    BSpline(BSpline<'a>),
    Path(&'a [Contour], FillRule),
    Fractal(&'a FractalCurve),
    Gasket([Point; 3], u32),
}

/// Returns the name of the algorithm that really draws a shape.
pub(crate) fn algorithm_name(shape: &Shape) -> &'static str {
    Rasterizer::of(shape).name(shape)
}

/// Paints the part of a shape that lies in a band, and returns whether any pixel was painted, not
/// counting `clear`. `scratch` must belong to this band alone.
pub(super) fn paint<'a>(
    shape: &'a Shape,
    spec: &CanvasSpec,
    band: Band<'a>,
    scratch: &'a mut Scratch,
    listener: Listener<'a>,
    cancel: &'a CancelToken,
) -> Result<bool, Stopped> {
    let rasterizer = Rasterizer::of(shape);
    let overdraw = scratch.attach(rasterizer.overdraw(shape), band.window())?;
    let mut blitter = Blitter::new(band, shape, overdraw, listener, cancel);
    if let Some(observer) = blitter.observer() {
        paint_trace::report_paints(shape, observer);
    }
    if let Some(triangle) = blitter.observer().and_then(|_| shape.shaded_triangle()) {
        paint_trace::trace_weights(shape, triangle, &mut blitter, |sink| {
            rasterizer.draw_triangle(shape, sink)
        });
    } else if !blitter.cull_rect().is_empty() {
        rasterizer.draw(shape, spec, &mut blitter)?;
    }
    let has_painted = blitter.finish() && !matches!(rasterizer, Rasterizer::Clear);
    if cancel.is_cancelled() { Err(Stopped::Cancelled(shape.span)) } else { Ok(has_painted) }
}

/// Returns a rectangle around every pixel that a shape can paint, or `None` for a seed fill, whose
/// extent depends on the picture.
pub(crate) fn bounds(shape: &Shape, spec: &CanvasSpec) -> Option<PixelRect> {
    let Shape { geometry, style, .. } = shape;
    let bounds = if let Geometry::Text(text) = geometry {
        text::bounds(text, style, spec)
    } else if let Geometry::Image(placed) = geometry {
        return Some(Bounds::around(image::corners(placed, style, spec)).window().grown(1));
    } else if let Geometry::Fill(_) = geometry {
        return None;
    } else if let Geometry::Clear = geometry {
        return Some(PixelRect::EVERYTHING);
    } else {
        stroke::path::bounds(geometry, &stroke::Placement::ideal(style))
    };
    // Snapping, rounded radii, Wu's second pixel and the soft brush each extend a little further.
    Some(bounds.grown(Pen::outset_of(style) + 4.0).window())
}

impl<'a> Rasterizer<'a> {
    pub fn of(shape: &'a Shape) -> Self {
        let style = &*shape.style;
        match shape.geometry {
            Geometry::Clear => Self::Clear,
            Geometry::Fill(ref fill) => Self::Fill(fill),
            Geometry::Text(ref text) => Self::Text(text),
            Geometry::Image(ref placed) => Self::Image(placed),
            _ if shape.is_exact_fill() => Self::Area("`snap off`"),
            _ if style.width > 1.0 => Self::Area("a width above 1"),
            _ if style.draws_areas() => Self::Area("`antialias on`"),
            Geometry::Point(at) => Self::Point(at),
            Geometry::Line { from, to, using } => Self::Line(from, to, using.unwrap_or_default()),
            Geometry::Polyline { ref points, using } => {
                Self::Polyline(points, using.unwrap_or_default())
            }
            Geometry::Rect { from, to } => Self::Rect(from, to),
            Geometry::RoundedRect(ref rect) => Self::RoundedRect(rect),
            Geometry::Path { ref contours, rule } => Self::Path(contours, rule),
            Geometry::Polygon { ref points, rule, using } => {
                Self::Polygon(points, rule, shape.has_outline().then(|| using.unwrap_or_default()))
            }
            Geometry::Oval(ref oval) => {
                Self::Oval(HairlineOval::new(oval, &style.transform, style.snap))
            }
            Geometry::Bezier { ref points, using } => {
                Self::Bezier(points, using.unwrap_or_default())
            }
            Geometry::BSpline { ref points, degree, knots } => {
                Self::BSpline(BSpline { points, degree, knots })
            }
            Geometry::Fractal(ref curve) => Self::Fractal(curve),
            Geometry::Gasket { corners, depth } => Self::Gasket(corners, depth),
        }
    }

    /// Returns the algorithm's name, which heads the shape's trace.
    pub fn name(&self, shape: &Shape) -> &'static str {
        match self {
            Self::Clear => "clear",
            Self::Fill(fill) => match fill.using {
                FillMethod::Span => "span",
                FillMethod::Recursive => "recursive",
            },
            Self::Text(_) => shape.style.font.name(),
            Self::Image(_) => "image",
            Self::Area(_) => stroke::sampling(&shape.style, shape.style.width).algorithm_name(),
            Self::Point(_) => "point",
            Self::Line(.., method) | Self::Polyline(_, method) => method.name(),
            Self::Rect(..) | Self::RoundedRect(_) => LineMethod::default().name(),
            Self::Polygon(.., method) => method.map_or("scanline", LineMethod::name),
            Self::Oval(oval) => oval.algorithm_name(),
            Self::Bezier(..) | Self::BSpline(_) | Self::Path(..) if !shape.has_outline() => {
                "scanline"
            }
            Self::Path(contours, _) => {
                HairlineContour::new(&contours[0], &shape.style).algorithm_name()
            }
            Self::Bezier(_, BezierMethod::Casteljau) => "casteljau",
            Self::Bezier(_, BezierMethod::Dda) => "dda",
            Self::BSpline(_) => "deboor",
            Self::Fractal(curve) => curve.kind.name(),
            Self::Gasket(..) => "gasket",
        }
    }

    /// Returns the name of the algorithm that draws one part of the shape, if the part has its own.
    pub(super) fn name_of_part(&self, part: ShapePart) -> Option<&'static str> {
        match part {
            ShapePart::Outline(algorithm) => algorithm,
            ShapePart::Interior
                if matches!(
                    self,
                    Self::Area(_)
                        | Self::Text(_)
                        | Self::Gasket(..)
                        | Self::Fill(_)
                        | Self::Image(_)
                ) =>
            {
                None
            }
            ShapePart::Interior => Some("scanline"),
        }
    }

    /// Returns the ends of the straight pieces of a one-pixel `path`.
    pub fn lines_of_path(&self, shape: &Shape) -> Vec<[Pixel; 2]> {
        let Self::Path(contours, _) = self else { return Vec::new() };
        contours.iter().flat_map(|it| HairlineContour::new(it, &shape.style).lines()).collect()
    }

    /// Returns why the method that the script named cannot be used, such as "a width above 1".
    pub fn overruled_by(&self) -> Option<&'static str> {
        let (Self::Area(reason) | Self::Oval(HairlineOval { overruled_by: Some(reason), .. })) =
            self
        else {
            return None;
        };
        Some(reason)
    }

    /// Returns the cheapest way to paint each of the shape's pixels once.
    fn overdraw(&self, shape: &Shape) -> Overdraw {
        let antialias = shape.style.antialias;
        let has_partial_coverage = match *self {
            Self::Clear => return Overdraw::Replace,
            Self::Fill(_) | Self::Image(_) => return Overdraw::Allowed,
            _ if antialias == Antialias::Soft => return Overdraw::Soft(()),
            Self::Area(_) | Self::Point(_) | Self::Line(..) => return Overdraw::Allowed,
            Self::Text(_) if shape.style.font == Font::Outline || antialias.samples_coverage() => {
                return Overdraw::Allowed;
            }
            Self::Polyline(_, method) => method.is_antialiased(),
            Self::Polygon(.., method) => method.is_some_and(LineMethod::is_antialiased),
            Self::Fractal(curve) => curve.using.is_some_and(LineMethod::is_antialiased),
            Self::Text(_)
            | Self::Rect(..)
            | Self::RoundedRect(_)
            | Self::Path(..)
            | Self::Oval(_)
            | Self::Bezier(..)
            | Self::BSpline(_)
            | Self::Gasket(..) => false,
        };
        if has_partial_coverage {
            Overdraw::LargestWins(())
        } else if shape
            .solid_colors()
            .and_then(|[color, fill]| color.xor(fill))
            .is_some_and(Color::is_opaque)
        {
            Overdraw::Allowed
        } else {
            Overdraw::FirstWins(())
        }
    }

    /// Draws a shaded triangle for a trace, in which speed matters less than code size.
    fn draw_triangle(&self, shape: &Shape, mut sink: &mut dyn Sink) {
        if let Self::Polygon(points, rule, method) = *self {
            hairline::polygon(points, rule, method, shape, &mut sink);
        } else {
            stroke::draw(shape, sink);
        }
    }

    fn draw(
        &self,
        shape: &Shape,
        spec: &CanvasSpec,
        sink: &mut Blitter<'_>,
    ) -> Result<(), Stopped> {
        let style = &*shape.style;
        match *self {
            Self::Clear => {
                let PixelRect { min, max } = spec.window();
                begin!(sink, "clear", [], [answer("y"), answer("spans")]);
                polygon::fill_rows((min.y, max.y), |_| (min.x, max.x), sink);
            }
            Self::Fill(fill) => seed_fill::draw(shape, fill, sink)?,
            Self::Text(text) => text::draw(text, style, spec, sink),
            Self::Image(placed) => image::draw(placed, style, spec, sink),
            Self::Area(_) => stroke::draw(shape, sink),
            Self::Point(at) => hairline::point(at, style, sink),
            Self::Line(from, to, method) => hairline::polyline(&[from, to], method, style, sink),
            Self::Polyline(points, method) => hairline::polyline(points, method, style, sink),
            Self::Rect(from, to) => hairline::rect(from, to, shape, sink),
            Self::RoundedRect(rect) => hairline::rounded_rect(rect, shape, sink),
            Self::Path(contours, rule) => hairline::path(contours, rule, shape, sink),
            Self::Polygon(points, rule, method) => {
                hairline::polygon(points, rule, method, shape, sink)
            }
            Self::Oval(ref oval) => hairline::oval(oval, shape, sink),
            Self::Bezier(points, method) => hairline::bezier(points, method, shape, sink),
            Self::BSpline(spline) => hairline::bspline(spline, shape, sink),
            Self::Fractal(curve) => hairline::fractal_curve(curve, style, sink),
            Self::Gasket(corners, depth) => hairline::gasket(corners, depth, style, sink),
        }
        Ok(())
    }
}
