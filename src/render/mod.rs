//! Turns shapes into painted pixels. Each module here uses only those listed below it.
//!
//! | Module | Holds |
//! |---|---|
//! | `canvas`, `ideal` | The frame buffer that takes shapes; and the continuous shapes, for diagrams |
//! | `batch` | Painting shapes by the thousand, on every core |
//! | `rasterizer` | Which algorithm draws a shape, what it is called, and why it is not the one named |
//! | `text`, `seed_fill` | The `text` statement with its fonts, and the `fill` statement |
//! | `image`, `shading` | The `image` statement; and the traces of paints |
//! | `stroke` | Wide and anti-aliased shapes, as paths |
//! | `hairline` | One-pixel shapes, by the algorithms of `raster`, with transforms and dashes |
//! | `area` | Flattening, stroking and scan-converting paths |
//! | `fast` | Quicker ways to exactly the pixels of `raster` |
//! | `paint` | The sink that clips, shades, blends, and paints each pixel once |
//! | `shape` | What a script yields: geometry and style |
//! | `typeface` | Reading TrueType and OpenType fonts |
//! | `contour` | The pieces of a `path` or a glyph |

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
mod rasterizer;
mod seed_fill;
mod shading;
pub(crate) mod shape;
mod stroke;
#[cfg(test)]
mod tests;
pub(crate) mod text;
pub(crate) mod typeface;

pub(crate) use canvas::Canvas;
pub(crate) use rasterizer::{Rasterizer, algorithm_name};
