//! The error type of the subcommands, and its exit statuses.

use std::io::{self, ErrorKind};
use std::path::Path;

use crate::grading;
use crate::lang::diagnostic::{Report, cannot_read, io_reason};

/// The reason why a subcommand ended early or unsuccessfully.
#[derive(Clone, Debug)]
pub(crate) enum Failure {
    /// Errors in a script.
    Script(Report),
    /// Any other error. Its texts are made printable when they are shown.
    Message { status: u8, message: String, hint: Option<String> },
    /// An error that the user has been told of already, with its exit status.
    Reported(u8),
    /// The reader of standard output has closed it, which is not an error.
    ClosedPipe,
}

impl Failure {
    /// Returns a failure with exit status 1.
    pub fn new(message: impl Into<String>) -> Self {
        Self::Message { status: 1, message: message.into(), hint: None }
    }

    /// Returns a failure in the use of the command line, with exit status 2.
    pub fn usage(message: impl Into<String>) -> Self {
        Self::Message { status: 2, message: message.into(), hint: None }
    }

    pub fn with_hint(mut self, text: impl Into<String>) -> Self {
        if let Self::Message { hint, .. } = &mut self {
            *hint = Some(text.into());
        }
        self
    }

    /// Returns the failure for a subcommand that this build leaves out.
    #[cfg(not(all(feature = "window", feature = "lsp")))]
    pub fn missing_feature(subcommand: &str, feature: &str) -> Self {
        Self::new(format!("this build has no `scan {subcommand}`"))
            .with_hint(format!("build it again with the cargo feature `{feature}`"))
    }

    pub fn reading(path: &Path, error: &io::Error) -> Self {
        Self::new(cannot_read(&path.to_string_lossy(), error))
    }

    pub fn writing(path: &Path, error: &io::Error) -> Self {
        Self::writing_to(&format!("`{}`", path.display()), error)
    }

    pub fn writing_stdout(error: &io::Error) -> Self {
        Self::writing_to("to standard output", error)
    }

    fn writing_to(target: &str, error: &io::Error) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(format!("cannot write {target}: {}", io_reason(error))),
        }
    }

    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Script(_) => 1,
            Self::Message { status, .. } | Self::Reported(status) => *status,
            Self::ClosedPipe => 0,
        }
    }
}

impl From<Report> for Failure {
    fn from(report: Report) -> Self {
        Self::Script(report)
    }
}

impl From<grading::Error> for Failure {
    fn from(error: grading::Error) -> Self {
        match error {
            grading::Error::Script(report) => Self::Script(report),
            grading::Error::BlankKey(_) => Self::new(error.to_string())
                .with_hint("to mark the calls of a function, give `--function NAME`"),
            grading::Error::Other { message, hint } => Self::Message { status: 1, message, hint },
        }
    }
}

impl From<Failure> for grading::Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Script(report) => Self::Script(report),
            Failure::Message { message, hint, .. } => Self::Other { message, hint },
            Failure::Reported(_) | Failure::ClosedPipe => Self::new("it could not be marked"),
        }
    }
}
