//! Runs and steps through the frames of a [`Debugger`](super::Debugger), and decides what a failure shows.
//!
//! | When | The debugger shows |
//! |---|---|
//! | a frame fails | that frame as far as it was drawn, stopped at the statement at fault |
//! | with `keep`, an earlier frame fails on the way | the earlier frame, in the same way |
//! | a frame runs out of time | the place that a second, shorter run reaches |
//! | the error has no statement, or the canvas is too large to step through | the error alone |

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use super::snapshot::{DebuggerState, Output, Snapshot, StepError};
use crate::base::picture::Animation;
use crate::debug::replay::state::Phase;
use crate::debug::replay::stepper::{Moment, Move, Stepper};
use crate::lang::diagnostic::{DiagnosticKind, Report};
use crate::lang::options::RenderOptions;
use crate::lang::script::{Frame, Script};
use crate::render::shape::CanvasSpec;

pub(super) const MAX_STEPPING_SIDE: u32 = if cfg!(target_family = "wasm") { 4096 } else { 8192 };
/// The longest that a frame which ran out of time is run again, to find a place to stop at.
const RERUN_TIME: Duration = Duration::from_secs(1);

/// A replacement for `Script::render`, with which a front end can also report to a terminal.
pub(crate) type FirstRun =
    Box<dyn FnMut(&RenderOptions, &mut dyn FnMut(&str)) -> Result<Frame, Report> + Send>;

/// The host has cancelled the work.
pub(super) struct Cancelled;

/// Runs a script's frames, and remembers how each ended.
pub(super) struct FrameRunner {
    script: Script,
    options: RenderOptions,
    pub first_run: Option<FirstRun>,
    /// Known once frame 0 has succeeded.
    pub animation: Option<Animation>,
    /// Each frame that has been asked for, with its failure if it had one.
    outcomes: HashMap<u32, Option<Failure>>,
}

/// A failed run. It is never repeated, since it may have taken the whole time limit.
#[derive(Clone)]
struct Failure {
    /// The frame at fault, which with `keep` may be earlier than the one that was asked for.
    frame: u32,
    report: Report,
    output: Arc<Output>,
}

/// A frame that has run, and any stepping through it.
pub(super) struct FrameRun {
    requested: u32,
    /// The frame as it shows while nobody steps through it.
    whole: Snapshot,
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
        Self { script, options, first_run: None, animation: None, outcomes: HashMap::new() }
    }

    pub fn is_cancelled(&self) -> bool {
        self.options.host.as_ref().is_some_and(|host| host.is_cancelled())
    }

    /// Returns the frame at fault, if `frame` is known to fail.
    pub fn failed_frame(&self, frame: u32) -> Option<u32> {
        Some(self.outcomes.get(&frame)?.as_ref()?.frame)
    }

    /// Runs a frame to its end or to its error.
    pub fn run(&mut self, frame: u32) -> Result<FrameRun, Cancelled> {
        let rendered = self.render(frame)?;
        let mut whole = Snapshot {
            script: self.script.clone(),
            state: DebuggerState::default(),
            frame,
            animation: self.animation,
            picture: None,
            moment: None,
            error: None,
            warnings: self.script.warnings().to_vec(),
            output: Arc::default(),
            step_error: None,
            spec: CanvasSpec::default(),
        };
        match rendered {
            Ok((rendered, output)) => {
                whole.picture = Some(Arc::new(rendered.picture));
                whole.spec = rendered.spec;
                whole.warnings.extend(rendered.warnings);
                whole.output = Arc::new(output);
            }
            Err(failure) => {
                whole.frame = failure.frame;
                whole.error = Some(failure.report);
                whole.output = failure.output;
            }
        }
        Ok(FrameRun { requested: frame, whole, stepping: None })
    }

    fn render(&mut self, frame: u32) -> Result<Result<(Frame, Output), Failure>, Cancelled> {
        let mut output = Output::default();
        let print = &mut |text: &str| output.print(text);
        let limited = RenderOptions { frame, ..self.options.clone() };
        let rendered = match (self.outcomes.get(&frame), &mut self.first_run) {
            (Some(Some(failure)), _) => return Ok(Err(failure.clone())),
            (Some(None), _) => self.script.render(&self.unlimited(frame), print),
            (None, Some(first_run)) => first_run(&limited, print),
            (None, None) => self.script.render(&limited, print),
        };
        if self.is_cancelled() {
            return Err(Cancelled);
        }
        let outcome = match rendered {
            Ok(rendered) => {
                self.animation = self.animation.or(rendered.animation);
                Ok((rendered, output))
            }
            Err(report) => {
                let frame = self.script.failed_frame(frame);
                Err(Failure { frame, report, output: Arc::new(output) })
            }
        };
        self.outcomes.insert(frame, outcome.as_ref().err().cloned());
        Ok(outcome)
    }

    /// Returns the options for a frame that is known to end. A replay is slower than the first run,
    /// so the time limit could end it falsely.
    fn unlimited(&self, frame: u32) -> RenderOptions {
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
        if let (None, Some(report)) = (&earlier, &run.whole.error) {
            earlier = Some(self.stop_at_error(run.whole.frame, report)?);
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
                check_size(run.whole.spec)?;
                (Stepper::up_to_error(&self.script, &self.unlimited(run.whole.frame))?, None)
            }
        };
        let Some(moment) = stepper.go(&route)?.or(moment) else { return Ok(None) };
        let bookmark = start.filter(|_| moves.is_empty()).unwrap_or_else(|| moment.bookmark());
        run.whole.spec = stepper.spec();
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
        let mut stepper = Stepper::cut_off_after(&self.script, &self.unlimited(frame), time_limit)?;
        check_size(stepper.spec())?;
        let moment = stepper.go(&[Move::End])?.filter(|it| it.state.phase == Phase::Failed);
        Ok(Stepping { stepper, moment: moment.ok_or_else(|| report.clone())?, bookmark: Move::End })
    }
}

fn check_size(spec: CanvasSpec) -> Result<(), StepError> {
    let pixels = u64::from(spec.width) * u64::from(spec.height);
    let fits = pixels <= u64::from(MAX_STEPPING_SIDE).pow(2);
    if fits { Ok(()) } else { Err(StepError::CanvasTooLarge) }
}

impl FrameRun {
    /// Whether this is what running `frame` gives.
    pub fn is_for(&self, frame: u32) -> bool {
        frame == self.requested || frame == self.whole.frame
    }

    pub fn has_failed(&self) -> bool {
        self.whole.error.is_some()
    }

    /// Forgets the stepper, which is of no more use once it has been cancelled.
    pub fn drop_stepper(&mut self) {
        self.stepping = None;
    }

    /// Describes the frame at a moment, or whole. The debugger fills in its own state.
    pub fn snapshot(&self, moment: Option<Moment>) -> Snapshot {
        let picture =
            moment.as_ref().map(|it| &it.picture).or(self.whole.picture.as_ref()).cloned();
        Snapshot { picture, moment, ..self.whole.clone() }
    }
}
