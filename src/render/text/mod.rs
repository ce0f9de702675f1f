//! Draws the `text` statement in every font and style.

mod bitmap;
pub(crate) mod font;
mod layout;
mod strokes;

use std::collections::HashSet;

use super::area::Path;
use super::outline::Placement;
use super::shape::{CanvasSpec, Font, Style, Text};
use crate::base::geometry::{Bounds, Point};
use crate::raster::Sink;
use layout::TextLayout;
use strokes::PenFont;

pub(super) fn draw(text: &Text, style: &Style, spec: &CanvasSpec, sink: &mut dyn Sink) {
    let layout = TextLayout::new(text, style, spec, Placement::new(style, text.at));
    match PenFont::of(style.font) {
        Some(font) => strokes::draw(font, &layout, sink),
        None => bitmap::draw(&layout, sink),
    }
}

/// Holds all the characters, but for the width of the pen.
pub(super) fn bounds(text: &Text, style: &Style, spec: &CanvasSpec) -> Bounds {
    TextLayout::new(text, style, spec, Placement::ideal(style)).bounds()
}

/// Sends a text's strokes along a path. Bitmap text has none, and gives its place instead.
pub(super) fn trace(
    text: &Text,
    style: &Style,
    spec: &CanvasSpec,
    placement: Placement,
    path: &mut Path<'_>,
) -> Option<Point> {
    let Some(font) = PenFont::of(style.font) else { return Some(text.at) };
    strokes::trace(font, &TextLayout::new(text, style, spec, placement), path);
    None
}

/// The characters of `text` that a font lacks, and so draws as a box: each once, in order.
pub(crate) fn missing_characters(text: &str, font: Font) -> Vec<char> {
    let has = match font {
        Font::Bitmap => font::bitmap::has,
        Font::Stroke => font::stroke::has,
        Font::Starburst => font::starburst::has,
    };
    let mut seen = HashSet::new();
    text.chars().filter(|&c| !has(c) && !layout::is_blank(c) && seen.insert(c)).collect()
}
