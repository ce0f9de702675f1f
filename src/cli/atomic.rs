//! Writes files atomically, so that each ends up either complete or unchanged.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, OnceLock, PoisonError};

use tempfile::TempPath;

use super::Failure;
use crate::base::picture::Picture;
use crate::export::Format;

/// The temporary files that Ctrl-C has to remove.
static TEMPORARY_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Work that has to be saved before Ctrl-C ends the process.
static SAVE_ON_INTERRUPT: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

/// Has Ctrl-C call `save` before it ends the process. Call this once.
#[cfg(feature = "window")]
pub(super) fn save_on_interrupt(save: impl Fn() + Send + Sync + 'static) {
    SAVE_ON_INTERRUPT.get_or_init(|| Box::new(save));
    handle_interrupts();
}

/// Replaces a file's contents, or creates it. If `contents` fails, that leaves no trace.
pub(crate) fn write(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let failure = |error| Failure::writing(path, &error);
    let (file, pending) = open(path).map_err(failure)?;
    let mut writer = BufWriter::with_capacity(1 << 16, file);
    contents(&mut writer)?;
    drop(writer.into_inner().map_err(|error| failure(error.into()))?);
    let Some((mut temporary, target)) = pending else { return Ok(()) };
    temporary.release(|temporary| Ok(temporary.persist(target)?)).map_err(failure)
}

/// Fails if `write` could not begin, and changes nothing.
#[cfg(feature = "window")]
pub(super) fn require_writable(path: &Path) -> Result<(), Failure> {
    open(path).map(drop).map_err(|error| Failure::writing(path, &error))
}

pub(crate) fn write_png(path: &Path, picture: &Picture) -> Result<(), Failure> {
    write(path, |out| picture.encode(Format::Png, out).map_err(|it| Failure::writing(path, &it)))
}

/// Opens a temporary file to write, and returns it with the path that it will be renamed to. A
/// device or a pipe is opened in place.
fn open(path: &Path) -> io::Result<(File, Option<(Temporary, PathBuf)>)> {
    let existing = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(path);
    if existing.is_some() {
        // Renaming would replace even a file that the user may not write.
        let file = OpenOptions::new().append(true).open(path)?;
        if target.is_none() || !file.metadata()?.is_file() {
            return Ok((file, None));
        }
    }
    let target = target.ok_or(ErrorKind::NotFound)?;
    let (file, temporary) = Temporary::beside(&target)?;
    if let Some(existing) = existing {
        // Some file systems have no permissions to set.
        let _ = file.set_permissions(existing.permissions());
    }
    Ok((file, Some((temporary, target))))
}

/// Creates a file, or fails with `ErrorKind::AlreadyExists` and leaves what is there alone.
pub(crate) fn write_new(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let (file, mut temporary) = Temporary::beside(path)?;
    let mut writer = BufWriter::new(file);
    contents(&mut writer)?;
    drop(writer.into_inner()?);
    temporary.release(|temporary| match temporary.persist_noclobber(path) {
        Err(failed) if failed.error.kind() != ErrorKind::AlreadyExists => {
            create_and_replace(failed.path, path)
        }
        done => Ok(done?),
    })
}

/// Creates `path` exclusively and then renames `temporary` over it. This is for volumes that can
/// neither link nor rename exclusively, such as exFAT and SMB under macOS.
fn create_and_replace(temporary: TempPath, path: &Path) -> io::Result<()> {
    drop(File::create_new(path)?);
    Ok(temporary.persist(path).inspect_err(|_| drop(fs::remove_file(path)))?)
}

/// The name of a temporary file, which is removed on drop or Ctrl-C.
struct Temporary(Option<TempPath>);

impl Temporary {
    /// Creates a temporary file in `target`'s folder.
    fn beside(target: &Path) -> io::Result<(File, Self)> {
        let folder = folder_of(target);
        if !folder.exists() {
            let message = format!("the folder `{}` does not exist", folder.display());
            return Err(io::Error::new(ErrorKind::NotFound, message));
        }
        handle_interrupts();

        let mut temporary_files = temporary_files();
        // `tempfile`'s own way of creating a file would hide it from other users.
        let create = |path: &Path| File::create_new(path);
        let named = tempfile::Builder::new().prefix(".scan-").make_in(folder, create)?;
        let (file, path) = named.into_parts();
        temporary_files.push(path.to_path_buf());
        Ok((file, Self(Some(path))))
    }

    /// Hands the file to `finish`, which renames or removes it. The lock is held meanwhile, so that
    /// Ctrl-C comes wholly before or after.
    fn release(&mut self, finish: impl FnOnce(TempPath) -> io::Result<()>) -> io::Result<()> {
        let Some(path) = self.0.take() else { return Ok(()) };
        let mut temporary_files = temporary_files();
        temporary_files.retain(|other| *other != *path);
        finish(path)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let _ = self.release(TempPath::close);
    }
}

fn temporary_files() -> MutexGuard<'static, Vec<PathBuf>> {
    TEMPORARY_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn handle_interrupts() {
    static HANDLER: Once = Once::new();
    // This declines if a signal is being ignored, as a hang-up is under `nohup`.
    HANDLER.call_once(|| drop(ctrlc::try_set_handler(clean_up_and_exit)));
}

fn clean_up_and_exit() {
    if let Some(save) = SAVE_ON_INTERRUPT.get() {
        save();
    }
    let temporary_files = temporary_files();
    for path in temporary_files.iter() {
        let _ = fs::remove_file(path);
    }
    // What a shell reports for a program that Ctrl-C ended.
    std::process::exit(130);
}

/// Returns where a chain of symbolic links leads, whether or not a file is there yet. Returns
/// `None` if it leads to a file that is open already, as `/dev/stderr` does.
pub(super) fn follow_links(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..64 {
        if path.starts_with("/dev/fd") || path.starts_with("/proc") {
            return None;
        }
        let Ok(link) = fs::read_link(&path) else { break };
        path = folder_of(&path).join(link);
    }
    Some(path)
}

/// Fails if `path` is a link that leads out of its folder. Call this for each part of a name that
/// Scan has chosen, since someone else, such as a student, may have left the link there.
pub(super) fn refuse_link_out(path: &Path) -> Result<(), Failure> {
    let stays_inside = || {
        // The file that a link names need not exist yet.
        let new_file = || folder_of(&follow_links(path)?).canonicalize().ok();
        let target = path.canonicalize().ok().or_else(new_file)?;
        Some(target.starts_with(folder_of(path).canonicalize().ok()?))
    };
    if !path.is_symlink() || stays_inside() == Some(true) {
        return Ok(());
    }
    let message = format!("will not write through `{}`, a link out of its folder", path.display());
    Err(Failure::new(message).with_hint("remove the link, or put a copy in its place"))
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn create_and_replace_never_overwrites_and_leaves_no_temporary_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        let create = |text: &str| {
            let mut file = tempfile::NamedTempFile::new_in(&folder).unwrap();
            file.write_all(text.as_bytes()).unwrap();
            create_and_replace(file.into_temp_path(), &path).map_err(|error| error.kind())
        };
        assert_eq!([create("first"), create("second")], [Ok(()), Err(ErrorKind::AlreadyExists)]);
        assert_eq!(fs::read_to_string(&path).unwrap(), "first");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}
