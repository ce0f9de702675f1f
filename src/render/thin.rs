//! Draws one-pixel shapes by the textbook's algorithms: first the outline, then the inside.

use super::area::outline::rect_corners;
use super::fractals;
use super::pen::ThinPen;
use crate::base::geometry::{Pixel, PixelRect, Point};
use crate::raster::curve::bspline::BSpline;
use crate::raster::curve::{draw_bezier, draw_bspline};
use crate::raster::dashes::Dashes;
use crate::raster::fractal::Curve;
use crate::raster::oval::Placed;
use crate::raster::polygon::rows;
use crate::raster::{Relay, Sink, begin, polygon, step};
use crate::render::shape::{FillRule, Geometry, Oval, Part, Shape, Style};

/// Draws any shape but `clear`, `fill` and `text`.
pub(super) fn draw(shape: &Shape, sink: &mut dyn Sink) {
    let style = &*shape.style;
    let place = |&point: &Point| style.snap.pixel(style.transform.apply(point));
    let transformed = |points: &[Point]| -> Vec<_> {
        points.iter().map(|&point| style.transform.apply(point)).collect()
    };
    match &shape.geometry {
        Geometry::Point(point) => {
            let (real, pixel) = (style.transform.apply(*point), place(point));
            begin!(sink, "point", [], ["real_x", "real_y", "x", "y"]);
            step!(sink, [real.x, real.y, pixel.x, pixel.y], pixel, None);
            sink.pixel(pixel.x, pixel.y);
        }
        Geometry::Line { from, to, using } => {
            ThinPen::new(style, *using).line(place(from), place(to), sink)
        }
        Geometry::Polyline { points, using } => {
            ThinPen::new(style, *using).path(points.iter().map(place), sink);
        }
        Geometry::Rect { from, to } => {
            rect(shape, rect_corners(*from, *to).each_ref().map(place), sink);
        }
        Geometry::Polygon { points, rule, using } => {
            let vertices: Vec<_> = points.iter().map(place).collect();
            if shape.color.is_some() || shape.fill.is_none() {
                ThinPen::new(style, *using).closed_path(&vertices, sink);
            }
            if shape.fill.is_some() && !sink.halted() {
                polygon::fill(&vertices, *rule, &mut Relay::inside(sink));
            }
        }
        Geometry::Oval(geometry) => oval(shape, geometry, sink),
        Geometry::Bezier { points, using } => {
            let (dashes, method) = (Dashes::new(&style.dash), using.unwrap_or_default());
            draw_bezier(&transformed(points), method, style.snap, dashes.as_ref(), sink);
        }
        &Geometry::BSpline { ref points, degree, knots } => {
            let spline = BSpline { points: &transformed(points), degree, knots };
            draw_bspline(spline, style.snap, Dashes::new(&style.dash).as_ref(), sink);
        }
        Geometry::Koch(geometry) => fractals::curve(Curve::Koch, geometry, style, sink),
        Geometry::CCurve(geometry) => fractals::curve(Curve::C, geometry, style, sink),
        &Geometry::Gasket { corners, depth } => fractals::gasket(corners, depth, style, sink),
        Geometry::Clear | Geometry::Fill(_) | Geometry::Text { .. } => {}
    }
}

/// Draws a thin polyline with the style's dashes and snapping. The points are already transformed.
/// A single point gives one pixel.
pub(super) fn polyline<S: Sink + ?Sized>(points: &[Point], style: &Style, sink: &mut S) {
    let corners = points.iter().map(|&point| style.snap.pixel(point));
    ThinPen::new(style, None).path(corners, sink);
}

fn rect(shape: &Shape, corners: [Pixel; 4], sink: &mut dyn Sink) {
    let outline = |pen: &mut ThinPen, sink: &mut dyn Sink| pen.closed_path(&corners, sink);
    with_footprint(shape, sink, outline, |sink| {
        if shape.style.transform.keeps_axes() {
            rows::fill_rectangle(PixelRect::between(corners[0], corners[2]), sink);
        } else {
            polygon::fill(&corners, FillRule::NonZero, sink);
        }
    });
}

fn oval(shape: &Shape, oval: &Oval, sink: &mut dyn Sink) {
    let placed = Placed::new(oval, &shape.style.transform, shape.style.snap);
    if sink.observer().is_none() && placed.bounds().intersection(sink.window()).is_empty() {
        return;
    }
    let outline = |pen: &mut ThinPen, sink: &mut dyn Sink| {
        let ends = placed.draw(pen.dashes.as_ref(), sink);
        if let (Some(ends), Part::Sector(_)) = (ends, oval.part) {
            pen.position = ends.steps;
            pen.path([ends.last, placed.center(), ends.first], sink);
        }
    };
    with_footprint(shape, sink, outline, |sink| placed.fill(sink));
}

/// Draws a shape whose `fill` clause reaches under its outline, and so shows wherever that is
/// missing: between dashes, or everywhere with `color none`.
fn with_footprint(
    shape: &Shape,
    sink: &mut dyn Sink,
    outline: impl Fn(&mut ThinPen, &mut dyn Sink),
    inside: impl Fn(&mut dyn Sink),
) {
    let mut pen = ThinPen::new(&shape.style, None);
    if shape.fill.is_none() {
        return outline(&mut pen, sink);
    }
    if shape.color.is_some() {
        outline(&mut pen, sink);
    }
    let sink = &mut Relay::inside(sink);
    let was_dashed = pen.dashes.take().is_some();
    if shape.color.is_none() {
        outline(&mut pen, sink);
    } else if was_dashed && !sink.halted() {
        outline(&mut pen, &mut Relay::quiet(sink));
    }
    if !sink.halted() {
        inside(sink);
    }
}
