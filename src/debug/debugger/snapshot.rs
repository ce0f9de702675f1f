//! What a [`Debugger`](super::Debugger) returns for a front end to draw.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use crate::base::geometry::Pixel;
use crate::base::picture::{Animation, Picture};
use crate::debug::replay::stepper::{Moment, Move};
use crate::lang::diagnostic::{Diagnostic, Report, shortened};
use crate::lang::script::Script;
use crate::render::shape::CanvasSpec;

/// The time between ticks while steps are playing.
const STEP_TICK: Duration = Duration::from_millis(30);
const MAX_FRAME_SECONDS: f64 = 3600.0;
const MAX_OUTPUT_LINES: usize = 500;
const MAX_LINE_CHARACTERS: usize = 300;

/// Where the user of a [`Debugger`](super::Debugger) wants to be, and what is playing.
///
/// It is plain data, from which a new debugger can resume. The default is the whole of frame 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DebuggerState {
    /// The wanted frame. [`Snapshot::frame`] is an earlier one while that fails.
    pub frame: u32,
    /// The move that leads to the wanted place in the frame, or `None` for the whole picture.
    pub bookmark: Option<Move>,
    /// Whether the user has moved within a frame that fails. Until then it shows its error,
    /// whatever the bookmark is.
    pub has_left_error: bool,
    /// Whether the user has paused the animation. An error stops it without setting this.
    pub is_animation_paused: bool,
    /// Whether the steps within the frame are playing.
    pub is_playing_steps: bool,
    /// Whether playing the frames records the user's input, and does not replay the recording.
    pub is_live: bool,
}

/// Everything that a front end shows of a script at one time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Snapshot {
    /// The script, with the values that ran and the input that has been recorded.
    pub script: Script,
    /// The debugger's state, for [`Debugger::restore`](super::Debugger::restore).
    pub state: DebuggerState,
    /// The number of the frame that is shown.
    pub frame: u32,
    /// The animation's length and rate. `None` for a still picture, and if frame 0 fails.
    pub animation: Option<Animation>,
    /// The canvas as far as it has been drawn. `None` after an error that cannot be stepped to.
    pub picture: Option<Arc<Picture>>,
    /// Where stepping stands. `None` while the whole picture shows.
    pub moment: Option<Moment>,
    /// The error with which the frame ends, after any warnings of that run.
    pub error: Option<Report>,
    /// The warnings from compiling, then those of a run that succeeded.
    pub warnings: Vec<Diagnostic>,
    /// What the whole frame printed.
    pub output: Arc<Output>,
    /// Why the latest commands' moves could not be made.
    pub step_error: Option<StepError>,
    pub(crate) spec: CanvasSpec,
}

/// The end of a frame's `print` output.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Output {
    /// The last 500 lines, each cut short after 300 characters.
    pub lines: VecDeque<String>,
    /// How many lines came before those.
    pub omitted: u64,
}

/// Why a frame cannot be stepped through.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum StepError {
    /// The canvas has more pixels than a square whose side is
    /// [`Debugger::MAX_STEPPING_SIDE`](super::Debugger::MAX_STEPPING_SIDE).
    CanvasTooLarge,
    /// Running the frame again failed, for example for lack of memory.
    Failed(Report),
}

impl Snapshot {
    /// Returns the script's own coordinates for a column and row of the picture.
    pub fn pixel_at(&self, column: u32, row: u32) -> Pixel {
        self.spec.pixel_at(column.into(), row.into())
    }

    /// Returns how many shapes the picture has all or part of, or `u64::MAX` if it is whole. Give it
    /// to [`Script::ideal_shapes`], and one less to [`Script::painters_after`].
    pub fn shapes_begun(&self) -> u64 {
        let Some(moment) = &self.moment else { return u64::MAX };
        moment.progress.as_ref().map_or(0, |progress| progress.shape)
    }

    /// Whether the play button and the timeline go through an animation's frames, and not through
    /// the steps of one frame.
    pub fn timeline_has_frames(&self) -> bool {
        self.animation.is_some() && (self.moment.is_none() || self.error.is_some())
    }

    /// Whether the frames or the steps are playing.
    pub fn is_playing(&self) -> bool {
        let can_play_frames = self.timeline_has_frames() && self.error.is_none();
        self.state.is_playing_steps || (can_play_frames && !self.state.is_animation_paused)
    }

    /// Whether the keys and the pointer go to the script, and not to the debugger.
    pub fn takes_input(&self) -> bool {
        self.state.is_live && self.is_playing() && !self.state.is_playing_steps
    }

    /// Returns the time from one [`Command::Tick`](super::Command::Tick) to the next at a speed, or
    /// `None` if a tick would change nothing.
    pub fn tick_interval(&self, speed: f64) -> Option<Duration> {
        if self.state.is_playing_steps {
            return Some(STEP_TICK);
        }
        let animation = self
            .animation
            .filter(|it| self.takes_input() || (self.is_playing() && it.frames > 1))?;
        Duration::try_from_secs_f64((1.0 / (animation.fps * speed)).min(MAX_FRAME_SECONDS)).ok()
    }
}

impl Output {
    pub(super) fn print(&mut self, text: &str) {
        for line in text.split('\n') {
            if self.lines.len() == MAX_OUTPUT_LINES {
                self.lines.pop_front();
                self.omitted += 1;
            }
            self.lines.push_back(shortened(line, MAX_LINE_CHARACTERS).into_owned());
        }
    }
}

impl From<Report> for StepError {
    fn from(report: Report) -> Self {
        Self::Failed(report)
    }
}
