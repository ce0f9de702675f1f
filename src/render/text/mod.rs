//! Draws the `text` statement in every font and style.

mod bitmap;
pub(crate) mod font;
mod glyph_cache;
mod layout;
mod mask;
mod metrics;
mod outlines;
mod strokes;

use std::collections::HashSet;

use super::area::Path;
use super::shape::{CanvasSpec, Font, Style, Text};
use crate::base::geometry::{Bounds, Point};
use crate::raster::Sink;
use crate::render::stroke::Placement;
use layout::TextLayout;
use metrics::Metrics;
use strokes::PenFont;

pub(super) fn draw(text: &Text, style: &Style, spec: &CanvasSpec, sink: &mut dyn Sink) {
    let mut placement = Placement::new(style, text.at);
    let needs_whole_pixels = match style.font {
        Font::Bitmap => !style.antialias.samples_coverage(),
        Font::Stroke | Font::Starburst => !style.draws_areas(),
        Font::Outline => false,
    };
    if needs_whole_pixels {
        // Dots and hairlines are snapped even under `snap off`.
        placement.snap = Some(style.snap);
    }
    let layout = TextLayout::new(text, style, spec, placement);
    match (style.typeface(), PenFont::of(style.font)) {
        (Some(face), _) => outlines::draw(face, &layout, sink),
        (None, Some(font)) => strokes::draw(font, &layout, sink),
        (None, None) => bitmap::draw(&layout, sink),
    }
}

/// Returns a bounding box of all the characters, not counting the pen's width.
pub(super) fn bounds(text: &Text, style: &Style, spec: &CanvasSpec) -> Bounds {
    let layout = TextLayout::new(text, style, spec, Placement::ideal(style));
    style.typeface().map_or_else(|| layout.bounds(), |face| outlines::bounds(face, &layout))
}

/// Sends a text's strokes or glyph outlines to a path builder. Bitmap text has none, and returns
/// its position instead.
pub(super) fn build_path(
    text: &Text,
    style: &Style,
    spec: &CanvasSpec,
    placement: Placement,
    path: &mut Path<'_>,
) -> Option<Point> {
    let layout = TextLayout::new(text, style, spec, placement);
    match (style.typeface(), PenFont::of(style.font)) {
        (Some(face), _) => outlines::build_path(face, &layout, path),
        (None, Some(font)) => strokes::build_path(font, &layout, path),
        (None, None) => return Some(text.at),
    }
    None
}

/// The width of a text's longest line and the height of all its lines, before any transform.
pub(crate) fn measure(text: &str, style: &Style) -> Point {
    let metrics = Metrics::of(style);
    let width = text.split('\n').map(|line| metrics.width_of(line)).fold(0.0, f64::max);
    Point::new(width, metrics.height_of(text))
}

/// The characters of `text` that a font lacks, and so draws as a box: each once, in order.
pub(crate) fn missing_characters(text: &str, style: &Style) -> Vec<char> {
    let has = |character| match style.font {
        Font::Bitmap => font::bitmap::has(character),
        Font::Stroke => font::stroke::has(character),
        Font::Starburst => font::starburst::has(character),
        Font::Outline => style.typeface().is_some_and(|face| face.has(character)),
    };
    let mut seen = HashSet::new();
    text.chars().filter(|&c| !has(c) && !metrics::is_blank(c) && seen.insert(c)).collect()
}
