//! Passes the keys and the pointer to a script that reads them.

use std::sync::PoisonError;
use std::time::{Duration, Instant};

use super::Session;
use super::pointer::Drag;
use crate::inspect::Command;
use crate::lang::input::{InputEvent, Key};
use crate::preview::action::Action;

/// A player goes on tapping or holding keys after a game stops by itself, as at an error. So the
/// debugger takes no key until there has been this long a gap, which outlasts a key's repeat delay.
const STILL_PLAYING: Duration = Duration::from_secs(1);

impl Session {
    pub(in crate::preview) fn reads_input(&self) -> bool {
        self.driver.latest().is_some_and(|snapshot| snapshot.script.reads_input())
    }

    /// Takes one meaning of a key, unless it is for the debugger while the keys go to the script, or
    /// the other way round.
    pub(in crate::preview) fn press_key(&mut self, action: Action, now: Instant) {
        let is_still_playing = self.last_game_key.is_some_and(|time| now < time + STILL_PLAYING);
        match action {
            Action::Debug(Command::Input(event)) => {
                let is_for_game = self.driver.takes_input() || is_still_playing;
                if is_for_game && matches!(event, InputEvent::Down(_)) {
                    self.last_game_key = Some(now);
                }
                self.send_input(event);
            }
            Action::Debug(Command::ToggleInput) => {
                self.last_game_key = None;
                self.perform(action, now);
            }
            Action::ToggleHelp | Action::Close => self.perform(action, now),
            _ if self.driver.takes_input() => {}
            _ if is_still_playing => {
                self.show_notice("The game has stopped. Let go of the keys for a second.", now);
            }
            _ => self.perform(action, now),
        }
    }

    /// Releases every key of the keyboard.
    pub(in crate::preview) fn release_keys(&mut self) {
        for key in Key::all().filter(|&key| key != Key::MOUSE) {
            self.send_input(InputEvent::Up(key));
        }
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
            self.has_unsent_move = !self.driver.takes_input();
        }
    }

    /// Shares the latest recording. In live play, this also forgets the painters of frames that may
    /// have changed, and sends any move that the pointer made during a pause or a replay.
    pub(super) fn follow_recording(&mut self) {
        let Some(snapshot) = self.driver.latest().filter(|it| it.script.reads_input()) else {
            return;
        };
        let recording = snapshot.script.recording().clone();
        *self.recording.lock().unwrap_or_else(PoisonError::into_inner) = Some(recording);
        if snapshot.takes_input() {
            self.painters.clear();
            if self.has_unsent_move {
                self.send_pointer();
            }
        }
    }
}
