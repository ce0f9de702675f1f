//! Runs an instrumented script as far as a breakpoint, and saves checkpoints on the way.

use std::mem;

use super::painted::PaintedPixels;
use super::state::{Phase, ScriptState};
use super::tracker::{InstrumentedScript, RunTracker};
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::{HookKind, RoutineId};
use crate::lang::vm::monitor::{Checkpoint, Monitor, Reply, SkippedLoop, State};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Geometry, Shape, Stopped, Style, Surface};

/// The most memory that one checkpoint may take for a script's values and calls.
const MAX_VALUE_BYTES: usize = 24 << 20;
/// The checkpoints that are spread over a run take at most this, or two canvases if that is more.
const MAX_BYTES: usize = 96 << 20;
const MAX_CHECKPOINTS: usize = 48;
/// The least `RunTracker::cost` between checkpoints. Less is quicker to run again than to save.
const MIN_SPACING: u64 = 128;
/// A checkpoint is saved this many statements or shapes before a breakpoint, for the moves that
/// follow.
const NEAR_STATEMENTS: u64 = 16;
const NEAR_SHAPES: u64 = 2;
/// How often a loop must have run before it counts as short.
const MIN_LOOP_RUNS: u64 = 4;
/// A `RunTracker::cost` that takes about a millisecond.
const SMALL_COST: u64 = 20_000;

/// The place at which a run is to stop.
#[derive(Clone, Copy)]
pub(super) enum Breakpoint {
    /// The first statement from number `from` on that is at most `depth` calls deep.
    Statement { from: u64, depth: usize },
    /// The shape with this index, just before it is painted.
    Shape(u64),
    /// The end of the frame. Only the first run goes there, and it spreads checkpoints evenly.
    End,
}

/// Everything that is needed to resume a run just before a statement.
pub(super) struct ReplayCheckpoint {
    pub run: Checkpoint,
    pub canvas: Canvas,
    pub tracker: RunTracker,
    /// What the first run painted since the checkpoint before.
    pub painted: PaintedPixels,
}

/// The runs of one loop that have ended.
#[derive(Clone, Copy, Default)]
struct LoopRuns {
    count: u64,
    greatest_cost: u64,
}

/// A monitor and surface that stops a run at a breakpoint.
pub(super) struct BreakpointMonitor<'a> {
    instrumented: &'a InstrumentedScript,
    breakpoint: Breakpoint,
    /// The number of the statement at which a run that would never end is stopped.
    pub cut_off_at: Option<u64>,
    /// A pixel to watch, and the index of the latest shape to paint it.
    pub watched_pixel: Option<(Pixel, Option<u64>)>,
    pub canvas: Canvas,
    pub tracker: RunTracker,
    pub checkpoints: Vec<ReplayCheckpoint>,
    /// What the first run has painted since its latest checkpoint.
    pub painted: PaintedPixels,
    /// Whether loops may be skipped. If the run then stops in one, its state is incomplete.
    pub may_skip_loops: bool,
    /// The first run's record of each routine that is a loop.
    loop_runs: Vec<LoopRuns>,
    /// The shape at the breakpoint, if that is a `Breakpoint::Shape`.
    pub shape: Option<Shape>,
    /// The script's state, once the run has stopped.
    pub state: Option<ScriptState>,
    phase: Option<Phase>,
    /// The cost that is to lie between checkpoints.
    spacing: u64,
    /// The cost at which the next checkpoint is due.
    next_checkpoint: u64,
}

impl Breakpoint {
    pub fn statement(statement: u64) -> Self {
        Self::Statement { from: statement, depth: usize::MAX }
    }

    /// Whether a run that has come as far as `tracker` has yet to reach this breakpoint.
    pub fn is_ahead_of(self, tracker: &RunTracker) -> bool {
        match self {
            Self::Statement { from, depth } => {
                let latest = tracker.call_stack.get(depth).and_then(|recent| recent[0]);
                tracker.statements <= from || latest.is_some_and(|latest| latest < from)
            }
            Self::Shape(index) => tracker.shapes <= index,
            Self::End => true,
        }
    }

