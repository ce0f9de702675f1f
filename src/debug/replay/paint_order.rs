//! The order in which one shape's pixels appear.

use super::id_buffer::IdBuffer;
use crate::base::picture::Picture;
use crate::raster::{Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{Antialias, Shape, Stopped};

/// An algorithm is followed for this many steps, and for `STEPS_PER_PIXEL` more with each pixel
/// that it reveals. That is all of any shape but one that lies mostly off the canvas or on itself.
const FREE_STEPS: u32 = 1_000_000;
const STEPS_PER_PIXEL: u32 = 16;
/// Marks, while measuring, the pixels that are really painted. Step numbers stay below it.
const PAINTED: u32 = 1 << 31;

/// For each pixel, the step of a shape at which it appears. Steps count from 1.
#[derive(Debug)]
pub(crate) struct PaintOrder {
    /// 0 for the pixels that the shape leaves alone.
    pub appears: IdBuffer,
    /// At least 1.
    pub steps: u32,
    /// How many of the first steps are the algorithm's own. The others stand for the runs of
    /// pixels of an algorithm that was too long to follow, or for a shape that reports no steps.
    pub traced: u32,
}

impl PaintOrder {
    /// Paints a shape, having followed its algorithm on a copy of the canvas.
    pub(crate) fn paint(canvas: &mut Canvas, shape: &Shape) -> Result<Self, Stopped> {
        let mut follower = Follower {
            appears: IdBuffer::new(&canvas.spec())?,
            spread: i64::from(shape.style.antialias == Antialias::Soft),
            steps: 0,
            allowed: FREE_STEPS,
            last_revealing: 1,
        };
        observe(&mut canvas.clone(), shape, &mut follower)?;
        let cut_short = follower.is_done();
        let traced = if cut_short { follower.last_revealing } else { follower.steps };

        // The algorithm also plots pixels that a clip or a dash then hides.
        let (mut appears, mut steps) = (follower.appears, traced.max(1));
        canvas.paint_reporting_spans(shape, &mut |y, first, last| {
            let run = appears.run(y, first, last);
            steps += u32::from(cut_short && run.contains(&0));
            for step in run {
                *step = PAINTED | if *step == 0 { steps } else { *step };
            }
        })?;
        for step in appears.entries.iter_mut().filter(|step| **step != 0) {
            *step = step.saturating_sub(PAINTED);
        }
        Ok(Self { appears, steps, traced })
    }

    /// The picture after `step` steps, given those before and after the whole shape.
    pub(crate) fn picture_at(&self, step: u32, before: &Picture, after: &Picture) -> Picture {
        let pixels = self.appears.entries.iter().zip(before.pixels().iter().zip(after.pixels()));
        let pixels = pixels.map(|(&appears, (&old, &new))| if appears <= step { new } else { old });
        Picture::from_pixels(before.width(), before.height(), pixels.collect())
    }
}

/// Paints a shape under an observer, which may stop it early.
pub(crate) fn observe(
    canvas: &mut Canvas,
    shape: &Shape,
    observer: &mut dyn Observer,
) -> Result<(), Stopped> {
    match canvas.paint_observed(shape, observer) {
        Err(Stopped::EarlyExit) => Ok(()),
        result => result,
    }
}

struct Follower {
    appears: IdBuffer,
    /// How far the brush reaches beyond a plotted pixel.
    spread: i64,
    steps: u32,
    allowed: u32,
    last_revealing: u32,
}

impl Observer for Follower {
    fn begin(&mut self, _run: &Run<'_>) {}

    fn step(&mut self, _step: &Step<'_>) {
        self.steps += 1;
    }

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        for y in y - self.spread..=y + self.spread {
            let run = self.appears.run(y, first - self.spread, last + self.spread);
            for appears in run.iter_mut().filter(|appears| **appears == 0) {
                self.last_revealing = self.steps.max(1);
                *appears = self.last_revealing;
                self.allowed = (self.allowed + STEPS_PER_PIXEL).min(PAINTED / 2);
            }
        }
    }

    fn is_done(&self) -> bool {
        self.steps > self.allowed
    }
}
