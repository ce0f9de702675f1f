//! Scan is a small drawing language that runs the classic scan-conversion algorithms.

mod canvas;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod color;
mod diagnostic;
#[cfg(feature = "cli")]
mod editor;
mod eval;
#[cfg(feature = "cli")]
mod export;
#[cfg(feature = "cli")]
mod figure;
mod geometry;
mod halt;
mod limits;
mod number;
#[cfg(feature = "cli")]
mod parallel;
mod picture;
#[cfg(feature = "window")]
mod preview;
pub mod raster;
#[cfg(feature = "cli")]
mod replay;
mod script;
mod shape;
mod source;
mod syntax;
#[cfg(feature = "cli")]
mod trace;
mod vocabulary;

pub use color::Color;
pub use diagnostic::{Diagnostic, Report, Severity};
pub use picture::Picture;
pub use script::{Animation, Frame, RenderOptions, Script};
pub use source::{Position, Source};

/// How many threads can run at once.
fn cores() -> usize {
    static CORES: std::sync::LazyLock<usize> =
        std::sync::LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    *CORES
}
