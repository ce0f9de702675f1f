//! Runs a marked script on to some place, and leaves checkpoints on the way.

use super::state::{Phase, ScriptState};
use super::tracker::{Planned, Tracker};
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::lang::bytecode::debug_info::HookKind;
use crate::lang::vm::monitor::{Checkpoint, Monitor, Reply, State};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Surface};

/// The most that one checkpoint keeps of a script's values and calls.
const MAX_VALUE_BYTES: usize = 24 << 20;
/// The checkpoints that are spread over a run take at most this, or two canvases if that is more.
const MAX_BYTES: usize = 96 << 20;
const MAX_CHECKPOINTS: usize = 48;
/// Less work than this is quicker to do again than to save.
const MIN_SPACING: u64 = 128;
/// A checkpoint is left this many steps or shapes short of a goal, for the moves that follow.
const NEAR_STEPS: u64 = 16;
const NEAR_SHAPES: u64 = 2;

#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// The first step from this one on that is at most so many calls deep.
    Step { from: u64, depth: usize },
    /// The shape with this index, just before it is painted.
    Shape(u64),
    /// The end, for the first time.
    Survey,
}

/// All that is needed to go on from just after a step's mark.
pub(super) struct Saved {
    pub run: Checkpoint,
    pub canvas: Canvas,
    pub tracker: Tracker,
}

pub(super) struct Seeker<'a> {
    planned: &'a Planned,
    goal: Goal,
    /// The step at which a run that would never end is cut off.
    pub last_step: Option<u64>,
    /// A pixel to look out for, and the index of the latest shape to paint it.
    pub sought: Option<(Pixel, Option<u64>)>,
    pub canvas: Canvas,
    pub tracker: Tracker,
    pub saved: Vec<Saved>,
    /// The shape that was the goal.
    pub shape: Option<Shape>,
    /// Once the run has stopped.
    pub state: Option<ScriptState>,
    phase: Option<Phase>,
    /// The work that is to lie between checkpoints, and at which the next is due.
    spacing: u64,
    due: u64,
}

impl Goal {
    pub fn step(step: u64) -> Self {
        Self::Step { from: step, depth: usize::MAX }
    }

    /// Whether a run that has come this far has yet to get there.
    pub fn is_beyond(self, tracker: &Tracker) -> bool {
        match self {
            Self::Step { from, depth } => {
                let shallow = tracker.frames.get(depth).and_then(|steps| steps[0]);
                tracker.steps <= from || shallow.is_some_and(|latest| latest < from)
            }
            Self::Shape(index) => tracker.shapes <= index,
            Self::Survey => true,
        }
    }

    fn is_near(self, tracker: &Tracker) -> bool {
        match self {
            Self::Step { from, .. } => tracker.steps + NEAR_STEPS >= from,
            Self::Shape(index) => tracker.shapes + NEAR_SHAPES >= index,
            Self::Survey => true,
        }
    }
}

impl Saved {
    fn bytes(&self) -> usize {
        self.run.bytes + self.tracker.bytes() + canvas_bytes(&self.canvas)
    }
}

fn canvas_bytes(canvas: &Canvas) -> usize {
    canvas.spec().width as usize * canvas.spec().height as usize * size_of::<Color>()
}

impl<'a> Seeker<'a> {
    pub fn new(planned: &'a Planned, goal: Goal, canvas: Canvas, tracker: Tracker) -> Self {
        Self {
            planned,
            goal,
            last_step: None,
            sought: None,
            due: tracker.work + MIN_SPACING,
            spacing: MIN_SPACING,
            canvas,
            tracker,
            saved: Vec::new(),
            shape: None,
            state: None,
            phase: None,
        }
    }

    #[cold]
    fn ask_to_save(&mut self) -> Reply {
        // Until `saved` hears otherwise, the run holds too much, and is asked ever more rarely.
        self.due = if matches!(self.goal, Goal::Survey) { self.tracker.work * 2 } else { u64::MAX };
        // What a canvas holds back would be painted again in every copy of it.
        if self.canvas.picture().is_ok() {
            Reply::SaveCheckpoint(MAX_VALUE_BYTES)
        } else {
            Reply::Continue
        }
    }
}

impl Monitor for Seeker<'_> {
    fn on_hook(&mut self, kind: HookKind, state: &State<'_>) -> Reply {
        self.tracker.mark(kind, state, self.planned);
        if kind != HookKind::Statement {
            return Reply::Continue;
        }
        let step = self.tracker.steps - 1;
        if Some(step) == self.last_step {
            self.phase = Some(Phase::Failed);
        } else if matches!(self.goal, Goal::Step { from, depth } if step >= from && state.depth() <= depth)
        {
            self.phase = Some(Phase::Before);
        } else if self.tracker.work >= self.due
            && self.goal.is_near(&self.tracker)
            && self.sought.is_none()
        {
            return self.ask_to_save();
        }
        if self.phase.is_some() { Reply::Stop } else { Reply::Continue }
    }

    fn on_checkpoint(&mut self, run: Checkpoint) {
        self.saved.push(Saved { run, canvas: self.canvas.clone(), tracker: self.tracker.clone() });
        if !matches!(self.goal, Goal::Survey) {
            return;
        }
        let canvas = canvas_bytes(&self.canvas);
        let most = MAX_BYTES.max(2 * (canvas + MAX_VALUE_BYTES));
        while self.saved.len() > MAX_CHECKPOINTS
            || self.saved.iter().map(Saved::bytes).sum::<usize>() > most
        {
            let mut is_kept = true;
            self.saved.retain(|_| {
                is_kept = !is_kept;
                is_kept
            });
            self.spacing *= 2;
        }
        self.spacing = self.spacing.max(canvas as u64 >> 15);
        self.due = self.saved.last().map_or(0, |it| it.tracker.work) + self.spacing;
    }

    fn on_end(&mut self, state: &State<'_>) {
        let end = if state.is_finished() { Phase::Finished } else { Phase::Failed };
        let mut stopped = ScriptState::new(&self.planned.script, state, self.phase.unwrap_or(end));
        (stopped.step, stopped.loops) =
            (self.tracker.steps, self.tracker.turns(state, self.planned));
        self.state = Some(stopped);
    }
}

impl Surface for Seeker<'_> {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        self.canvas.open(spec)
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        let index = self.tracker.shapes;
        self.tracker.shape(&shape);
        if matches!(self.goal, Goal::Shape(goal) if goal == index) {
            (self.shape, self.phase) = (Some(shape), Some(Phase::Drawing));
            return Err(Stopped::EarlyExit);
        }
        let Some((pixel, painter)) = &mut self.sought else { return self.canvas.draw(shape) };
        self.canvas.paint_reporting_spans(&shape, &mut |y, first, last| {
            if y == pixel.y && (first..=last).contains(&pixel.x) {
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
