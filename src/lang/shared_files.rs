//! `Files` that one script shares with others, as a key does with the submissions.

use std::collections::HashMap;
use std::sync::Arc;

use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, Report};
use crate::lang::files::{FileError, Files, ReadError, path};
use crate::lang::source::Source;

/// The contents of the shared files, by their paths from the folder of the script that shares them.
#[derive(Clone, Debug, Default)]
pub(crate) struct SharedFiles(HashMap<String, Arc<[u8]>>);

/// Shared files that lie beside a script, and hide its own files of the same names.
struct Overlay {
    shared: SharedFiles,
    own: Option<Arc<dyn Files>>,
}

impl SharedFiles {
    /// Reads the files with these names, as the script `owner` would.
    pub fn add(&mut self, owner: &Source, names: &[String]) -> Result<(), Report> {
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
        self.0.extend(files.collect::<Result<Vec<_>, _>>()?);
        Ok(())
    }

    /// Returns a script's own files, with these added to its folder.
    pub fn over_files_of(&self, script: &Source) -> impl Files + use<> {
        let moved = self.0.iter().filter_map(|(name, contents)| {
            Some((path::resolve(script.path(), name).ok()?, contents.clone()))
        });
        Overlay { shared: Self(moved.collect()), own: script.store().files().ok() }
    }
}

impl Files for SharedFiles {
    fn read(&self, path: &str, _limit: usize) -> Result<Vec<u8>, FileError> {
        self.0.get(path).map(|contents| contents.to_vec()).ok_or(FileError::NotShared)
    }
}

impl Files for Overlay {
    fn read(&self, path: &str, limit: usize) -> Result<Vec<u8>, FileError> {
        match &self.own {
            Some(own) if !self.shared.0.contains_key(path) => own.read(path, limit),
            _ => self.shared.read(path, limit),
        }
    }

    fn name(&self, path: &str) -> String {
        self.own.as_ref().map_or_else(|| path.to_owned(), |own| own.name(path))
    }
}
