//! Runs an instrumented script as far as a breakpoint, and saves checkpoints on the way.

use super::state::{Phase, ScriptState};
use super::tracker::{InstrumentedScript, RunTracker};
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::lang::bytecode::debug_info::HookKind;
use crate::lang::vm::monitor::{Checkpoint, Monitor, Reply, State};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Surface};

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
        self.run.bytes + self.tracker.bytes() + canvas_bytes(&self.canvas)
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
            shape: None,
            state: None,
            phase: None,
        }
    }

    #[cold]
    fn request_checkpoint(&mut self) -> Reply {
        // A run that holds too much gives no checkpoint, so back off. `on_checkpoint` undoes this.
        self.next_checkpoint = if matches!(self.breakpoint, Breakpoint::End) {
            self.tracker.cost * 2
        } else {
            u64::MAX
        };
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
        if kind != HookKind::Statement {
            return Reply::Continue;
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

    fn on_checkpoint(&mut self, run: Checkpoint) {
        self.checkpoints.push(ReplayCheckpoint {
            run,
            canvas: self.canvas.clone(),
            tracker: self.tracker.clone(),
        });
        if !matches!(self.breakpoint, Breakpoint::End) {
            return;
        }
        let canvas = canvas_bytes(&self.canvas);
        let max_bytes = MAX_BYTES.max(2 * (canvas + MAX_VALUE_BYTES));
        while self.checkpoints.len() > MAX_CHECKPOINTS
            || self.checkpoints.iter().map(ReplayCheckpoint::bytes).sum::<usize>() > max_bytes
        {
            // Drops every other checkpoint.
            let mut is_kept = true;
            self.checkpoints.retain(|_| {
                is_kept = !is_kept;
                is_kept
            });
            self.spacing *= 2;
        }
        // A checkpoint copies the canvas, so those of a large one lie further apart.
        self.spacing = self.spacing.max(canvas as u64 >> 15);
        self.next_checkpoint =
            self.checkpoints.last().map_or(0, |it| it.tracker.cost) + self.spacing;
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
        if !is_listed && self.watched_pixel.is_none() {
            return self.canvas.draw(shape);
        }
        self.canvas.paint_reporting_spans(&shape, &mut |y, first, last| {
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

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.canvas.read(at)
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.canvas.finish()
    }
}
