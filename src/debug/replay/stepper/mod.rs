//! Moves through a frame in either direction: by an algorithm's steps, by shapes or by statements.

mod statements;

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use super::checkpoints::{ANY_DEPTH, CheckpointedRun, StopPoint};
use super::paint_order::PaintOrder;
use super::painters::Painter;
use super::state::{Phase, ScriptState};
use super::working::{RowCache, Working};
use super::{Replay, ReplayError};
use crate::base::geometry::Pixel;
use crate::base::picture::Picture;
use crate::lang::diagnostic::Report;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Geometry, Shape};

/// The longest that a step, a shape and a whole scene take in playback.
const STEP_SECONDS: f64 = 0.3;
const SHAPE_SECONDS: f64 = 4.0;
const SCENE_SECONDS: f64 = 60.0;

/// A place that a [`Stepper`] is to go to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Move {
    /// Goes to the empty canvas, before the first statement.
    Start,
    /// Goes to where the script has ended or failed.
    End,
    /// Goes on by one step of an algorithm.
    NextStep,
    /// Goes back by one step of an algorithm.
    PreviousStep,
    /// Goes to the end of the shape that is being drawn, or else of the next.
    NextShape,
    /// Goes to the end of the previous shape.
    PreviousShape,
    /// Goes on by this many seconds of playback.
    Play(f64),
    /// Steps into: goes to the next statement that runs, whether or not it draws, and into any
    /// call.
    NextLine,
    /// Goes back to the statement that ran before, also if that was in a call.
    PreviousLine,
    /// Steps over: goes to the next statement that is not in a deeper call.
    NextLineOverCalls,
    /// Goes back to the previous statement that is not in a deeper call.
    PreviousLineOverCalls,
    /// Steps out: goes to the first statement after the innermost call has returned.
    OutOfCall,
    /// Goes to the step that gave a column and row its present colour or, if none has painted it
    /// yet, to the last step that does. For a pixel that is never painted, it stays where it is.
    Pixel(u32, u32),
    /// Goes to a shape and one of its steps, each counted from 1. Too high a number means the last.
    Shape(u64, u32),
    /// Goes to just before the statement with this [`ScriptState::step`], or else to the end.
    Statement(u64),
    /// Goes a fraction of the way from 0 to 1, as on a timeline. Each shape has an equal part.
    Share(f64),
}

impl Move {
    /// Goes to the whole picture, with the table of its last shape.
    pub(crate) const LAST_STEP: Self = Self::Shape(u64::MAX, u32::MAX);
}

/// A stepper's position: after some whole shapes, and some steps of the next.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Cursor {
    shapes: u64,
    /// Fewer than that shape has, and perhaps none.
    steps: u32,
    /// Between shapes, the number of the statement that runs next, if a move went to one.
    statement: Option<u64>,
}

impl Cursor {
    const START: Self = Self { shapes: 0, steps: 0, statement: Some(0) };

    /// Returns the index of the latest shape to have been begun.
    fn latest_shape(self) -> Option<u64> {
        self.shapes.checked_sub(u64::from(self.steps == 0))
    }
}

/// A reversible stepper through one frame, which takes bounded memory.
pub struct Stepper {
    run: CheckpointedRun,
    cursor: Cursor,
    /// The position of the last `Moment` that `go` returned.
    reported: Option<Cursor>,
    /// Playback time that has not yet added up to a step. It is negative until the next step is
    /// due.
    unspent_seconds: f64,
    current: Option<CurrentShape>,
    /// The latest statement that was gone to, with its number.
    stop: Option<(u64, StopPoint)>,
}

/// The shape that is being stepped through.
struct CurrentShape {
    index: u64,
    order: Arc<PaintOrder>,
    shape: Shape,
    before: Canvas,
    after: Arc<Picture>,
    row_cache: RowCache,
    stop: StopPoint,
    /// The state with its changed variables flagged, once a `Moment` has needed it.
    state: Option<ScriptState>,
}

/// The picture and the state of the script at one position of a [`Stepper`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Moment {
    /// The canvas as far as it has been drawn.
    pub picture: Arc<Picture>,
    /// How many shapes the frame has.
    pub shapes: u64,
    /// How far the latest shape has been drawn. `None` on the empty canvas.
    pub progress: Option<Progress>,
    /// Where the script stands, with its calls, variables and loops.
    pub state: ScriptState,
}

