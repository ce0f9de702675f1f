//! The input of every frame of a run.

use std::fmt;
use std::sync::Arc;

use super::{InputEvent, InputState};
use crate::base::limits;

const CHUNK_FRAMES: usize = 512;

/// What the pointer and the keys did in each frame. It displays as the text of its file.
///
/// The default has one frame, in which nothing is pressed. Clones are cheap.
#[derive(Clone, PartialEq, Eq)]
pub struct Recording {
    /// Each frame's state, so that memory does not depend on the number of events. A longer copy
    /// shares all but the last chunk, which alone may be short. No chunk is empty.
    chunks: Arc<Vec<Arc<Vec<InputState>>>>,
}

impl Default for Recording {
    fn default() -> Self {
        Self { chunks: Arc::new(vec![Arc::new(vec![InputState::default()])]) }
    }
}

impl Recording {
    /// The most frames in a recording: two hours at 30 frames a second.
    pub const MAX_FRAMES: u32 = limits::RECORDED_FRAMES;

    /// Returns the number of frames, which is at least 1.
    pub fn frames(&self) -> u32 {
        let last = self.chunks.len() - 1;
        (last * CHUNK_FRAMES + self.chunks[last].len()) as u32
    }

    /// Returns how many frames, from the first, are the same in both. It is quick if one recording
    /// was made from the other.
    pub fn shared_frames(&self, other: &Self) -> u32 {
        let mut shared = 0;
        for (ours, theirs) in self.chunks.iter().zip(other.chunks.iter()) {
            let same = if Arc::ptr_eq(ours, theirs) {
                ours.len()
            } else {
                ours.iter().zip(theirs.iter()).take_while(|(a, b)| a == b).count()
            };
            shared += same as u32;
            if same < CHUNK_FRAMES {
                break;
            }
        }
        shared
    }

    /// Returns the events of a frame and of all later ones, each with its frame.
    pub fn events_from(&self, first: u32) -> impl Iterator<Item = (u32, InputEvent)> {
        (first..self.frames()).flat_map(|frame| {
            let before = frame.checked_sub(1).map(|before| self.at(before)).unwrap_or_default();
            self.at(frame).events_since(before).into_iter().map(move |event| (frame, event))
        })
    }

    /// Returns what a frame sees. After the last frame, nothing changes.
    pub(crate) fn at(&self, frame: u32) -> InputState {
        let last = self.frames() - 1;
        let index = frame.min(last) as usize;
        let state = self.chunks[index / CHUNK_FRAMES][index % CHUNK_FRAMES];
        if frame > last { state.carried_over() } else { state }
    }

    /// Discards the frames after `last`, or adds frames without events up to it.
    pub(crate) fn end_at(&mut self, last: u32) {
        let idle = self.at(self.frames());
        let frames = last.min(Self::MAX_FRAMES - 1) as usize + 1;
        let chunks = Arc::make_mut(&mut self.chunks);
        let count = frames.div_ceil(CHUNK_FRAMES);
        let first_changed = chunks.len().min(count) - 1;
        chunks.resize_with(count, Arc::default);
        for (index, chunk) in chunks.iter_mut().enumerate().skip(first_changed) {
            Arc::make_mut(chunk).resize((frames - index * CHUNK_FRAMES).min(CHUNK_FRAMES), idle);
        }
    }

    /// Adds an event to a frame, which becomes the last.
    pub(crate) fn push(&mut self, frame: u32, event: InputEvent) {
        self.end_at(frame);
        let chunk = Arc::make_mut(&mut self.chunks).last_mut().map(Arc::make_mut);
        chunk.and_then(|chunk| chunk.last_mut()).expect("no chunk is empty").apply(event);
    }
}

impl fmt::Display for Recording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (frame, event) in self.events_from(0) {
            writeln!(f, "{frame} {event}")?;
        }
        writeln!(f, "{} end", self.frames() - 1)
    }
}

impl fmt::Debug for Recording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Recording({} frames)", self.frames())
    }
}
