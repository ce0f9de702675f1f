//! The error of comparing and marking.

use std::{fmt, io};

use crate::debug::replay::ReplayError;
use crate::lang::diagnostic::{Report, cannot_read, printable};

/// An error that keeps a drawing from being read or compared, or a script from being a key.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A script did not compile, or failed while it ran.
    Script(Report),
    /// The key with this name draws nothing, so there is no whole picture to mark against.
    BlankKey(String),
    /// Any other problem, such as a damaged picture. The texts may hold control characters.
    #[non_exhaustive]
    Other {
        /// What is wrong, in one line.
        message: String,
        /// What to do about it.
        hint: Option<String>,
    },
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::Other { message: message.into(), hint: None }
    }

    pub(super) fn with_hint(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self::Other { message: message.into(), hint: Some(hint.into()) }
    }

    pub(super) fn reading(name: &str, error: &io::Error) -> Self {
        Self::new(cannot_read(name, error))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Script(report) => report.fmt(f),
            Self::BlankKey(name) => {
                write!(f, "the key `{}` draws nothing to compare with", printable(name))
            }
            Self::Other { message, .. } => f.write_str(&printable(message)),
        }
    }
}

impl std::error::Error for Error {}

impl From<Report> for Error {
    fn from(report: Report) -> Self {
        Self::Script(report)
    }
}

impl From<ReplayError> for Error {
    fn from(error: ReplayError) -> Self {
        match error {
            ReplayError::OutOfTime(report) | ReplayError::Failed(report) => report.into(),
            ReplayError::Cancelled | ReplayError::OutOfMemory => Self::new(error.to_string()),
        }
    }
}
