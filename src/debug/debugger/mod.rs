//! The debugger that the window and the playground share: which frame is shown, where stepping
//! stands in it, and what is playing.
//!
//! It is synchronous, and has no thread or timer. `frames` runs the script and decides what a failure
//! shows, `live` records input, and `snapshot` is what a front end draws.

mod frames;
mod live;
#[cfg(test)]
mod live_tests;
mod snapshot;
#[cfg(test)]
mod tests;

use std::mem;
use std::time::Duration;

pub(crate) use frames::FirstRun;
use frames::{Cancelled, FrameRun, FrameRunner};
pub use snapshot::{DebuggerState, Output, Snapshot, StepError};

use super::replay::stepper::{Moment, Move};
use crate::lang::input::InputEvent;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;

/// The most time that one tick counts for, so that playback does not jump ahead after slow work.
const MAX_TICK: Duration = Duration::from_millis(250);

/// An instruction to a [`Debugger`], from the user or from the front end's timer.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Command {
    /// Pauses, and moves within the frame. From the whole picture, a move forwards starts at the
    /// beginning.
    Move(Move),
    /// Stops stepping, and shows the whole picture, or the error if the frame fails.
    WholePicture,
    /// Stops stepping, or else goes to the last step of the last shape.
    ToggleStepping,
    /// Pauses, and goes to a frame of the animation. Too high a number means the last.
    GoToFrame(u32),
    /// Pauses, and goes on by some frames, or back if negative. The animation wraps around, but a
    /// script that ends with its recording gets more frames.
    SkipFrames(i32),
    /// Plays or pauses the frames or the steps, as [`Snapshot::timeline_has_frames`] tells. Live
    /// input resumes as by `ToggleInput`, and a replay as by `Replay`.
    TogglePlay,
    /// Advances playback. Send it once [`Snapshot::tick_interval`] has passed.
    Tick {
        /// The time since the previous tick, or since playback began.
        elapsed: Duration,
        /// How fast to play, where 1 is normal.
        speed: f64,
    },
    /// Says that the state came from an earlier text of the script. Stepping stops, and an animation
    /// starts again unless it is paused. A script that reads input stays at its frame, which it
    /// reaches by running the recording.
    ScriptEdited,
    /// Records an event for the next frame. Send them while [`Snapshot::takes_input`], and the
    /// release of a key at any time.
    Input(InputEvent),
    /// Pauses if the script takes input. Otherwise it plays on from this frame with live input, and
    /// discards the later events.
    ToggleInput,
    /// Plays the recording from this frame, or from the start if this is its last. Live input
    /// follows its end.
    Replay,
}

/// A debugging session of one script with one set of parameter values.
///
/// A front end sends it [`Command`]s, and draws each [`Snapshot`] that it returns. For other values
/// or an edited script, make a new debugger and [`restore`](Self::restore) the latest state.
/// Give its script the [`recording`](Script::recording) of the latest snapshot's.
pub struct Debugger {
    runner: FrameRunner,
    state: DebuggerState,
    /// The latest frame to have run.
    run: Option<FrameRun>,
    /// Moves wait here until a snapshot is needed, since a later command may discard them.
    moves: Vec<Move>,
    step_error: Option<StepError>,
}

impl Debugger {
    /// The side of the largest square canvas that can be stepped through. Stepping holds about ten
    /// copies of the canvas, and WebAssembly has less memory.
    pub const MAX_STEPPING_SIDE: u32 = frames::MAX_STEPPING_SIDE;

    /// Creates a debugger at the whole picture of `options.frame`, and runs nothing yet. An animation
    /// starts out playing. The time limit applies to the first run of each frame.
    pub fn new(script: Script, options: &RenderOptions) -> Self {
        Self {
            runner: FrameRunner::new(script, options.clone()),
            state: DebuggerState { frame: options.frame, ..DebuggerState::default() },
            run: None,
            moves: Vec::new(),
            step_error: None,
        }
    }

