//! The frame buffer, which takes a script's shapes.

use super::batch::{Batch, Primitive};
use super::paint::{self, Band, Listener, Scratch};
use super::rasterizer;
use super::shape::{CanvasSpec, Geometry, Shape, Stopped, Style, Surface};
use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect, Transform};
use crate::base::picture::Picture;
use crate::base::span::Span;
use crate::base::{parallel, prefault};
use crate::raster::{Note, Observer};

/// The `Surface` that paints shapes into a picture. It may queue them, to paint many at once.
#[derive(Clone)]
pub(crate) struct Canvas {
    spec: CanvasSpec,
    pub(super) picture: Picture,
    batch: Batch,
    scratch: Scratch,
    /// Whether any shape but `clear` has painted a pixel.
    has_painted: bool,
    pub(super) cancel: CancelToken,
}

impl Canvas {
    /// Creates an empty canvas, which gets its size from `Surface::open`.
    pub fn new(cancel: CancelToken) -> Self {
        Self {
            spec: CanvasSpec::default(),
            picture: Picture::from_pixels(0, 0, Vec::new()),
            batch: Batch::default(),
            scratch: Scratch::default(),
            has_painted: false,
            cancel,
        }
    }

    /// Returns a copy of the canvas that polls another `CancelToken`.
    pub fn clone_with_token(&self, cancel: &CancelToken) -> Self {
        Self { cancel: cancel.clone(), ..self.clone() }
    }

    pub fn spec(&self) -> CanvasSpec {
        self.spec
    }

    /// Returns a rectangle that holds every pixel that a shape paints.
    pub fn bounds_of(&self, shape: &Shape) -> PixelRect {
        rasterizer::bounds(shape, &self.spec).unwrap_or(self.spec.window())
    }

    /// Paints a shape now, and reports each painted span as (y, first x, last x) in the script's
    /// coordinates. An opaque shape may report a pixel more than once.
    pub fn paint_reporting_spans(
        &mut self,
        shape: &Shape,
        on_span: &mut dyn FnMut(i64, i64, i64),
    ) -> Result<(), Stopped> {
        self.paint(shape, Listener::Spans(&mut |y, first, last, _| on_span(y, first, last)))
    }

