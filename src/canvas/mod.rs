//! Paints shapes onto a frame buffer.

mod area;
pub(crate) mod ideal;
pub(crate) mod text;
mod thin;

use crate::color::Color;
use crate::geometry::Pixel;
use crate::halt::Halt;
use crate::picture::Picture;
use crate::raster::Observer;
use crate::shape::{Shape, Sheet, Stopped, Surface};

/// The surface that paints. As a `Surface` it may hold shapes back, to paint many at once.
#[derive(Clone)]
pub(crate) struct Canvas {}

impl Canvas {
    /// A canvas that waits for `Surface::open`.
    pub fn new(_halt: Halt) -> Self {
        todo!()
    }

    pub fn sheet(&self) -> Sheet {
        todo!()
    }

    /// Paints a shape now, and reports each run of pixels painted as (y, first x, last x) in the
    /// script's coordinates. An opaque shape may report a pixel more than once.
    pub fn paint_watched(
        &mut self,
        _shape: &Shape,
        _watcher: &mut dyn FnMut(i64, i64, i64),
    ) -> Result<(), Stopped> {
        todo!()
    }

    /// Paints a shape now by the textbook's loops, reporting every step, on the canvas or off it.
    pub fn paint_observed(
        &mut self,
        _shape: &Shape,
        _observer: &mut dyn Observer,
    ) -> Result<(), Stopped> {
        todo!()
    }

    /// The picture with every shape so far.
    pub fn picture(&mut self) -> Result<&Picture, Stopped> {
        todo!()
    }

    /// The picture, after `Surface::finish`.
    pub fn into_picture(self) -> Picture {
        todo!()
    }
}

impl Surface for Canvas {
    fn open(&mut self, _sheet: Sheet) -> Result<(), Stopped> {
        todo!()
    }
    fn draw(&mut self, _shape: Shape) -> Result<(), Stopped> {
        todo!()
    }
    fn read(&mut self, _at: Pixel) -> Result<Option<Color>, Stopped> {
        todo!()
    }
    fn finish(&mut self) -> Result<bool, Stopped> {
        todo!()
    }
}

/// The name of the algorithm that really draws a shape.
pub(crate) fn algorithm_name(_shape: &Shape) -> &'static str {
    todo!()
}

/// What rules out the method that the script named, such as "a width above 1".
pub(crate) fn overruled_by(_shape: &Shape) -> Option<&'static str> {
    todo!()
}
