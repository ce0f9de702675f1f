//! Notices that a file has been saved.
//!
//! The path is polled. A watch on the file would end when an editor renames a new file over it,
//! and some network folders send no events at all.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use crate::cli::Failure;
use crate::cli::input::Input;

pub(super) const INTERVAL: Duration = Duration::from_millis(6);
/// For this long a missing or empty file is taken for a save that is under way.
const MAX_SAVE_TIME: Duration = Duration::from_secs(1);
/// For this long after a save, a second one can leave the same stamp, as some file systems keep
/// times to the nearest two seconds. Meanwhile the contents are compared every `RECHECK`.
const STAMP_RESOLUTION: Duration = Duration::from_millis(2500);
const RECHECK: Duration = Duration::from_millis(50);
/// A file that is longer than this is compared proportionally less often.
const RECHECK_BYTES: usize = 1 << 20;

/// A file's length, and the times at which it was last changed and was made.
type Stamp = (u64, Option<SystemTime>, Option<SystemTime>);

type Reader<E> = Box<dyn Fn() -> Result<Vec<u8>, E> + Send>;

pub(super) struct Poller<E = Failure> {
    path: PathBuf,
    read: Reader<E>,
    stamp: Option<Stamp>,
    changed_at: Instant,
    /// When to read the file next, unless its stamp changes first.
    read_at: Option<Instant>,
    /// The contents that were last reported, or `None` if that was a failure.
    known: Option<Vec<u8>>,
}

impl Poller {
    pub fn for_script(path: PathBuf, contents: Vec<u8>, now: Instant) -> Self {
        let script = Input::File(path.clone());
        Self::new(path, Box::new(move || script.read_bytes()), Some(contents), now)
    }
}

impl<E> Poller<E> {
    pub fn new(path: PathBuf, read: Reader<E>, known: Option<Vec<u8>>, now: Instant) -> Self {
        Self { stamp: stamp(&path), path, read, changed_at: now, read_at: Some(now), known }
    }

    /// Returns the new contents, or why there are none, once for each change.
    pub fn poll(&mut self, now: Instant) -> Option<Result<Vec<u8>, E>> {
        let stamp = stamp(&self.path);
        if stamp != self.stamp {
            // It may be half written, so it is read once it has stood still for one interval.
            self.stamp = stamp;
            self.changed_at = now;
            self.read_at = Some(now);
            return None;
        }
        self.read_at.take_if(|read_at| now >= *read_at)?;
        let contents = (self.read)();
        let bytes = contents.as_ref().ok();
        let age = now - self.changed_at;
        let length = bytes.map_or(0, Vec::len);
        // A file can become readable again with no change to its stamp.
        if age < STAMP_RESOLUTION || bytes.is_none() {
            self.read_at = Some(now + RECHECK * (1 + length / RECHECK_BYTES) as u32);
        }
        let is_under_way = (length == 0 && age < MAX_SAVE_TIME) || stamp != self::stamp(&self.path);
        if is_under_way || bytes == self.known.as_ref() {
            return None;
        }
        self.known = bytes.cloned();
        Some(contents)
    }
}

fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.len(), metadata.modified().ok(), metadata.created().ok()))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A watched file, with a clock that the test moves.
    struct WatchedFile {
        _folder: tempfile::TempDir,
        path: PathBuf,
        poller: Poller,
        now: Instant,
    }

    impl WatchedFile {
        fn new(text: &str) -> Self {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("a.scan");
            let now = Instant::now();
            fs::write(&path, text).unwrap();
            Self {
                poller: Poller::for_script(path.clone(), text.into(), now),
                _folder: folder,
                path,
                now,
            }
        }

        /// Returns what the poller reports in the next `milliseconds`.
        fn changes_within(&mut self, milliseconds: u64) -> Vec<String> {
            let end = self.now + Duration::from_millis(milliseconds);
            let mut changes = Vec::new();
            while self.now < end {
                self.now += INTERVAL;
                changes.extend(self.poller.poll(self.now).map(|contents| match contents {
                    Ok(bytes) => String::from_utf8(bytes).unwrap(),
                    Err(_) => "failure".to_owned(),
                }));
            }
            changes
        }
    }

    const NOTHING: [&str; 0] = [];

    #[test]
    fn saves_in_place_and_by_rename_are_reported_once_and_promptly() {
        let mut watched = WatchedFile::new("one");
        assert_eq!(watched.changes_within(5000), NOTHING);
        fs::write(&watched.path, "second").unwrap();
        assert_eq!(watched.changes_within(12), ["second"]);
        fs::write(watched.path.with_extension("tmp"), "third").unwrap();
        fs::rename(watched.path.with_extension("tmp"), &watched.path).unwrap();
        assert_eq!(watched.changes_within(12), ["third"]);
        fs::write(&watched.path, "third").unwrap();
        assert_eq!(watched.changes_within(5000), NOTHING);
    }

    #[test]
    fn a_file_that_is_briefly_missing_or_empty_is_waited_for() {
        let mut watched = WatchedFile::new("one");
        fs::remove_file(&watched.path).unwrap();
        assert_eq!(watched.changes_within(500), NOTHING);
        fs::write(&watched.path, "").unwrap();
        assert_eq!(watched.changes_within(500), NOTHING);
        fs::write(&watched.path, "two").unwrap();
        assert_eq!(watched.changes_within(12), ["two"]);
    }

    #[test]
    fn a_file_that_stays_missing_or_empty_is_reported_and_can_come_back() {
        let mut watched = WatchedFile::new("one");
        fs::remove_file(&watched.path).unwrap();
        assert_eq!(watched.changes_within(5000), ["failure"]);
        fs::write(&watched.path, "one").unwrap();
        assert_eq!(watched.changes_within(12), ["one"]);
        fs::write(&watched.path, "").unwrap();
        assert_eq!(watched.changes_within(5000), [""]);
    }

    #[test]
    fn a_save_that_keeps_the_length_and_the_time_is_noticed() {
        let mut watched = WatchedFile::new("one");
        assert_eq!(watched.changes_within(100), NOTHING);
        let time = fs::metadata(&watched.path).unwrap().modified().unwrap();
        fs::write(&watched.path, "two").unwrap();
        fs::File::options().write(true).open(&watched.path).unwrap().set_modified(time).unwrap();
        assert_eq!(watched.changes_within(60), ["two"]);
    }
}
