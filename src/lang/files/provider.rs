//! The `Files` trait, which a host implements to give a script files.

use std::io;

/// The files that a script may read: a [`Folder`](crate::Folder), or any that a host holds.
///
/// Every path is relative, with `/` between its parts. No part is empty, `.` or `..`, or means
/// anything special to Windows. A [`Script`](crate::Script) asks for each file once.
pub trait Files: Send + Sync {
    /// Returns the contents of a file.
    ///
    /// # Errors
    /// If the file cannot be read. One of over `limit` bytes would be rejected, so need not be read.
    fn read(&self, path: &str, limit: usize) -> Result<Vec<u8>, FileError>;

    /// Returns the names in a folder, for "did you mean". The top folder's path is empty.
    fn list(&self, _folder: &str) -> Vec<String> {
        Vec::new()
    }

    /// Returns what messages and traces call a file.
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
    /// The script is given only certain files, and this is not one of them.
    NotShared,
    /// The path names a folder.
    IsFolder,
    /// The path names a pipe, a device or the like.
    NotRegular,
    /// The path's symbolic links form a loop.
    LinkLoop,
    /// The file is over the size limit.
    TooLarge,
    /// The operating system reported another error.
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
