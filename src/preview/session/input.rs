//! What the keys and the window's size do to a session.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Instant;

use super::Session;
use crate::debug::controls::Controls;
use crate::inspect::Move;
use crate::preview::action::Action;
use crate::preview::stepping::{Stepping, can_step};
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
        let is_animation = self.player.animation().is_some();
        match action {
            Action::ZoomIn | Action::ZoomOut => {
                if let (Some(snapshot), layout) = (self.player.snapshot(), self.layout()) {
                    self.view.zoom(action == Action::ZoomIn, self.pointer, &snapshot.spec, &layout);
                }
            }
            Action::Fit => self.view.fit(),
            Action::ToggleGrid => self.view.shows_grid ^= true,
            Action::ToggleIdeal => {
                self.view.shows_ideal ^= true;
                self.overlay.forget();
            }
            Action::Step(Move::NextStep | Move::NextShape) if self.stepping.is_none() => {
                self.tell("This is the whole picture. Home goes to the empty canvas.", now);
            }
            Action::Step(Move::NextLine | Move::NextLineOverCalls | Move::OutOfCall)
                if self.stepping.is_none() =>
            {
                self.step(now, |stepping| stepping.push(Move::Start));
            }
            Action::Step(Move::Pixel(column, row))
                if self.stepping.is_none() && self.painter(column, row) == Some(None) =>
            {
                self.tell("Nothing paints this pixel.", now);
            }
            Action::Step(next) => self.step(now, |stepping| stepping.push(next)),
            Action::WholePicture if self.player.is_stopped() => {
                self.step(now, |stepping| stepping.push(Move::End))
            }
            Action::WholePicture => self.stepping = None,
            Action::ToggleTable if self.stepping.is_some() => {
                self.perform(Action::WholePicture, now)
            }
            Action::ToggleTable => self.step(now, |stepping| stepping.push(Move::LAST_STEP)),
            Action::PlayOrPause if self.plays_frames() => {
                self.stepping = None;
                self.player.toggle(now)
            }
            Action::PlayOrPause => self.step(now, |stepping| stepping.toggle(now)),
            Action::Slower => self.speed = (self.speed / 2.0).max(*SPEEDS.start()),
            Action::Faster => self.speed = (self.speed * 2.0).min(*SPEEDS.end()),
            Action::PreviousFrame | Action::NextFrame if is_animation => {
                self.stepping = None;
                self.player.turn(if action == Action::NextFrame { 1 } else { -1 }, now);
            }
            Action::PreviousFrame | Action::NextFrame => {
                self.tell("This script has one frame. `animate 60` would give it sixty.", now);
            }
            Action::Reset | Action::PrintFlags if self.player.controls().is_none() => {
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
        let is_early = self.player.snapshot().is_none() && self.player.problem().is_none();
        match action {
            Action::Close | Action::ToggleHelp => false,
            Action::Reset | Action::PrintFlags => is_early && self.player.controls().is_none(),
            Action::PlayOrPause if self.plays_frames() => false,
            Action::Step(_)
            | Action::WholePicture
            | Action::ToggleTable
            | Action::PlayOrPause
            | Action::Save => is_early || self.player.lags(),
            Action::ZoomIn
            | Action::ZoomOut
            | Action::Fit
            | Action::ToggleGrid
            | Action::ToggleIdeal
            | Action::Slower
            | Action::Faster
            | Action::PreviousFrame
            | Action::NextFrame => is_early,
        }
    }

    pub(super) fn tell(&mut self, notice: impl Into<String>, now: Instant) {
        (self.notice, self.is_stale) = (Some((notice.into(), now)), true);
    }

    pub(super) fn adjust(&mut self, change: impl FnOnce(&mut Controls) -> bool) {
        self.is_stale |= self.player.adjust(change);
    }

    fn print_flags(&mut self, now: Instant) {
        let flags = self.player.controls().map(Controls::flags).unwrap_or_default();
        if flags.is_empty() {
            return self.tell("Every parameter has the value that the script gives it.", now);
        }
        self.tell(format!("Printed {flags}"), now);
        (self.announcer)(flags);
    }

    fn step(&mut self, now: Instant, act: impl FnOnce(&mut Stepping)) {
        let Some(spec) = self.player.snapshot().map(|snapshot| snapshot.spec) else { return };
        if !can_step(spec) {
            return self.tell("Stepping needs a canvas of at most 8,192 by 8,192 pixels.", now);
        }
        self.player.pause();
        act(self.stepping.get_or_insert_with(Stepping::new));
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
