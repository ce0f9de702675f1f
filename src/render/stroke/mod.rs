//! Wide and anti-aliased shapes: the path of each, stroked and filled by `area`.

mod contour;
mod fractal;
mod oval;
pub(super) mod path;
mod placement;

use super::area::{Area, Flattening, Path, Pen, Region, Stroker, TOLERANCE};
use crate::raster::{Sink, StartingValue, argument};
use crate::render::shape::{FillRule, Geometry, Shape};
use oval::PlacedOval;
pub(super) use placement::{Placement, quantized, sampling};

/// Draws the outline and inside of a shape whose style `draws_areas`, other than `clear`, `fill`,
/// `text` and `image`. Each pixel is sent once.
pub(super) fn draw(shape: &Shape, sink: &mut dyn Sink) {
    let Shape { geometry, style, .. } = shape;
    let mut pen = Pen::new(style);
    let (mut rule, mut tiles) = (FillRule::NonZero, false);
    match *geometry {
        Geometry::Rect { .. } | Geometry::RoundedRect(_) => pen.draws_rectangle = true,
        Geometry::Polygon { rule: own, .. } | Geometry::Path { rule: own, .. } => {
            (rule, tiles) = (own, true)
        }
        Geometry::Bezier { .. } | Geometry::BSpline { .. } => {
            (rule, tiles) = (FillRule::EvenOdd, true)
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
        // Without an outline polygons, paths and curves tile, and other shapes keep their footprint.
        (None, Some(_)) => (!tiles).then(|| pen.solid()),
    };
    let placement = Placement::new(style, path::first_point(geometry));
    // Where the pen hides the edge of a circle's inside, that need not be flattened.
    let hidden_circle = if let (Geometry::Oval(oval), Some(pen), Some(_)) =
        (geometry, &pen, &shape.fill)
    {
        let oval = PlacedOval::new(oval, &placement);
        let hides = pen.is_solid() && pen.half_width > 2.0 * TOLERANCE && !oval.is_point();
        oval.whole_circle().filter(|_| hides).map(|radius| (oval.center, radius, pen.half_width))
    } else {
        None
    };
    let build = |region: &mut Region<'_>| {
        if let Some((center, radius, half_width)) = hidden_circle {
            match shape.color {
                Some(_) => region.fill_disc(center, radius),
                None => return region.add_ring(center, 0.0, radius + half_width),
            }
        } else if shape.fill.is_some() {
            region.set_fill_rule(rule);
            let flattening = Flattening::of_edge(region.view());
            path::trace(shape, &placement, &mut Path::new(region, flattening));
        }
        if let Some(pen) = &pen {
            add_outline(shape, &placement, pen, region);
        }
    };
    let area = Area {
        anchor: placement.anchor,
        bounds: path::bounds(geometry, &placement).grown(pen.as_ref().map_or(0.0, Pen::reach)),
        sampling: sampling(style, style.width),
        footprint: shape.color.is_none(),
        build: &build,
    };
    area.scan(&[StartingValue::new(argument("width"), "", style.width)], sink);
}

fn add_outline(shape: &Shape, placement: &Placement, pen: &Pen, region: &mut Region<'_>) {
    let geometry = &shape.geometry;
    if let Geometry::Point(at) = geometry {
        return Stroker::new(pen, region).dot(placement.place(*at));
    } else if let Geometry::Oval(oval) = geometry {
        let oval = PlacedOval::new(oval, placement);
        if oval.is_point() {
            return Stroker::new(pen, region).dot(oval.center);
        } else if let Some(radius) = oval.whole_circle().filter(|_| pen.is_solid()) {
            // The commonest curve is the one whose stroke has a formula.
            return region.add_ring(oval.center, radius - pen.half_width, radius + pen.half_width);
        }
    }
    Stroker::new(pen, region).follow(|stroke| path::trace(shape, placement, stroke));
}
