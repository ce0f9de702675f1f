//! The blitter: the sink that clips, shades and blends one shape's spans, and paints each pixel
//! once.

mod band;
pub(super) mod blend;
mod compositor;
mod coverage_buffer;
mod gradient;
mod image_sampler;
mod mask;
mod scratch;
mod shader;
mod simd;
mod spans;

use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::memory;
use crate::base::simd::vectorised;
use crate::raster::{Coverage, CoveredSpan, Observer, Sink};
use crate::render::shape::{Clip, Geometry, Shape, Stopped};
use blend::FULL_COVERAGE;
use compositor::Compositor;
use coverage_buffer::{INTERIOR, LayerCoverages, OUTLINE};
use scratch::BufferedOverdraw;

pub(super) use band::Band;
pub(super) use image_sampler::{ImageSampler, placement};
pub(super) use mask::{Mask, runs_of, words_of};
pub(super) use scratch::{Overdraw, Scratch, get_or_try_insert};
pub(super) use shader::Shader;

/// The soft brush's weights in hundredths, by how many of x and y differ from the pixel's own.
const SOFT_BRUSH: [u16; 3] = [100, 67, 33];

/// The part of a shape that a span belongs to.
#[derive(Clone, Copy)]
pub(super) enum ShapePart {
    /// The outline, with the algorithm of this piece of it, if that was named.
    Outline(Option<&'static str>),
    Interior,
}

/// What is notified as a shape is painted.
pub(super) enum Listener<'a> {
    None,
    /// A callback for each painted span, as (y, first x, last x, part).
    Spans(&'a mut dyn FnMut(i64, i64, i64, ShapePart)),
    /// A trace's observer, which gets the algorithm's steps.
    Observer(&'a mut dyn Observer),
}

/// The sink that paints one shape into a band of the canvas.
pub(super) struct Blitter<'a> {
    target: Target<'a>,
    overdraw: BufferedOverdraw<'a>,
    /// Whether the shape has an outline colour and an interior colour, as 0 or 1.
    has_color: [u16; 2],
    /// Whether fully covered pixels can take the fast path: solid colours, a rectangular clip, no
    /// listener and no coverage buffer.
    has_fast_path: bool,
    /// Whether `cover_all` can paint its spans with no clipping or overdraw check.
    is_direct: bool,
    cancel: &'a CancelToken,
}

/// The pixels that a blitter writes to, with their clip and colours.
struct Target<'a> {
    band: Band<'a>,
    clip: &'a Clip,
    /// The bounding rectangle of the visible pixels.
    window: PixelRect,
    /// The solid colours of the outline and of the interior.
    colors: [Color; 2],
    /// Replaces `colors` for a shape that has a paint, is an image or is in `mode xor`.
    compositor: Option<Box<Compositor<'a>>>,
    listener: Listener<'a>,
    piece_algorithm: Option<&'static str>,
    has_painted: bool,
}

impl<'a> Blitter<'a> {
    pub fn new(
        band: Band<'a>,
        shape: &'a Shape,
        overdraw: BufferedOverdraw<'a>,
        listener: Listener<'a>,
        cancel: &'a CancelToken,
    ) -> Self {
        let clip = &shape.style.clip;
        let window = band.window().intersection(clip.window());
        let solid = shape.solid_colors();
        let colors = solid.unwrap_or_default().map(|color| color.unwrap_or(Color::TRANSPARENT));
        let compositor = solid.is_none().then(|| Compositor::new(shape, band.y_sign()));
        let has_outline = shape.color.is_some() || matches!(shape.geometry, Geometry::Image(_));
        let has_color = [has_outline, shape.fill.is_some()].map(u16::from);
        let is_simple = !clip.is_slanted() && matches!(listener, Listener::None);
        let is_direct = is_simple && matches!(overdraw, Overdraw::Allowed);
        let has_fast_path = is_simple
            && solid.is_some()
            && matches!(overdraw, Overdraw::Allowed | Overdraw::FirstWins(_));
        let target = Target {
            band,
            clip,
            window,
            colors,
            compositor,
            listener,
            piece_algorithm: None,
            has_painted: false,
        };
        Self { target, overdraw, has_color, has_fast_path, is_direct, cancel }
    }

