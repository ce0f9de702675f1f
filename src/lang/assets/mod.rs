//! The pictures, fonts and text that a running script reads from files.

mod file;
pub(super) mod font;
pub(super) mod image;
pub(super) mod text;