    fn is_near(self, tracker: &RunTracker) -> bool {
        match self {
            Self::Statement { from, .. } => tracker.statements + NEAR_STATEMENTS >= from,
            Self::Shape(index) => tracker.shapes + NEAR_SHAPES >= index,
            Self::End => true,
        }
    }
}

impl ReplayCheckpoint {
    fn bytes(&self) -> usize {
        self.run.bytes + self.tracker.bytes() + self.painted.bytes() + canvas_bytes(&self.canvas)
    }
}

fn canvas_bytes(canvas: &Canvas) -> usize {
    canvas.spec().width as usize * canvas.spec().height as usize * size_of::<Color>()
}

impl<'a> BreakpointMonitor<'a> {
    pub fn new(
        instrumented: &'a InstrumentedScript,
        breakpoint: Breakpoint,
        canvas: Canvas,
        tracker: RunTracker,
    ) -> Self {
        Self {
            instrumented,
            breakpoint,
            cut_off_at: None,
            watched_pixel: None,
            next_checkpoint: tracker.cost + MIN_SPACING,
            spacing: MIN_SPACING,
            canvas,
            tracker,
            checkpoints: Vec::new(),
            painted: PaintedPixels::default(),
            may_skip_loops: false,
            loop_runs: vec![LoopRuns::default(); instrumented.script.debug_info().routines.len()],
            shape: None,
            state: None,
            phase: None,
        }
    }

    fn is_first_run(&self) -> bool {
        matches!(self.breakpoint, Breakpoint::End)
    }

    /// Whether to skip the hooks of a loop that is starting, which makes it several times faster.
    /// No checkpoint can be saved in it, so the first run skips only a loop that has been short.
    fn skips_loop(&self, routine: RoutineId) -> bool {
        let LoopRuns { count, greatest_cost } = self.loop_runs[routine];
        let cost = self.tracker.cost;
        let is_short = greatest_cost <= (cost / 16).min(SMALL_COST).max(cost / 64);
        self.may_skip_loops
            && self.tracker.is_in_nested_loop()
            && !self.instrumented.script.debug_info().routines[routine].has_return
            && (!self.is_first_run() || count >= MIN_LOOP_RUNS && is_short)
    }

    /// Drops the checkpoints that lie less than `spacing` after the one before.
    fn thin_checkpoints(&mut self) {
        let mut previous = 0;
        let mut dropped = PaintedPixels::default();
        self.checkpoints.retain_mut(|checkpoint| {
            dropped.add_all(mem::take(&mut checkpoint.painted));
            let is_kept = checkpoint.tracker.cost >= previous + self.spacing;
            if is_kept {
                previous = checkpoint.tracker.cost;
                checkpoint.painted = mem::take(&mut dropped);
            }
            is_kept
        });
        self.painted.add_all(dropped);
    }

    #[cold]
    fn request_checkpoint(&mut self) -> Reply {
        // A run that holds too much gives no checkpoint, so back off. `on_checkpoint` undoes this.
        self.next_checkpoint = if self.is_first_run() { self.tracker.cost * 2 } else { u64::MAX };
        // Flush the canvas's batched shapes, or every copy of it would paint them again.
        if self.canvas.picture().is_ok() {
            Reply::SaveCheckpoint(MAX_VALUE_BYTES)
        } else {
            Reply::Continue
        }
    }
}