    /// Returns the whole band, ignoring the clip.
    pub fn band(&mut self) -> &mut Band<'a> {
        &mut self.target.band
    }

    #[inline(always)]
    fn plot_solid(&mut self, pixel @ Pixel { x, y }: Pixel, color: Color) {
        if !self.target.window.contains(pixel) {
            return;
        }
        if let Overdraw::FirstWins(mask) = &mut self.overdraw
            && !mask.claim_pixel(x, y)
        {
            return;
        }
        self.target.has_painted = true;
        blend::paint_pixel(self.target.band.pixel(x, y), color);
    }

    /// The general case of `Sink::cover`, for when its fast path does not apply.
    #[inline(never)]
    fn cover_general(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        let target = &mut self.target;
        let layers = [
            u16::from(coverage.outline) * self.has_color[OUTLINE],
            u16::from(coverage.interior) * self.has_color[INTERIOR],
        ];
        if first > last || layers == [0, 0] {
            return;
        }
        if let Listener::Observer(observer) = &mut target.listener {
            observer.plotted(y, first, last);
        }
        if let Overdraw::Soft(buffer) = &mut self.overdraw {
            for (dy, spread) in [(-1, 1), (-1, 0), (0, 1), (0, 0), (1, 1), (1, 0)] {
                let weight = SOFT_BRUSH[(dy * dy + spread) as usize];
                if let Some((first, last)) = target.visible(y + dy, first - spread, last + spread) {
                    buffer.accumulate_max(y + dy, first, last, layers.map(|layer| layer * weight));
                }
            }
            return;
        }
        let Some((first, last)) = target.visible(y, first, last) else { return };
        let coverages = layers.map(|layer| layer * (FULL_COVERAGE / 255));
        match &mut self.overdraw {
            Overdraw::Allowed => target.paint(y, first, last, coverages),
            Overdraw::Replace => target.replace(y, first, last),
            Overdraw::FirstWins(mask) => {
                mask.claim(y, first, last, |first, last| target.paint(y, first, last, coverages));
            }
            Overdraw::LargestWins(buffer) | Overdraw::Soft(buffer) => {
                buffer.accumulate_max(y, first, last, coverages);
            }
        }
    }

    /// Paints any buffered coverage, and returns whether any pixel was painted.
    pub fn finish(self) -> bool {
        let Self { mut target, overdraw, .. } = self;
        // A buffer mixes all the pieces.
        target.piece_algorithm = None;
        match overdraw {
            Overdraw::Allowed | Overdraw::Replace => {}
            Overdraw::FirstWins(mask) => mask.clear(),
            Overdraw::LargestWins(buffer) => buffer.drain(|y, first, last, [outline, interior]| {
                target.paint(y, first, last, [outline, interior.saturating_sub(outline)]);
            }),
            Overdraw::Soft(buffer) => buffer.drain(|y, first, last, [outline, interior]| {
                let coverages = if outline >= interior { [outline, 0] } else { [0, interior] };
                target.paint(y, first, last, coverages);
            }),
        }
        target.has_painted
    }
}

impl Target<'_> {
    /// Clips a span, and returns the first and last x that remain.
    #[inline]
    fn visible(&self, y: i64, first: i64, last: i64) -> Option<(i64, i64)> {
        let PixelRect { min, max } = self.window;
        if y < min.y || y > max.y {
            return None;
        }
        let (left, right) = self.clip.row(y);
        let (first, last) = (first.max(left).max(min.x), last.min(right).min(max.x));
        (first <= last).then_some((first, last))
    }

    fn replace(&mut self, y: i64, first: i64, last: i64) {
        if let Listener::Spans(on_span) = &mut self.listener {
            on_span(y, first, last, ShapePart::Outline(None));
        }
        let pixels = self.band.span(y, first, last);
        match &self.compositor {
            Some(compositor) => compositor.replace(pixels, Pixel::new(first, y)),
            None => pixels.fill(self.colors[OUTLINE]),
        }
    }

    #[inline]
    fn paint(
        &mut self,
        y: i64,
        first: i64,
        last: i64,
        coverages @ [outline, interior]: LayerCoverages,
    ) {
        self.has_painted = true;
        let (pixels, start) = (self.band.span(y, first, last), Pixel::new(first, y));
        if let Listener::Spans(on_span) = &mut self.listener {
            let part = if outline >= interior {
                ShapePart::Outline(self.piece_algorithm)
            } else {
                ShapePart::Interior
            };
            let mut report = |first, last| on_span(y, first, last, part);
            match &mut self.compositor {
                // What shows through the gaps of a sprite or a hatch was painted by something else.
                Some(it) => it.for_each_visible_span(start, pixels.len(), coverages, &mut report),
                None => report(first, last),
            }
        }
        match &mut self.compositor {
            Some(compositor) => compositor.paint(pixels, start, coverages),
            None => blend::paint_covered(
                pixels,
                [(self.colors[OUTLINE], outline), (self.colors[INTERIOR], interior)],
            ),
        }
    }
}

