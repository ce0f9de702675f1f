//! Finds the submissions in the files and folders that `scan mark` is given.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::cli::access::Access;
use crate::cli::console;
use crate::cli::input::{self, Input};
use crate::cli::{Failure, folders};
use crate::grading::Drawing;
use crate::grading::drawing::{Kind, PICTURE_EXTENSIONS, lowercase_extension};
use crate::lang::diagnostic::counted;

const LIST_EXTENSIONS: [&str; 5] = ["txt", "csv", "tsv", "dat", "out"];
const PANELS_SUFFIX: &str = ".diff.png";
/// The most skipped files that the note about them names.
const MAX_SKIPPED_NAMES: usize = 10;

pub(super) struct Submission {
    pub input: Input,
    /// The file name for the submission's panels, which no other submission has.
    pub panels_file: String,
    /// The reason why the submission fails without being read, if it does.
    pub refusal: Option<&'static str>,
}

/// Returns the submissions in the order of the arguments, and within a folder by name. `key_files`
/// has the canonical paths of the key and of the files that it read.
pub(super) fn find(
    paths: &[PathBuf],
    key_files: &HashSet<PathBuf>,
    only_scripts: bool,
) -> Result<Vec<Submission>, Failure> {
    let is_key =
        |path: &Path| path.canonicalize().is_ok_and(|canonical| key_files.contains(&canonical));
    let mut found = Vec::new();
    let mut skipped = Vec::new();
    for path in paths {
        if !path.is_dir() {
            if path.as_os_str() != "-" {
                path.metadata().map_err(|error| input::cannot_open(path, &error))?;
            }
            found.push((path.clone(), PathBuf::from(path.file_name().unwrap_or_default())));
            continue;
        }
        let before = found.len();
        for file in folders::files_in(path, &|_| true)? {
            if file.to_string_lossy().ends_with(PANELS_SUFFIX)
                || (is_key(&file) && !file.is_symlink())
            {
                continue;
            }
            match is_submission(&file, only_scripts) {
                true => {
                    found.push((file.clone(), file.strip_prefix(path).unwrap_or(&file).to_owned()))
                }
                false => skipped.push(file.display().to_string()),
            }
        }
        // An empty folder may be one student's, so it gets a failing row and the rest are marked.
        if found.len() == before {
            found.push((path.clone(), PathBuf::from(path.file_name().unwrap_or_default())));
        }
    }
    if let Some((path, _)) = found.first().filter(|_| found.iter().all(|(path, _)| path.is_dir())) {
        let hint = match only_scripts {
            true => "with `--function`, a submission is a script with `.scan` in its name",
            false => "a submission is a script, a picture or a list of pixels",
        };
        return Err(
            Failure::new(format!("there is no submission in `{}`", path.display())).with_hint(hint)
        );
    }
    if !skipped.is_empty() {
        let count = counted(skipped.len() as u64, "other file");
        let mut names = skipped[..skipped.len().min(MAX_SKIPPED_NAMES)].join(", ");
        if skipped.len() > MAX_SKIPPED_NAMES {
            names += ", …";
        }
        console::write_stderr(&console::note(&format!("passed over {count}: {names}")));
    }

    let mut seen = HashSet::new();
    found.retain(|(path, _)| seen.insert(folders::identity(path)));
    let mut taken = HashSet::new();
    let submission = |(path, relative): (PathBuf, PathBuf)| Submission {
        panels_file: panels_name(&relative, &mut taken),
        refusal: if path.is_dir() {
            Some("there is no submission in this folder")
        } else if path.is_symlink() && is_key(&path) {
            Some("it is a link to the key")
        } else {
            None
        },
        input: Input::from_path(path),
    };
    Ok(found.into_iter().map(submission).collect())
}

/// Returns whether a file in a folder is a submission. Windows hides extensions, so `lab.scan` is
/// often saved as `lab.scan.txt`.
fn is_submission(file: &Path, only_scripts: bool) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_known = |extension: String| {
        PICTURE_EXTENSIONS.iter().chain(&LIST_EXTENSIONS).any(|&known| known == extension)
    };
    let is_data = || {
        matches!(
            Input::File(file.to_owned()).read_drawing(&Access::NONE),
            Ok(Drawing(Kind::Picture { .. } | Kind::List(_)))
        )
    };
    name.ends_with(".scan")
        || name.ends_with(".scan.txt")
        || (!only_scripts && (lowercase_extension(file).is_some_and(is_known) || is_data()))
}

/// Returns a file name for a submission's panels that is not `taken`, such as `ada-lab.diff.png`
/// for `ada/lab.scan`.
fn panels_name(path: &Path, taken: &mut HashSet<String>) -> String {
    let parts: Vec<_> =
        path.with_extension("").iter().map(|it| it.to_string_lossy().into_owned()).collect();
    let stem = parts.join("-").replace(char::is_control, "_");
    // File systems limit a name's bytes, and some ignore its case.
    let end = (0..=stem.len().min(200)).rfind(|&end| stem.is_char_boundary(end)).unwrap_or(0);
    let numbered = (2..).map(|number| format!("{}-{number}", &stem[..end]));
    let mut names = std::iter::once(stem[..end].to_owned()).chain(numbered);
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default() + PANELS_SUFFIX
}
