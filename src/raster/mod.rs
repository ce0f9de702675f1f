//! The scan-conversion algorithms.

pub(crate) mod area;
pub(crate) mod circle;
pub(crate) mod clipping;
pub(crate) mod curve;
pub(crate) mod dashes;
pub(crate) mod ellipse;
pub(crate) mod exact;
pub(crate) mod fill;
pub(crate) mod font;
pub(crate) mod fractal;
pub(crate) mod inside;
pub(crate) mod line;
mod observer;
pub(crate) mod oval;
pub(crate) mod polygon;
mod relay;
mod report;
mod sink;
mod standalone;
#[cfg(test)]
pub(crate) mod tests;

pub use crate::base::geometry::{Pixel, Point, Snap};
pub use crate::render::shape::FillRule;
pub(crate) use observer::{Cell, Given, Observer, Run, Step};
pub(crate) use relay::Relay;
pub(crate) use report::{begin, step};
pub(crate) use sink::{Coverage, Sink};
pub use standalone::{bresenham_line, dda_line, midpoint_circle, midpoint_ellipse, polygon_spans};
