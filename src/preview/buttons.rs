//! A queue of the presses and releases of the mouse's buttons.
//!
//! minifb tells only whether a button is down now. That loses a tap on a touchpad, half of a double
//! click, and the place where a quick drag began. So where they can, `x11` and `win32` queue
//! events.

use std::mem;
use std::sync::{Mutex, PoisonError};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Button {
    Left,
    Right,
}

#[derive(Clone, Copy)]
pub(super) struct ButtonEvent {
    pub button: Button,
    pub is_down: bool,
    /// The dot under the pointer, if the system says.
    pub dot: Option<(i64, i64)>,
}

static QUEUE: Mutex<Vec<ButtonEvent>> = Mutex::new(Vec::new());

pub(super) fn report(event: ButtonEvent) {
    QUEUE.lock().unwrap_or_else(PoisonError::into_inner).push(event);
}

/// Returns the events since the last call.
pub(super) fn take() -> Vec<ButtonEvent> {
    mem::take(&mut QUEUE.lock().unwrap_or_else(PoisonError::into_inner))
}
