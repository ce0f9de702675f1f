//! The scan-conversion algorithms.

pub(crate) mod area;
pub(crate) mod clipping;
pub(crate) mod curve;
pub(crate) mod dashes;
pub(crate) mod font;
pub(crate) mod fractal;
pub(crate) mod inside;
pub(crate) mod line;
mod observer;
mod report;
mod sink;

pub use crate::geometry::{Pixel, Point, Snap};
pub use crate::shape::FillRule;
pub(crate) use observer::{Cell, Given, Observer, Run, Step};
pub(crate) use report::{begin, step};
pub(crate) use sink::{Coverage, Sink};
