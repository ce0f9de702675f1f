//! Runs and steps through the frames of a [`Debugger`](super::Debugger), and decides what a failure shows.
//!
//! | When | The debugger shows |
//! |---|---|
//! | a frame fails | that frame as far as it was drawn, stopped at the statement at fault |
//! | with `keep`, an earlier frame fails on the way | the earlier frame, in the same way |
//! | a frame runs out of time | the place that a second, shorter run reaches |
//! | the error has no statement, or the canvas is too large to step through | the error alone |

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;
use std::time::Duration;

use super::snapshot::{DebuggerState, Output, Snapshot, StepError};
use crate::base::picture::Animation;
use crate::base::span::Span;
use crate::debug::replay::state::Phase;
use crate::debug::replay::stepper::{Moment, Move, Stepper};
use crate::lang::diagnostic::{Diagnostic, DiagnosticKind, Report};
use crate::lang::input::Recording;
use crate::lang::options::RenderOptions;
use crate::lang::script::{Frame, Script};
use crate::render::shape::CanvasSpec;

pub(super) const MAX_STEPPING_SIDE: u32 = if cfg!(target_family = "wasm") { 4096 } else { 8192 };
/// The longest that a frame which ran out of time is run again, to find a place to stop at.
const RERUN_TIME: Duration = Duration::from_secs(1);

/// A replacement for `Script::render`, with which a front end can also report to a terminal.
pub(crate) type FirstRun =
    Box<dyn FnMut(&Script, &RenderOptions, &mut dyn FnMut(&str)) -> Result<Frame, Report> + Send>;

/// The host has cancelled the work.
pub(super) struct Cancelled;

/// Runs a script's frames, and remembers how each ended.
pub(super) struct FrameRunner {
    script: Script,
    options: RenderOptions,
    pub first_run: Option<FirstRun>,
    /// Known once frame 0 has succeeded.
    pub animation: Option<Animation>,
    succeeded: BTreeSet<u32>,
    /// The failed runs, by the frame that was asked for. They are never repeated, since each may
    /// have taken the whole time limit.
    failures: HashMap<u32, Snapshot>,
}

/// A frame that has run, and any stepping through it.
pub(super) struct FrameRun {
    /// The frame as it shows before any stepping.
    result: Snapshot,
    stepping: Option<Stepping>,
}

/// A stepper, with where it stands.
struct Stepping {
    stepper: Stepper,
    moment: Moment,
    /// The move that leads to `moment`.
    bookmark: Move,
}

impl FrameRunner {
    pub fn new(script: Script, options: RenderOptions) -> Self {
        Self {
            script,
            options,
            first_run: None,
            animation: None,
            succeeded: BTreeSet::new(),
            failures: HashMap::new(),
        }
    }

    pub fn script(&self) -> &Script {
        &self.script
    }

    /// Replaces the recording by one whose first `shared` frames are the same.
    pub fn set_recording(&mut self, recording: Recording, shared: u32) {
        if let Some(animation) = self.animation.as_mut().filter(|_| self.script.is_open_ended()) {
            animation.frames = recording.frames();
        }
        self.script = self.script.with_recording(recording);
        self.succeeded.split_off(&shared);
        self.failures.retain(|_, failure| failure.frame < shared);
    }

    pub fn is_cancelled(&self) -> bool {
        self.options.host.as_ref().is_some_and(|host| host.is_cancelled())
    }

    /// Returns the frame at fault, if `frame` is known to fail.
    pub fn failed_frame(&self, frame: u32) -> Option<u32> {
        Some(self.known_failure(frame)?.frame)
    }

    /// Returns the failure that running `frame` would repeat.
    fn known_failure(&self, frame: u32) -> Option<&Snapshot> {
        // With `keep`, an earlier frame may have to run first.
        let first = self.script.failed_frame(frame);
        let on_the_way = || self.failures.values().find(|it| it.frame == first && first < frame);
        self.failures.get(&frame).or_else(on_the_way)
    }

    /// Runs a frame to its end or to its error.
    pub fn run(&mut self, frame: u32) -> Result<FrameRun, Cancelled> {
        if let Some(failure) = self.known_failure(frame) {
            return Ok(FrameRun { result: failure.clone(), stepping: None });
        }
        let mut output = Output::default();
        let rendered = self.render(frame, &mut |text| output.print(text));
        if self.is_cancelled() {
            return Err(Cancelled);
        }
        let mut result = Snapshot {
            script: self.script.clone(),
            state: DebuggerState::default(),
            frame,
            animation: self.animation,
            picture: None,
            moment: None,
            error: None,
            warnings: self.script.warnings().to_vec(),
            output: Arc::new(output),
            step_error: None,
            spec: CanvasSpec::default(),
        };
        match rendered {
            Ok(rendered) => {
                self.animation = self.animation.or(rendered.animation);
                result.animation = self.animation;
                result.picture = Some(Arc::new(rendered.picture));
                result.spec = rendered.spec;
                result.warnings.extend(rendered.warnings);
                self.succeeded.insert(frame);
            }
            Err(report) => {
                result.frame = self.script.failed_frame(frame);
                result.error = Some(report);
                self.failures.insert(frame, result.clone());
            }
        }
        Ok(FrameRun { result, stepping: None })
    }

