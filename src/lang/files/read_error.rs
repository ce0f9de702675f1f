//! The messages for a file that cannot be read.

use super::path::BadName;
use super::provider::FileError;
use crate::base::limits;
use crate::lang::hint::{Hint, HintAction};

/// Makes a hint that ends by offering `--root`.
fn hint_with_root_option(advice: &str, ending: &str) -> Hint {
    Hint::with_action(format!("{advice}, or {ending}"), HintAction::AllowFolder, advice)
}

/// Why a file cannot be read, as the end of a sentence, and what to do.
#[derive(Clone, Debug)]
pub(crate) struct ReadError {
    pub reason: String,
    pub hint: Hint,
}

impl ReadError {
    pub fn new(reason: impl Into<String>, hint: impl Into<Hint>) -> Self {
        Self { reason: reason.into(), hint: hint.into() }
    }

    pub(super) fn no_folder() -> Self {
        Self::new(
            "this script has no folder",
            hint_with_root_option(
                "save the script as a file",
                "give it a folder with `--root FOLDER`",
            ),
        )
    }

    pub(super) fn too_many_files() -> Self {
        Self::new(
            format!("a script may read at most {} files", limits::FILES),
            "put several pictures or functions into one file",
        )
    }

    pub(super) fn too_many_bytes() -> Self {
        Self::new(
            format!("a script may read at most {} MiB in all", limits::ALL_FILE_BYTES >> 20),
            "use fewer or smaller files",
        )
    }
}

impl From<BadName> for ReadError {
    fn from(why: BadName) -> Self {
        const EXAMPLE: &str = "give the name from the script's folder, as in \"art/logo.png\"";
        const RENAME: &str = "rename the file, so that the script works on every system";
        match why {
            BadName::Empty => Self::new("the name is empty", EXAMPLE),
            BadName::TooLong => Self::new("the name is too long", EXAMPLE),
            BadName::Absolute => Self::new(
                "the name is not relative to the script",
                format!("a script reads only files in its own folder and below: {EXAMPLE}"),
            ),
            BadName::Outside => FileError::Outside.into(),
            BadName::Character('\n' | '\t' | '\r') => Self::new(
                "the name holds a tab or a line end",
                "in a string, `\\n` and `\\t` mean those: write `/` between folders",
            ),
            BadName::Character(forbidden) => Self::new(
                format!("a file's name cannot hold `{}`", forbidden.escape_debug()),
                RENAME,
            ),
            BadName::Device => Self::new("on Windows that name is a device", RENAME),
            BadName::TrailingDotOrSpace => {
                Self::new("a name cannot end with a dot or a space", EXAMPLE)
            }
        }
    }
}

impl From<FileError> for ReadError {
    fn from(error: FileError) -> Self {
        match error {
            FileError::NotFound => Self::new(
                "there is no such file",
                hint_with_root_option(
                    "a name starts from the folder of the script that holds it",
                    "from `--root` if the script is outside that",
                ),
            ),
            FileError::Outside => Self::new(
                "it is outside the script's folder",
                hint_with_root_option(
                    "a script reads only files in its own folder and below: copy the file there",
                    "name another folder with `--root FOLDER`",
                ),
            ),
            FileError::NotShared => Self::new(
                "it is not one of the files that this script may read",
                "a submission may read only the files that the teacher shares",
            ),
            FileError::IsFolder => Self::new("it is a folder", "name a file inside it"),
            FileError::NotRegular => {
                Self::new("it is not a regular file", "a script cannot read pipes or devices")
            }
            FileError::LinkLoop => {
                Self::new("its links lead round in a circle", "put the file in the link's place")
            }
            FileError::TooLarge => Self::new(
                format!("it is larger than the limit of {} MiB", limits::FILE_BYTES >> 20),
                "use a smaller file",
            ),
            FileError::Io(kind) => {
                Self::new(kind.to_string(), "check that you can open the file yourself")
            }
        }
    }
}
