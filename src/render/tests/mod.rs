//! Checks each fast path against its reference algorithm, and each algorithm against its exact
//! geometry.

pub(super) mod canvas;
mod curves;
mod fills;
mod fractals;
mod lines;
mod ovals;
mod polygons;
mod recorder;
pub(super) mod shapes;
