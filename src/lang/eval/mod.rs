//! Checks a syntax tree, compiles it to instructions, and runs those to emit shapes.
//!
//! Names become registers and clauses become typed arguments before anything runs. The machine
//! keeps its own stack of calls, so recursion in a script uses none of the thread's.

mod appearance;
mod argument;
mod builtins;
#[cfg(feature = "cli")]
pub(crate) mod call;
mod compile;
mod context;
mod fault;
pub(crate) mod history;
mod instruction;
mod lettering;
mod loading;
mod loops;
mod machine;
pub(crate) mod outline;
pub(crate) mod parameter;
mod path_data;
mod program;
mod reading;
mod registers;
mod request;
mod value;
mod warnings;
pub(crate) mod watch;

#[cfg(feature = "language-server")]
pub(crate) use compile::index::Symbol;
pub(crate) use compile::index::{Index, Mention, SymbolKind};
pub(crate) use compile::{compile, compile_marked, index_of};
#[cfg(feature = "cli")]
pub(crate) use machine::stand_in::{Failed, Returned, StandIn};
pub(crate) use machine::{Outcome, Start, run};
pub(crate) use program::Program;
pub(crate) use value::{ValueRef, View};
