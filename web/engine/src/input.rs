//! The user's input, and its recording, in the form in which they cross to and from the page.
//!
//! The page has its own copy of the recording, for a worker that starts afresh. A reply holds only
//! the frames that have changed, so its size does not depend on the length of the game.

use std::fmt::Write;

use scanlang::{InputEvent, Key, Recording, Report};
use serde::{Deserialize, Serialize};

/// One thing that the user does. See `scanlang::InputEvent`.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "InputEvent"))]
#[serde(rename_all = "camelCase")]
pub enum PageEvent {
    Move(i32, i32),
    Down(String),
    Up(String),
}

impl PageEvent {
    /// Returns the event, unless its key is none that a script can read.
    pub fn event(&self) -> Option<InputEvent> {
        match self {
            Self::Move(x, y) => Some(InputEvent::Move(*x, *y)),
            Self::Down(name) => Key::named(name).map(InputEvent::Down),
            Self::Up(name) => Key::named(name).map(InputEvent::Up),
        }
    }
}

/// What turns one recording into another.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RecordingChange {
    /// How many frames, from the first, stay as they are.
    kept_frames: u32,
    /// Each later frame that has events, with its lines of the file.
    lines: Vec<(u32, String)>,
    /// The new recording's length.
    frames: u32,
}

impl RecordingChange {
    /// Returns the change, or `None` if the recordings are equal.
    pub fn between(old: &Recording, new: &Recording) -> Option<Self> {
        let kept_frames = new.shared_frames(old);
        (kept_frames < old.frames().max(new.frames())).then(|| Self::after(kept_frames, new))
    }

    /// Reads a file, and returns the change that makes its recording out of any other.
    pub fn from_file(bytes: Vec<u8>) -> Result<Self, Report> {
        let recording = Recording::from_bytes("", bytes)?;
        // The text that the page will send back may be longer, and must be within the limit too.
        Recording::from_bytes("", recording.to_string().into_bytes())?;
        Ok(Self::after(0, &recording))
    }

    fn after(kept_frames: u32, new: &Recording) -> Self {
        let mut lines = Vec::<(u32, String)>::new();
        for (frame, event) in new.events_from(kept_frames) {
            let (_, mut text) = lines.pop_if(|(last, _)| *last == frame).unwrap_or_default();
            writeln!(text, "{frame} {event}").expect("a string accepts any text");
            lines.push((frame, text));
        }
        Self { kept_frames, lines, frames: new.frames() }
    }
}
