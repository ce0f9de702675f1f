//! Fills a curved one-pixel outline, as the polygon through its pixels.

use super::sinks::FillSink;
use crate::base::geometry::{Pixel, PixelRect};
use crate::raster::{Cell, Coverage, FillRule, Sink, begin, polygon, step};

/// With more vertices than this, the window is filled a part at a time, which bounds the memory.
const MAX_VERTICES: usize = 1 << 20;
/// Splitting a window of fewer rows would cull no more of a curve.
const MIN_ROWS: i64 = 16;

/// A sink that collects an outline's pixels, in order, as the vertices of a polygon. The polygon is
/// exact within the window, and may be simplified outside it.
pub(super) struct Vertices<'a> {
    pixels: Vec<Pixel>,
    window: PixelRect,
    sink: &'a dyn Sink,
}

impl Vertices<'_> {
    /// Returns to the start of the latest contour, and from there to that of the first. The way
    /// out to each contour and the way back cancel under either rule.
    pub fn close(&mut self, start: Pixel) {
        self.plot(start);
        self.plot(self.pixels[0]);
    }

    fn has_overflowed(&self) -> bool {
        self.pixels.len() > MAX_VERTICES && self.window.max.y - self.window.min.y > MIN_ROWS
    }
}

impl Sink for Vertices<'_> {
    fn window(&self) -> PixelRect {
        self.window
    }

    fn is_cancelled(&self) -> bool {
        self.has_overflowed() || self.sink.is_cancelled()
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, _: Coverage) {
        (first..=last).for_each(|x| self.plot(Pixel::new(x, y)));
    }

    fn plot(&mut self, pixel: Pixel) {
        match &mut self.pixels[..] {
            [.., before, latest] if before.y == pixel.y && latest.y == pixel.y => *latest = pixel,
            _ => self.pixels.push(pixel),
        }
    }
}

/// Fills the outline that `collect` sends, in the colour of the `fill` clause.
pub(super) fn fill(rule: FillRule, sink: &mut dyn Sink, collect: &dyn Fn(&mut Vertices<'_>)) {
    let mut windows = vec![sink.window()];
    let mut has_begun = false;
    let mut start = Pixel::default();
    while let Some(window) = windows.pop().filter(|_| !sink.is_cancelled()) {
        let mut vertices = Vertices { pixels: Vec::new(), window, sink };
        collect(&mut vertices);
        if vertices.has_overflowed() {
            let [first, second] = window.halves();
            windows.extend([second, first]);
        } else {
            let pixels = vertices.pixels;
            start = pixels.first().copied().unwrap_or(start);
            let (has_begun, sink) = (&mut has_begun, &mut FillSink(sink));
            polygon::fill(&pixels, rule, &mut SpanReporter { window, has_begun, sink });
        }
    }
    if !has_begun && !sink.is_cancelled() {
        begin!(sink, "scanline", [], polygon::SPAN_COLUMNS);
        step!(sink, [start.y, Cell::Spans(&[])]);
    }
}

/// Fills a polygon whose edges are single pixels of an outline. A trace shows only its spans, since
/// its edge table would be noise.
pub(super) fn fill_by_spans(vertices: &[Pixel], sink: &mut impl Sink) {
    if sink.observer().is_none() {
        return polygon::fill(vertices, FillRule::NonZero, sink);
    }
    let spans = &mut SpanReporter { window: sink.window(), has_begun: &mut false, sink };
    polygon::fill(vertices, FillRule::NonZero, spans);
}

/// A sink adapter that reports each span as a step.
struct SpanReporter<'a> {
    window: PixelRect,
    has_begun: &'a mut bool,
    sink: &'a mut dyn Sink,
}

impl Sink for SpanReporter<'_> {
    fn window(&self) -> PixelRect {
        self.window
    }

    fn is_cancelled(&self) -> bool {
        self.sink.is_cancelled()
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        if !std::mem::replace(self.has_begun, true) {
            begin!(self.sink, "scanline", [], polygon::SPAN_COLUMNS);
        }
        if !self.is_cancelled() {
            step!(self.sink, [y, Cell::Spans(&[(first, last)])]);
            self.sink.cover(y, first, last, coverage);
        }
    }
}
