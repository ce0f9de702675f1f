//! The formatter, the language server, `scan doc` and `scan new`.

mod doc;
mod fmt;
mod fmt_property;
#[cfg(feature = "lsp")]
mod lsp;
mod new;
