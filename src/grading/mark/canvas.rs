//! The canvas on which each case is painted.

use std::ops::Range;

use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::Pixel;
use crate::base::picture::Picture;
use crate::grading::compare::frame::paint_with_ties;
use crate::grading::compare::ties::Ties;
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Shape, Stopped, Surface};

/// The pixels that differ from the background as a case begins, as runs in reading order.
#[derive(Default)]
pub(super) struct InitialPixels(Vec<(Range<u32>, Color)>);

impl InitialPixels {
    pub fn of(picture: &Picture, background: Color) -> Self {
        let mut end = 0;
        let runs = picture.pixels().chunk_by(Color::eq).map(|run| {
            end += run.len() as u32;
            (end - run.len() as u32..end, run[0])
        });
        Self(runs.filter(|&(_, color)| color != background).collect())
    }

    /// Returns the colour that a pixel has as the case begins.
    pub fn color(&self, spec: &CanvasSpec, pixel: Pixel) -> Color {
        self.color_at(index_of(spec, pixel) as u32).unwrap_or(spec.background)
    }

    /// Returns the first pixel, the last pixel and the colour of each run within a row.
    pub fn spans(&self, spec: &CanvasSpec) -> Vec<(Pixel, Pixel, Color)> {
        let mut spans = Vec::new();
        for (run, color) in &self.0 {
            let mut start = run.start;
            while start < run.end {
                let end = run.end.min((start + 1).next_multiple_of(spec.width));
                spans.push((pixel_at(spec, start), pixel_at(spec, end - 1), *color));
                start = end;
            }
        }
        spans
    }

