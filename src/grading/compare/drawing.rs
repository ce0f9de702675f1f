//! One side of a comparison: a picture, and what is known of how it was made.

use std::collections::BTreeSet;

use super::ties::{LONGEST_STROKE, Ties};
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::picture::Picture;
use crate::debug::replay::{Replay, ReplayError};
use crate::raster::{Observer, Run, Step};
use crate::render::Canvas;
use crate::render::shape::{CanvasSpec, Geometry, Ink, Shape, Stopped};

pub(crate) struct Drawing<'a> {
    pub picture: &'a Picture,
    /// Gives the pixels their names.
    pub spec: CanvasSpec,
    pub making: Making<'a>,
}

pub(crate) enum Making<'a> {
    Script(Replay),
    /// These pixels, in black and in this order.
    List(&'a [Pixel]),
    /// With its background, if it says.
    File(Option<Color>),
}

impl Drawing<'_> {
    /// The column and row of a pixel on the canvas.
    pub fn place_of(&self, pixel: Pixel) -> (u32, u32) {
        let (column, row) = self.spec.cell_of(pixel);
        (column as u32, row as u32)
    }

    pub(super) fn background(&self) -> Result<Option<Color>, ReplayError> {
        match &self.making {
            Making::Script(replay) => background(replay).map(Some),
            Making::List(_) => Ok(Some(self.spec.background)),
            Making::File(background) => Ok(*background),
        }
    }

    /// The ties of its lines, or none if no pixel of theirs `matters`.
    pub(super) fn ties(
        &self,
        background: Color,
        matters: &dyn Fn(Pixel) -> bool,
    ) -> Result<Ties, ReplayError> {
        let window = self.spec.window();
        let mut ties = match &self.making {
            Making::List(pixels) => return Ok(Ties::of_points(window, pixels, Color::BLACK)),
            Making::Script(replay) => find_ties(replay, window)?,
            Making::File(_) => Ties::new(window),
        };
        let rows = (0..).zip(self.picture.rows());
        let ink = rows.flat_map(|(row, colors)| {
            let ink = (0..).zip(colors).filter(|&(_, &color)| color.looks_different(background));
            ink.map(move |(column, &color)| (self.spec.pixel_at(column, row), color))
        });
        let (pixels, colors): (Vec<_>, Vec<_>) = ink.take(LONGEST_STROKE + 1).unzip();
        let color = colors.first().copied().unwrap_or(Color::BLACK);
        if !ties.are_stated() && ties.or_one_line(&pixels, color) {
            return Ok(ties);
        }
        let (Making::Script(replay), true) = (&self.making, ties.pixels().any(matters)) else {
            return Ok(Ties::new(window));
        };
        let mut index = 0;
        replay.run(&mut |canvas, shape| {
            index += 1;
            paint_with_ties(canvas, index - 1, &shape, &mut ties, &mut |_, _, _| {})
        })?;
        Ok(ties)
    }

    /// Of some pixels off the canvas, those that it would not have there on a larger canvas.
    pub fn lacks(&self, mut pixels: BTreeSet<Pixel>) -> Result<BTreeSet<Pixel>, ReplayError> {
        let bounds = pixels.iter().map(|&pixel| PixelRect::at(pixel)).reduce(PixelRect::union);
        match (&self.making, bounds) {
            (Making::Script(replay), Some(bounds)) => {
                let mut unsent = Unsent(pixels.iter().map(|pixel| (pixel.y, pixel.x)).collect());
                replay.run(&mut |canvas, shape| canvas.paint_observed(&shape, &mut unsent))?;
                let ties: BTreeSet<_> = find_ties(replay, bounds)?.pixels().collect();
                pixels.retain(|pixel| {
                    unsent.0.contains(&(pixel.y, pixel.x)) && !ties.contains(pixel)
                });
            }
            (Making::List(listed), _) => listed.iter().for_each(|pixel| _ = pixels.remove(pixel)),
            _ => {}
        }
        Ok(pixels)
    }
}

/// The canvas's background, or the colour to which a frame last clears all of it.
pub(crate) fn background(replay: &Replay) -> Result<Color, ReplayError> {
    let mut cleared = None;
    let spec = replay.shapes(&mut |spec, shape| {
        let covers_all = || shape.style.clip.window().intersection(spec.window()) == spec.window();
        if matches!(shape.geometry, Geometry::Clear) && covers_all() {
            cleared = shape.color.as_ref().and_then(Ink::color).or(cleared);
        }
        true
    })?;
    Ok(cleared.unwrap_or(spec.background))
}

fn find_ties(replay: &Replay, window: PixelRect) -> Result<Ties, ReplayError> {
    let (mut ties, mut index) = (Ties::new(window), 0);
    replay.shapes(&mut |_, shape| {
        ties.find(index, shape);
        index += 1;
        true
    })?;
    ties.end_stroke();
    Ok(ties)
}

/// Paints a shape, and tells both `ties` and `watcher` of each run of pixels.
pub(crate) fn paint_with_ties(
    canvas: &mut Canvas,
    index: u64,
    shape: &Shape,
    ties: &mut Ties,
    watcher: &mut dyn FnMut(i64, i64, i64),
) -> Result<(), Stopped> {
    let mut touched = Vec::new();
    canvas.paint_watched(shape, &mut |y, first, last| {
        touched.extend(ties.pixels_in(y, first, last));
        watcher(y, first, last);
    })?;
    ties.filled(index, shape);
    let (spec, picture) = (canvas.spec(), canvas.picture()?);
    let crossed = ties.crossed(shape);
    for pixel in touched {
        let (column, row) = spec.cell_of(pixel);
        ties.painted(
            index,
            pixel,
            picture.get(column as u32, row as u32).unwrap_or(spec.background),
            crossed.contains(&pixel),
        );
    }
    Ok(())
}

/// Pixels, by y and then x, that no algorithm has sent yet.
struct Unsent(BTreeSet<(i64, i64)>);

impl Observer for Unsent {
    fn begin(&mut self, _: &Run<'_>) {}

    fn step(&mut self, _: &Step<'_>) {}

    fn plotted(&mut self, y: i64, first: i64, last: i64) {
        while let Some(&sent) = self.0.range((y, first)..=(y, last)).next() {
            self.0.remove(&sent);
        }
    }

    fn is_done(&self) -> bool {
        self.0.is_empty()
    }
}
