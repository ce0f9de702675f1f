//! The language: from text to a syntax tree, to instructions, to shapes.

pub(crate) mod controls;
mod decode;
pub(crate) mod diagnostic;
pub(crate) mod eval;
pub(crate) mod files;
mod link;
pub(crate) mod options;
pub(crate) mod script;
pub(crate) mod source;
pub(crate) mod syntax;
pub(crate) mod vocabulary;
