//! The ways in which a subcommand ends badly, and their exit statuses.

use std::io::{self, ErrorKind};
use std::path::Path;

use crate::grading;
use crate::lang::diagnostic::{Report, cannot_read, io_reason};

#[derive(Debug)]
pub(crate) enum Failure {
    /// Mistakes in a script.
    Script(Report),
    /// Anything else that went wrong. Its texts are made printable when shown.
    Message { status: u8, message: String, hint: Option<String> },
    /// The user has been told already; this is the exit status.
    Shown(u8),
    /// The reader of our output has seen enough, which is no error.
    ClosedPipe,
}

impl Failure {
    /// Exit status 1.
    pub fn new(message: impl Into<String>) -> Self {
        Self::Message { status: 1, message: message.into(), hint: None }
    }

    /// Exit status 2.
    pub fn usage(message: impl Into<String>) -> Self {
        Self::Message { status: 2, message: message.into(), hint: None }
    }

    pub fn with_hint(mut self, text: impl Into<String>) -> Self {
        if let Self::Message { hint, .. } = &mut self {
            *hint = Some(text.into());
        }
        self
    }

    /// For a subcommand that this build leaves out.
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

    fn writing_to(place: &str, error: &io::Error) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(format!("cannot write {place}: {}", io_reason(error))),
        }
    }

    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Script(_) => 1,
            Self::Message { status, .. } | Self::Shown(status) => *status,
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
            Failure::Shown(_) | Failure::ClosedPipe => Self::new("it could not be marked"),
        }
    }
}
