//! The one route for wide and smoothed shapes.

mod fractal;
pub(super) mod outline;
mod oval;
mod placement;

use crate::raster::area::{Area, Detail, Path, Pen, Region, Stroker};
use crate::raster::{Given, Sink};
use crate::render::shape::{FillRule, Geometry, Shape};
use oval::PlacedOval;
pub(super) use placement::{Placement, steadied};

/// The name of this route's algorithm, for a shape that takes it.
pub(super) fn algorithm_name(shape: &Shape) -> &'static str {
    placement_of(shape).sampling(shape.style.width).algorithm_name()
}

fn placement_of(shape: &Shape) -> Placement {
    Placement::new(&shape.style, outline::first_point(&shape.geometry))
}

/// Draws the outline and inside of a shape whose style `draws_areas`, other than `clear`, `fill`
/// and `text`. Each pixel is sent once, through `Sink::cover`.
pub(super) fn draw(shape: &Shape, sink: &mut dyn Sink) {
    let Shape { geometry, style, .. } = shape;
    let mut pen = Pen::new(style);
    pen.draws_rectangle = matches!(geometry, Geometry::Rect { .. });
    let pen = match (shape.color, shape.fill, geometry) {
        (Some(_), ..) => Some(pen),
        (None, None, _) => return,
        // Without an outline polygons tile, and other shapes keep their footprint.
        (None, Some(_), Geometry::Polygon { .. }) => None,
        (None, Some(_), _) => Some(pen.solid()),
    };
    let placement = placement_of(shape);
    let build = |region: &mut Region<'_>| {
        if shape.fill.is_some() {
            add_inside(geometry, &placement, region);
        }
        if let Some(pen) = &pen {
            add_outline(geometry, &placement, pen, region);
        }
    };
    let area = Area {
        anchor: placement.anchor,
        bounds: outline::bounds(geometry, &placement).grown(pen.as_ref().map_or(0.0, Pen::reach)),
        sampling: placement.sampling(style.width),
        footprint: shape.color.is_none(),
        build: &build,
    };
    area.scan(&[Given::new("width", "", style.width)], sink);
}

fn add_inside(geometry: &Geometry, placement: &Placement, region: &mut Region<'_>) {
    region.set_fill_rule(match geometry {
        Geometry::Polygon { rule, .. } => *rule,
        _ => FillRule::NonZero,
    });
    let detail = Detail::of_edge(region.view());
    outline::trace(geometry, placement, &mut Path::new(region, detail));
}

fn add_outline(geometry: &Geometry, placement: &Placement, pen: &Pen, region: &mut Region<'_>) {
    match geometry {
        Geometry::Point(at) => return Stroker::new(pen, region).dot(placement.place(*at)),
        Geometry::Oval(oval) => {
            let oval = PlacedOval::new(oval, placement);
            if oval.is_point() {
                return Stroker::new(pen, region).dot(oval.center);
            } else if let Some(radius) = oval.whole_circle().filter(|_| pen.is_solid()) {
                // The commonest curve is the one whose stroke has a formula.
                let half = pen.half_width;
                return region.add_ring(oval.center, radius - half, radius + half);
            }
        }
        _ => {}
    }
    Stroker::new(pen, region).follow(|path| outline::trace(geometry, placement, path));
}
