//! Draws wide and anti-aliased shapes, and the fills of `snap off`: builds the path of each, for
//! `area` to stroke and fill.

mod contour;
mod fractal;
mod oval;
pub(super) mod path;
mod placement;

use super::area::{Area, Flattening, Path, Pen, Region, Stroker, TOLERANCE};
use crate::raster::{Sink, StartingValue, argument};
use crate::render::shape::{FillRule, Geometry, Shape};
use oval::PlacedOval;
pub(super) use placement::{Placement, quantize, sampling};

/// Strokes and fills an exact fill, or a shape whose style `draws_areas`, other than `clear`,
/// `fill`, `text` and `image`. Each pixel is sent once.
pub(super) fn draw(shape: &Shape, sink: &mut dyn Sink) {
    let Shape { geometry, style, .. } = shape;
    let is_exact_fill = shape.is_exact_fill();
    let mut pen = Pen::new(style);
    let mut rule = FillRule::NonZero;
    let mut must_tile = false;
    match *geometry {
        Geometry::Rect { .. } | Geometry::RoundedRect(_) => pen.draws_rectangle = true,
        Geometry::Polygon { rule: chosen, .. } | Geometry::Path { rule: chosen, .. } => {
            rule = chosen;
            must_tile = true;
        }
        Geometry::Bezier { .. } | Geometry::BSpline { .. } => {
            rule = FillRule::EvenOdd;
            must_tile = true;
        }
        Geometry::Clear
        | Geometry::Point(_)
        | Geometry::Line { .. }
        | Geometry::Polyline { .. }
        | Geometry::Oval(_)
        | Geometry::Fill(_)
        | Geometry::Text(_)
        | Geometry::Image(_)
        | Geometry::Fractal(_)
        | Geometry::Gasket { .. } => {}
    }
    let pen = match (&shape.color, &shape.fill) {
        (Some(_), _) => Some(pen),
        (None, None) => return,
        (None, Some(_)) if is_exact_fill => None,
        // With `color none`, polygons, paths and curves have no stroke, so that they tile. Other
        // shapes keep their size: their stroke is painted as part of the fill.
        (None, Some(_)) => (!must_tile).then(|| pen.solid()),
    };
    let placement = if is_exact_fill && !style.antialias.samples_coverage() {
        Placement::exact(style)
    } else {
        Placement::new(style, path::first_point(geometry))
    };
    // A solid pen hides the edge of an oval's interior, so that edge need not be flattened.
    let hidden_edge = match (geometry, &pen, &shape.fill) {
        (Geometry::Oval(oval), Some(pen), Some(_)) => {
            Some((PlacedOval::new(oval, &placement), pen))
        }
        _ => None,
    };
    let hidden_edge = hidden_edge.filter(|(oval, pen)| {
        pen.is_solid() && pen.half_width > 2.0 * TOLERANCE && !oval.is_point()
    });
    let build = |region: &mut Region<'_>| {
        if let Some((oval, pen)) = &hidden_edge
            && let Some(radius) = oval.full_circle_radius()
        {
            match shape.color {
                Some(_) => region.fill_disc(oval.center, radius),
                None => return region.add_ring(oval.center, 0.0, radius + pen.half_width),
            }
        } else if let (Some((oval, pen)), None) = (&hidden_edge, &shape.color)
            && let Some(turn) = oval.smooth_turn(pen.half_width)
        {
            return Stroker::new(pen, region)
                .stroke_and_fill_convex(turn, |it| oval.build_path(it));
        } else if placement.is_exact {
            region.set_fill_rule(rule);
            region.fill_exactly(|it| path::build(shape, &placement, it));
        } else if shape.fill.is_some() {
            region.set_fill_rule(rule);
            let flattening = Flattening::for_fill(region.view());
            path::build(shape, &placement, &mut Path::new(region, flattening));
        }
        if let Some(pen) = &pen {
            add_stroke(shape, &placement, pen, region);
        }
    };
    let area = Area {
        anchor: placement.anchor,
        bounds: path::bounds(geometry, &placement).grown(pen.as_ref().map_or(0.0, Pen::outset)),
        sampling: sampling(style, if is_exact_fill { 1.0 } else { style.width }),
        stroke_is_fill: shape.color.is_none(),
        build: &build,
    };
    let width = [StartingValue::new(argument("width"), "", style.width)];
    area.scan(if is_exact_fill { &[] } else { &width }, sink);
}

fn add_stroke(shape: &Shape, placement: &Placement, pen: &Pen, region: &mut Region<'_>) {
    let geometry = &shape.geometry;
    if let Geometry::Point(at) = geometry {
        return Stroker::new(pen, region).dot(placement.place(*at));
    } else if let Geometry::Oval(oval) = geometry {
        let oval = PlacedOval::new(oval, placement);
        if oval.is_point() {
            return Stroker::new(pen, region).dot(oval.center);
        } else if let Some(radius) = oval.full_circle_radius().filter(|_| pen.is_solid()) {
            // A circle's stroke is an annulus, which needs no flattening.
            return region.add_ring(oval.center, radius - pen.half_width, radius + pen.half_width);
        }
    }
    Stroker::new(pen, region).stroke(|it| path::build(shape, placement, it));
}
