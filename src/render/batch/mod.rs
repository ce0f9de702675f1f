//! Queues shapes, and paints many at once.
//!
//! The canvas is cut into bands, and each thread takes a band and paints all the shapes that cross
//! it. Where opaque primitives overlap heavily, a band is painted front to back through a mask, so
//! each pixel is written once and a hidden primitive costs next to nothing. Clipping never moves a
//! pixel, so none of this changes the picture.

mod plan;
mod primitive;
mod solid_blitter;

use std::mem::discriminant;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::paint::{Band, Listener, Mask, Scratch, get_or_try_insert};
use super::rasterizer;
use crate::base::cancel::CancelToken;
use crate::base::color::Color;
use crate::base::geometry::PixelRect;
use crate::base::parallel;
use crate::base::span::Span;
use crate::render::shape::{CanvasSpec, Shape, Stopped};
use plan::{Cost, Plan};

pub(super) use primitive::Primitive;

/// With `MAX_BYTES`, this keeps a batch to a few megabytes, however many shapes a script draws.
const MAX_ITEMS: usize = 1 << 16;
const MAX_BYTES: usize = 4 << 20;
/// The number of items that are tested against a band at a time.
const GROUP: usize = 256;

#[derive(Clone, Copy)]
enum Item {
    Primitive(Primitive),
    /// An index into `Batch::shapes`.
    Shape(u32),
}

/// A queue of shapes that have yet to be painted.
#[derive(Clone, Default)]
pub(super) struct Batch {
    items: Vec<Item>,
    /// The lowest and highest visible y of each item.
    rows: Vec<(i16, i16)>,
    shapes: Vec<Shape>,
    /// The memory that `shapes` holds.
    bytes: usize,
    /// The part of the canvas inside the clip that all the primitives share, once there is a
    /// primitive.
    window: Option<PixelRect>,
    /// The statement of the latest primitive, which a timeout is reported against.
    latest_span: Span,
    cost: Cost,
}

/// The state for painting one band.
struct Job<'a, 'b> {
    spec: &'a CanvasSpec,
    band: Band<'b>,
    scratch: &'a mut Scratch,
    cancel: &'a CancelToken,
}

impl Batch {
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// Returns whether a primitive that is clipped to `window` can be added without painting the
    /// batch first.
    #[inline]
    pub fn can_add(&self, window: PixelRect) -> bool {
        self.window.is_none_or(|shared| shared == window) && self.items.len() < MAX_ITEMS
    }

    /// Returns whether the batch ends in heavily overlapping opaque primitives. Adding any other
    /// shape would stop those from being painted front to back.
    pub fn ends_in_heavy_overdraw(&self, spec: &CanvasSpec) -> bool {
        self.cost.has_heavy_overdraw(spec)
    }

    /// Returns whether the batch should be painted before the script continues.
    pub fn is_full(&self) -> bool {
        self.items.len() >= MAX_ITEMS || self.bytes >= MAX_BYTES || self.cost.is_long()
    }

    /// Adds a primitive, or paints it at once if it is tiny and nothing has to come before it.
    #[inline]
    pub fn add(&mut self, primitive: Primitive, span: Span, visible: &mut Band<'_>) {
        let window = visible.window();
        let bounds @ PixelRect { min, max } = primitive.bounds().intersection(window);
        let (width, height) = (max.x - min.x + 1, max.y - min.y + 1);
        if width <= 0 || height <= 0 {
            return;
        }
        if self.is_empty() && width + height <= 16 && paint_without_mask(&primitive, visible) {
            return;
        }
        (self.window, self.latest_span) = (Some(window), span);
        self.push(Item::Primitive(primitive), bounds);
        self.cost.add_primitive(&primitive, (width, height), self.items.len());
    }

    /// Adds any other shape, which lies within `bounds` and is visible within `window`.
    pub fn add_shape(&mut self, shape: Shape, bounds: PixelRect, window: PixelRect) {
        let visible = bounds.intersection(window);
        if !visible.is_empty() {
            self.push(Item::Shape(self.shapes.len() as u32), visible);
            self.cost.add_shape(&shape, bounds, visible, self.items.len());
            self.bytes += shape.unshared_bytes(self.shapes.last());
            self.shapes.push(shape);
        }
    }

    #[inline]
    fn push(&mut self, item: Item, PixelRect { min, max }: PixelRect) {
        self.items.push(item);
        self.rows.push((min.y as i16, max.y as i16));
    }

