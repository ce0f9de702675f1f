//! Draws one-pixel shapes by the textbook's algorithms: first the outline, then the inside.

mod chain;
mod curve;
mod dash;
mod fractal;
mod oval;
mod pen;
mod sinks;

use super::shape::{LineMethod, Shape, Style};
use crate::base::geometry::{PixelRect, Point, rect_corners};
use crate::raster::{FillRule, Sink, begin, polygon, step};
use sinks::FillSink;

pub(super) use curve::{bezier, bspline};
pub(super) use fractal::{fractal_curve, gasket};
pub(super) use oval::HairlineOval;
pub(super) use pen::HairlinePen;
pub(super) use sinks::Unobserved;
#[cfg(test)]
pub(super) use {dash::Dashes, pen::line};

pub(super) fn point(at: Point, style: &Style, sink: &mut impl Sink) {
    let (real, pixel) = (style.transform.apply(at), style.pixel_of(at));
    begin!(sink, "point", [], ["real_x", "real_y", "x", "y"]);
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
    if shape.fill.is_some() && !sink.halted() {
        polygon::fill(&vertices, rule, &mut FillSink(sink));
    }
}

pub(super) fn rect(from: Point, to: Point, shape: &Shape, sink: &mut dyn Sink) {
    let corners = rect_corners(from, to).map(|corner| shape.style.pixel_of(corner));
    let PixelRect { min, max } = PixelRect::between(corners[0], corners[2]);
    let inside = |sink: &mut FillSink<'_>| match shape.style.transform.keeps_axes() {
        true => polygon::fill_convex((min.y, max.y), |_| (min.x, max.x), sink),
        false => polygon::fill(&corners, FillRule::NonZero, sink),
    };
    with_footprint(shape, sink, |pen, mut sink| pen.closed_path(&corners, &mut sink), inside);
}

pub(super) fn oval(oval: &HairlineOval, shape: &Shape, sink: &mut dyn Sink) {
    if !oval.bounds().meets(sink.wanted()) {
        return;
    }
    let outline = |pen: &mut HairlinePen, mut sink: &mut dyn Sink| {
        if let Some(ends) = oval.draw(pen.dashes.as_ref(), sink).filter(|_| oval.is_sector) {
            pen.position = ends.steps;
            pen.path([ends.last, oval.center, ends.first], &mut sink);
        }
    };
    with_footprint(shape, sink, outline, |sink| oval.fill(sink));
}

/// Draws a shape whose `fill` clause reaches under its outline, and so shows wherever that is
/// missing: between dashes, or everywhere with `color none`.
fn with_footprint(
    shape: &Shape,
    sink: &mut dyn Sink,
    outline: impl Fn(&mut HairlinePen, &mut dyn Sink),
    inside: impl Fn(&mut FillSink<'_>),
) {
    let mut pen = HairlinePen::new(&shape.style, LineMethod::default());
    if shape.fill.is_none() {
        return outline(&mut pen, sink);
    }
    if shape.color.is_some() {
        outline(&mut pen, sink);
    }
    let sink = &mut FillSink(sink);
    let was_dashed = pen.dashes.take().is_some();
    if shape.color.is_none() {
        outline(&mut pen, sink);
    } else if was_dashed && !sink.halted() {
        outline(&mut pen, &mut Unobserved::new(sink));
    }
    if !sink.halted() {
        inside(sink);
    }
}
