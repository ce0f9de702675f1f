//! Keeps the file of `--record` up to date.

use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use crate::cli::options::read_recording;
use crate::cli::{Failure, atomic, console};
use crate::lang::diagnostic::printable;
use crate::lang::input::Recording;
use crate::preview::SharedRecording;

/// How often the file is written, in case the process is killed.
const SAVE_INTERVAL: Duration = Duration::from_secs(2);

pub(super) struct Recorder {
    path: PathBuf,
    latest: SharedRecording,
    /// What was last written. The lock keeps an older recording from replacing a newer one.
    written: Mutex<Option<Recording>>,
}

impl Recorder {
    /// Returns a recorder for a path, unless something other than a recording is there.
    pub fn new(path: PathBuf) -> Result<Arc<Self>, Failure> {
        let is_stream = path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir());
        if is_stream || (path.exists() && read_recording(&path).is_err()) {
            let message = format!("`{}` is not a recording, so it is left alone", path.display());
            return Err(
                Failure::new(message).with_hint("give `--record` a new name, such as `game.input`")
            );
        }
        Ok(Arc::new(Self { path, latest: Arc::default(), written: Mutex::default() }))
    }

    /// Returns the recording that is from now on written regularly, and at Ctrl-C.
    pub fn start(self: &Arc<Self>) -> Result<SharedRecording, Failure> {
        // The user must hear before playing if the file cannot be written.
        self.write(&fs::read(&self.path).unwrap_or_default())?;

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
        console::write_stderr(&if self.save()? {
            format!("Saved {}\n", printable(&self.path.to_string_lossy()))
        } else {
            console::note("nothing was recorded, since no script that reads input has run")
        });
        Ok(())
    }

    /// Writes the recording if it has changed, and returns whether there is one.
    fn save(&self) -> Result<bool, Failure> {
        let mut written = self.written.lock().unwrap_or_else(PoisonError::into_inner);
        let latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner).clone();
        if let Some(recording) = latest.filter(|it| written.as_ref() != Some(it)) {
            self.write(recording.to_string().as_bytes())?;
            *written = Some(recording);
        }
        Ok(written.is_some())
    }

    fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        let failure = |error| Failure::writing(&self.path, &error);
        atomic::write(&self.path, |file| file.write_all(bytes).map_err(failure))
    }
}
