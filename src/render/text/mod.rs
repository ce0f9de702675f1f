//! Draws the `text` statement in every font and style.

mod dots;
mod layout;
mod strokes;

use std::collections::HashSet;

use super::area::Placement;
use crate::raster::Sink;
use crate::raster::area::Path;
use crate::raster::font::{bitmap, starburst, stroke};
use crate::render::shape::{CanvasSpec, Font, Geometry, Shape};
use layout::Layout;

/// Draws a `Geometry::Text` in the shape's outline colour.
pub(super) fn draw(shape: &Shape, spec: &CanvasSpec, sink: &mut dyn Sink) {
    let Geometry::Text { at, text, align } = &shape.geometry else { return };
    let style = &*shape.style;
    let layout = Layout::new(text, *at, *align, style, spec, Placement::new(style, *at));
    match style.font {
        Font::Bitmap => dots::draw(&layout, sink),
        Font::Stroke | Font::Starburst => strokes::draw(&layout, sink),
    }
}

/// Sends the strokes of a `Geometry::Text` that is not in the bitmap font along a path.
pub(super) fn trace(shape: &Shape, spec: &CanvasSpec, placement: &Placement, path: &mut Path<'_>) {
    if let Geometry::Text { at, text, align } = &shape.geometry {
        strokes::trace(&Layout::new(text, *at, *align, &shape.style, spec, *placement), path);
    }
}

/// The characters of `text` that a font lacks, and so draws as a box: each once, in order.
pub(crate) fn missing_characters(text: &str, font: Font) -> Vec<char> {
    let has = match font {
        Font::Bitmap => bitmap::has,
        Font::Stroke => stroke::has,
        Font::Starburst => starburst::has,
    };
    let mut seen = HashSet::new();
    text.chars().filter(|&c| !has(c) && !layout::is_blank(c) && seen.insert(c)).collect()
}