    /// Replaces `Script::render` for the first run of each frame.
    pub(crate) fn set_first_run(&mut self, first_run: FirstRun) {
        self.runner.first_run = Some(first_run);
    }

    /// Takes over the [`Snapshot::state`] of any debugger. Nothing runs until the next `execute`.
    pub fn restore(&mut self, state: DebuggerState) {
        self.state = state;
    }

    /// Carries out the commands in order, and returns what to show. Frames and moves that a later
    /// command makes pointless are not run.
    ///
    /// Returns `None`, with the state and the recording as they were, if the [`Host`](crate::Host)
    /// cancels the work.
    pub fn execute(&mut self, commands: &[Command]) -> Option<Snapshot> {
        let before = self.state;
        let recorded = self.recording().clone();
        let snapshot = self.try_execute(commands).ok();
        if snapshot.is_none() && self.is_interactive() {
            self.edit_recording(|recording| *recording = recorded);
        }
        self.moves.clear();
        self.step_error = None;
        self.state = snapshot.as_ref().map_or(before, |snapshot| snapshot.state);
        snapshot
    }

    fn try_execute(&mut self, commands: &[Command]) -> Result<Snapshot, Cancelled> {
        // Only frame 0 tells whether there are other frames.
        if self.run.is_none() && self.runner.animation.is_none() {
            self.run = Some(self.runner.run(0)?);
        }
        for &command in commands {
            self.apply(command)?;
        }
        let mut snapshot = self.snapshot()?;
        // Once the user navigates, an earlier frame that failed becomes the wanted frame.
        let navigates = |it: &Command| {
            !matches!(it, Command::Tick { .. } | Command::ScriptEdited | Command::Input(_))
        };
        if commands.iter().any(navigates) && snapshot.state.frame != snapshot.frame {
            // Once the error is corrected, the recorded frames after it are replayed.
            snapshot.state.is_live = false;
            snapshot.state.frame = snapshot.frame;
        }
        Ok(snapshot)
    }

    fn apply(&mut self, command: Command) -> Result<(), Cancelled> {
        match command {
            Command::Move(next) => self.queue_move(next),
            Command::WholePicture => self.stop_stepping(),
            Command::ToggleStepping if self.snapshot()?.moment.is_some() => self.stop_stepping(),
            Command::ToggleStepping => self.queue_move(Move::LAST_STEP),
            Command::GoToFrame(frame) => self.pause_at(frame),
            Command::SkipFrames(count) => {
                self.extend_recording(count);
                self.pause_at(self.frame_after(count));
            }
            Command::TogglePlay => self.toggle_play()?,
            Command::Tick { elapsed, speed } => self.tick(elapsed, speed),
            Command::ScriptEdited => {
                self.stop_stepping();
                if !self.state.is_animation_paused && !self.runner.script().reads_input() {
                    self.state.frame = 0;
                }
            }
            Command::Input(event) => {
                self.go_live_after_replay();
                self.record(event);
            }
            Command::ToggleInput => self.toggle_input()?,
            Command::Replay => self.replay(),
        }
        Ok(())
    }

    fn queue_move(&mut self, next: Move) {
        self.state.is_animation_paused |= self.runner.animation.is_some();
        self.state.is_playing_steps = false;
        // Of a drag along the timeline, only the end matters.
        self.moves.pop_if(|last| matches!((*last, next), (Move::Share(_), Move::Share(_))));
        self.moves.push(next);
    }

    fn stop_stepping(&mut self) {
        self.moves.clear();
        self.state.bookmark = None;
        self.state.has_left_error = false;
        self.state.is_playing_steps = false;
    }

    fn pause_at(&mut self, frame: u32) {
        if let Some(animation) = self.runner.animation {
            self.stop_stepping();
            self.state.frame = frame.min(animation.frames - 1);
            self.state.is_animation_paused = true;
        }
    }

