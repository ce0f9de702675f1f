//! `Files` that one script shares with others, as a key does with the submissions.

use std::collections::HashMap;
use std::sync::Arc;

use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, Report};
use crate::lang::files::{FileError, Files, ReadError, path};
use crate::lang::source::Source;

/// The contents of the shared files, by their paths from the folder of the script that shares them.
pub(crate) struct SharedFiles(HashMap<String, Arc<[u8]>>);

impl SharedFiles {
    /// Reads the files with these names, as the script `owner` would.
    pub fn read(owner: &Source, names: &[String]) -> Result<Self, Report> {
        let read = |name: &str| {
            let contents = owner.store().bytes(&path::resolve(owner.path(), name)?)?;
            Ok((path::resolve("", name)?, contents))
        };
        let files = names.iter().map(|name| {
            read(name.trim()).map_err(|ReadError { reason, hint }| {
                let error = Diagnostic::error(format!("cannot share `{name}`: {reason}"));
                let error = error.with_hint(hint).with_kind(DiagnosticKind::File);
                Report::new(owner.clone(), vec![error])
            })
        });
        files.collect::<Result<_, _>>().map(Self)
    }
}

impl Files for SharedFiles {
    fn read(&self, path: &str, _limit: usize) -> Result<Vec<u8>, FileError> {
        self.0.get(path).map(|contents| contents.to_vec()).ok_or(FileError::NotShared)
    }
}
