//! Searches folders for files.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::{Failure, atomic};

/// Folders that are never searched, since they hold many files of other programs.
const SKIPPED_FOLDERS: [&str; 3] = ["target", "node_modules", "__MACOSX"];

/// Returns the regular files and broken links in a folder and below, sorted by name, without hidden
/// ones. `should_enter` says whether to search a subfolder.
pub(super) fn files_in(
    folder: &Path,
    should_enter: &dyn Fn(&Path) -> bool,
) -> Result<Vec<PathBuf>, Failure> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect);
    let mut entries: Vec<fs::DirEntry> =
        entries.map_err(|error| Failure::reading(folder, &error))?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut files = Vec::new();
    for entry in entries {
        let name = entry.file_name();
        let path = entry.path();
        let path = path.strip_prefix(".").unwrap_or(&path);
        if name.as_encoded_bytes().starts_with(b".") {
            continue;
        }
        // Links to folders are not followed, as they can form a cycle.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            if !SKIPPED_FOLDERS.iter().any(|skipped| name == *skipped) && should_enter(path) {
                files.extend(files_in(path, should_enter)?);
            }
        } else if path.is_file() || !path.exists() {
            files.push(path.to_owned());
        }
    }
    Ok(files)
}

/// Returns a key that is equal for two ways of naming one file, but not for two links to it.
pub(super) fn identity(file: &Path) -> (Option<PathBuf>, Option<OsString>) {
    (atomic::folder_of(file).canonicalize().ok(), file.file_name().map(ToOwned::to_owned))
}
