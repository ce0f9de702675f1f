//! The scan-conversion algorithms.

pub(crate) mod area;
pub(crate) mod clipping;
pub(crate) mod font;
pub(crate) mod inside;
mod observer;
mod sink;

pub use crate::geometry::{Pixel, Point, Snap};
pub use crate::shape::FillRule;
pub(crate) use observer::{Cell, Given, Observer, Run, Step};
pub(crate) use sink::{Coverage, Sink};
