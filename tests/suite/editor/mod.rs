//! The formatter, the language server, `scan doc` and `scan new`.

mod fmt;
mod fmt_property;
