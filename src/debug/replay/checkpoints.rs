//! Reaches any statement or shape of a frame, by resuming from the nearest checkpoint.
//!
//! A first run spreads checkpoints evenly over the frame, within a budget of memory. So going
//! anywhere, forwards or backwards, takes a small fraction of the time of a whole run.

use std::collections::VecDeque;
use std::time::Duration;

use super::ReplayError;
use super::breakpoint::{Breakpoint, BreakpointMonitor, ReplayCheckpoint};
use super::painted::PaintedPixels;
use super::state::{Phase, ScriptState};
use super::tracker::{InstrumentedScript, RunTracker};
use crate::base::cancel::CancelToken;
use crate::base::geometry::Pixel;
use crate::lang::diagnostic::Report;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::vm::monitor::RunTarget;
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape};

/// A limit on the depth of calls that every statement meets.
pub(super) const ANY_DEPTH: usize = usize::MAX;
/// How many checkpoints are kept from near the latest breakpoints.
const MAX_RECENT: usize = 2;

/// A frame that has run once, with the checkpoints from which any part of it can be run again.
pub(super) struct CheckpointedRun {
    instrumented: InstrumentedScript,
    options: RenderOptions,
    cancel: CancelToken,
    evenly_spaced: Vec<ReplayCheckpoint>,
    /// What was painted after the last of `evenly_spaced`.
    painted_last: PaintedPixels,
    recent: VecDeque<ReplayCheckpoint>,
    /// Whether the time limit ended the first run, so that the others must be cut off.
    is_cut_off: bool,
    pub spec: CanvasSpec,
    /// How many statements ran. They are numbered from 0, so this number stands for the end.
    pub statements: u64,
    pub shapes: u64,
    pub failure: Option<Report>,
}

/// A place at which a run has stopped.
#[derive(Clone)]
pub(super) struct StopPoint {
    /// The script's state, with no variable flagged as changed.
    pub state: ScriptState,
    /// How many shapes have been begun.
    pub shapes: u64,
    /// How many calls are in progress.
    pub depth: usize,
    /// The numbers of the innermost call's latest statement and of the one before it.
    pub recent_statements: [Option<u64>; 2],
    /// The number of the statement that made the innermost call.
    pub calling_statement: Option<u64>,
}

impl CheckpointedRun {
    /// Runs the frame until it ends, fails or passes `time_limit`. Later runs are under `cancel`.
    pub fn new(
        script: &Script,
        options: &RenderOptions,
        time_limit: Option<Duration>,
        cancel: &CancelToken,
    ) -> Result<Self, ReplayError> {
        let instrumented = InstrumentedScript::new(script);
        let first = CancelToken::new(time_limit, options.host.clone());
        let mut monitor = BreakpointMonitor::new(
            &instrumented,
            Breakpoint::End,
            Canvas::new(first.clone()),
            RunTracker::new(),
        );
        // A run that is cut off must know the shapes before its last statement.
        monitor.may_skip_loops = time_limit.is_none();
        let target = RunTarget::Monitor(&mut monitor, None);
        let failure = instrumented.script.run_on(options, &first, target, &mut |_| {}).err();
        let BreakpointMonitor { canvas, tracker, checkpoints, painted, .. } = monitor;
        let is_cut_off = failure.is_some() && first.exceeded().is_some();
        let (statements, shapes) = match (is_cut_off, tracker.statements, &failure) {
            _ if first.is_cancelled_on_request() => return Err(ReplayError::Cancelled),
            (_, 0, Some(report)) => return Err(ReplayError::Failed(report.clone())),
            (true, statements, _) => (statements - 1, tracker.shapes_at_statement),
            (false, statements, _) => (statements, tracker.shapes),
        };
        Ok(Self {
            instrumented,
            options: options.clone(),
            cancel: cancel.clone(),
            evenly_spaced: checkpoints,
            painted_last: painted,
            recent: VecDeque::new(),
            is_cut_off,
            spec: canvas.spec(),
            statements,
            shapes,
            failure,
        })
    }

    /// Runs to the first statement from number `from` on that is at most `depth` calls deep, or
    /// else to the end.
    pub fn statement(&mut self, from: u64, depth: usize) -> Result<StopPoint, ReplayError> {
        Ok(self.seek(Breakpoint::Statement { from, depth })?.0)
    }

