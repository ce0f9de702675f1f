//! `--root` and `--no-files`: which files a script may read.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::lang::files::{Folder, ReadError};
use crate::lang::source::Source;

#[derive(clap::Args, Clone)]
pub(super) struct Access {
    /// Let the script read files in this folder and below [default: its own folder]
    #[arg(long, value_name = "FOLDER", value_parser = PathBufValueParser::new().try_map(parse_folder))]
    root: Option<Folder>,
    /// Let the script read no files
    #[arg(long)]
    no_files: bool,
}

impl Access {
    /// Access to no files, as for a submission.
    pub const NONE: Self = Self { root: None, no_files: true };

    /// Gives a script the files that it may read. `file` is where the script came from.
    pub fn grant(&self, source: Source, file: Option<&Path>) -> Source {
        if self.no_files {
            let hint = "`--no-files` forbids them, and so does `scan mark` for a submission, without `--data`";
            return source
                .with_file_access(Err(ReadError::new("this script may read no files", hint)));
        }
        let own_folder = || Folder::new(file?.parent()?).ok();
        let Some(folder) = self.root.clone().or_else(own_folder) else { return source };
        // The names in a script from elsewhere start at the root.
        let path = file.and_then(|file| folder.path_of(file)).unwrap_or_default();
        source.with_files(Arc::new(folder), &path)
    }
}

/// Returns the canonical paths of the files that a script has read so far.
pub(super) fn files_read(script: &Source) -> HashSet<PathBuf> {
    script.store().names().iter().filter_map(|name| Path::new(name).canonicalize().ok()).collect()
}

fn parse_folder(path: PathBuf) -> Result<Folder, &'static str> {
    Folder::new(path).map_err(|_| "there is no such folder")
}
