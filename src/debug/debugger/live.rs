//! Records the user's input as a script plays, and decides when the recording is replayed or cut.
//!
//! While the state is live and playing, any frames of the recording after the wanted one hold
//! events that are waiting for their frame to run.

use super::Debugger;
use super::frames::Cancelled;
use crate::lang::input::{InputEvent, Key, Recording};

impl Debugger {
    pub(super) fn recording(&self) -> &Recording {
        self.runner.script().recording()
    }

    /// Changes the recording, and forgets the runs of the frames that have changed.
    pub(super) fn edit_recording(&mut self, edit: impl FnOnce(&mut Recording)) {
        let mut recording = self.recording().clone();
        edit(&mut recording);
        let shared = recording.shared_frames(self.recording());
        self.run.take_if(|run| run.frame() >= shared);
        self.runner.set_recording(recording, shared);
    }

    /// Whether the script reads input and has frames, which it has unless frame 0 fails.
    pub(super) fn is_interactive(&self) -> bool {
        self.runner.script().reads_input() && self.runner.animation.is_some()
    }

    /// Whether no frame can follow this one, however long the user plays.
    pub(super) fn is_final_frame(&self, frame: u32) -> bool {
        let animation = self.runner.animation.filter(|_| !self.runner.script().is_open_ended());
        frame >= animation.map_or(Recording::MAX_FRAMES, |animation| animation.frames) - 1
    }

    /// Pauses live play, or else plays on from the frame that is shown. An error stays.
    pub(super) fn toggle_input(&mut self) -> Result<(), Cancelled> {
        let shown = self.snapshot()?;
        if shown.takes_input() {
            self.pause_live();
        } else if self.is_interactive() && shown.error.is_none() {
            self.play_from(if self.is_final_frame(shown.frame) { 0 } else { shown.frame });
            self.go_live();
        }
        Ok(())
    }

    /// Pauses at the frame of the last press that is waiting, which playing on would discard.
    pub(super) fn pause_live(&mut self) {
        let waiting = self.recording().events_from(self.state.frame + 1);
        let presses = waiting.filter(|(_, event)| matches!(event, InputEvent::Down(_)));
        self.pause_at(presses.last().map_or(self.state.frame, |(frame, _)| frame));
    }

    /// Plays the rest of the recording, or from its last frame the whole of it.
    pub(super) fn replay(&mut self) {
        if self.is_interactive() {
            let frame = self.state.frame;
            let is_over = frame >= self.recording().frames() - 1 || self.is_final_frame(frame);
            let has_failed = self.runner.failed_frame(frame).is_some();
            self.play_from(if is_over || has_failed { 0 } else { frame });
            self.state.is_live = false;
        }
    }

    /// Adds frames without events, so that there are `count` after the one that is shown. If a skip
    /// wrapped around to frame 0, playing on would discard the whole game.
    pub(super) fn extend_recording(&mut self, count: i32) {
        let last = self.shown_frame().saturating_add_signed(count);
        let can_grow = self.is_interactive() && self.runner.script().is_open_ended();
        if can_grow && last >= self.recording().frames() {
            self.edit_recording(|recording| recording.end_at(last));
        }
    }

    fn play_from(&mut self, frame: u32) {
        self.pause_at(frame);
        self.state.is_animation_paused = false;
    }

    /// Hands over to the user once a replay has no more frames.
    pub(super) fn go_live_after_replay(&mut self) {
        let is_replaying = !self.state.is_live && !self.state.is_animation_paused;
        let is_over = self.state.frame >= self.recording().frames() - 1;
        if self.is_interactive() && is_replaying && is_over {
            self.go_live();
        }
    }

    /// Discards the later events, and releases the keys that were held when this frame was recorded.
    fn go_live(&mut self) {
        let frame = self.state.frame;
        self.state.is_live = true;
        if frame < self.recording().frames() {
            self.edit_recording(|recording| recording.end_at(frame));
        }
        for key in Key::all() {
            self.record(InputEvent::Up(key));
        }
    }

    /// Adds an event to the next frame that can take it.
    ///
    /// A key changes at most once in a frame, and the pointer does not move after its button has
    /// changed. So `held` sees the quickest tap, and `mouse` is where the click was.
    pub(super) fn record(&mut self, event: InputEvent) {
        if !self.state.is_live || self.state.is_animation_paused {
            return;
        }
        let recording = self.recording();
        let frame = self.state.frame.saturating_add(1).max(recording.frames() - 1);
        let input = recording.at(frame);
        let (key, is_change) = match event {
            InputEvent::Move(x, y) => (Key::MOUSE, input.mouse != (x, y)),
            InputEvent::Down(key) => (key, !input.is_held(key)),
            InputEvent::Up(key) => (key, input.is_held(key)),
        };
        let must_wait = input.is_held(key) != recording.at(frame - 1).is_held(key);
        let frame = frame + u32::from(must_wait);
        if is_change && frame < Recording::MAX_FRAMES {
            self.edit_recording(|recording| recording.push(frame, event));
        }
    }

    /// Goes on to the next frame of live play.
    pub(super) fn advance_live(&mut self) {
        if !self.is_final_frame(self.state.frame) {
            self.state.frame += 1;
            let last = self.state.frame.max(self.recording().frames() - 1);
            self.edit_recording(|recording| recording.end_at(last));
        } else if self.recording().events_from(0).next().is_none() {
            self.state.frame = 0;
            self.go_live();
        } else {
            // To start again would discard what the user has done.
            self.state.is_animation_paused = true;
        }
    }
}