    /// Returns the frame that lies `count` frames after the one that is shown.
    fn frame_after(&self, count: i32) -> u32 {
        let frames = self.runner.animation.map_or(1, |animation| animation.frames);
        (i64::from(self.shown_frame()) + i64::from(count)).rem_euclid(frames.into()) as u32
    }

    /// Returns the wanted frame, or the earlier one that is known to fail on the way to it.
    fn shown_frame(&self) -> u32 {
        self.runner.failed_frame(self.state.frame).unwrap_or(self.state.frame)
    }

    fn toggle_play(&mut self) -> Result<(), Cancelled> {
        let shown = self.snapshot()?;
        if shown.takes_input() {
            self.pause_live();
        } else if shown.is_playing() {
            self.state.is_animation_paused |= shown.animation.is_some();
            self.state.is_playing_steps = false;
        } else if shown.timeline_has_frames() && self.is_interactive() {
            if self.state.is_live && shown.error.is_none() && !self.is_final_frame(shown.frame) {
                self.toggle_input()?;
            } else {
                self.replay();
            }
        } else if shown.timeline_has_frames() {
            self.pause_at(self.frame_after(1));
            self.state.is_animation_paused = false;
        } else {
            if shown.moment.as_ref().is_none_or(Moment::is_last) {
                self.queue_move(Move::Start);
            }
            self.state.is_playing_steps = true;
        }
        Ok(())
    }

    fn tick(&mut self, elapsed: Duration, speed: f64) {
        let has_failed = self.runner.failed_frame(self.state.frame).is_some();
        if self.state.is_playing_steps {
            self.moves.push(Move::Play(elapsed.min(MAX_TICK).as_secs_f64() * speed));
        } else if self.runner.animation.is_some() && !self.state.is_animation_paused && !has_failed
        {
            // No frame is skipped: an animation that cannot keep up plays slower.
            self.go_live_after_replay();
            if self.state.is_live && self.is_interactive() {
                self.advance_live();
            } else {
                self.state.frame = self.frame_after(1);
            }
        }
    }

    /// Runs the wanted frame unless it has just run, makes the queued moves, and describes the result.
    fn snapshot(&mut self) -> Result<Snapshot, Cancelled> {
        // A frame 0 that fails says nothing of the other frames, so the wanted one is remembered.
        let frames = self.runner.animation.map_or(1, |animation| animation.frames);
        let frame = if self.state.frame < frames { self.state.frame } else { 0 };
        if self.runner.failed_frame(0).is_none() {
            self.state.is_live &= frame == self.state.frame && self.runner.script().reads_input();
            self.state.frame = frame;
            self.go_live_after_replay();
        }
        let state = &mut self.state;
        let shown_frame = self.runner.failed_frame(frame).unwrap_or(frame);
        let run = match &mut self.run {
            Some(run) if run.frame() == shown_frame => run,
            // If this is cancelled, the frame before is still at hand.
            run => run.insert(self.runner.run(frame)?),
        };

        let is_at_error = run.has_failed() && !state.has_left_error;
        let start = if is_at_error { Some(Move::End) } else { state.bookmark };
        let moves = mem::take(&mut self.moves);
        let stepped = self.runner.step(run, start, &moves);
        if self.runner.is_cancelled() {
            run.drop_stepper();
            return Err(Cancelled);
        }
        let moment = match stepped {
            Ok(moment) => moment,
            Err(_) if moves.is_empty() => None,
            Err(error) => {
                self.step_error = Some(error);
                None
            }
        };
        // Only a move changes the bookmark, so that it survives values whose run is too short for
        // it.
        if !moves.is_empty() {
            state.bookmark = moment.as_ref().map(Moment::bookmark);
            state.has_left_error = run.has_failed() && moment.is_some();
        }
        state.is_playing_steps &= moment.as_ref().is_some_and(|moment| !moment.is_last());
        Ok(Snapshot {
            // The recording may have changed since the frame ran.
            script: self.runner.script().clone(),
            animation: self.runner.animation,
            state: *state,
            step_error: self.step_error.clone(),
            ..run.snapshot(moment)
        })
    }
}