/// How far the latest shape has been drawn at a [`Moment`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// Which shape is being drawn, counted from 1.
    pub shape: u64,
    /// The bytes of the shape's statement in the script's text.
    pub range: Range<usize>,
    /// The shape's line and first algorithm.
    pub painter: Painter,
    /// The number of the shape's latest step, counted from 1.
    pub step: u32,
    /// How many steps the shape has.
    pub steps: u32,
    /// The latest step's row of the algorithm's table. `None` if the algorithm has no steps of its
    /// own or too many to trace, and after a move to a statement.
    pub working: Option<Working>,
    /// The pixel, if the shape is a `point`, which has no table.
    pub pixel: Option<Pixel>,
    order: Arc<PaintOrder>,
}

impl Moment {
    /// Whether every shape has been drawn completely.
    pub fn is_last(&self) -> bool {
        self.progress
            .as_ref()
            .map_or(self.shapes == 0, |it| it.shape == self.shapes && it.step == it.steps)
    }

    /// Returns how much has been drawn, from 0 to 1, as [`Move::Share`] counts it.
    pub fn share(&self) -> f64 {
        self.progress.as_ref().map_or(0.0, |it| {
            ((it.shape - 1) as f64 + f64::from(it.step) / f64::from(it.steps)) / self.shapes as f64
        })
    }

    /// Returns the move that leads to the same position in a run with other parameters. The end of
    /// a shape or of the picture stays its end.
    pub fn bookmark(&self) -> Move {
        match (self.state.phase, &self.progress) {
            (Phase::Finished | Phase::Failed, _) => Move::End,
            (Phase::Before, _) | (Phase::Drawing, None) => Move::Statement(self.state.step),
            (Phase::Drawing, Some(_)) if self.is_last() => Move::LAST_STEP,
            (Phase::Drawing, Some(it)) if it.step == it.steps => Move::Shape(it.shape, u32::MAX),
            (Phase::Drawing, Some(it)) => Move::Shape(it.shape, it.step),
        }
    }
}

impl Progress {
    /// Returns the step at which this shape paints a column and row of the picture, if it does.
    pub fn step_of(&self, column: u32, row: u32) -> Option<u32> {
        self.order.step_at.at(column, row)
    }

    /// Whether this shape has painted a column and row so far, and so lies on top there.
    pub fn has_painted(&self, column: u32, row: u32) -> bool {
        self.step_of(column, row).is_some_and(|step| step <= self.step)
    }

    /// Returns the painter of a column and row, if this shape [`has_painted`](Self::has_painted) it.
    pub fn painter_at(&self, column: u32, row: u32) -> Option<Painter> {
        self.has_painted(column, row).then(|| {
            let algorithm = self.order.other_algorithm_at(column, row);
            Painter { algorithm: algorithm.unwrap_or(self.painter.algorithm), ..self.painter }
        })
    }
}

impl Stepper {
    /// Runs the frame, and creates a stepper at the whole picture. The time limit applies afresh to
    /// each later call.
    ///
    /// # Errors
    /// As for [`Script::render`].
    pub fn new(script: &Script, options: &RenderOptions) -> Result<Self, Report> {
        let mut stepper = Self::up_to_error(script, options)?;
        stepper.run.failure.take().map_or(Ok(stepper), Err)
    }

    /// Creates a stepper even for a script that fails or runs out of time, as far as it got.
    /// [`Move::End`] then leads to the statement at fault.
    ///
    /// # Errors
    /// If it is cancelled, or the script cannot begin.
    pub fn up_to_error(script: &Script, options: &RenderOptions) -> Result<Self, Report> {
        Self::cut_off_after(script, options, options.time_limit)
    }

    /// Creates a stepper that ends wherever a first run has got to after `time_limit`. Later calls
    /// have the limit of `options`.
    pub(crate) fn cut_off_after(
        script: &Script,
        options: &RenderOptions,
        time_limit: Option<Duration>,
    ) -> Result<Self, Report> {
        let run = CheckpointedRun::new(Replay::new(script, options), time_limit)?;
        let cursor = Cursor { shapes: run.shapes, steps: 0, statement: None };
        Ok(Self { run, cursor, reported: None, unspent_seconds: 0.0, current: None, stop: None })
    }