    fn color_at(&self, index: u32) -> Option<Color> {
        let (run, color) = self.0.get(self.0.partition_point(|(run, _)| run.end <= index))?;
        run.contains(&index).then_some(*color)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

/// A canvas that records which shape painted each pixel. Resetting it for the next case costs only
/// as much as was painted.
pub(super) struct CaseCanvas {
    canvas: Canvas,
    /// For each pixel in reading order, 1 more than the index of the last shape to paint it, or 0.
    painters: Vec<u32>,
    /// The indices of the pixels that this case has painted, in the order of their first painting.
    order: Vec<u32>,
    /// The runs of pixels that were coloured by `reset` or `set`, and not by a shape.
    preset_runs: Vec<Range<u32>>,
    shape_count: u32,
    /// An opaque colour that counts as paint only where it changes a pixel.
    pub invisible_color: Option<Color>,
    /// Whether a shape of this case may have left no mark, such as one in `mode xor`.
    may_have_invisible_paint: bool,
    /// The pixels that `forget_invisible_paint` has found.
    pub invisible: Vec<Pixel>,
}

impl CaseCanvas {
    pub fn new(cancel: &CancelToken) -> Self {
        Self {
            canvas: Canvas::new(cancel.clone()),
            painters: Vec::new(),
            order: Vec::new(),
            preset_runs: Vec::new(),
            shape_count: 0,
            invisible_color: None,
            may_have_invisible_paint: false,
            invisible: Vec::new(),
        }
    }

    /// Prepares the canvas for a case, by clearing it and then setting the initial pixels.
    pub fn reset(&mut self, spec: CanvasSpec, initial: &InitialPixels) -> Result<(), Stopped> {
        if self.painters.is_empty() || self.canvas.spec() != spec {
            let area = spec.width as usize * spec.height as usize;
            (self.painters, self.order, self.preset_runs) = Default::default();
            self.canvas.open(spec)?;
            self.painters = bytemuck::try_zeroed_vec(area).map_err(|()| Stopped::OutOfMemory)?;
        }
        let pixels = self.canvas.unflushed_picture_mut().pixels_mut();
        for index in self.order.drain(..) {
            pixels[index as usize] = spec.background;
            self.painters[index as usize] = 0;
        }
        let mut fill =
            |run: &Range<u32>, color| pixels[run.start as usize..run.end as usize].fill(color);
        self.preset_runs.drain(..).for_each(|run| fill(&run, spec.background));
        initial.0.iter().for_each(|(run, color)| fill(run, *color));
        self.preset_runs.extend(initial.0.iter().map(|(run, _)| run.clone()));
        self.shape_count = 0;
        self.may_have_invisible_paint = false;
        self.invisible.clear();
        Ok(())
    }

    /// Paints a shape, as the second pass of `ties`.
    pub fn paint(&mut self, shape: &Shape, ties: &mut Ties) -> Result<(), Stopped> {
        let is_visible = |color: Color| color.is_opaque() && Some(color) != self.invisible_color;
        self.may_have_invisible_paint |= !shape
            .solid_colors()
            .is_some_and(|colors| colors.into_iter().flatten().all(is_visible));
        let Self { canvas, painters, order, shape_count, .. } = self;
        let spec = canvas.spec();
        *shape_count = shape_count.saturating_add(1);
        paint_with_ties(canvas, (*shape_count - 1).into(), shape, ties, &mut |y, first, last| {
            let start = index_of(&spec, Pixel::new(first, y));
            for (index, painter) in
                (start..).zip(&mut painters[start..=start + (last - first) as usize])
            {
                if std::mem::replace(painter, *shape_count) == 0 {
                    order.push(index as u32);
                }
            }
        })
    }

    /// Counts as unpainted each pixel that ended as it began, if any paint could be invisible.
    pub fn forget_invisible_paint(&mut self, initial: &InitialPixels) {
        if !self.may_have_invisible_paint {
            return;
        }
        let spec = self.canvas.spec();
        let pixels = self.canvas.unflushed_picture_mut().pixels_mut();
        self.order.retain(|&index| {
            let before = initial.color_at(index).unwrap_or(spec.background);
            let is_changed = pixels[index as usize].looks_different(before);
            if !is_changed {
                // `reset` will not visit this pixel, which may differ in a way that cannot be seen.
                pixels[index as usize] = before;
                self.painters[index as usize] = 0;
                self.invisible.push(pixel_at(&spec, index));
            }
            is_changed
        });
    }

    /// Gives a pixel a colour, as if no shape had painted it.
    pub fn set(&mut self, pixel: Pixel, color: Color) {
        let index = index_of(&self.canvas.spec(), pixel);
        self.canvas.unflushed_picture_mut().pixels_mut()[index] = color;
        self.preset_runs.push(index as u32..index as u32 + 1);
    }

    pub fn draw(&mut self, shape: &Shape) -> Result<(), Stopped> {
        self.paint(shape, &mut Ties::new(self.canvas.spec().window()))
    }

    pub fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.canvas.read(at)
    }

    pub fn picture(&self) -> &Picture {
        self.canvas.unflushed_picture()
    }

    /// Returns the pixels that this case has painted, in the order of their first painting.
    pub fn painted(&self) -> impl ExactSizeIterator<Item = Pixel> + DoubleEndedIterator {
        let spec = self.canvas.spec();
        self.order.iter().map(move |&index| pixel_at(&spec, index))
    }

    /// Returns the index of the last shape to paint a pixel, which must be on the canvas.
    pub fn painter(&self, pixel: Pixel) -> Option<u64> {
        self.painters[index_of(&self.canvas.spec(), pixel)].checked_sub(1).map(u64::from)
    }

    pub fn color(&self, pixel: Pixel) -> Color {
        self.picture().pixels()[index_of(&self.canvas.spec(), pixel)]
    }
}

fn index_of(spec: &CanvasSpec, pixel: Pixel) -> usize {
    let (column, row) = spec.cell_of(pixel);
    (row * i64::from(spec.width) + column) as usize
}

fn pixel_at(spec: &CanvasSpec, index: u32) -> Pixel {
    spec.pixel_at((index % spec.width).into(), (index / spec.width).into())
}
