//! The files that an open script may use: those on disk, overlaid with the editor's unsaved text.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::lang::files::{FileError, Files};
use crate::lang::source::Source;

/// Grants files to the script at a path. The names of those files must be paths too.
pub(crate) type FilePolicy = Box<dyn Fn(Source, Option<&Path>) -> Source + Send>;

/// A file's length and the time of its last change, or `None` if it is missing.
type Stamp = Option<(u64, SystemTime)>;

#[derive(Clone, Default)]
pub(super) struct Workspace(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    /// The open documents, each named by its URI, by their real paths.
    open: HashMap<PathBuf, Source>,
    /// The files that scripts have read or looked for, as they were then.
    stamps: HashMap<String, Stamp>,
}

impl Workspace {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns whether a file has changed on disk since a script read it. If so, every file is
    /// forgotten until it is read again.
    #[cfg(feature = "lsp")]
    pub fn take_disk_change(&self) -> bool {
        let stamps = &mut self.state().stamps;
        let has_changed = stamps.iter().any(|(path, stamp)| stamp_of(path) != *stamp);
        if has_changed {
            stamps.clear();
        }
        has_changed
    }

    pub fn source(&self, uri: &str, text: String, file_policy: &FilePolicy) -> Source {
        let source = file_policy(Source::new(uri, text), path_of(uri).as_deref());
        let unsaved =
            |disk| Arc::new(OverlayFiles { disk, workspace: self.clone() }) as Arc<dyn Files>;
        source.with_file_access(source.store().files().map(unsaved))
    }

    /// Records the text of an open document, or `None` once it is closed.
    pub fn set_open_text(&self, uri: &str, text: Option<&str>) {
        let Some(path) = path_of(uri).and_then(|path| path.canonicalize().ok()) else { return };
        match text {
            Some(text) => self.state().open.insert(path, Source::new(uri, text)),
            None => self.state().open.remove(&path),
        };
    }

    fn document(&self, path: &str) -> Option<Source> {
        self.state().open.get(&Path::new(path).canonicalize().ok()?).cloned()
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
    workspace: Workspace,
}

impl Files for OverlayFiles {
    fn read(&self, path: &str, limit: usize) -> Result<Vec<u8>, FileError> {
        let name = self.name(path);
        let stamp = stamp_of(&name);
        let saved = self.disk.read(path, limit);
        self.workspace.state().stamps.entry(name.clone()).or_insert(stamp);
        // A file that the script may not read stays forbidden while it is open.
        saved.map(|saved| self.workspace.document(&name).map_or(saved, |open| open.text().into()))
    }

    fn list(&self, folder: &str) -> Vec<String> {
        self.disk.list(folder)
    }

    fn name(&self, path: &str) -> String {
        self.disk.name(path)
    }
}

fn stamp_of(path: &str) -> Stamp {
    let metadata = std::fs::metadata(path).ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

fn path_of(uri: &str) -> Option<PathBuf> {
    decode_uri(uri, cfg!(windows)).map(PathBuf::from)
}

/// Converts a `file:` URI to a path. Only Windows has paths for another machine's files.
fn decode_uri(uri: &str, is_windows: bool) -> Option<String> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    // Editors differ in what they escape. A `%` that starts no escape stands for itself.
    let rest = percent_decode_str(rest).decode_utf8().ok()?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", &*rest),
    };
    let is_local = host.is_empty() || host.eq_ignore_ascii_case("localhost");
    match (host.as_bytes(), path.as_bytes()) {
        _ if !is_windows => is_local.then(|| path.to_owned()),
        // The drive is where the host should be, as in `file://C:/lab`.
        ([_, b':'], _) => Some(format!("{host}{path}")),
        _ if !is_local => Some(format!("//{host}{path}")),
        (_, [b'/', drive, b':' | b'|', ..]) => {
            Some(format!("{}:{}", char::from(*drive), &path[3..]))
        }
        _ => Some(path.to_owned()),
    }
}

fn uri_of(path: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b':')
        .remove(b'-')
        .remove(b'.')
        .remove(b'_')
        .remove(b'~');
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let start = match path.as_bytes() {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    };
    format!("{start}{}", utf8_percent_encode(&path, ESCAPED))
}

#[cfg(test)]
mod tests {
    use super::decode_uri;

    #[test]
    fn each_spelling_of_a_uri_gives_its_path() {
        for (uri, path) in [
            ("file:///my%20lab/%C3%A9.scan", Some("/my lab/é.scan")),
            ("FILE://LocalHost/100%/%2520", Some("/100%/%20")),
            ("file:/a.scan", Some("/a.scan")),
            ("file://server/share/a.scan", None),
            ("untitled:1", None),
        ] {
            assert_eq!(decode_uri(uri, false).as_deref(), path, "{uri}");
        }
        for (uri, path) in [
            ("file:///c%3A/lab/a.scan", "c:/lab/a.scan"),
            ("file://localhost/C:/a.scan", "C:/a.scan"),
            ("file://C:/a.scan", "C:/a.scan"),
            ("file:///C|/a.scan", "C:/a.scan"),
            ("file:C:/a.scan", "C:/a.scan"),
            ("file://server/my%20share/a.scan", "//server/my share/a.scan"),
            ("file:////server/share/a.scan", "//server/share/a.scan"),
            ("file://wsl%24/Debian/a.scan", "//wsl$/Debian/a.scan"),
        ] {
            assert_eq!(decode_uri(uri, true).as_deref(), Some(path), "{uri}");
        }
    }
}
