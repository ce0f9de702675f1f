//! The pictures and fonts that a running script reads from files.

mod file;
pub(super) mod font;
pub(super) mod image;
