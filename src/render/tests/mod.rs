//! Holds each fast path to its plain algorithm, and each algorithm to the geometry it stands for.

pub(super) mod canvas;
mod curves;
mod fills;
mod fractals;
mod lines;
mod ovals;
mod polygons;
mod recorder;
pub(super) mod shapes;
