//! Moves through a frame in either direction: by an algorithm's steps, by shapes or by statements.

mod lines;

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use super::paint_order::PaintOrder;
use super::painters::Painter;
use super::state::{Phase, ScriptState};
use super::timeline::{Stop, Timeline};
use super::working::{Excerpt, Working};
use super::{Replay, ReplayError};
use crate::base::geometry::Pixel;
use crate::base::picture::Picture;
use crate::lang::diagnostic::Report;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Geometry, Shape};

/// In play, the longest that a step, a shape and a whole scene take.
const STEP_SECONDS: f64 = 0.3;
const SHAPE_SECONDS: f64 = 4.0;
const SCENE_SECONDS: f64 = 60.0;

/// Where a [`Stepper`] is to go.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Move {
    /// To the empty canvas, before the first statement.
    Start,
    /// To where the script has ended or failed.
    End,
    /// On by one step of an algorithm.
    NextStep,
    /// Back by one.
    PreviousStep,
    /// To the end of the shape that is being drawn, or else of the next.
    NextShape,
    /// To the end of the shape before.
    PreviousShape,
    /// On by this many seconds of play.
    Play(f64),
    /// To the next statement that runs, whether or not it draws, and into any call.
    NextLine,
    /// Back by one.
    PreviousLine,
    /// To the next statement that is not in a deeper call.
    NextLineOverCalls,
    /// Back by one such.
    PreviousLineOverCalls,
    /// To the first statement after the innermost call has returned.
    OutOfCall,
    /// To the step that painted a column and row as it now shows, or that is the last to paint it
    /// if none has yet. A pixel that is never painted leads nowhere.
    Pixel(u32, u32),
    /// To a shape and one of its steps, each counted from 1. Too high a number means the last.
    Shape(u64, u32),
    /// To before the statement that [`ScriptState::step`] gives this number, or else to the end.
    Statement(u64),
    /// To a share of the way from 0 to 1, as on a timeline. Each shape has an equal part.
    Share(f64),
}

impl Move {
    /// To the whole picture, with the table of its last shape.
    pub(crate) const LAST_STEP: Self = Self::Shape(u64::MAX, u32::MAX);
}

/// Some whole shapes, then the first steps of the next: fewer than all, and perhaps none.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    shapes: u64,
    steps: u32,
    /// Between shapes, the number of the statement that runs next, if a move went to one.
    line: Option<u64>,
}

impl Place {
    const START: Self = Self { shapes: 0, steps: 0, line: Some(0) };

    /// The index of the latest shape to have been begun.
    fn latest_shape(self) -> Option<u64> {
        self.shapes.checked_sub(u64::from(self.steps == 0))
    }
}

/// Goes through one frame, forwards and backwards, in bounded memory.
pub struct Stepper {
    replay: Replay,
    timeline: Timeline,
    place: Place,
    reported: Option<Place>,
    /// Seconds of play that are not used up yet.
    owed: f64,
    current: Option<CurrentShape>,
    /// The latest statement that was gone to, with its number.
    stop: Option<(u64, Stop)>,
}

/// The shape that is being stepped through.
struct CurrentShape {
    index: u64,
    order: Arc<PaintOrder>,
    shape: Shape,
    before: Canvas,
    after: Arc<Picture>,
    excerpt: Excerpt,
    stop: Stop,
    /// Once a moment has needed it.
    state: Option<ScriptState>,
}

/// The drawing at one place, and how it got there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Moment {
    /// The canvas as far as it has been drawn.
    pub picture: Arc<Picture>,
    /// How many shapes the frame has.
    pub shapes: u64,
    /// `None` on the empty canvas.
    pub progress: Option<Progress>,
    /// Where the script stands, with its calls, variables and loops.
    pub state: ScriptState,
}

/// The latest step.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// Which shape is being drawn, counted from 1.
    pub shape: u64,
    /// The bytes of its statement in the script's text.
    pub range: Range<usize>,
    /// Its line and algorithm.
    pub painter: Painter,
    /// Which of its steps this is, counted from 1.
    pub step: u32,
    /// How many steps it has.
    pub steps: u32,
    /// `None` if the algorithm has no steps of its own, or too many to follow. Also after a move
    /// to a statement, when the shape is finished.
    pub working: Option<Working>,
    /// Of a `point`, which is its whole working.
    pub pixel: Option<Pixel>,
    order: Arc<PaintOrder>,
}

impl Moment {
    /// Whether this is the whole picture.
    pub fn is_last(&self) -> bool {
        self.progress
            .as_ref()
            .map_or(self.shapes == 0, |it| it.shape == self.shapes && it.step == it.steps)
    }

