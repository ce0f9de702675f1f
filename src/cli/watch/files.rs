//! Notices a change to any file that the script has read, or has tried to.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::poll::Poller;
use crate::lang::files::{FileError, Files};
use crate::lang::source::Source;

/// The files that one version of the script has read, or has tried to.
#[derive(Clone, Default)]
pub(super) struct Watchlist(Arc<Mutex<Vec<Poller<FileError>>>>);

impl Watchlist {
    fn pollers(&self) -> MutexGuard<'_, Vec<Poller<FileError>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns the same script, with each file that it reads added to this list.
    pub fn follow(&self, script: &Source) -> Source {
        script.with_file_access(script.store().files().map(|files| self.wrap(files)))
    }

    fn wrap(&self, files: Arc<dyn Files>) -> Arc<dyn Files> {
        Arc::new(WatchedFiles { files, list: self.clone() })
    }

    pub fn has_changed(&self, now: Instant) -> bool {
        self.pollers().iter_mut().any(|poller| poller.poll(now).is_some())
    }
}

struct WatchedFiles {
    files: Arc<dyn Files>,
    list: Watchlist,
}

impl Files for WatchedFiles {
    fn read(&self, path: &str, limit: usize) -> Result<Vec<u8>, FileError> {
        let contents = self.files.read(path, limit);
        // A file outside the allowed folder is not even asked for its stamp. A read that failed is
        // retried without one.
        let is_outside = contents == Err(FileError::Outside);
        let stamp_path = if is_outside { String::new() } else { self.name(path) };
        let files = self.files.clone();
        let path = path.to_owned();
        let read = Box::new(move || files.read(&path, limit));
        let poller = Poller::new(stamp_path.into(), read, contents.clone().ok(), Instant::now());
        self.list.pollers().push(poller);
        contents
    }

    fn list(&self, folder: &str) -> Vec<String> {
        self.files.list(folder)
    }

    fn name(&self, path: &str) -> String {
        self.files.name(path)
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::super::poll::INTERVAL;
    use super::*;
    use crate::lang::files::Folder;

    #[test]
    fn a_file_that_was_read_or_was_missing_is_watched_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let list = Watchlist::default();
        let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
        write("read", "one");
        let files = list.wrap(Arc::new(Folder::new(folder.path()).unwrap()));
        assert_eq!(
            [files.read("read", 99).is_ok(), files.read("missing", 99).is_ok()],
            [true, false]
        );
        let mut now = Instant::now();
        for (name, changes) in [("other", 0), ("read", 1), ("missing", 1), ("other", 0)] {
            write(name, "second");
            let polls = (0..500).filter(|_| {
                now += INTERVAL;
                list.has_changed(now)
            });
            assert_eq!(polls.count(), changes, "{name}");
        }
    }

    #[cfg(unix)]
    #[test]
    fn a_link_that_leads_outside_is_watched_until_a_copy_replaces_it() {
        let folder = tempfile::tempdir().unwrap();
        let list = Watchlist::default();
        let [lab, link, outside] = ["lab", "lab/link", "outside"].map(|it| folder.path().join(it));
        fs::create_dir(&lab).unwrap();
        std::os::unix::fs::symlink(&outside, &link).unwrap();
        let files = list.wrap(Arc::new(Folder::new(lab).unwrap()));
        assert_eq!(files.read("link", 99), Err(FileError::Outside));
        let later = |seconds| Instant::now() + std::time::Duration::from_secs(seconds);
        fs::write(&outside, "text").unwrap();
        assert!(!(1..5).any(|seconds| list.has_changed(later(seconds))));
        fs::rename(outside, link).unwrap();
        assert!((5..9).any(|seconds| list.has_changed(later(seconds))));
    }
}
