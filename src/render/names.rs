//! Which algorithm draws a shape.

use super::area;
use crate::raster::oval::Placed;
use crate::render::shape::{
    Antialias, BezierMethod, FillMethod, Font, Geometry, LineMethod, Shape,
};

/// The name of the algorithm that really draws a shape.
pub(crate) fn algorithm_name(shape: &Shape) -> &'static str {
    let style = &shape.style;
    match &shape.geometry {
        Geometry::Clear => "clear",
        Geometry::Fill(fill) if fill.using == FillMethod::Recursive => "recursive",
        Geometry::Fill(_) => "span",
        Geometry::Text { .. } => match style.font {
            Font::Bitmap => "bitmap",
            Font::Stroke => "stroke",
            Font::Starburst => "starburst",
        },
        _ if style.draws_areas() => area::algorithm_name(shape),
        Geometry::Point(_) => "point",
        Geometry::Polygon { .. } if shape.color.is_none() && shape.fill.is_some() => "scanline",
        Geometry::Line { using, .. }
        | Geometry::Polyline { using, .. }
        | Geometry::Polygon { using, .. } => of_line(*using),
        Geometry::Rect { .. } => of_line(None),
        Geometry::Oval(oval) => Placed::new(oval, &style.transform, style.snap).algorithm_name(),
        Geometry::Bezier { using: Some(BezierMethod::Dda), .. } => "dda",
        Geometry::Bezier { .. } => "casteljau",
        Geometry::BSpline { .. } => "deboor",
        Geometry::Koch(_) => "koch",
        Geometry::CCurve(_) => "ccurve",
        Geometry::Gasket { .. } => "gasket",
    }
}

pub(super) fn of_line(using: Option<LineMethod>) -> &'static str {
    match using.unwrap_or_default() {
        LineMethod::Bresenham => "bresenham",
        LineMethod::Midpoint => "midpoint",
        LineMethod::Dda => "dda",
        LineMethod::Direct => "direct",
        LineMethod::Wu => "wu",
    }
}

/// What rules out the method that the script named, such as "a width above 1".
pub(crate) fn overruled_by(shape: &Shape) -> Option<&'static str> {
    let style = &shape.style;
    let names_a_method = match &shape.geometry {
        Geometry::Oval(oval) => oval.using.is_some(),
        Geometry::Bezier { using, .. } => using.is_some(),
        geometry => line_method(geometry).is_some(),
    };
    match &shape.geometry {
        _ if !names_a_method => None,
        _ if style.width > 1.0 => Some("a width above 1"),
        _ if style.antialias == Antialias::On => Some("`antialias on`"),
        Geometry::Oval(oval) => Placed::new(oval, &style.transform, style.snap).overruled_by,
        _ => None,
    }
}

/// The method that the script named for a figure's straight lines.
pub(super) fn line_method(geometry: &Geometry) -> Option<LineMethod> {
    match geometry {
        Geometry::Line { using, .. }
        | Geometry::Polyline { using, .. }
        | Geometry::Polygon { using, .. } => *using,
        Geometry::Koch(curve) | Geometry::CCurve(curve) => curve.using,
        _ => None,
    }
}
