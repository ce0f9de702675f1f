//! Runs an instrumented script as far as a breakpoint, and saves checkpoints on the way.
//!
//! Hooks make a run several times slower. So far from the breakpoint, the iterations of short loops
//! are skipped: they run and are counted, but get no rows, and no checkpoint or stop lies in them.

use std::mem;
use std::ops::Range;

use super::painted::PaintedPixels;
use super::state::{Item, Phase, ScriptState};
use super::tracker::{InstrumentedScript, RunTracker, SHORT_STATEMENTS};
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::span::Span;
use crate::lang::bytecode::debug_info::HookKind;
use crate::lang::vm::monitor::{Checkpoint, Monitor, Reply, SkippedIterations, State};
use crate::render::Canvas;
use crate::render::shape::{Shape, Stopped, Style, Surface};

/// The most memory that one checkpoint may take for a script's values and calls.
const MAX_VALUE_BYTES: usize = 24 << 20;
/// The checkpoints that are spread over a run take at most this, or two canvases if that is more.
const MAX_BYTES: usize = 128 << 20;
const MAX_CHECKPOINTS: usize = 48;
/// The least `RunTracker::cost` between checkpoints. Less is quicker to run again than to save.
const MIN_SPACING: u64 = 128;
/// A checkpoint is saved this many statements or shapes before a breakpoint, for the moves that
/// follow.
const NEAR_STATEMENTS: u64 = 16;
const NEAR_SHAPES: u64 = 2;
/// The most statements after which skipping ends with the iteration.
const MAX_SKIPPED: u64 = SHORT_STATEMENTS / 5;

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

/// A shape that has painted the watched pixel.
#[derive(Clone, Copy)]
pub(super) struct PaintingShape {
    pub index: u64,
    /// The number of its statement, or of one shortly before.
    pub statement: u64,
}

/// A monitor and surface that stops a run at a breakpoint.
pub(super) struct BreakpointMonitor<'a> {
    instrumented: &'a InstrumentedScript,
    breakpoint: Breakpoint,
    /// The number of the statement at which a run that would never end is stopped.
    pub cut_off_at: Option<u64>,
    pub watched_pixel: Option<Pixel>,
    /// The latest shape to paint the watched pixel.
    pub painter: Option<PaintingShape>,
    pub canvas: Canvas,
    pub tracker: RunTracker,
    pub checkpoints: Vec<ReplayCheckpoint>,
    /// What the first run has painted since its latest checkpoint.
    pub painted: PaintedPixels,
    /// The statements among which iterations may be skipped.
    pub skippable: Range<u64>,
    /// How many statements came before any skipped iterations that passed the breakpoint.
    pub overshot_from: Option<u64>,
    /// The items that the state is to show. By default, those that have just been assigned.
    pub items: Option<Vec<Item>>,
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
            painter: None,
            next_checkpoint: tracker.cost + MIN_SPACING,
            spacing: MIN_SPACING,
            canvas,
            tracker,
            checkpoints: Vec::new(),
            painted: PaintedPixels::default(),
            skippable: 0..0,
            overshot_from: None,
            items: None,
            shape: None,
            state: None,
            phase: None,
        }
    }

    fn is_first_run(&self) -> bool {
        matches!(self.breakpoint, Breakpoint::End)
    }

    /// Decides whether to skip iterations, from the one that is beginning.
    fn reply_to_iteration(&mut self) -> Reply {
        let RunTracker { statements, cost, .. } = self.tracker;
        let Some(table) = self.tracker.statements_of_short_table() else { return Reply::Continue };
        // Enough iterations must be left to fill the table again, even if they are longer.
        let is_far = self.skippable.contains(&statements)
            && self.skippable.contains(&(statements + SHORT_STATEMENTS + 2 * table));
        if !is_far || (self.is_first_run() && cost >= self.next_checkpoint) {
            return Reply::Continue;
        }
        Reply::SkipIterations {
            statements: (statements / MAX_CHECKPOINTS as u64).min(MAX_SKIPPED) as u32,
            reports_stores: self.tracker.begin_skipping(),
        }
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
            HookKind::Iteration(_) => return self.reply_to_iteration(),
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

    fn on_skipped_iterations(&mut self, skipped: SkippedIterations) {
        let before = self.tracker.statements;
        self.tracker.on_skipped_iterations(skipped);
        if let Breakpoint::Statement { from, .. } = self.breakpoint
            && self.tracker.statements > from
        {
            self.overshot_from.get_or_insert(before);
        }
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
        let phase = self.phase.unwrap_or(end);
        let items = self.items.get_or_insert_with(|| {
            let first = self.tracker.call_stack.last().and_then(|&it| phase.previous_of(it));
            self.tracker.items_assigned_since(first.unwrap_or(u64::MAX), state)
        });
        let mut stopped = ScriptState::new(&self.instrumented.script, state, phase, items);
        stopped.step = self.tracker.statements;
        stopped.loops = self.tracker.turns(state, self.instrumented);
        self.state = Some(stopped);
    }
}

impl Surface for BreakpointMonitor<'_> {
    fn inner(&mut self) -> Option<&mut dyn Surface> {
        Some(&mut self.canvas)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        let index = self.tracker.shapes;
        let is_listed = self.tracker.on_shape(&shape);
        if matches!(self.breakpoint, Breakpoint::Shape(wanted) if wanted == index) {
            self.shape = Some(shape);
            self.phase = Some(Phase::Drawing);
            return Err(Stopped::EarlyExit);
        }
        let bounds = self.canvas.bounds_of(&shape);
        if self.is_first_run() {
            self.painted.add_rect(&self.canvas.spec(), bounds);
        }
        let watched = self.watched_pixel.filter(|&pixel| bounds.contains(pixel));
        // Shapes are much faster to draw in batches, which report no spans.
        if !is_listed && watched.is_none() {
            return self.canvas.draw(shape);
        }
        self.canvas.paint_reporting_spans(&shape, &mut |y, first, last| {
            if is_listed {
                self.tracker.on_span(y, first, last);
            }
            if watched.is_some_and(|pixel| y == pixel.y && (first..=last).contains(&pixel.x)) {
                self.painter = Some(PaintingShape { index, statement: self.tracker.statements });
            }
        })
    }

    fn plot(&mut self, at: Pixel, color: Color, style: &Style, span: Span) -> bool {
        let needs_shape = self.watched_pixel == Some(at)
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
}
