//! What helps with writing a script: the formatter, descriptions of words, the language server.

pub(crate) mod format;
mod outline;
pub(crate) mod topic;
