//! The files that an open script may use: those on disk, overlaid with the editor's unsaved text.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::lang::files::{FileError, Files};
use crate::lang::source::Source;

/// Grants files to the script at a path. The names of those files must be paths too.
pub(crate) type FilePolicy = Box<dyn Fn(Source, Option<&Path>) -> Source + Send>;

/// The open documents, each named by its URI, by their real paths.
#[derive(Clone, Default)]
pub(super) struct Workspace(Arc<Mutex<HashMap<PathBuf, Source>>>);

impl Workspace {
    fn all(&self) -> MutexGuard<'_, HashMap<PathBuf, Source>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn source(&self, uri: &str, text: String, file_policy: &FilePolicy) -> Source {
        let source = file_policy(Source::new(uri, text), path_of(uri).as_deref());
        let unsaved = |disk| Arc::new(OverlayFiles { disk, open: self.clone() }) as Arc<dyn Files>;
        source.with_file_access(source.store().files().map(unsaved))
    }

    /// Records the text of an open document, or `None` once it is closed.
    pub fn set_open_text(&self, uri: &str, text: Option<&str>) {
        let Some(path) = path_of(uri).and_then(|path| path.canonicalize().ok()) else { return };
        match text {
            Some(text) => self.all().insert(path, Source::new(uri, text)),
            None => self.all().remove(&path),
        };
    }

    fn document(&self, path: &str) -> Option<Source> {
        self.all().get(&Path::new(path).canonicalize().ok()?).cloned()
    }

    /// Returns the URI of an imported file, as the editor spells it if the file is open.
    pub fn uri_of(&self, imported: &Source) -> String {
        self.document(imported.name())
            .map_or_else(|| uri_of(imported.name()), |it| it.name().to_owned())
    }
}

/// The files on disk, with the editor's text for each that is open.
struct OverlayFiles {
    disk: Arc<dyn Files>,
    open: Workspace,
}

impl Files for OverlayFiles {
    fn read(&self, path: &str, limit: usize) -> Result<Vec<u8>, FileError> {
        // A file that the script may not read stays forbidden while it is open.
        let saved = self.disk.read(path, limit)?;
        Ok(self.open.document(&self.name(path)).map_or(saved, |open| open.text().into()))
    }

    fn list(&self, folder: &str) -> Vec<String> {
        self.disk.list(folder)
    }

    fn name(&self, path: &str) -> String {
        self.disk.name(path)
    }
}

/// Converts a `file:` URI to a path. Editors differ in what they escape, so a `%` that starts no
/// escape stands for itself.
fn path_of(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let mut rest =
        rest.strip_prefix("//").filter(|it| it.starts_with('/')).unwrap_or(rest).as_bytes();
    let mut bytes = Vec::new();
    while let [first, after @ ..] = rest {
        let digit =
            |index: usize| char::from(*after.get(index).filter(|_| *first == b'%')?).to_digit(16);
        let escaped = digit(0).zip(digit(1)).map(|(high, low)| (high * 16 + low) as u8);
        bytes.push(escaped.unwrap_or(*first));
        rest = &after[if escaped.is_some() { 2 } else { 0 }..];
    }
    let has_drive = cfg!(windows) && matches!(bytes[..], [b'/', _, b':', ..]);
    Some(String::from_utf8(bytes.split_off(has_drive.into())).ok()?.into())
}

fn uri_of(path: &str) -> String {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let start = match path.as_bytes() {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    };
    let escaped = path.bytes().map(|byte| {
        if byte.is_ascii_alphanumeric() || b"/:-._~".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    });
    start.to_owned() + &escaped.collect::<String>()
}
