//! Which algorithm draws a shape.

use super::area;
use crate::raster::oval::Placed;
use crate::shape::{Antialias, BezierMethod, Figure, FillMethod, Font, LineMethod, Shape};

/// The name of the algorithm that really draws a shape.
pub(crate) fn algorithm_name(shape: &Shape) -> &'static str {
    let style = &shape.style;
    match &shape.figure {
        Figure::Clear => "clear",
        Figure::Fill(fill) if fill.using == FillMethod::Recursive => "recursive",
        Figure::Fill(_) => "span",
        Figure::Text { .. } => match style.font {
            Font::Bitmap => "bitmap",
            Font::Stroke => "stroke",
            Font::Starburst => "starburst",
        },
        _ if style.draws_areas() => area::algorithm_name(shape),
        Figure::Point(_) => "point",
        Figure::Polygon { .. } if shape.color.is_none() && shape.fill.is_some() => "scanline",
        Figure::Line { using, .. }
        | Figure::Polyline { using, .. }
        | Figure::Polygon { using, .. } => of_line(*using),
        Figure::Rect { .. } => of_line(None),
        Figure::Oval(oval) => Placed::new(oval, &style.transform, style.snap).algorithm_name(),
        Figure::Bezier { using: Some(BezierMethod::Dda), .. } => "dda",
        Figure::Bezier { .. } => "casteljau",
        Figure::BSpline { .. } => "deboor",
        Figure::Koch(_) => "koch",
        Figure::CCurve(_) => "ccurve",
        Figure::Gasket { .. } => "gasket",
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
    let names_a_method = match &shape.figure {
        Figure::Oval(oval) => oval.using.is_some(),
        Figure::Bezier { using, .. } => using.is_some(),
        figure => line_method(figure).is_some(),
    };
    match &shape.figure {
        _ if !names_a_method => None,
        _ if style.width > 1.0 => Some("a width above 1"),
        _ if style.antialias == Antialias::On => Some("`antialias on`"),
        Figure::Oval(oval) => Placed::new(oval, &style.transform, style.snap).overruled_by,
        _ => None,
    }
}

/// The method that the script named for a figure's straight lines.
pub(super) fn line_method(figure: &Figure) -> Option<LineMethod> {
    match figure {
        Figure::Line { using, .. }
        | Figure::Polyline { using, .. }
        | Figure::Polygon { using, .. } => *using,
        Figure::Koch(curve) | Figure::CCurve(curve) => curve.using,
        _ => None,
    }
}
