//! What the keys, the pointer and the window's size do to a session.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Instant;

use super::Session;
use crate::inspect::Move;
use crate::preview::action::Action;
use crate::preview::stepping::{Stepping, can_step};
use crate::preview::task::Task;

/// A hand moves the pointer by up to this many dots in a click.
const CLICK_SLACK: i64 = 3;
const SPEEDS: RangeInclusive<f64> = 1.0 / 256.0..=256.0;

/// The left button.
#[derive(Clone, Copy)]
pub(super) enum Button {
    Up,
    /// Since the pointer was at this dot, and it has not gone far.
    Down((i64, i64)),
    Dragging,
}

impl Session {
    pub(in crate::preview) fn resize(&mut self, size: (u32, u32)) {
        self.is_stale |= self.size != size;
        self.size = size;
    }

    /// The pointer is at a dot, perhaps outside the window. With a button held, it drags the canvas.
    pub(in crate::preview) fn point(&mut self, at: Option<(i64, i64)>, is_dragging: bool) {
        let (mut from, pointed, layout) = (self.pointer, self.pointed(), self.layout());
        self.pointer = at;
        if let (Button::Down(start), Some((x, y))) = (self.button, at) {
            let is_far = (x - start.0).abs().max((y - start.1).abs()) > CLICK_SLACK;
            (self.button, from) =
                if is_far { (Button::Dragging, Some(start)) } else { (self.button, at) };
        }
        if let (Some(from), Some(to), Some(snapshot)) = (from, at, self.player.snapshot())
            && is_dragging
            && from != to
        {
            self.view.pan((to.0 - from.0, to.1 - from.1), &snapshot.spec, &layout);
            self.is_stale = true;
        }
        self.has_pointer_moved |= self.pointed() != pointed;
    }

    /// Whether the left button is down. To let it go without a drag is a click.
    pub(in crate::preview) fn hold_button(&mut self, is_down: bool, now: Instant) {
        let was = self.button;
        self.button = match was {
            _ if !is_down => Button::Up,
            Button::Up => self.pointer.map_or(Button::Dragging, Button::Down),
            held => held,
        };
        if let (Button::Down(_), false, Some((column, row))) =
            (was, is_down || self.shows_help, self.pointed())
        {
            self.perform(Action::Step(Move::Pixel(column, row)), now);
        }
    }

    pub(in crate::preview) fn perform(&mut self, action: Action, now: Instant) {
        let is_early = self.player.snapshot().is_none() && self.player.problem().is_none();
        if is_early && !matches!(action, Action::Close | Action::ToggleHelp) {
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
            Action::PlayOrPause
                if is_animation && (self.stepping.is_none() || self.player.is_stopped()) =>
            {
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
            Action::Save => self.save(now),
            Action::ToggleHelp => self.shows_help ^= true,
            Action::Close => self.is_closed = true,
        }
    }

    pub(super) fn tell(&mut self, notice: impl Into<String>, now: Instant) {
        (self.notice, self.is_stale) = (Some((notice.into(), now)), true);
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
