//! Turns minifb's keys and characters into actions, under any keyboard layout.

use std::cell::RefCell;
use std::rc::Rc;

use minifb::{InputCallback, Key};

use super::action::Action;
use crate::inspect::{Command, Move};
use crate::lang::input::{self, InputEvent};

/// The keys that have a letter of their own in other alphabets: what each types under the US
/// layout, and under the usual Cyrillic and Greek ones.
const LETTER_KEYS: [(Key, char, &str); 15] = [
    (Key::G, 'g', "пγ"),
    (Key::I, 'i', "шι"),
    (Key::S, 's', "ыіσ"),
    (Key::N, 'n', "тν"),
    (Key::B, 'b', "иβ"),
    (Key::M, 'm', "ьμ"),
    (Key::V, 'v', "мω"),
    (Key::U, 'u', "гθ"),
    (Key::T, 't', "еτ"),
    (Key::R, 'r', "кρ"),
    (Key::P, 'p', "зπ"),
    (Key::LeftBracket, '[', "х"),
    (Key::RightBracket, ']', "ъї"),
    (Key::Comma, ',', "б"),
    (Key::Period, '.', "ю"),
];

/// An input callback that gets every key press, also one between two updates, and the repeats of a
/// held key.
#[derive(Default)]
pub(super) struct Keys {
    /// The actions that the window has yet to take.
    pub actions: Rc<RefCell<Vec<Action>>>,
    /// The key that is about to type a character.
    pressed: Option<Key>,
}

impl Keys {
    fn send(&self, action: Option<Action>) {
        self.actions.borrow_mut().extend(action);
    }
}

impl InputCallback for Keys {
    /// A letter of another alphabet acts as the key that it is on. X11 names that key only if the
    /// first layout is Latin, and otherwise the letter has to tell.
    fn add_char(&mut self, code: u32) {
        let pressed = self.pressed.take();
        let Some(typed) = char::from_u32(code) else { return };
        if typed < '\u{370}' || !typed.is_alphabetic() {
            return self.send(Action::typed(typed));
        }
        let letter_key = LETTER_KEYS.iter().find(|&&(key, _, letters)| match pressed {
            Some(pressed) => pressed == key,
            None => typed.to_lowercase().any(|small| letters.contains(small)),
        });
        self.send(letter_key.and_then(|&(_, latin, _)| Action::typed(latin)));
    }

    fn set_key_state(&mut self, key: Key, is_down: bool) {
        let is_modifier = matches!(key, Key::LeftShift | Key::RightShift | Key::CapsLock);
        self.pressed = (is_down && !is_modifier).then_some(key);
        let event = if is_down { InputEvent::Down } else { InputEvent::Up };
        self.send(script_key(key).map(|key| Action::Debug(Command::Input(event(key)))));
        // minifb names the keypad's keys by their digits, with or without Num Lock.
        self.send(Some(match key {
            _ if !is_down => return,
            Key::Home | Key::NumPad7 => Action::step(Move::Start),
            Key::End | Key::NumPad1 => Action::Debug(Command::WholePicture),
            Key::Right | Key::NumPad6 => Action::step(Move::NextStep),
            Key::Left | Key::NumPad4 => Action::step(Move::PreviousStep),
            Key::Down | Key::NumPad2 => Action::step(Move::NextShape),
            Key::Up | Key::NumPad8 => Action::step(Move::PreviousShape),
            Key::F10 => Action::step(Move::NextLineOverCalls),
            Key::F11 => Action::step(Move::NextLine),
            Key::F2 => Action::Debug(Command::ToggleInput),
            Key::Enter | Key::NumPadEnter => Action::Debug(Command::Replay),
            Key::F1 => Action::ToggleHelp,
            Key::Escape => Action::Close,
            _ => return,
        }));
    }
}

/// Returns the key as a script knows it, if it does.
fn script_key(key: Key) -> Option<input::Key> {
    // minifb's names are the language's, but for prefixes as in `Key7` and `NumPadEnter`.
    input::Key::named(format!("{key:?}").trim_start_matches("Key").trim_start_matches("NumPad"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_of_other_alphabets_act_as_their_keys() {
        for (key, typed, expected) in [
            (Some(Key::G), 'п', Some(Action::ToggleGrid)),
            (Some(Key::G), 'ע', Some(Action::ToggleGrid)),
            (None, 'Ш', Some(Action::ToggleIdeal)),
            (None, 'Σ', Some(Action::Save)),
            // The Bulgarian layout, then Dvorak's, then the German one.
            (Some(Key::Y), 'ш', None),
            (Some(Key::U), 'g', Some(Action::ToggleGrid)),
            (Some(Key::LeftBracket), 'ü', None),
            (Some(Key::NumPad6), '6', Some(Action::step(Move::NextStep))),
        ] {
            let mut keys = Keys::default();
            keys.set_key_state(key.unwrap_or(Key::LeftShift), true);
            keys.add_char(typed.into());
            let mut actions = keys.actions.take();
            actions.retain(|action| !matches!(action, Action::Debug(Command::Input(_))));
            assert_eq!(actions, Vec::from_iter(expected), "{typed}");
        }
    }

    #[test]
    fn script_keys_have_the_names_of_the_language() {
        let keys =
            [Key::Q, Key::Key0, Key::NumPad7, Key::Up, Key::Space, Key::NumPadEnter, Key::F2];
        let names = keys.map(|key| script_key(key).map(|it| it.to_string()).unwrap_or_default());
        assert_eq!(names, ["q", "0", "7", "up", "space", "enter", ""]);
    }
}
