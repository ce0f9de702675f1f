//! Tests of the public library and of the `scan` command, in one binary so that they link once.

mod command;
mod docs;
mod editor;
mod language;
mod layers;
mod lessons;
mod pens;
mod pixels;
mod support;
#[cfg(feature = "window")]
mod window;
