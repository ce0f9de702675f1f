//! One frame of a drawing, with its background and the ties of its lines.

use std::collections::BTreeSet;

use super::optional::{OptionalPixels, has_transparent_outline};
use super::ties::{MAX_CHAIN, Ties};
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::picture::Picture;
use crate::debug::replay::{Replay, ReplayError};
use crate::raster::{Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, ColorSource, Geometry, Shape, Stopped};

/// A frame's picture, and what is known of how it was made.
pub(super) struct FrameView<'a> {
    pub picture: &'a Picture,
    /// The coordinates in which the picture's pixels are named.
    pub spec: CanvasSpec,
    pub source: FrameSource<'a>,
}

/// What made a frame.
pub(super) enum FrameSource<'a> {
    Script(Replay),
    /// A list of these pixels, drawn in black and in this order.
    List(&'a [Pixel]),
    /// A picture file, with its background colour if the file states one.
    File(Option<Color>),
}

impl FrameView<'_> {
    /// Returns the column and row of a pixel on the canvas.
    pub fn cell_of(&self, pixel: Pixel) -> (u32, u32) {
        let (column, row) = self.spec.cell_of(pixel);
        (column as u32, row as u32)
    }

    /// Returns the frame's background colour, unless it is from a file that does not state one.
    pub fn background(&self) -> Result<Option<Color>, ReplayError> {
        match &self.source {
            FrameSource::Script(replay) => background(replay).map(Some),
            FrameSource::List(_) => Ok(Some(self.spec.background)),
            FrameSource::File(background) => Ok(*background),
        }
    }

    /// Returns the ties of the frame's lines. It may return none if no pixel of theirs `matters`.
    pub fn ties(
        &self,
        background: Color,
        matters: &dyn Fn(Pixel) -> bool,
    ) -> Result<Ties, ReplayError> {
        let window = self.spec.window();
        let mut ties = match &self.source {
            FrameSource::List(pixels) => return Ok(Ties::of_points(window, pixels, Color::BLACK)),
            FrameSource::Script(replay) => find_ties(replay, window)?,
            FrameSource::File(_) => Ties::new(window),
        };
        let rows = (0..).zip(self.picture.rows());
        let foreground = rows.flat_map(|(row, colors)| {
            let foreground =
                (0..).zip(colors).filter(|&(_, &color)| color.looks_different(background));
            foreground.map(move |(column, &color)| (self.spec.pixel_at(column, row), color))
        });
        let (pixels, colors): (Vec<_>, Vec<_>) = foreground.take(MAX_CHAIN + 1).unzip();
        let color = colors.first().copied().unwrap_or(Color::BLACK);
        if !ties.has_line_statements() && ties.use_single_line(&pixels, color) {
            return Ok(ties);
        }
        let replay = match &self.source {
            FrameSource::Script(replay) if ties.pixels().any(matters) => replay,
            _ => return Ok(Ties::new(window)),
        };
        let mut index = 0;
        replay.run(&mut |canvas, shape| {
            index += 1;
            paint_with_ties(canvas, index - 1, &shape, &mut ties, &mut |_, _, _| {})
        })?;
        Ok(ties)
    }

    /// Returns the frame's optional pixels, if it is a script's and has any.
    pub fn optional_pixels(&self) -> Result<Option<OptionalPixels>, ReplayError> {
        let FrameSource::Script(replay) = &self.source else { return Ok(None) };
        let mut has_any = false;
        replay.shapes(&mut |_, shape| {
            has_any = has_transparent_outline(shape);
            !has_any
        })?;
        if !has_any {
            return Ok(None);
        }
        let mut shapes = Vec::new();
        replay.shapes(&mut |_, shape| {
            shapes.push(shape.clone());
            true
        })?;
        Ok(Some(OptionalPixels::of(&shapes, self.spec, &replay.cancel)?))
    }

    /// Returns those of some pixels off the canvas that the frame would not draw on a larger
    /// canvas.
    pub fn not_drawn(&self, mut pixels: BTreeSet<Pixel>) -> Result<BTreeSet<Pixel>, ReplayError> {
        let bounds = pixels.iter().map(|&pixel| PixelRect::at(pixel)).reduce(PixelRect::union);
        match (&self.source, bounds) {
            (FrameSource::Script(replay), Some(bounds)) => {
                let mut unplotted =
                    UnplottedPixels(pixels.iter().map(|pixel| (pixel.y, pixel.x)).collect());
                replay.run(&mut |canvas, shape| canvas.paint_observed(&shape, &mut unplotted))?;
                let ties: BTreeSet<_> = find_ties(replay, bounds)?.pixels().collect();
                pixels.retain(|pixel| {
                    unplotted.0.contains(&(pixel.y, pixel.x)) && !ties.contains(pixel)
                });
            }
            (FrameSource::List(listed), _) => {
                listed.iter().for_each(|pixel| _ = pixels.remove(pixel))
            }
            _ => {}
        }
        Ok(pixels)
    }
}

/// Returns the canvas's background, or the colour to which a frame last clears all of it.
pub(crate) fn background(replay: &Replay) -> Result<Color, ReplayError> {
    let mut cleared = None;
    let spec = replay.shapes(&mut |spec, shape| {
        let covers_all = || shape.style.clip.window().intersection(spec.window()) == spec.window();
        if matches!(shape.geometry, Geometry::Clear) && covers_all() {
            cleared = shape.color.as_ref().and_then(ColorSource::color).or(cleared);
        }
        true
    })?;
    Ok(cleared.unwrap_or(spec.background))
}

/// Makes the first pass of `Ties` over a frame's shapes.
fn find_ties(replay: &Replay, window: PixelRect) -> Result<Ties, ReplayError> {
    let mut ties = Ties::new(window);
    let mut index = 0;
    replay.shapes(&mut |_, shape| {
        ties.add_shape(index, shape);
        index += 1;
        true
    })?;
    ties.end_chain();
    Ok(ties)
}

/// Paints a shape, and reports each run of its pixels to both `ties` and `on_run`.
pub(crate) fn paint_with_ties(
    canvas: &mut Canvas,
    index: u64,
    shape: &Shape,
    ties: &mut Ties,
    on_run: &mut dyn FnMut(i64, i64, i64),
) -> Result<(), Stopped> {
    let mut touched = Vec::new();
    canvas.paint_reporting_spans(shape, &mut |y, first, last| {
        touched.extend(ties.pixels_in(y, first, last));
        on_run(y, first, last);
    })?;
    ties.record_fill(index, shape);
    let spec = canvas.spec();
    let picture = canvas.picture()?;
    let forced = ties.forced_pixels(shape);
    for pixel in touched {
        let (column, row) = spec.cell_of(pixel);
        ties.record_paint(
            index,
            pixel,
            picture.get(column as u32, row as u32).unwrap_or(spec.background),
            forced.contains(&pixel),
        );
    }
    Ok(())
}

/// An observer that holds the pixels, by y and then x, that no algorithm has plotted yet.
struct UnplottedPixels(BTreeSet<(i64, i64)>);

impl Observer for UnplottedPixels {
    fn begin(&mut self, _: &Run<'_>) {}

    fn step(&mut self, _: &Step<'_>) {}

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        while let Some(&plotted) = self.0.range((y, first)..=(y, last)).next() {
            self.0.remove(&plotted);
        }
    }

    fn is_done(&self) -> bool {
        self.0.is_empty()
    }
}
