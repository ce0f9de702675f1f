//! Paints shapes onto a frame buffer.

mod area;
mod batch;
mod fractals;
pub(crate) mod ideal;
mod names;
mod paint;
mod pen;
mod region;
mod scratch;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod thin;

use crate::color::Color;
use crate::geometry::{Pixel, Window};
use crate::halt::Halt;
use crate::picture::Picture;
use crate::raster::{Cell, Observer, Sink, begin, step};
use crate::shape::{Figure, Shape, Sheet, Stopped, Surface};
use crate::{pages, parallel};
use batch::{Batch, Plain};
use paint::{Audience, Band, Painter};
use scratch::Scratch;

pub(crate) use names::{algorithm_name, overruled_by};

/// The surface that paints. As a `Surface` it may hold shapes back, to paint many at once.
#[derive(Clone)]
pub(crate) struct Canvas {
    sheet: Sheet,
    picture: Picture,
    batch: Batch,
    scratch: Scratch,
    /// Whether any shape but `clear` has painted a pixel.
    reached: bool,
    halt: Halt,
}

impl Canvas {
    /// A canvas that waits for `Surface::open`.
    pub fn new(halt: Halt) -> Self {
        Self {
            sheet: Sheet::default(),
            picture: Picture::from_pixels(0, 0, Vec::new()),
            batch: Batch::default(),
            scratch: Scratch::default(),
            reached: false,
            halt,
        }
    }

    pub fn sheet(&self) -> Sheet {
        self.sheet
    }

    /// Paints a shape now, and reports each run of pixels painted as (y, first x, last x) in the
    /// script's coordinates. An opaque shape may report a pixel more than once.
    pub fn paint_watched(
        &mut self,
        shape: &Shape,
        watcher: &mut dyn FnMut(i64, i64, i64),
    ) -> Result<(), Stopped> {
        self.paint(shape, Audience::Watcher(watcher))
    }

    /// Paints a shape now by the textbook's loops, reporting every step, on the canvas or off it.
    /// Gives `Stopped::Satisfied` if the observer ends up satisfied.
    pub fn paint_observed(
        &mut self,
        shape: &Shape,
        observer: &mut dyn Observer,
    ) -> Result<(), Stopped> {
        self.paint(shape, Audience::Observer(observer))?;
        if observer.is_satisfied() { Err(Stopped::Satisfied) } else { Ok(()) }
    }

    /// The picture with every shape so far.
    pub fn picture(&mut self) -> Result<&Picture, Stopped> {
        self.flush()?;
        Ok(&self.picture)
    }

    /// The picture, after `Surface::finish`.
    pub fn into_picture(self) -> Picture {
        self.picture
    }

    #[inline]
    fn flush(&mut self) -> Result<(), Stopped> {
        if self.batch.is_empty() {
            return Ok(());
        }
        self.batch.paint(&self.sheet, self.picture.pixels_mut(), &mut self.scratch.mask, &self.halt)
    }

    fn paint(&mut self, shape: &Shape, audience: Audience<'_>) -> Result<(), Stopped> {
        self.flush()?;
        let sheet = &self.sheet;
        let repeats = self.scratch.repeats_for(shape, sheet.window())?;
        let band = Band::whole(sheet, self.picture.pixels_mut());
        let mut painter = Painter::new(band, shape, repeats, audience.shortened(), &self.halt);
        let is_hidden = painter.window().is_empty() && painter.observer().is_none();
        match &shape.figure {
            _ if is_hidden => {}
            Figure::Clear => clear(sheet.window(), &mut painter),
            Figure::Fill(fill) => region::draw(shape, fill, &mut painter)?,
            Figure::Text { .. } => text::draw(shape, sheet, &mut painter),
            _ if shape.style.draws_areas() => area::draw(shape, &mut painter),
            _ => thin::draw(shape, &mut painter),
        }
        self.reached |= painter.finish() && !matches!(shape.figure, Figure::Clear);
        if self.halt.is_set() { Err(Stopped::Halted(shape.span)) } else { Ok(()) }
    }
}

impl Surface for Canvas {
    fn open(&mut self, sheet: Sheet) -> Result<(), Stopped> {
        // Most of the cost is the system's, in handing over each page as it is first touched.
        let mut pixels = paint::zeroed(sheet.width as usize * sheet.height as usize)?;
        pages::will_fill(&mut pixels);
        let threads = if pixels.len() > 1 << 20 { parallel::cores() } else { 1 };
        parallel::share_out(pixels.chunks_mut(1 << 19), threads, |part| {
            part.fill(sheet.background);
            Ok(())
        })?;
        let picture = Picture::from_pixels(sheet.width, sheet.height, pixels);
        *self = Self { sheet, picture, ..Self::new(self.halt.clone()) };
        Ok(())
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        // A batch does not keep track of whether it paints anything, so it waits until that is known.
        let Some(plain) = Plain::of(&shape).filter(|_| self.reached) else {
            return self.paint(&shape, Audience::Nobody);
        };
        let window = self.sheet.window().intersection(shape.style.clip.window());
        if !self.batch.has_room(window) {
            self.flush()?;
        }
        let canvas = &mut Band::whole(&self.sheet, self.picture.pixels_mut());
        self.batch.add(plain, shape.span, window, canvas);
        Ok(())
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.flush()?;
        if !self.sheet.window().contains(at) {
            return Ok(None);
        }
        let (column, row) = self.sheet.cell_of(at);
        Ok(self.picture.get(column as u32, row as u32))
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.flush()?;
        Ok(self.reached)
    }
}

fn clear(Window { min, max }: Window, sink: &mut Painter<'_>) {
    begin!(sink, "clear", [], ["y", "spans"]);
    for y in min.y..=max.y {
        if sink.halted() {
            return;
        }
        step!(sink, [y, Cell::Spans(&[(min.x, max.x)])], None, None);
        sink.span(y, min.x, max.x);
    }
}
