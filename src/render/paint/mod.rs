//! The sink that turns one shape's pixels into paint: it clips, shades, blends, and paints each pixel once.

mod band;
pub(super) mod blend;
mod cells;
mod compositor;
mod gradient;
mod lanes;
mod mask;
mod scratch;
mod shader;
mod spans;
mod weights;

use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::halt::Halt;
use crate::raster::{Coverage, CoveredSpan, Observer, Sink};
use crate::render::shape::{Clip, Geometry, Shape, Stopped};
use blend::WHOLE;
use compositor::Compositor;
use scratch::Buffered;
use weights::Coverages;

pub(super) use band::Band;
pub(super) use cells::{Cells, placement};
pub(super) use mask::{Mask, runs_of, words_of};
pub(super) use scratch::{Overdraw, Scratch, get_or_make};
pub(super) use shader::Shader;

/// The soft brush's weights in hundredths, by how many of x and y differ from the pixel's own.
const SOFT_BRUSH: [u16; 3] = [100, 67, 33];

/// Who is told about a shape as it is painted.
pub(super) enum Audience<'a> {
    Nobody,
    Watcher(&'a mut dyn FnMut(i64, i64, i64)),
    Observer(&'a mut dyn Observer),
}

pub(super) struct Painter<'a> {
    target: Target<'a>,
    overdraw: Buffered<'a>,
    /// Whether the shape has an outline colour and an inside colour, as 0 or 1.
    has_color: [u16; 2],
    /// Whether a whole pixel in the window is simply painted, unless a mask has it.
    is_plain: bool,
    /// Whether spans that do not overlap need no more than painting.
    is_direct: bool,
    halt: &'a Halt,
}

struct Target<'a> {
    band: Band<'a>,
    clip: &'a Clip,
    /// Holds every visible pixel.
    window: PixelRect,
    /// Of the outline and of the inside.
    colors: [Color; 2],
    /// Takes the place of `colors` for a shape that has no plain ones.
    compositor: Option<Box<Compositor<'a>>>,
    audience: Audience<'a>,
    reached: bool,
}

impl<'a> Painter<'a> {
    pub fn new(
        band: Band<'a>,
        shape: &'a Shape,
        overdraw: Buffered<'a>,
        audience: Audience<'a>,
        halt: &'a Halt,
    ) -> Self {
        let clip = &shape.style.clip;
        let window = band.window().intersection(clip.window());
        let plain = shape.solid_colors();
        let colors = plain.unwrap_or_default().map(|color| color.unwrap_or(Color::TRANSPARENT));
        let compositor = plain.is_none().then(|| Compositor::new(shape, band.y_sign()));
        let has_outline = shape.color.is_some() || matches!(shape.geometry, Geometry::Image(_));
        let has_color = [has_outline, shape.fill.is_some()].map(u16::from);
        let is_free = !clip.is_slanted() && matches!(audience, Audience::Nobody);
        let is_direct = is_free && matches!(overdraw, Overdraw::Harmless);
        let is_plain = is_free
            && plain.is_some()
            && matches!(overdraw, Overdraw::Harmless | Overdraw::FirstWins(_));
        let target = Target { band, clip, window, colors, compositor, audience, reached: false };
        Self { target, overdraw, has_color, is_plain, is_direct, halt }
    }

    /// The whole canvas, whatever the clip.
    pub fn band(&mut self) -> &mut Band<'a> {
        &mut self.target.band
    }

    #[inline(always)]
    fn plot_plainly(&mut self, pixel @ Pixel { x, y }: Pixel, color: Color) {
        if !self.target.window.contains(pixel) {
            return;
        }
        if let Overdraw::FirstWins(mask) = &mut self.overdraw
            && !mask.claim_pixel(x, y)
        {
            return;
        }
        self.target.reached = true;
        blend::paint_pixel(self.target.band.pixel(x, y), color);
    }

    /// `Sink::cover`, without its short cut.
    #[inline(never)]
    fn cover_anyhow(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        let target = &mut self.target;
        let parts = [
            u16::from(coverage.outline) * self.has_color[0],
            u16::from(coverage.inside) * self.has_color[1],
        ];
        if first > last || parts == [0, 0] {
            return;
        }
        if let Audience::Observer(observer) = &mut target.audience {
            observer.plotted(y, first, last);
        }
        if let Overdraw::Soft(weights) = &mut self.overdraw {
            for (dy, spread) in [(-1, 1), (-1, 0), (0, 1), (0, 0), (1, 1), (1, 0)] {
                let weight = SOFT_BRUSH[(dy * dy + spread) as usize];
                if let Some((first, last)) = target.visible(y + dy, first - spread, last + spread) {
                    weights.raise(y + dy, first, last, parts.map(|part| part * weight));
                }
            }
            return;
        }
        let Some((first, last)) = target.visible(y, first, last) else { return };
        let coverages = parts.map(|part| part * (WHOLE / 255));
        match &mut self.overdraw {
            Overdraw::Harmless => target.paint(y, first, last, coverages),
            Overdraw::Replace => target.replace(y, first, last),
            Overdraw::FirstWins(mask) => {
                mask.claim(y, first, last, |first, last| target.paint(y, first, last, coverages));
            }
            Overdraw::LargestWins(weights) | Overdraw::Soft(weights) => {
                weights.raise(y, first, last, coverages);
            }
        }
    }

    /// Paints what was held back, and says whether any pixel was painted.
    pub fn finish(self) -> bool {
        let Self { mut target, overdraw, .. } = self;
        match overdraw {
            Overdraw::Harmless | Overdraw::Replace => {}
            Overdraw::FirstWins(mask) => mask.clear(),
            Overdraw::LargestWins(weights) => weights.drain(|y, first, last, [outline, inside]| {
                target.paint(y, first, last, [outline, inside.saturating_sub(outline)]);
            }),
            Overdraw::Soft(weights) => weights.drain(|y, first, last, [outline, inside]| {
                let coverages = if outline >= inside { [outline, 0] } else { [0, inside] };
                target.paint(y, first, last, coverages);
            }),
        }
        target.reached
    }
}

