//! The files that a script may read. The language opens none itself: its host supplies them.

mod folder;
pub(crate) mod path;
mod provider;
mod read_error;
mod store;

pub use folder::Folder;
pub use provider::{FileError, Files};
pub(crate) use read_error::ReadError;
pub(crate) use store::{FileAccess, Store};
