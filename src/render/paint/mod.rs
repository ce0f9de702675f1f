//! The sink that turns one shape's pixels into paint: it clips, blends, and paints each pixel once.

mod band;
pub(super) mod blend;
mod mask;
mod weights;

use crate::base::color::Color;
use crate::base::geometry::{Pixel, PixelRect};
use crate::base::halt::Halt;
use crate::raster::{Coverage, Observer, Sink};
use crate::render::shape::{Clip, Shape, Stopped};
use blend::WHOLE;
use weights::Shares;

pub(super) use band::Band;
pub(super) use mask::{Mask, runs_of, words_of};
pub(super) use weights::Weights;

/// The soft brush's weights in hundredths, by how many of x and y differ from the pixel's own.
const SOFT_BRUSH: [u16; 3] = [100, 67, 33];

/// What to do about a pixel that a shape sends more than once.
pub(super) enum Repeats<'a> {
    /// Nothing: there are none, or painting again changes nothing.
    Harmless,
    /// Nothing, and the colour replaces the pixel without blending.
    Replace,
    /// The first wins, which is why an outline is drawn before its inside.
    FirstWins(&'a mut Mask),
    /// The largest share wins, and the outline lies over the inside.
    LargestWins(&'a mut Weights),
    /// Each pixel spreads to its neighbours, and the largest weight wins.
    Soft(&'a mut Weights),
}

/// Who is told about a shape as it is painted.
pub(super) enum Audience<'a> {
    Nobody,
    Watcher(&'a mut dyn FnMut(i64, i64, i64)),
    Observer(&'a mut dyn Observer),
}

impl<'a> Audience<'a> {
    /// The same audience for a shorter time, which `&mut dyn` does not become by itself.
    pub fn shortened<'b>(self) -> Audience<'b>
    where
        'a: 'b,
    {
        match self {
            Self::Nobody => Audience::Nobody,
            Self::Watcher(watcher) => Audience::Watcher(watcher),
            Self::Observer(observer) => Audience::Observer(observer),
        }
    }
}

pub(super) struct Painter<'a> {
    target: Target<'a>,
    repeats: Repeats<'a>,
    /// Whether the shape has an outline colour and an inside colour, as 0 or 1.
    has_color: [u16; 2],
    halt: &'a Halt,
}

struct Target<'a> {
    band: Band<'a>,
    clip: &'a Clip,
    /// Holds every visible pixel.
    window: PixelRect,
    /// Of the outline and of the inside.
    colors: [Color; 2],
    audience: Audience<'a>,
    reached: bool,
}

impl<'a> Painter<'a> {
    pub fn new(
        band: Band<'a>,
        shape: &'a Shape,
        repeats: Repeats<'a>,
        audience: Audience<'a>,
        halt: &'a Halt,
    ) -> Self {
        let clip = &shape.style.clip;
        let window = band.window().intersection(clip.window());
        let colors = [shape.color, shape.fill].map(|color| color.unwrap_or(Color::TRANSPARENT));
        let has_color = [shape.color, shape.fill].map(|color| u16::from(color.is_some()));
        let target = Target { band, clip, window, colors, audience, reached: false };
        Self { target, repeats, has_color, halt }
    }

    /// The whole canvas, whatever the clip.
    pub fn band(&mut self) -> &mut Band<'a> {
        &mut self.target.band
    }

    /// Paints what was held back, and says whether any pixel was painted.
    pub fn finish(self) -> bool {
        let Self { mut target, repeats, .. } = self;
        match repeats {
            Repeats::Harmless | Repeats::Replace => {}
            Repeats::FirstWins(mask) => mask.clear(),
            Repeats::LargestWins(weights) => weights.drain(|y, first, last, [outline, inside]| {
                target.paint(y, first, last, [outline, inside.saturating_sub(outline)]);
            }),
            Repeats::Soft(weights) => weights.drain(|y, first, last, [outline, inside]| {
                let shares = if outline >= inside { [outline, 0] } else { [0, inside] };
                target.paint(y, first, last, shares);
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

    /// Hands out visible pixels to be painted.
    #[inline]
    fn take(&mut self, y: i64, first: i64, last: i64) -> &mut [Color] {
        self.reached = true;
        if let Audience::Watcher(watcher) = &mut self.audience {
            watcher(y, first, last);
        }
        self.band.run(y, first, last)
    }

    #[inline]
    fn paint(&mut self, y: i64, first: i64, last: i64, [outline, inside]: Shares) {
        let colors = [(self.colors[0], outline), (self.colors[1], inside)];
        blend::paint_shares(self.take(y, first, last), colors);
    }
}

impl Sink for Painter<'_> {
    fn window(&self) -> PixelRect {
        // A pixel just out of sight still softens its visible neighbours.
        self.target.window.grown(i64::from(matches!(self.repeats, Repeats::Soft(_))))
    }

    #[inline]
    fn halted(&self) -> bool {
        self.halt.is_set()
            || matches!(&self.target.audience, Audience::Observer(it) if it.is_satisfied())
    }

    #[inline]
    fn pixel(&mut self, x: i64, y: i64) {
        let target = &mut self.target;
        let color = target.colors[0];
        let is_plain = matches!(
            (&self.repeats, &target.audience),
            (Repeats::Harmless | Repeats::FirstWins(_), Audience::Nobody)
        );
        if !is_plain || self.has_color[0] == 0 || target.clip.is_slanted() {
            return self.span(y, x, x);
        }
        if !target.window.contains(Pixel::new(x, y)) {
            return;
        }
        if let Repeats::FirstWins(mask) = &mut self.repeats
            && !mask.claim_pixel(x, y)
        {
            return;
        }
        target.reached = true;
        blend::paint_pixel(target.band.pixel(x, y), color);
    }

    #[inline]
    fn span(&mut self, y: i64, first: i64, last: i64) {
        self.cover(y, first, last, Coverage { outline: 255, inside: 0 });
    }

    fn cover(&mut self, y: i64, first: i64, last: i64, coverage: Coverage) {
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
        if let Repeats::Soft(weights) = &mut self.repeats {
            for (dy, spread) in [(-1, 1), (-1, 0), (0, 1), (0, 0), (1, 1), (1, 0)] {
                let weight = SOFT_BRUSH[(dy * dy + spread) as usize];
                if let Some((first, last)) = target.visible(y + dy, first - spread, last + spread) {
                    weights.raise(y + dy, first, last, parts.map(|part| part * weight));
                }
            }
            return;
        }
        let Some((first, last)) = target.visible(y, first, last) else { return };
        let shares = parts.map(|part| part * (WHOLE / 255));
        match &mut self.repeats {
            Repeats::Harmless => target.paint(y, first, last, shares),
            Repeats::Replace => {
                let color = target.colors[0];
                target.take(y, first, last).fill(color);
            }
            Repeats::FirstWins(mask) => {
                mask.claim(y, first, last, |first, last| target.paint(y, first, last, shares));
            }
            Repeats::LargestWins(weights) | Repeats::Soft(weights) => {
                weights.raise(y, first, last, shares);
            }
        }
    }

    #[inline]
    fn observer(&mut self) -> Option<&mut dyn Observer> {
        match &mut self.target.audience {
            Audience::Observer(observer) => Some(*observer),
            _ => None,
        }
    }
}

/// Zeroes that cost nothing until they are touched.
pub(super) fn zeroed<T: bytemuck::Zeroable>(count: usize) -> Result<Vec<T>, Stopped> {
    bytemuck::allocation::try_zeroed_vec(count).map_err(|()| Stopped::OutOfMemory)
}
