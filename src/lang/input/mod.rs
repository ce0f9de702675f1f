//! What a script reads of the keyboard and the pointer, which is always a recording.

mod parse;
mod recording;

use std::fmt;

pub use recording::Recording;

#[rustfmt::skip]
const KEY_NAMES: [&str; 43] = [
    "mouse", "left", "right", "up", "down", "space", "enter",
    "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m",
    "n", "o", "p", "q", "r", "s", "t", "u", "v", "w", "x", "y", "z",
    "0", "1", "2", "3", "4", "5", "6", "7", "8", "9",
];

/// The hint for a name that is not a key's.
const HINT_KEY_NAMES: &str = "a key is a letter from `a` to `z`, a digit, `left`, \
    `right`, `up`, `down`, `space` or `enter`, or `mouse` for the main button";

/// A key that a script can read, or the mouse's main button. It displays as its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(u8);

impl Key {
    /// The mouse's main button, or a touch.
    pub const MOUSE: Self = Self(0);

    /// Returns the key with a name such as `a`, `7` or `left`, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let index = KEY_NAMES.iter().position(|known| known.eq_ignore_ascii_case(name))?;
        Some(Self(index as u8))
    }

    /// Returns every key, and the mouse's button.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..KEY_NAMES.len() as u8).map(Self)
    }

    fn bit(self) -> u64 {
        1 << self.0
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(KEY_NAMES[usize::from(self.0)])
    }
}

/// One thing that the user does. It displays as in a recording's file, without the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputEvent {
    /// The pointer moves to this x and y, in the script's coordinates.
    Move(i32, i32),
    /// A key goes down.
    Down(Key),
    /// A key comes up.
    Up(Key),
}

impl fmt::Display for InputEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Move(x, y) => write!(f, "move {x} {y}"),
            Self::Down(key) => write!(f, "down {key}"),
            Self::Up(key) => write!(f, "up {key}"),
        }
    }
}

/// The pointer and the keys, as one frame sees them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct InputState {
    pub mouse: (i32, i32),
    // Sets of keys, with a bit for each.
    held: u64,
    pressed: u64,
}

impl InputState {
    pub fn is_held(self, key: Key) -> bool {
        self.held & key.bit() != 0
    }

    pub fn is_pressed(self, key: Key) -> bool {
        self.pressed & key.bit() != 0
    }

    /// Returns the state of the next frame, before any of its events.
    fn carried_over(self) -> Self {
        Self { pressed: 0, ..self }
    }

    fn apply(&mut self, event: InputEvent) {
        match event {
            InputEvent::Move(x, y) => self.mouse = (x, y),
            InputEvent::Down(key) => {
                self.held |= key.bit();
                self.pressed |= key.bit();
            }
            InputEvent::Up(key) => self.held &= !key.bit(),
        }
    }

    /// Returns the events that lead to this state from that of the frame before.
    fn events_since(self, before: Self) -> Vec<InputEvent> {
        let mut events = Vec::new();
        if self.mouse != before.mouse {
            events.push(InputEvent::Move(self.mouse.0, self.mouse.1));
        }
        let changed = self.pressed | (self.held ^ before.held);
        for key in Key::all().filter(|key| changed & key.bit() != 0) {
            if before.is_held(key) {
                events.push(InputEvent::Up(key));
            }
            if self.is_pressed(key) {
                events.push(InputEvent::Down(key));
                if !self.is_held(key) {
                    events.push(InputEvent::Up(key));
                }
            }
        }
        events
    }
}
