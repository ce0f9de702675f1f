//! Compiles the script and runs its [`Debugger`] off the window's thread, and sends it timer ticks.

use std::mem;
use std::time::{Duration, Instant};

use super::task::{CancelFlag, Task, replay_options};
use super::{ErrorSummary, LoadedScript, Loader, messages};
use crate::debug::controls::Controls;
use crate::debug::debugger::FirstRun;
use crate::debug::replay::Replay;
use crate::inspect::{Command, Debugger, Move, Snapshot, StepError};
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;

/// How long a job may run before newer input replaces it. Without this, a drag would show nothing.
const MIN_JOB_TIME: Duration = Duration::from_millis(250);

/// What an update changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    /// The controls are those of a new save, whose picture is yet to come.
    Controls,
    /// The picture is the first of another script, or of other values.
    Script,
    /// The picture, the place in it or the error has changed.
    Snapshot,
}

/// The purpose of the debugger's latest job.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Job {
    NewSave,
    NewValues,
    Commands,
    /// Playback renders the next frame ahead of its time, so that the frames are evenly spaced
    /// however long each takes.
    NextFrame,
    /// Playback goes on to the next steps.
    NextSteps,
}

pub(super) struct Driver {
    compiling: Task<Result<LoadedScript, ErrorSummary>>,
    /// The job owns the debugger while it runs, and then returns it.
    running: Task<(Debugger, Option<Snapshot>)>,
    debugger: Option<Debugger>,
    job: Job,
    job_started: Instant,
    /// Commands that no snapshot has answered yet. The running job has the first few.
    queue: Vec<Command>,
    commands_in_job: usize,
    last_tick: Instant,
    /// The controls of the latest save that compiled. The picture may lag behind them.
    controls: Option<Controls>,
    has_new_values: bool,
    time_limit: Option<Duration>,
    compile_error: Option<ErrorSummary>,
    /// The last job's result. That of `Job::NextFrame` waits here until it is due.
    pending: Option<Snapshot>,
    latest: Option<Snapshot>,
    /// The last snapshot that had a picture, and whether an earlier debugger made it.
    shown: Option<Snapshot>,
    is_shown_outdated: bool,
    /// The most lines that any frame's messages have needed, so that the canvas does not jump about.
    pub message_lines: usize,
}

impl Driver {
    pub fn new(now: Instant) -> Self {
        Self {
            compiling: Task::new(),
            running: Task::new(),
            debugger: None,
            job: Job::Commands,
            job_started: now,
            queue: Vec::new(),
            commands_in_job: 0,
            last_tick: now,
            controls: None,
            has_new_values: false,
            time_limit: None,
            compile_error: None,
            pending: None,
            latest: None,
            shown: None,
            is_shown_outdated: false,
            message_lines: 0,
        }
    }

    /// Returns the last snapshot that had a picture.
    pub fn shown(&self) -> Option<&Snapshot> {
        self.shown.as_ref()
    }

    /// Returns the last snapshot, which tells the frame and what is playing.
    pub fn latest(&self) -> Option<&Snapshot> {
        self.latest.as_ref()
    }

    /// Returns the controls, if the script has parameters.
    pub fn controls(&self) -> Option<&Controls> {
        self.controls.as_ref().filter(|controls| controls.values().len() > 0)
    }

    /// Returns the error that keeps the picture from being up to date.
    pub fn blocking_error(&self) -> Option<ErrorSummary> {
        let without_picture = self.latest().filter(|snapshot| snapshot.picture.is_none());
        let run_error = || Some(ErrorSummary::from(without_picture?.error.as_ref()?));
        self.compile_error.clone().or_else(run_error)
    }

    /// Returns, once, why the latest moves could not be made.
    pub fn take_step_error(&mut self) -> Option<StepError> {
        self.latest.as_mut()?.step_error.take()
    }

    /// Returns the frame that the timeline was last dragged to, until that frame shows.
    pub fn pending_frame(&self) -> Option<u32> {
        let Command::GoToFrame(frame) = self.queue.last()? else { return None };
        Some(*frame)
    }

    fn is_starting_debugger(&self) -> bool {
        self.running.is_running() && matches!(self.job, Job::NewSave | Job::NewValues)
    }

    /// Whether a new save or new values have yet to give their first picture.
    pub fn is_loading(&self) -> bool {
        self.compiling.is_running() || self.is_starting_debugger()
    }

    /// Whether the picture has yet to catch up with the controls.
    pub fn lags_behind_controls(&self) -> bool {
        self.has_new_values || (self.is_starting_debugger() && self.controls().is_some())
    }

    pub fn is_busy(&self) -> bool {
        self.compiling.is_running() || self.running.is_running() || !is_only_input(&self.queue)
    }

