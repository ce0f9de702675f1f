//! Applies keys and changes of the window's size to a session.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Instant;

use super::Session;
use crate::debug::controls::Controls;
use crate::inspect::{Command, Move};
use crate::preview::action::Action;
use crate::preview::task::Task;

const SPEEDS: RangeInclusive<f64> = 1.0 / 256.0..=256.0;

impl Session {
    pub(in crate::preview) fn resize(&mut self, size: (u32, u32)) {
        if self.size != size {
            self.size = size;
            self.needs_redraw = true;
            self.cancel_control_drag();
        }
    }

    pub(in crate::preview) fn perform(&mut self, action: Action, now: Instant) {
        if self.must_wait(action) {
            return self.deferred.push(action);
        }
        self.needs_redraw = true;
        self.notice = None;
        match action {
            Action::ZoomIn | Action::ZoomOut => {
                if let (Some(snapshot), layout) = (self.driver.shown(), self.layout()) {
                    self.view.zoom(action == Action::ZoomIn, self.pointer, &snapshot.spec, &layout);
                }
            }
            Action::Fit => self.view.fit(),
            Action::ToggleGrid => self.view.shows_grid ^= true,
            Action::ToggleIdeal => {
                self.view.shows_ideal ^= true;
                self.overlay.clear();
            }
            Action::Debug(command) => self.send(command, now),
            Action::Slower => self.speed = (self.speed / 2.0).max(*SPEEDS.start()),
            Action::Faster => self.speed = (self.speed * 2.0).min(*SPEEDS.end()),
            Action::Reset | Action::PrintFlags if self.driver.controls().is_none() => {
                self.show_notice(
                    "This script has no parameters. `param a = (1, 1)` would make one.",
                    now,
                );
            }
            Action::Reset => {
                self.cancel_control_drag();
                self.change_values(Controls::reset);
            }
            Action::PrintFlags => self.print_flags(now),
            Action::Save => self.save(now),
            Action::ToggleHelp => self.shows_help ^= true,
            Action::Close => self.is_closed = true,
        }
    }

    /// Whether an action has to wait for a picture that has not come yet.
    fn must_wait(&self, action: Action) -> bool {
        let is_loading = self.driver.shown().is_none() && self.driver.blocking_error().is_none();
        match action {
            Action::Close | Action::ToggleHelp => false,
            Action::Reset | Action::PrintFlags => is_loading && self.driver.controls().is_none(),
            Action::Debug(Command::ToggleInput) => is_loading,
            Action::Debug(Command::TogglePlay) if self.last_timeline_frame().is_some() => false,
            Action::Debug(_) | Action::Save => is_loading || self.driver.lags_behind_controls(),
            Action::ZoomIn
            | Action::ZoomOut
            | Action::Fit
            | Action::ToggleGrid
            | Action::ToggleIdeal
            | Action::Slower
            | Action::Faster => is_loading,
        }
    }

    pub(super) fn show_notice(&mut self, notice: impl Into<String>, now: Instant) {
        self.notice = Some((notice.into(), now));
        self.needs_redraw = true;
    }

    pub(super) fn change_values(&mut self, change: impl FnOnce(&mut Controls) -> bool) {
        self.needs_redraw |= self.driver.change_values(change);
    }

    fn print_flags(&mut self, now: Instant) {
        let flags = self.driver.controls().map(Controls::flags).unwrap_or_default();
        if flags.is_empty() {
            return self
                .show_notice("Every parameter has the value that the script gives it.", now);
        }
        self.show_notice(format!("Printed {flags}"), now);
        (self.print_line)(flags);
    }

    /// Passes a command to the debugger, or explains why it would do nothing.
    fn send(&mut self, command: Command, now: Instant) {
        let is_whole = self.moment().is_none() && !self.driver.is_busy();
        let is_still = self.driver.latest().is_none_or(|snapshot| snapshot.animation.is_none());
        match command {
            Command::Move(Move::Pixel(column, row))
                if is_whole && self.painter(column, row) == Some(None) =>
            {
                self.show_notice("Nothing paints this pixel.", now);
            }
            Command::ToggleInput | Command::Replay if !self.reads_input() => {
                self.show_notice("This script reads no input. `point mouse` would.", now);
            }
            Command::ToggleInput if self.driver.latest().is_some_and(|it| it.error.is_some()) => {
                self.show_notice("Correct the error, or go back a frame with the comma key.", now);
            }
            Command::SkipFrames(_) if is_still => {
                self.show_notice(
                    "This script has one frame. `animate 60` would give it sixty.",
                    now,
                );
            }
            _ => self.driver.send(command),
        }
    }

    fn save(&mut self, now: Instant) {
        let Some(picture) = self.picture().cloned() else {
            return self.show_notice("There is no picture to save yet.", now);
        };
        let saver = Arc::clone(&self.saver);
        let mut task = Task::new();
        task.start(move |_| saver(&picture));
        self.exports.push(task);
    }
}
