//! The scan-conversion algorithms, as the textbooks give them.
//!
//! The functions here run them without a script. In the source each algorithm has a file, with its
//! derivation at the top, then its loop, and last whatever prints its table. Read them in this order:
//!
//! 1. `line/`: `direct`, `dda`, `bresenham`, `midpoint`, `wu`
//! 2. `circle/`: `polynomial`, `trigonometric`, `dda`, `bresenham`, `midpoint`; then `ellipse`
//! 3. `polygon`, the scan-line fill, `inside`, and `barycentric`
//! 4. `fill/`: `recursive`, `span`
//! 5. `clipping/`: `cohen_sutherland`, `midpoint_subdivision`, `liang_barsky`, `convex`, `cyrus_beck`,
//!    `sutherland_hodgman`
//! 6. `curve/`: `bezier_point`, `casteljau`, `forward`, `bspline_point`, `bspline`; then `fractal`
//!
//! Where a book calls `putpixel(x, y)`, an algorithm here hands the pixel to a `Sink`, which knows
//! the colour and drops what is off the canvas. `sink.span(y, x1, x2)` is a row of such pixels, and
//! `sink.halted()` lets the user interrupt a long loop. `mirror.eight(x, y).plot(sink)` is the
//! book's eight `putpixel` calls about a circle's centre.
//!
//! A sink may have an `Observer`, which is how `scan trace` gets its table. `begin!` gives the
//! starting values and the headings, and `step!(sink, [k, p, x, y])` adds a row. `note!` adds other
//! working. They do nothing if nobody is watching. So pass over them, and over every `report…` call:
//! what is left is the book.

#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

pub(crate) mod barycentric;
pub(crate) mod circle;
pub(crate) mod clipping;
pub(crate) mod curve;
pub(crate) mod ellipse;
pub(crate) mod field;
pub(crate) mod fill;
pub(crate) mod fractal;
pub(crate) mod inside;
pub(crate) mod line;
mod observer;
pub(crate) mod polygon;
mod sink;
mod standalone;
mod symmetry;

pub use crate::base::geometry::{Pixel, Point, Snap};
pub(crate) use field::{Field, answer, argument, given};
pub(crate) use observer::{
    Cell, Note, Observer, OptionalObserver, Run, StartingValue, Step, begin, note, step,
};
pub use polygon::FillRule;
pub(crate) use sink::{Coverage, CoveredSpan, FnSink, Sink};
pub use standalone::{bresenham_line, dda_line, midpoint_circle, midpoint_ellipse, polygon_spans};
pub(crate) use symmetry::Mirror;
