//! Moves through a frame's drawing, a step or a shape at a time, in either direction.

use std::ops::Range;
use std::sync::Arc;

use super::history::History;
use super::paint_order::PaintOrder;
use super::painters::Painter;
use super::working::{Excerpt, Working};
use super::{Abandoned, Replay};
use crate::base::picture::Picture;
use crate::lang::diagnostic::Report;
use crate::lang::options::RenderOptions;
use crate::lang::script::Script;
use crate::render::shape::CanvasSpec;

/// In play, the longest that a step, a shape and a whole scene take.
const STEP_SECONDS: f64 = 0.3;
const SHAPE_SECONDS: f64 = 4.0;
const SCENE_SECONDS: f64 = 60.0;

/// Where a [`Stepper`] is to go.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Move {
    /// To the empty canvas.
    Start,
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
}

/// Some whole shapes, then the first steps of the next: fewer than all, and perhaps none.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Place {
    shapes: u64,
    steps: u32,
}

/// Goes through the drawing of one frame, forwards and backwards, in bounded memory.
pub struct Stepper {
    replay: Replay,
    spec: CanvasSpec,
    count: u64,
    history: History,
    place: Place,
    reported: Option<Place>,
    /// Seconds of play that are not used up yet.
    owed: f64,
    current: Option<CurrentShape>,
}

/// The shape that is being stepped through.
struct CurrentShape {
    index: u64,
    order: Arc<PaintOrder>,
    after: Picture,
    excerpt: Excerpt,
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
    /// `None` if the algorithm has no steps of its own, or too many to follow.
    pub working: Option<Working>,
    order: Arc<PaintOrder>,
}

impl Moment {
    /// Whether this is the whole picture.
    pub fn is_last(&self) -> bool {
        self.progress
            .as_ref()
            .map_or(self.shapes == 0, |it| it.shape == self.shapes && it.step == it.steps)
    }
}

impl Progress {
    /// The step at which this shape paints a column and row of the picture, if it does.
    pub fn step_of(&self, column: u32, row: u32) -> Option<u32> {
        self.order.appears.at(column, row)
    }
}

impl Stepper {
    /// Starts at the whole picture. The time limit applies afresh to each later call.
    ///
    /// # Errors
    /// As for [`Script::render`].
    pub fn new(script: &Script, options: &RenderOptions) -> Result<Self, Report> {
        let (replay, mut count) = (Replay::new(script, options), 0);
        let report = |abandoned| replay.report(abandoned);
        let spec = replay
            .shapes(&mut |_, _| {
                count += 1;
                true
            })
            .map_err(report)?;
        let history = History::new(&replay, spec).map_err(report)?;
        let place = Place { shapes: count, steps: 0 };
        Ok(Self { replay, spec, count, history, place, reported: None, owed: 0.0, current: None })
    }

    /// Makes the moves, and gives the moment that they lead to unless it is the last one given.
    ///
    /// # Errors
    /// If it is cancelled, or runs out of time or memory. Every later call then fails too.
    pub fn go(&mut self, moves: &[Move]) -> Result<Option<Moment>, Report> {
        let halt = self.replay.halt.clone();
        let moment = halt.watch(|| {
            if halt.is_set() {
                return Err(Abandoned::Halted);
            }
            moves.iter().try_for_each(|&next| self.make(next))?;
            let is_new = self.reported.replace(self.place) != Some(self.place);
            is_new.then(|| self.moment()).transpose()
        });
        // A shape may have been left half painted.
        moment.map_err(|abandoned| self.replay.report(abandoned)).inspect_err(|_| halt.cancel())
    }

    fn make(&mut self, next: Move) -> Result<(), Abandoned> {
        let Place { shapes, steps } = self.place;
        match next {
            Move::Start => (self.place, self.owed) = (Place::default(), -STEP_SECONDS),
            Move::NextStep => self.advance(1)?,
            Move::PreviousStep if steps > 0 => self.place.steps -= 1,
            Move::PreviousStep if shapes > 0 => {
                self.place = Place { shapes: shapes - 1, steps: self.steps_of(shapes - 1)? - 1 };
            }
            Move::PreviousStep => {}
            Move::NextShape => self.finish(shapes + 1),
            Move::PreviousShape => self.finish(shapes.saturating_sub(u64::from(steps == 0))),
            Move::Play(seconds) => self.play(seconds)?,
        }
        Ok(())
    }

    fn finish(&mut self, shapes: u64) {
        self.place = Place { shapes: shapes.min(self.count), steps: 0 };
    }

    /// Goes on by some steps, but not past the end of a shape.
    fn advance(&mut self, steps: u32) -> Result<(), Abandoned> {
        let shapes = self.place.shapes;
        if shapes < self.count {
            self.place.steps += steps;
            if self.place.steps >= self.steps_of(shapes)? {
                self.finish(shapes + 1);
            }
        }
        Ok(())
    }

    fn play(&mut self, seconds: f64) -> Result<(), Abandoned> {
        self.owed += seconds.max(0.0);
        let per_shape = SHAPE_SECONDS.min(SCENE_SECONDS / self.count as f64);
        // Shapes that would be over before they were seen are not worth following.
        let skipped = (self.owed / per_shape) as u64;
        if skipped > 0 {
            self.finish(self.place.shapes.saturating_add(skipped));
            self.owed = 0.0;
        } else if self.owed > 0.0 && self.place.shapes < self.count {
            let all = self.steps_of(self.place.shapes)?;
            let per_step = STEP_SECONDS.min(per_shape / f64::from(all));
            let steps = ((self.owed / per_step).ceil() as u32).min(all - self.place.steps);
            self.owed -= f64::from(steps) * per_step;
            self.advance(steps)?;
        }
        Ok(())
    }

    fn steps_of(&mut self, index: u64) -> Result<u32, Abandoned> {
        let current = self.take_current(index)?;
        Ok(self.current.insert(current).order.steps)
    }

    fn take_current(&mut self, index: u64) -> Result<CurrentShape, Abandoned> {
        if let Some(current) = self.current.take().filter(|current| current.index == index) {
            return Ok(current);
        }
        let (before, shape) = self.history.seek(&self.replay, index)?;
        let mut canvas = before.clone();
        let order = Arc::new(PaintOrder::paint(&mut canvas, shape)?);
        Ok(CurrentShape { index, order, after: canvas.into_picture(), excerpt: Excerpt::default() })
    }

    fn moment(&mut self) -> Result<Moment, Abandoned> {
        let Place { shapes, steps } = self.place;
        let Some(index) = shapes.checked_sub(u64::from(steps == 0)) else {
            let CanvasSpec { width, height, background, .. } = self.spec;
            let picture =
                Arc::new(Picture::filled(width, height, background).ok_or(Abandoned::OutOfMemory)?);
            return Ok(Moment { picture, shapes: self.count, progress: None });
        };
        let current = self.take_current(index)?;
        let CurrentShape { order, after, excerpt, .. } = self.current.insert(current);
        let (before, shape) = self.history.seek(&self.replay, index)?;
        let source = self.replay.script.source();
        let step = if steps == 0 { order.steps } else { steps };
        let working =
            if step <= order.traced { excerpt.working(before, shape, source, step)? } else { None };
        let picture = Arc::new(order.picture_at(step, before.picture()?, after));
        let progress = Progress {
            shape: index + 1,
            range: shape.span.range(),
            painter: Painter::of(shape, source),
            step,
            steps: order.steps,
            order: Arc::clone(order),
            working,
        };
        Ok(Moment { picture, shapes: self.count, progress: Some(progress) })
    }
}

#[cfg(test)]
mod tests;
