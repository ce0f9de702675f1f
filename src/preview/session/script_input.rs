//! Passes the keys and the pointer to a script that reads them.

use std::sync::PoisonError;
use std::time::Instant;

use super::Session;
use super::pointer::Drag;
use crate::inspect::Command;
use crate::lang::input::{InputEvent, Key};
use crate::preview::action::Action;

impl Session {
    pub(in crate::preview) fn reads_input(&self) -> bool {
        self.driver.latest().is_some_and(|snapshot| snapshot.script.reads_input())
    }

    /// Takes one meaning of a key, unless it is for the debugger while the keys go to the script, or
    /// the other way round.
    pub(in crate::preview) fn press_key(&mut self, action: Action, now: Instant) {
        match action {
            Action::Debug(Command::Input(event)) => self.send_key(event),
            Action::Debug(Command::ToggleInput) | Action::ToggleHelp | Action::Close => {
                self.perform(action, now);
            }
            // A key that is still held as the game stops repeats, and must not work the debugger.
            _ if self.driver.takes_input() || !self.script_keys.is_empty() => {}
            _ => self.perform(action, now),
        }
    }

    /// Releases every key of the keyboard.
    pub(in crate::preview) fn release_keys(&mut self) {
        for key in Key::all().filter(|&key| key != Key::MOUSE) {
            self.send_key(InputEvent::Up(key));
        }
    }

    fn send_key(&mut self, event: InputEvent) {
        match event {
            InputEvent::Down(key)
                if self.driver.takes_input() && !self.script_keys.contains(&key) =>
            {
                self.script_keys.push(key);
            }
            InputEvent::Up(key) => self.script_keys.retain(|&held| held != key),
            _ => {}
        }
        self.send_input(event);
    }

    pub(super) fn send_input(&mut self, event: InputEvent) {
        // Live play goes on once an error is corrected, and must not find a key still down.
        let is_live = self.driver.latest().is_some_and(|snapshot| snapshot.state.is_live);
        if self.driver.takes_input() || (is_live && matches!(event, InputEvent::Up(_))) {
            self.driver.send(Command::Input(event));
        }
    }

    /// Tells the script of the visible pixel that is nearest to the pointer.
    pub(super) fn send_pointer(&mut self) {
        let (Some((x, y)), Some(viewport), Some(snapshot)) =
            (self.pointer, self.viewport(), self.driver.shown())
        else {
            return;
        };
        let is_for_script = match self.drag {
            Drag::Idle => self.layout().canvas_area.contains(x, y),
            drag => matches!(drag, Drag::Script),
        };
        let shown = viewport.shown();
        if is_for_script && !shown.is_empty() {
            let x = x.clamp(shown.left, shown.right - 1);
            let y = y.clamp(shown.top, shown.bottom - 1);
            let column = viewport.columns(x, x + 1).start;
            let pixel = snapshot.pixel_at(column, viewport.rows(y, y + 1).start);
            self.send_input(InputEvent::Move(pixel.x as i32, pixel.y as i32));
        }
    }

    /// Shares the latest recording, and forgets the painters of frames that it may have changed.
    pub(super) fn follow_recording(&mut self) {
        let Some(snapshot) = self.driver.latest().filter(|it| it.script.reads_input()) else {
            return;
        };
        let recording = snapshot.script.recording().clone();
        *self.recording.lock().unwrap_or_else(PoisonError::into_inner) = Some(recording);
        if snapshot.takes_input() {
            self.painters.clear();
        }
    }
}
