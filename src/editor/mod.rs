//! Editor support: the formatter, the reference documentation, and the language server.

#[cfg(feature = "descriptions")]
pub(crate) mod description;
pub(crate) mod format;
#[cfg(all(test, feature = "cli"))]
mod generated;
#[cfg(feature = "language-server")]
pub(crate) mod lsp;
#[cfg(feature = "descriptions")]
pub(crate) mod topic;