    /// Runs to the shape with this index, which must exist. Returns it with the canvas before it.
    pub fn shape(&mut self, index: u64) -> Result<(StopPoint, Canvas, Shape), ReplayError> {
        let (stop, mut canvas, shape) = self.seek(Breakpoint::Shape(index))?;
        canvas.picture()?;
        Ok((stop, canvas, shape.ok_or(ReplayError::OutOfMemory)?))
    }

    /// Returns the state at a stop, with the variables flagged that the statement before has
    /// changed.
    pub fn state(&mut self, stop: &StopPoint) -> Result<ScriptState, ReplayError> {
        let mut state = ScriptState { steps: self.statements, ..stop.state.clone() };
        let before = stop.recent_statements[usize::from(state.phase != Phase::Finished)];
        let before = before.filter(|_| !state.variables.is_empty());
        let earlier =
            before.map(|statement| self.seek(Breakpoint::statement(statement))).transpose()?;
        state.flag_changes(
            &self.instrumented.script,
            earlier.as_ref().map(|(stop, ..)| &stop.state),
        );
        Ok(state)
    }

    /// Returns the index of the last shape to paint a pixel, among the first `shapes` shapes.
    pub fn painter(&self, pixel: Pixel, mut shapes: u64) -> Result<Option<u64>, ReplayError> {
        let mut painted = &self.painted_last;
        for start in self.evenly_spaced.iter().rev().map(Some).chain([None]) {
            let first = start.map_or(0, |checkpoint| checkpoint.tracker.shapes);
            if first < shapes && painted.contains(&self.spec, pixel) {
                let monitor = self.run(start, Breakpoint::Shape(shapes), Some(pixel))?;
                if let Some((_, Some(index))) = monitor.watched_pixel {
                    return Ok(Some(index));
                }
            }
            shapes = shapes.min(first);
            painted = start.map_or(painted, |checkpoint| &checkpoint.painted);
        }
        Ok(None)
    }

    fn seek(
        &mut self,
        breakpoint: Breakpoint,
    ) -> Result<(StopPoint, Canvas, Option<Shape>), ReplayError> {
        let is_usable = |checkpoint: &&ReplayCheckpoint| {
            breakpoint.is_ahead_of(&checkpoint.tracker)
                && checkpoint.tracker.statements <= self.statements
        };
        let starts = self.evenly_spaced.iter().chain(&self.recent).filter(is_usable);
        let BreakpointMonitor { canvas, tracker, checkpoints, shape, state, .. } = self.run(
            starts.max_by_key(|checkpoint| checkpoint.tracker.statements),
            breakpoint,
            None,
        )?;
        self.recent.extend(checkpoints);
        self.recent.drain(..self.recent.len().saturating_sub(MAX_RECENT));
        let depth = tracker.call_stack.len() - 1;
        let stop = StopPoint {
            state: state.ok_or(ReplayError::OutOfMemory)?,
            shapes: tracker.shapes,
            depth,
            recent_statements: tracker.call_stack[depth],
            calling_statement: depth.checked_sub(1).and_then(|outer| tracker.call_stack[outer][0]),
        };
        Ok((stop, canvas, shape))
    }

    fn run(
        &self,
        start: Option<&ReplayCheckpoint>,
        breakpoint: Breakpoint,
        watched_pixel: Option<Pixel>,
    ) -> Result<BreakpointMonitor<'_>, ReplayError> {
        let Self { instrumented, options, cancel, .. } = self;
        let (canvas, tracker) = match start {
            Some(checkpoint) => {
                (checkpoint.canvas.clone_with_token(cancel), checkpoint.tracker.clone())
            }
            None => (Canvas::new(cancel.clone()), RunTracker::new()),
        };
        let mut monitor = BreakpointMonitor::new(instrumented, breakpoint, canvas, tracker);
        monitor.cut_off_at = self.is_cut_off.then_some(self.statements);
        monitor.watched_pixel = watched_pixel.map(|pixel| (pixel, None));
        monitor.may_skip_loops = watched_pixel.is_some() && !self.is_cut_off;
        let target = RunTarget::Monitor(&mut monitor, start.map(|checkpoint| &checkpoint.run));
        match instrumented.script.run_on(options, cancel, target, &mut |_| {}) {
            Err(report) if cancel.exceeded().is_some() => Err(ReplayError::OutOfTime(report)),
            _ if cancel.is_cancelled_on_request() => Err(ReplayError::Cancelled),
            Err(report) if self.failure.is_none() => Err(ReplayError::Failed(report)),
            _ => Ok(monitor),
        }
    }
}