    /// As `paint_reporting_spans`, and also reports the name of the algorithm that drew each span.
    pub fn paint_reporting_algorithms(
        &mut self,
        shape: &Shape,
        on_span: &mut dyn FnMut(i64, i64, i64, &'static str),
    ) -> Result<(), Stopped> {
        let rasterizer = rasterizer::Rasterizer::of(shape);
        let name = rasterizer.name(shape);
        let mut report = |y, first, last, part| {
            on_span(y, first, last, rasterizer.name_of_part(part).unwrap_or(name));
        };
        self.paint(shape, Listener::Spans(&mut report))
    }

    /// Paints a shape now by the reference algorithm, and reports every step, on the canvas or off
    /// it. Returns `Stopped::EarlyExit` if the observer wants no more.
    pub fn paint_observed(
        &mut self,
        shape: &Shape,
        observer: &mut dyn Observer,
    ) -> Result<(), Stopped> {
        if shape.style.transform != Transform::IDENTITY && shape.geometry != Geometry::Clear {
            observer.note(&Note::Transform(shape.style.transform, &shape.geometry.vertices()));
        }
        self.paint(shape, Listener::Observer(observer))?;
        if observer.is_done() { Err(Stopped::EarlyExit) } else { Ok(()) }
    }

    /// Paints any queued shapes, and returns the picture.
    pub fn picture(&mut self) -> Result<&Picture, Stopped> {
        self.flush()?;
        Ok(&self.picture)
    }

    /// Returns the picture without painting queued shapes. `paint_reporting_spans` queues none.
    pub fn unflushed_picture(&self) -> &Picture {
        &self.picture
    }

    /// Returns the picture for changing, without painting queued shapes.
    pub fn unflushed_picture_mut(&mut self) -> &mut Picture {
        &mut self.picture
    }

    /// Returns the finished picture. Call `Surface::finish` first.
    pub fn into_picture(self) -> Picture {
        self.picture
    }

    #[inline(always)]
    fn flush(&mut self) -> Result<(), Stopped> {
        if self.batch.is_empty() {
            return Ok(());
        }
        let pixels = self.picture.pixels_mut();
        self.has_painted |=
            self.batch.paint(&self.spec, pixels, &mut self.scratch, &self.cancel)?;
        Ok(())
    }

    /// Queues a shape in the batch, or paints it now if it reads the picture.
    fn enqueue(&mut self, shape: Shape) -> Result<(), Stopped> {
        let Some(bounds) = rasterizer::bounds(&shape, &self.spec) else {
            return self.paint(&shape, Listener::None);
        };
        if self.batch.ends_in_heavy_overdraw(&self.spec) {
            self.flush()?;
        }
        let window = self.spec.window().intersection(shape.style.clip.window());
        self.batch.add_shape(shape, bounds, window);
        if self.batch.is_full() { self.flush() } else { Ok(()) }
    }

    /// Tries to queue one pixel in the batch, and returns whether it did.
    #[inline(never)]
    fn enqueue_dot(&mut self, at: Pixel, color: Color, style: &Style, span: Span) -> bool {
        let window = self.spec.window().intersection(style.clip.window());
        let Some(dot) = Primitive::dot(at, color).filter(|_| self.batch.can_add(window)) else {
            return false;
        };
        let mut canvas = Band::whole(&self.spec, self.picture.pixels_mut());
        self.batch.add(dot, span, &mut canvas.clipped_to(window));
        true
    }

    #[inline]
    fn pixel_mut(&mut self, at: Pixel) -> Option<&mut Color> {
        let CanvasSpec { width, height, .. } = self.spec;
        let (column, row) = self.spec.cell_of(at);
        if !(0..width.into()).contains(&column) || !(0..height.into()).contains(&row) {
            return None;
        }
        self.picture.pixels_mut().get_mut(row as usize * width as usize + column as usize)
    }

    fn paint<'a>(&'a mut self, shape: &'a Shape, listener: Listener<'a>) -> Result<(), Stopped> {
        self.flush()?;
        let Self { spec, picture, scratch, cancel, .. } = self;
        let band = Band::whole(spec, picture.pixels_mut());
        self.has_painted |= rasterizer::paint(shape, spec, band, scratch, listener, cancel)?;
        Ok(())
    }
}

impl Surface for Canvas {
    fn open(&mut self, spec: CanvasSpec) -> Result<(), Stopped> {
        // Most of the cost is page faults, so large canvases are filled on every core.
        let mut pixels = paint::zeroed(spec.width as usize * spec.height as usize)?;
        prefault::will_fill(&mut pixels);
        let threads = if pixels.len() > 1 << 20 { parallel::cores() } else { 1 };
        parallel::try_for_each(pixels.chunks_mut(1 << 19), threads, |part| {
            part.fill(spec.background);
            Ok(())
        })?;
        let picture = Picture::from_pixels(spec.width, spec.height, pixels);
        *self = Self { spec, picture, ..Self::new(self.cancel.clone()) };
        Ok(())
    }

    fn draw(&mut self, shape: Shape) -> Result<(), Stopped> {
        let Some(primitive) = Primitive::of(&shape) else { return self.enqueue(shape) };
        if !self.has_painted {
            // Primitives do not keep track of whether they paint anything.
            return self.paint(&shape, Listener::None);
        }
        let window = self.spec.window().intersection(shape.style.clip.window());
        if !self.batch.can_add(window) {
            self.flush()?;
        }
        let mut canvas = Band::whole(&self.spec, self.picture.pixels_mut());
        self.batch.add(primitive, shape.span, &mut canvas.clipped_to(window));
        Ok(())
    }

    fn plot(&mut self, at: Pixel, color: Color, style: &Style, span: Span) -> bool {
        if !self.has_painted || !Primitive::supports(style, Some(color)) {
            return false;
        }
        if !self.batch.is_empty() {
            return self.enqueue_dot(at, color, style, span);
        }
        if style.clip.window().contains(at)
            && let Some(pixel) = self.pixel_mut(at)
        {
            paint::blend::paint_pixel(pixel, color);
        }
        true
    }

    fn read(&mut self, at: Pixel) -> Result<Option<Color>, Stopped> {
        self.flush()?;
        Ok(self.pixel_mut(at).copied())
    }

    fn finish(&mut self) -> Result<bool, Stopped> {
        self.flush()?;
        Ok(self.has_painted)
    }
}
