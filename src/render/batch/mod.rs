//! Paints many primitives at once.
//!
//! The canvas is cut into bands that fit a core's cache, and every core takes bands and paints all
//! the shapes that cross them. Where opaque shapes pile up, a band is painted from the last shape
//! to the first, each pixel once, and a shape that is already hidden costs next to nothing.
//! Clipping never moves a pixel, so none of this changes the picture.

mod brushes;
mod primitive;

use super::paint::{Band, Mask, get_or_make};
use crate::base::color::Color;
use crate::base::geometry::PixelRect;
use crate::base::halt::Halt;
use crate::base::parallel;
use crate::base::span::Span;
use crate::render::shape::{CanvasSpec, Stopped};

pub(super) use primitive::Primitive;

/// Under 2 MB, however many shapes a script draws.
const CAPACITY: usize = 1 << 16;
/// Shapes are sorted into a band this many at a time.
const GROUP: usize = 256;
/// Spans are quickest in the nearest cache. An outline pays for each band that it crosses.
const BAND_PIXELS_FOR_SPANS: usize = 1 << 17;
const BAND_PIXELS_FOR_OUTLINES: usize = 1 << 19;
/// With less work than this, bands and threads cost more than they save.
const SMALL_WORK: i64 = 1 << 17;
/// A span paints about this many pixels in the time that an outline paints one.
const SPAN_SPEED: i64 = 8;

#[derive(Clone, Default)]
pub(super) struct Batch {
    shapes: Vec<Primitive>,
    /// The lowest and highest visible y of each shape.
    rows: Vec<(i16, i16)>,
    /// What the shapes' clip leaves of the canvas, once there is a shape.
    window: Option<PixelRect>,
    /// The statement of the latest shape, which is the one to blame if time runs out.
    latest: Span,
    /// Rough counts of the pixels to paint.
    outline_pixels: i64,
    inside_pixels: i64,
    has_translucent: bool,
}

/// How to go about a batch.
#[derive(Clone, Copy, Debug)]
struct Plan {
    band_rows: usize,
    threads: usize,
    backwards: bool,
}

impl Batch {
    pub fn is_empty(&self) -> bool {
        self.window.is_none()
    }

    /// Whether a shape that is visible within `window` can join without a `paint` first.
    #[inline]
    pub fn has_room(&self, window: PixelRect) -> bool {
        self.window.is_none_or(|own| own == window && self.shapes.len() < CAPACITY)
    }

    /// Adds a shape, or paints it at once if it is tiny and nothing has to come before it.
    #[inline]
    pub fn add(&mut self, primitive: Primitive, span: Span, visible: &mut Band<'_>) {
        let window = visible.window();
        let PixelRect { min, max } = primitive.bounds().intersection(window);
        let (width, height) = (max.x - min.x + 1, max.y - min.y + 1);
        if width <= 0 || height <= 0 {
            return;
        }
        if self.is_empty() && width + height <= 16 && paint_without_mask(&primitive, visible) {
            return;
        }
        (self.window, self.latest) = (Some(window), span);
        self.outline_pixels += width + height;
        self.inside_pixels += primitive.inside_color().map_or(0, |_| width * height / 2);
        self.has_translucent |= !primitive.is_opaque();
        self.shapes.push(primitive);
        self.rows.push((min.y as i16, max.y as i16));
    }

    /// Paints the shapes and forgets them. `mask` is blank and the size of the canvas, once made.
    pub fn paint(
        &mut self,
        spec: &CanvasSpec,
        pixels: &mut [Color],
        mask: &mut Option<Mask>,
        halt: &Halt,
    ) -> Result<(), Stopped> {
        let Some(window) = self.window else { return Ok(()) };
        let painted = if self.outline_pixels + self.inside_pixels / SPAN_SPEED < SMALL_WORK {
            let (mut whole, make) = (Band::whole(spec, pixels), || Mask::new(spec.window()));
            let mut mask = self.has_translucent.then(|| get_or_make(mask, make)).transpose()?;
            let band = &mut whole.within(window);
            self.shapes.iter().for_each(|shape| paint_over(shape, band, mask.as_deref_mut()));
            Ok(())
        } else {
            self.paint_bands(spec, pixels, window, self.plan(spec), halt)
        };
        self.shapes.clear();
        self.rows.clear();
        (self.window, self.has_translucent) = (None, false);
        (self.outline_pixels, self.inside_pixels) = (0, 0);
        painted
    }

    fn plan(&self, spec: &CanvasSpec) -> Plan {
        let (width, height, threads) =
            (spec.width as usize, spec.height as usize, parallel::cores());
        let is_mostly_spans = self.inside_pixels > 4 * self.outline_pixels;
        let piles_up = self.inside_pixels > 2 * (width * height) as i64;
        let pixels = if is_mostly_spans { BAND_PIXELS_FOR_SPANS } else { BAND_PIXELS_FOR_OUTLINES };
        let bands = (width * height).div_ceil(pixels).next_multiple_of(threads);
        let backwards = is_mostly_spans && piles_up && !self.has_translucent;
        Plan { band_rows: height.div_ceil(bands).max(16), threads, backwards }
    }