impl Sink for Blitter<'_> {
    fn window(&self) -> PixelRect {
        // A pixel just out of sight still softens its visible neighbours.
        self.target.window.grown(i64::from(matches!(self.overdraw, Overdraw::Soft(_))))
    }

    #[inline]
    fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
            || matches!(&self.target.listener, Listener::Observer(it) if it.is_done())
    }

    #[inline]
    fn plot(&mut self, pixel: Pixel) {
        if self.has_fast_path && self.has_color[OUTLINE] > 0 {
            self.plot_solid(pixel, self.target.colors[OUTLINE]);
        } else {
            self.cover_general(pixel.y, pixel.x, pixel.x, Coverage::of_outline(255));
        }
    }

    #[inline]
    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        let target = &mut self.target;
        let layer = usize::from(coverage.interior == 255);
        let is_full = coverage.outline == 255 || coverage.interior == 255;
        if !(self.has_fast_path && is_full && self.has_color[layer] > 0) {
            return self.cover_general(y, first, last, coverage);
        } else if first == last {
            return self.plot_solid(Pixel::new(first, y), self.target.colors[layer]);
        }
        let PixelRect { min, max } = target.window;
        let first = first.max(min.x);
        let last = last.min(max.x);
        let color = target.colors[layer];
        if first <= last && min.y <= y && y <= max.y {
            target.has_painted = true;
            let mut paint = |first, last| blend::paint(target.band.span(y, first, last), color);
            match &mut self.overdraw {
                Overdraw::FirstWins(mask) => mask.claim(y, first, last, paint),
                Overdraw::Allowed
                | Overdraw::Replace
                | Overdraw::LargestWins(_)
                | Overdraw::Soft(_) => paint(first, last),
            }
        }
    }

    fn cover_all(&mut self, spans: &[CoveredSpan]) {
        let Target { band, colors, compositor, has_painted, .. } = &mut self.target;
        if self.is_direct {
            let [outline, interior] = self.has_color.map(|has| has > 0);
            let shows =
                |it: &Coverage| (outline && it.outline > 0) || (interior && it.interior > 0);
            *has_painted = *has_painted || spans.iter().flat_map(|span| &span.coverages).any(shows);
            let Some(compositor) = compositor else { return spans::paint(band, spans, *colors) };
            return spans
                .iter()
                .for_each(|it| compositor.paint_span(band.span(it.y, it.first, it.last), it));
        }
        for span in CoveredSpan::uniform(spans) {
            self.cover(span.y, span.first, span.last, span.coverages[0]);
        }
    }

    fn name_piece(&mut self, algorithm: &'static str) {
        self.target.piece_algorithm = Some(algorithm);
    }

    fn try_cover_rect(&mut self, rect: PixelRect, stride: usize, coverage: &[u8]) -> bool {
        let Target { band, colors, has_painted, .. } = &mut self.target;
        // The coverage of an opaque colour is its alpha.
        if !(self.is_direct && colors[OUTLINE].is_opaque()) {
            return false;
        }
        *has_painted = *has_painted || coverage.as_chunks::<16>().0.iter().any(|it| *it != [0; 16]);
        vectorised!(simd => for (y, row) in (rect.min.y..rect.max.y + 1).zip(coverage.chunks(stride)) {
            blend::paint_alphas(band.pixels_from(rect.min.x, y), colors[OUTLINE], row, simd);
        });
        true
    }

    #[inline]
    fn observer(&mut self) -> Option<&mut dyn Observer> {
        match &mut self.target.listener {
            Listener::Observer(observer) => Some(*observer),
            Listener::None | Listener::Spans(_) => None,
        }
    }
}

/// Allocates a zeroed buffer, whose pages cost nothing until they are touched.
pub(super) fn zeroed<T: bytemuck::Zeroable>(count: usize) -> Result<Vec<T>, Stopped> {
    if !memory::quota_allows(count.saturating_mul(size_of::<T>())) {
        return Err(Stopped::OutOfMemory);
    }
    bytemuck::allocation::try_zeroed_vec(count).map_err(|()| Stopped::OutOfMemory)
}
