//! The order in which one shape's pixels appear.

use super::id_buffer::IdBuffer;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::picture::Picture;
use crate::raster::{Observer, Run, Step};
use crate::render::shape::{Antialias, CanvasSpec, Shape, Stopped};
use crate::render::{Canvas, algorithm_name};

/// An algorithm is traced for this many steps, and for `STEPS_PER_PIXEL` more with each new pixel.
/// That covers any shape but one that lies mostly off the canvas or mostly overlaps itself.
const BASE_STEP_LIMIT: u32 = 1_000_000;
const STEPS_PER_PIXEL: u32 = 16;
/// A temporary flag on the pixels that are really painted. Step numbers stay below it.
const PAINTED: u32 = 1 << 31;

/// For each pixel, the step of a shape at which it appears. Steps count from 1.
#[derive(Debug)]
pub(crate) struct PaintOrder {
    /// The step for each pixel, or 0 if the shape leaves it alone.
    pub step_at: IdBuffer,
    /// How many steps the shape has, which is at least 1.
    pub steps: u32,
    /// How many of the first steps are the algorithm's own. The others stand for the spans of
    /// pixels of an algorithm that was too long to follow, or for a shape that reports no steps.
    pub traced_steps: u32,
    /// The spans that another algorithm than the shape's first has drawn, such as its interior.
    other_spans: Vec<(PixelRect, &'static str)>,
    spec: CanvasSpec,
}

impl PaintOrder {
    /// Paints a shape, and returns the order of its pixels, which it finds on a copy of the canvas.
    pub(crate) fn paint(canvas: &mut Canvas, shape: &Shape) -> Result<Self, Stopped> {
        let mut recorder = OrderRecorder {
            step_at: IdBuffer::new(&canvas.spec())?,
            brush_radius: i64::from(shape.style.antialias == Antialias::Soft),
            steps: 0,
            step_limit: BASE_STEP_LIMIT,
            last_painting_step: 1,
        };
        observe(&mut canvas.clone(), shape, &mut recorder)?;
        let cut_short = recorder.is_done();
        let traced_steps = if cut_short { recorder.last_painting_step } else { recorder.steps };

        // The algorithm also plots pixels that a clip or a dash then hides.
        let mut step_at = recorder.step_at;
        let mut steps = traced_steps.max(1);
        let (first_algorithm, mut other_spans) = (algorithm_name(shape), Vec::new());
        canvas.paint_reporting_algorithms(shape, &mut |y, first, last, algorithm| {
            if algorithm != first_algorithm {
                let span = PixelRect { min: Pixel::new(first, y), max: Pixel::new(last, y) };
                other_spans.push((span, algorithm));
            }
            let span = step_at.run(y, first, last);
            if cut_short && span.contains(&0) {
                steps += 1;
            }
            for step in span {
                if *step == 0 {
                    *step = steps;
                }
                *step |= PAINTED;
            }
        })?;
        // Remove the flag. A pixel without it was hidden, and saturates to 0.
        for step in step_at.entries.iter_mut().filter(|step| **step != 0) {
            *step = step.saturating_sub(PAINTED);
        }
        Ok(Self { step_at, steps, traced_steps, other_spans, spec: canvas.spec() })
    }

    /// Returns the algorithm that paints a column and row, unless that is the shape's first.
    pub(crate) fn other_algorithm_at(&self, column: u32, row: u32) -> Option<&'static str> {
        let pixel = self.spec.pixel_at(column.into(), row.into());
        self.other_spans.iter().rfind(|(span, _)| span.contains(pixel)).map(|&(_, name)| name)
    }

    /// Returns the picture after `step` steps, given the pictures before and after the whole shape.
    pub(crate) fn picture_at(&self, step: u32, before: &Picture, after: &Picture) -> Picture {
        let pixels = self.step_at.entries.iter().zip(before.pixels().iter().zip(after.pixels()));
        let pixels = pixels.map(|(&step_at, (&old, &new))| if step_at <= step { new } else { old });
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

/// An observer that records the step at which each pixel is first plotted.
struct OrderRecorder {
    step_at: IdBuffer,
    /// How far the brush extends beyond a plotted pixel.
    brush_radius: i64,
    steps: u32,
    step_limit: u32,
    last_painting_step: u32,
}

impl Observer for OrderRecorder {
    fn begin(&mut self, _run: &Run<'_>) {}

    fn step(&mut self, _step: &Step<'_>) {
        self.steps += 1;
    }

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        for y in y - self.brush_radius..=y + self.brush_radius {
            let span = self.step_at.run(y, first - self.brush_radius, last + self.brush_radius);
            for step_at in span.iter_mut().filter(|step_at| **step_at == 0) {
                self.last_painting_step = self.steps.max(1);
                *step_at = self.last_painting_step;
                self.step_limit = (self.step_limit + STEPS_PER_PIXEL).min(PAINTED / 2);
            }
        }
    }

    fn is_done(&self) -> bool {
        self.steps > self.step_limit
    }
}
