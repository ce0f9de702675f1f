//! Keeps the file of `--record` up to date.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use crate::cli::options::read_recording;
use crate::cli::{Failure, atomic, console};
use crate::lang::diagnostic::printable;
use crate::lang::input::{InputEvent, Recording};
use crate::preview::SharedRecording;

/// How often the file is written, in case the process is killed.
const SAVE_INTERVAL: Duration = Duration::from_secs(2);

pub(super) struct Recorder {
    path: PathBuf,
    latest: SharedRecording,
    /// What the file holds. The lock keeps an older recording from replacing a newer one.
    stored: Mutex<Option<Recording>>,
}

impl Recorder {
    /// Returns a recorder for a path, unless something other than a recording is there.
    pub fn new(path: PathBuf) -> Result<Arc<Self>, Failure> {
        let earlier = path.exists().then(|| read_earlier(&path)).transpose()?;
        // The user must hear before playing if the file cannot be written.
        atomic::require_writable(&path)?;
        Ok(Arc::new(Self { path, latest: Arc::default(), stored: Mutex::new(earlier) }))
    }

    /// Returns the recording that is from now on written regularly, and at Ctrl-C.
    pub fn start(self: &Arc<Self>) -> Result<SharedRecording, Failure> {
        let interrupted = Arc::clone(self);
        atomic::save_on_interrupt(move || interrupted.finish().unwrap_or_else(|it| it.show()));
        let timed = Arc::clone(self);
        let save_often = move || {
            let mut has_failed = false;
            loop {
                thread::sleep(SAVE_INTERVAL);
                let failure = timed.save().err();
                failure.iter().filter(|_| !has_failed).for_each(Failure::show);
                has_failed = failure.is_some();
            }
        };
        let started = thread::Builder::new().spawn(save_often);
        started.map_err(|error| Failure::new(format!("cannot record: {error}")))?;
        Ok(self.latest.clone())
    }

    /// Writes the recording for the last time, and says so.
    pub fn finish(&self) -> Result<(), Failure> {
        console::write_stderr(&self.save()?);
        Ok(())
    }

    /// Brings the file up to date, and returns a line that says how it stands.
    fn save(&self) -> Result<String, Failure> {
        let mut stored = self.stored.lock().unwrap_or_else(PoisonError::into_inner);
        let name = self.path.to_string_lossy();
        let Some(latest) = self.latest.lock().unwrap_or_else(PoisonError::into_inner).clone()
        else {
            return Ok(console::note(
                "nothing was recorded, since no script that reads input has run",
            ));
        };
        // Repeating the command only to look at the script must not erase a game.
        if !has_press(&latest) && stored.as_ref().is_some_and(has_press) {
            let note = format!("nothing was pressed, so `{name}` keeps its earlier recording");
            return Ok(console::note(&note));
        }
        if stored.as_ref() != Some(&latest) {
            let failure = |error| Failure::writing(&self.path, &error);
            atomic::write(&self.path, |file| write!(file, "{latest}").map_err(failure))?;
            *stored = Some(latest);
        }
        Ok(format!("Saved {}\n", printable(&name)))
    }
}

/// Returns the recording in an existing file, or fails if it is any other kind of file.
fn read_earlier(path: &Path) -> Result<Recording, Failure> {
    let is_script = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("scan"));
    let recording = (path.is_file() && !is_script).then(|| read_recording(path).ok()).flatten();
    // Any text whose lines all start with `#` reads as a recording with no events.
    let is_blank = || fs::read_to_string(path).is_ok_and(|it| matches!(it.trim(), "" | "0 end"));
    recording.filter(|it| *it != Recording::default() || is_blank()).ok_or_else(|| {
        Failure::new(format!("`{}` is not a recording, so it is left alone", path.display()))
            .with_hint("give `--record` a new name, such as `game.input`")
    })
}

fn has_press(recording: &Recording) -> bool {
    recording.events_from(0).any(|(_, event)| matches!(event, InputEvent::Down(_)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_recorder_replaces_no_other_kind_of_file_and_creates_none_until_it_has_a_recording() {
        let folder = tempfile::tempdir().unwrap();
        for (name, text, is_replaced) in [
            ("new.scan", "", false),
            ("notes.md", "# Notes\n", false),
            ("empty.input", "", true),
            ("idle.input", "0 end\n", true),
        ] {
            let path = folder.path().join(name);
            fs::write(&path, text).unwrap();
            assert_eq!(Recorder::new(path).is_ok(), is_replaced, "{name}");
        }
        assert!(Recorder::new(folder.path().join("missing/game.input")).is_err());
        Recorder::new(folder.path().join("game.input")).unwrap().save().unwrap();
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 4);
    }

    #[test]
    fn a_recorder_keeps_an_earlier_game_until_something_is_pressed() {
        const EARLIER: &str = "1 down a\n5 end\n";
        const LATER: &str = "2 down b\n9 end\n";
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("game.input");
        fs::write(&path, EARLIER).unwrap();
        let recorder = Recorder::new(path.clone()).unwrap();
        for (played, expected) in [("1 move 2 3", EARLIER), (LATER, LATER), ("0 end", LATER)] {
            *recorder.latest.lock().unwrap() = Recording::from_bytes("", played.into()).ok();
            assert_eq!(recorder.save().unwrap().starts_with("Saved"), played == expected);
            assert_eq!(fs::read_to_string(&path).unwrap(), expected);
        }
    }
}