impl Monitor for BreakpointMonitor<'_> {
    fn on_hook(&mut self, kind: HookKind, state: &State<'_>) -> Reply {
        self.tracker.on_hook(kind, state, self.instrumented);
        match kind {
            HookKind::Statement => {}
            HookKind::LoopStart(routine) if self.skips_loop(routine) => return Reply::SkipLoop,
            HookKind::LoopEnd(routine) => {
                let runs = &mut self.loop_runs[routine];
                runs.count += 1;
                runs.greatest_cost = runs.greatest_cost.max(self.tracker.cost_of_ended_loop());
                return Reply::Continue;
            }
            _ => return Reply::Continue,
        }
        let statement = self.tracker.statements - 1;
        let is_reached = match self.breakpoint {
            Breakpoint::Statement { from, depth } => statement >= from && state.depth() <= depth,
            Breakpoint::Shape(_) | Breakpoint::End => false,
        };
        if Some(statement) == self.cut_off_at {
            self.phase = Some(Phase::Failed);
        } else if is_reached {
            self.phase = Some(Phase::Before);
        } else if self.tracker.cost >= self.next_checkpoint
            && self.breakpoint.is_near(&self.tracker)
            && self.watched_pixel.is_none()
        {
            return self.request_checkpoint();
        }
        if self.phase.is_some() { Reply::Stop } else { Reply::Continue }
    }

    fn on_skipped_loop(&mut self, skipped: SkippedLoop) {
        self.tracker.on_skipped_loop(skipped);
    }

    fn wants_threaded_code(&self) -> bool {
        true
    }

    fn on_checkpoint(&mut self, run: Checkpoint) {
        // Copying the values should take much less time than the statements between two copies.
        let spacing_for_values = (run.bytes as u64 / 2).min(self.tracker.statements / 4);
        self.checkpoints.push(ReplayCheckpoint {
            run,
            canvas: self.canvas.clone(),
            tracker: self.tracker.clone(),
            painted: mem::take(&mut self.painted),
        });
        if !self.is_first_run() {
            return;
        }
        let canvas = canvas_bytes(&self.canvas);
        let max_bytes = MAX_BYTES.max(2 * (canvas + MAX_VALUE_BYTES));
        while self.checkpoints.len() > MAX_CHECKPOINTS
            || self.checkpoints.iter().map(ReplayCheckpoint::bytes).sum::<usize>() > max_bytes
        {
            self.spacing *= 2;
            self.thin_checkpoints();
        }
        // A checkpoint copies the canvas, so those of a large one lie further apart.
        self.spacing = self.spacing.max(canvas as u64 >> 15);
        let latest = self.checkpoints.last().map_or(0, |it| it.tracker.cost);
        self.next_checkpoint = latest + self.spacing.max(spacing_for_values);
    }

    fn on_end(&mut self, state: &State<'_>) {
        let end = if state.is_finished() { Phase::Finished } else { Phase::Failed };
        let mut stopped =
            ScriptState::new(&self.instrumented.script, state, self.phase.unwrap_or(end));
        stopped.step = self.tracker.statements;
        stopped.loops = self.tracker.turns(state, self.instrumented);
        self.state = Some(stopped);
    }
}

impl Surface for BreakpointMonitor<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.canvas.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        let index = self.tracker.shapes;
        let is_listed = self.tracker.on_shape(&shape);
        if matches!(self.breakpoint, Breakpoint::Shape(wanted) if wanted == index) {
            self.shape = Some(shape);
            self.phase = Some(Phase::Drawing);
            return Err(Stopped::EarlyExit);
        }
        // Other shapes are much faster to draw in batches, which report no spans.
        let is_recorded = self.is_first_run()
            && matches!(shape.geometry, Geometry::Point(_))
            && !shape.style.draws_areas();
        self.painted.has_all |= !is_recorded;
        if !is_listed && !is_recorded && self.watched_pixel.is_none() {
            return self.canvas.draw(shape);
        }
        let spec = self.canvas.spec();
        self.canvas.paint_reporting_spans(&shape, &mut |y, first, last| {
            if is_recorded {
                (first..=last).for_each(|x| self.painted.add(&spec, Pixel::new(x, y)));
            }
            if is_listed {
                self.tracker.on_span(y, first, last);
            }
            if let Some((pixel, painter)) = &mut self.watched_pixel
                && y == pixel.y
                && (first..=last).contains(&pixel.x)
            {
                *painter = Some(index);
            }
        })
    }

    fn plot(&mut self, at: Pixel, color: Color, style: &Style, span: Span) -> bool {
        let needs_shape = self.watched_pixel.is_some_and(|(pixel, _)| pixel == at)
            || matches!(self.breakpoint, Breakpoint::Shape(index) if index == self.tracker.shapes);
        if needs_shape || !self.canvas.plot(at, color, style, span) {
            return false;
        }
        self.tracker.on_point(at);
        if self.is_first_run() {
            self.painted.add(&self.canvas.spec(), at);
        }
        true
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.canvas.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.canvas.finish()
    }
}
