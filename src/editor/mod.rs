//! What helps with writing a script: the formatter, descriptions of words, the language server.

#[cfg(feature = "cli")]
pub(crate) mod description;
pub(crate) mod format;
#[cfg(all(test, feature = "cli"))]
mod generated;
#[cfg(feature = "lsp")]
pub(crate) mod lsp;
#[cfg(feature = "cli")]
pub(crate) mod topic;