    /// Paints the shapes and empties the batch. Returns whether any but a primitive reached the
    /// canvas. `scratch` is for the whole canvas.
    pub fn paint(
        &mut self,
        spec: &CanvasSpec,
        pixels: &mut [Color],
        scratch: &mut Scratch,
        cancel: &CancelToken,
    ) -> Result<bool, Stopped> {
        let painted = if self.cost.is_small() {
            let job = &mut Job { spec, band: Band::whole(spec, pixels), scratch, cancel };
            self.paint_back_to_front(&self.items, job)
        } else {
            let plan = self.cost.plan(spec, &self.rows, parallel::cores());
            self.paint_bands(spec, pixels, &plan, cancel)
        };
        self.items.clear();
        self.rows.clear();
        self.shapes.clear();
        (self.window, self.bytes, self.cost) = Default::default();
        painted
    }

    fn paint_bands(
        &self,
        spec: &CanvasSpec,
        mut pixels: &mut [Color],
        plan: &Plan,
        cancel: &CancelToken,
    ) -> Result<bool, Stopped> {
        let mut bands = Vec::new();
        let mut first_row = 0;
        let has_painted = AtomicBool::new(false);
        for &rows in &plan.heights {
            let band_pixels =
                pixels.split_off_mut(..rows * spec.width as usize).unwrap_or_default();
            bands.push(Band::part(spec, first_row, band_pixels));
            first_row += rows;
        }
        parallel::try_for_each(bands.into_iter(), plan.threads, |band| {
            if plan.prefetches {
                band.prefetch();
            }
            let job = &mut Job { spec, band, scratch: &mut Scratch::default(), cancel };
            let mut crossing = Vec::new();
            for group in groups(0..plan.front_to_back_from) {
                self.find_crossing(group, job.band.window(), &mut crossing);
                has_painted.fetch_or(self.paint_back_to_front(&crossing, job)?, Relaxed);
            }
            self.paint_front_to_back(plan.front_to_back_from..self.items.len(), job)
        })?;
        Ok(has_painted.into_inner())
    }

    /// Paints items in order, each over those before it.
    fn paint_back_to_front(&self, items: &[Item], job: &mut Job<'_, '_>) -> Result<bool, Stopped> {
        let Job { spec, band, scratch, cancel } = job;
        let mut has_painted = false;
        let (rows, window) = (band.window(), self.visible_in(band));
        // Prefetch: loading the shapes first overlaps their cache misses.
        for item in items {
            if let &Item::Shape(index) = item {
                let Shape { geometry, color, fill, style, .. } = &self.shapes[index as usize];
                std::hint::black_box((
                    discriminant(geometry),
                    color.is_some(),
                    fill.is_some(),
                    style.width,
                ));
            }
        }
        for item in items {
            match item {
                Item::Primitive(_) if window.is_empty() => {}
                Item::Primitive(primitive) => {
                    self.check(cancel)?;
                    let band = &mut band.clipped_to(window);
                    if !paint_without_mask(primitive, band) {
                        let mask = get_or_try_insert(&mut scratch.mask, || Mask::new(rows))?;
                        solid_blitter::paint::<false, true>(primitive, band, Some(mask));
                        mask.clear();
                    }
                }
                &Item::Shape(index) => {
                    let shape = &self.shapes[index as usize];
                    let band = band.reborrow();
                    has_painted |=
                        rasterizer::paint(shape, spec, band, scratch, Listener::None, cancel)?;
                }
            }
        }
        Ok(has_painted)
    }

    /// Paints opaque primitives in reverse order, each only where no later one has painted.
    fn paint_front_to_back(
        &self,
        items: Range<usize>,
        job: &mut Job<'_, '_>,
    ) -> Result<(), Stopped> {
        let window = self.visible_in(&job.band);
        if items.is_empty() || window.is_empty() {
            return Ok(());
        }
        let band = &mut job.band.clipped_to(window);
        let mut mask = Mask::new(window)?;
        let mut crossing = Vec::new();
        for group in groups(items).rev() {
            self.check(job.cancel)?;
            if mask.covers(window) {
                break;
            }
            self.find_crossing(group, window, &mut crossing);
            for item in crossing.iter().rev() {
                let Item::Primitive(primitive) = item else { continue };
                let may_skip = primitive.interior_color().is_some();
                if !(may_skip && mask.covers(primitive.bounds().intersection(window))) {
                    solid_blitter::paint::<false, true>(primitive, band, Some(&mut mask));
                }
            }
        }
        Ok(())
    }

