//! What the keys and the window's size do to a session.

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
            (self.size, self.is_stale) = (size, true);
            self.let_go();
        }
    }

    pub(in crate::preview) fn perform(&mut self, action: Action, now: Instant) {
        if self.must_wait(action) {
            return self.early.push(action);
        }
        (self.is_stale, self.notice) = (true, None);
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
                self.overlay.forget();
            }
            Action::Debug(command) => self.send(command, now),
            Action::Slower => self.speed = (self.speed / 2.0).max(*SPEEDS.start()),
            Action::Faster => self.speed = (self.speed * 2.0).min(*SPEEDS.end()),
            Action::Reset | Action::PrintFlags if self.driver.controls().is_none() => {
                self.tell("This script has no parameters. `param a = (1, 1)` would make one.", now);
            }
            Action::Reset => {
                self.let_go();
                self.adjust(Controls::reset);
            }
            Action::PrintFlags => self.print_flags(now),
            Action::Save => self.save(now),
            Action::ToggleHelp => self.shows_help ^= true,
            Action::Close => self.is_closed = true,
        }
    }

    /// Whether an action is about a picture that has not come yet.
    fn must_wait(&self, action: Action) -> bool {
        let is_early = self.driver.shown().is_none() && self.driver.blocking_error().is_none();
        match action {
            Action::Close | Action::ToggleHelp => false,
            Action::Reset | Action::PrintFlags => is_early && self.driver.controls().is_none(),
            Action::Debug(Command::TogglePlay) if self.last_timeline_frame().is_some() => false,
            Action::Debug(_) | Action::Save => is_early || self.driver.lags_behind_controls(),
            Action::ZoomIn
            | Action::ZoomOut
            | Action::Fit
            | Action::ToggleGrid
            | Action::ToggleIdeal
            | Action::Slower
            | Action::Faster => is_early,
        }
    }

    pub(super) fn tell(&mut self, notice: impl Into<String>, now: Instant) {
        (self.notice, self.is_stale) = (Some((notice.into(), now)), true);
    }

    pub(super) fn adjust(&mut self, change: impl FnOnce(&mut Controls) -> bool) {
        self.is_stale |= self.driver.change_values(change);
    }

    fn print_flags(&mut self, now: Instant) {
        let flags = self.driver.controls().map(Controls::flags).unwrap_or_default();
        if flags.is_empty() {
            return self.tell("Every parameter has the value that the script gives it.", now);
        }
        self.tell(format!("Printed {flags}"), now);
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
                self.tell("Nothing paints this pixel.", now);
            }
            Command::SkipFrames(_) if is_still => {
                self.tell("This script has one frame. `animate 60` would give it sixty.", now);
            }
            _ => self.driver.send(command),
        }
    }

    fn save(&mut self, now: Instant) {
        let Some(picture) = self.picture().cloned() else {
            return self.tell("There is no picture to save yet.", now);
        };
        let (saver, mut task) = (Arc::clone(&self.saver), Task::new());
        task.start(move |_| saver(&picture));
        self.saves.push(task);
    }
}