    fn paint_bands(
        &self,
        spec: &CanvasSpec,
        pixels: &mut [Color],
        window: PixelRect,
        plan: Plan,
        halt: &Halt,
    ) -> Result<(), Stopped> {
        let bands = pixels.chunks_mut(plan.band_rows * spec.width as usize).enumerate();
        parallel::share_out(bands, plan.threads, |(number, pixels)| {
            let mut rows = Band::part(spec, number * plan.band_rows, pixels);
            let band = &mut rows.within(window);
            if band.window().is_empty() {
                Ok(())
            } else if plan.backwards {
                self.paint_backwards(band, halt)
            } else {
                self.paint_forwards(band, halt)
            }
        })
    }

    fn paint_forwards(&self, band: &mut Band<'_>, halt: &Halt) -> Result<(), Stopped> {
        let (window, mut crossing) = (band.window(), Vec::new());
        let mut mask = self.has_translucent.then(|| Mask::new(window)).transpose()?;
        for group in 0..self.shapes.len().div_ceil(GROUP) {
            self.find_crossing(group, window, &mut crossing);
            for primitive in &crossing {
                self.check(halt)?;
                paint_over(primitive, band, mask.as_mut());
            }
        }
        Ok(())
    }

    fn paint_backwards(&self, band: &mut Band<'_>, halt: &Halt) -> Result<(), Stopped> {
        let window = band.window();
        let (mut mask, mut crossing) = (Mask::new(window)?, Vec::new());
        for group in (0..self.shapes.len().div_ceil(GROUP)).rev() {
            self.check(halt)?;
            if mask.covers(window) {
                break;
            }
            self.find_crossing(group, window, &mut crossing);
            for primitive in crossing.iter().rev() {
                let is_worth_asking = primitive.inside_color().is_some();
                if !(is_worth_asking && mask.covers(primitive.bounds().intersection(window))) {
                    brushes::paint::<false, true>(primitive, band, Some(&mut mask));
                }
            }
        }
        Ok(())
    }

    fn check(&self, halt: &Halt) -> Result<(), Stopped> {
        if halt.is_set() { Err(Stopped::Halted(self.latest)) } else { Ok(()) }
    }

    /// Copies out those of a group of shapes that cross a window's rows. With no branch in the
    /// way, the processor fetches them from memory all at once.
    fn find_crossing(&self, group: usize, window: PixelRect, crossing: &mut Vec<Primitive>) {
        let (low, high) = (window.min.y as i16, window.max.y as i16);
        let (mut indexes, mut count) = ([0; GROUP], 0);
        for (index, rows) in self.rows.iter().enumerate().skip(group * GROUP).take(GROUP) {
            indexes[count] = index;
            count += usize::from((rows.0 <= high) & (rows.1 >= low));
        }
        crossing.clear();
        crossing.extend(indexes[..count].iter().map(|&index| self.shapes[index]));
    }
}

/// Paints a shape over those before it. A translucent one needs a blank mask.
#[inline]
fn paint_over(primitive: &Primitive, band: &mut Band<'_>, mask: Option<&mut Mask>) {
    if let (false, Some(mask)) = (paint_without_mask(primitive, band), mask) {
        brushes::paint::<false, true>(primitive, band, Some(mask));
        mask.clear();
    }
}

/// Paints a shape and says so, unless some of its pixels would be blended twice.
#[inline]
fn paint_without_mask(primitive: &Primitive, band: &mut Band<'_>) -> bool {
    if primitive.is_opaque() {
        brushes::paint::<true, false>(primitive, band, None);
    } else if primitive.is_one_stroke() {
        brushes::paint::<false, false>(primitive, band, None);
    }
    primitive.is_opaque() || primitive.is_one_stroke()
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::render::tests::canvas::opened;
    use crate::render::tests::shapes::{any_primitive, any_spec, seeded};

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn bands_threads_and_direction_change_no_pixel(
            spec in any_spec(), shapes in any::<bool>().prop_flat_map(|opaque| vec(any_primitive(opaque), 1..300)),
            band_rows in 1..60_usize, threads in 1..5_usize, backwards: bool,
        ) {
            let (mut one_by_one, mut batch) = (opened(spec), Batch::default());
            let mut pixels = one_by_one.picture.pixels().to_vec();
            for shape in &shapes {
                one_by_one.paint_watched(shape, &mut |_, _, _| {}).unwrap();
                let primitive = Primitive::of(shape).unwrap();
                batch.add(primitive, shape.span, &mut Band::whole(&spec, &mut pixels));
            }
            let plan = Plan { band_rows, threads, backwards: backwards && !batch.has_translucent };
            batch.paint_bands(&spec, &mut pixels, spec.window(), plan, &Halt::default()).unwrap();
            prop_assert_eq!(one_by_one.picture.pixels(), pixels);
        }
    }
}
