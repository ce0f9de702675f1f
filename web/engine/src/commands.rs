//! The debugger's commands and state, in the form in which they cross to and from the page.

use std::time::Duration;

use scanlang::inspect::{Command, DebuggerState, Move};
use serde::{Deserialize, Serialize};

use crate::input::PageEvent;

/// An instruction to the debugger. See `scanlang::inspect::Command`.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Command"))]
#[serde(rename_all = "camelCase")]
pub enum PageCommand {
    Move(PageMove),
    WholePicture,
    GoToFrame(u32),
    SkipFrames(i32),
    TogglePlay,
    Tick { milliseconds: f64 },
    ScriptEdited,
    Input(PageEvent),
    ToggleInput,
    Replay,
}

impl PageCommand {
    /// Returns the command, or `None` for a key that no script can read.
    pub fn at_speed(&self, speed: f64) -> Option<Command> {
        Some(match *self {
            Self::Move(next) => Command::Move(next.into()),
            Self::WholePicture => Command::WholePicture,
            Self::GoToFrame(frame) => Command::GoToFrame(frame),
            Self::SkipFrames(count) => Command::SkipFrames(count),
            Self::TogglePlay => Command::TogglePlay,
            Self::Tick { milliseconds } => {
                let elapsed = Duration::try_from_secs_f64(milliseconds / 1000.0);
                Command::Tick { elapsed: elapsed.unwrap_or_default(), speed }
            }
            Self::ScriptEdited => Command::ScriptEdited,
            Self::Input(ref event) => Command::Input(event.event()?),
            Self::ToggleInput => Command::ToggleInput,
            Self::Replay => Command::Replay,
        })
    }
}

/// The debugger's state. The page sends it back unchanged, so that a new worker can resume.
#[derive(Clone, Copy, Default, Deserialize, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "DebuggerState"))]
#[serde(default, rename_all = "camelCase")]
pub struct PageState {
    frame: u32,
    bookmark: Option<PageMove>,
    has_left_error: bool,
    is_animation_paused: bool,
    is_playing_steps: bool,
    is_live: bool,
}

impl From<PageState> for DebuggerState {
    fn from(page: PageState) -> Self {
        let mut state = Self::default();
        state.frame = page.frame;
        state.bookmark = page.bookmark.map(Move::from);
        state.has_left_error = page.has_left_error;
        state.is_animation_paused = page.is_animation_paused;
        state.is_playing_steps = page.is_playing_steps;
        state.is_live = page.is_live;
        state
    }
}

impl From<DebuggerState> for PageState {
    fn from(state: DebuggerState) -> Self {
        let bookmark = state.bookmark.map(|bookmark| match bookmark {
            Move::Shape(shape, step) => PageMove::Shape(shape as f64, step.into()),
            Move::Statement(number) => PageMove::Statement(number as f64),
            // `Moment::bookmark` gives no other move.
            _ => PageMove::End,
        });
        Self {
            frame: state.frame,
            bookmark,
            has_left_error: state.has_left_error,
            is_animation_paused: state.is_animation_paused,
            is_playing_steps: state.is_playing_steps,
            is_live: state.is_live,
        }
    }
}

/// A move within a frame. Counts are floats, since JavaScript rounds the number for "the last" up.
#[derive(Clone, Copy, Deserialize, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Move"))]
#[serde(rename_all = "camelCase")]
pub enum PageMove {
    Start,
    End,
    NextStep,
    PreviousStep,
    NextShape,
    PreviousShape,
    NextLine,
    PreviousLine,
    NextLineOverCalls,
    PreviousLineOverCalls,
    OutOfCall,
    Share(f64),
    Pixel(u32, u32),
    Shape(f64, f64),
    Statement(f64),
}

impl From<PageMove> for Move {
    fn from(page: PageMove) -> Self {
        match page {
            PageMove::Start => Self::Start,
            PageMove::End => Self::End,
            PageMove::NextStep => Self::NextStep,
            PageMove::PreviousStep => Self::PreviousStep,
            PageMove::NextShape => Self::NextShape,
            PageMove::PreviousShape => Self::PreviousShape,
            PageMove::NextLine => Self::NextLine,
            PageMove::PreviousLine => Self::PreviousLine,
            PageMove::NextLineOverCalls => Self::NextLineOverCalls,
            PageMove::PreviousLineOverCalls => Self::PreviousLineOverCalls,
            PageMove::OutOfCall => Self::OutOfCall,
            PageMove::Share(fraction) => Self::Share(fraction),
            PageMove::Pixel(column, row) => Self::Pixel(column, row),
            PageMove::Shape(shape, step) => Self::Shape(shape as u64, step as u32),
            PageMove::Statement(number) => Self::Statement(number as u64),
        }
    }
}
