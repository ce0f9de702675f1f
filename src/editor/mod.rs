//! What helps with writing a script: the formatter, descriptions of words, the language server.

pub(crate) mod description;
pub(crate) mod format;
#[cfg(test)]
mod generated;
#[cfg(feature = "lsp")]
pub(crate) mod lsp;
pub(crate) mod topic;
