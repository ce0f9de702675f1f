//! Caches each file that a script reads, so that all its frames and replays agree.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::fmt;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::path;
use super::provider::{FileError, Files};
use super::read_error::ReadError;
use crate::base::limits;
use crate::base::sort;
use crate::lang::vocabulary::closest;

/// A script's files, or why it has none.
pub(crate) type FileAccess = Result<Arc<dyn Files>, ReadError>;

pub(crate) struct Store {
    /// The host's files. The lock only keeps a `Source` unwind-safe, whatever they are.
    files: Mutex<FileAccess>,
    cache: Mutex<Cache>,
    /// Decoded files, by path and type. It stays locked while decoding, so that two threads do not
    /// both decode a file.
    decoded: Mutex<HashMap<(String, TypeId), Arc<dyn Any + Send + Sync>>>,
    /// How many pixels the decoded images have in all.
    pub loaded_pixels: AtomicUsize,
}

#[derive(Default)]
struct Cache {
    /// The result of each read, by path. A file that was missing stays missing.
    read: HashMap<String, Result<Arc<[u8]>, ReadError>>,
    bytes: usize,
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Store")
    }
}

impl Default for Store {
    fn default() -> Self {
        Self::new(Err(ReadError::no_folder()))
    }
}

impl Store {
    pub fn new(files: FileAccess) -> Self {
        Self {
            files: Mutex::new(files),
            cache: Mutex::default(),
            decoded: Mutex::default(),
            loaded_pixels: 0.into(),
        }
    }

    pub fn files(&self) -> FileAccess {
        lock(&self.files).clone()
    }

    /// Returns the host's names for the files that have been read.
    pub fn names(&self) -> Vec<String> {
        let cache = lock(&self.cache);
        let paths = cache.read.iter().filter(|(_, contents)| contents.is_ok());
        paths.filter_map(|(path, _)| Some(self.files().ok()?.name(path))).collect()
    }

    /// Returns the contents of the file at a path from `path::resolve`.
    pub fn bytes(&self, path: &str) -> Result<Arc<[u8]>, ReadError> {
        let files = &*self.files()?;
        let cache = &mut *lock(&self.cache);
        if let Some(cached) = cache.read.get(path) {
            return cached.clone();
        } else if cache.read.len() >= limits::FILES {
            return Err(ReadError::too_many_files());
        }
        let limit = limits::FILE_BYTES.min(limits::ALL_FILE_BYTES - cache.bytes);
        let read = if path.is_empty() { Err(FileError::IsFolder) } else { files.read(path, limit) };
        let read: Result<Arc<[u8]>, _> = match read {
            Ok(bytes) if bytes.len() <= limit => Ok(bytes.into()),
            Ok(_) | Err(FileError::TooLarge) if limit < limits::FILE_BYTES => {
                Err(ReadError::too_many_bytes())
            }
            Ok(_) => Err(FileError::TooLarge.into()),
            Err(FileError::NotFound) => Err(not_found(files, path)),
            Err(error) => Err(error.into()),
        };
        cache.bytes += read.as_ref().map_or(0, |bytes| bytes.len());
        cache.read.insert(path.to_owned(), read.clone());
        read
    }

    /// Returns what `decode` makes of a file, which is cached for every later call with the same
    /// `T`.
    pub fn decoded<T: Any + Send + Sync, E>(
        &self,
        path: &str,
        decode: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        let mut all = lock(&self.decoded);
        let key = (path.to_owned(), TypeId::of::<T>());
        if let Some(cached) = all.get(&key).and_then(|cached| cached.clone().downcast().ok()) {
            return Ok(cached);
        }
        let value = Arc::new(decode()?);
        all.insert(key, value.clone());
        Ok(value)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Returns the error for a missing file, with a suggestion for the first component that does not
/// exist.
fn not_found(files: &dyn Files, path: &str) -> ReadError {
    let error = ReadError::from(FileError::NotFound);
    let ends = path.match_indices('/').map(|(offset, _)| offset).chain([path.len()]);
    for (folder, part) in ends.map(|end| path::split(&path[..end])) {
        let mut names = files.list(folder);
        if names.iter().any(|name| name == part) {
            continue;
        }
        sort::by(&mut names, Ord::cmp);
        let names = || names.iter().map(String::as_str);
        let adds_extension =
            |name: &&str| name.strip_prefix(part).is_some_and(|it| it.starts_with('.'));
        return match names().find(adds_extension).or_else(|| closest(part, names())) {
            Some(name) => ReadError::new(error.reason, format!("did you mean `{name}`?")),
            None => error,
        };
    }
    error
}
