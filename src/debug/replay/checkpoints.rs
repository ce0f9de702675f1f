//! Reaches any statement or shape of a frame, by resuming from the nearest checkpoint.
//!
//! A first run spreads checkpoints evenly over the frame, within a budget of memory. So going
//! anywhere, forwards or backwards, takes a small fraction of the time of a whole run.

use std::collections::VecDeque;
use std::time::Duration;

use super::breakpoint::{Breakpoint, BreakpointMonitor, PaintingShape, ReplayCheckpoint};
use super::painted::PaintedPixels;
use super::state::{Item, ScriptState};
use super::tracker::{InstrumentedScript, LoopProfile, RunTracker, SHORT_STATEMENTS};
use super::{Replay, ReplayError};
use crate::base::cancel::CancelToken;
use crate::base::geometry::Pixel;
use crate::lang::diagnostic::Report;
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
    pub replay: Replay,
    evenly_spaced: Vec<ReplayCheckpoint>,
    /// What was painted after the last of `evenly_spaced`.
    painted_last: PaintedPixels,
    recent: VecDeque<ReplayCheckpoint>,
    /// The first run's record of its loops, or `None` if no iterations may be skipped.
    loop_profiles: Option<Vec<LoopProfile>>,
    /// The latest result of `painter`, which is likely to be sought next.
    latest_painter: Option<PaintingShape>,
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
    /// The items that have been assigned since the statement before this one began.
    items: Vec<Item>,
}

