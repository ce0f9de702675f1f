//! The files that a script may read. The language opens none itself: its host supplies them.

mod folder;
pub(crate) mod path;
mod refusal;
mod store;
mod supply;

pub use folder::Folder;
pub(crate) use refusal::Refusal;
pub(crate) use store::{Store, Supply};
pub use supply::{FileError, Files};
