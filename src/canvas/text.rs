//! Draws the `text` statement in every font and style.

use crate::raster::Sink;
use crate::shape::{Shape, Sheet};

/// Draws a `Figure::Text` in the shape's outline colour.
pub(super) fn draw(_shape: &Shape, _sheet: &Sheet, _sink: &mut dyn Sink) {
    todo!()
}

/// The characters of `text` that a font lacks, and so draws as a box.
pub(crate) fn missing_characters(_text: &str, _font: crate::shape::Font) -> Vec<char> {
    todo!()
}
