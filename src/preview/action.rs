//! The actions that keys stand for, and the list of keys.

use crate::inspect::{Command, Move};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    ZoomIn,
    ZoomOut,
    Fit,
    ToggleGrid,
    ToggleIdeal,
    Debug(Command),
    Slower,
    Faster,
    Reset,
    PrintFlags,
    Save,
    ToggleHelp,
    Close,
}

impl Action {
    pub const fn step(next: Move) -> Self {
        Self::Debug(Command::Move(next))
    }

    /// Returns the action for a typed character. Signs are matched by character, since their keys
    /// differ from one keyboard to another.
    pub fn typed(character: char) -> Option<Self> {
        Some(match character.to_ascii_lowercase() {
            '+' | '=' => Self::ZoomIn,
            '-' | '_' => Self::ZoomOut,
            '0' => Self::Fit,
            'g' => Self::ToggleGrid,
            'i' => Self::ToggleIdeal,
            ' ' => Self::Debug(Command::TogglePlay),
            '[' => Self::Slower,
            ']' => Self::Faster,
            ',' => Self::Debug(Command::SkipFrames(-1)),
            '.' => Self::Debug(Command::SkipFrames(1)),
            'n' => Self::step(Move::NextLine),
            'b' => Self::step(Move::PreviousLine),
            'm' => Self::step(Move::NextLineOverCalls),
            'v' => Self::step(Move::PreviousLineOverCalls),
            'u' => Self::step(Move::OutOfCall),
            't' => Self::Debug(Command::ToggleStepping),
            'r' => Self::Reset,
            'p' => Self::PrintFlags,
            's' => Self::Save,
            '?' => Self::ToggleHelp,
            _ => return None,
        })
    }
}

/// The list that `?` shows, in groups.
pub(super) const KEYS: [&[(&str, &str)]; 6] = [
    &[
        ("wheel, + -", "zoom about the pointer"),
        ("drag", "pan"),
        ("0", "fit the window"),
        ("G", "pixel grid and axes"),
        ("I", "ideal shapes"),
    ],
    &[
        ("Home, End", "empty canvas, whole picture"),
        ("Right, Left", "one step of the algorithm"),
        ("Down, Up", "one drawing statement"),
        ("T", "the last shape's table"),
    ],
    &[
        ("N, B", "next line, back a line"),
        ("M, V", "the same, over calls"),
        ("U", "up out of this call"),
        ("click", "to when a pixel was painted"),
    ],
    &[
        ("Space", "play or pause"),
        ("[ ]", "slower, faster"),
        (", .", "previous frame, next frame"),
        ("F2", "keys to the script, or back"),
        ("Enter", "replay the recorded input"),
    ],
    &[
        ("drag a ring", "move a parameter's point"),
        ("double click", "add a point to a list"),
        ("right click", "remove a point"),
        ("R, P", "reset, print as --set flags"),
    ],
    &[("S", "save a PNG"), ("?", "show or hide these keys"), ("Escape", "close the window")],
];
