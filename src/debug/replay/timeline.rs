//! Any step or shape of a frame, reached by running on from the nearest checkpoint.
//!
//! A first run spreads checkpoints evenly over the frame, within a budget of memory. So going
//! anywhere, forwards or backwards, takes a small share of the time of a whole run.

use std::collections::VecDeque;
use std::time::Duration;

use super::ReplayError;
use super::seeker::{Goal, Saved, Seeker};
use super::state::{Phase, ScriptState};
use super::tracker::{Planned, Tracker};
use crate::base::geometry::Pixel;
use crate::base::halt::Halt;
use crate::lang::diagnostic::Report;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::lang::vm::monitor::RunTarget;
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape};

/// Checkpoints near the latest goals.
const RECENT: usize = 2;

pub(super) struct Timeline {
    planned: Planned,
    options: RenderOptions,
    halt: Halt,
    spread: Vec<Saved>,
    recent: VecDeque<Saved>,
    /// Whether the time limit ended the first run, so that the others must be cut off.
    is_cut_off: bool,
    pub spec: CanvasSpec,
    /// The steps are numbered from 0, and this number stands for the end.
    pub steps: u64,
    pub shapes: u64,
    pub failure: Option<Report>,
}

/// A place at which a run has stopped.
#[derive(Clone)]
pub(super) struct Stop {
    /// With no variable marked as changed.
    pub state: ScriptState,
    /// How many shapes have been begun.
    pub shapes: u64,
    pub depth: usize,
    /// The latest step of the innermost call, the one before it, and that which made the call.
    pub own_steps: [Option<u64>; 2],
    pub calling_step: Option<u64>,
}

impl Timeline {
    /// Runs the frame until it ends, fails or passes `time_limit`. Later runs are under `halt`.
    pub fn new(
        script: &Script,
        options: &RenderOptions,
        time_limit: Option<Duration>,
        halt: &Halt,
    ) -> Result<Self, ReplayError> {
        let planned = Planned::new(script);
        let first = Halt::new(time_limit, options.host.clone());
        let mut seeker =
            Seeker::new(&planned, Goal::Survey, Canvas::new(first.clone()), Tracker::new());
        let audience = RunTarget::Monitor(&mut seeker, None);
        let failure = planned.script.run_on(options, &first, audience, &mut |_| {}).err();
        let Seeker { canvas, tracker, saved, .. } = seeker;
        let is_cut_off = failure.is_some() && first.exceeded().is_some();
        let (steps, shapes) = match (is_cut_off, tracker.steps, &failure) {
            _ if first.is_cancelled() => return Err(ReplayError::Cancelled),
            (_, 0, Some(report)) => return Err(ReplayError::Failed(report.clone())),
            (true, steps, _) => (steps - 1, tracker.shapes_at_step),
            (false, steps, _) => (steps, tracker.shapes),
        };
        let (options, halt, spec, recent) =
            (options.clone(), halt.clone(), canvas.spec(), VecDeque::new());
        Ok(Self {
            planned,
            options,
            halt,
            spread: saved,
            recent,
            is_cut_off,
            spec,
            steps,
            shapes,
            failure,
        })
    }

    /// The first step from `from` on that is at most `depth` calls deep, or else the end.
    pub fn step(&mut self, from: u64, depth: usize) -> Result<Stop, ReplayError> {
        Ok(self.seek(Goal::Step { from, depth })?.0)
    }

    /// The shape with this index, which must exist, and what lies beneath it.
    pub fn shape(&mut self, index: u64) -> Result<(Stop, Canvas, Shape), ReplayError> {
        let (stop, mut canvas, shape) = self.seek(Goal::Shape(index))?;
        canvas.picture()?;
        Ok((stop, canvas, shape.ok_or(ReplayError::OutOfMemory)?))
    }

    /// The state at a stop, with what the statement before has changed.
    pub fn state(&mut self, stop: &Stop) -> Result<ScriptState, ReplayError> {
        let mut state = ScriptState { steps: self.steps, ..stop.state.clone() };
        let before = stop.own_steps[usize::from(state.phase != Phase::Finished)];
        let before = before.filter(|_| !state.variables.is_empty());
        let earlier = before.map(|step| self.seek(Goal::step(step))).transpose()?;
        state.mark_changes(&self.planned.script, earlier.as_ref().map(|(stop, ..)| &stop.state));
        Ok(state)
    }

    /// The index of the last of the first `shapes` shapes to paint a pixel.
    pub fn painter(&self, pixel: Pixel, mut shapes: u64) -> Result<Option<u64>, ReplayError> {
        for start in self.spread.iter().rev().map(Some).chain([None]) {
            let first = start.map_or(0, |saved| saved.tracker.shapes);
            if first < shapes {
                let seeker = self.run(start, Goal::Shape(shapes), Some(pixel))?;
                if let Some((_, Some(index))) = seeker.sought {
                    return Ok(Some(index));
                }
                shapes = first;
            }
        }
        Ok(None)
    }

    fn seek(&mut self, goal: Goal) -> Result<(Stop, Canvas, Option<Shape>), ReplayError> {
        let is_usable =
            |saved: &&Saved| goal.is_beyond(&saved.tracker) && saved.tracker.steps <= self.steps;
        let starts = self.spread.iter().chain(&self.recent).filter(is_usable);
        let Seeker { canvas, tracker, saved, shape, state, .. } =
            self.run(starts.max_by_key(|saved| saved.tracker.steps), goal, None)?;
        self.recent.extend(saved);
        self.recent.drain(..self.recent.len().saturating_sub(RECENT));
        let depth = tracker.frames.len() - 1;
        let stop = Stop {
            state: state.ok_or(ReplayError::OutOfMemory)?,
            shapes: tracker.shapes,
            depth,
            own_steps: tracker.frames[depth],
            calling_step: depth.checked_sub(1).and_then(|outer| tracker.frames[outer][0]),
        };
        Ok((stop, canvas, shape))
    }

    fn run(
        &self,
        start: Option<&Saved>,
        goal: Goal,
        sought: Option<Pixel>,
    ) -> Result<Seeker<'_>, ReplayError> {
        let Self { planned, options, halt, .. } = self;
        let (canvas, tracker) = match start {
            Some(saved) => (saved.canvas.clone_with_halt(halt), saved.tracker.clone()),
            None => (Canvas::new(halt.clone()), Tracker::new()),
        };
        let mut seeker = Seeker::new(planned, goal, canvas, tracker);
        seeker.last_step = self.is_cut_off.then_some(self.steps);
        seeker.sought = sought.map(|pixel| (pixel, None));
        let audience = RunTarget::Monitor(&mut seeker, start.map(|saved| &saved.run));
        match planned.script.run_on(options, halt, audience, &mut |_| {}) {
            Err(report) if halt.exceeded().is_some() => Err(ReplayError::OutOfTime(report)),
            _ if halt.is_cancelled() => Err(ReplayError::Cancelled),
            Err(report) if self.failure.is_none() => Err(ReplayError::Failed(report)),
            _ => Ok(seeker),
        }
    }
}
