//! `Files` from a folder on disk, sandboxed so that no path or link leads out of it.

use std::ffi::OsString;
use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::provider::{FileError, Files};

/// How many symbolic links one path may follow, as on Linux.
const MAX_LINKS: usize = 40;
const MAX_LISTED: usize = 10_000;

/// The regular files in a folder and below it, after links are resolved.
#[derive(Clone, Debug)]
pub struct Folder {
    /// The path as the user wrote it.
    given: PathBuf,
    /// The canonical path, with every link resolved.
    real: PathBuf,
}

impl Folder {
    /// Opens the folder at a path. An empty path is the current folder.
    ///
    /// # Errors
    /// If there is no such folder.
    pub fn new(path: impl Into<PathBuf>) -> io::Result<Self> {
        let given = path.into();
        let real = Path::new(".").join(&given).canonicalize()?;
        if real.is_dir() {
            Ok(Self { given, real })
        } else {
            Err(io::ErrorKind::NotADirectory.into())
        }
    }

    /// Returns a file's path relative to this folder, if it is in this folder or below.
    pub fn path_of(&self, file: &Path) -> Option<String> {
        let folder = Path::new(".").join(file.parent()?).canonicalize().ok()?;
        let within = folder.strip_prefix(&self.real).ok()?.join(file.file_name()?);
        Some(within.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/"))
    }

    /// Resolves a path, following links one component at a time. The system would look outside the
    /// folder on the way, and its answer would reveal what exists there.
    fn resolve(&self, path: &str) -> Result<PathBuf, FileError> {
        let mut resolved = self.real.clone();
        let mut links = 0;
        let mut remaining: Vec<OsString> = path.rsplit('/').map(OsString::from).collect();
        while let Some(part) = remaining.pop() {
            if part == ".." {
                resolved.pop();
                continue;
            }
            resolved.push(part);
            // The folders above are known to be real, so a link may pass through them.
            if self.real.starts_with(&resolved) {
                continue;
            } else if !resolved.starts_with(&self.real) {
                return Err(FileError::Outside);
            } else if !resolved.symlink_metadata()?.is_symlink() {
                continue;
            }
            links += 1;
            if links > MAX_LINKS {
                return Err(FileError::LinkLoop);
            }
            let target = self.with_real_prefix(resolved.read_link()?);
            resolved.pop();
            let parts = target.components().filter(|part| *part != Component::CurDir);
            let (top, below): (Vec<_>, Vec<_>) =
                parts.partition(|part| matches!(part, Component::Prefix(_) | Component::RootDir));
            resolved.extend(top);
            remaining.extend(below.iter().rev().map(|part| part.as_os_str().to_owned()));
        }
        if resolved.starts_with(&self.real) { Ok(resolved) } else { Err(FileError::Outside) }
    }

    /// Rewrites a link's target that names this folder as the user does, which on Windows is never
    /// the canonical way.
    fn with_real_prefix(&self, target: PathBuf) -> PathBuf {
        let absolute = std::path::absolute(Path::new(".").join(&self.given));
        match absolute.ok().and_then(|absolute| target.strip_prefix(absolute).ok()) {
            Some(within) => self.real.join(within),
            None => target,
        }
    }
}

impl Files for Folder {
    fn read(&self, path: &str, limit: usize) -> Result<Vec<u8>, FileError> {
        let path = self.resolve(path)?;
        // Merely to open a pipe or a device can block, or set it going.
        size_of_regular(&path.symlink_metadata()?, limit)?;
        let file = open(&path)?;
        let mut bytes = Vec::new();
        let size = size_of_regular(&file.metadata()?, limit)?;
        bytes.try_reserve_exact(size).map_err(io::Error::from)?;
        file.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
        if bytes.len() > limit { Err(FileError::TooLarge) } else { Ok(bytes) }
    }

    fn list(&self, folder: &str) -> Vec<String> {
        let entries = self.resolve(folder).ok().and_then(|folder| fs::read_dir(folder).ok());
        let entries = entries.into_iter().flatten().take(MAX_LISTED).flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    fn name(&self, path: &str) -> String {
        let mut name = self.given.clone();
        name.extend(path.split('/'));
        name.display().to_string()
    }
}

fn size_of_regular(metadata: &Metadata, limit: usize) -> Result<usize, FileError> {
    if metadata.is_dir() {
        Err(FileError::IsFolder)
    } else if !metadata.is_file() {
        Err(FileError::NotRegular)
    } else {
        let size = usize::try_from(metadata.len()).ok();
        size.filter(|&size| size <= limit).ok_or(FileError::TooLarge)
    }
}

/// Opens a file without blocking or following a link, since it may have been swapped for a pipe or
/// a link after it was checked.
fn open(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(target_os = "linux")]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        libc::O_NONBLOCK | libc::O_NOFOLLOW,
    );
    options.read(true).open(path)
}