    /// Returns the script's own coordinates for a column and row of the picture.
    pub fn pixel_at(&self, column: u32, row: u32) -> Pixel {
        self.run.spec.pixel_at(column.into(), row.into())
    }

    pub(crate) fn spec(&self) -> CanvasSpec {
        self.run.spec
    }

    /// Makes the moves, and returns the moment that they lead to, or `None` if that is the one
    /// which it returned last.
    ///
    /// # Errors
    /// If it is cancelled, or runs out of time or memory. Every later call then fails too.
    pub fn go(&mut self, moves: &[Move]) -> Result<Option<Moment>, Report> {
        let cancel = self.run.replay.cancel.clone();
        let moment = cancel.watch(|| {
            if cancel.is_cancelled() {
                return Err(ReplayError::Cancelled);
            }
            moves.iter().try_for_each(|&next| self.apply(next))?;
            let is_new = self.reported.replace(self.cursor) != Some(self.cursor);
            is_new.then(|| self.moment()).transpose()
        });
        // A shape may have been left half painted.
        moment.map_err(|error| self.run.replay.report(error)).inspect_err(|_| cancel.cancel())
    }

    fn apply(&mut self, next: Move) -> Result<(), ReplayError> {
        let Cursor { shapes, steps, .. } = self.cursor;
        match next {
            Move::Start => {
                self.cursor = Cursor::START;
                // Playback shows the empty canvas for as long as one step.
                self.unspent_seconds = -STEP_SECONDS;
            }
            Move::End => self.go_to_end()?,
            Move::NextLine => self.next_line(ANY_DEPTH)?,
            Move::NextLineOverCalls => {
                let depth = self.stop_point()?.depth;
                self.next_line(depth)?;
            }
            Move::OutOfCall => match self.stop_point()?.depth {
                0 => self.go_to_end()?,
                depth => self.next_line(depth - 1)?,
            },
            Move::PreviousLine => self.previous_line(true)?,
            Move::PreviousLineOverCalls => self.previous_line(false)?,
            Move::Pixel(column, row) => self.go_to_pixel(column, row)?,
            Move::Shape(shape, step) => {
                self.go_after_shapes(shape.min(self.run.shapes).saturating_sub(1));
                self.advance(step)?;
            }
            Move::Statement(number) => {
                let index = number.saturating_sub(1).min(self.run.statements);
                self.go_to_statement(index, ANY_DEPTH)?;
            }
            Move::Share(share) => self.go_to_share(share)?,
            Move::NextStep => self.advance(1)?,
            Move::PreviousStep if steps > 0 => self.cursor.steps -= 1,
            Move::PreviousStep if shapes > 0 => {
                let steps = self.steps_of(shapes - 1)? - 1;
                self.cursor = Cursor { shapes: shapes - 1, steps, statement: None };
            }
            Move::PreviousStep => self.cursor = Cursor::START,
            Move::NextShape if shapes == self.run.shapes => {}
            Move::NextShape => self.go_after_shapes(shapes + 1),
            Move::PreviousShape => self.go_after_shapes(self.cursor.latest_shape().unwrap_or(0)),
            Move::Play(seconds) => self.play(seconds)?,
        }
        if self.cursor == (Cursor { statement: None, ..Cursor::START }) {
            self.cursor = Cursor::START;
        }
        Ok(())
    }

    fn go_after_shapes(&mut self, shapes: u64) {
        self.cursor = Cursor { shapes: shapes.min(self.run.shapes), steps: 0, statement: None };
    }

    /// Goes on by some steps, but not past the end of a shape.
    fn advance(&mut self, steps: u32) -> Result<(), ReplayError> {
        let shapes = self.cursor.shapes;
        if shapes < self.run.shapes {
            self.cursor = Cursor { shapes, steps: self.cursor.steps + steps, statement: None };
            if self.cursor.steps >= self.steps_of(shapes)? {
                self.go_after_shapes(shapes + 1);
            }
        }
        Ok(())
    }