impl Target<'_> {
    /// The part of a run that is neither clipped nor off the canvas.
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
        if let Audience::Watcher(watcher) = &mut self.audience {
            watcher(y, first, last);
        }
        let pixels = self.band.run(y, first, last);
        match &self.compositor {
            Some(compositor) => compositor.replace(pixels, Pixel::new(first, y)),
            None => pixels.fill(self.colors[0]),
        }
    }

    #[inline]
    fn paint(&mut self, y: i64, first: i64, last: i64, coverages @ [outline, inside]: Coverages) {
        self.reached = true;
        let (pixels, start) = (self.band.run(y, first, last), Pixel::new(first, y));
        if let Audience::Watcher(watcher) = &mut self.audience {
            match &mut self.compositor {
                // What shows through the gaps of a sprite or a hatch was painted by something else.
                Some(it) => it.each_shown(start, pixels.len(), coverages, |a, b| watcher(y, a, b)),
                None => watcher(y, first, last),
            }
        }
        match &mut self.compositor {
            Some(compositor) => compositor.paint(pixels, start, coverages),
            None => {
                blend::paint_covered(pixels, [(self.colors[0], outline), (self.colors[1], inside)])
            }
        }
    }
}

impl Sink for Painter<'_> {
    fn window(&self) -> PixelRect {
        // A pixel just out of sight still softens its visible neighbours.
        self.target.window.grown(i64::from(matches!(self.overdraw, Overdraw::Soft(_))))
    }

    #[inline]
    fn halted(&self) -> bool {
        self.halt.is_set()
            || matches!(&self.target.audience, Audience::Observer(it) if it.is_done())
    }

    #[inline]
    fn plot(&mut self, pixel: Pixel) {
        if self.is_plain && self.has_color[0] > 0 {
            self.plot_plainly(pixel, self.target.colors[0]);
        } else {
            self.cover_anyhow(pixel.y, pixel.x, pixel.x, Coverage::of_outline(255));
        }
    }

    #[inline]
    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
        let (target, part) = (&mut self.target, usize::from(coverage.inside == 255));
        let is_whole = coverage.outline == 255 || coverage.inside == 255;
        if !(self.is_plain && is_whole && self.has_color[part] > 0) {
            return self.cover_anyhow(y, first, last, coverage);
        } else if first == last {
            return self.plot_plainly(Pixel::new(first, y), self.target.colors[part]);
        }
        let PixelRect { min, max } = target.window;
        let (first, last, color) = (first.max(min.x), last.min(max.x), target.colors[part]);
        if first <= last && min.y <= y && y <= max.y {
            target.reached = true;
            let mut paint = |first, last| blend::paint(target.band.run(y, first, last), color);
            match &mut self.overdraw {
                Overdraw::FirstWins(mask) => mask.claim(y, first, last, paint),
                Overdraw::Harmless
                | Overdraw::Replace
                | Overdraw::LargestWins(_)
                | Overdraw::Soft(_) => paint(first, last),
            }
        }
    }

    fn cover_all(&mut self, spans: &[CoveredSpan]) {
        let Target { band, colors, compositor, reached, .. } = &mut self.target;
        if self.is_direct {
            let [outline, inside] = self.has_color.map(|has| has > 0);
            let shows = |it: &Coverage| (outline && it.outline > 0) || (inside && it.inside > 0);
            *reached = *reached || spans.iter().flat_map(|span| &span.coverages).any(shows);
            let Some(compositor) = compositor else { return spans::paint(band, spans, *colors) };
            return spans
                .iter()
                .for_each(|it| compositor.paint_span(band.run(it.y, it.first, it.last), it));
        }
        for span in CoveredSpan::uniform(spans) {
            self.cover(span.y, span.first, span.last, span.coverages[0]);
        }
    }

    #[inline]
    fn observer(&mut self) -> Option<&mut dyn Observer> {
        match &mut self.target.audience {
            Audience::Observer(observer) => Some(*observer),
            Audience::Nobody | Audience::Watcher(_) => None,
        }
    }
}

/// Zeroes that cost nothing until they are touched.
pub(super) fn zeroed<T: bytemuck::Zeroable>(count: usize) -> Result<Vec<T>, Stopped> {
    bytemuck::allocation::try_zeroed_vec(count).map_err(|()| Stopped::OutOfMemory)
}
