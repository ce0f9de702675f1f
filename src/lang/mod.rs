//! The language: from text to a syntax tree, to bytecode, to shapes.

mod assets;
mod builtins;
pub(crate) mod bytecode;
pub(crate) mod compile;
mod decode;
pub(crate) mod diagnostic;
mod draw;
mod fault;
pub(crate) mod files;
pub(crate) mod hint;
pub(crate) mod input;
mod link;
mod lint;
pub(crate) mod options;
pub(crate) mod parameter;
pub(crate) mod script;
pub(crate) mod shared_files;
pub(crate) mod source;
pub(crate) mod symbols;
pub(crate) mod syntax;
pub(crate) mod value;
pub(crate) mod vm;
pub(crate) mod vocabulary;
