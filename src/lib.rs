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
//! [`inspect`] explains a picture, [`grading`] compares and marks, [`format()`] lays a script out, and
//! [`raster`] has the algorithms as plain functions.
//!
#![doc = include_str!("../docs/library.md")]
// Some of the library serves only the front ends. The default build still reports dead code.
#![cfg_attr(not(all(feature = "window", feature = "lsp")), allow(dead_code, unused_imports))]

mod base;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod debug;
mod diagram;
mod editor;
mod export;
pub mod grading;
mod import;
pub mod inspect;
mod lang;
#[cfg(feature = "window")]
mod preview;
pub mod raster;
mod render;
mod trace;

pub use base::cancel::Host;
pub use base::color::Color;
pub use base::picture::{Animation, Picture};
pub use debug::controls::{Controls, Handle, Slider};
pub use editor::format::format;
#[cfg(feature = "language-server")]
pub use editor::lsp::LanguageServer;
pub use export::{AnimationEncoder, Format};
pub use lang::diagnostic::{Diagnostic, DiagnosticKind, Report, Severity};
pub use lang::files::{FileError, Files, Folder};
pub use lang::hint::HintAction;
pub use lang::input::{InputEvent, Key, Recording};
pub use lang::options::RenderOptions;
pub use lang::parameter::{Parameter, ParameterValue};
pub use lang::script::{Frame, Script};
pub use lang::source::{Position, Source};