    /// Whether the keys and the pointer go to the script, once the queued commands have run.
    pub fn takes_input(&self) -> bool {
        let switches = self.queue.iter().filter(|it| **it == Command::ToggleInput).count();
        self.latest().is_some_and(Snapshot::takes_input) != (switches % 2 == 1)
    }

    /// Whether some input has yet to reach the recording.
    pub fn has_queued_input(&self) -> bool {
        self.queue.iter().any(|command| matches!(command, Command::Input(_)))
    }

    /// Returns when playback's next tick is due.
    pub fn next_tick(&self, speed: f64) -> Option<Instant> {
        Some(self.last_tick + self.latest()?.tick_interval(speed)?)
    }

    /// Queues a command for the debugger.
    pub fn send(&mut self, command: Command) {
        if self.latest.is_some() {
            self.queue.push(command);
        }
    }

    /// Lets `change` edit the parameters. If it returns true, so does this, and the script runs again.
    pub fn change_values(&mut self, change: impl FnOnce(&mut Controls) -> bool) -> bool {
        let has_changed = self.controls.as_mut().is_some_and(change);
        self.has_new_values |= has_changed;
        has_changed
    }

    /// Cancels whatever is running, and starts to compile a new save.
    pub fn load(&mut self, loader: Loader) {
        // If the save does not compile, the picture has still to catch up with the controls.
        self.has_new_values = self.lags_behind_controls();
        if self.is_starting_debugger() {
            self.running.cancel();
        }
        self.running.interrupt();
        // Input is sent again if the job does not finish.
        if !is_only_input(&self.queue[..self.commands_in_job]) {
            self.queue.drain(..mem::take(&mut self.commands_in_job));
        }
        let earlier = self.controls.clone();
        self.compiling.start(move |cancel| loader(earlier, cancel));
    }

    /// Takes in finished work, and starts what is needed next.
    pub fn update(&mut self, now: Instant, speed: f64) -> Option<Change> {
        let change = self.take_script(now).or_else(|| self.take_snapshot(now, speed));
        if !self.compiling.is_running() {
            self.start_next_job(now, speed);
        }
        change
    }

    fn take_script(&mut self, now: Instant) -> Option<Change> {
        let loaded = self.compiling.take_result()?;
        self.compile_error = loaded.as_ref().err().cloned();
        let Ok(LoadedScript { script, first_run, time_limit }) = loaded else {
            return Some(Change::Snapshot);
        };
        let had_controls = self.controls().is_some();
        self.controls = Some(Controls::new(script.clone()));
        self.time_limit = time_limit;
        self.commands_in_job = 0;
        self.start_debugger(script, Some(first_run), vec![Command::ScriptEdited], now);
        (had_controls || self.controls().is_some()).then_some(Change::Controls)
    }

    fn take_snapshot(&mut self, now: Instant, speed: f64) -> Option<Change> {
        if let Some((debugger, snapshot)) = self.running.take_result() {
            let answered = mem::take(&mut self.commands_in_job);
            if snapshot.is_some() {
                self.queue.drain(..answered);
            }
            self.debugger = Some(debugger);
            self.pending = snapshot;
        }
        if self.job == Job::NextFrame {
            // A command applies to the frame that the user can see.
            self.pending.take_if(|_| !self.queue.is_empty());
            self.pending.as_ref()?;
            self.take_due_tick(now, speed)?;
        }
        let snapshot = self.pending.take()?;
        if self.job == Job::NewSave || !self.latest().is_some_and(Snapshot::is_playing) {
            self.last_tick = now;
        }
        if self.job == Job::NewSave {
            self.message_lines = 0;
        }
        self.is_shown_outdated |= matches!(self.job, Job::NewSave | Job::NewValues);
        let previous = self.latest.replace(snapshot.clone());
        // Most ticks of slow playback move nothing, and need no redraw.
        if self.job == Job::NextSteps && previous.is_some_and(|it| it.state == snapshot.state) {
            return None;
        }
        if snapshot.picture.is_none() {
            return Some(Change::Snapshot);
        }
        self.message_lines = self.message_lines.max(messages::lines(&snapshot).len());
        self.shown = Some(snapshot);
        Some(if mem::take(&mut self.is_shown_outdated) { Change::Script } else { Change::Snapshot })
    }

