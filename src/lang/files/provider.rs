//! What a host implements to give a script files.

use std::io;

/// The files that a script may read: a [`Folder`](crate::Folder), or any that a host holds.
///
/// Every path is relative, with `/` between its parts. No part is empty, `.` or `..`, or means
/// anything special to Windows. A [`Script`](crate::Script) asks for each file once.
pub trait Files: Send + Sync {
    /// The contents of a file.
    ///
    /// # Errors
    /// Why there are none. Above `limit` bytes they would be refused, so need not be read.
    fn read(&self, path: &str, limit: usize) -> Result<Vec<u8>, FileError>;

    /// The names in a folder, for "did you mean". The top folder's path is empty.
    fn list(&self, _folder: &str) -> Vec<String> {
        Vec::new()
    }

    /// What messages and traces call a file.
    fn name(&self, path: &str) -> String {
        path.to_owned()
    }
}

/// Why a file cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileError {
    /// There is nothing of that name.
    NotFound,
    /// The path leads out of the folder. Whether anything is there stays unknown.
    Outside,
    /// It is a folder.
    IsFolder,
    /// It is a pipe, a device or the like.
    NotRegular,
    /// Its links lead round in a circle.
    LinkLoop,
    /// It is over the limit.
    TooLarge,
    /// The system refused.
    Io(io::ErrorKind),
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::NotFound,
            kind => Self::Io(kind),
        }
    }
}