    /// How far along it is, as for [`Move::Share`].
    pub fn share(&self) -> f64 {
        self.progress.as_ref().map_or(0.0, |it| {
            ((it.shape - 1) as f64 + f64::from(it.step) / f64::from(it.steps)) / self.shapes as f64
        })
    }

    /// The move to the same place in a run with other parameters. The end of a shape or of the
    /// picture stays its end.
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
    /// The step at which this shape paints a column and row of the picture, if it does.
    pub fn step_of(&self, column: u32, row: u32) -> Option<u32> {
        self.order.appears.at(column, row)
    }

    /// Whether this shape has painted a column and row so far, and so lies on top there.
    pub fn has_painted(&self, column: u32, row: u32) -> bool {
        self.step_of(column, row).is_some_and(|step| step <= self.step)
    }
}

impl Stepper {
    /// Starts at the whole picture. The time limit applies afresh to each later call.
    ///
    /// # Errors
    /// As for [`Script::render`].
    pub fn new(script: &Script, options: &RenderOptions) -> Result<Self, Report> {
        let mut stepper = Self::up_to_error(script, options)?;
        stepper.timeline.failure.take().map_or(Ok(stepper), Err)
    }

    /// Like [`new`](Self::new), but a script that fails or runs out of time can be gone through as
    /// far as it got. [`Move::End`] then leads to the statement at fault.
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
        let replay = Replay::new(script, options);
        let timeline =
            Timeline::new(script, options, time_limit, &replay.halt).map_err(|error| {
                replay.halt.cancel();
                replay.report(error)
            })?;
        let place = Place { shapes: timeline.shapes, steps: 0, line: None };
        Ok(Self { replay, timeline, place, reported: None, owed: 0.0, current: None, stop: None })
    }

    /// The script's own coordinates for a column and row of the picture.
    pub fn pixel_at(&self, column: u32, row: u32) -> Pixel {
        self.timeline.spec.pixel_at(column.into(), row.into())
    }

    pub(crate) fn spec(&self) -> CanvasSpec {
        self.timeline.spec
    }

    /// Makes the moves, and gives the moment that they lead to unless it is the last one given.
    ///
    /// # Errors
    /// If it is cancelled, or runs out of time or memory. Every later call then fails too.
    pub fn go(&mut self, moves: &[Move]) -> Result<Option<Moment>, Report> {
        let halt = self.replay.halt.clone();
        let moment = halt.watch(|| {
            if halt.is_set() {
                return Err(ReplayError::Cancelled);
            }
            moves.iter().try_for_each(|&next| self.make(next))?;
            let is_new = self.reported.replace(self.place) != Some(self.place);
            is_new.then(|| self.moment()).transpose()
        });
        // A shape may have been left half painted.
        moment.map_err(|error| self.replay.report(error)).inspect_err(|_| halt.cancel())
    }

    fn make(&mut self, next: Move) -> Result<(), ReplayError> {
        let Place { shapes, steps, .. } = self.place;
        match next {
            Move::Start => (self.place, self.owed) = (Place::START, -STEP_SECONDS),
            Move::End => self.go_to_step(self.timeline.steps, usize::MAX)?,
            Move::NextLine => self.next_line(None)?,
            Move::NextLineOverCalls => self.next_line(Some(0))?,
            Move::OutOfCall => self.next_line(Some(1))?,
            Move::PreviousLine => self.previous_line(true)?,
            Move::PreviousLineOverCalls => self.previous_line(false)?,
            Move::Pixel(column, row) => self.go_to_pixel(column, row)?,
            Move::Shape(shape, step) => {
                self.finish(shape.min(self.timeline.shapes).saturating_sub(1));
                self.advance(step)?;
            }
            Move::Statement(step) => {
                self.go_to_step(step.saturating_sub(1).min(self.timeline.steps), usize::MAX)?;
            }
            Move::Share(share) => self.go_to_share(share)?,
            Move::NextStep => self.advance(1)?,
            Move::PreviousStep if steps > 0 => self.place.steps -= 1,
            Move::PreviousStep if shapes > 0 => {
                let steps = self.steps_of(shapes - 1)? - 1;
                self.place = Place { shapes: shapes - 1, steps, line: None };
            }
            Move::PreviousStep => self.place = Place::START,
            Move::NextShape if shapes == self.timeline.shapes => {}
            Move::NextShape => self.finish(shapes + 1),
            Move::PreviousShape => self.finish(self.place.latest_shape().unwrap_or(0)),
            Move::Play(seconds) => self.play(seconds)?,
        }
        if self.place == (Place { line: None, ..Place::START }) {
            self.place = Place::START;
        }
        Ok(())
    }

    fn finish(&mut self, shapes: u64) {
        self.place = Place { shapes: shapes.min(self.timeline.shapes), steps: 0, line: None };
    }

    /// Goes on by some steps, but not past the end of a shape.
    fn advance(&mut self, steps: u32) -> Result<(), ReplayError> {
        let shapes = self.place.shapes;
        if shapes < self.timeline.shapes {
            self.place = Place { shapes, steps: self.place.steps + steps, line: None };
            if self.place.steps >= self.steps_of(shapes)? {
                self.finish(shapes + 1);
            }
        }
        Ok(())
    }

    fn go_to_share(&mut self, share: f64) -> Result<(), ReplayError> {
        let shapes = share.clamp(0.0, 1.0) * self.timeline.shapes as f64;
        self.finish(shapes as u64);
        if self.place.shapes < self.timeline.shapes {
            let steps = f64::from(self.steps_of(self.place.shapes)?);
            self.advance((shapes.fract() * steps).round() as u32)?;
        }
        Ok(())
    }

    fn play(&mut self, seconds: f64) -> Result<(), ReplayError> {
        self.owed += seconds.max(0.0);
        let per_shape = SHAPE_SECONDS.min(SCENE_SECONDS / self.timeline.shapes as f64);
        // Shapes that would be over before they were seen are not worth following.
        let skipped = (self.owed / per_shape) as u64;
        if skipped > 0 {
            self.finish(self.place.shapes.saturating_add(skipped));
            self.owed = 0.0;
        } else if self.owed > 0.0 && self.place.shapes < self.timeline.shapes {
            let all = self.steps_of(self.place.shapes)?;
            let per_step = STEP_SECONDS.min(per_shape / f64::from(all));
            let steps = ((self.owed / per_step).ceil() as u32).min(all - self.place.steps);
            self.owed -= f64::from(steps) * per_step;
            self.advance(steps)?;
        }
        Ok(())
    }

    fn steps_of(&mut self, index: u64) -> Result<u32, ReplayError> {
        Ok(self.current(index)?.order.steps)
    }

    fn current(&mut self, index: u64) -> Result<&mut CurrentShape, ReplayError> {
        if let Some(current) = self.current.take().filter(|current| current.index == index) {
            return Ok(self.current.insert(current));
        }
        let (stop, before, shape) = self.timeline.shape(index)?;
        let mut canvas = before.clone();
        let order = Arc::new(PaintOrder::paint(&mut canvas, &shape)?);
        let (after, excerpt) = (Arc::new(canvas.into_picture()), Excerpt::default());
        Ok(self.current.insert(CurrentShape {
            index,
            order,
            shape,
            before,
            after,
            excerpt,
            stop,
            state: None,
        }))
    }

    fn state(&mut self) -> Result<ScriptState, ReplayError> {
        let stop = self.stop()?;
        let Some(current) = self.current.as_mut().filter(|_| stop.state.phase == Phase::Drawing)
        else {
            return self.timeline.state(&stop);
        };
        let state = current.state.take().map_or_else(|| self.timeline.state(&stop), Ok)?;
        Ok(current.state.insert(state).clone())
    }

    fn moment(&mut self) -> Result<Moment, ReplayError> {
        let (state, shapes, place) = (self.state()?, self.timeline.shapes, self.place);
        let Some(index) = place.latest_shape() else {
            let CanvasSpec { width, height, background, .. } = self.timeline.spec;
            let picture = Arc::new(
                Picture::filled(width, height, background).ok_or(ReplayError::OutOfMemory)?,
            );
            return Ok(Moment { picture, shapes, progress: None, state });
        };
        let source = &self.replay.script.source().clone();
        let CurrentShape { order, shape, before, after, excerpt, .. } = self.current(index)?;
        let step = if place.steps == 0 { order.steps } else { place.steps };
        let is_followed = step <= order.traced && place.line.is_none();
        let working =
            if is_followed { excerpt.working(before, shape, source, step)? } else { None };
        let picture = match place.steps {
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
            pixel: if let Geometry::Point(at) = shape.geometry {
                Some(shape.style.pixel_of(at))
            } else {
                None
            },
        };
        Ok(Moment { picture, shapes, progress: Some(progress), state })
    }
}

#[cfg(test)]
mod tests;
