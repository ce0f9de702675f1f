//! Scan is a small drawing language that runs the classic scan-conversion algorithms.
//!
//! [`Script`] checks a script and renders it to a [`Picture`]. The same script gives the same pixels
//! on every machine.
//!
//! ```
//! use scanlang::{Color, RenderOptions, Script, Source};
//!
//! let source = Source::new("hello.scan", "canvas 9, 6; line (1, 1) to (8, 5) color red");
//! let frame = Script::compile(source)?.render(&RenderOptions::default(), |line| println!("{line}"))?;
//! assert_eq!(frame.picture.get(4, 3), Some(Color::rgb(255, 0, 0)));
//! # Ok::<(), scanlang::Report>(())
//! ```
//!
//! A [`Report`] displays as the `scan` command shows it, and also gives each [`Diagnostic`]:
//!
//! ```
//! use scanlang::{Script, Source};
//!
//! let report = Script::compile(Source::new("oops.scan", "color gren")).unwrap_err();
//! let mistake = &report.diagnostics()[0];
//! assert_eq!(mistake.hint(), Some("did you mean `green`?"));
//! assert_eq!(report.script().position(mistake.range().unwrap().start).column, 7);
//! ```
//!
//! [`raster`] has the algorithms as plain functions, for use without a script.
//!
//! # Features
//!
//! With `default-features = false` this is the library alone. `cli` adds the `scan` command, `window`
//! its live window, and `lsp` its language server; those three are the default. `wayland` makes the
//! window a native Wayland one.

// Much of the core serves only the command. Dead code is looked for in the full build.
#![cfg_attr(not(all(feature = "window", feature = "lsp")), allow(dead_code, unused_imports))]

mod base;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod editor;
#[cfg(feature = "cli")]
mod export;
#[cfg(feature = "cli")]
mod inspect;
mod lang;
#[cfg(feature = "window")]
mod preview;
pub mod raster;
mod render;

pub use base::color::Color;
pub use base::picture::Picture;
pub use editor::format::format;
pub use lang::diagnostic::{Diagnostic, Report, Severity};
pub use lang::script::{Animation, Frame, RenderOptions, Script};
pub use lang::source::{Position, Source};
