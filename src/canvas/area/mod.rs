//! The one route for wide and smoothed shapes.

use crate::raster::Sink;
use crate::shape::{Shape, Sheet};

/// The name of this route's algorithm, for a shape that takes it.
pub(super) fn algorithm_name(_shape: &Shape) -> &'static str {
    todo!()
}

/// Draws the outline and inside of a shape whose style `draws_areas`, other than `clear`, `fill`
/// and `text`. Each pixel is sent once, through `Sink::cover`.
pub(super) fn draw(_shape: &Shape, _sheet: &Sheet, _sink: &mut dyn Sink) {
    todo!()
}
