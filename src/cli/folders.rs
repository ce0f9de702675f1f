//! Lists folders, for the subcommands that search them.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::atomic;
use crate::base::sort;

/// Folders that are never searched, since they hold many files of other programs.
const SKIPPED_FOLDERS: [&str; 3] = ["target", "node_modules", "__MACOSX"];

/// Returns the paths of what is directly in a folder, sorted by name.
pub(super) fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let prefix = folder.strip_prefix(".").unwrap_or(folder);
    let paths = fs::read_dir(folder)?.map(|entry| Ok(prefix.join(entry?.file_name())));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    sort::by(&mut paths, Ord::cmp);
    Ok(paths)
}

pub(super) fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Returns whether a search leaves a folder out.
pub(super) fn is_skipped(folder: &Path) -> bool {
    is_hidden(folder) || SKIPPED_FOLDERS.iter().any(|name| folder.ends_with(name))
}

/// Returns a path that is equal for two ways of naming one file, but not for two links to it.
pub(super) fn identity(file: &Path) -> PathBuf {
    let folder = atomic::folder_of(file).canonicalize().ok();
    folder.zip(file.file_name()).map_or_else(|| file.to_owned(), |(folder, name)| folder.join(name))
}
