//! Turns shapes into painted pixels. Each module here uses only those listed below it.
//!
//! | Module | Holds |
//! |---|---|
//! | `canvas`, `ideal` | The frame buffer that takes shapes; and the exact shapes, for diagrams |
//! | `batch` | Queueing shapes, and painting them in bands on every core |
//! | `rasterizer` | The choice of algorithm for a shape |
//! | `text`, `seed_fill` | The `text` statement with its fonts, and the `fill` statement |
//! | `image`, `paint_trace` | The `image` statement; and what a trace says about paints |
//! | `stroke` | Wide and anti-aliased shapes and the fills of `snap off`, as paths |
//! | `hairline` | One-pixel shapes, by the algorithms of `raster`, with transforms and dashes |
//! | `area` | Flattening, stroking and scan-converting paths |
//! | `fast` | Fast paths that give exactly the pixels of `raster` |
//! | `paint` | The blitter, which clips, shades and blends spans |
//! | `shape` | What a script yields: geometry and style |
//! | `typeface` | Reading TrueType and OpenType fonts |
//! | `contour` | The lines, curves and arcs of a `path` or a glyph |

// A new shape, style or method must be a compile error wherever it needs a decision.
#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod area;
mod batch;
mod canvas;
pub(crate) mod contour;
mod fast;
mod hairline;
pub(crate) mod ideal;
mod image;
mod paint;
mod paint_trace;
mod rasterizer;
mod seed_fill;
pub(crate) mod shape;
mod stroke;
#[cfg(test)]
mod tests;
pub(crate) mod text;
pub(crate) mod typeface;

pub(crate) use canvas::Canvas;
pub(crate) use rasterizer::{Rasterizer, algorithm_name, bounds};