    /// Returns the part of a band in which the primitives may paint.
    fn visible_in(&self, band: &Band<'_>) -> PixelRect {
        self.window.map_or(band.window(), |window| window.intersection(band.window()))
    }

    fn check(&self, cancel: &CancelToken) -> Result<(), Stopped> {
        if cancel.is_cancelled() { Err(Stopped::Cancelled(self.latest_span)) } else { Ok(()) }
    }

    /// Copies out the items of a group that cross a window's rows. The loop has no branch, so that
    /// the processor can overlap their loads.
    fn find_crossing(&self, group: Range<usize>, window: PixelRect, crossing: &mut Vec<Item>) {
        let (low, high) = (window.min.y as i16, window.max.y as i16);
        let (mut indexes, mut count) = ([0; GROUP], 0);
        for (index, rows) in group.clone().zip(&self.rows[group]) {
            indexes[count] = index;
            count += usize::from((rows.0 <= high) & (rows.1 >= low));
        }
        crossing.clear();
        crossing.extend(indexes[..count].iter().map(|&index| self.items[index]));
    }
}

fn groups(items: Range<usize>) -> impl DoubleEndedIterator<Item = Range<usize>> {
    let end = items.end;
    items.step_by(GROUP).map(move |start| start..end.min(start + GROUP))
}

/// Paints a primitive and returns true, or returns false if some of its pixels would be blended
/// twice.
#[inline]
fn paint_without_mask(primitive: &Primitive, band: &mut Band<'_>) -> bool {
    if primitive.is_opaque() {
        solid_blitter::paint::<true, false>(primitive, band, None);
    } else if primitive.has_no_overdraw() {
        solid_blitter::paint::<false, false>(primitive, band, None);
    }
    primitive.is_opaque() || primitive.has_no_overdraw()
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::render::tests::canvas::opened;
    use crate::render::tests::shapes::{any_primitive, any_shape, any_spec, seeded};

    /// Paints shapes one by one, and then in bands, with the last ones front to back if
    /// `front_to_back`.
    fn paint_both_ways(
        spec: CanvasSpec,
        shapes: Vec<Shape>,
        rows: usize,
        threads: usize,
        front_to_back: bool,
    ) -> [Vec<Color>; 2] {
        let (mut one_by_one, mut batch) = (opened(spec), Batch::default());
        let mut pixels = one_by_one.picture.pixels().to_vec();
        let mut opaque_tail_start = 0;
        for shape in shapes {
            let Some(bounds) = rasterizer::bounds(&shape, &spec) else { continue };
            one_by_one.paint_reporting_spans(&shape, &mut |_, _, _| {}).unwrap();
            let primitive = Primitive::of(&shape).filter(|_| shape.style.clip.is_none());
            match primitive {
                Some(it) => batch.add(it, shape.span, &mut Band::whole(&spec, &mut pixels)),
                None => batch.add_shape(shape, bounds, spec.window()),
            }
            if !(front_to_back && primitive.is_some_and(|it| it.is_opaque())) {
                opaque_tail_start = batch.items.len();
            }
        }
        let heights = (0..spec.height as usize).step_by(rows);
        let heights = heights.map(|first| rows.min(spec.height as usize - first)).collect();
        let plan =
            Plan { heights, threads, front_to_back_from: opaque_tail_start, prefetches: true };
        batch.paint_bands(&spec, &mut pixels, &plan, &CancelToken::default()).unwrap();
        [one_by_one.picture.pixels().to_vec(), pixels]
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn bands_threads_and_paint_order_change_no_pixel_of_primitives(
            spec in any_spec(), shapes in any::<bool>().prop_flat_map(|opaque| vec(any_primitive(opaque), 1..300)),
            rows in 1..60_usize, threads in 1..5_usize, front_to_back: bool,
        ) {
            let [one_by_one, in_bands] = paint_both_ways(spec, shapes, rows, threads, front_to_back);
            prop_assert!(one_by_one == in_bands);
        }
    }

    proptest! {
        #![proptest_config(seeded(1500))]

        #[test]
        fn bands_and_paint_order_change_no_pixel_of_any_shape(
            spec in any_spec(), shapes in vec(any_shape(), 1..3), rows in 1..12_usize, front_to_back: bool,
        ) {
            let [one_by_one, in_bands] = paint_both_ways(spec, shapes, rows, 1, front_to_back);
            prop_assert!(one_by_one == in_bands);
        }
    }
}