    fn render(&mut self, frame: u32, print: &mut dyn FnMut(&str)) -> Result<Frame, Report> {
        if self.succeeded.contains(&frame) {
            return self.script.render(&self.without_time_limit(frame), print);
        }
        let options = RenderOptions { frame, ..self.options.clone() };
        match &mut self.first_run {
            Some(first_run) => first_run(&self.script, &options, print),
            None => self.script.render(&options, print),
        }
    }

    /// Returns the options for a frame that is known to end. A replay is slower than the first run,
    /// so the time limit could end it falsely.
    fn without_time_limit(&self, frame: u32) -> RenderOptions {
        RenderOptions { frame, time_limit: None, ..self.options.clone() }
    }

    /// Goes to `start`, which is `None` for the whole picture, and makes the moves from there.
    /// Returns `None` if that leaves the whole picture showing.
    pub fn step(
        &self,
        run: &mut FrameRun,
        start: Option<Move>,
        moves: &[Move],
    ) -> Result<Option<Moment>, StepError> {
        let mut earlier = run.stepping.take().filter(|_| start.is_some());
        if let (None, Some(report)) = (&earlier, &run.result.error) {
            let stepping = self.stop_at_error(run.result.frame, report)?;
            run.result.error = Some(self.relocate_timeout(report, &stepping.moment));
            earlier = Some(stepping);
        }
        let route = match (start, moves) {
            (None, []) => return Ok(None),
            (None, [Move::NextStep | Move::NextShape, ..]) => [&[Move::Start], moves].concat(),
            (None, [Move::NextLine | Move::NextLineOverCalls | Move::OutOfCall, rest @ ..]) => {
                [&[Move::Start], rest].concat()
            }
            (Some(start), _) if earlier.as_ref().is_none_or(|it| it.bookmark != start) => {
                [&[start], moves].concat()
            }
            _ => moves.to_vec(),
        };
        let (mut stepper, moment) = match earlier {
            Some(Stepping { stepper, moment, .. }) => (stepper, Some(moment)),
            None => {
                check_size(run.result.spec)?;
                (
                    Stepper::up_to_error(&self.script, &self.without_time_limit(run.result.frame))?,
                    None,
                )
            }
        };
        let Some(moment) = stepper.go(&route)?.or(moment) else { return Ok(None) };
        let bookmark = start.filter(|_| moves.is_empty()).unwrap_or_else(|| moment.bookmark());
        run.result.spec = stepper.spec();
        run.stepping = Some(Stepping { stepper, moment: moment.clone(), bookmark });
        Ok(Some(moment))
    }

    /// Runs a failed frame again, and stops at the statement at fault.
    fn stop_at_error(&self, frame: u32, report: &Report) -> Result<Stepping, StepError> {
        let error = report.diagnostics().iter().find(|it| it.is_error() && it.range().is_some());
        let time_limit = match error.ok_or_else(|| report.clone())?.kind() {
            DiagnosticKind::TimeLimit => self.options.time_limit.map(|it| it.min(RERUN_TIME)),
            _ => None,
        };
        let mut stepper =
            Stepper::cut_off_after(&self.script, &self.without_time_limit(frame), time_limit)?;
        check_size(stepper.spec())?;
        let moment = stepper.go(&[Move::End])?.filter(|it| it.state.phase == Phase::Failed);
        Ok(Stepping { stepper, moment: moment.ok_or_else(|| report.clone())?, bookmark: Move::End })
    }

    /// Moves a time limit's error to the statement at which the second run stopped, so that the
    /// message names the line that is shown.
    fn relocate_timeout(&self, report: &Report, moment: &Moment) -> Report {
        let relocate = |it: &Diagnostic| match (it.kind(), self.options.time_limit) {
            (DiagnosticKind::TimeLimit, Some(limit)) => Diagnostic::out_of_time(limit)
                .at(Span::of(moment.state.range.clone()), "this was running"),
            _ => it.clone(),
        };
        Report::new(report.script().clone(), report.diagnostics().iter().map(relocate).collect())
    }
}

fn check_size(spec: CanvasSpec) -> Result<(), StepError> {
    let pixels = u64::from(spec.width) * u64::from(spec.height);
    let fits = pixels <= u64::from(MAX_STEPPING_SIDE).pow(2);
    if fits { Ok(()) } else { Err(StepError::CanvasTooLarge) }
}

impl FrameRun {
    /// Returns the frame that shows, which with `keep` may be an earlier one that failed.
    pub fn frame(&self) -> u32 {
        self.result.frame
    }

    pub fn has_failed(&self) -> bool {
        self.result.error.is_some()
    }

    /// Forgets the stepper, which is of no more use once it has been cancelled.
    pub fn drop_stepper(&mut self) {
        self.stepping = None;
    }

    /// Describes the frame at a moment, or whole. The debugger fills in its own state.
    pub fn snapshot(&self, moment: Option<Moment>) -> Snapshot {
        let picture =
            moment.as_ref().map(|it| &it.picture).or(self.result.picture.as_ref()).cloned();
        Snapshot { picture, moment, ..self.result.clone() }
    }
}
