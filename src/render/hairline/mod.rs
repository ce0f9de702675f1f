//! Draws hairlines, the one-pixel shapes, by the textbook algorithms: first the outline, then the
//! interior.

mod chain;
mod contour;
mod curve;
mod dash;
mod fractal;
mod interior;
mod oval;
mod pen;
mod sinks;

use super::contour::{Contour, Piece};
use super::shape::{BezierMethod, LineMethod, RoundedRect, Shape, Style};
use crate::base::geometry::{PixelRect, Point, rect_corners};
use crate::raster::columns::{ROUNDED_X, ROUNDED_Y};
use crate::raster::curve::bspline::BSpline;
use crate::raster::{FillRule, Sink, answer, begin, polygon, step};
use sinks::FillSink;

pub(super) use contour::HairlineContour;
pub(super) use fractal::{fractal_curve, gasket};
pub(super) use oval::HairlineOval;
pub(super) use pen::HairlinePen;
pub(super) use sinks::Unobserved;
#[cfg(test)]
pub(super) use {dash::DashPattern, pen::line};

pub(super) fn point(at: Point, style: &Style, sink: &mut impl Sink) {
    let (real, pixel) = (style.transform.apply(at), style.pixel_of(at));
    begin!(sink, "point", [], [answer("real_x"), answer("real_y"), ROUNDED_X, ROUNDED_Y]);
    step!(sink, [real.x, real.y, pixel.x, pixel.y], pixel);
    sink.plot(pixel);
}

pub(super) fn polyline(points: &[Point], method: LineMethod, style: &Style, sink: &mut impl Sink) {
    HairlinePen::new(style, method).path(points.iter().map(|&point| style.pixel_of(point)), sink);
}

pub(super) fn polygon(
    points: &[Point],
    rule: FillRule,
    outline: Option<LineMethod>,
    shape: &Shape,
    sink: &mut impl Sink,
) {
    let vertices: Vec<_> = points.iter().map(|&point| shape.style.pixel_of(point)).collect();
    if let Some(method) = outline {
        HairlinePen::new(&shape.style, method).closed_path(&vertices, sink);
    }
    if shape.fill.is_some() && !sink.is_cancelled() {
        polygon::fill(&vertices, rule, &mut FillSink(sink));
    }
}

pub(super) fn rect(from: Point, to: Point, shape: &Shape, sink: &mut dyn Sink) {
    let corners = rect_corners(from, to).map(|corner| shape.style.pixel_of(corner));
    let PixelRect { min, max } = PixelRect::between(corners[0], corners[2]);
    let interior = |sink: &mut FillSink<'_>| {
        if shape.style.transform.preserves_axis_alignment() {
            polygon::fill_convex((min.y, max.y), |_| (min.x, max.x), sink)
        } else {
            polygon::fill(&corners, FillRule::NonZero, sink)
        }
    };
    outline_and_fill(shape, sink, |pen, mut sink| pen.closed_path(&corners, &mut sink), interior);
}

pub(super) fn rounded_rect(rect: &RoundedRect, shape: &Shape, sink: &mut dyn Sink) {
    let style = &*shape.style;
    let is_snapped = true;
    let (contour, transform) = rect.contour(style, is_snapped);
    let contour = HairlineContour { contour: &contour, transform: &transform, snap: style.snap };
    let fill = |sink: &mut FillSink<'_>| {
        interior::fill(FillRule::NonZero, sink, &|vertices| {
            contour.collect_vertices(&mut HairlinePen::solid(style), vertices)
        });
    };
    outline_and_fill(shape, sink, |pen, sink| contour.draw(pen, sink), fill);
}

pub(super) fn path(contours: &[Contour], rule: FillRule, shape: &Shape, sink: &mut dyn Sink) {
    let style = &*shape.style;
    let placed = || contours.iter().map(|contour| HairlineContour::new(contour, style));
    if shape.has_outline() {
        let mut pen = HairlinePen::new(style, LineMethod::default());
        for contour in placed() {
            if sink.is_cancelled() {
                return;
            }
            contour.draw(&mut pen, sink);
        }
    }
    match contours {
        _ if shape.fill.is_none() || sink.is_cancelled() => {}
        // A path that is just a polygon is filled as one, so that a trace shows its edge table.
        [only] if only.pieces.iter().all(|piece| matches!(piece, Piece::Line(_))) => {
            let corners: Vec<_> = only.points().map(|point| style.pixel_of(point)).collect();
            polygon::fill(&corners, rule, &mut FillSink(sink));
        }
        _ => interior::fill(rule, sink, &|vertices| {
            let mut pen = HairlinePen::solid(style);
            placed().for_each(|contour| contour.collect_vertices(&mut pen, vertices));
        }),
    }
}

pub(super) fn bezier(points: &[Point], method: BezierMethod, shape: &Shape, sink: &mut dyn Sink) {
    let transform = &shape.style.transform;
    open_curve(shape, sink, &|pen, sink| curve::bezier(points, method, transform, pen, sink));
}

pub(super) fn bspline(spline: BSpline<'_>, shape: &Shape, sink: &mut dyn Sink) {
    open_curve(shape, sink, &|pen, sink| curve::bspline(spline, &shape.style.transform, pen, sink));
}

/// Draws a curve, and fills it as far as the line between its ends.
fn open_curve(shape: &Shape, sink: &mut dyn Sink, draw: &dyn Fn(&mut HairlinePen, &mut dyn Sink)) {
    if shape.has_outline() {
        draw(&mut HairlinePen::new(&shape.style, LineMethod::default()), sink);
    }
    if shape.fill.is_some() {
        interior::fill(FillRule::EvenOdd, sink, &|vertices| {
            draw(&mut HairlinePen::solid(&shape.style), vertices)
        });
    }
}

pub(super) fn oval(oval: &HairlineOval, shape: &Shape, sink: &mut dyn Sink) {
    if !oval.bounds().intersects(sink.cull_rect()) {
        return;
    }
    let outline = |pen: &mut HairlinePen, mut sink: &mut dyn Sink| {
        if let Some(ends) = oval.draw(pen.dashes.as_ref(), sink).filter(|_| oval.is_sector) {
            sink.name_piece(LineMethod::default().name());
            pen.position = ends.steps;
            pen.path([ends.last, oval.center, ends.first], &mut sink);
        }
    };
    outline_and_fill(shape, sink, outline, |sink| oval.fill(sink));
}

/// Draws a shape whose fill extends under its outline, and so shows wherever the outline is
/// missing: between dashes, or everywhere with `color none`.
fn outline_and_fill(
    shape: &Shape,
    sink: &mut dyn Sink,
    outline: impl Fn(&mut HairlinePen, &mut dyn Sink),
    interior: impl Fn(&mut FillSink<'_>),
) {
    let mut pen = HairlinePen::new(&shape.style, LineMethod::default());
    if shape.fill.is_none() {
        return outline(&mut pen, sink);
    }
    if shape.color.is_some() {
        outline(&mut pen, sink);
    }
    // Draw the outline solid in the fill colour. Pixels that are already painted keep their colour.
    let sink = &mut FillSink(sink);
    let was_dashed = pen.dashes.take().is_some();
    if shape.color.is_none() {
        outline(&mut pen, sink);
    } else if was_dashed && !sink.is_cancelled() {
        outline(&mut pen, &mut Unobserved::new(sink));
    }
    if !sink.is_cancelled() {
        interior(sink);
    }
}
