//! The scan-conversion algorithms, as the textbooks give them.
//!
//! The functions here run them without a script. In the source each algorithm has a file, with its
//! derivation at the top, then its loop, and last whatever prints its table. Read them in this
//! order:
//!
//! 1. `line/`: `direct`, `dda`, `bresenham`, `midpoint`, `wu`
//! 2. `circle/`: `polynomial`, `trigonometric`, `dda`, `bresenham`, `midpoint`; then `ellipse`
//! 3. `polygon`, the scan-line fill, `inside`, and `barycentric`
//! 4. `fill/`: `recursive`, `span`
//! 5. `clipping/`: `cohen_sutherland`, `midpoint_subdivision`, `liang_barsky`, `convex`,
//!    `cyrus_beck`, `sutherland_hodgman`
//! 6. `curve/`: `bezier_point`, `casteljau`, `forward`, `bspline_point`, `bspline`; then `fractal`
//!
//! Where a book calls `putpixel(x, y)`, an algorithm here hands the pixel to a `Sink`, which knows
//! the colour and drops what is off the canvas. `sink.span(y, x1, x2)` is a row of such pixels, and
//! `sink.is_cancelled()` lets the user interrupt a long loop. `mirror.eight_way(x, y).plot(sink)`
//! is the book's eight `putpixel` calls about a circle's centre.
//!
//! A sink may have an `Observer`, which is how `scan trace` gets its table. `begin!` declares the
//! starting values and the columns, each as an `answer`, `given` or `argument` (see `field.rs`),
//! and `step!(sink, [k, p, x, y])` adds a row. `note!` adds a remark or a row of a side table. They
//! do nothing without an observer. An answer's rule (see `rule.rs`) explains it in a lesson's
//! question. So skip all these, and every `report…` call: what is left is the book.
//!
//! # Fast paths
//!
//! A script that is not being traced or stepped through runs other code for some algorithms. Tests
//! in `render/tests/` hold each fast path to the same pixels. So an edit to a loop here may change
//! a trace and not the picture.
//!
//! | Algorithm | An untraced run uses | When |
//! |---|---|---|
//! | Bresenham and midpoint lines | `render/fast/line.rs` | always |
//! | direct, DDA and Wu lines | `render/fast/line.rs` | if an end is off the canvas or clipped |
//! | Bresenham and midpoint circles | `render/fast/circle.rs` | always |
//! | midpoint ellipse | `render/fast/ellipse.rs` | always |
//! | DDA, polynomial and trigonometric circles and ellipses | `render/fast/perimeter.rs` | if they have over 4,096 pixels |
//! | scan-line fill | `render/fast/triangle.rs` | for plain triangles and the gasket |
//! | scan-line fill | `render/fast/sector.rs` | for arcs and sectors by the midpoint or Bresenham method |
//! | recursive fill | `render/fast/fill.rs` | always, and also in a trace of over 1,000 pixels |
//!
//! The span fill, the inside test, the clippers, the curves and the fractals run the code here
//! either way, though an untraced run skips the hidden parts of curves and fractals. Wide and
//! anti-aliased shapes are drawn by `render/area/`, and a shaded triangle is coloured by
//! `render/paint/gradient.rs`, traced or not. The middle of an anti-aliased line takes the fast path
//! in `render/area/trapezoid.rs`, also in a trace.

#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

pub(crate) mod barycentric;
pub(crate) mod circle;
pub(crate) mod clipping;
pub(crate) mod columns;
pub(crate) mod curve;
pub(crate) mod ellipse;
pub(crate) mod field;
pub(crate) mod fill;
pub(crate) mod fractal;
pub(crate) mod inside;
pub(crate) mod line;
mod observer;
pub(crate) mod polygon;
pub(crate) mod rule;
mod sink;
mod standalone;
mod symmetry;

pub use crate::base::geometry::{Pixel, Point, Snap};
pub(crate) use field::{Field, Role, answer, argument, given, row_name};
pub(crate) use observer::{
    Cell, Note, Observer, OptionalObserver, Run, StartingValue, Step, begin, note, step,
};
pub use polygon::FillRule;
pub(crate) use sink::{Coverage, CoveredSpan, FnSink, Sink};
pub use standalone::{bresenham_line, dda_line, midpoint_circle, midpoint_ellipse, polygon_spans};
pub(crate) use symmetry::Mirror;