    fn go_to_share(&mut self, share: f64) -> Result<(), ReplayError> {
        let shapes = share.clamp(0.0, 1.0) * self.run.shapes as f64;
        self.go_after_shapes(shapes as u64);
        if self.cursor.shapes < self.run.shapes {
            let steps = f64::from(self.steps_of(self.cursor.shapes)?);
            self.advance((shapes.fract() * steps).round() as u32)?;
        }
        Ok(())
    }

    fn play(&mut self, seconds: f64) -> Result<(), ReplayError> {
        self.unspent_seconds += seconds.max(0.0);
        let per_shape = SHAPE_SECONDS.min(SCENE_SECONDS / self.run.shapes as f64);
        // Shapes that would begin and end within this time are skipped without tracing them.
        let skipped = (self.unspent_seconds / per_shape) as u64;
        if skipped > 0 {
            self.go_after_shapes(self.cursor.shapes.saturating_add(skipped));
            self.unspent_seconds = 0.0;
        } else if self.unspent_seconds > 0.0 && self.cursor.shapes < self.run.shapes {
            let total = self.steps_of(self.cursor.shapes)?;
            let per_step = STEP_SECONDS.min(per_shape / f64::from(total));
            let steps =
                ((self.unspent_seconds / per_step).ceil() as u32).min(total - self.cursor.steps);
            self.unspent_seconds -= f64::from(steps) * per_step;
            self.advance(steps)?;
        }
        Ok(())
    }

    fn steps_of(&mut self, index: u64) -> Result<u32, ReplayError> {
        Ok(self.current(index)?.order.steps)
    }

    /// Returns the shape with this index, which is painted and traced unless it is the current one.
    fn current(&mut self, index: u64) -> Result<&mut CurrentShape, ReplayError> {
        if let Some(current) = self.current.take().filter(|current| current.index == index) {
            return Ok(self.current.insert(current));
        }
        let (stop, before, shape) = self.run.shape(index)?;
        let mut canvas = before.clone();
        let order = Arc::new(PaintOrder::paint(&mut canvas, &shape)?);
        let after = Arc::new(canvas.into_picture());
        let row_cache = RowCache::default();
        Ok(self.current.insert(CurrentShape {
            index,
            order,
            shape,
            before,
            after,
            row_cache,
            stop,
            state: None,
        }))
    }

    fn state(&mut self) -> Result<ScriptState, ReplayError> {
        let stop = self.stop_point()?;
        let Some(current) = self.current.as_mut().filter(|_| stop.state.phase == Phase::Drawing)
        else {
            return self.run.state(&stop);
        };
        let state = current.state.take().map_or_else(|| self.run.state(&stop), Ok)?;
        Ok(current.state.insert(state).clone())
    }

    fn moment(&mut self) -> Result<Moment, ReplayError> {
        let state = self.state()?;
        let shapes = self.run.shapes;
        let cursor = self.cursor;
        let Some(index) = cursor.latest_shape() else {
            let CanvasSpec { width, height, background, .. } = self.run.spec;
            let picture = Arc::new(
                Picture::filled(width, height, background).ok_or(ReplayError::OutOfMemory)?,
            );
            return Ok(Moment { picture, shapes, progress: None, state });
        };
        let source = &self.run.replay.script.source().clone();
        let CurrentShape { order, shape, before, after, row_cache, .. } = self.current(index)?;
        let step = if cursor.steps == 0 { order.steps } else { cursor.steps };
        let is_traced = step <= order.traced_steps && cursor.statement.is_none();
        let working =
            if is_traced { row_cache.working(before, shape, source, step)? } else { None };
        let picture = match cursor.steps {
            0 => Arc::clone(after),
            _ => Arc::new(order.picture_at(step, before.picture()?, after)),
        };
        let progress = Progress {
            shape: index + 1,
            range: shape.span.range(),
            painter: Painter::of(shape, source),
            step,
            steps: order.steps,
            order: Arc::clone(order),
            working,
            pixel: if let Geometry::Point(point) = shape.geometry {
                Some(shape.style.pixel_of(point))
            } else {
                None
            },
        };
        Ok(Moment { picture, shapes, progress: Some(progress), state })
    }
}

#[cfg(test)]
mod tests;