impl CheckpointedRun {
    /// Runs the frame until it ends, fails or passes `time_limit`.
    pub fn new(replay: Replay, time_limit: Option<Duration>) -> Result<Self, Report> {
        let Replay { script, options, .. } = &replay;
        let instrumented = InstrumentedScript::new(script);
        let first = CancelToken::new(time_limit, options.host.clone());
        let mut monitor = BreakpointMonitor::new(
            &instrumented,
            Breakpoint::End,
            Canvas::new(first.clone()),
            RunTracker::new(&instrumented),
        );
        // A run that is cut off must know the shapes before its last statement.
        let may_skip = time_limit.is_none();
        if may_skip {
            monitor.skippable = SHORT_STATEMENTS..u64::MAX;
        }
        let target = RunTarget::Monitor(&mut monitor, None);
        let failure = instrumented.script.run_on(options, &first, target, &mut |_| {}).err();
        let BreakpointMonitor { canvas, tracker, checkpoints, painted, .. } = monitor;
        let is_cut_off = failure.is_some() && first.exceeded().is_some();
        let (statements, shapes) = match (is_cut_off, tracker.statements, &failure) {
            _ if first.is_cancelled_on_request() => return Err(script.cancellation_report(&first)),
            (_, 0, Some(report)) => return Err(report.clone()),
            (true, statements, _) => (statements - 1, tracker.shapes_at_statement),
            (false, statements, _) => (statements, tracker.shapes),
        };
        Ok(Self {
            instrumented,
            replay,
            evenly_spaced: checkpoints,
            painted_last: painted,
            recent: VecDeque::new(),
            loop_profiles: may_skip.then_some(tracker.loop_profiles),
            latest_painter: None,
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
        Ok(self.seek(Breakpoint::Statement { from, depth }, None)?.0)
    }

    /// Runs to the shape with this index, which must exist. Returns it with the canvas before it.
    pub fn shape(&mut self, index: u64) -> Result<(StopPoint, Canvas, Shape), ReplayError> {
        let (stop, mut canvas, shape) = self.seek(Breakpoint::Shape(index), None)?;
        canvas.picture()?;
        Ok((stop, canvas, shape.ok_or(ReplayError::OutOfMemory)?))
    }

    /// Returns the state at a stop, with the variables flagged that the statement before has
    /// changed.
    pub fn state(&mut self, stop: &StopPoint) -> Result<ScriptState, ReplayError> {
        let mut state = ScriptState { steps: self.statements, ..stop.state.clone() };
        let before = state.phase.previous_of(stop.recent_statements);
        let before = before.filter(|_| !state.variables.is_empty());
        let seek = |statement| self.seek(Breakpoint::statement(statement), Some(&stop.items));
        let earlier = before.map(seek).transpose()?;
        state.flag_changes(
            &self.instrumented.script,
            earlier.as_ref().map(|(stop, ..)| &stop.state),
        );
        Ok(state)
    }

    /// Returns the index of the last shape to paint a pixel, among the first `shapes` shapes.
    pub fn painter(&mut self, pixel: Pixel, mut shapes: u64) -> Result<Option<u64>, ReplayError> {
        let mut painted = &self.painted_last;
        for start in self.evenly_spaced.iter().rev().map(Some).chain([None]) {
            let first = start.map_or(0, |checkpoint| checkpoint.tracker.shapes);
            if first < shapes && painted.contains(&self.spec, pixel) {
                let mut monitor = self.monitor(start, Breakpoint::Shape(shapes), u64::MAX);
                monitor.watched_pixel = Some(pixel);
                self.run(start, &mut monitor)?;
                if let Some(painter) = monitor.painter {
                    self.latest_painter = Some(painter);
                    return Ok(Some(painter.index));
                }
            }
            shapes = shapes.min(first);
            painted = start.map_or(painted, |checkpoint| &checkpoint.painted);
        }
        Ok(None)
    }

    /// Runs to a breakpoint. `items` is as in `BreakpointMonitor`.
    fn seek(
        &mut self,
        breakpoint: Breakpoint,
        items: Option<&Vec<Item>>,
    ) -> Result<(StopPoint, Canvas, Option<Shape>), ReplayError> {
        let BreakpointMonitor { canvas, tracker, checkpoints, shape, state, items, .. } =
            self.run_to(breakpoint, items)?;
        self.recent.extend(checkpoints);
        self.recent.drain(..self.recent.len().saturating_sub(MAX_RECENT));
        let depth = tracker.call_stack.len() - 1;
        let stop = StopPoint {
            items: items.unwrap_or_default(),
            state: state.ok_or(ReplayError::OutOfMemory)?,
            shapes: tracker.shapes,
            depth,
            recent_statements: tracker.call_stack[depth],
            calling_statement: depth.checked_sub(1).and_then(|outer| tracker.call_stack[outer][0]),
        };
        Ok((stop, canvas, shape))
    }

    /// Runs to a breakpoint from the nearest checkpoint. If it turns out that iterations were
    /// skipped too close to it, the run is repeated without skipping them.
    fn run_to(
        &self,
        breakpoint: Breakpoint,
        items: Option<&Vec<Item>>,
    ) -> Result<BreakpointMonitor<'_>, ReplayError> {
        let mut latest_start = self.statements;
        let mut skip_until = match (breakpoint, self.latest_painter) {
            (Breakpoint::Statement { from, .. }, _) => from,
            (Breakpoint::Shape(index), Some(known)) if known.index == index => known.statement,
            _ => u64::MAX,
        };
        loop {
            let starts = self.evenly_spaced.iter().chain(&self.recent);
            let start = starts
                .filter(|it| it.tracker.statements <= latest_start)
                .filter(|it| breakpoint.is_ahead_of(&it.tracker))
                .max_by_key(|it| it.tracker.statements);
            let mut monitor = self.monitor(start, breakpoint, skip_until);
            monitor.items = items.cloned();
            self.run(start, &mut monitor)?;
            let Some(skipped_at) = monitor.overshot_from.or(monitor.tracker.first_missing_row())
            else {
                return Ok(monitor);
            };
            latest_start = latest_start.min(skipped_at);
            // The first run may have skipped a loop that only later proved to be long.
            let is_own = monitor.skippable.contains(&skipped_at);
            skip_until =
                skip_until.min(if is_own { skipped_at } else { monitor.tracker.statements });
        }
    }

    /// Returns a monitor that stands at a checkpoint, or else at the start of the frame.
    fn monitor(
        &self,
        start: Option<&ReplayCheckpoint>,
        breakpoint: Breakpoint,
        skip_until: u64,
    ) -> BreakpointMonitor<'_> {
        let Self { instrumented, replay: Replay { cancel, .. }, .. } = self;
        let (canvas, tracker) = match start {
            Some(checkpoint) => {
                (checkpoint.canvas.clone_with_token(cancel), checkpoint.tracker.clone())
            }
            None => (Canvas::new(cancel.clone()), RunTracker::new(instrumented)),
        };
        let mut monitor = BreakpointMonitor::new(instrumented, breakpoint, canvas, tracker);
        monitor.cut_off_at = self.is_cut_off.then_some(self.statements);
        if let Some(profiles) = &self.loop_profiles {
            monitor.tracker.loop_profiles.clone_from(profiles);
            // Most moves are short, and skipping would only make them run twice.
            monitor.skippable = monitor.tracker.statements + SHORT_STATEMENTS..skip_until;
        }
        monitor
    }

    fn run(
        &self,
        start: Option<&ReplayCheckpoint>,
        monitor: &mut BreakpointMonitor<'_>,
    ) -> Result<(), ReplayError> {
        let Self { instrumented, replay: Replay { options, cancel, .. }, .. } = self;
        let target = RunTarget::Monitor(monitor, start.map(|checkpoint| &checkpoint.run));
        match instrumented.script.run_on(options, cancel, target, &mut |_| {}) {
            Err(report) if cancel.exceeded().is_some() => Err(ReplayError::OutOfTime(report)),
            _ if cancel.is_cancelled_on_request() => Err(ReplayError::Cancelled),
            Err(report) if self.failure.is_none() => Err(ReplayError::Failed(report)),
            _ => Ok(()),
        }
    }
}
