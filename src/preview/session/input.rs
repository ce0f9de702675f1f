//! What the keys, the pointer and the window's size do to a session.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Instant;

use super::Session;
use crate::inspect::replay::Move;
use crate::preview::command::Command;
use crate::preview::stepping::Stepping;
use crate::preview::task::Task;

/// Stepping holds up to ten copies of the canvas.
const MOST_STEPPED_PIXELS: u64 = 8192 * 8192;
const SPEEDS: RangeInclusive<f64> = 1.0 / 256.0..=256.0;

impl Session {
    pub(in crate::preview) fn resize(&mut self, size: (u32, u32)) {
        self.is_stale |= self.size != size;
        self.size = size;
    }

    /// The pointer is at a dot, perhaps outside the window. With a button held, it drags the canvas.
    pub(in crate::preview) fn point(&mut self, at: Option<(i64, i64)>, is_dragging: bool) {
        let (from, pointed, layout) = (self.pointer, self.pointed(), self.layout());
        self.pointer = at;
        if let (Some(from), Some(to), Some(still)) = (from, at, self.projector.still())
            && is_dragging
            && from != to
        {
            self.view.pan((to.0 - from.0, to.1 - from.1), &still.spec, &layout);
            self.is_stale = true;
        }
        self.has_pointer_moved |= self.pointed() != pointed;
    }

    pub(in crate::preview) fn obey(&mut self, command: Command, now: Instant) {
        let is_early = self.projector.still().is_none() && self.projector.problem().is_none();
        if is_early && !matches!(command, Command::Close | Command::ToggleHelp) {
            return self.early.push(command);
        }
        (self.is_stale, self.notice) = (true, None);
        let is_film = self.projector.animation().is_some();
        match command {
            Command::ZoomIn | Command::ZoomOut => {
                if let (Some(still), layout) = (self.projector.still(), self.layout()) {
                    self.view.zoom(command == Command::ZoomIn, self.pointer, &still.spec, &layout);
                }
            }
            Command::Fit => self.view.fit(),
            Command::ToggleGrid => self.view.shows_grid ^= true,
            Command::ToggleIdeal => {
                self.view.shows_ideal ^= true;
                self.overlay.forget();
            }
            Command::Step(Move::NextStep | Move::NextShape) if self.stepping.is_none() => {
                self.tell("This is the whole picture. Home goes to the empty canvas.", now);
            }
            Command::Step(next) => self.step(now, |stepping| stepping.push(next)),
            Command::WholePicture => self.stepping = None,
            Command::PlayOrPause if is_film && self.stepping.is_none() => {
                self.projector.toggle(now)
            }
            Command::PlayOrPause => self.step(now, |stepping| stepping.toggle(now)),
            Command::Slower => self.speed = (self.speed / 2.0).max(*SPEEDS.start()),
            Command::Faster => self.speed = (self.speed * 2.0).min(*SPEEDS.end()),
            Command::PreviousFrame | Command::NextFrame if is_film => {
                self.stepping = None;
                self.projector.turn(if command == Command::NextFrame { 1 } else { -1 }, now);
            }
            Command::PreviousFrame | Command::NextFrame => {
                self.tell("This script has one frame. `animate 60` would give it sixty.", now);
            }
            Command::Save => self.save(now),
            Command::ToggleHelp => self.shows_help ^= true,
            Command::Close => self.is_closed = true,
        }
    }

    pub(super) fn tell(&mut self, notice: impl Into<String>, now: Instant) {
        (self.notice, self.is_stale) = (Some((notice.into(), now)), true);
    }

    fn step(&mut self, now: Instant, act: impl FnOnce(&mut Stepping)) {
        let Some(spec) = self.projector.still().map(|still| still.spec) else { return };
        if u64::from(spec.width) * u64::from(spec.height) > MOST_STEPPED_PIXELS {
            return self.tell("Stepping needs a canvas of at most 8,192 by 8,192 pixels.", now);
        }
        self.projector.pause();
        act(self.stepping.get_or_insert_with(|| Stepping::new(&self.alarm.waker())));
    }

    fn save(&mut self, now: Instant) {
        let Some(picture) = self.picture().cloned() else {
            return self.tell("There is no picture to save yet.", now);
        };
        let (saver, mut task) = (Arc::clone(&self.saver), Task::new(&self.alarm.waker()));
        task.start(move |_| saver(&picture));
        self.saves.push(task);
    }
}