    fn start_next_job(&mut self, now: Instant, speed: f64) {
        let is_overdue = now >= self.job_started + MIN_JOB_TIME;
        if self.has_new_values && (is_overdue || !self.is_starting_debugger()) {
            let Some(script) = self.controls.as_ref().map(|it| it.script().clone()) else { return };
            let commands = self.take_commands(now, speed);
            return self.start_debugger(script, None, commands, now);
        }
        if self.running.is_running() {
            // An interrupted job's commands are sent again, and the debugger skips the outdated ones.
            let must_interrupt = match self.queue[self.commands_in_job..].last() {
                None => false,
                Some(_) if self.job == Job::NextFrame => true,
                Some(Command::GoToFrame(_) | Command::SkipFrames(_) | Command::WholePicture) => {
                    is_overdue && !self.is_starting_debugger()
                }
                Some(_) => false,
            };
            if must_interrupt {
                self.running.interrupt();
            }
            return;
        }
        let Some(latest) = self.latest().filter(|_| self.pending.is_none()) else { return };
        let state = latest.state;
        let script = latest.script.clone();
        let (job, commands) = match latest.tick_interval(speed) {
            // A live frame cannot be rendered ahead, since its input is yet to come.
            _ if !self.queue.is_empty() || latest.takes_input() => {
                (Job::Commands, self.take_commands(now, speed))
            }
            Some(_) if state.is_playing_steps => (Job::NextSteps, self.take_commands(now, speed)),
            Some(elapsed) => (Job::NextFrame, vec![Command::Tick { elapsed, speed }]),
            None => return,
        };
        if commands.is_empty() {
            return;
        }
        let Some(mut debugger) = self.debugger.take() else {
            // The debugger was dropped for a new save, whose own was then cancelled by a save that
            // did not compile.
            return self.start_debugger(script, None, commands, now);
        };
        self.job = job;
        self.job_started = now;
        self.running.start(move |_| {
            // It may have gone on to a frame that was never shown.
            debugger.restore(state);
            let snapshot = debugger.execute(&commands);
            (debugger, snapshot)
        });
    }

    /// Returns the commands for the next job: those in the queue, or else a tick if one is due. Live
    /// input waits for that tick.
    fn take_commands(&mut self, now: Instant, speed: f64) -> Vec<Command> {
        let mut commands = self.queue.clone();
        self.commands_in_job = commands.len();
        if is_only_input(&commands) {
            match self.take_due_tick(now, speed) {
                Some(tick) => commands.push(tick),
                None if self.takes_input() => {
                    commands.clear();
                    self.commands_in_job = 0;
                }
                None => {}
            }
        }
        commands
    }

    /// Returns playback's next tick if it is due, and then starts to time the one after.
    fn take_due_tick(&mut self, now: Instant, speed: f64) -> Option<Command> {
        let due = self.next_tick(speed).filter(|&due| now >= due)?;
        // A tick that is a little late keeps the rate, and one that is very late does not catch up.
        let time = if now - due < due - self.last_tick { due } else { now };
        let elapsed = time - mem::replace(&mut self.last_tick, time);
        Some(Command::Tick { elapsed, speed })
    }

    /// Replaces the debugger by one that resumes from the latest snapshot. Only a save has a
    /// `first_run`: runs with new values print nothing to the terminal, as a drag makes hundreds.
    fn start_debugger(
        &mut self,
        script: Script,
        first_run: Option<FirstRun>,
        commands: Vec<Command>,
        now: Instant,
    ) {
        let is_save = first_run.is_some();
        self.job = if is_save { Job::NewSave } else { Job::NewValues };
        self.job_started = now;
        self.has_new_values = false;
        self.pending = None;
        let state = self.latest().map(|snapshot| snapshot.state).unwrap_or_default();
        let recording = self.latest().map(|snapshot| snapshot.script.recording().clone());
        let script = recording.map(|it| script.with_recording(it)).unwrap_or(script);
        let time_limit = self.time_limit;
        let replaced = self.debugger.take();
        self.running.start(move |cancel| {
            // Freeing its checkpoints would hold up the window's thread.
            drop(replaced);
            let options = RenderOptions { time_limit, ..replay_options(0, cancel) };
            let mut debugger = Debugger::new(script, &options);
            if let Some(first_run) = first_run {
                debugger.set_first_run(first_run);
            }
            debugger.restore(state);
            let mut snapshot = debugger.execute(&commands);
            if is_save && snapshot.as_ref().is_some_and(|it| opens_with_table(it, cancel)) {
                snapshot = debugger.execute(&[Command::Move(Move::LAST_STEP)]);
                snapshot.iter_mut().for_each(|it| it.step_error = None);
            }
            (debugger, snapshot)
        });
    }
}

fn is_only_input(commands: &[Command]) -> bool {
    commands.iter().all(|command| matches!(command, Command::Input(_)))
}

/// Whether a snapshot is a still picture of a single shape, in a script that has a handle to drag.
fn opens_with_table(snapshot: &Snapshot, cancel: &CancelFlag) -> bool {
    let has_handles = Controls::new(snapshot.script.clone()).handles().next().is_some();
    if !has_handles || snapshot.error.is_some() || snapshot.animation.is_some() {
        return false;
    }
    let mut count = 0;
    let counted = Replay::new(&snapshot.script, &replay_options(0, cancel)).shapes(&mut |_, _| {
        count += 1;
        count < 2
    });
    counted.is_ok() && count == 1
}
