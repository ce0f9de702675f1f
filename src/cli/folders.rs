//! Lists folders, for the subcommands that search them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::{Failure, atomic};
use crate::base::sort;

/// Folders that are never searched, since they hold many files of other programs.
const SKIPPED_FOLDERS: [&str; 3] = ["target", "node_modules", "__MACOSX"];

/// Replaces each folder among the arguments by its scripts, and drops duplicates. A folder for which
/// `scripts_in` fails stays in the list, so that the failure can be reported in its turn.
pub(super) fn find_scripts(arguments: &[PathBuf]) -> Vec<PathBuf> {
    let scripts = arguments.iter().flat_map(|path| {
        let is_folder = path.is_dir() && path.as_os_str() != "-";
        is_folder.then(|| scripts_in(path).ok()).flatten().unwrap_or_else(|| vec![path.clone()])
    });
    let mut seen = HashSet::new();
    scripts.filter(|path| seen.insert((path.as_os_str() != "-").then(|| identity(path)))).collect()
}

/// Returns the scripts in a folder and below, and fails if there is none.
pub(super) fn scripts_in(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut scripts = search(folder)?;
    scripts.retain(|file| has_extension(file, "scan") && !ignore_file(file).exists());
    if scripts.is_empty() {
        return Err(Failure::new(format!("there is no script in `{}`", folder.display()))
            .with_hint("a script's name ends with `.scan`"));
    }
    Ok(scripts)
}

/// Returns the files in a folder and below, by name. A broken link counts, so that it is reported.
pub(super) fn search(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut files = Vec::new();
    for path in list(folder).map_err(|error| Failure::reading(folder, &error))? {
        // Links to folders are not followed, as they can form a cycle.
        if path.is_dir() && !path.is_symlink() {
            if !is_skipped(&path) && !path.join(".scanignore").exists() {
                files.extend(search(&path)?);
            }
        } else if !is_hidden(&path) && (path.is_file() || !path.exists()) {
            files.push(path);
        }
    }
    Ok(files)
}

/// Returns the name of the file whose presence keeps a script out of a search.
pub(super) fn ignore_file(script: &Path) -> PathBuf {
    script.with_extension("scanignore")
}

pub(super) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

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
